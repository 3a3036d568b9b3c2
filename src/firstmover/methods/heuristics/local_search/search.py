"""Drive the walks: set their heat, and finish what they find exactly."""

import math
import random
from collections import deque
from collections.abc import Iterator
from itertools import cycle

from ...core.commitment import Finish
from ...core.contract import Search
from ...core.layout import Layout
from ...core.problem import Configuration
from .aimed import AimedWalk
from .episodes import EpisodicWalk
from .free import FreeWalk
from .repair import RepairingWalk
from .seating import SeatingWalk
from .smoothed import SmoothedWalk
from .tables import WalkTables
from .walk import Walk

WORK_PER_SECOND = 8e8
SHORTEST_SLICE, LONGEST_SLICE = 0.0005, 0.01
CALM, RESTLESS = (0.35, 0.1), (0.8, 0.4)
"""An aimed walk's heat, and its chance to start afresh. One makes long climbs, and one tries many actions."""
REPAIRING_HEAT, SEATING_HEAT = 8, 0.5
FREE_HEAT = 0.6
"""As a share of the gap between the bounds."""
AGAIN = 0.5
"""This share of the turns goes to the walks with the last two finds, other than the free one."""


def local_search(layout: Layout, start: Configuration, search: Search, seed: int) -> Iterator[float]:
    """Improve the incumbent. The layout holds every load from 0, and `start` fits."""
    problem, index, rng = layout.problem, layout.index, random.Random(seed)
    tables, counts = WalkTables(layout, search.task.mixed), index.counts(start)
    free, repairing = FreeWalk(tables, counts), RepairingWalk(tables, counts)
    calm, restless = AimedWalk(tables, counts), AimedWalk(tables, counts)
    smoothed = SmoothedWalk(tables, counts)
    order = cycle(list[Walk]([free, calm, repairing, smoothed, restless, repairing]))
    best, spent, known, finders = math.inf, 0.0, None, deque[Walk](maxlen=2)
    while True:
        walk = rng.choice(finders) if finders and rng.random() < AGAIN else next(order)
        search.checkpoint()
        seconds = 5e-5
        if (incumbent := search.incumbent) and incumbent is not known:
            known, best = incumbent, min(best, tables.scaled(incumbent[1].leader_cost))
            repairing.start_from(index.counts(problem.configuration(incumbent[0].followers)))
            seconds += 2e-6 * index.slots
        gap = best - tables.scaled(search.lower) if best < math.inf else 0.0
        if walk is free or gap <= 0:
            walk, heat = free, FREE_HEAT * gap
            _pass_on_bounds(search, tables)
            seconds += 2e-6 * index.actions
        elif isinstance(walk, EpisodicWalk):
            heat = REPAIRING_HEAT
        else:
            heat, restart_chance = CALM if walk is calm else RESTLESS
            walk.energy = math.inf if rng.random() < restart_chance else walk.energy
        cost = _run_slice(walk, rng, heat, best - 1e-9 * gap, spent)
        seconds += walk.work / WORK_PER_SECOND
        if cost < best:
            if walk is not free:
                finders.append(walk)
            best = cost
            Finish(problem, index.configuration(walk.counts)).offer(search)
            free.move_to(walk, cost)
            seconds += 1e-3 + 8e-6 * index.slots
        spent += seconds
        yield seconds


def seating_search(layout: Layout, start: Configuration, search: Search, seed: int) -> Iterator[float]:
    """Improve the incumbent while a pure commitment may. The layout's loads begin at 0, and hold `start`."""
    problem, index, rng = layout.problem, layout.index, random.Random(seed)
    walk = SeatingWalk(tables := WalkTables(layout, mixed=False), index.counts(start))
    best, spent, known = math.inf, 0.0, None
    while incumbent := search.incumbent:
        search.checkpoint()
        seconds = 5e-5 + 2e-6 * index.actions
        if incumbent is not known:
            known, best = incumbent, min(best, tables.scaled(incumbent[1].leader_cost))
            loads = [incumbent[1].loads[name] for name in problem.names]
            if all(load <= high for load, (_, high) in zip(loads, layout.windows, strict=True)):
                walk.start_from(index.counts(problem.configuration(incumbent[0].followers)))
            seconds += 2e-6 * index.slots
        _pass_on_bounds(search, tables)
        if min(tables.bounds) >= best:
            return
        if (cost := _run_slice(walk, rng, SEATING_HEAT, best - 1e-12 * abs(best), spent)) < best:
            best = cost
            Finish(problem, index.configuration(walk.counts)).offer(search)
            seconds += 1e-3 + 8e-6 * index.slots
        seconds += walk.work / WORK_PER_SECOND
        spent += seconds
        yield seconds


def _run_slice(walk: Walk, rng: random.Random, heat: float, target: float, spent: float) -> float:
    """Slices grow with the seconds `spent`, and their heat varies."""
    budget = int(min(LONGEST_SLICE, max(SHORTEST_SLICE, spent / 50)) * WORK_PER_SECOND)
    heat *= 2 ** rng.uniform(-1, 1)
    return walk.run(rng.getrandbits(31), heat, target - 1e-15, budget)


def _pass_on_bounds(search: Search, tables: WalkTables) -> None:
    """An action that is refuted as an anchor cannot beat the incumbent as a pure commitment."""
    if (upper := search.upper) is not None:
        for b in range(len(tables.bounds)):
            if search.anchor_bound(b) >= upper:
                tables.bounds[b] = math.inf
