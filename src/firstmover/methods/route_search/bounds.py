"""Choose the references and prices for certificates, and combine them over the leader's routes.

Any choice gives a valid bound, so the choices here are heuristic and only the combination needs proof.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from fractions import Fraction
from functools import cache, partial
from heapq import heappop, heappush
from math import ceil, floor
from typing import NamedTuple

from ..contract import Task
from ..problem import ScaledCosts
from .certificate import Certificate
from .graph import Route, Trip
from .prices import Prices, Tariff
from .traffic import Traffic

_ROUNDS = 6
_CUTS = 16
_PULLS = (2, 1, 4)
_EXPANSIONS = 50_000
_PRECISION = 2**48


class RouteCut(NamedTuple):
    """In every equilibrium, each action of the leader costs at least its `weights` less `offset`."""

    weights: list[int]
    offset: int


class Bounds:
    """Lower bounds on the game's value, from the equilibrium in `traffic` with the leader on `route`."""

    def __init__(
        self, task: Task, traffic: Traffic, route: Route, tariffs: tuple[Tariff, Tariff], own: ScaledCosts
    ) -> None:
        assert task.game.leader is not None
        self.task, self.leader, self.traffic, self.graph = task, task.game.leader, traffic, traffic.graph
        (self.exact, self.rough), self.route, self.leader_cost = tariffs, route, own
        self.flows, self.loads = [dict(routes) for routes in traffic.flows], list(traffic.loads)
        hers = _power_of_two(sum(abs(own.forms[i](self.loads[i] + 1)) for i in route))
        theirs = sum(abs(self.exact.cost(i, max(1, load))) for i, load in enumerate(self.loads))
        self.unit = hers / _power_of_two(Fraction(theirs, self.exact.scale))
        self.step = hers / _PRECISION

    def for_all_routes(self) -> Iterator[Fraction]:
        """One certificate, with λ chosen for the leader's route and then for the routes that undercut it."""
        certificate, routes = self._plain(self.exact, on_average=True), [self.route]
        while len(routes) <= _ROUNDS:
            multiplier = certificate.best_multiplier(routes, self.unit)
            route = self.graph.cheapest(self.leader, partial(certificate.weight, multiplier))
            bound = certificate.value(route, multiplier)
            yield bound if self.task.mixed and len(self.leader.actions) != 1 else self._attainable(bound)
            if route in routes:
                return
            routes.append(route)

    def route_by_route(self) -> Iterator[Fraction]:
        """Add a certificate for whichever route has the weakest bound, until that one has had its turns.

        A mixture costs no less than the cheapest action, and each action no less than its best cut.
        """
        plain = self._plain(self.rough, on_average=False)
        cuts = [self._cut(plain, self.route)]
        turns: Counter[Route | None] = Counter()
        while True:
            bound, route = self._weakest(cuts)
            yield self._attainable(bound * self.step)
            if route is None or turns[route] == len(_PULLS) or len(cuts) == _CUTS:
                return
            pull = _PULLS[turns[route]] / plain.best_multiplier([route], self.unit)
            cuts.append(self._cut(self._tailored(route, pull), route))
            turns[route] += 1

    def _attainable(self, bound: Fraction) -> Fraction:
        """One action's cost is a whole multiple of 1/scale, so a bound on it rounds up."""
        return Fraction(ceil(bound * self.leader_cost.scale), self.leader_cost.scale)

    def _plain(self, tariff: Tariff, on_average: bool) -> Certificate:
        """The equilibrium itself as the reference, with what its followers pay as the prices."""
        self.traffic.restore(self.flows, Prices(tariff, {self.route: 1}))
        prices = [self.traffic.stay[i] if load else tariff.cost(i, 1) for i, load in enumerate(self.loads)]
        return Certificate(self.task.game, self.traffic, prices, self.loads, on_average)

    def _tailored(self, route: Route, pull: Fraction) -> Certificate:
        """A certificate for one route, for λ near 1/`pull`.

        Its reference has the followers drawn on to the route, so that any equilibrium with few on it leaves
        them much to gain. Its prices are the multipliers of min Σ c(x)·(x − y) + pull·(her cost) over the
        flows x, which is an equilibrium at that sum's marginal costs. They make the bound respect the demand.
        """
        traffic, rough, start = self.traffic, self.rough, self.loads
        rate, own = pull * rough.scale, set(route)

        def harm(i: int, load: int) -> int:
            cost = self.leader_cost.forms[i]
            return floor(rate * (cost(load + 1) - cost(max(1, load)))) if i in own else 0

        effort = 200 * (len(start) + sum(len(route) for routes in self.flows for route in routes))
        traffic.restore(self.flows, Prices(rough, {route: 1}, {i: -harm(i, start[i] + 1) for i in route}))
        traffic.settle(effort)
        reference, level = traffic.flows, traffic.loads

        @cache
        def marginal(i: int, load: int) -> int:
            load = max(load, 3 * min(level[i], start[i]) // 5 + 1)  # lower down, a quartic's would fall
            now, before = rough.cost(i, load), rough.cost(i, max(1, load - 1))
            price = now + (now - before) * (load - 1 - level[i]) + harm(i, load)
            return max(0, price) if rough.unsigned[i] else price

        bent = copy(rough)  # taken to be rising, which is safe as the effort is limited
        bent.cost, bent.rising = marginal, [True] * len(start)
        traffic.restore(self.flows, Prices(bent, {(): 1}))
        traffic.settle(effort)
        both = zip(traffic.stay, traffic.join, strict=True)
        prices, near = [(a + b) // 2 for a, b in both], traffic.loads
        traffic.restore(reference, Prices(rough, {route: 1}))
        return Certificate(self.task.game, traffic, prices, near, on_average=False)

    def _cut(self, certificate: Certificate, route: Route) -> RouteCut:
        multiplier = certificate.best_multiplier([route], self.unit)
        weights = [0] * len(self.loads)
        for i in {i for action in self.graph.actions(self.leader) for i in action} or self.graph.ends:
            weights[i] = floor(certificate.weight(multiplier, i) / self.step)
        return RouteCut(weights, ceil(multiplier * certificate.slack / self.step))

    def _weakest(self, cuts: Sequence[RouteCut]) -> tuple[int, Route | None]:
        """The least bound of any action, and that action unless the search for it was cut short."""
        if trip := self.graph.trip(self.leader):
            return self._weakest_route(cuts, trip)
        return min(
            (max(sum(cut.weights[i] for i in action) - cut.offset for cut in cuts), action)
            for action in self.graph.actions(self.leader)
        )

    def _weakest_route(self, cuts: Sequence[RouteCut], trip: Trip) -> tuple[int, Route | None]:
        """Best-first search. A partial route's key adds the shortest way on, so it bounds any extension."""
        graph = self.graph
        aheads = [graph.distances_to(trip.destination, cut.weights) for cut in cuts]
        frontier: list[tuple[int, int, Route, int, list[int]]] = []
        frontier.append((0, 0, (), trip.origin, [-cut.offset for cut in cuts]))
        for _ in range(_EXPANSIONS):
            self.traffic.checkpoint()
            key, _, route, node, paid = heappop(frontier)
            if node == trip.destination:
                return key, route
            seen = {node, *(graph.ends[i][0] for i in route)}
            for link, head in graph.leaving[node]:
                if (
                    head not in seen
                    and head in aheads[0]
                    and (graph.through[head] or head == trip.destination)
                ):
                    totals = [total + cut.weights[link] for total, cut in zip(paid, cuts, strict=True)]
                    key = max(total + ahead[head] for total, ahead in zip(totals, aheads, strict=True))
                    heappush(frontier, (key, -len(route), (*route, link), head, totals))
        return frontier[0][0], None


def _power_of_two(value: Fraction | int) -> Fraction:
    """One near `value`, or near 1 if that is 0."""
    return Fraction(2) ** (value.numerator.bit_length() - value.denominator.bit_length())
