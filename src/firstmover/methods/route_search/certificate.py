"""A lower bound for the whole network: no equilibrium has loads far from those of a known one.

Take a reference configuration with loads y, and any prices π_e and premiums D_e. Now take any equilibrium,
with loads x, under any commitment. No follower gains by going from her route Q to her reference route P.
Let m_e ≤ y_e count the followers whose P has resource e while their Q has not. Summed over all followers,

    Σ_e stay_e·(x_e − y_e) − (join_e − stay_e)·m_e ≤ 0.

Let her regret be the most she would save by leaving P if P's own resources cost π + D and the others π.
That is one shortest path, so it covers every route. The regrets sum to ε ≥ Σ_e D_e·m_e − π_e·(x_e − y_e).
Adding the two gives

    Σ_e g_e ≤ ε,   where   g_e = (stay_e − π_e)·(x_e − y_e) + (D_e − join_e + stay_e)·m_e.

So for any λ ≥ 0 the leader pays at least her cost plus λ·(Σ g_e − ε), and that sum splits by resource. Let
A_e be the least g_e, and B_e the least of her cost plus λ·g_e, over all loads. As g_e is linear in her
presence, it is enough to try her absent and present. Then every action of hers, played or not, costs at
least Σ (B_e − λ·A_e) over its resources, less λ·(ε − Σ A_e). For what she pays on average, B_e need only
cover her being present, since a term's weight in that average is her presence.

This holds for any costs. It is strong when they increase, π is near the reference's own costs and D is
their slope: then g_e grows with the square of x_e − y_e, and only followers near a tie have a regret.
"""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from ...model.costs import Polynomial
from ...model.game import Game
from .curves import Curve, Number, constant, curve_of
from .graph import Route
from .traffic import Traffic, own_or

_HALF_OCTAVES = 64
_GRID = 2**40


class Certificate:
    """The bounds from one reference: the flows in `traffic`.

    `prices` is π on the scale of its tariff, from 0 up on links. D is the slope at the loads `near`.
    With `on_average`, the least value over all actions bounds the game's value, and no single one is a bound.
    """

    def __init__(
        self, game: Game, traffic: Traffic, prices: list[int], near: Sequence[int], on_average: bool
    ) -> None:
        self.checkpoint, self.on_average = traffic.checkpoint, on_average
        self.tariff, self.loads = traffic.prices.tariff, list(traffic.loads)
        self.leader_costs = [curve_of(resource.leader_cost) for resource in game.resources.values()]
        premiums = [self._premium(i, load) for i, load in enumerate(near)]
        self.terms = [self._terms(i, prices[i], premium) for i, premium in enumerate(premiums)]
        self.least_terms = [self._least_term(i) for i in range(len(prices))]
        self.slack = _rounded_up(Fraction(_regret(traffic, prices, premiums), self.tariff.scale))
        self.slack -= sum(self.least_terms)
        self.weight = cache(self._weight)

    def value(self, route: Route, multiplier: Fraction) -> Fraction:
        """The bound for one action of the leader, with λ = `multiplier`."""
        return sum(self.weight(multiplier, i) for i in route) - multiplier * self.slack

    def best_multiplier(self, routes: Sequence[Route], unit: Fraction) -> Fraction:
        """The λ around `unit` with the best bound for all `routes`. It is concave in λ, so bisect."""

        def rung(k: int) -> Fraction:
            return unit * Fraction(2) ** (k // 2) * Fraction(2 + k % 2, 2)

        def past_the_top(k: int) -> bool:
            here, above = (min(self.value(route, rung(j)) for route in routes) for j in (k, k + 1))
            return above <= here

        return rung(bisect_left(range(-_HALF_OCTAVES, _HALF_OCTAVES), True, key=past_the_top) - _HALF_OCTAVES)

    def _weight(self, multiplier: Fraction, i: int) -> Number:
        """B − λ·A. It is no less than the leader's least cost there, so on her trip it is not negative."""
        self.checkpoint()
        high, own = max(1, self.tariff.greatest_load[i]), self.leader_costs[i]
        absent, present = self.terms[i]
        options = [own.plus(g, multiplier).least(1, high) for g in present]
        if not self.on_average:
            joining = own.plus(own.rise())
            options += [joining.plus(g, multiplier).least(0, high - 1) for g in absent]
        return min(options) - multiplier * self.least_terms[i]

    def _premium(self, i: int, load: int) -> int:
        """The slope a few loads higher, where the square in g has outgrown the growth of the slope."""
        form, cost = self.tariff.forms[i], self.tariff.cost
        reach = len(form.coefficients) if isinstance(form, Polynomial) else 2
        return max([0, *(cost(i, x + 1) - cost(i, x) for x in range(max(1, load), load + reach))])

    def _terms(self, i: int, price: int, premium: int) -> list[list[Curve]]:
        """g as a function of the whole load, with the leader absent and present, at both extremes of m."""
        self.checkpoint()
        cost, load, scale = curve_of(self.tariff.forms[i]), self.loads[i], self.tariff.scale
        above_price = cost.plus(constant(Fraction(-price, scale)))
        above_premium = cost.rise().plus(constant(Fraction(-premium, scale)))
        products = [above_price.times_excess(load + present) for present in (0, 1)]
        return [[g, g.plus(above_premium, -load)] if load else [g] for g in products]

    def _least_term(self, i: int) -> Fraction:
        self.checkpoint()
        high = max(1, self.tariff.greatest_load[i])
        least = min(g.least(present, high) for present in (0, 1) for g in self.terms[i][present])
        return -_rounded_up(-Fraction(least))


def _regret(traffic: Traffic, prices: list[int], premiums: list[int]) -> int:
    total = 0
    for t, ahead in traffic.guided_classes(prices):
        for route, count in traffic.flows[t].items():
            if count:
                price = own_or({i: prices[i] + premiums[i] for i in route}, prices)
                best = traffic.best_route(t, price, ahead)
                total += count * (sum(map(price, route)) - sum(map(price, best)))
    return total


def _rounded_up(value: Fraction) -> Fraction:
    """A little more, with a power of 2 below the line, so that sums of many stay short."""
    step = Fraction(2) ** (value.numerator.bit_length() - value.denominator.bit_length()) / _GRID
    return value if value.denominator <= _GRID else -(-value // step) * step
