"""Refute a box of singleton followers by counting places, in a depth-first search over the resources' stays.

A follower pays at most the least join that she could move to: her *level*. So on each resource she has only
so much *room*, and Hall's condition must hold. A flow tests it, for the classes in order of level.

The flow may put her on a resource whose join could still be high. Then either its stay is above her level,
and she loses that room, or its join is at most one rise above her level, which then caps the level of every
class that may use it. With weights, the flow must also be made of whole followers.

A flow that passes may leave places empty, and so tempt followers to move. The *thorough* search splits there
too. Above a low stay a resource then needs a least load, which the flow must bring.
"""

from typing import Any

import cython

from ...core.buffers import filled, filled_reals, integers
from .narrowing import Narrowing
from .places import Places

DEEPEST = 2000


class LevelCounting:
    """The fields are described in `levels.pxd`."""

    @cython.locals(rules=Narrowing, i=cython.Py_ssize_t, c=cython.Py_ssize_t)
    def __init__(self, rules: Narrowing, start: Any, place: Any, prices: Any, rise: Any, most: Any) -> None:
        """The cells of resource i run from `start[i]`. `most` holds each slot's greatest count."""
        self.index = index = rules.index
        self.extra, self.doubt, self.unbounded = rules.extra, rules.doubt, rules.unbounded
        self.start, self.place, self.prices, self.rise, self.most = start, place, prices, rise, integers(most)
        resources, classes = index.resources, index.classes
        self.least_above, self.reach = filled(len(place)), integers(place[:, 2].tolist())
        for i in range(resources):
            least = self.unbounded
            for c in range(self.start[i + 1] - 1, self.start[i] - 1, -1):
                least = self.least_above[c] = min(least, self.prices[c, 0]) if self.place[c, 1] else least
        self.floor, self.ceiling = filled(resources, -2 * self.unbounded), filled(resources, self.unbounded)
        self.used, self.stay, self.seen = [filled(resources) for _ in range(3)]
        self.join = filled(resources * index.joins)
        self.cap, self.level, self.places = filled(index.slots), filled(classes), Places(index)
        self.trail = memoryview(filled(5 * DEEPEST)).cast("B").cast("q", (DEEPEST, 5))
        self.scale, self.blame = 1.0, filled_reals(resources)
        self.depth = self.visit = self.work = 0
        self.refuted = self.survived = self.thorough = False
        self.held, self.temptation = filled(resources), filled_reals(resources)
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
                    self._blame_last_split()
                    self._backtrack()

    def _blame_last_split(self) -> None:
        """Resources in recent conflicts are split first, as in a SAT solver's activity."""
        if self.depth:
            i = self.trail[self.depth - 1, 0]
            for j in range(self.index.resources):
                self.blame[j] = 0.99 * self.blame[j] + 0.01
            self.blame[i if i >= 0 else self.index.member[-1 - i]] += 1

    def _backtrack(self) -> None:
        """A step holds a resource and a stay, or −1 − a slot and a count, and what they replaced.

        The low side comes first.
        """
        while self.depth:
            step = self.depth - 1
            i, value = self.trail[step, 0], self.trail[step, 1]
            if i >= 0:
                was_low, self.ceiling[i], self.used[i] = (
                    self.floor[i] < value,
                    self.trail[step, 3],
                    self.trail[step, 4],
                )
                self.floor[i] = value if was_low else self.trail[step, 2]
            else:
                s = -1 - i
                was_low, self.most[s] = self.places.least[s] <= value, self.trail[step, 3]
                self.places.least[s] = value + self._weight_of(s) if was_low else self.trail[step, 2]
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

    def _weight_of(self, s: int) -> int:
        return self.index.class_weight[self.index.slot_class[s]]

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
                self.level[t] = self.places.key[t] = least
                for s in range(first, last):
                    self.cap[s] = (second if s == cheapest else least) - self.extra[s]
                    self.places.key[t] -= self.extra[s] // (last - first) if self.extra[s] else 0
            self.work += 6 * self.index.slots
            if not self._cap_stays():
                return

    def _cap_stays(self) -> bool:
        changed = False
        for i in range(self.index.resources):
            stay, sure = -self.unbounded, self.stay[i]
            for u in range(self.index.user_start[i], self.index.user_start[i + 1]):
                s = self.index.user[u]
                stay = max(stay, self.cap[s]) if self.most[s] else stay
                sure = min(sure, self.cap[s]) if self.places.least[s] else sure
            stay = min(stay, sure)
            if self.index.joins > 1:
                stay = self._add_weights(i, stay)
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
                other = self._weight_of(s) if bears else 0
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

    def _need(self, i: int) -> int:
        """The least load of a cell that the node allows."""
        for c in range(self.start[i], self.start[i + 1]):
            self.work += 2
            if not self.place[c, 1]:
                if not self.used[i]:
                    return 0
            elif (
                self.prices[c, 0] <= self.stay[i] and self.prices[c, 1] > self.floor[i] and self.reach[c] > 0
            ):
                return self.place[c, 1]
        return self.unbounded

    def _fits(self) -> bool:
        for i in range(self.index.resources):
            if self.join[i] == -self.unbounded:
                return False
            if self.thorough:
                self.places.need[i] = self._need(i)
        for s in range(self.index.slots):
            room, weight = self._room(s), self._weight_of(s)
            most = min(room, self.most[s])
            self.places.most[s] = most - most % weight if weight > 1 else most
            self.places.room[s] = room if self.places.most[s] else 0
            self.places.settled[s] = self.used[self.index.member[s]] or (
                self._join_of(s) >= self.unbounded > 2 * self.cap[s]
            )
        self.places.work = 0
        fits = self.places.fit()
        self.work += self.places.work + 12 * self.index.slots
        return fits

    def _branch(self) -> bool:
        """Split a stay while that may lower a level or turn someone out, and then a broken count."""
        if (s := self._most_lowering()) >= 0 or (s := self._most_crowded()) >= 0:
            i = self.index.member[s]
            self._split_stay(i, min(self.cap[s], self.stay[i]))
        elif self.thorough and (i := self._most_tempting()) >= 0:
            self._split_stay(i, self.prices[self.held[i], 1] if self.used[i] else self.stay[i])
            return True
        elif (s := self._heaviest_broken()) >= 0:
            whole = self.places.flow[s] - self.places.flow[s] % self._weight_of(s)
            self._push(-1 - s, whole, self.places.least[s], self.most[s], 0)
            self.most[s] = whole
        return s >= 0

    def _split_stay(self, i: int, stay: int) -> None:
        self._push(i, stay, self.floor[i], self.ceiling[i], self.used[i])
        self.ceiling[i], self.used[i] = stay, True

    def _push(self, subject: int, value: int, low: int, high: int, used: int) -> None:
        step, self.depth = self.depth, self.depth + 1
        self.trail[step, 0], self.trail[step, 1], self.trail[step, 4] = subject, value, used
        self.trail[step, 2], self.trail[step, 3] = low, high

    def _most_lowering(self) -> int:
        """A used slot of the lowest classes, on the resource whose low side lowers most levels, or −1."""
        self.visit += 1
        best, chosen, lowest = 0.0, -1, -1
        for t in range(self.index.classes):
            places = 0.0
            for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                places += self.places.room[s]
            self.pressure[t] = (self.index.class_size[t] / places) ** 2
        for k in range(self.index.classes):
            t = self.places.order[k]
            for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                i = self.index.member[s]
                if not self.places.flow[s] or self.seen[i] == self.visit:
                    continue
                self.seen[i], stay = self.visit, min(self.cap[s], self.stay[i])
                if self.used[i] and stay >= self.stay[i]:
                    continue
                score = self._lowering(i, stay) * self.blame[i]
                lowest = t if score and lowest < 0 else lowest
                if score:
                    score /= (1 + 4.0 * (self.places.key[t] - self.places.key[lowest]) / self.scale) ** 2
                if score > best:
                    best, chosen = score, s
        return chosen

    def _lowering(self, i: int, stay: int) -> float:
        """The followers whose levels fall if resource i is used at this stay, times the need for it."""
        join, lowered, needed, known = self.unbounded, 0.0, 0.0, -1
        for u in range(self.index.user_start[i], self.index.user_start[i + 1]):
            s = self.index.user[u]
            t = self.index.slot_class[s]
            if self.index.class_join[t] != known:
                known = self.index.class_join[t]
                join = self._greatest_join(i, known, stay, True)
            if (drop := self.level[t] - join - self.extra[s] - self.doubt) > 0:
                lowered += self.index.class_size[t] * (drop / (drop + self.scale))
            if self.cap[s] <= stay:
                needed += self.places.room[s] * self.pressure[t]
        self.work += 4 * (self.index.user_start[i + 1] - self.index.user_start[i])
        return lowered * needed

    def _most_crowded(self) -> int:
        """The used slot whose room the flow exceeds furthest, if its stay is still undecided, or −1."""
        chosen, most = -1, 0
        for s in range(self.index.slots):
            i = self.index.member[s]
            excess = self.places.load[i] - self.places.room[s]
            if self.places.flow[s] and excess > most and self.cap[s] < self.stay[i]:
                chosen, most = s, excess
        return chosen

    def _most_tempting(self) -> int:
        """The resource that the flow's followers gain most by joining, if its stay can be split, or −1."""
        for i in range(self.index.resources):
            c = self.start[i]
            while c + 1 < self.start[i + 1] and self.place[c, 2] < self.places.load[i]:
                c += 1
            self.held[i], self.temptation[i], self.work = c, 0, self.work + c - self.start[i]
        for t in range(self.index.classes):
            first, last, paid, dearest = self.index.slot_start[t], self.index.slot_start[t + 1], 0, -1
            for s in range(first, last if self.index.selfish[t] else first):
                own = self.prices[self.held[self.index.member[s]], 0] + self.extra[s]
                if self.places.flow[s] and (dearest < 0 or own > paid):
                    paid, dearest = own, s
            for s in range(first, last if dearest >= 0 else first):
                i = self.index.member[s]
                offer = (
                    self.prices[self.held[i], 3 + 2 * self.index.class_join[t]] + self.extra[s] + self.doubt
                )
                if s != dearest and offer < paid:
                    self.temptation[i] += self.places.flow[dearest] * cython.cast(cython.double, paid - offer)
        self.work += 6 * self.index.slots
        best, chosen = 0.0, -1
        for i in range(self.index.resources):
            stay = self.prices[self.held[i], 1] if self.used[i] else self.stay[i]
            self.temptation[i] *= self.blame[i]
            if self.temptation[i] > best and self.floor[i] < stay < self.stay[i] + (not self.used[i]):
                best, chosen = self.temptation[i], i
        return chosen

    def _heaviest_broken(self) -> int:
        """Of the slots whose flow is no whole number of followers, one of the heaviest class, or −1."""
        chosen, heaviest = -1, 0.0
        for s in range(self.index.slots):
            score = self._weight_of(s) * self.blame[self.index.member[s]]
            if score > heaviest and self.places.flow[s] % self._weight_of(s):
                chosen, heaviest = s, score
        return chosen
