"""The configurations that tolls might sustain, as an integer program with cuts.

It has no variables for tolls, which are neither whole nor bounded. Instead a solution that no tolls sustain
gives cuts, as in logic-based Benders decomposition (Hooker and Ottosson, 2003).
"""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from math import gcd

from ...engines.cpsat import EngineError, Model
from ..core.problem import Resources
from ..special.totals.integer_program import TotalProgram
from .exact import Refutation
from .setting import Setting


class TollProgram(TotalProgram):
    """The program for a least total, with only those conditions of an equilibrium that no toll lifts."""

    def __init__(self, model: Model, setting: Setting) -> None:
        task, problem = replace(setting.task), setting.problem
        vars(task)["problem"], self._setting = problem, setting
        super().__init__(model, task, [range(most + 1) for most in problem.greatest_load])

    def binds(self, source: Resources, target: Resources) -> bool:
        """A toll can only add to the lure of a move that enters no resource on which one may lie."""
        return not any(i in self._setting.column and i not in source for i in target)

    def cut(self, refutation: Refutation) -> None:
        """Keep out every configuration that fails for the same reason, whatever its loads.

        No toll lowers the summed gain from these moves. So wherever they are all possible, that sum must be
        at most 0 without tolls.
        """
        moves: Counter[tuple[int, int, int]] = Counter()
        common = gcd(*refutation.values())
        for row, times in refutation.items():
            name = self._setting.network.classes[row.move.group].name
            (t, a), (_, b) = (self.problem.slot(name, tuple(sorted(route))) for route in row.move[1:])
            moves[t, a, b] += times // common
        with suppress(EngineError):  # its multiples are too long
            self.require(moves)
