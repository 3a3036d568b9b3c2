"""Singleton followers as variables for clause learning.

Variable i is the load of resource i above its least. Variable `resources + t` is the threshold of class t,
which is its cheapest join, as a level among the values that this can take. A follower bears a load when her
stay there is at most her threshold, and an equilibrium is a configuration in which everyone bears her load.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence

from ...core.buffers import pieces, short_integers
from .box import Box
from .clauses import Clauses


class Edges:
    """The fields are described in `edges.pxd`."""

    def __init__(self, box: Box, room: int, checkpoint: Callable[[], None]) -> None:
        """The clauses get `room` words beyond their definitions."""
        options = [[i for (i,) in group.actions] for group in box.classes]
        users: list[list[int]] = [[] for _ in box.low]
        tops = [high - low for low, high in zip(box.low, box.high, strict=True)]
        bears, needs = short_integers([]), short_integers([])
        table: list[int] = []
        for own, extras in zip(options, box.rows.extra, strict=True):
            checkpoint()
            levels = _levels(box, own, extras)
            tops.append(len(levels) - 1)
            for i, extra in zip(own, extras, strict=True):
                users[i].append(len(table))
                table.append(len(bears))
                stay, join, end = box.stay[i], box.join[i], box.high[i] + 1
                bears.fromlist([bisect_right(stay, level - extra, 1, end) - 1 for level in levels])
                needs.fromlist([bisect_left(join, level - extra, box.low[i], end) for level in levels])
        self.resources, self.classes, self.count = len(users), len(options), len(table)
        self.class_start, self.resource = map(short_integers, pieces(options))
        self.user_start, self.user = map(short_integers, pieces(users))
        self.group = short_integers([t for t, own in enumerate(options) for _ in own])
        self.size = short_integers([group.size for group in box.classes])
        self.table, self.bears, self.needs = short_integers(table), bears, needs
        self.entries = len(bears)
        self.least, self.reach = short_integers(box.low), short_integers([0] * self.count)
        self.floor, self.ceiling = short_integers(box.low), short_integers(box.high)
        self.clauses = Clauses(tops, 12 * len(bears) + room)

    def define_thresholds(self) -> bool:
        """A threshold reaches a level exactly when every join of its class does. False if none can."""
        for t in range(self.classes):  # noqa: SIM110
            if not self._define(t):
                return False
        return True

    def _define(self, t: int) -> bool:
        clause, x = self.clauses.conflict, self.resources + t
        for level in range(1, self.clauses.first[x + 1] - self.clauses.first[x] - 1):
            reached, size = 2 * (self.clauses.first[x] + level), 1
            for e in range(self.class_start[t], self.class_start[t + 1]):
                need = self.needs[self.table[e] + level]
                clause[0], clause[1] = reached + 1, 2 * self.load_atom(self.resource[e], need)
                if need > self.needs[self.table[e] + level - 1] and not self.clauses.add(2, 0):
                    return False
            clause[0] = reached
            for e in range(self.class_start[t], self.class_start[t + 1]):
                clause[size] = 2 * self.load_atom(self.resource[e], self.needs[self.table[e] + level]) + 1
                size += 1
            if not self.clauses.add(size, 0):
                return False
        return True

    def aim_at(self, loads: Sequence[int]) -> None:
        """Have the search try these loads first, with the thresholds that they give."""
        values = [max(0, load - self.least[i]) for i, load in enumerate(loads)]
        for t in range(self.classes):
            level = self.clauses.first[self.resources + t + 1] - self.clauses.first[self.resources + t] - 2
            for e in range(self.class_start[t], self.class_start[t + 1]):
                while level and self.needs[self.table[e] + level] > loads[self.resource[e]]:
                    level -= 1
            values.append(level)
        self.clauses.prefer(values)

    def load_atom(self, i: int, load: int) -> int:
        """The atom that says that resource i has at least this load."""
        return self.clauses.first[i] + load - self.least[i]


def _levels(box: Box, options: list[int], extras: list[int]) -> list[int]:
    """The values that a class's cheapest join can take."""
    pairs = list(zip(options, extras, strict=True))
    top = min([box.join[i][box.high[i]] + extra for i, extra in pairs])
    joins = {cost + extra for i, extra in pairs for cost in box.join[i][box.low[i] : box.high[i] + 1]}
    return sorted([cost for cost in joins if cost <= top])
