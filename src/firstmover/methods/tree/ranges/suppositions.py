"""Suppose that a load lies at one end of its range, and refute that.

The rules see one class at a time. Under a supposition they follow its effects from class to class, which is
strong where each resource has few users. A short search asks who brings a load that the sure slots cannot.
"""

import cython

from ...core.buffers import filled
from .narrowing import Narrowing


class Suppositions:
    """It goes on narrowing the box that `rules` have narrowed. See `suppositions.pxd` for the fields."""

    @cython.locals(rules=Narrowing)
    def __init__(self, rules: Narrowing) -> None:
        self.rules, self.index = rules, rules.index
        self._lightest, self._heaviest = [memoryview(filled(self.index.resources)) for _ in range(2)]
        self._side, self._met = filled(self.index.resources), filled(self.index.classes)
        self.turn = self.cases = self._stamp = 0
        self.cut_short = False

    def advance(self, budget: int, last_turn: int) -> bool:
        """Take the resources in turn, until the rules have done so much work. False if nothing is left."""
        self.rules.make_room()
        holds, self._limit = True, 3 * budget
        with cython.nogil:
            self._keep()
            while holds and self.turn < last_turn and self.rules.work < budget:
                i, self.turn = self.turn % self.index.resources, self.turn + 1
                holds = self._shave_end(i, True) and self._shave_end(i, False)
        return holds

    def _keep(self) -> None:
        self.rules.save(0)
        self._lightest[:], self._heaviest[:] = self.rules.lightest, self.rules.heaviest

    def _shave_end(self, i: int, top: bool) -> bool:
        """Try twice as many cells after each success, and half as many after a failure."""
        step = 1
        while step and self.rules.work < self._limit:
            live = 0
            for c in range(self.rules.start[i], self.rules.start[i + 1]):
                live += self.rules.alive[c]
            if not (step := min(step, live - 1)):
                break
            cut, self._cases_left = live - step if top else step, self.cases
            self._keep_cells(i, cut, top)
            refuted = self._refutes(1)
            self.rules.restore(0)
            if refuted:
                self._keep_cells(i, cut, not top)
                if not self.rules.propagate():
                    return False
                self._keep()
            step = 2 * step if refuted else step // 2
        return True

    def _keep_cells(self, i: int, cut: int, above: bool) -> None:
        """Keep the first `cut` live cells of a resource, or those `above` them. Neither side is empty."""
        for c in range(self.rules.start[i], self.rules.start[i + 1]):
            if self.rules.alive[c]:
                self.rules.alive[c], cut = above == (cut <= 0), cut - 1
        self.rules.measure(i)

    def _refutes(self, depth: int) -> bool:
        """By the rules, or by cases on whether a slot is used."""
        while self.rules.propagate() and self._can_bring(1) and self._can_bring(-1):
            if (a := self._needed_slot()) < 0:
                return False
            if not self._cases_left or depth == self.rules.depths or self.rules.work > self._limit:
                self.cut_short = True
                return False
            self._cases_left -= 1
            self.rules.save(depth)
            if self.rules.keep_counts(a, 1, self.rules.high[a]) and not self._refutes(depth + 1):
                return False
            self.rules.restore(depth)
            self.rules.keep_counts(a, 0, 0)
        return True

    def _can_bring(self, sign: int) -> bool:
        """Hall's condition for the resources whose least load has risen, or with −1, whose greatest fell.

        A class brings them at most what its sure counts do, and the rest on the open slot that holds most.
        """
        needed, self._stamp = 0, self._stamp + 1
        for i in range(self.index.resources):
            load = self.rules.lightest[i] if sign > 0 else self.rules.heaviest[i]
            self._side[i] = sign * (load != (self._lightest[i] if sign > 0 else self._heaviest[i]))
            needed += self._side[i] * load
        for i in range(self.index.resources):
            for u in range(self.index.user_start[i], self.index.user_start[i + 1] if self._side[i] else 0):
                t = self.index.slot_class[self.index.user[u]]
                if self._met[t] != self._stamp:
                    self._met[t], needed = self._stamp, needed - self._brought(t)
        self.rules.work += 3 * self.index.resources
        return needed <= 0

    def _brought(self, t: int) -> int:
        first, last = self.index.slot_start[t], self.index.slot_start[t + 1]
        sure, unplaced = 0, self.index.class_size[t]
        most = self.index.member_start[first] - self.index.member_start[last]
        for a in range(first, last):
            held = 0
            for k in range(self.index.member_start[a], self.index.member_start[a + 1]):
                held += self._side[self.index.member[k]]
            sure, unplaced = sure + held * self.rules.low[a], unplaced - self.rules.low[a]
            most = max(most, held) if self.rules.low[a] < self.rules.high[a] else most
            self.rules.work += 4 + 2 * (self.index.member_start[a + 1] - self.index.member_start[a])
        return sure + unplaced * most

    def _needed_slot(self) -> int:
        """An undecided slot of a resource whose risen load the sure slots cannot bring, or −1.

        The resource with the fewest such slots to spare goes first.
        """
        chosen, fewest = -1, 1e300
        for i in range(self.index.resources):
            if self.rules.lightest[i] > self._lightest[i]:
                lacking, spare, slots, widest = self.rules.lightest[i], 0, 0, -1
                for u in range(self.index.user_start[i], self.index.user_start[i + 1]):
                    a = self.index.user[u]
                    if self.rules.low[a]:
                        lacking -= self.rules.high[a]
                    elif self.rules.high[a]:
                        spare, slots = spare + self.rules.high[a], slots + 1
                        widest = a if widest < 0 or self.rules.high[a] > self.rules.high[widest] else widest
                self.rules.work += 4 * (self.index.user_start[i + 1] - self.index.user_start[i])
                if lacking > 0 < slots and (to_spare := slots * (1 - 1.0 * lacking / spare)) < fewest:
                    chosen, fewest = widest, to_spare
        return chosen
