"""The configurations that tolls might sustain, as an integer program with cuts.

It has no variables for tolls, which are neither whole nor bounded. Instead a solution that no tolls sustain
gives cuts, as in logic-based Benders decomposition (Hooker and Ottosson, 2003).
"""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache
from math import gcd

from ...engines.cpsat import EngineError, Model
from ..special.totals.integer_program import _Program
from .exact import Refutation
from .setting import Setting


class TollProgram(_Program):
    """The program for a least total, with only those conditions of an equilibrium that no toll lifts."""

    def __init__(self, model: Model, setting: Setting) -> None:
        task, problem = replace(setting.task), setting.problem
        vars(task)["problem"], self._setting = problem, setting
        super().__init__(model, task, [range(most + 1) for most in problem.greatest_load])

    def _keep_the_selfish_in_place(self) -> None:
        """A toll can only add to the lure of a move that enters no resource on which one may lie."""
        problem, column = self.problem, self._setting.column
        self._stays, self._joins, self._used = cache(self._stay), cache(self._join), cache(self._is_used)
        self._group = {
            problem.game.followers[k].name: t for t, g in enumerate(problem.classes) for k in g.members
        }
        for t, group in enumerate(problem.classes):
            for a, source in enumerate(group.actions):
                for b, target in enumerate(group.actions):
                    if a != b and not any(i in column and i not in source for i in target):
                        self._require({(t, a, b): 1})

    def cut(self, refutation: Refutation) -> None:
        """Keep out every configuration that fails for the same reason, whatever its loads.

        No toll lowers the summed gain from these moves. So wherever they are all possible, that sum must be
        at most 0 without tolls.
        """
        moves: Counter[tuple[int, int, int]] = Counter()
        common = gcd(*refutation.values())
        for row, times in refutation.items():
            t = self._group[self._setting.network.classes[row.move.group].name]
            a, b = (self.problem.classes[t].actions.index(tuple(sorted(route))) for route in row.move[1:])
            moves[t, a, b] += times // common
        with suppress(EngineError):  # its multiples are too long
            self._require(moves)

    def _require(self, moves: Mapping[tuple[int, int, int], int]) -> None:
        """So many times each move, as a class with a source and a target, gain nothing in sum."""
        gain: Counter[int] = Counter()
        possible, extra = set(), 0
        for (t, a, b), times in moves.items():
            group = self.problem.classes[t]
            source, target = set(group.actions[a]), set(group.actions[b])
            extra += times * (group.extra[b] - group.extra[a])
            possible.add(self._used(t, a))
            for i in source - target:
                gain[self._stays(i)] += times
            for i in target - source:
                join, full = self._joins(i, group.weight)
                gain[join] -= times
                possible |= set() if full is None else {~full}
        self.model.row(gain, high=extra >> self.shift, when=sorted(possible))

    def _stay(self, i: int) -> int:
        return self._price({y: self.problem.price(i, v) >> self.shift for v, y in self.loads[i].items()})

    def _is_used(self, t: int, a: int) -> int:
        used = self.model.boolean()
        self.model.row({self.counts[t][a]: 1}, high=0, when=[~used])
        self.model.row({self.counts[t][a]: 1}, low=1, when=[used])
        return used
