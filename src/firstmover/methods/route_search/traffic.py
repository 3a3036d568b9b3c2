"""The followers on their routes, and best responses in bulk that lead to an equilibrium."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from math import inf
from typing import NamedTuple

from ...model.game import Game
from ...model.profile import Choice, Placement, Profile
from .graph import Graph, Route
from .prices import Prices

Flows = list[dict[Route, int]]
"""For each class, the number of followers on each route. A route that is known but unused has none."""


class Reroute(NamedTuple):
    """A follower of class `group` leaves `source` for `target`."""

    group: int
    source: Route
    target: Route


class Traffic:
    """A configuration with its loads and prices. A class with listed actions has those as its routes.

    Under a fixed commitment the followers play a congestion game. Every follower who is moved gains by
    it, so Rosenthal's potential, an integer here, falls each time and the moves end in an equilibrium.
    """

    def __init__(self, game: Game, graph: Graph, prices: Prices, checkpoint: Callable[[], None]) -> None:
        self.graph, self.checkpoint = graph, checkpoint
        self.classes = [group for group in game.followers if group.count]
        self.trips = [graph.trip(group) for group in self.classes]
        self.menus = [graph.actions(group) for group in self.classes]
        self.bound_for: dict[int | None, list[int]] = defaultdict(list)
        for t, trip in enumerate(self.trips):
            self.bound_for[trip.destination if trip else None].append(t)
        self.work = 0
        self.restore([{} for _ in self.classes], prices)

    def restore(self, flows: Flows, prices: Prices) -> None:
        """Go to a copy of `flows`, under `prices`."""
        self.flows = [dict(routes) for routes in flows]
        self.loads = [0] * len(self.graph.names)
        for routes in flows:
            for route, count in routes.items():
                for i in route:
                    self.loads[i] += count
        self.reprice(prices)

    def reprice(self, prices: Prices) -> None:
        """Leave the followers in place under other prices."""
        self.prices = prices
        self.join = [prices.at(i, load + 1) for i, load in enumerate(self.loads)]
        self.stay = [prices.at(i, max(load, 1)) for i, load in enumerate(self.loads)]

    def fill(self) -> None:
        """Put each class in turn on the route that is then the cheapest."""
        for t, ahead in self.guided_classes():
            self._add(t, self.best_route(t, self.join.__getitem__, ahead), self.classes[t].count)

    def settle(self, effort: float = inf) -> None:
        """Reach an equilibrium, or stop after `effort` units of work.

        Cheap rounds among the known routes alternate with searches for new ones.
        """
        limit = self.work + effort
        while self.work < limit:
            split = [t for t, routes in enumerate(self.flows) if len(routes) > 1]
            while self.work < limit and sum(self._balance(t) for t in split) > 0:
                pass
            if not sum(map(self._improve, self.moves())):
                return

    def moves(self) -> Iterator[Reroute]:
        """The best response from each used route that has a better one. Exact if nobody moves meanwhile."""
        stay, join = self.stay, self.join
        for t, ahead in self.guided_classes():
            trip = self.trips[t]
            for route in [route for route, count in self.flows[t].items() if count]:
                own = {i: stay[i] for i in route}
                if trip is None or sum(own.values()) != ahead[trip.origin]:
                    target = self.best_route(t, own_or(own, join), ahead)
                    if sum(own.get(i, join[i]) for i in target) < sum(own.values()):
                        yield Reroute(t, route, target)

    def guided_classes(self, floor: list[int] | None = None) -> Iterator[tuple[int, Mapping[int, int]]]:
        """Each class, with the distances to its destination at `floor`, or at the lower of stay and join."""
        for destination, members in self.bound_for.items():
            ahead = {}
            if destination is not None:
                ahead = self.graph.distances_to(destination, floor or list(map(min, self.stay, self.join)))
            self.work += len(self.loads)
            for t in members:
                self.checkpoint()
                yield t, ahead

    def best_route(self, t: int, price: Callable[[int], int], ahead: Mapping[int, int]) -> Route:
        """The cheapest action of class `t`."""
        trip = self.trips[t]
        if trip is None:
            route = min(self.menus[t], key=lambda action: sum(map(price, action)))
        else:
            route = self.graph.shortest(trip, price, ahead)
        self.work += 3 * len(route) + len(self.menus[t])
        return route

    def shift(self, move: Reroute, count: int) -> None:
        """Reroute `count` followers, whether or not they gain."""
        self._add(move.group, move.source, -count)
        self._add(move.group, move.target, count)

    def profile(self, strategy: Mapping[Route, Fraction]) -> Profile:
        """This configuration under `strategy`, in the game's own names."""
        return Profile(
            tuple(Choice(self.graph.named(route), share) for route, share in strategy.items()),
            tuple(
                Placement(group.name, self.graph.named(route), count)
                for group, routes in zip(self.classes, self.flows, strict=True)
                for route, count in Counter(routes).most_common()
                if count
            ),
        )

    def _balance(self, t: int) -> int:
        self.checkpoint()
        routes, stay = self.flows[t], self.stay.__getitem__
        paid = {route: sum(map(stay, route)) for route in routes}
        target = min(paid, key=paid.__getitem__)
        self.work += len(routes) * len(target)
        sources = [route for route, count in routes.items() if count and paid[route] > paid[target]]
        return sum(self._improve(Reroute(t, source, target)) for source in sources)

    def _improve(self, move: Reroute) -> bool:
        """Reroute as many followers as are sure to gain when they go one after another."""
        source, target = set(move.source), set(move.target)
        left, entered = source - target, target - source
        loads, prices = self.loads, self.prices
        available = self.flows[move.group][move.source]
        if not available or sum(self.stay[i] for i in left) <= sum(self.join[i] for i in entered):
            return False

        def in_doubt(count: int) -> bool:
            saved = sum(prices.least(i, loads[i] - count + 1, loads[i]) for i in left)
            return saved <= sum(prices.greatest(i, loads[i] + 1, loads[i] + count) for i in entered)

        sure = 1
        while 2 * sure <= available and not in_doubt(2 * sure):
            sure *= 2
        sure += bisect_left(range(sure + 1, min(2 * sure, available + 1)), True, key=in_doubt)
        self.shift(move, sure)
        return True

    def _add(self, t: int, route: Route, count: int) -> None:
        self.flows[t][route] = self.flows[t].get(route, 0) + count
        for i in route:
            load = self.loads[i] = self.loads[i] + count
            self.stay[i], self.join[i] = self.prices.at(i, max(load, 1)), self.prices.at(i, load + 1)
        self.work += 4 * len(route)


def own_or(own: Mapping[int, int], others: list[int]) -> Callable[[int], int]:
    """Prices for one follower: `own` on her links and `others` elsewhere."""
    return lambda i: own[i] if i in own else others[i]
