"""What followers pay under a commitment, as integers."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache
from math import floor

from ...model.costs import cost_range, is_increasing
from ...model.game import Game, greatest_loads, has_routes
from .graph import Route

_CACHE_BITS = 4 * 10**8
_ENTRY_BITS = 2000


class Tariff:
    """The followers' costs times `scale`, rounded down. With their common denominator it is exact.

    A link of a game with trips can fall below 0 only at an impossible load, and is held at 0 there.
    """

    def __init__(self, game: Game, scale: int) -> None:
        self.scale = scale
        self.forms = [resource.cost for resource in game.resources.values()]
        self.greatest_load = list(greatest_loads(game).values())
        self.rising = list(map(is_increasing, self.forms, self.greatest_load))
        trips = has_routes(game)
        self.unsigned = [trips and resource.tail is not None for resource in game.resources.values()]
        remembered = _CACHE_BITS // (_ENTRY_BITS + scale.bit_length())
        self.cost: Callable[[int, int], int] = lru_cache(remembered)(self._cost)

    def _cost(self, i: int, load: int) -> int:
        value = self.forms[i](load)
        return 0 if self.unsigned[i] and value < 0 else value.numerator * self.scale // value.denominator


class Prices:
    """Expected costs when the leader mixes in proportion to `weights`, times the sum of the weights.

    `tolls`, on the tariff's scale, are no part of the game. They only push followers about, and a negative
    one is cut so that no link's price falls below 0.
    """

    def __init__(
        self, tariff: Tariff, weights: Mapping[Route, int], tolls: Mapping[int, int] | None = None
    ) -> None:
        self.tariff, self.tolls = tariff, tolls or {}
        self.total = sum(weights.values())
        self.presence = [0] * len(tariff.forms)
        for route, weight in weights.items():
            for i in route:
                self.presence[i] += weight

    def at(self, i: int, followers: int) -> int:
        """The price of resource `i` with that many followers on it."""
        cost, present = self.tariff.cost, self.presence[i]
        price = self.total * cost(i, followers)
        if present:
            price += present * (cost(i, followers + 1) - cost(i, followers))
        return self._tolled(i, price) if i in self.tolls else price

    def least(self, i: int, low: int, high: int) -> int:
        """No more than the price at any possible load from `low` to `high`."""
        return self.at(i, low) if self.tariff.rising[i] else self._flat(i, self._range(i, low, high)[0])

    def greatest(self, i: int, low: int, high: int) -> int:
        """No less than the price at any possible load from `low` to `high`."""
        return self.at(i, high) if self.tariff.rising[i] else self._flat(i, self._range(i, low, high)[1])

    def _range(self, i: int, low: int, high: int) -> tuple[Fraction, Fraction]:
        return cost_range(self.tariff.forms[i], low, high + bool(self.presence[i]))

    def _flat(self, i: int, cost: Fraction) -> int:
        return self._tolled(i, self.total * floor(cost * self.tariff.scale))

    def _tolled(self, i: int, price: int) -> int:
        price += self.total * self.tolls.get(i, 0)
        return max(0, price) if self.tariff.unsigned[i] else price
