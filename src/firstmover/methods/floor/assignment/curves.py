"""Costs in floating point, at loads that need not be whole."""

from array import array
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, chain
from typing import Any

import numpy as np
from cython.cimports.libc.math import pow as raised

from ....model.costs import Cost, Polynomial, Power, numbers_of
from ...core.graph import Checkpoint

LARGEST = 1e100
"""Greater costs are held at this, so that no sum overflows."""
_CANCELLATION = 10**5


class Curves:
    """One cost for each resource, up to its greatest load. The fields are described in `curves.pxd`."""

    def __init__(self, costs: Sequence[Cost], greatest: Sequence[int], checkpoint: Checkpoint) -> None:
        terms, trusted, knots, values = [], [], [], []
        for cost, most in zip(costs, greatest, strict=True):
            checkpoint()
            if isinstance(cost, Power):
                own, limit, loads = _power_terms(cost), 0, []
            elif isinstance(cost, Polynomial) or len(numbers_of(cost)) == 1:
                own = [real(a, most**k) for k, a in enumerate(numbers_of(cost))][::-1]
                limit = _trusted_load(own, most)
                loads = spaced(max(1, limit), most, 8)
            else:
                own, limit, loads = [], 0, list(range(1, max(1, min(most, len(numbers_of(cost)))) + 1))
            terms.append(own)
            trusted.append(limit)
            knots.append(loads)
            values.append([real(cost(load)) for load in loads])
        self.term_start, self.term = _starts(terms), array("d", chain.from_iterable(terms))
        self.trusted = array("d", [load or -LARGEST for load in trusted])
        self.shrink = array("d", [1 / most for most in greatest])
        self.exponent = array("d", [0]) * len(costs)
        for i, cost in enumerate(costs):
            if isinstance(cost, Power):
                self.exponent[i], self.shrink[i] = real(cost.exponent), real(1 / cost.scale)
        self.knot_start, self.knot_load = _starts(knots), array("d", chain.from_iterable(knots))
        self.knot_cost = array("d", chain.from_iterable(values))

    def draw(self, lines: Sequence[tuple[Any, Any]]) -> None:
        """Replace each cost by straight lines through some rising loads and their costs."""
        self.trusted, self.exponent = array("d", [-LARGEST]) * len(lines), array("d", [0]) * len(lines)
        self.knot_start = _starts([loads for loads, _ in lines])
        self.knot_load, self.knot_cost = [
            array("d", np.concatenate(own).tobytes()) for own in zip(*lines, strict=True)
        ]

    def cost(self, i: int, load: float) -> float:
        """The cost of resource i."""
        if load <= self.trusted[i]:
            total, load = 0.0, load * self.shrink[i]
            for j in range(self.term_start[i], self.term_start[i + 1]):
                total = total * load + self.term[j]
            return total
        if self.exponent[i]:
            total = self.term[self.term_start[i]]
            for j in range(self.term_start[i] + 1, self.term_start[i + 1], 2):
                share = raised(max(0.0, load + self.term[j + 1]) * self.shrink[i], self.exponent[i])
                total += self.term[j] * min(share, 1e100)
            return max(-1e100, min(1e100, total))
        low, high = self.knot_start[i], self.knot_start[i + 1] - 1
        if load <= self.knot_load[low] or load >= self.knot_load[high]:
            return self.knot_cost[low if load <= self.knot_load[low] else high]
        while high - low > 1:
            j = (low + high) >> 1
            if self.knot_load[j] <= load:
                low = j
            else:
                high = j
        share = (load - self.knot_load[low]) / (self.knot_load[high] - self.knot_load[low])
        return self.knot_cost[low] + share * (self.knot_cost[high] - self.knot_cost[low])

    def fill(self, loads: Any, costs: Any) -> None:
        """Write each resource's cost at its load."""
        for i in range(loads.shape[0]):
            costs[i] = self.cost(i, loads[i])


def real(number: Fraction, factor: int = 1) -> float:
    """The nearest double to the product, held within the largest cost."""
    return quotient(number.numerator * factor, number.denominator)


def quotient(top: int, bottom: int) -> float:
    """The same for a ratio whose `bottom` is above 0."""
    try:
        return max(-LARGEST, min(LARGEST, top / bottom))
    except OverflowError:
        return LARGEST if top > 0 else -LARGEST


def _power_terms(cost: Power) -> list[float]:
    return [real(cost.base), *[x for times, shift in cost._terms for x in (real(times * cost.factor), shift)]]


def _trusted_load(terms: Sequence[float], most: int) -> int:
    """A load up to which the terms cancel by only a few digits."""
    load = most
    while load and min(terms) < 0 < max(terms):
        value, size, share = 0.0, 0.0, load / most
        for term in terms:
            value, size = value * share + term, size * share + abs(term)
        if size <= _CANCELLATION * abs(value):
            break
        load //= 2
    return load


def spaced(low: int, high: int, parts: int) -> list[int]:
    """Loads from `low` to `high`, each above the last by one in so many parts."""
    loads = []
    while low < high:
        loads.append(low)
        low += 1 + low // parts
    return [*loads, high]


def _starts(lists: Sequence[Sequence[float]]) -> Any:
    return array("i", accumulate(map(len, lists), initial=0))
