"""What tolls must do to keep one configuration in place.

Nobody gains by leaving action a for action b exactly when

    toll(a∖b) − toll(b∖a) ≤ join(b∖a) + extra(b) − stay(a∖b) − extra(a),

which is linear in the tolls. These rows are too many to list, so best responses find the violated ones.
"""

import random
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from ..floor.assignment.settling import Assignment
from ..floor.traffic import Reroute, Traffic
from .setting import Setting, TolledPrices, Tolls

_MOVES_A_ROUND = 3000
_FEW_SOURCES = 4


class TollRow(NamedTuple):
    """The tolls in the columns `left`, less those `entered`, are at most `slack`, on the tariff's scale."""

    left: tuple[int, ...]
    entered: tuple[int, ...]
    slack: int
    move: Reroute

    def use(self, tolls: Mapping[int, int]) -> int:
        """The left-hand side, for tolls by column."""
        return sum(tolls.get(k, 0) for k in self.left) - sum(tolls.get(k, 0) for k in self.entered)


class Conditions(Traffic):
    """The configuration of an assignment, which it keeps for itself. It may first settle under `tolls`."""

    def __init__(self, setting: Setting, assignment: Assignment, tolls: Tolls | None = None) -> None:
        self.setting, self._untolled = setting, TolledPrices(setting.tariff, {})
        super().__init__(assignment, TolledPrices(setting.tariff, tolls or {}), setting.task.has_equilibria)
        self._random = random.Random(setting.task.seed)

    def revenue(self, tolls: Tolls) -> Fraction:
        """What the tolls collect."""
        return sum((toll * self.loads[i] for i, toll in tolls.items()), Fraction(0))

    def violated(self, tolls: Tolls) -> list[TollRow]:
        """Some rows that the tolls break. There are none only if they sustain the configuration."""
        self.reprice(TolledPrices(self.setting.tariff, tolls))
        rows: dict[object, TollRow] = {}
        for whole in list(self._plain_moves()) or islice(self.moves(), _MOVES_A_ROUND):
            for move in [part for part in self._detours(whole) if self.gain(part, self.prices) > 0] or [
                whole
            ]:
                row = self._row(move)
                if row[:2] not in rows or row.slack < rows[row[:2]].slack:
                    rows[row[:2]] = row
        return list(rows.values())

    def _plain_moves(self) -> Iterator[Reroute]:
        """For a class spread over listed actions, moves from its dearest or to a newcomer's cheapest.

        Best responses would all aim at one action, and so take many more rounds.
        """
        for t, menu in enumerate(self.network.menus):
            if menu and len(used := [route for route, load in self.flows[t].items() if load]) > _FEW_SOURCES:
                self.network.checkpoint()
                cheapest = self.network.graph.cheapest(self.network.classes[t], self._price(t, ()))
                dearest = max(
                    used, key=lambda own: sum(self.stay[i] for i in own) + self.prices.extra(t, own)
                )
                moves = [Reroute(t, source, cheapest) for source in used if cheapest]
                join = self._price(t, dearest)
                moves += (Reroute(t, dearest, target) for target in menu if None not in map(join, target))
                yield from (move for move in moves if self.gain(move, self.prices) > 0)

    def _doubtful(self) -> list[int]:
        """A round that is cut short should not always see the same classes."""
        self._random.shuffle(doubtful := super()._doubtful())
        return doubtful

    def _row(self, move: Reroute) -> TollRow:
        source, target, column = set(move.source), set(move.target), self.setting.column
        left, entered = (
            tuple(sorted(column[i] for i in links if i in column))
            for links in (source - target, target - source)
        )
        return TollRow(left, entered, -self.gain(move, self._untolled), move)

    def _detours(self, move: Reroute) -> Iterator[Reroute]:
        """The moves that take just one of its stretches off her route. Many trips share such a short row."""
        if not self.network.trips[move.group]:
            return
        (t, source, target), ends = move, self.network.graph.ends
        position = {ends[i][1]: k for k, i in enumerate(source, 1)}
        turn = start = 0
        for k, i in enumerate(target, 1):
            if (back := position.get(ends[i][1])) is not None:
                if back > turn and source[turn:back] != target[start:k]:
                    yield Reroute(t, source, (*source[:turn], *target[start:k], *source[back:]))
                turn, start = back, k
