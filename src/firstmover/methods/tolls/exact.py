"""The tolls that sustain a configuration and collect least, by the exact simplex.

That works on mixtures. So tolls τ are the point (τ, 1) scaled to sum 1, whose last entry s is 1 / (1 + Στ).
Some tolls sustain the configuration exactly when s can be positive. The revenue is a ratio on that simplex,
which Dinkelbach's (1967) iteration minimises.
"""

from collections.abc import Container, Iterator, Mapping, Sequence
from fractions import Fraction
from operator import attrgetter

from ...engines.simplex import Solution, minimise
from ..floor.traffic import Reroute
from .conditions import Conditions, TollRow
from .setting import Setting, Tolls

MAX_COLUMNS = 80
"""Beyond so many resources it serves only a few followers, who need few tolls."""

Refutation = Mapping[TollRow, int]
"""Positive multiples of rows whose sum has no negative coefficient, but a negative slack."""


def suits(setting: Setting) -> bool:
    """Whether the program is small enough."""
    return setting.few or len(setting.allowed) <= MAX_COLUMNS


def refutations(conditions: Conditions) -> Iterator[Refutation]:
    """Reasons why no tolls sustain a configuration. Each leaves out the strongest row of those before."""
    ignored: set[Reroute] = set()
    while (program := ExactTolls(conditions, ignored)).tolls is None:
        yield program.refutation
        ignored.add(min(program.refutation, key=attrgetter("slack")).move)


class ExactTolls:
    """`tolls` sustain the configuration. If none do, they are None, and the `refutation` shows why."""

    def __init__(self, conditions: Conditions, ignored: Container[Reroute] = ()) -> None:
        self._ignored = ignored
        self._conditions, self._allowed = conditions, conditions.setting.allowed
        self._last, self._scale = len(self._allowed), conditions.setting.tariff.scale
        self._rows: list[TollRow] = []
        found = self._lowest()
        self.tolls = self._tolls(found.point) if found.point and self._last in found.point else None
        self.refutation: Refutation = {row: times for row, times in found.multipliers.items() if row}

    def least(self) -> Tolls:
        """Those that collect least, and among these the least in sum, so that no deterrent is needless."""
        assert self.tolls is not None
        loads, tolls = [self._conditions.loads[i] for i in self._allowed], self.tolls
        while revenue := self._conditions.revenue(tolls) * self._scale:
            excess = [*(load * revenue.denominator for load in loads), -revenue.numerator]
            if (found := self._minimise(excess)).value == 0:
                break
            tolls = self._tolls(found.point)
        else:
            excess = [*loads, 0]
        return tolls if tolls is self.tolls else self._tolls(self._lowest(excess).point)

    def _lowest(self, limit: Sequence[int] = ()) -> Solution[TollRow | None]:
        return self._minimise([0] * self._last + [-1], limit)

    def _minimise(self, cost: Sequence[int], limit: Sequence[int] = ()) -> Solution[TollRow | None]:
        """`limit` is one more row."""

        def violated(weights: Mapping[int, int]) -> tuple[TollRow | None, Sequence[int]] | None:
            self._conditions.setting.checkpoint()
            if limit and sum(limit[k] * weight for k, weight in weights.items()) > 0:
                return None, limit
            if (row := self._broken(weights)) is None:
                return None
            dense = [0] * self._last + [-row.slack]
            for k in (*row.left, *row.entered):
                dense[k] = 1 if k in row.left else -1
            return row, dense

        return minimise(cost, violated)

    def _broken(self, weights: Mapping[int, int]) -> TollRow | None:
        """The known row that is broken most, or else a new one. At s = 0 there are no tolls to ask about."""
        s = weights.get(self._last, 0)

        def excess(row: TollRow) -> int:
            return row.use(weights) - row.slack * s

        if (row := max(self._rows, key=excess, default=None)) and excess(row) > 0:
            return row
        found = self._conditions.violated(self._tolls(weights)) if s else []
        rows = [row for row in found if row.move not in self._ignored]
        self._rows += rows
        return max(rows, key=excess, default=None)

    def _tolls(self, point: Mapping[int, Fraction | int] | None) -> Tolls:
        assert point is not None
        unit = point[self._last] * self._scale
        return {self._allowed[k]: Fraction(share) / unit for k, share in point.items() if k != self._last}
