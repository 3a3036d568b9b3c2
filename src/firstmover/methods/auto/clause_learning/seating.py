"""Singleton followers: learn clauses on loads and thresholds, and leave the counting to matchings.

Clause learning alone needs exponentially many steps to see that followers outnumber their seats.
"""

from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain

import numpy as np
from numpy.typing import NDArray

from ...contract import Search
from .box import Box
from .clauses import HEADER, Clauses
from .matchings import Matchings

RESTART = 100
"""Conflicts between restarts, times a ruler sequence."""
STRETCH = 4
"""Slices for which the search keeps to one style."""
LEARNT_WORDS = 400_000
"""Learnt clauses are thinned when they fill this much of the arena."""
SECONDS_PER_STEP = 1e-8
SECONDS_PER_WORD = 5e-8


class Seating:
    """A search of one box that can be resumed. It ends `refuted`, or with a `configuration`."""

    def __init__(self, box: Box, start: Sequence[int]) -> None:
        """The search first tries the loads `start`."""
        self.box, self.start, self.restarts, self.slices = box, start, 0, 0
        self.configuration: list[dict[int, int]] | None = None
        stay = [costs[: high + 1] for costs, high in zip(box.stay, box.high, strict=True)]
        join = [costs[: high + 1] for costs, high in zip(box.join, box.high, strict=True)]
        rank = {cost: k for k, cost in enumerate(sorted({*chain(*stay, *join)}))}
        self.stay, self.join = ([[rank[cost] for cost in costs] for costs in table] for table in (stay, join))
        self.options = [[i for (i,) in group.actions] for group in box.classes]
        self.thresholds = [self._thresholds(options) for options in self.options]
        tops = [high - low for low, high in zip(box.low, box.high, strict=True)]
        tops += [len(levels) - 1 for levels in self.thresholds]
        self.first = [0, *accumulate(top + 2 for top in tops)]
        words = np.concatenate([rows.ravel() for rows in self._definitions(len(rank))])
        sizes, longest = (
            [group.size for group in box.classes],
            self.first[-1] + sum(g.size for g in box.classes),
        )
        self.full = len(words) + LEARNT_WORDS
        self.clauses = Clauses(tops, self.full + 4 * RESTART * (HEADER + longest + 1), longest)
        self.matchings = Matchings(
            self.clauses, sizes, self.options, box.low, self.stay, self.join, self.thresholds
        )
        self.refuted = not self.clauses.load(array("i", words.tobytes()))
        self.effort = SECONDS_PER_WORD * len(words)

    def run(self, budget: float, search: Search) -> float:
        """Search for about `budget` nominal seconds, and return how many it took."""
        self._start_afresh()
        spent, self.effort = self.effort, 0.0
        while not self.refuted and self.configuration is None and spent < budget:
            search.checkpoint()
            self.restarts += 1
            self.clauses.work = 0
            found = self.matchings.search(RESTART * min(4, self.restarts & -self.restarts))
            spent += SECONDS_PER_STEP * self.clauses.work
            if found:
                self.configuration = self._read_seats()
            else:
                self.refuted = found is False or not self._restart()
        return spent

    def _thresholds(self, options: list[int]) -> list[int]:
        """The values that a class's cheapest join can take."""
        top = min(self.join[i][-1] for i in options)
        return sorted({cost for i in options for cost in self.join[i][self.box.low[i] :] if cost <= top})

    def _definitions(self, costs: int) -> Iterator[NDArray[np.int32]]:
        """A threshold reaches a level exactly when every join of the class does. Each row is a clause."""
        low = self.box.low
        reaching = 2 * np.array(
            [
                self.first[i] + np.searchsorted(join[low[i] :], np.arange(costs))
                for i, join in enumerate(self.join)
            ]
        )
        for x, (options, levels) in enumerate(zip(self.options, self.thresholds, strict=True), len(low)):
            reached = 2 * (self.first[x] + np.arange(1, len(levels)))
            needs = reaching[options][:, levels].T
            yield _rows(reached, needs[1:] + 1)
            level, option = np.nonzero(needs[1:] != needs[:-1])
            yield _rows(reached[level] + 1, needs[level + 1, option, None])

    def _start_afresh(self) -> None:
        """Aim at the starting loads again, and in every other stretch of slices forget the activities too.

        A search left to itself settles in one region, which helps to find a configuration and not to refute.
        """
        if self.slices // STRETCH % 2 == 0:
            self.clauses.forget_activity()
        self.slices += 1
        joins = [costs[min(v, len(costs) - 1)] for costs, v in zip(self.join, self.start, strict=True)]
        values = [max(0, v - low) for v, low in zip(self.start, self.box.low, strict=True)]
        for options, levels in zip(self.options, self.thresholds, strict=True):
            values.append(bisect_left(levels, min(joins[i] for i in options)))
        self.clauses.prefer(values)

    def _restart(self) -> bool:
        """When the arena is full, forget the clauses that span most levels. False if one is broken."""
        self.clauses.rescale_activity()
        glue = 12
        while self.clauses.filled > self.full - (glue < 12) * LEARNT_WORDS // 2:
            if not self.clauses.thin(glue):
                return False
            glue -= 1
        return True

    def _read_seats(self) -> list[dict[int, int]]:
        counts: list[dict[int, int]] = [Counter() for _ in self.options]
        for t, seat in zip(self.matchings.group, self.matchings.seat, strict=True):
            counts[t][self.options[t].index(self.matchings.seat_resource[seat])] += 1
        return counts


def _rows(first: NDArray[np.integer], others: NDArray[np.integer]) -> NDArray[np.int32]:
    """Clauses of one length, laid out as the arena holds them."""
    rows = np.zeros((len(first), HEADER + 1 + others.shape[1]), np.int32)
    rows[:, 0], rows[:, HEADER], rows[:, HEADER + 1 :] = 1 + others.shape[1], first, others
    return rows
