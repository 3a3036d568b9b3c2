"""A maximum flow of singleton followers into the places that the pins provide.

Every resource is pinned, and has as many *seats* as its pinned load. A class is *content* on a slot if no
other is cheaper at the pinned prices. As many followers as can be content get a seat, and the rest *stand*.
If nobody stands and no seat is empty, the pins are the loads of an equilibrium.
"""

from collections.abc import Sequence

from cython.cimports.firstmover.methods.core.arithmetic import TOLERANCE
from cython.cimports.firstmover.methods.heuristics.local_search.walk import reprice
from cython.cimports.libc.math import INFINITY

from ...core.buffers import filled, filled_reals
from .episodes import EpisodicWalk
from .tables import WalkTables


class SeatedWalk(EpisodicWalk):
    """Its counts are those of the seated. Slot s is on resource `index.member[s]`. See `seats.pxd`."""

    def __init__(self, tables: WalkTables, start: Sequence[int]) -> None:
        super().__init__(tables, start)
        index = tables.index
        self.lowest, self._second = filled_reals(index.classes), filled_reals(index.classes)
        self._standing, self.queue, self._seen, self._leaves = [filled(index.classes) for _ in range(4)]
        self._reached, self._arrives = filled(index.resources), filled(index.resources)
        self.content, self._changed, self._before, self._stamp = [filled(index.slots) for _ in range(4)]
        self._searches = self._steps = self._changes = 0

    def take_up_pins(self) -> None:
        """From a whole configuration, make those stand who are not content or have no seat."""
        self.price_all()
        self.unseated = 0
        for t in range(self.index.classes):
            self._standing[t] = 0
            self._review(t)
        for i in range(self.index.resources):
            self._evict(i)

    def try_pin(self, i: int, o: int) -> None:
        """Pin resource i at option o, and seat as many as possible."""
        self._steps, self._changes = self._steps + 1, 0
        self._repin(i, o)
        while self.unseated and self.augment():
            pass

    def take_back(self, i: int, o: int) -> None:
        """Undo the last `try_pin`, before which resource i was pinned at option o."""
        for k in range(self._changes):
            self._sit(self._changed[k], self._before[self._changed[k]] - self.counts[self._changed[k]])
        self._repin(i, o)

    def close_gap(self) -> bool:
        """Give empty seats to followers who envy them, or else remove one. False if none is empty.

        With rising costs everybody then stays content, so that an equilibrium follows.
        """
        i = 0
        while i < self.index.resources and self.option[i] == self.pin[i]:
            i += 1
        self.work += i + 20
        if i == self.index.resources:
            return False
        for u in range(self.index.user_start[i], self.index.user_start[i + 1]):
            goal = self.index.user[u]
            t, offer = self.index.slot_class[goal], self.stay[i] + self.extra[goal] + TOLERANCE
            for s in range(
                self.index.slot_start[t], self.index.slot_start[t + 1] if self.content[goal] else 0
            ):
                self.work += 1
                if self.counts[s] and self.stay[self.index.member[s]] + self.extra[s] > offer:
                    self._sit(s, -(count := min(self.counts[s], self.pin[i] - self.option[i])))
                    self._sit(goal, count)
                    return True
        self._repin(i, self.pin[i] - 1)
        return True

    def _repin(self, i: int, o: int) -> None:
        """Those who are no longer content, or have no seat, stand up."""
        self.pin[i], join = o, self.join[i]
        reprice(self, i)
        join = min(join, self.join[i])
        for u in range(self.index.user_start[i], self.index.user_start[i + 1]):
            s = self.index.user[u]
            if join + self.extra[s] <= self._second[self.index.slot_class[s]]:
                self._review(self.index.slot_class[s])
            else:
                self._judge(s)
        self._evict(i)

    def _review(self, t: int) -> None:
        first, last = self.index.slot_start[t], self.index.slot_start[t + 1]
        lowest = second = INFINITY
        for s in range(first, last if self.index.selfish[t] else first):
            offer = self.join[self.index.member[s]] + self.extra[s]
            lowest, second = min(lowest, offer), min(second, max(lowest, offer))
        self.lowest[t], self._second[t] = lowest, second
        for s in range(first, last):
            self._judge(s)
        self.work += last - first + 3

    def _judge(self, s: int) -> None:
        i, t = self.index.member[s], self.index.slot_class[s]
        rival = self._second[t] if self.join[i] + self.extra[s] <= self.lowest[t] else self.lowest[t]
        self.content[s] = self.stay[i] + self.extra[s] <= rival + TOLERANCE
        if self.counts[s] and not self.content[s]:
            self._sit(s, -self.counts[s])
        self.work += 2

    def _evict(self, i: int) -> None:
        u = self.index.user_start[i]
        while self.option[i] > self.pin[i]:
            s, u = self.index.user[u], u + 1
            if self.counts[s]:
                self._sit(s, -min(self.counts[s], self.option[i] - self.pin[i]))

    def _sit(self, s: int, count: int) -> None:
        """Seat so many more on a slot. Its count before this try is kept."""
        if self._stamp[s] != self._steps:
            self._stamp[s], self._before[s], self._changed[self._changes] = self._steps, self.counts[s], s
            self._changes += 1
        self.counts[s] += count
        self.option[self.index.member[s]] += count
        self._standing[self.index.slot_class[s]] -= count
        self.unseated -= count
        self.work += 6

    def augment(self) -> bool:
        """Seat some standing followers along a shortest path to an empty seat, if there is one."""
        mark = self._searches = self._searches + 1
        head = tail = 0
        for t in range(self.index.classes):
            if self._standing[t]:
                self.queue[tail], self._seen[t], self._leaves[t], tail = t, mark, -1, tail + 1
        self.work += self.index.classes // 2
        while head < tail:
            t, head = self.queue[head], head + 1
            self.work += self.index.slot_start[t + 1] - self.index.slot_start[t] + 4
            for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                i = self.index.member[s]
                if not self.content[s] or self._reached[i] == mark:
                    continue
                self._reached[i], self._arrives[i] = mark, s
                if self.option[i] < self.pin[i]:
                    self._shift(s)
                    return True
                self.work += self.index.user_start[i + 1] - self.index.user_start[i] + 4
                for u in range(self.index.user_start[i], self.index.user_start[i + 1]):
                    other = self.index.user[u]
                    if self.counts[other] and self._seen[self.index.slot_class[other]] != mark:
                        rival = self.queue[tail] = self.index.slot_class[other]
                        self._seen[rival], self._leaves[rival], tail = mark, other, tail + 1
        self.queued = tail
        return False

    def _shift(self, last: int) -> None:
        """Move as many as fit along the path that ends on the slot `last`."""
        i, t = self.index.member[last], self.index.slot_class[last]
        count = self.pin[i] - self.option[i]
        while (s := self._leaves[t]) >= 0:
            count, t = min(count, self.counts[s]), self.index.slot_class[self._arrives[self.index.member[s]]]
        self._sit(last, count := min(count, self._standing[t]))
        while (s := self._leaves[self.index.slot_class[last]]) >= 0:
            self._sit(s, -count)
            self._sit(last := self._arrives[self.index.member[s]], count)
