"""The leader's commitment by bulk moves: her likeliest actions, then local search, and bounds."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import lcm

import numpy as np

from ...engines.simplex import minimise
from ..core.contract import Search, Task
from ..core.graph import Route
from .assignment.settling import Vector
from .bounding.actions import ActionBounds
from .explorer import Explorer
from .leader import Leading
from .prices import Prices, Weights
from .traffic import Reroute, Traffic

_POOL = 12
_FIRST_SCANS = 3
_TRIAL_SCANS = 10
_LEAN_SCANS = 2
_DRIFT_STEP = 4
_DRIFT_GAP = 1e-9


class Commitments(Explorer):
    """The best commitment so far with its equilibrium, and a pool of the leader's recent actions."""

    def __init__(self, task: Task, search: Search) -> None:
        super().__init__(task, search)
        self.leading, self.pool = Leading(self.assignment), list[Route]()
        self.weights: Weights = {}
        self._weakest: dict[Route, None] = {}
        """The actions that have had the weakest bound."""
        self._drift: tuple[Weights, Vector] = {}, np.zeros(0)
        self.assignment.settle(_FIRST_SCANS)
        weights = {self._response(): 1}
        self.settle(weights)
        self.weights, self.saved = weights, self.assignment.saved()
        if traffic := self.exact(weights):
            self._keep(weights, traffic)

    def bounding(self) -> Iterator[None]:
        """The work on the lower bound, from the best equilibrium."""
        self.assignment.restore(self.saved)
        route = max(self.weights, key=self.weights.__getitem__)
        bounds = ActionBounds(self.leading, self.assignment, self.search)
        self._weakest = bounds.aimed_at
        yield from bounds.improve(route)

    def chaining(self) -> Iterator[None]:
        """The chain bound, which needs singleton followers and listed actions."""
        from .bounding.chains import chain_bound

        return chain_bound(self.leading, self.assignment, self.search)

    def trials(self) -> Iterator[None]:
        """From the best equilibrium, change the commitment, disturb the followers and let them settle."""
        tried: set[Route] = set()
        promising = self._cheapest_listed()
        for attempt in self.attempts():
            for route in [route for route in (*promising, *self._weakest) if route not in tried]:
                tried.add(route)
                self.assignment.restore(self.saved)
                self.finish({route: 1})
                yield
            self.assignment.restore(self.saved)
            weights = self._commitment() if attempt else self.weights
            if attempt and self.random.random() < 0.3:
                self.scatter(self.network.presence(weights))
            if attempt and self.random.random() < 0.4:
                self._lean(weights)
            elif not attempt or self.random.random() < 0.7:
                self._push(weights)
            self.finish(weights)
            yield

    def finish(self, weights: Weights) -> None:
        """See `Explorer.finish`."""
        self.settle(weights)
        self._keep_if_best(weights)

    def promising(self) -> list[Route]:
        """Those of the best commitment, and her cheapest listed ones or else her recent ones."""
        return list(dict.fromkeys([*self.weights, *(self._cheapest_listed() or self.pool)]))

    def estimate(self, presence: Vector) -> float:
        """See `Explorer.estimate`."""
        return float(self.leading.prices(self.assignment.loads()) @ presence)

    def harm(self, presence: Vector) -> Vector:
        """See `Explorer.harm`."""
        return self.leading.harm(presence, self.assignment.loads())

    def _cheapest_listed(self) -> list[Route]:
        """Her cheapest listed actions at the best loads, if her weight drove off as many followers."""
        self.assignment.restore(self.saved)
        prices = self.leading.prices(self.assignment.loads() - self.leading.leader.weight + 1)
        actions = self.network.graph.actions(self.leading.leader)
        return sorted(actions, key=lambda action: prices[list(action)].sum())[:_POOL]

    def _response(self, noise: float = 0) -> Route:
        """The leader's cheapest action at these loads, with each price raised by up to the share `noise`."""
        loads = self.assignment.loads()
        route = self.leading.response(loads, 1 + noise * self.random.random(len(loads)))
        self.pool = list(dict.fromkeys([route, *self.weights, *self.pool]))[:_POOL]
        return route

    def _commitment(self) -> Weights:
        draw = self.random.random()
        if draw < 0.3:
            return self.weights
        route = self._response(self.pick([0, 0, 0.03, 0.1, 0.3, 1, 10]))
        if draw < 0.8 or not self.task.mixed:
            return {route: 1}
        known = list(self.weights)[self.random.integers(len(self.weights))]
        return {known: int(self.random.integers(1, 5)), route: int(self.random.integers(1, 5))}

    def _push(self, weights: Weights) -> None:
        """Push followers off resources where they harm the leader, and on to those where they help her.

        A toll is worth a few followers. When it is lifted, only those who gain by it come back, so the
        loads stop at the end of their range that suits the leader.
        """
        loads, presence = self.assignment.loads(), self.network.presence(weights)
        harm = self.harm(presence)
        slope = (
            np.abs(self.assignment.slopes(loads + 1)) @ presence
            or self.assignment.costs(loads + 1) @ presence
        )
        rate = abs(slope) * self.pick([1, 2, 4, 8, 16, 32]) / (np.abs(harm).sum() or 1)
        toll = rate * harm * self.random.uniform(0.5, 1.5, len(loads))
        for share in (1, 0.25):
            self.assignment.reprice(presence, share * toll)
            self.assignment.settle(_TRIAL_SCANS)

    def _lean(self, weights: Weights) -> None:
        """Use the followers' slack in the leader's favour, also on links far from her own.

        Tolls within the links' slopes move an equilibrium about as far as whole followers will stay. Each
        link gets such a toll against the way its load drifts when her harm is priced.
        """
        assignment, presence = self.assignment, self.network.presence(weights)
        loads = assignment.loads()
        harm, slopes = self.harm(presence), np.abs(assignment.slopes(loads + 1))
        if self._drift[0] != weights:
            self._drift = weights, self._drift_under(presence, harm)
        side = np.clip(self._drift[1] / self.pick([0.01, 0.1, 0.5]), -1, 1)
        size = self.pick([0.5, 1, 2]) * self.random.uniform(0.5, 1.5, len(loads))
        assignment.reprice(presence, self.pick([0, 1, 2, 4]) * harm - size * side * slopes)
        assignment.settle(_LEAN_SCANS)

    def _drift_under(self, presence: Vector, toll: Vector) -> Vector:
        """How the loads of divisible followers change with a toll, by a central difference."""
        assignment, saved, ends = self.assignment, self.assignment.saved(), []
        for factor in (-_DRIFT_STEP, _DRIFT_STEP):
            assignment.reprice(presence, factor * toll)
            assignment.settle(_TRIAL_SCANS, _DRIFT_GAP)
            ends.append(assignment.loads())
        assignment.restore(saved)
        return (ends[1] - ends[0]) / (2 * _DRIFT_STEP)

    def _keep_if_best(self, weights: Weights) -> None:
        """Keep the assignment's equilibrium with its best commitment, if it is the best yet."""
        self._response()
        loads = [int(load) for load in self.assignment.loads()]
        routes = list(dict.fromkeys([*weights, *self.pool]))
        self.network.spend(5e-6 * sum(map(len, routes)))
        if min(self.leading.paid({route: 1}, loads) for route in routes) >= self.cost:
            return
        if not (traffic := self.exact(weights)):
            return
        if self.task.mixed:
            weights = self._best_mixture(traffic, routes, weights)
        if self.leading.paid(weights, traffic.loads) < self.cost:
            self._keep(weights, traffic)

    def _keep(self, weights: Weights, traffic: Traffic) -> None:
        self.weights, self.cost = weights, self.leading.paid(weights, traffic.loads)
        self.saved = self.assignment.saved()
        self.offer(traffic.profile(weights))

    def _best_mixture(self, traffic: Traffic, routes: list[Route], stable: Weights) -> Weights:
        """The cheapest mixture of `routes` that keeps the followers in place, as `stable` does.

        It is the linear program of `commitment.Finish`, with violated rows found by shortest paths.
        """
        costs: list[Fraction] = [self.leading.paid({route: 1}, traffic.loads) for route in routes]
        if min(costs) == self.leading.paid(stable, traffic.loads):
            return stable
        pure = [Prices(self.tariff, {route: 1}) for route in routes]

        def violated(weights: Mapping[int, int]) -> tuple[Reroute, list[int]] | None:
            traffic.reprice(Prices(self.tariff, {routes[b]: weight for b, weight in weights.items()}))
            move = next(traffic.moves(), None)
            return None if move is None else (move, [traffic.gain(move, prices) for prices in pure])

        point = minimise([int(cost * self.leading.scale) for cost in costs], violated).point
        assert point is not None
        scale = lcm(*(share.denominator for share in point.values()))
        return {routes[b]: int(share * scale) for b, share in point.items()}
