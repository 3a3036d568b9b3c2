"""The followers' rules on ranges. They compare each action with each alternative, at the kindest prices.

A follower on slot a regrets not playing b by stay(a∖b) − join(b∖a) + extra(a) − extra(b). In an equilibrium
that is at most 0, unless b∖a holds a resource too full for her, whose join counts as infinite here.
"""

from typing import Any

import cython
from cython.cimports.firstmover.methods.core.arithmetic import bit
from cython.cimports.firstmover.methods.core.index import holds

from ...core.buffers import filled
from ...core.index import Index
from .domains import Domains

ROUNDS = 40


class Narrowing(Domains):
    """The fields are described in `narrowing.pxd`."""

    def __init__(self, index: Index, extra: Any, doubt: int, capacity: Any) -> None:
        super().__init__(index)
        self.extra, self.doubt, self.capacity = extra, doubt, capacity
        self.mark, self._own_floor, self._need, self._limit = [filled(index.resources) for _ in range(4)]
        self._slack, self.stamp = filled(index.slots), 0

    def narrow(self, place: Any, prices: Any, count: Any, alive: Any) -> bool:
        """Narrow the counts, and clear the flags of cells that hold no equilibrium. False if none is left."""
        is_open = self.enter(place, prices, count, alive)
        with cython.nogil:
            is_open = is_open and self.propagate()
        count[0, :], count[1, :] = self.low, self.high
        return is_open

    def propagate(self) -> bool:
        """Run the rules that wait, and those that they wake. False if nothing is left."""
        for _ in range(ROUNDS * (self.index.classes + self.index.resources)):
            if not self.waiting:
                break
            rule = self.next_rule()
            if not (
                self._on_class(rule)
                if rule < self.index.classes
                else self._on_load(rule - self.index.classes)
            ):
                return False
        self.clear()
        return True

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

    def _on_class(self, t: int) -> bool:
        first, last = self.index.slot_start[t], self.index.slot_start[t + 1]
        self.joins = self.index.class_join[t] * self.index.resources
        if self.index.disjoint[t] and self.index.selfish[t]:
            return self._on_disjoint(first, last) and self._place_class(t, first, last)
        for k in range(self.index.member_start[first], self.index.member_start[last]):
            self._own_floor[self.index.member[k]] = self.unbounded
        for a in range(first, last):
            if self.high[a] and not self._on_slot(a, first, last):
                return False
        for k in range(self.index.member_start[first], self.index.member_start[last]):
            self._raise_floor(self.index.member[k], self._own_floor[self.index.member[k]])
        return self._place_class(t, first, last)

    def _on_disjoint(self, first: int, last: int) -> bool:
        """The same in linear time. With nothing shared, only the two least joins limit a stay."""
        least, second, cheapest = self.unbounded, self.unbounded, -1
        for b in range(first, last):
            offer = self.extra[b] + self.doubt
            for k in range(self.index.member_start[b], self.index.member_start[b + 1]):
                offer += self.most_join[self.joins + self.index.member[k]]
            self._slack[b], second = offer, min(second, max(least, offer))
            if offer < least:
                least, cheapest = offer, b
        least_paid, surest, sure, next_sure = self.unbounded, -1, -self.unbounded, -self.unbounded
        for a in range(first, last):
            if not self.high[a]:
                continue
            paid = self._least_paid(a)
            slack = (second if a == cheapest else least) - paid
            for k in range(self.index.member_start[a], self.index.member_start[a + 1]):
                self._limit[self.index.member[k]] = self.least_stay[self.index.member[k]] + slack
            if not (self._bear_limits(a) if slack >= 0 else self.keep_counts(a, 0, 0)):
                return False
            least_paid = min(least_paid, paid) if self.high[a] else least_paid
            if self.low[a]:
                next_sure = max(next_sure, min(sure, paid))
                if paid > sure:
                    sure, surest = paid, a
        for b in range(first, last):
            paid = max(next_sure if b == surest else sure, -self.unbounded if self.high[b] else least_paid)
            for k in range(self.index.member_start[b], self.index.member_start[b + 1]):
                i = self.index.member[k]
                if paid > -self.unbounded:
                    self._raise_floor(i, self.most_join[self.joins + i] - self._slack[b] + paid)
        self.work += 30 * (self.index.member_start[last] - self.index.member_start[first])
        return True

    def _least_paid(self, a: int) -> int:
        paid = self.extra[a]
        for k in range(self.index.member_start[a], self.index.member_start[a + 1]):
            paid += self.least_stay[self.index.member[k]]
        return paid

    def _raise_floor(self, i: int, floor: int) -> None:
        if floor > max(self.join_floor[self.joins + i], self.least_join[self.joins + i]):
            self.join_floor[self.joins + i] = floor
            self.wake(self.index.classes + i)

    def hold(self, a: int) -> None:
        """Give the resources of a slot a new `mark`."""
        self.stamp += 1
        for k in range(self.index.member_start[a], self.index.member_start[a + 1]):
            self.mark[self.index.member[k]] = self.stamp

    def _on_slot(self, a: int, first: int, last: int) -> bool:
        """If anyone plays a, the slack of its least regrets limits its own stays and the other joins."""
        start, end, paid = self.index.member_start[a], self.index.member_start[a + 1], self._least_paid(a)
        selfish = self.index.selfish[self.index.slot_class[a]]
        self.hold(a)
        for k in range(start, end):
            self._limit[self.index.member[k]] = self.unbounded
        for b in range(first, last if selfish else first):
            slack, shared = self.extra[b] + self.doubt - paid, 0
            for k in range(self.index.member_start[b], self.index.member_start[b + 1]):
                i = self.index.member[k]
                slack += self.least_stay[i] if self.mark[i] == self.stamp else self.most_join[self.joins + i]
                shared += self.mark[i] == self.stamp
            if slack < 0:
                return self.keep_counts(a, 0, 0)
            self._slack[b] = slack
            for k in range(start, end):
                i = self.index.member[k]
                if self.least_stay[i] + slack < self._limit[i] and not (shared and holds(self.index, b, i)):
                    self._limit[i] = self.least_stay[i] + slack
        self.work += 8 * (self.index.member_start[last] - self.index.member_start[first])
        if not self._bear_limits(a):
            return False
        if self.high[a]:
            self._note_floors(a, first, last, selfish)
        return True

    def _bear_limits(self, a: int) -> bool:
        """A slot holds no more than fit within the limits on its stays, which then cap those stays."""
        room = bit(60)
        for k in range(self.index.member_start[a], self.index.member_start[a + 1]):
            room = min(room, self._heaviest_within(self.index.member[k]))
        if not self.keep_counts(a, 0, room):
            return False
        for k in range(self.index.member_start[a], self.index.member_start[a + 1] if self.high[a] else 0):
            i = self.index.member[k]
            if self._limit[i] < min(self.member_cap[k], self.most_stay[i]):
                self.member_cap[k] = self._limit[i]
                self.wake(self.index.classes + i)
        return True

    def _heaviest_within(self, i: int) -> int:
        for c in range(self.start[i + 1] - 1, self.start[i] - 1, -1):
            if self.alive[c] and self.prices[c, 0] <= self._limit[i]:
                return self.place[c, 2]
        return 0

    def _note_floors(self, a: int, first: int, last: int, selfish: int) -> None:
        """Each join suits some open slot of the class, and every slot that is surely used."""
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
            if self.low[a]:
                self._raise_floor(i, self._need[i])

    def _place_class(self, t: int, first: int, last: int) -> bool:
        """Its counts sum to its size."""
        unplaced, surplus = self.index.class_size[t], -self.index.class_size[t]
        for a in range(first, last):
            unplaced, surplus = unplaced - self.low[a], surplus + self.high[a]
        if unplaced < 0 or surplus < 0:
            return False
        if unplaced < self.unplaced[t] or surplus < min(self.surplus[t], self.index.class_size[t]):
            self.wake_resources(first, last)
        self.unplaced[t], self.surplus[t] = unplaced, surplus
        for a in range(first, last):
            if not self.keep_counts(a, self.high[a] - surplus, self.low[a] + unplaced):
                return False
        return True

    def _on_load(self, i: int) -> bool:
        """A load is the sum of the counts of the slots that hold its resource, class by class."""
        first, last = self.index.user_start[i], self.index.user_start[i + 1]
        fewest = most = low = high = 0
        cap, sure_cap, spare, lacking = -self.unbounded, self.unbounded, 0, 0
        for u in range(first, last):
            a = self.index.user[u]
            t, low, high = self.index.slot_class[a], low + self.low[a], high + self.high[a]
            cap = max(cap, self.member_cap[self.index.user_member[u]]) if self.high[a] else cap
            sure_cap = min(sure_cap, self.member_cap[self.index.user_member[u]]) if self.low[a] else sure_cap
            if u + 1 == last or self.index.slot_class[self.index.user[u + 1]] != t:
                fewest += max(low, high - self.surplus[t])
                most += min(high, low + self.unplaced[t])
                spare, lacking, low, high = spare - low, lacking - high, 0, 0
        self.work += 20 + 12 * (last - first) + 3 * (self.start[i + 1] - self.start[i])
        if self._drop_cells(i, fewest, most, min(cap, sure_cap)) and not self.measure(i):
            return False
        spare, lacking = spare + self.heaviest[i], lacking + self.lightest[i]
        for u in range(first, last):
            a = self.index.user[u]
            if not self.keep_counts(a, self.high[a] + lacking, self.low[a] + spare):
                return False
        return True

    def _drop_cells(self, i: int, fewest: int, most: int, cap: int) -> bool:
        """Those with the wrong load, too high a stay or too low a join. Returns whether there were any."""
        dropped = False
        for c in range(self.start[i], self.start[i + 1]):
            if self.alive[c]:
                misfit = self.place[c, 2] < fewest or self.place[c, 1] > most
                misfit |= self.place[c, 1] > 0 and self.prices[c, 0] > cap
                for k in range(self.index.joins):
                    misfit |= self.prices[c, 3 + 2 * k] < self.join_floor[k * self.index.resources + i]
                self.alive[c], dropped = not misfit, dropped or misfit
        return dropped
