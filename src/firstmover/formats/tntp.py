"""A road network in TNTP files as a game: one player for every `unit` vehicles."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from math import floor, lcm
from pathlib import Path
from typing import Any

from ..model.costs import Constant, Cost, Polynomial
from ..model.errors import GameError, expect_list, shown
from ..model.game import Game
from ..model.limits import MAX_COUNT, MAX_DEGREE, MAX_EXPONENT, MAX_SCALE_DIGITS
from ..model.network import reachable
from ..model.numbers import exact, rounded
from ..model.parts import FollowerClass, Node, Resource
from .graphs import link_names
from .text import FilePath, in_file, read_text
from .tntp_text import Link, parse_network, parse_nodes, parse_trips

_DIGITS = 15
_EXACT_BITS = MAX_SCALE_DIGITS  # about a third of the game's own limit, which is in decimal digits

Demand = Mapping[tuple[int, int], Fraction]


def read_tntp(
    net: FilePath,
    trips: FilePath,
    leader: Sequence[int | str] | None = None,
    unit: Any = 1,
    nodes: FilePath | None = None,
    *,
    on_note: Callable[[str], None] | None = None,
) -> Game:
    """Read a network file and a trips file. `nodes` is a node file, for the map.

    `leader` is a pair (origin, destination), and she travels in addition to the trips. Every player stands
    for `unit` vehicles, so a link at load x costs its time at flow unit × x. `on_note` gets a sentence for
    each thing that was rounded or left out, such as the demand moved.
    """
    if (vehicles := exact(unit, "unit")) <= 0:
        raise GameError(f"unit is {shown(unit)}. Give the vehicles for each player, a number above 0.")
    net_text, trips_text = read_text(net), read_text(trips)
    with in_file(net):
        links, first_through = parse_network(net_text)
        costs, notes = _costs(links, vehicles)
    facts = _nodes(links, first_through, nodes)
    with in_file(trips):
        demand, doubts = parse_trips(trips_text)
        travel = {trip: amount for trip, amount in sorted(demand.items()) if amount and trip[0] != trip[1]}
        _check_reach(travel, links, facts)
        counts = _apportion(travel, vehicles)
    names = link_names((str(link.tail), str(link.head)) for link in links)
    with in_file(net):
        game = Game(
            {n: Resource(c, tail=k.tail, head=k.head) for n, c, k in zip(names, costs, links, strict=True)},
            _leader(leader),
            [FollowerClass(f"{o}:{d}", n, origin=o, destination=d) for (o, d), n in counts.items() if n],
            Path(net).stem.encode(errors="replace").decode().removesuffix("_net"),
            facts,
        )
    if on_note:
        for note in (*doubts, *_demand_notes(demand, counts, vehicles), *notes):
            on_note(note)
    return game


def _leader(trip: Any) -> dict[str, Any] | None:
    if trip is None:
        return None
    if len(ends := expect_list(trip, "leader", "two nodes, the origin and the destination")) != 2:
        raise GameError(f"leader has {len(ends)} entries. Give two nodes: (origin, destination).")
    return {"origin": ends[0], "destination": ends[1]}


def _nodes(links: list[Link], first_through: int, path: FilePath | None) -> dict[str, Node]:
    used = sorted({node for link in links for node in (link.tail, link.head)})
    if path is None:
        return {str(node): Node(through=False) for node in used if node < first_through}
    text = read_text(path)
    with in_file(path):
        places = parse_nodes(text)
        if missing := [node for node in used if node not in places]:
            raise GameError(f"Node {missing[0]} of the network is missing. Add it, or leave out this file.")
    return {str(node): Node(*places[node], through=node >= first_through) for node in used}


def _check_reach(demand: Demand, links: list[Link], nodes: Mapping[str, Node]) -> None:
    onward: dict[str, list[str]] = {}
    for link in links:
        onward.setdefault(str(link.tail), []).append(str(link.head))
    reached = {origin: reachable(onward, nodes, str(origin)) for origin in {origin for origin, _ in demand}}
    for (origin, destination), amount in demand.items():
        if str(destination) not in reached[origin]:
            raise GameError(
                f"{rounded(amount)} vehicles travel from {origin} to {destination}, but that destination is "
                "unreachable: the network has no route. Check that the two files belong together, the "
                "direction of the links, and <FIRST THRU NODE>."
            )


def _apportion(demand: Demand, unit: Fraction) -> dict[tuple[int, int], int]:
    """Largest remainders: round the total to the nearest player, and move the least demand to meet it."""
    shares = {trip: amount / unit for trip, amount in demand.items()}
    counts = {trip: floor(share) for trip, share in shares.items()}
    if (total := floor(sum(shares.values()) + Fraction(1, 2))) > MAX_COUNT:
        raise GameError(f"The trips come to more than {MAX_COUNT:,} followers. Choose a larger unit.")
    for trip in sorted(shares, key=lambda trip: counts[trip] - shares[trip])[: total - sum(counts.values())]:
        counts[trip] += 1
    return counts


def _demand_notes(demand: Demand, counts: Mapping[tuple[int, int], int], unit: Fraction) -> Iterator[str]:
    total = sum((demand[trip] for trip in counts), Fraction(0))
    changes = [count * unit - demand[trip] for trip, count in counts.items()]
    moved = sum(map(abs, changes), Fraction(0))
    yield (
        f"{rounded(total, 9)} vehicles became {sum(counts.values()):,} followers of {rounded(unit)} each. "
        f"Rounding moved {rounded(moved)} vehicles of demand ({float(moved / (total or 1)):.2%})."
    )
    if lost := Counter(counts.values())[0]:
        yield f"{lost:,} of {len(counts):,} trips were rounded to no follower. A smaller unit keeps more."
    if home := sum((amount for (a, b), amount in demand.items() if a == b), Fraction(0)):
        yield f"{rounded(home, 9)} vehicles stay in their own zone and use no link, so they were left out."


def _costs(links: list[Link], unit: Fraction) -> tuple[list[Cost], list[str]]:
    polynomials = [_polynomial(link, unit) for link in links]
    notes = []
    if blended := sum(
        len(p) > 1 and k.power.denominator > 1 for p, k in zip(polynomials, links, strict=True)
    ):
        notes.append(
            f"On {blended:,} of the links, a fractional power became a blend of the two whole powers "
            "around it. The time is unchanged with no traffic and where it has doubled."
        )
    scale = 1
    for denominator in {a.denominator for polynomial in polynomials for a in polynomial}:
        if (scale := lcm(scale, denominator)).bit_length() > _EXACT_BITS:
            polynomials = [[Fraction(_decimal(a, _DIGITS)) for a in p] for p in polynomials]
            notes.append(f"The capacities are so varied that coefficients were rounded to {_DIGITS} digits.")
            break
    return [Polynomial(p) if len(p) > 1 else Constant(p[0]) for p in polynomials], notes


def _polynomial(link: Link, unit: Fraction) -> list[Fraction]:
    """The time at flow unit × x, by its coefficients.

    With a fractional power k + f, let z be the flow over the flow at which the time doubles. The time is
    free_flow_time × (1 + z^(k+f)), and z^(k+f) becomes (1 − f)·z^k + f·z^(k+1).
    """
    time, whole = link.free_flow_time, floor(link.power)
    if not (time and link.b and link.power):
        return [time * (1 + link.b)]
    if not link.capacity:
        raise GameError(
            f"{link.place}: capacity is 0, so the time is not defined. Give a capacity, or set b to 0."
        )
    if not 1 <= link.power <= MAX_DEGREE:
        raise GameError(f"{link.place}: power is {rounded(link.power)}. Write 0, or from 1 to {MAX_DEGREE}.")
    if link.power == whole:
        top = [time * link.b * (unit / link.capacity) ** whole]
    else:
        root = Context(prec=2 * _DIGITS).power(_decimal(link.b), _decimal(1 / link.power))
        z, part = Fraction(root) * unit / link.capacity, link.power - whole
        top = [
            Fraction(_decimal(time * a, _DIGITS)) for a in ((1 - part) * z**whole, part * z ** (whole + 1))
        ]
    if any(max(a.numerator, a.denominator).bit_length() > 3 * MAX_EXPONENT for a in top):
        raise GameError(
            f"{link.place}: the time has too many digits. Check the capacity, b, the power and the unit."
        )
    return [time, *[Fraction(0)] * (whole - 1), *top]


def _decimal(number: Fraction, digits: int = 2 * _DIGITS) -> Decimal:
    return Context(prec=digits).divide(number.numerator, number.denominator)
