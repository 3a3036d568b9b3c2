"""Short tolls that sustain a configuration exactly, and collect nearly the least.

They are whole multiples of a step, so each row's slack is rounded down to whole steps. HiGHS proposes a
vertex, which is rounded, and exact best responses have the last word. A row that the rounding breaks is
tightened. A tie may leave no room for that, and then the row's tolls are pushed towards known ones that
sustain the configuration. Those stay feasible throughout, so the search cannot run into a dead end.
"""

from collections.abc import Generator
from fractions import Fraction
from math import floor, inf, log10

import numpy as np

from ...engines.highs_growing import GrowingProgram
from ..floor.assignment.settling import Assignment
from .conditions import Conditions, TollRow
from .setting import Tolls

DIGITS = 5
"""A step lies so many places below what a follower pays on an average resource."""
_IDLE_LOAD = 1e-3
"""A toll that nobody pays counts as if this load did, so that it is no higher than it must be."""
_LONGEST = 10**15
_ROUNDS = 2000
_WHOLE = 1e-6


def decimal_step(assignment: Assignment) -> Fraction:
    """The power of ten that tolls are multiples of."""
    loads = assignment.loads()
    mean = np.abs(assignment.costs(np.maximum(1, loads))) @ loads / max(1, loads.sum())
    return Fraction(10) ** (floor(log10(mean or 1)) - DIGITS)


class GridTolls:
    """Multiples of `step`. `known` are such multiples that sustain the configuration, if there are any."""

    def __init__(self, conditions: Conditions, step: Fraction, known: Tolls | None = None) -> None:
        self._conditions, self._step, self._allowed = conditions, step, conditions.setting.allowed
        column = conditions.setting.column
        self._known = None if known is None else {column[i]: int(toll / step) for i, toll in known.items()}
        self._program = GrowingProgram([conditions.loads[i] or _IDLE_LOAD for i in self._allowed])
        self._low, self._high = np.zeros(len(column)), np.full(len(column), inf)
        self._rows: list[TollRow] = []
        self._limits: list[int] = []
        self._margins: dict[int, int] = {}

    def least(self) -> Generator[None, None, Tolls | None]:
        """It pauses after each round, and returns None if it finds no tolls."""
        for _ in range(_ROUNDS):
            if (point := self._program.solve(self._conditions.setting.checkpoint)) is None:
                return None
            steps = {k: n for k, n in enumerate(map(round, point.tolist())) if n > 0}
            tolls = {self._allowed[k]: n * self._step for k, n in steps.items()}
            broken = [r for r, row in enumerate(self._rows) if row.use(steps) > self._limits[r]]
            new = []
            if not broken or not self._margins:
                known = {row[:3] for row in self._rows}
                new = [row for row in self._conditions.violated(tolls) if row[:3] not in known]
            if new:
                self._add(new)
            elif broken:
                self._repair(broken, point)
            else:
                return tolls
            yield
        return None

    def _add(self, rows: list[TollRow]) -> None:
        unit = self._step * self._conditions.setting.tariff.scale
        limits = [row.slack * unit.denominator // unit.numerator for row in rows]
        self._program.add([row[:2] for row in rows], [_held(limit) for limit in limits])
        self._rows += rows
        self._limits += limits

    def _repair(self, broken: list[int], point: np.ndarray) -> None:
        for r in broken:
            row, margin = self._rows[r], self._margins.get(r, 0)
            room = _LONGEST if self._known is None else self._limits[r] - row.use(self._known)
            self._margins[r] = min(room, 2 * margin + 1)
            if self._margins[r] > margin:
                self._program.limit(r, _held(self._limits[r] - self._margins[r]))
            elif self._known is not None:
                for k in (*row.left, *row.entered):
                    self._push(k, point[k], self._known.get(k, 0))
        self._program.bound(self._low, self._high)

    def _push(self, k: int, value: float, towards: int) -> None:
        if abs(value - round(value)) > _WHOLE:
            if towards < value:
                self._high[k] = floor(value)
            else:
                self._low[k] = floor(value) + 1


def _held(limit: int) -> int:
    return max(-_LONGEST, min(_LONGEST, limit))
