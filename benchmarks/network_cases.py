"""Inputs for `networks.py`: an invented city, lorries, and the fewest drivers who bring about the optimum."""

import random
from collections import defaultdict
from math import ceil
from pathlib import Path

import highspy

from firstmover import FollowerClass, Game
from firstmover.methods.floor.assignment.settling import Assignment
from firstmover.methods.floor.network import Network

_TICKS = 10**6
_TIE = 1000
"""Routes whose times differ by fewer ticks count as equally quick."""


def write_city(folder: Path, name: str, side: int = 85, zones: int = 720, trips: int = 50_000) -> None:
    """TNTP files of a square grid with a main road in every sixth street. The default has 30,000 links."""
    rng, links = random.Random(0), []

    def corner(x: int, y: int) -> int:
        return zones + 1 + x * side + y

    def road(a: int, b: int, capacity: int, minutes: float) -> None:
        links.extend(f"{u} {v} {capacity} 1 {minutes:.2f} 0.15 4 0 0 1 ;" for u, v in ((a, b), (b, a)))

    for street in range(side):
        capacity, minutes = (1500, 0.5) if street % 6 == 0 else (300, 0.9)
        for k in range(side - 1):
            for ends in (
                (corner(street, k), corner(street, k + 1)),
                (corner(k, street), corner(k + 1, street)),
            ):
                road(*ends, capacity + 50 * rng.randint(0, 6), minutes * rng.uniform(0.7, 1.3))
    for zone in range(1, zones + 1):
        road(zone, corner(rng.randrange(side), rng.randrange(side)), 10_000, 0.2)
    header = (
        f"<NUMBER OF ZONES> {zones}\n<NUMBER OF NODES> {zones + side**2}\n<FIRST THRU NODE> {zones + 1}\n"
    )
    header += f"<NUMBER OF LINKS> {len(links)}\n<END OF METADATA>\n"
    (folder / f"{name}_net.tntp").write_text(header + "\n".join(links) + "\n")
    demand = defaultdict(list)
    for pair in sorted(rng.sample(range(zones * (zones - 1)), trips)):
        origin, other = divmod(pair, zones - 1)
        demand[origin + 1].append(f"{other + 1 + (other >= origin)} : {rng.uniform(1, 6):.2f};")
    blocks = [f"Origin {origin}\n{' '.join(entries)}\n" for origin, entries in demand.items()]
    (folder / f"{name}_trips.tntp").write_text(
        f"<NUMBER OF ZONES> {zones}\n<END OF METADATA>\n" + "".join(blocks)
    )


def with_lorries(game: Game) -> Game:
    """A tenth of each trip's players, rounded down, have the weight 2."""
    classes = []
    for group in game.followers:
        trip, lorries = {"origin": group.origin, "destination": group.destination}, group.count // 10
        classes.append(FollowerClass(group.name, group.count - lorries, **trip))
        classes += [FollowerClass(f"{group.name} lorries", lorries, weight=2, **trip)] * bool(lorries)
    return Game(game.resources, game.leader, classes, game.name, game.nodes, unit=game.unit)


def sufficient_control(game: Game) -> dict[str, int]:
    """By class, rounded up, the fewest infinitely small travellers whose control gives the social optimum.

    It is a linear program of flows from each origin. All add up to the optimum on routes of least marginal
    cost, and the selfish keep to those that are also the quickest.
    """
    network = Network(game, lambda: None)
    optimum, graph = Assignment(network, 1), network.graph
    optimum.reprice(tilt=1)
    optimum.settle(200, gap=1e-9)
    loads = optimum.loads()

    def tight(origin: int, prices: list[float]) -> set[int]:
        ticks = {i: round(_TICKS * price) for i, price in enumerate(prices)}
        far = graph.distances_from(origin, ticks)
        return {i for i, (tail, head) in graph.ends.items() if far[tail] + ticks[i] < far[head] + _TIE}

    program, carried = highspy.Highs(), defaultdict(list)
    program.silent()
    sent = [program.addVariable(0, size, obj=1) for size in network.sizes]
    for origin in {trip.origin for trip in network.trips}:
        own = {trip.destination: t for t, trip in enumerate(network.trips) if trip.origin == origin}
        efficient = tight(origin, optimum.prices())
        for controlled, links in (
            (True, efficient),
            (False, efficient & tight(origin, optimum.costs(loads))),
        ):
            flow = {i: program.addVariable() for i in links}
            for node in set(range(len(graph.through))) - {origin}:
                kept = program.qsum(flow[i] for i, _ in graph.entering[node] if i in links)
                kept -= program.qsum(flow[i] for i, _ in graph.leaving[node] if i in links)
                if (t := own.get(node)) is not None:
                    kept -= sent[t] if controlled else network.sizes[t] - sent[t]
                program.addConstr(kept == 0)
            for i in links:
                carried[i].append(flow[i])
    for i, flows in carried.items():
        program.addConstr(program.qsum(flows) <= loads[i] + 1e-3)
    program.minimize()
    assert program.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return {c.name: ceil(count - 1e-6) for c, count in zip(network.classes, program.vals(sent), strict=True)}
