"""Vehicles as whole players."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from ...model.errors import GameError
from ...model.limits import MAX_COUNT
from ...model.network import Pair, stranded
from ...model.numbers import rounded
from ...model.parts import FollowerClass, Node
from ...model.rounding import largest_remainders
from ..ledger import Ledger

Zone = int | str
Trip = tuple[Zone, Zone]
Demand = Mapping[Trip, Fraction]

_NAMED_TRIPS = 5


@dataclass(frozen=True)
class RoadMap:
    """The network that trips use. `advice` says what to check if one has no route."""

    links: Iterable[Pair]
    nodes: Mapping[str, Node]
    advice: str
    node_of: Callable[[Zone], str] = str


def follower_classes(
    demand: Demand,
    roads: RoadMap,
    unit: Fraction,
    ledger: Ledger,
    *,
    skip_unreachable: bool,
    verbose: bool,
    place: Callable[[Trip], str] | None = None,
) -> list[FollowerClass]:
    """A class for each trip that gets a player, in the order of `demand`, which also breaks ties.

    A slight rounding, and trips within a zone, are noted only if `verbose`.
    """
    ends = {trip: (roads.node_of(trip[0]), roads.node_of(trip[1])) for trip in demand}
    travel = {trip: demand[trip] for trip, (start, end) in ends.items() if start != end}
    cut_off = stranded(roads.links, roads.nodes, map(ends.__getitem__, travel))
    if lost := {trip: amount for trip, amount in travel.items() if ends[trip] in cut_off}:
        if not skip_unreachable:
            raise GameError((f"{place(next(iter(lost)))}: " if place else "") + _no_route(lost, roads.advice))
        ledger.note(_skipped(lost, travel))
    counts, rounding, is_coarse = _apportion({t: n for t, n in travel.items() if t not in lost}, unit)
    if verbose or is_coarse:
        ledger.note(*rounding)
    if verbose and (home := total(amount for trip, amount in demand.items() if trip not in travel)):
        ledger.note(
            f"{rounded(home, 9)} vehicles stay in their own zone and use no link, so they were left out."
        )
    return [
        FollowerClass(f"{o}:{d}", count, origin=ends[o, d][0], destination=ends[o, d][1])
        for (o, d), count in counts.items()
    ]


def total(amounts: Iterable[Fraction]) -> Fraction:
    """The sum, found in integers: decimals have few denominators."""
    sums: Counter[int] = Counter()
    for amount in amounts:
        sums[amount.denominator] += amount.numerator
    return sum((Fraction(top, bottom) for bottom, top in sums.items()), Fraction(0))


def _apportion(demand: Demand, unit: Fraction) -> tuple[dict[Trip, int], list[str], bool]:
    """Largest remainders: round the total to the nearest player, and move the least demand to meet it.

    Returns the players of each trip, what to tell the user, and whether the rounding was coarse: a trip was
    lost, or over a twentieth of the demand moved.
    """
    scale = lcm(unit.denominator, *{amount.denominator for amount in demand.values()})
    each = int(unit * scale)
    amounts = {trip: amount.numerator * (scale // amount.denominator) for trip, amount in demand.items()}
    vehicles = sum(amounts.values())
    if (players := (2 * vehicles + each) // (2 * each)) > MAX_COUNT:
        raise GameError(f"The trips come to more than {MAX_COUNT:,} followers. Choose a larger unit.")
    counts = largest_remainders(amounts, each, players)
    moved = sum(abs(count * each - amounts[trip]) for trip, count in counts.items())
    notes = [
        f"{rounded(Fraction(vehicles, scale), 9)} vehicles became {players:,} followers of {rounded(unit)} "
        f"each. Rounding moved {rounded(Fraction(moved, scale))} vehicles of demand "
        f"({moved / (vehicles or 1):.2%})."
    ]
    if lost := Counter(counts.values())[0]:
        notes.append(
            f"{lost:,} of {len(counts):,} trips were rounded to no follower. A smaller unit keeps more."
        )
    return (
        {trip: count for trip, count in counts.items() if count},
        notes,
        bool(lost) or 20 * moved > vehicles,
    )


def _no_route(lost: Demand, advice: str) -> str:
    (origin, destination), amount = next(iter(lost.items()))
    others = f" So it is for {len(lost):,} trips in all." if len(lost) > 1 else ""
    return (
        f"{rounded(amount)} vehicles travel from {origin} to {destination}, but that destination is "
        f"unreachable: the network has no route.{others} {advice} To leave out such trips, add "
        "--skip-unreachable (in Python, skip_unreachable=True)."
    )


def _skipped(lost: Demand, demand: Demand) -> str:
    """The report on trips with no route, which names the largest."""
    largest = sorted(lost, key=lambda trip: -lost[trip])[:_NAMED_TRIPS]
    names = ", ".join(f"{o}:{d} ({rounded(lost[o, d])})" for o, d in largest)
    rest = f" and {len(lost) - len(largest):,} more" if len(lost) > len(largest) else ""
    vehicles = total(lost.values())
    share = float(vehicles / total(demand.values()))
    return (
        f"Skipped {len(lost):,} of {len(demand):,} trips for having no route, with "
        f"{rounded(vehicles, 9)} vehicles ({share:.2%} of the demand): {names}{rest}."
    )
