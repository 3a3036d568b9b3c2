"""A mixed-integer program in flat arrays, and what HiGHS reports about it."""

import math
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple


class RowTerms:
    """A linear expression, packed once so that any number of rows can copy it quickly."""

    def __init__(self, pairs: Iterable[tuple[int, float]]) -> None:
        self.columns, self.values = array("i"), array("d")
        for column, value in pairs:
            if value:
                self.columns.append(column)
                self.values.append(value)


def total(columns: Iterable[int], coefficient: float = 1) -> RowTerms:
    """The sum of some variables, times `coefficient`."""
    return RowTerms((column, coefficient) for column in columns)


class HighsProgram:
    """Minimise a linear cost over variables in [0, 1]. Each row is an equation or has one finite end."""

    def __init__(self) -> None:
        self.cost, self.binary = array("d"), array("i")
        self.lower, self.upper = array("d"), array("d")
        self.starts, self.columns, self.values = array("i", [0]), array("i"), array("d")

    def add_variables(self, count: int, binary: bool) -> range:
        """Add variables that cost nothing, and return their columns."""
        self.cost.extend([0.0] * count)
        self.binary.extend([binary] * count)
        return range(len(self.cost) - count, len(self.cost))

    def at_most(self, limit: float, *parts: RowTerms) -> None:
        """Add the row Σ parts ≤ limit. No column may appear twice in a row."""
        self._add_row(-math.inf, limit, parts)

    def at_least(self, limit: float, *parts: RowTerms) -> None:
        """Add the row Σ parts ≥ limit."""
        self._add_row(limit, math.inf, parts)

    def equal(self, value: float, *parts: RowTerms) -> None:
        """Add the row Σ parts = value."""
        self._add_row(value, value, parts)

    def row(self, k: int) -> Iterator[tuple[int, float]]:
        """The columns and coefficients of row `k`."""
        span = slice(self.starts[k], self.starts[k + 1])
        return zip(self.columns[span], self.values[span], strict=True)

    def _add_row(self, lower: float, upper: float, parts: Iterable[RowTerms]) -> None:
        for part in parts:
            self.columns.extend(part.columns)
            self.values.extend(part.values)
        self.starts.append(len(self.columns))
        self.lower.append(lower)
        self.upper.append(upper)


@dataclass(frozen=True)
class Settings:
    """How to run HiGHS."""

    seconds: float = math.inf
    threads: int = 1
    seed: int = 0
    badly_scaled: bool = False


class HighsReport(NamedTuple):
    """News from HiGHS: a lower bound, and perhaps a solution, as the binary columns that are 1.

    The bound is +∞ for an infeasible program. `final` is set once HiGHS has closed its gap.
    """

    bound: float = -math.inf
    chosen: frozenset[int] | None = None
    final: bool = False


class HighsFailure(Exception):
    """HiGHS refused a program, or ended without an answer."""
