"""Trips: is this list of links a route, and which other route is the cheapest?"""

from collections import defaultdict
from collections.abc import Mapping
from heapq import heappop, heappush
from itertools import count
from typing import Any

from ..model.game import Game
from ..model.parts import Action


def in_travel_order(game: Game, origin: str, destination: str, action: Action) -> Action | None:
    """The links of `action` from `origin` to `destination`, or None if they are no simple route.

    An action is a set, so the links may come in any order.
    """
    if any(name not in game.resources for name in action):
        return None
    leaving = {game.resources[name].tail: name for name in action}
    node = origin
    route: list[str] = []
    while node != destination:
        if node not in leaving or (route and not _passable(game, node)):
            return None
        route.append(leaving.pop(node))
        node = str(game.resources[route[-1]].head)
    return tuple(route) if len(route) == len(action) else None


def _passable(game: Game, node: str) -> bool:
    return node not in game.nodes or game.nodes[node].through


class Roads:
    """The network, priced for a follower who moves: `stay` on her own links and `join` on the others.

    A price below 0 belongs to a load that the game rules out, so it lies on none of her routes.
    """

    def __init__(self, game: Game, stay: Mapping[str, int], join: Mapping[str, int]) -> None:
        self.game, self.stay = game, stay
        self.closed = {node for node in game.nodes if not _passable(game, node)}
        self.leaving: dict[str, list[tuple[str, str, int]]] = defaultdict(list)
        self.entering: dict[str, list[tuple[str, int]]] = defaultdict(list)
        for name, link in game.resources.items():
            if link.tail is not None and link.head is not None:
                price = max(0, join[name])
                self.leaving[link.tail].append((name, link.head, price))
                self.entering[link.head].append((link.tail, min(price, stay.get(name, price))))
        self._floors: dict[str, dict[str, int]] = {}

    def best_alternative(self, origin: str, destination: str, action: Action) -> tuple[int, Action] | None:
        """The cheapest simple route other than `action`, with its price.

        Every other route shares the first k links for some k, turns off, and never returns to those
        links' nodes. One A* search covers all k. It skips a node that it has reached before with a k no
        greater, since that visit cost no more and has no more nodes to avoid.
        """
        route = in_travel_order(self.game, origin, destination, action)
        assert route is not None
        own = {name: self.stay[name] for name in route}
        nodes = [str(self.game.resources[name].tail) for name in route]
        floor, order = self._floor(destination), count()
        least_turn: dict[str, int] = {}
        position = {node: k for k, node in enumerate(nodes)}
        frontier: list[tuple[int, int, int, int, str, Any]] = []

        def extend(node: str, turn: int, paid: int, trail: Any, banned: str | None) -> None:
            for name, head, price in self.leaving[node]:
                if name != banned and head in floor and position.get(head, len(nodes)) > turn:
                    total = paid + own.get(name, price)
                    heappush(frontier, (total + floor[head], turn, next(order), total, head, (name, trail)))

        paid = 0
        for turn, (node, name) in enumerate(zip(nodes, route, strict=True)):
            extend(node, turn, paid, None, name)
            paid += own[name]
        while frontier:
            _, turn, _, paid, node, trail = heappop(frontier)
            if node == destination:
                return paid, route[:turn] + _unwound(trail)
            if node not in least_turn or turn < least_turn[node]:
                least_turn[node] = turn
                extend(node, turn, paid, trail, None)
        return None

    def _floor(self, destination: str) -> dict[str, int]:
        """For each node that a route to `destination` may enter, the least that anyone pays from there."""
        if destination not in self._floors:
            floor = self._floors[destination] = {}
            frontier = [(0, destination)]
            while frontier:
                paid, node = heappop(frontier)
                if node not in floor:
                    floor[node] = paid
                    for tail, price in self.entering[node]:
                        if tail not in floor and tail not in self.closed:
                            heappush(frontier, (paid + price, tail))
        return self._floors[destination]


def _unwound(trail: Any) -> Action:
    names = []
    while trail:
        name, trail = trail
        names.append(name)
    return tuple(reversed(names))
