"""Exact algebra on functions of the load, at a cost that does not grow with the load."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest
from math import comb, lcm
from typing import NamedTuple

from ...model.costs import Cost, Polynomial, numbers_of
from ...model.polynomials import horner, turning_points

Number = int | Fraction


class Curve(NamedTuple):
    """The values in `head` at the loads 0, 1, …, and from there on the polynomial `tail`."""

    head: Sequence[Number]
    tail: Sequence[Number]

    def at(self, load: int) -> Number:
        """The value at `load`."""
        if load < len(self.head):
            return self.head[load]
        return self.tail[0] + sum(a * load**k for k, a in enumerate(self.tail) if a and k)

    def rise(self) -> "Curve":
        """f(x + 1) − f(x)."""
        size = len(self.tail)
        return Curve(
            [self.at(x + 1) - value for x, value in enumerate(self.head)],
            [sum(self.tail[j] * comb(j, k) for j in range(k + 1, size)) for k in range(size)],
        )

    def plus(self, other: "Curve", weight: Number = 1) -> "Curve":
        """f(x) + weight·other(x)."""
        return Curve(
            [self.at(x) + weight * other.at(x) for x in range(max(len(self.head), len(other.head)))],
            [a + weight * b for a, b in zip_longest(self.tail, other.tail, fillvalue=0)],
        )

    def times_excess(self, level: int) -> "Curve":
        """f(x)·(x − level)."""
        return Curve(
            [value * (x - level) for x, value in enumerate(self.head)],
            [lower - level * a for lower, a in zip([0, *self.tail], [*self.tail, 0], strict=True)],
        )

    def least(self, low: int, high: int) -> Number:
        """The least value over the loads `low` to `high`."""
        values = list(self.head[low : high + 1])
        if high >= len(self.head):
            scale = lcm(*(a.denominator for a in self.tail))
            whole = [a.numerator * (scale // a.denominator) for a in self.tail]
            loads = turning_points(whole, max(low, len(self.head)), high)
            values.append(Fraction(min(horner(whole, load) for load in loads), scale))
        return min(values)


def constant(value: Number) -> Curve:
    """The same value at every load."""
    return Curve((), (value,))


def curve_of(cost: Cost) -> Curve:
    """A cost as a curve. Its value at load 0 means nothing."""
    numbers = numbers_of(cost) or (Fraction(0),)
    if isinstance(cost, Polynomial) or len(numbers) == 1:
        return Curve((), numbers)
    return Curve((numbers[0], *numbers[:-1]), numbers[-1:])
