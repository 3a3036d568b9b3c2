"""The configurations that tolls might sustain, as an integer program with cuts.

Each resource takes one load, so the linear relaxation sees the convex hull of its total. Numbers that are too
long for CP-SAT are rounded so that no configuration is lost and no total rises.

It has no variables for tolls, which are neither whole nor bounded. Instead a solution that no tolls sustain
gives cuts, as in logic-based Benders decomposition (Hooker and Ottosson, 2003).
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import gcd

from ...engines.cpsat import EngineError, Model
from ..core.problem import Configuration, Problem
from .exact import Refutation
from .setting import Setting

BITS = 30
"""The longest price, in a game whose sums leave room for it."""
_ROW_BITS = 51


class TollProgram:
    """Its objective times `unit` is at most the total. It has only the conditions that no toll lifts."""

    def __init__(self, model: Model, setting: Setting) -> None:
        self.model, self.problem, self._setting = model, (problem := setting.problem), setting
        self.counts = [[model.integer(0, group.size) for _ in group.actions] for group in problem.classes]
        self.loads = [{v: model.boolean() for v in range(most + 1)} for most in problem.greatest_load]
        self.shift = _bits_to_drop(problem)
        self.unit = Fraction(1 << self.shift, problem.cost.scale)
        self.objective: dict[int, int] = {}
        self._stays, self._joins, self._used = cache(self._stay), cache(self._join), cache(self._is_used)
        self._place_everyone()
        self._keep_the_selfish_in_place()
        model.minimise(self.objective)

    def _place_everyone(self) -> None:
        problem, brought = self.problem, [dict[int, int]() for _ in self.loads]
        for group, counts in zip(problem.classes, self.counts, strict=True):
            self.model.row(dict.fromkeys(counts, 1), group.size, group.size)
            for action, extra, count in zip(group.actions, group.extra, counts, strict=True):
                self.objective[count] = extra * group.weight >> self.shift
                for i in action:
                    brought[i][count] = -group.weight
        for i, loads in enumerate(self.loads):
            self.model.row(dict.fromkeys(loads.values(), 1), 1, 1)
            self.model.row({y: v for v, y in loads.items()} | brought[i], 0, 0)
            for v, y in loads.items() if brought[i] else ():
                self.objective[y] = v * (problem.price(i, v) - problem.refunds[i]) >> self.shift

    def _keep_the_selfish_in_place(self) -> None:
        """A toll can only add to the lure of a move that enters no resource on which one may lie."""
        for t, group in enumerate(self.problem.classes):
            for a, b in permutations(range(len(group.actions) * group.selfish), 2):
                if not any(i in self._setting.column and i not in group.actions[a] for i in group.actions[b]):
                    self._require({(t, a, b): 1})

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

    def _is_used(self, t: int, a: int) -> int:
        used = self.model.boolean()
        self.model.row({self.counts[t][a]: 1}, high=0, when=[~used])
        self.model.row({self.counts[t][a]: 1}, low=1, when=[used])
        return used

    def _stay(self, i: int) -> int:
        return self._price({y: self.problem.price(i, v) >> self.shift for v, y in self.loads[i].items()})

    def _join(self, i: int, weight: int) -> tuple[int, int | None]:
        """The variables for a join, and for whether the resource is full. Any price will do if it is."""
        problem, loads = self.problem, self.loads[i]
        most, closed = (
            problem.greatest_load[i],
            [y for v, y in loads.items() if problem.is_full(i, v, weight)],
        )
        price = self._price(
            {y: -(-problem.price(i, min(v + weight, most)) >> self.shift) for v, y in loads.items()}
        )
        if len(closed) > 1:
            self.model.row(dict.fromkeys(closed, 1) | {(full := self.model.boolean()): -1}, 0, 0)
            return price, full
        return price, closed[0] if closed else None

    def _price(self, by_load: dict[int, int]) -> int:
        price = self.model.integer(min(by_load.values()), max(by_load.values()))
        self.model.row(by_load | {price: -1}, 0, 0)
        return price

    def configuration(self, values: Sequence[int]) -> Configuration:
        """The configuration of a solution."""
        return [{a: values[count] for a, count in enumerate(own) if values[count]} for own in self.counts]

    def forbid(self, configuration: Configuration) -> None:
        """Every other configuration has fewer followers on some action that this one uses."""
        literals = []
        for counts, placed in zip(self.counts, configuration, strict=True):
            for a, count in placed.items():
                literals.append(self.model.boolean())
                self.model.row({counts[a]: 1}, high=count - 1, when=literals[-1:])
        self.model.clause(literals)


def _bits_to_drop(problem: Problem) -> int:
    """So many low bits of every price must go, for no row to overflow."""
    numbers = [extra for group in problem.classes for extra in group.extra] + problem.refunds
    for i, most in enumerate(problem.greatest_load):
        numbers += problem.prices(i, 0, most)
    terms = sum(v + 2 for most in problem.greatest_load for v in range(most + 1))
    terms += sum(group.size * group.weight * len(group.actions) for group in problem.classes)
    return max(0, max(map(abs, numbers)).bit_length() - min(BITS, _ROW_BITS - terms.bit_length()))
