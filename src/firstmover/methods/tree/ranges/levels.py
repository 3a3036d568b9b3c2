"""Refute a box of singleton followers by counting places, in a depth-first search over the resources' stays.

A follower pays at most the least join that she could move to: her *level*. So on each resource she has only
so much *room*, and Hall's condition must hold. A flow tests it, for the classes in order of level.

The flow may put her on a resource whose join could still be high. Then either its stay is above her level,
and she loses that room, or its join is at most one rise above her level, which then caps the level of every
class that may use it.
"""

from typing import Any

import cython

from ...core.buffers import filled, filled_reals, integers
from .narrowing import Narrowing

DEEPEST = 2000


class LevelCounting:
    """The fields are described in `levels.pxd`."""

    @cython.locals(rules=Narrowing, i=cython.Py_ssize_t, c=cython.Py_ssize_t)
    def __init__(self, rules: Narrowing, start: Any, place: Any, prices: Any, rise: Any, most: Any) -> None:
        """The cells of resource i run from `start[i]`. `most` holds each slot's greatest count."""
        self.index = index = rules.index
        self.extra, self.doubt, self.unbounded = rules.extra, rules.doubt, rules.unbounded
        self.start, self.place, self.prices, self.rise, self.most = start, place, prices, rise, most
        resources, classes = index.resources, index.classes
        self.least_above, self.reach = filled(len(place)), integers(place[:, 2].tolist())
        for i in range(resources):
            least = self.unbounded
            for c in range(self.start[i + 1] - 1, self.start[i] - 1, -1):
                least = self.least_above[c] = min(least, self.prices[c, 0]) if self.place[c, 1] else least
        self.floor, self.ceiling = filled(resources, -2 * self.unbounded), filled(resources, self.unbounded)
        self.used, self.stay, self.size, self.load, self.via = [filled(resources) for _ in range(5)]
        self.join = filled(resources * index.joins)
        self.cap, self.room, self.seats, self.flow = [filled(index.slots) for _ in range(4)]
        self.level, self.key, self.back, self.queue, self.met = [filled(classes) for _ in range(5)]
        self.order, self.seen = integers(range(classes)), filled(resources)
        self.trail = memoryview(filled(5 * DEEPEST)).cast("B").cast("q", (DEEPEST, 5))
        self.scale = 1.0
        self.depth = self.visit = self.work = 0
        self.refuted = self.survived = False
        self.deepest, self.pressure = DEEPEST, filled_reals(classes)

    def advance(self, budget: int) -> None:
        """Search until the box is `refuted`, a flow has `survived`, or so much work is done."""
        self.work = 0
        with cython.nogil:
            while self.work < budget and not (self.refuted or self.survived):
                self._cap_levels()
                if self._fits():
                    self.survived = self.depth == self.deepest or not self._branch()
                else:
                    self._backtrack()

    def _backtrack(self) -> None:
        """A step holds a resource, a stay, and the old floor, ceiling and use. The low side comes first."""
        while self.depth:
            i, stay = self.trail[self.depth - 1, 0], self.trail[self.depth - 1, 1]
            was_low = self.floor[i] < stay
            self.ceiling[i], self.used[i] = self.trail[self.depth - 1, 3], self.trail[self.depth - 1, 4]
            self.floor[i] = stay if was_low else self.trail[self.depth - 1, 2]
            if was_low:
                return
            self.depth -= 1
        self.refuted = True

    def _greatest_join(self, i: int, k: int, stay: int, used: int) -> int:
        """For the kth weight, if the stay, where there is one, lies above the floor and at most at `stay`."""
        join = -self.unbounded
        for c in range(self.start[i], self.start[i + 1]):
            if not self.place[c, 1]:
                join = join if used else self.prices[c, 3 + 2 * k]
            elif self.prices[c, 0] <= stay and self.prices[c, 1] > self.floor[i] < stay and self.reach[c] > 0:
                join = max(join, min(self.prices[c, 3 + 2 * k], stay + self.rise[k, c]))
        self.work += 3 * (self.start[i + 1] - self.start[i])
        return join

    def _cap_joins(self, i: int) -> bool:
        """Returns whether one fell."""
        changed = False
        for k in range(self.index.joins):
            at, join = k * self.index.resources + i, self._greatest_join(i, k, self.stay[i], self.used[i])
            changed, self.join[at] = changed or join < self.join[at], join
        return changed

    def _join_of(self, s: int) -> int:
        return self.join[
            self.index.class_join[self.index.slot_class[s]] * self.index.resources + self.index.member[s]
        ]

    def _cap_levels(self) -> None:
        """Joins cap the levels, and those cap the stays. Nobody moves to where she is."""
        for i in range(self.index.resources):
            self.stay[i] = self.ceiling[i]
            for c in range(self.start[i], self.start[i + 1] if self.index.joins > 1 else 0):
                self.reach[c] = self.place[c, 2]
            self._cap_joins(i)
        for _ in range(6):
            for t in range(self.index.classes):
                first, last = self.index.slot_start[t], self.index.slot_start[t + 1]
                least, second, cheapest = self.unbounded, self.unbounded, -1
                for s in range(first, last if self.index.selfish[t] else first):
                    offer = self._join_of(s) + self.extra[s] + self.doubt
                    if offer < second:
                        second = max(least, offer)
                        if offer < least:
                            least, cheapest = offer, s
                self.level[t], self.key[t] = least, 0
                for s in range(first, last):
                    self.cap[s] = (second if s == cheapest else least) - self.extra[s]
                    self.key[t] += self.extra[s] // (last - first) if self.extra[s] else 0
                self.key[t] = least - self.key[t]
            self.work += 6 * self.index.slots
            if not self._cap_stays():
                return

    def _cap_stays(self) -> bool:
        changed = False
        for i in range(self.index.resources):
            stay = -self.unbounded
            for u in range(self.index.user_start[i], self.index.user_start[i + 1]):
                if self.most[self.index.user[u]]:
                    stay = max(stay, self.cap[self.index.user[u]])
            if self.index.joins > 1:
                stay = self._add_weights(i, min(stay, self.stay[i]))
            if stay < self.stay[i]:
                self.stay[i] = stay
                changed |= self._cap_joins(i)
        return changed

    def _add_weights(self, i: int, cap: int) -> int:
        """A load is a multiple of the greatest common divisor of the weights of those who bear its stay.

        Returns the greatest stay up to `cap` that this leaves.
        """
        stay = -self.unbounded
        for c in range(self.start[i], self.start[i + 1]):
            if self.prices[c, 0] > cap or not self.place[c, 1]:
                continue
            step = 0
            for u in range(self.index.user_start[i], self.index.user_start[i + 1]):
                s = self.index.user[u]
                bears = self.most[s] > 0 and self.cap[s] >= self.prices[c, 0]
                other = self.index.class_weight[self.index.slot_class[s]] if bears else 0
                while other:
                    step, other = other, step % other
            self.reach[c] = self.place[c, 2] - self.place[c, 2] % step if step else 0
            if self.reach[c] < self.place[c, 1]:
                self.reach[c] = -1
            else:
                stay = max(stay, min(cap, self.prices[c, 1]))
            self.work += 6 * (self.index.user_start[i + 1] - self.index.user_start[i])
        return stay

    def _room(self, s: int) -> int:
        """The greatest load at which a follower would stay on a slot, or 0."""
        i = self.index.member[s]
        stay, low, high = min(self.cap[s], self.stay[i]), self.start[i], self.start[i + 1]
        if stay <= self.floor[i] or not self.most[s] or self.least_above[low] > stay:
            return 0
        while high - low > 1:
            middle = (low + high) >> 1
            low, high = (middle, high) if self.least_above[middle] <= stay else (low, middle)
        while low > self.start[i] and self.reach[low] < 0:
            low -= 1
        return max(0, self.reach[low])

    def _fits(self) -> bool:
        """The classes placed so far use no resource beyond the greatest room that one of them has there."""
        for k in range(1, self.index.classes):
            t, j = self.order[k], k
            while j and self.key[self.order[j - 1]] > self.key[t]:
                self.order[j], j = self.order[j - 1], j - 1
            self.order[j], self.work = t, self.work + k - j
        for i in range(self.index.resources):
            if self.join[i] == -self.unbounded:
                return False
            self.size[i] = self.load[i] = 0
        spare = 0
        for k in range(self.index.classes):
            t = self.order[k]
            for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                i, self.room[s], self.flow[s] = self.index.member[s], self._room(s), 0
                self.seats[s] = min(self.room[s], self.most[s])
                if self.index.class_weight[t] > 1:
                    self.seats[s] -= self.seats[s] % self.index.class_weight[t]
                    self.room[s] *= self.seats[s] > 0
                if self.room[s] > self.size[i]:
                    spare, self.size[i] = spare + self.room[s] - self.size[i], self.room[s]
            spare -= self.index.class_size[t]
            self.work += 12 * (self.index.slot_start[t + 1] - self.index.slot_start[t])
            if spare < 0:
                return False
        for i in range(self.index.resources):
            self.size[i] = 0
        for k in range(self.index.classes):  # noqa: SIM110  A kernel has no generators.
            if not self._place(self.order[k]):
                return False
        return True

    def _place(self, t: int) -> bool:
        """First where nothing is left to decide, then anywhere, and last by moving others."""
        first, last, left = self.index.slot_start[t], self.index.slot_start[t + 1], self.index.class_size[t]
        for s in range(first, last):
            self.size[self.index.member[s]] = max(self.size[self.index.member[s]], self.room[s])
        for anywhere in range(2):
            for s in range(first, last if left else first):
                i = self.index.member[s]
                if anywhere or self.used[i] or self._join_of(s) >= self.unbounded > 2 * self.cap[s]:
                    count = min(left, self.seats[s] - self.flow[s], self.size[i] - self.load[i])
                    self.flow[s], self.load[i], left = (
                        self.flow[s] + count,
                        self.load[i] + count,
                        left - count,
                    )
        self.work += 6 * (last - first)
        while left:
            if not (count := self._augment(t, left)):
                return False
            left -= count
        return True

    def _augment(self, root: int, count: int) -> int:
        """Place up to `count` followers along a shortest augmenting path, and return how many."""
        self.visit += 1
        self.queue[0], self.met[root], head, tail, end = root, self.visit, 0, 1, -1
        while head < tail and end < 0:
            t, head = self.queue[head], head + 1
            for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                i = self.index.member[s]
                if self.seen[i] == self.visit or self.flow[s] >= self.seats[s]:
                    continue
                self.seen[i], self.via[i] = self.visit, s
                if self.load[i] < self.size[i]:
                    end = i
                    break
                for u in range(self.index.user_start[i], self.index.user_start[i + 1]):
                    other = self.index.user[u]
                    if self.flow[other] and self.met[self.index.slot_class[other]] != self.visit:
                        self.queue[tail] = self.index.slot_class[other]
                        self.met[self.queue[tail]], self.back[self.queue[tail]] = self.visit, other
                        tail += 1
                self.work += 2 * (self.index.user_start[i + 1] - self.index.user_start[i])
            self.work += 2 * (self.index.slot_start[t + 1] - self.index.slot_start[t])
        if end < 0:
            return 0
        count = min(count, self.size[end] - self.load[end])
        for moving in range(2):
            s = self.via[end]
            while True:
                t = self.index.slot_class[s]
                if moving:
                    self.flow[s] += count
                else:
                    count = min(count, self.seats[s] - self.flow[s])
                if t == root:
                    break
                if moving:
                    self.flow[self.back[t]] -= count
                else:
                    count = min(count, self.flow[self.back[t]])
                s = self.via[self.index.member[self.back[t]]]
        self.load[end] += count
        return count

    def _branch(self) -> bool:
        """Choose the resource whose low side lowers most levels, among those that the lowest classes use."""
        self.visit += 1
        best, chosen, lowest = 0.0, -1, -1
        for t in range(self.index.classes):
            places = 0.0
            for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                places += self.room[s]
            self.pressure[t] = (self.index.class_size[t] / places) ** 2
        for k in range(self.index.classes):
            t = self.order[k]
            for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                i = self.index.member[s]
                if not self.flow[s] or self.seen[i] == self.visit:
                    continue
                self.seen[i], stay = self.visit, min(self.cap[s], self.stay[i])
                if self.used[i] and stay >= self.stay[i]:
                    continue
                join, lowered, needed, known = self.unbounded, 0.0, 0.0, -1
                for u in range(self.index.user_start[i], self.index.user_start[i + 1]):
                    other = self.index.user[u]
                    if self.index.class_join[self.index.slot_class[other]] != known:
                        known = self.index.class_join[self.index.slot_class[other]]
                        join = self._greatest_join(i, known, stay, True)
                    drop = self.level[self.index.slot_class[other]] - join - self.extra[other] - self.doubt
                    if drop > 0:
                        lowered += self.index.class_size[self.index.slot_class[other]] * (
                            drop / (drop + self.scale)
                        )
                    if self.cap[other] <= stay:
                        needed += self.room[other] * self.pressure[self.index.slot_class[other]]
                self.work += 4 * (self.index.user_start[i + 1] - self.index.user_start[i])
                lowest = t if lowered and lowest < 0 else lowest
                lateness = 1 + 4.0 * (self.key[t] - self.key[lowest]) / self.scale if lowered else 1.0
                score = lowered * needed / (lateness * lateness) if lowered else 0.0
                if score > best:
                    best, chosen = score, s
        if chosen < 0:
            return False
        i, step = self.index.member[chosen], self.depth
        self.trail[step, 0], self.trail[step, 1] = i, min(self.cap[chosen], self.stay[i])
        self.trail[step, 2], self.trail[step, 3], self.trail[step, 4] = (
            self.floor[i],
            self.ceiling[i],
            self.used[i],
        )
        self.ceiling[i], self.used[i], self.depth = self.trail[step, 1], True, step + 1
        return True
