"""Routes: simple paths along one-way links, which pass through no closed node."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import islice

from .text import Rejection, expect

MAX_PARTIAL_ROUTES = 100_000
MAX_LISTED = 5000

Pair = tuple[str, str]
Path = tuple[int, ...]
Cut = tuple[int, Mapping[int, int]]
"""A base and a weight for each resource. An action's *value* is the base plus its resources' weights."""


class LinkGraph:
    """`links` has the two ends of each resource that is a link."""

    def __init__(self, links: dict[int, Pair], closed: set[str], tick: Callable[[], None]) -> None:
        self.links, self.closed, self.tick = links, closed, tick
        self.leaving, self.entering = defaultdict(list), defaultdict(list)
        for e, (tail, head) in links.items():
            self.leaving[tail].append((e, head))
            self.entering[head].append((e, tail))

    def is_route(self, path: Sequence[int], trip: Pair) -> bool:
        """Whether these links, in this order, are one of the trip's routes."""
        if not all(e in self.links for e in path):
            return False
        tails, heads = ([self.links[e][end] for e in path] for end in (0, 1))
        nodes = [trip[0], *heads]
        return nodes == [*tails, trip[1]] and len({*nodes}) == len(nodes) and not self.closed & {*tails[1:]}

    def distances(self, weights: Mapping[int, int], destination: str) -> dict[str, int]:
        """From each node that reaches the destination (Dijkstra's algorithm). Weights below 0 are 0."""
        self.tick()
        found: dict[str, int] = {}
        frontier = [(0, destination)]
        while frontier:
            distance, node = heappop(frontier)
            if node not in found:
                found[node] = distance
                for e, tail in self.entering[node] if node == destination or node not in self.closed else ():
                    if tail not in found:
                        heappush(frontier, (distance + weights[e] if weights[e] > 0 else distance, tail))
        return found

    def shortfall(self, weights: Mapping[int, int]) -> int:
        """The sum of the weights below 0. A route uses no link twice, so no route gains more from them."""
        return sum([weight for weight in weights.values() if weight < 0])

    def explore(self, trip: Pair, cuts: Sequence[Cut]) -> Iterator[tuple[int, Path, bool]]:
        """Best-first search: partial routes, each with a key and whether it is complete.

        The key is the greatest, over the cuts, of its value so far plus the shortest way on. So every route
        that has not come yet has, under some cut, a value of at least the present key.
        """
        aheads = [self.distances(weights, trip[1]) for _, weights in cuts]

        def push(path: Path, node: str, values: list[int]) -> None:
            if node in aheads[0]:
                key = max(value + ahead[node] for value, ahead in zip(values, aheads, strict=True))
                heappush(frontier, (key, -len(path), path, node, values))

        frontier: list[tuple[int, int, Path, str, list[int]]] = []
        push((), trip[0], [base + self.shortfall(weights) for base, weights in cuts])
        while frontier:
            self.tick()
            key, _, path, node, values = heappop(frontier)
            yield key, path, node == trip[1]
            seen = {node, *(self.links[e][0] for e in path)}
            for e, head in self.leaving[node] if node != trip[1] else ():
                if head not in seen and (head == trip[1] or head not in self.closed):
                    push((*path, e), head, [v + max(0, w[e]) for v, (_, w) in zip(values, cuts, strict=True)])

    def weakest(self, trip: Pair, cuts: Sequence[Cut]) -> tuple[int, Path]:
        """The least over routes of the greatest value under a cut, or a bound on it if that takes long."""
        for count, (key, path, complete) in enumerate(self.explore(trip, cuts), 1):
            if complete or count == MAX_PARTIAL_ROUTES:
                return key, path
        raise _no_route()

    def all_routes(self, trip: Pair) -> list[frozenset[int]]:
        """In the order of their links' numbers, compared from the origin on."""
        search = self.explore(trip, [(0, dict.fromkeys(self.links, 0))])
        routes = sorted(path for _, path, complete in islice(search, MAX_PARTIAL_ROUTES) if complete)
        expect(next(search, None) is None and len(routes) <= MAX_LISTED, "a trip has too many routes to list")
        if not routes:
            raise _no_route()
        return [frozenset(route) for route in routes]


def _no_route() -> Rejection:
    return Rejection("a trip has no route")
