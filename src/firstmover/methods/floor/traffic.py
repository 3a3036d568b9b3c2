"""The followers on their routes at exact prices, and the last moves to an equilibrium."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import inf
from typing import NamedTuple

import numpy as np

from ...model.profile import Choice, Placement, Profile
from ..core.graph import Price, Route
from .assignment.settling import Assignment
from .prices import Prices, Weights

_PATIENCE = 20
"""The moves for each used route, where they may cycle."""
_EXACT_BITS = 51
_SECONDS_PER_LINK = 1e-6


class Reroute(NamedTuple):
    """A follower of class `group` leaves `source` for `target`."""

    group: int
    source: Route
    target: Route


class Traffic:
    """The whole-numbered configuration of an assignment, which follows the moves that are made here.

    Under a fixed commitment the followers play a congestion game. Every follower who is moved gains by it. So
    if the game `has_potential`, that falls each time and the moves end. Otherwise they are limited in number.
    """

    def __init__(self, assignment: Assignment, prices: Prices, has_potential: bool = True) -> None:
        self.assignment, self.network = assignment, assignment.network
        self.flows = [{route: int(count) for route, count in own.items()} for own in assignment.flows()]
        self.loads = [int(load) for load in assignment.loads()]
        self._moved = False
        self._moves_left = inf if has_potential else _PATIENCE * sum(map(len, self.flows), 10)
        self.reprice(prices)

    def reprice(self, prices: Prices) -> None:
        """Leave the followers in place under other prices."""
        self.prices, self.stay = prices, []
        self.joins: dict[int, list[int]] = {weight: [] for weight in self.network.weights}
        for i, load in enumerate(self.loads):
            self.network.checkpoint()
            self.stay.append(prices.at(i, max(load, 1)))
            for weight, join in self.joins.items():
                join.append(prices.at(i, load + weight))
        self.network.spend(10 * _SECONDS_PER_LINK * len(self.loads))

    def settle(self) -> bool:
        """Reach an equilibrium, unless the moves run out. Rounds on known routes follow each search."""
        restless: set[int] = set()
        while self._moves_left and (moved := {move.group for move in self.moves() if self._improve(move)}):
            restless |= moved
            while sum(map(self._balance, restless)):
                pass
        return self._moves_left > 0

    def moves(self) -> Iterator[Reroute]:
        """The best response from each used route that has a better one. Exact if nobody moves meanwhile."""
        network, graph = self.network, self.network.graph
        for members, ahead in self._by_destination(self._doubtful(), 2):
            for t in members:
                for route in [route for route, count in self.flows[t].items() if count]:
                    network.checkpoint()
                    network.spend(_SECONDS_PER_LINK * len(self.loads) / len(members))
                    move = Reroute(t, route, graph.cheapest(network.classes[t], self._price(t, route), ahead))
                    if move.target and self.gain(move, self.prices) > 0:
                        yield move

    def gain(self, move: Reroute, prices: Prices) -> int:
        """What one follower saves by a move, at any prices."""
        (t, source, target), w = move, self.network.classes[move.group].weight
        before = sum(prices.at(i, self.loads[i]) for i in source) + prices.extra(t, source)
        after = sum(prices.at(i, self.loads[i] + w * (i not in source)) for i in target) + prices.extra(
            t, target
        )
        return before - after

    def profile(self, weights: Weights) -> Profile:
        """This configuration under a commitment, in the game's own names."""
        named, total = self.network.graph.named, sum(weights.values())
        self.network.spend(5 * _SECONDS_PER_LINK * sum(len(route) for own in self.flows for route in own))
        return Profile(
            tuple(Choice(named(route), Fraction(weight, total)) for route, weight in weights.items()),
            tuple(
                Placement(group.name, named(route), count // group.weight)
                for group, own in zip(self.network.classes, self.flows, strict=True)
                for route, count in (Counter(own).most_common() if len(own) > 1 else own.items())
                if count
            ),
        )

    def _by_destination(
        self, classes: Iterable[int], many: int
    ) -> Iterator[tuple[list[int], dict[int, int] | None]]:
        """The classes that share a destination, and if they are `many`, lower bounds on the way to it."""
        bound_for = defaultdict(list)
        for t in classes:
            bound_for[trip.destination if (trip := self.network.trips[t]) else None].append(t)
        for destination, members in bound_for.items():
            if destination is None or len(members) < many:
                yield members, None
            else:
                yield members, self.network.graph.distances_to(destination, self._least_prices())

    def _least_prices(self) -> dict[int, int]:
        """No follower pays less on a link, whether she stays on it or joins it."""
        least = dict(enumerate(map(min, self.stay, *self.joins.values())))
        for i, rebate in self.prices.tariff.rebates.items():
            least[i] += self.prices.total * rebate
        return least

    def _doubtful(self) -> list[int]:
        """The selfish classes that may have a better route."""
        return [
            t
            for t, (_, saving) in enumerate(self._responses())
            if saving > 0 and self.network.classes[t].selfish
        ]

    def _responses(self) -> list[tuple[float, float]]:
        """Each class's cheapest best response and greatest saving, by a compiled search at short prices.

        A follower's own links are rounded up, and the others down. The links that two routes share drop out
        of their difference, so no gain is missed.
        """
        if self._moved:
            self.assignment.place(self.flows)
            self._moved = False
        total, extras = self.prices.total, self.prices.tariff.extras
        size = sum(map(abs, self.stay)) + max(sum(map(abs, join)) for join in self.joins.values())
        size += total * max((sum(map(abs, own.values())) for own in extras if own), default=0)
        shift = max(0, size.bit_length() - _EXACT_BITS)
        doubt = int(shift > 0 and any(extras))
        return self.assignment.exact_responses(
            [doubt - (-price >> shift) for price in self.stay],
            {weight: [price >> shift for price in join] for weight, join in self.joins.items()},
            [{i: total * cost >> shift for i, cost in own.items()} if own else own for own in extras],
            self.assignment.capacity - np.array(self.loads),
        )

    def _price(self, t: int, route: Route) -> Price:
        own, extra, total = set(route), self.prices.tariff.extras[t], self.prices.total
        capacity, loads, weight = self.network.capacity, self.loads, self.network.classes[t].weight
        join = self.joins[weight]

        def price(i: int) -> int | None:
            if i not in own and (room := capacity[i]) is not None and loads[i] + weight > room:
                return None
            return (self.stay[i] if i in own else join[i]) + total * extra.get(i, 0)

        return price

    def _balance(self, t: int) -> int:
        self.network.checkpoint()
        routes = self.flows[t]
        paid = {route: sum(self.stay[i] for i in route) + self.prices.extra(t, route) for route in routes}
        target = min(paid, key=paid.__getitem__)
        sources = [route for route, count in routes.items() if count and paid[route] > paid[target]]
        return sum(self._improve(Reroute(t, source, target)) for source in sources)

    def _improve(self, move: Reroute) -> bool:
        """Move as many followers as fit and are sure to gain when they go one after another."""
        (t, source, target), loads, prices = move, self.loads, self.prices
        left, entered = set(source) - set(target), set(target) - set(source)
        rooms = [room - loads[i] for i in entered if (room := self.network.capacity[i]) is not None]
        w = self.network.classes[t].weight
        available = min([self.flows[t][source], *rooms]) // w
        if not (available and self._moves_left) or self.gain(move, prices) <= 0:
            return False
        rebate = prices.extra(t, source) - prices.extra(t, target)

        def in_doubt(count: int) -> bool:
            saved = rebate + sum(prices.least(i, loads[i] - (count - 1) * w, loads[i]) for i in left)
            return saved <= sum(prices.greatest(i, loads[i] + w, loads[i] + count * w) for i in entered)

        sure = 1
        while 2 * sure <= available and not in_doubt(2 * sure):
            sure *= 2
        sure += bisect_left(range(sure + 1, min(2 * sure, available + 1)), True, key=in_doubt)
        self._add(t, source, -sure * w)
        self._add(t, target, sure * w)
        self._moves_left -= 1
        return True

    def _add(self, t: int, route: Route, count: int) -> None:
        self.flows[t][route], self._moved = self.flows[t].get(route, 0) + count, True
        for i in route:
            load = self.loads[i] = self.loads[i] + count
            self.stay[i] = self.prices.at(i, max(load, 1))
            for weight, join in self.joins.items():
                join[i] = self.prices.at(i, load + weight)
        self.network.spend(4 * _SECONDS_PER_LINK * len(route))
