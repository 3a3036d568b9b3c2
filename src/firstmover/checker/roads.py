"""Trips: is this list of links a route, and which other route is the cheapest?"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import lru_cache
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import Any

from ..model.game import Game
from ..model.parts import Action, FollowerClass
from ..model.profile import Placement

_CACHE_BITS = 10**9
_ENTRY_BITS = 300


def in_travel_order(game: Game, origin: str, destination: str, action: Action) -> Action | None:
    """The links of `action` from `origin` to `destination`, or None if they are no simple route.

    An action is a set, so the links may come in any order.
    """
    resources, nodes = game.resources, game.nodes
    try:
        leaving = {resources[name].tail: name for name in action}
    except KeyError:
        return None
    node: Any = origin
    route: list[str] = []
    while node != destination:
        if node not in leaving or (node in nodes and route and not nodes[node].through):
            return None
        route.append(name := leaving.pop(node))
        node = resources[name].head
    return tuple(route) if len(route) == len(action) else None


class Roads:
    """The network, priced for a follower who moves: `stay` on her own links and `join` on the others.

    Prices are whole multiples of 1/`scale`. She pays her class's extra costs on top, and cannot join a
    `full` link. A price below 0 belongs to a load that the game rules out, so it lies on none of her routes.

    Trips that share an end share one tree of shortest paths. If the game has no more origins than
    destinations, every link and trip is turned round, so that the trees are as few as can be.
    """

    def __init__(
        self,
        game: Game,
        travellers: Collection[FollowerClass],
        scale: int,
        stay: Mapping[str, int],
        join: Mapping[str, int],
        full: Collection[str],
    ) -> None:
        """The `travellers` are selfish classes with trips, all of the weight that `join` is for."""
        self.game, self.scale, self.stay = game, scale, stay
        self.turned = len({c.origin for c in travellers}) <= len({c.destination for c in travellers})
        number: dict[Any, int] = defaultdict(count().__next__)
        self.ends = {
            name: self._directed(number[link.tail], number[link.head])
            for name, link in game.resources.items()
            if link.tail is not None
        }
        self.trips = {c.name: self._directed(number[c.origin], number[c.destination]) for c in travellers}
        self.starts = defaultdict(set)
        for start, end in self.trips.values():
            self.starts[end].add(start)
        self.closed = [node in game.nodes and not game.nodes[node].through for node in number]
        rebates: dict[str, int] = {}
        most_extra = 0
        for extra in map(self._extra, travellers):
            most_extra = max(most_extra, sum(map(abs, extra.values())))
            for name, cost in extra.items():
                rebates[name] = min(cost, rebates.get(name, 0))
        if travellers:
            from .sieve import Sieve

            self._sieve = Sieve(self.ends, self.closed, stay, join, full, rebates, most_extra)
        self.leaving: list[list[tuple[str, int, int | None]]] = [[] for _ in number]
        self.entering: list[list[tuple[int, int]]] = [[] for _ in number]
        for name, (tail, head) in self.ends.items():
            self.leaving[tail].append((name, head, None if name in full else join[name]))
            least = min(join[name], stay.get(name, join[name])) + rebates.get(name, 0)
            self.entering[head].append((tail, max(0, least)))
        trees = _CACHE_BITS // ((_ENTRY_BITS + scale.bit_length()) * max(1, len(number)))
        self._floor = lru_cache(max(1, trees))(self._tree)

    def restless(self, placements: Iterable[Placement], checkpoint: Callable[[], None]) -> set[Placement]:
        """Those of the placements, all of selfish classes with trips, that have a cheaper route."""
        classes = {group.name: group for group in self.game.followers}
        by_end, found = defaultdict(list), set()
        for placement in placements:
            by_end[self.trips[placement.follower_class][1]].append(placement)
        for end, sharing in by_end.items():
            for placement in sharing:
                checkpoint()
                group, action = classes[placement.follower_class], placement.action
                extra = self._extra(group)
                if not self._sieve.clears(self.trips[group.name][0], end, tuple(action), extra):
                    paid = sum(self.stay[name] + extra.get(name, 0) for name in action)
                    if self.best_alternative(group, action, below=paid):
                        found.add(placement)
            self._floor.cache_clear()
        return found

    def best_alternative(
        self, group: FollowerClass, action: Action, below: float = inf
    ) -> tuple[int, Action] | None:
        """The cheapest simple route other than `action`, with its price, if that is `below` a limit.

        Every other route shares the first k links for some k, turns off, and never returns to those
        links' nodes. One A* search covers all k. It skips a node that it has reached before with a k no
        greater, since that visit cost no more and has no more nodes to avoid.
        """
        (node, end), extra, ends = self.trips[group.name], self._extra(group), self.ends
        onward = {ends[name][0]: name for name in action}
        route: list[str] = []
        position = {}
        while node != end:
            position[node] = len(route)
            route.append(onward[node])
            node = ends[route[-1]][1]
        floor, stay, closed, order = self._floor(end), self.stay, self.closed, count()
        least_turn: dict[int, int] = {}
        frontier: list[tuple[int, int, int, int, int, Any]] = []

        def extend(node: int, turn: int, paid: int, trail: Any) -> None:
            own = onward.get(node)
            for name, head, price in self.leaving[node]:
                if name == own:
                    price = stay[name] if trail else None
                if price is not None:
                    if extra:
                        price += extra.get(name, 0)
                    total = paid + price if price > 0 else paid
                    if (key := total + floor[head]) < below and (
                        head == end or (not closed[head] and position.get(head, turn + 1) > turn)
                    ):
                        heappush(frontier, (key, turn, next(order), total, head, (name, trail)))

        paid = 0
        for node, turn in position.items():
            if paid + floor[node] >= below:
                break
            extend(node, turn, paid, None)
            paid += stay[route[turn]] + extra.get(route[turn], 0)
        while frontier:
            _, turn, _, paid, node, trail = heappop(frontier)
            if node == end:
                other = (*route[:turn], *_unwound(trail))
                return paid, other[::-1] if self.turned else other
            if node not in least_turn or turn < least_turn[node]:
                least_turn[node] = turn
                extend(node, turn, paid, trail)
        return None

    def _directed(self, first: int, second: int) -> tuple[int, int]:
        return (second, first) if self.turned else (first, second)

    def _extra(self, group: FollowerClass) -> dict[str, int]:
        if not group.extra_cost:
            return {}
        return {name: int(cost * self.scale) for name, cost in group.extra_cost.items()}

    def _tree(self, end: int) -> list[int]:
        """From each node, no more than anyone pays to `end` (Dijkstra's algorithm).

        It stops at the last start of a trip to there. The nodes not reached by then are at least as far.
        """
        floor: list[Any] = [inf] * len(self.closed)
        floor[end] = paid = 0
        frontier, waiting = [(0, end)], set(self.starts[end])
        entering, closed = self.entering, self.closed
        while frontier and waiting:
            paid, node = heappop(frontier)
            if paid == floor[node]:
                waiting.discard(node)
                if not closed[node] or node == end:
                    for tail, price in entering[node]:
                        if (total := paid + price) < floor[tail]:
                            floor[tail] = total
                            heappush(frontier, (total, tail))
        return [distance if distance < paid else paid for distance in floor]


def _unwound(trail: Any) -> Action:
    names = []
    while trail:
        name, trail = trail
        names.append(name)
    return tuple(reversed(names))
