"""What followers pay under a commitment, as integers."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, lru_cache

from ...model.costs import cost_range, is_increasing
from ...model.parts import ExtraCosts
from ..core.graph import Route
from ..core.problem import NO_REFUNDS, ScaledCosts
from .network import Network

_CACHE_BITS = 4 * 10**8
_ENTRY_BITS = 2000

Weights = Mapping[Route, int]
"""A commitment: the leader mixes her actions in proportion to these."""


class Tariff:
    """The followers' costs and extra costs, times their common denominator `scale`."""

    def __init__(self, network: Network, refunds: ExtraCosts = NO_REFUNDS) -> None:
        extras = [refunds, *(group.extra_cost for group in network.classes)]
        self.network, costs = network, ScaledCosts(network.costs, extras)
        self.scale = costs.scale
        self.cost: Callable[[int, int], int] = lru_cache(
            _CACHE_BITS // (_ENTRY_BITS + self.scale.bit_length())
        )(costs)
        finer = self.scale // network.extra_scale
        self.extras = [{i: cost * finer for i, cost in own.items()} for own in network.extras]
        self.rebates: dict[int, int] = {}
        """Each resource's least extra cost, where that is negative."""
        for own in self.extras:
            self.rebates.update({i: cost for i, cost in own.items() if cost < self.rebates.get(i, 0)})
        self.rising = cache(lambda i: is_increasing(network.costs[i], network.most[i] + network.weight))


class Prices:
    """Expected costs under a commitment, on the tariff's scale times the sum of the weights."""

    def __init__(self, tariff: Tariff, weights: Weights) -> None:
        self.tariff, self.total, self.weight = tariff, sum(weights.values()), tariff.network.weight
        self.presence = [0] * len(tariff.network.costs)
        for route, weight in weights.items():
            for i in route:
                self.presence[i] += weight

    def at(self, i: int, followers: int) -> int:
        """The price of resource `i` with that many followers on it."""
        cost, present = self.tariff.cost, self.presence[i]
        price = self.total * cost(i, followers)
        return price + present * (cost(i, followers + self.weight) - cost(i, followers)) if present else price

    def extra(self, t: int, route: Route) -> int:
        """What a follower of class `t` pays on top of the prices."""
        own = self.tariff.extras[t]
        return self.total * sum(own.get(i, 0) for i in route) if own else 0

    def least(self, i: int, low: int, high: int) -> int | Fraction:
        """No more than the price at any possible load from `low` to `high`."""
        return self.at(i, low) if self.tariff.rising(i) else self._range(i, low, high)[0]

    def greatest(self, i: int, low: int, high: int) -> int | Fraction:
        """No less than the price at any possible load from `low` to `high`."""
        return self.at(i, high) if self.tariff.rising(i) else self._range(i, low, high)[1]

    def _range(self, i: int, low: int, high: int) -> list[Fraction]:
        ends = cost_range(self.tariff.network.costs[i], low, high + (self.weight if self.presence[i] else 0))
        return [self.total * self.tariff.scale * cost for cost in ends]
