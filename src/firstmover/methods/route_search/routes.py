"""The technique for networks whose routes are too many to list: local search, and a bound from its result."""

import random
from collections.abc import Iterator, Mapping
from decimal import ROUND_FLOOR, Context
from fractions import Fraction
from itertools import chain
from math import lcm

from ...engines.simplex import minimise
from ..contract import Search, Task
from ..problem import ScaledCosts
from .bounds import Bounds
from .graph import Graph, Route
from .prices import Prices, Tariff
from .traffic import Flows, Reroute, Traffic

_ROUGH_SCALE = 2**64
_POOL = 12
_PATIENCE = 60
_PROGRESS = Fraction(1, 10**4)
_SECONDS_PER_WORK = 1e-6

Weights = Mapping[Route, int]


def technique(task: Task, search: Search) -> Iterator[float]:
    """Find an equilibrium, bound the value, and try other commitments and equilibria while that pays.

    It ends once `_PATIENCE` trials in a row have not gained `_PROGRESS` of the leader's cost.
    """
    explorer = Explorer(task, search)
    explorer.start()
    yield explorer.elapsed()
    yield from _bound(explorer, thorough=True)
    first = mark = explorer.cost
    idle = 0
    while idle < _PATIENCE:
        search.checkpoint()
        explorer.trial()
        yield explorer.elapsed()
        idle += 1
        if mark - explorer.cost > abs(mark) * _PROGRESS:
            mark, idle = explorer.cost, 0
    if explorer.cost < first:
        yield from _bound(explorer, thorough=False)


def _bound(explorer: "Explorer", thorough: bool) -> Iterator[float]:
    bounds = explorer.bounds()
    for bound in chain(bounds.for_all_routes(), bounds.route_by_route() if thorough else ()):
        explorer.search.raise_bound(bound if bound == explorer.search.upper else _shortened(bound))
        yield explorer.elapsed()


class Explorer:
    """The best equilibrium so far, and ways to get from it to others.

    Most moves use costs rounded to `_ROUGH_SCALE`, since exact ones can have thousands of digits. An
    equilibrium that promises a gain is settled again at exact costs.
    """

    def __init__(self, task: Task, search: Search) -> None:
        game = task.game
        assert game.leader is not None
        self.task, self.search, self.leader = task, search, game.leader
        self.random, self.graph = random.Random(task.seed), Graph(game)
        self.leader_cost = ScaledCosts([resource.leader_cost for resource in game.resources.values()])
        scale = ScaledCosts([resource.cost for resource in game.resources.values()]).scale
        self.exact = Tariff(game, scale)
        self.rough = self.exact if scale <= _ROUGH_SCALE**2 else Tariff(game, _ROUGH_SCALE)
        route = self.graph.cheapest(self.leader, lambda i: self.leader_cost.forms[i](1))
        self.traffic = Traffic(game, self.graph, Prices(self.rough, {route: 1}), search.checkpoint)
        self.pool = [route]
        self.weights: Weights = {route: 1}
        self.flows: Flows = []
        self.cost = Fraction(0)

    def elapsed(self) -> float:
        """The nominal seconds of work since the last call."""
        work, self.traffic.work = self.traffic.work, 0
        return (work + 1000) * _SECONDS_PER_WORK

    def start(self) -> None:
        """Settle the followers, and again with the leader on her best route among them."""
        self.traffic.fill()
        self.traffic.settle()
        weights = {self._response(noise=0): 1}
        self._settle(self.exact, weights)
        self._keep(weights)

    def trial(self) -> None:
        """From the best equilibrium, change the commitment, disturb the followers and let them settle."""
        self.traffic.restore(self.flows, Prices(self.rough, self.weights))
        weights = self._commitment()
        if self.random.random() < 0.3:
            self._scatter()
        if self.random.random() < 0.8:
            self._settle(self.rough, weights, self._tolls(weights))
        self._finish(weights)

    def bounds(self) -> Bounds:
        """The lower bounds that have the best equilibrium as their reference."""
        self.traffic.restore(self.flows, Prices(self.rough, self.weights))
        route = max(self.weights, key=self.weights.__getitem__)
        return Bounds(self.task, self.traffic, route, (self.exact, self.rough), self.leader_cost)

    def _price(self, i: int, extra: int = 0) -> Fraction:
        """What the leader pays on resource `i`, with `extra` more followers."""
        greatest = max(1, self.exact.greatest_load[i])
        return self.leader_cost.forms[i](min(self.traffic.loads[i] + 1 + extra, greatest))

    def _paid(self, weights: Weights) -> Fraction:
        total = sum(weight * self._price(i) for route, weight in weights.items() for i in route)
        return Fraction(total, sum(weights.values()))

    def _response(self, noise: int) -> Route:
        """The leader's cheapest action at these loads, with each price raised by up to `noise` percent."""
        percent = [self.random.randint(100, 100 + noise) for _ in self.graph.names]
        route = self.graph.cheapest(self.leader, lambda i: self._price(i) * percent[i])
        self.pool = list(dict.fromkeys([route, *self.weights, *self.pool]))[:_POOL]
        return route

    def _commitment(self) -> Weights:
        draw = self.random.random()
        if draw < 0.3:
            return self.weights
        route = self._response(self.random.choice([0, 0, 3, 10, 30, 100, 1000]))
        if draw < 0.8 or not self.task.mixed:
            return {route: 1}
        return {
            self.random.choice(list(self.weights)): self.random.randint(1, 4),
            route: self.random.randint(1, 4),
        }

    def _scatter(self) -> None:
        """Send some followers down random routes. This escapes equilibria that hold by falling costs."""
        traffic = self.traffic
        for _ in range(self.random.randint(1, 3) if traffic.classes else 0):
            t = self.random.randrange(len(traffic.classes))
            source, count = self.random.choice([item for item in traffic.flows[t].items() if item[1]])
            lengths = [self.random.randint(1, 10) ** 3 for _ in self.graph.names]
            target = self.graph.cheapest(traffic.classes[t], lengths.__getitem__)
            traffic.shift(Reroute(t, source, target), self.random.choice([1, count]))

    def _tolls(self, weights: Weights) -> dict[int, int]:
        """Push followers off resources where they harm the leader, and on to those where they help her.

        A toll is worth a few followers. When it is lifted, only those who gain by it come back, so the
        loads stop at the end of their range that suits the leader.
        """
        loads, cost = self.traffic.loads, self.rough.cost
        harm = {i: self._price(i) - self._price(i, -1 if loads[i] else 1) for route in weights for i in route}
        harm = {i: value if loads[i] else -value for i, value in harm.items()}
        slope = sum(abs(cost(i, loads[i] + 2) - cost(i, loads[i] + 1)) for i in harm) + len(harm)
        rate = Fraction(slope * 2 ** self.random.randint(0, 4), 2) / (sum(map(abs, harm.values())) or 1)
        return {i: round(rate * value * self.random.randint(1, 4)) for i, value in harm.items()}

    def _settle(self, tariff: Tariff, weights: Weights, tolls: Mapping[int, int] | None = None) -> None:
        self.traffic.reprice(Prices(tariff, weights, tolls))
        self.traffic.settle()

    def _finish(self, weights: Weights) -> None:
        """Settle under `weights`, and keep the result with its best commitment if it is the best yet."""
        self._settle(self.rough, weights)
        self._response(noise=0)
        if min(self._paid({route: 1}) for route in [*self.pool, *weights]) >= self.cost:
            return
        if self.rough is not self.exact:
            self._settle(self.exact, weights)
        if self.task.mixed:
            weights = self._best_mixture(list(dict.fromkeys([*weights, *self.pool])), weights)
        if self._paid(weights) < self.cost:
            self._keep(weights)

    def _keep(self, weights: Weights) -> None:
        self.weights, self.cost = weights, self._paid(weights)
        self.flows = [dict(routes) for routes in self.traffic.flows]
        total = sum(weights.values())
        self.search.offer(self.traffic.profile({r: Fraction(w, total) for r, w in weights.items()}))

    def _best_mixture(self, routes: list[Route], stable: Weights) -> Weights:
        """The cheapest mixture of `routes` that keeps the followers in place, as `stable` does.

        It is the linear program of `commitment.Finish`, with violated rows found by shortest paths.
        """
        traffic = self.traffic
        costs = [sum(self.leader_cost(i, traffic.loads[i] + 1) for i in route) for route in routes]
        if Fraction(min(costs), self.leader_cost.scale) == self._paid(stable):
            return stable
        pure = [Prices(self.exact, {route: 1}) for route in routes]

        def violated(weights: Mapping[int, int]) -> tuple[Reroute, list[int]] | None:
            traffic.reprice(Prices(self.exact, {routes[b]: weight for b, weight in weights.items()}))
            move = next(traffic.moves(), None)
            return None if move is None else (move, [_gain(move, traffic.loads, prices) for prices in pure])

        point = minimise(costs, violated).point
        assert point is not None
        scale = lcm(*(share.denominator for share in point.values()))
        return {routes[b]: int(share * scale) for b, share in point.items()}


def _gain(move: Reroute, loads: list[int], prices: Prices) -> int:
    after = sum(prices.at(i, loads[i] + (i not in move.source)) for i in move.target)
    return sum(prices.at(i, loads[i]) for i in move.source) - after


def _shortened(bound: Fraction) -> Fraction:
    """A bound with a long denominator, rounded down to 12 digits."""
    if bound.denominator < 10**6:
        return bound
    return Fraction(Context(prec=12, rounding=ROUND_FLOOR).divide(bound.numerator, bound.denominator))
