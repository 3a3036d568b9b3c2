"""The followers' rules on ranges. They compare each action with each alternative, at the kindest prices.

A follower on slot a regrets not playing b by stay(a∖b) − join(b∖a) + extra(a) − extra(b). In an equilibrium
that is at most 0, unless b∖a holds a resource too full for her, whose join counts as infinite here.
"""

from typing import Any

import cython
from cython.cimports.firstmover.methods.core.arithmetic import bit

from ...core.buffers import filled
from ...core.index import Index

ROUNDS = 40


class Narrowing:
    """The fields are described in `narrowing.pxd`."""

    def __init__(self, index: Index, extra: Any, doubt: int, capacity: Any) -> None:
        self.index, self.extra, self.doubt, self.capacity = index, extra, doubt, capacity
        self.unbounded, self.largest = bit(53), bit(42)
        resources = index.resources
        self.least_stay, self.most_stay = filled(resources), filled(resources)
        self.least_join, self.most_join, self._floor = [filled(resources * index.joins) for _ in range(3)]
        self.lightest, self.heaviest, self._cap = [filled(resources) for _ in range(3)]
        self._sure_cap, self._fewest, self._most, self.mark = [filled(resources) for _ in range(4)]
        self._low_on, self._high_on, self._own_floor, self._need = [filled(resources) for _ in range(4)]
        self._limit, self._start, self._slack = filled(resources), filled(resources + 1), filled(index.slots)
        self.stamp, self.work = 0, 0
        self.member_cap = filled(len(index.member))

    def narrow(self, place: Any, prices: Any, count: Any, alive: Any) -> bool:
        """Narrow the counts, and clear the flags of cells that hold no equilibrium. False if none is left."""
        self._place, self._prices, self.count, self._alive = place, prices, count, alive
        with cython.nogil:
            for c in range(alive.shape[0]):
                self._start[place[c, 0] + 1] = c + 1
            holds = self._measure()
            for _ in range(ROUNDS):
                self._changed = False
                holds = holds and self._on_classes() and self._on_loads() and self._measure()
                if not (holds and self._changed):
                    break
        return holds

    def price(self, place: Any, limits: Any, presence: Any, prices: Any) -> None:
        """Write each cell's least and greatest stay and join, which lie at ends of its presence's range."""
        for c in range(place.shape[0]):
            i = place[c, 0]
            for k in range(prices.shape[1]):
                sign, at = 1 if k & 1 else -1, 2 * k - (k & 1)
                alone, beside = sign * limits[c, at], sign * limits[c, at + 2]
                share = presence[1, c] if beside > alone else presence[0, c]
                most = -(-(alone * (bit(20) - share) + beside * share) >> 20)
                prices[c, k] = sign * (most if max(alone, beside) < self.largest else self.unbounded)
            for k in range(self.index.joins if self.capacity[i] >= 0 else 0):
                if place[c, 2] + self.index.join_weight[k] > self.capacity[i]:
                    prices[c, 3 + 2 * k] = self.unbounded

    def _measure(self) -> bool:
        for i in range(self.index.resources):
            self.least_stay[i], self.most_stay[i], self.heaviest[i] = self.largest, -self.largest, -1
            for c in range(self._start[i], self._start[i + 1]):
                if self._alive[c]:
                    if self.heaviest[i] < 0:
                        self.lightest[i] = self._place[c, 1]
                    self.heaviest[i] = self._place[c, 2]
                    if self._place[c, 1]:
                        self.least_stay[i] = min(self.least_stay[i], self._prices[c, 0])
                        self.most_stay[i] = max(self.most_stay[i], self._prices[c, 1])
            if self.heaviest[i] < 0:
                return False
            for k in range(self.index.joins):
                least, most, at = self.largest, -self.largest, k * self.index.resources + i
                for c in range(self._start[i], self._start[i + 1]):
                    if self._alive[c]:
                        least, most = (
                            min(least, self._prices[c, 2 + 2 * k]),
                            max(most, self._prices[c, 3 + 2 * k]),
                        )
                self.least_join[at], self.most_join[at], self._floor[at] = least, most, -self.unbounded
            self._cap[i] = -self.unbounded
            self._sure_cap[i], self._fewest[i], self._most[i] = self.unbounded, 0, 0
        self.work += 5 * (1 + self.index.joins) * self._alive.shape[0]
        return True

    def _on_classes(self) -> bool:
        for t in range(self.index.classes):
            first, last = self.index.slot_start[t], self.index.slot_start[t + 1]
            self.joins = self.index.class_join[t] * self.index.resources
            for k in range(self.index.member_start[first], self.index.member_start[last]):
                self._own_floor[self.index.member[k]] = self.unbounded
            for a in range(first, last):
                if self.count[1, a] and not self._on_slot(a, first, last):
                    return False
            for k in range(self.index.member_start[first], self.index.member_start[last]):
                i = self.index.member[k]
                self._floor[self.joins + i] = max(self._floor[self.joins + i], self._own_floor[i])
            if not self._place_class(t, first, last):
                return False
        return True

    def hold(self, a: int) -> None:
        """Give the resources of a slot a new `mark`."""
        self.stamp += 1
        for k in range(self.index.member_start[a], self.index.member_start[a + 1]):
            self.mark[self.index.member[k]] = self.stamp

    def _on_slot(self, a: int, first: int, last: int) -> bool:
        """If anyone plays a, the slack of its least regrets limits its own stays and the other joins."""
        start, end, paid = self.index.member_start[a], self.index.member_start[a + 1], self.extra[a]
        selfish = self.index.selfish[self.index.slot_class[a]]
        self.hold(a)
        for k in range(start, end):
            paid += self.least_stay[self.index.member[k]]
            self._limit[self.index.member[k]] = self.unbounded
        for b in range(first, last if selfish else first):
            slack, shared = self.extra[b] + self.doubt - paid, 0
            for k in range(self.index.member_start[b], self.index.member_start[b + 1]):
                i = self.index.member[k]
                slack += self.least_stay[i] if self.mark[i] == self.stamp else self.most_join[self.joins + i]
                shared += self.mark[i] == self.stamp
            if slack < 0:
                return self._keep_counts(a, 0, 0)
            self._slack[b] = slack
            for k in range(start, end):
                i = self.index.member[k]
                if self.least_stay[i] + slack < self._limit[i] and not (shared and self._holds(b, i)):
                    self._limit[i] = self.least_stay[i] + slack
        self.work += 8 * (self.index.member_start[last] - self.index.member_start[first])
        room = bit(60)
        for k in range(start, end):
            room = min(room, self._heaviest_within(self.index.member[k]))
        if not self._keep_counts(a, 0, room):
            return False
        if self.count[1, a]:
            self._note_limits(a, first, last, selfish)
        return True

    def _holds(self, b: int, i: int) -> bool:
        found = False
        for k in range(self.index.member_start[b], self.index.member_start[b + 1]):
            found |= self.index.member[k] == i
        return found

    def _heaviest_within(self, i: int) -> int:
        for c in range(self._start[i + 1] - 1, self._start[i] - 1, -1):
            if self._alive[c] and self._prices[c, 0] <= self._limit[i]:
                return self._place[c, 2]
        return 0

    def _note_limits(self, a: int, first: int, last: int, selfish: int) -> None:
        """A resource in use suits some open slot, and any resource suits some open slot of each class."""
        start, end = self.index.member_start[first], self.index.member_start[last]
        for k in range(start, end):
            self._need[self.index.member[k]] = -self.unbounded
        for b in range(first, last if selfish else first):
            for k in range(self.index.member_start[b], self.index.member_start[b + 1]):
                i = self.index.member[k]
                if self.mark[i] != self.stamp:
                    self._need[i] = max(self._need[i], self.most_join[self.joins + i] - self._slack[b])
        for k in range(start, end):
            i = self.index.member[k]
            self._own_floor[i] = min(self._own_floor[i], self._need[i])
            if self.count[0, a]:
                self._floor[self.joins + i] = max(self._floor[self.joins + i], self._need[i])
        for k in range(self.index.member_start[a], self.index.member_start[a + 1]):
            i = self.index.member[k]
            self._cap[i], self.member_cap[k] = max(self._cap[i], self._limit[i]), self._limit[i]
            if self.count[0, a]:
                self._sure_cap[i] = min(self._sure_cap[i], self._limit[i])

    def _keep_counts(self, a: int, low: int, high: int) -> bool:
        """Only a large change, or one to or from 0, asks for another round."""
        old_low, old_high = self.count[0, a], self.count[1, a]
        low, high = max(low, old_low), min(high, old_high)
        if (weight := self.index.class_weight[self.index.slot_class[a]]) > 1:
            low, high = low + -low % weight, high - high % weight
        self.count[0, a], self.count[1, a] = low, high
        if low - old_low + old_high - high > (old_high - old_low) >> 4 or old_low == 0 < low:
            self._changed = True
        return low <= high

    def _place_class(self, t: int, first: int, last: int) -> bool:
        """Its counts sum to its size. That also limits how many of it are on each resource."""
        unplaced, surplus = self.index.class_size[t], -self.index.class_size[t]
        for a in range(first, last):
            unplaced, surplus = unplaced - self.count[0, a], surplus + self.count[1, a]
        if unplaced < 0 or surplus < 0:
            return False
        start, end = self.index.member_start[first], self.index.member_start[last]
        for k in range(start, end):
            self._low_on[self.index.member[k]] = self._high_on[self.index.member[k]] = 0
        for a in range(first, last):
            for k in range(self.index.member_start[a], self.index.member_start[a + 1]):
                self._low_on[self.index.member[k]] += self.count[0, a]
                self._high_on[self.index.member[k]] += self.count[1, a]
            if not self._keep_counts(a, self.count[1, a] - surplus, self.count[0, a] + unplaced):
                return False
        for k in range(start, end):
            i = self.index.member[k]
            if self._high_on[i]:
                self._fewest[i] += max(self._low_on[i], self._high_on[i] - surplus)
                self._most[i] += min(self._high_on[i], self._low_on[i] + unplaced)
                self._high_on[i] = 0
        return True

    def _on_loads(self) -> bool:
        """A load is the sum of the counts of the slots that hold its resource."""
        for i in range(self.index.resources):
            cap = min(self._cap[i], self._sure_cap[i])
            for c in range(self._start[i], self._start[i + 1]):
                misfit = self._place[c, 2] < self._fewest[i] or self._place[c, 1] > self._most[i]
                dear = self._place[c, 1] > 0 and self._prices[c, 0] > cap
                for k in range(self.index.joins):
                    misfit |= self._prices[c, 3 + 2 * k] < self._floor[k * self.index.resources + i]
                if self._alive[c] and (misfit or dear):
                    self._alive[c], self._changed = False, True
            spare, lacking = self.heaviest[i], self.lightest[i]
            for u in range(self.index.user_start[i], self.index.user_start[i + 1]):
                a = self.index.user[u]
                spare, lacking = spare - self.count[0, a], lacking - self.count[1, a]
            for u in range(self.index.user_start[i], self.index.user_start[i + 1]):
                a = self.index.user[u]
                if not self._keep_counts(a, self.count[1, a] + lacking, self.count[0, a] + spare):
                    return False
        return True
