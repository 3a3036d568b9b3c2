"""Bracket a cost over a run of loads, so that no technique need list them.

Over a run of width w, a cost stays near the chord between its ends. A polynomial strays by at most w²/8 times
its greatest second derivative, and a power by w/4 times the change in its slope. A table's entries are read.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, cached_property
from math import ceil
from operator import sub
from typing import NamedTuple

from ...model.costs import Polynomial, Power, numbers_of, roughness, turning_loads
from ...model.polynomials import horner
from .problem import ScaledCosts


class Bracket(NamedTuple):
    """One price over a cell. The `rise` of a stay is to the next load, and a join's is from the stay."""

    ends: tuple[int, int]
    span: tuple[int, int]
    below: int
    above: int
    rise: tuple[int, int]


class Curve:
    """One of the scaled costs, multiplied by `times`, in whole numbers."""

    def __init__(self, costs: ScaledCosts, resource: int, top: int, times: Fraction) -> None:
        self._form, self._top, exact = (form := costs.forms[resource]), top, costs.of(resource)
        self._up, self._down = up, down = times.as_integer_ratio()
        self._length, self._bends = len(numbers_of(form)), None
        self._rough = None
        if isinstance(form, Power):
            self._rough = ceil(roughness(form) * costs.scale * times)
            self._convex = (form.exponent >= 1) == (sum(numbers_of(form)[1:]) >= 0)
        if isinstance(form, Polynomial):
            second = [int(a * costs.scale) * k * (k - 1) for k, a in enumerate(form.coefficients)][2:]
            self._bends = [max(a, 0) for a in second], [max(-a, 0) for a in second]
        self.at: Callable[[int], int] = cache(lambda load: exact(load) * up // down)
        """Rounded down."""
        self.rounding = int(down > 1)

    @cached_property
    def _turns(self) -> Sequence[int]:
        return turning_loads(self._form, 1, max(1, self._top))

    def entries(self, first: int, last: int) -> int:
        """About how many of a table's entries it takes to bracket these loads."""
        return max(0, min(last, self._length) - first)

    def bracket(self, first: int, last: int) -> Bracket:
        """All that is known of it over these loads."""
        below, above, least, most = self.shape(first, last)
        return Bracket((self.at(first), self.at(last)), self.span(first, last), below, above, (least, most))

    def span(self, first: int, last: int) -> tuple[int, int]:
        """The least and the greatest cost."""
        inside = self._turns[bisect_right(self._turns, first) : bisect_left(self._turns, last)]
        costs = [*map(self.at, (first, last, *inside))]
        return min(costs), max(costs) + self.rounding

    def shape(self, first: int, last: int) -> tuple[int, int, int, int]:
        """How far the cost may lie below its chord and above it, and its least and greatest next step."""
        at, width, doubt = self.at, last - first, self.rounding
        start, end = at(first + 1) - at(first), at(last + 1) - at(last)
        if width < 2:
            return 0, doubt, min(start, end) - doubt, max(start, end) + doubt
        if self._rough is not None:  # its smooth curve's steps lie between the first and the last
            doubt += self._rough
            least, most = min(start, end) - 2 * doubt, max(start, end) + 2 * doubt
            sag = -(-(most - least) * width // 4)
            return doubt + sag * self._convex, doubt + sag * (not self._convex), least, most
        if self._bends is None:
            costs = [*map(at, range(first, min(last, max(first, self._length)) + 2))]
            climb, rises = at(last) - costs[0], [end, *map(sub, costs[1:], costs)]
            offsets = [(cost - costs[0]) * width - climb * k for k, cost in enumerate(costs[:-1])]
            below, above = -(min(offsets) // width), -(-max(offsets) // width)
            return below, above + doubt, min(rises) - doubt, max(rises) + doubt
        convex, concave = (
            -(-max(0, horner(own, last + 1) - horner(other, first)) * self._up // self._down)
            for own, other in (self._bends, self._bends[::-1])
        )
        return (
            -(-convex * width * width // 8),
            -(-concave * width * width // 8) + doubt,
            max(start - concave * width, end - convex * width) - doubt,
            min(start + convex * width, end + concave * width) + doubt,
        )
