"""A lower bound for the whole network: no equilibrium has loads far from those of a known one.

Take a reference configuration with loads y, and any prices π_e and premiums D_e. Now take any equilibrium,
with loads x, under any commitment. No follower gains by going from her route Q to her reference route P.
Let m_e ≤ y_e count the followers whose P has resource e while their Q has not. Summed over all followers,

    Σ_e stay_e·(x_e − y_e) − (join_e − stay_e)·m_e ≤ 0.

Let her regret be the most she would save by leaving P if P's own resources cost π + D and the others π.
That is one shortest path, so it covers every route. The regrets sum to ε ≥ Σ_e D_e·m_e − π_e·(x_e − y_e).
Adding the two gives

    Σ_e g_e ≤ ε,   where   g_e = (stay_e − π_e)·(x_e − y_e) + (D_e − join_e + stay_e)·m_e.

So for any λ ≥ 0 the leader pays at least her cost plus λ·(Σ g_e − ε), and that sum splits by resource. Its
term for e is linear in the leader's presence there, so it is at least λ·A_e plus her presence times a
weight B_e − λ·A_e, with A_e the least g_e and B_e the least of her cost plus λ·g_e, over all loads. The
best mixture under fixed weights is one action, a shortest path again.

This holds for any costs. It is strong when they increase, π is the reference's own costs and D their
slopes: then g_e grows with the square of x_e − y_e, and only followers who are near a tie have a regret.
"""

from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction
from functools import cache

from ...model.costs import Polynomial, numbers_of
from ...model.game import Game
from ...model.limits import MAX_DEGREE
from .curves import Curve, Number, constant, curve_of
from .graph import Route
from .traffic import Traffic, own_or

_HALF_OCTAVES = 64
_ROUNDS = 6
_GRID = 2**40


def applies(game: Game) -> bool:
    """The bound multiplies each cost by the load, so a polynomial needs room for one more degree."""
    costs = (resource.cost for resource in game.resources.values())
    return all(len(numbers_of(cost)) <= MAX_DEGREE for cost in costs if isinstance(cost, Polynomial))


class Certificate:
    """The bounds from one reference. `traffic` has exact prices and a pure commitment, and any flows."""

    def __init__(self, game: Game, traffic: Traffic) -> None:
        assert game.leader is not None
        self.leader, self.graph, self.checkpoint = game.leader, traffic.graph, traffic.checkpoint
        self.tariff, self.loads = traffic.prices.tariff, list(traffic.loads)
        self.leader_costs = [curve_of(resource.leader_cost) for resource in game.resources.values()]
        premiums = [self._premium(i) for i in range(len(self.loads))]
        self.terms = [self._terms(i, traffic.stay[i], premium) for i, premium in enumerate(premiums)]
        self.least_terms = [self._least_term(i) for i in range(len(self.loads))]
        self.slack = _rounded_up(Fraction(_regret(traffic, premiums), self.tariff.scale))
        self.slack -= sum(self.least_terms)
        self.weight = cache(self._weight)

    def bounds(self, route: Route, unit: Fraction) -> Iterator[Fraction]:
        """Valid bounds, for values of λ around `unit` that suit `route` and then the routes that undercut it."""
        routes = [route]
        while len(routes) <= _ROUNDS:
            multiplier = self._best_multiplier(routes, unit)
            route = self.graph.cheapest(self.leader, lambda i, m=multiplier: self.weight(i, m))  # type: ignore[misc]
            yield self._value([route], multiplier)
            if route in routes:
                return
            routes.append(route)

    def _best_multiplier(self, routes: list[Route], unit: Fraction) -> Fraction:
        """The value is concave in λ, so bisection on its slope finds the top."""
        steps = range(-_HALF_OCTAVES, _HALF_OCTAVES + 1)
        ladder = [unit * Fraction(2) ** (k // 2) * Fraction(2 + k % 2, 2) for k in steps]

        def past_the_top(k: int) -> bool:
            return self._value(routes, ladder[k + 1]) <= self._value(routes, ladder[k])

        return ladder[bisect_left(range(len(ladder) - 1), True, key=past_the_top)]

    def _value(self, routes: list[Route], multiplier: Fraction) -> Fraction:
        return (
            min(sum(self.weight(i, multiplier) for i in route) for route in routes) - multiplier * self.slack
        )

    def _weight(self, i: int, multiplier: Fraction) -> Number:
        """B − λ·A. It is no less than the leader's least cost there, so a link's is not negative."""
        self.checkpoint()
        high = max(1, self.tariff.greatest_load[i])
        least = min(self.leader_costs[i].plus(term, multiplier).least(1, high) for term in self.terms[i][1])
        return least - multiplier * self.least_terms[i]

    def _premium(self, i: int) -> int:
        """The slope a few loads above the reference, where the square in g has outgrown the slope's growth."""
        form, load, cost = self.tariff.forms[i], self.loads[i], self.tariff.cost
        reach = len(form.coefficients) if isinstance(form, Polynomial) else 2
        loads = range(max(1, load), min(load + reach, self.tariff.greatest_load[i]))
        return max([0, *(cost(i, x + 1) - cost(i, x) for x in loads)])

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


def _regret(traffic: Traffic, premiums: list[int]) -> int:
    total, stay = 0, traffic.stay
    for t, ahead in traffic.guided_classes(stay):
        for route, count in traffic.flows[t].items():
            if count:
                price = own_or({i: stay[i] + premiums[i] for i in route}, stay)
                total += count * (
                    sum(map(price, route)) - sum(map(price, traffic.best_route(t, price, ahead)))
                )
    return total


def _rounded_up(value: Fraction) -> Fraction:
    """A little more, with a power of 2 below the line, so that sums of many stay short."""
    step = Fraction(2) ** (value.numerator.bit_length() - value.denominator.bit_length()) / _GRID
    return value if value.denominator <= _GRID else -(-value // step) * step
