"""How far a follower on one slot can be from a move to another, in a box that was just narrowed."""

from typing import Any

import cython

from ...core.buffers import filled, untouched
from .narrowing import Narrowing


class Margins:
    """The fields are described in `margins.pxd`."""

    @cython.locals(rules=Narrowing)
    def __init__(self, rules: Narrowing, pairs: int) -> None:
        """There are so many pairs of slots within classes."""
        self.rules, self.index = rules, rules.index
        self.source, self.target, self.margin = [untouched(pairs) for _ in range(3)]
        self.binding_source, self.binding_target = untouched(pairs), untouched(pairs)
        self.usable, self.most_paid = filled(self.index.slots), filled(self.index.slots)
        self.full_join = filled(self.index.resources * self.index.joins)

    def compare(self, premium: Any, steepest: int) -> None:
        """List the margins that are not 0, and the binding pairs.

        Let each join be at least `premium` above its stay, and at least `full_join` where it is full. Then a
        follower on a pays at most join(b) + extra(b) + margin(a, b), and no join is infinite. A target is
        `usable` if that takes no number above `steepest`.
        """
        self.margins = self.bindings = 0
        self._premium, self._steepest = premium, steepest
        self.full_join[:] = -self.rules.unbounded
        for b in range(self.index.slots):
            t, before, greatest = self.index.slot_class[b], self.margins, 0
            self._aim_at(b)
            for a in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                if self.rules.high[a] and self.index.selfish[t]:
                    greatest = max(greatest, self._compare(a, b))
            self.usable[b] = self.index.selfish[t] and greatest <= steepest
            self.margins = self.margins if self.usable[b] else before
            for k in range(self.index.member_start[b], self.index.member_start[b + 1]):
                i = self.index.member[k]
                if self.usable[b] and greatest and self._may_fill(i) and not self._is_full(i):
                    at = self._joins + i
                    self.full_join[at] = max(self.full_join[at], self.rules.least_join[at] + greatest)

    def _may_fill(self, i: int) -> bool:
        return 0 <= self.rules.capacity[i] < self.rules.heaviest[i] + self._weight

    def _is_full(self, i: int) -> bool:
        return 0 <= self.rules.capacity[i] < self.rules.lightest[i] + self._weight

    def _most_stay(self, k: int) -> int:
        return min(self.rules.most_stay[self.index.member[k]], self.rules.member_cap[k])

    def _aim_at(self, b: int) -> None:
        self.rules.hold(b)
        t = self.index.slot_class[b]
        self._joins, self._weight = (
            self.index.class_join[t] * self.index.resources,
            self.index.class_weight[t],
        )
        self._offer, self._full, self._fillable = self.rules.extra[b] - self.rules.doubt, 0, 0
        self.most_paid[b] = self.rules.extra[b] + self.rules.doubt
        for k in range(self.index.member_start[b], self.index.member_start[b + 1]):
            i = self.index.member[k]
            self.most_paid[b] += self._most_stay(k)
            self._offer += self.rules.least_join[self._joins + i]
            self._full, self._fillable = self._full + self._is_full(i), self._fillable + self._may_fill(i)

    def _compare(self, a: int, b: int) -> int:
        """List one pair. Returns how far a full resource's join must be raised for it.

        Her regret is at most 0 if the move is open, and always at most what the ranges allow. If a resource
        may block the move, its join when full is raised by that much. On the resources that she keeps, the
        premium comes off.
        """
        regret, full, fillable, refund = self.rules.extra[a] - self._offer, self._full, self._fillable, 0
        for k in range(self.index.member_start[a], self.index.member_start[a + 1]):
            i = self.index.member[k]
            if self.rules.mark[i] == self.rules.stamp:
                regret += self.rules.least_join[self._joins + i]
                refund += self._premium[self._joins + i]
                full, fillable = full - self._is_full(i), fillable - self._may_fill(i)
            else:
                regret += self._most_stay(k)
        if self.rules.low[a] and a != b and regret > 0 and not fillable:
            self.binding_source[self.bindings], self.binding_target[self.bindings] = a, b
            self.bindings += 1
        if margin := (regret if full else min(regret, 0)) - refund:
            self.source[self.margins], self.target[self.margins], self.margin[self.margins] = a, b, margin
            self.margins += 1
        return regret if fillable and (regret > self._steepest or not full) else 0

    def best_moves(self, stay: Any, join: Any, regret: Any, target: Any) -> None:
        """At prices in floating point, write what a follower on each open slot gains at most, and where."""
        for a in range(self.index.slots):
            t, regret[a], target[a] = self.index.slot_class[a], 0, a
            if not (self.rules.high[a] and self.index.selfish[t]):
                continue
            self.rules.hold(a)
            paid = 1.0 * self.rules.extra[a]
            for k in range(self.index.member_start[a], self.index.member_start[a + 1]):
                paid += stay[self.index.member[k]]
            for b in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                gain = paid - self.rules.extra[b]
                for k in range(self.index.member_start[b], self.index.member_start[b + 1]):
                    i = self.index.member[k]
                    gain -= (
                        stay[i]
                        if self.rules.mark[i] == self.rules.stamp
                        else join[self.index.class_join[t], i]
                    )
                if gain > regret[a] + 1:
                    regret[a], target[a] = gain, b
