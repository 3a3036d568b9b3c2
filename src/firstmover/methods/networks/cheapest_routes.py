"""A trip's simple routes, cheapest first (Yen, Management Science 17, 1971, with Lawler's partition)."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from heapq import heappop, heappush

from ...model.rounding import over_one_denominator
from ..core.graph import Checkpoint, Graph, Route, Trip


def cheapest_routes(
    graph: Graph, trip: Trip, prices: Mapping[int, Fraction], checkpoint: Checkpoint = lambda: None
) -> Iterator[tuple[Fraction, Route]]:
    """Every simple route once, with its exact price. A link's price below 0 counts as 0.

    The routes not yet given fall into sets, each with a fixed start and some links by which it may not go on.
    The cheapest route of any set is next, and the rest of that set is split by where it leaves this route.
    """
    signed, scale = over_one_denominator(prices)
    whole = {i: max(0, price) for i, price in signed.items()}
    ahead = graph.distances_to(trip.destination, whole)
    sets: list[tuple[int, Route, int, tuple[int, ...]]] = []

    def add(start: Route, barred: tuple[int, ...]) -> None:
        checkpoint()
        visited = {graph.ends[i][0] for i in start}
        onward = Trip(graph.ends[start[-1]][1] if start else trip.origin, trip.destination)
        rest = graph.shortest(
            onward, lambda i: None if i in barred or graph.ends[i][1] in visited else whole[i], ahead
        )
        if rest:
            heappush(sets, (sum(whole[i] for i in start + rest), start + rest, len(start), barred))

    add((), ())
    while sets:
        price, route, fixed, barred = heappop(sets)
        yield Fraction(price, scale), route
        for k in range(fixed, len(route)):
            add(route[:k], (route[k], *(barred if k == fixed else ())))
