"""A linear program that HiGHS solves again from its last basis, as rows are added and limits change."""

import math
from collections.abc import Callable, Sequence
from itertools import accumulate, chain

import numpy as np

from .highs_program import HighsProgram, Settings
from .highs_session import loaded

_PIVOTS = 500
"""HiGHS hears no interrupt, so it returns after so many."""
_MOST_PIVOTS = 1000 * _PIVOTS


class GrowingProgram:
    """Minimise cost·x over x ≥ 0 and rows of the form Σ x[plus] − Σ x[minus] ≤ limit."""

    def __init__(self, cost: Sequence[float] | np.ndarray, program: HighsProgram | None = None) -> None:
        """It starts with the rows of `program`, which may have any form."""
        program, self.pivots = program or HighsProgram(), 0
        program.add_variables(len(cost) - len(program.cost), binary=False)
        self._highs, self._columns = loaded(program, Settings()), np.arange(len(cost), dtype=np.intc)
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_iteration_limit", _PIVOTS)
        self._highs.changeColsCost(len(cost), self._columns, np.array(cost, float))
        self.bound(np.zeros(len(cost)), np.full(len(cost), math.inf))

    def bound(self, low: np.ndarray, high: np.ndarray) -> None:
        """Set the range of every variable."""
        self._highs.changeColsBounds(len(low), self._columns, low, high)

    def add(self, rows: Sequence[tuple[Sequence[int], Sequence[int]]], limits: Sequence[float]) -> None:
        """Add rows, each as its columns with the coefficient 1 and those with −1."""
        starts = np.fromiter(accumulate((len(plus) + len(minus) for plus, minus in rows), initial=0), np.intc)
        columns = np.fromiter(chain.from_iterable(chain.from_iterable(rows)), np.intc)
        signs = np.fromiter(chain.from_iterable([1] * len(p) + [-1] * len(m) for p, m in rows), float)
        lowest = np.full(len(rows), -math.inf)
        self._highs.addRows(len(rows), lowest, np.array(limits, float), len(signs), starts, columns, signs)

    def limit(self, row: int, limit: float) -> None:
        """Change the limit of a row."""
        self._highs.changeRowBounds(row, -math.inf, limit)

    def solve(self, checkpoint: Callable[[], None], most_pivots: int = _MOST_PIVOTS) -> np.ndarray | None:
        """An optimal vertex, or None if HiGHS finds none in so many pivots."""
        for _ in range(0, most_pivots, _PIVOTS):
            checkpoint()
            self._highs.run()
            self.pivots += max(0, self._highs.getInfo().simplex_iteration_count)
            if (status := self._highs.getModelStatus().name) != "kIterationLimit":
                return np.array(self._highs.getSolution().col_value) if status == "kOptimal" else None
        return None
