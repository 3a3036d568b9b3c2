"""The seating walk, for singleton followers of weight 1: anneal the loads, and let a flow find the followers.

The energy counts the standing followers and the empty seats. See `seats.py` for these words.
"""

from collections.abc import Sequence

from cython.cimports.firstmover.methods.core.arithmetic import TOLERANCE
from cython.cimports.firstmover.methods.heuristics.local_search.pins import (
    cheapen_pins,
    draw_pins,
    pinned_cost,
)
from cython.cimports.libc.math import INFINITY, log

from ...core.buffers import filled
from .seats import SeatedWalk
from .tables import WalkTables

EPISODE = 2_000_000
"""The work of a first try at one action."""
PROGRESS = 0.8
"""Whenever the standing followers fall to this share, the episode goes on for as long again."""
EMPTY = 0.7
"""The energy of an empty seat. That of a standing follower is the rest of 1."""
FOCUS = 0.9
"""The share of the moves that change a resource of a class which is short of seats."""
RIVAL = 0.5
"""Where such a class is not content, the chance to raise its cheapest join instead."""
LEAP, LONG_SCAN = 0.3, 1000.0
"""Else the chance to leap to the greatest load that it would accept, and the options that halve this."""


class SeatingWalk(SeatedWalk):
    """Its faults are the standing followers. See `seating.pxd` for the fields."""

    def __init__(self, tables: WalkTables, start: Sequence[int]) -> None:
        super().__init__(tables, start)
        self._short = filled(tables.index.classes)

    def anneal(self, heat: float, target: float, budget: int) -> float:
        """See `Walk.run`."""
        while self.work < budget:
            before = self.work
            if self.left <= 0 or pinned_cost(self, self.action) >= target:
                self._begin(target)
            elif not self.unseated:
                if not self.close_gap():
                    return self.end_episode()
            elif self._shortages:
                self._step(heat, target)
            elif not self.augment():
                self._note_shortages()
            self.left -= self.work - before
            self._age += self.work - before
        return INFINITY

    def _begin(self, target: float) -> None:
        """Pin the point kept, but the leader's resources at loads below the target."""
        b = self.begin_episode(target, EPISODE)
        for i in range(self.index.resources):
            self.pin[i] = self.option[i]
        if cheapen_pins(self, b, target) >= target:
            draw_pins(self, b, target)
        self.take_up_pins()
        self._shortages = self._age = 0
        self.fewest[b] = self._milestone = self.unseated

    def _step(self, heat: float, target: float) -> None:
        """Move one pin, by Metropolis's rule."""
        i, new = self._propose()
        old, unseated, self.work = self.pin[i], self.unseated, self.work + 80
        new = self.pin[i] = min(max(new, self.index.option_start[i]), self.index.option_start[i + 1] - 1)
        if new == old or pinned_cost(self, self.action) >= target:
            self.pin[i] = old
            return
        self.try_pin(i, new)
        if self.unseated - unseated + EMPTY * (new - old) <= -heat * log(self.luck()):
            self._note_shortages()
        else:
            self.take_back(i, old)

    def _propose(self) -> tuple[int, int]:
        """A resource and its next pin, which may lie just outside its options."""
        if self.luck() > FOCUS:
            i = self.pick(self.index.resources)
            return i, self.pin[i] + 2 * self.pick(2) - 1
        t = self._short[self.pick(self._shortages)]
        s = self.index.slot_start[t] + self.pick(self.index.slot_start[t + 1] - self.index.slot_start[t])
        i = self.index.member[s]
        if self.content[s]:
            return i, self.pin[i] + 1
        if self.luck() < RIVAL:
            i = self.index.member[self.cheapest_join(t)]
            return i, self.pin[i] + 1
        first, o = self.index.option_start[i], self.index.option_start[i + 1] - 1
        if self.luck() * (1 + (o - first) / LONG_SCAN) > LEAP:
            return i, self.pin[i] + 2 * self.pick(2) - 1
        most, self.work = self.lowest[t] - self.extra[s] + TOLERANCE, self.work + o - first
        while o > first and (self.stay_beside[o] if self.presence[i] else self.stay_alone[o]) > most:
            o -= 1
        return i, o

    def _note_shortages(self) -> None:
        """The classes that the last, vain search reached break Hall's condition together."""
        self._shortages = self.queued if self.unseated else 0
        for k in range(self._shortages):
            self._short[k] = self.queue[k]
        self.fewest[self.action] = min(self.fewest[self.action], self.unseated)
        if self.unseated <= PROGRESS * self._milestone:
            self._milestone, self.left = self.unseated, max(self.left, self._age)
