"""Singleton followers: learn clauses on loads and thresholds, and leave the counting to matchings.

Clause learning alone needs exponentially many steps to see that followers outnumber their seats.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain

import numpy as np
from numpy.typing import NDArray

from ...contract import Search
from . import clauses, hall
from .box import Box
from .clauses import Ints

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
        self.levels = [self._levels(options) for options in self.options]
        tops = [high - low for low, high in zip(box.low, box.high, strict=True)]
        tops += [len(levels) - 1 for levels in self.levels]
        self.first = [0, *accumulate(top + 2 for top in tops)]
        words = np.concatenate([rows.ravel() for rows in self._definitions(len(rank))])
        self.market = self._market(len(rank))
        self.clause = np.zeros(1 + self.first[-1] + len(self.market.followers), np.int32)
        self.full = len(words) + LEARNT_WORDS
        self.store = clauses.new_store(tops, self.full + 4 * RESTART * (clauses.BODY + len(self.clause)))
        self.refuted = not clauses.refill(self.store, words, 0)
        self.effort = SECONDS_PER_WORD * len(words)

    def run(self, budget: float, search: Search) -> float:
        """Search for about `budget` nominal seconds, and return how many it took."""
        store = self.store
        self._start_afresh()
        spent, self.effort = self.effort, 0.0
        while not self.refuted and self.configuration is None and spent < budget:
            search.checkpoint()
            self.restarts += 1
            store.counters[clauses.WORK] = 0
            state = hall.search(
                store, self.market, RESTART * min(4, self.restarts & -self.restarts), self.clause
            )
            spent += SECONDS_PER_STEP * int(store.counters[clauses.WORK])
            if state == hall.FOUND:
                self.configuration = self._read_seats()
            else:
                self.refuted = state == hall.REFUTED or not self._restart()
        return spent

    def _levels(self, options: list[int]) -> list[int]:
        """The values that a class's cheapest join can take."""
        top = min(self.join[i][-1] for i in options)
        return sorted({cost for i in options for cost in self.join[i][self.box.low[i] :] if cost <= top})

    def _definitions(self, costs: int) -> Iterator[Ints]:
        """A threshold reaches a level exactly when every join of the class does. Each row is a clause."""
        low = self.box.low
        reaching = 2 * np.array(
            [
                self.first[i] + np.searchsorted(join[low[i] :], np.arange(costs))
                for i, join in enumerate(self.join)
            ]
        )
        for x, (options, levels) in enumerate(zip(self.options, self.levels, strict=True), len(low)):
            reached = 2 * (self.first[x] + np.arange(1, len(levels)))
            needs = reaching[options][:, levels].T
            yield _rows(reached, needs[1:] + 1)
            level, option = np.nonzero(needs[1:] != needs[:-1])
            yield _rows(reached[level] + 1, needs[level + 1, option, None])

    def _market(self, costs: int) -> hall.Market:
        box = self.box
        classes = [t for t, group in enumerate(box.classes) for _ in range(group.size)]
        followers = np.full((len(classes), 8), -1, np.int32)
        followers[:, hall.CLASS] = classes
        users: list[list[int]] = [[] for _ in box.low]
        for f, t in enumerate(classes):
            for i in self.options[t]:
                users[i].append(f)
        resources = np.zeros((len(users), 8), np.int32)
        resources[1:, hall.BASE] = np.cumsum(np.array(box.high) + 2)[:-1]
        resources[:, hall.LEAST] = box.low
        seats = [
            (i, stay, join, -1)
            for i in range(len(users))
            for stay, join in [*zip(self.stay[i], self.join[i], strict=True), (hall.NEVER, hall.NEVER)]
        ]
        ranks = [0] * self.first[len(users)] + [
            cost for levels in self.levels for cost in (*levels, hall.NEVER)
        ]
        borne = np.column_stack([np.searchsorted(stay[1:], np.arange(costs), "right") for stay in self.stay])
        return hall.Market(
            followers,
            resources,
            _ints(seats),
            _packed(self.options),
            _packed(users),
            _ints(classes),
            _ints(ranks),
            _ints(borne),
        )

    def _start_afresh(self) -> None:
        """Aim at the starting loads again, and in every other stretch of slices forget the activities too.

        A search left to itself settles in one region, which helps to find a configuration and not to refute.
        """
        if self.slices // STRETCH % 2 == 0:
            self.store.activity[:-1] = 0
        self.slices += 1
        self.store.atoms[:, clauses.PHASE] = 0
        joins = [costs[min(v, len(costs) - 1)] for costs, v in zip(self.join, self.start, strict=True)]
        values = [max(0, v - low) for v, low in zip(self.start, self.box.low, strict=True)]
        for options, levels in zip(self.options, self.levels, strict=True):
            values.append(bisect_left(levels, min(joins[i] for i in options)))
        for x, value in enumerate(values):
            self.store.atoms[self.first[x] + value + 1 : self.first[x + 1], clauses.PHASE] = 1

    def _restart(self) -> bool:
        """When the arena is full, forget the clauses that span most levels. False if one is broken."""
        store = self.store
        store.activity[:] /= store.activity[-1]
        glue = 12
        while (filled := store.counters[clauses.FILLED]) > self.full - (glue < 12) * LEARNT_WORDS // 2:
            if not clauses.refill(store, store.arena[:filled].copy(), glue):
                return False
            glue -= 1
        return True

    def _read_seats(self) -> list[dict[int, int]]:
        counts: list[dict[int, int]] = [Counter() for _ in self.options]
        for t, seat in self.market.followers[:, [hall.CLASS, hall.SEAT]].tolist():
            counts[t][self.options[t].index(self.market.seats[seat, hall.RESOURCE])] += 1
        return counts


def _ints(values: object) -> Ints:
    return np.array(values, np.int32)


def _rows(first: NDArray[np.integer], others: NDArray[np.integer]) -> Ints:
    """Clauses of one length, laid out as the arena holds them."""
    rows = np.zeros((len(first), clauses.BODY + 1 + others.shape[1]), np.int32)
    rows[:, clauses.SIZE], rows[:, clauses.BODY], rows[:, clauses.BODY + 1 :] = (
        1 + others.shape[1],
        first,
        others,
    )
    return rows


def _packed(lists: list[list[int]]) -> Ints:
    """The places where the lists start and end, followed by the lists."""
    return _ints([*accumulate(map(len, lists), initial=len(lists) + 1), *chain(*lists)])
