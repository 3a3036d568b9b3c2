"""What is left of a box while rules narrow it, and the queue of those that must look again."""

from itertools import accumulate, pairwise
from typing import Any

from cython.cimports.firstmover.methods.core.arithmetic import bit

from ...core.buffers import filled, untouched
from ...core.index import Index

DEEPEST, SAVED_WORDS = 40, 4_000_000


class Domains:
    """The fields are described in `domains.pxd`."""

    def __init__(self, index: Index) -> None:
        self.index, self.unbounded, self.largest = index, bit(53), bit(42)
        resources, joins = index.resources, index.resources * index.joins
        sizes = [index.slots] * 2 + [len(index.member)] + [index.classes] * 2 + [resources] * 4 + [joins] * 3
        self._words = words = memoryview(filled(sum(sizes)))
        views = [words[start:end] for start, end in pairwise([0, *accumulate(sizes)])]
        self.low, self.high, self.member_cap, self.unplaced, self.surplus = views[:5]
        self.least_stay, self.most_stay, self.lightest, self.heaviest = views[5:9]
        self.least_join, self.most_join, self.join_floor = views[9:]
        self.start, self._cell_room = filled(resources + 1), -1
        self._queue, self._queued = filled(index.classes + resources), filled(index.classes + resources)
        self._head = self.waiting = self.work = 0

    def enter(self, place: Any, prices: Any, count: Any, alive: Any) -> bool:
        """Take up a box, and wake every rule. False if some resource has no cell."""
        self.place, self.prices, self.alive = place, prices, alive
        self.low[:], self.high[:] = count[0, :], count[1, :]
        self.member_cap[:], self.join_floor[:] = self.unbounded, -self.unbounded
        self.unplaced[:], self.surplus[:] = bit(60), bit(60)
        for c in range(alive.shape[0]):
            self.start[place[c, 0] + 1] = c + 1
        self.clear()
        for rule in range(len(self._queue)):
            self.wake(rule)
        holds = True
        for i in range(self.index.resources):
            holds &= self.measure(i)
        return holds

    def make_room(self) -> None:
        """Let the box be saved at any depth below `depths`."""
        if len(self.alive) > self._cell_room:
            self._cell_room = 2 * len(self.alive)
            self.depths = max(2, min(DEEPEST, SAVED_WORDS // (len(self._words) + self._cell_room // 8)))
            self._saved = untouched(self.depths * len(self._words))
            self._saved_alive = untouched(self.depths * self._cell_room // 8 + 1).cast("B")

    def save(self, depth: int) -> None:
        """Remember the domains, once no rule is waiting."""
        words, cells = len(self._words), self.alive.shape[0]
        self._saved[depth * words : (depth + 1) * words] = self._words
        self._saved_alive[depth * cells : (depth + 1) * cells] = self.alive
        self.work += 100 + words // 4

    def restore(self, depth: int) -> None:
        """Go back to them."""
        words, cells = len(self._words), self.alive.shape[0]
        self._words[:] = self._saved[depth * words : (depth + 1) * words]
        self.alive[:] = self._saved_alive[depth * cells : (depth + 1) * cells]
        self.work += 100 + words // 4
        self.clear()

    def wake(self, rule: int) -> None:
        """Queue a class's rules by its number, or a resource's by its number after all classes."""
        if not self._queued[rule]:
            tail = self._head + self.waiting
            self._queue[tail if tail < len(self._queue) else tail - len(self._queue)] = rule
            self._queued[rule], self.waiting = True, self.waiting + 1

    def next_rule(self) -> int:
        """The one that has waited longest."""
        rule = self._queue[self._head]
        self._head = self._head + 1 if self._head + 1 < len(self._queue) else 0
        self._queued[rule], self.waiting = False, self.waiting - 1
        return rule

    def clear(self) -> None:
        """Empty the queue."""
        while self.waiting:
            self.next_rule()

    def measure(self, i: int) -> bool:
        """Find a resource's ranges from its live cells, and wake what reads them. False if it has none."""
        least, most, lightest, heaviest = self.largest, -self.largest, 0, -1
        for c in range(self.start[i], self.start[i + 1]):
            if self.alive[c]:
                lightest, heaviest = self.place[c, 1] if heaviest < 0 else lightest, self.place[c, 2]
                if self.place[c, 1]:
                    least, most = min(least, self.prices[c, 0]), max(most, self.prices[c, 1])
        changed = least != self.least_stay[i] or heaviest != self.heaviest[i]
        self.least_stay[i], self.most_stay[i] = least, most
        self.lightest[i], self.heaviest[i] = lightest, heaviest
        for k in range(self.index.joins):
            least, most, at = self.largest, -self.largest, k * self.index.resources + i
            for c in range(self.start[i], self.start[i + 1]):
                if self.alive[c]:
                    least, most = min(least, self.prices[c, 2 + 2 * k]), max(most, self.prices[c, 3 + 2 * k])
            changed |= most != self.most_join[at]
            self.least_join[at], self.most_join[at] = least, most
        for u in range(self.index.user_start[i], self.index.user_start[i + 1] if changed else 0):
            self.wake(self.index.slot_class[self.index.user[u]])
        self.wake(self.index.classes + i)
        self.work += 3 * (1 + self.index.joins) * (self.start[i + 1] - self.start[i])
        return heaviest >= 0

    def keep_counts(self, a: int, low: int, high: int) -> bool:
        """Narrow a slot's count. Only a large change, or one to or from 0, wakes the rules."""
        old_low, old_high, t = self.low[a], self.high[a], self.index.slot_class[a]
        low, high = max(low, old_low), min(high, old_high)
        if (weight := self.index.class_weight[t]) > 1:
            low, high = low + -low % weight, high - high % weight
        self.low[a], self.high[a] = low, high
        if low - old_low + old_high - high > (old_high - old_low) >> 4 or old_low == 0 < low:
            self.wake(t)
            self.wake_resources(a, a + 1)
        return low <= high

    def wake_resources(self, first: int, last: int) -> None:
        """Those of a run of slots."""
        for k in range(self.index.member_start[first], self.index.member_start[last]):
            self.wake(self.index.classes + self.index.member[k])
