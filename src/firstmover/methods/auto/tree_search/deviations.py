"""Rules for any actions and any number of classes, which compare each action with each alternative."""

from cython.cimports.firstmover.methods.auto.arithmetic import INFINITE

from ..buffers import filled
from .node import Node, Rule
from .prices import LivePrices


class Deviations(Rule):
    """Reads the live prices. Narrows counts, and leaves each open slot's slacks for `Support`."""

    def __init__(self, node: Node, prices: LivePrices) -> None:
        super().__init__(node)
        self.prices = prices
        self.slack = filled(node.index.slots * node.index.resources, INFINITE)
        self._holder, self._total = filled(node.index.resources, -1), filled(node.index.slots)

    def close_unstable_actions(self) -> bool:
        """Nobody plays an action that is worse than an alternative even at the kindest prices."""
        for t in range(self.index.classes):
            first, last = self.index.slot_start[t], self.index.slot_start[t + 1]
            for s in range(first, last):
                total = self.costs.extra[s] + self.costs.margin
                for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
                    total += self.prices.greatest_join[self.index.member[k]]
                self._total[s] = total
            for s in range(first, last if self.index.selfish[t] else first):
                if (
                    self.count.high[s]
                    and not self._may_be_stable(s, first, last)
                    and not self.count.narrow(s, 0, 0)
                ):
                    return self.node.blame(self.index.resources + t)
            if not self._place_whole_class(t):
                return self.node.blame(self.index.resources + t)
        return True

    def _may_be_stable(self, s: int, first: int, last: int) -> bool:
        """Compare slot s with its class, and note the least slack that each resource has a part in."""
        row, start, end = s * self.index.resources, self.index.member_start[s], self.index.member_start[s + 1]
        paid, nearest = self.costs.extra[s], INFINITE
        for i in range(row, row + self.index.resources):
            self.slack[i] = INFINITE
        for k in range(start, end):
            self._holder[self.index.member[k]] = s
            paid += self.prices.least_stay[self.index.member[k]]
        self.node.work += self.index.resources // 4 + 3 * (
            self.index.member_start[last] - self.index.member_start[first]
        )
        for other in range(first, last):
            slack, overlaps = self._total[other] - paid, False
            other_start, other_end = self.index.member_start[other], self.index.member_start[other + 1]
            for k in range(other_start, other_end):
                i = self.index.member[k]
                if self._holder[i] == s:
                    slack, overlaps = slack + self.prices.least_stay[i] - self.prices.greatest_join[i], True
            if slack < 0:
                return False
            for k in range(other_start, other_end):
                i = self.index.member[k]
                if not overlaps or self._holder[i] != s:
                    self.slack[row + i] = min(self.slack[row + i], slack)
            if not overlaps:
                nearest = min(nearest, slack)
            elif slack < nearest:
                for k in range(start, end):
                    i = self.index.member[k]
                    if slack < self.slack[row + i] and not self._holds(other, i):
                        self.slack[row + i] = slack
        for k in range(start, end):
            self.slack[row + self.index.member[k]] = min(self.slack[row + self.index.member[k]], nearest)
        return True

    def _holds(self, s: int, i: int) -> bool:
        found = False
        for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
            found |= self.index.member[k] == i
        return found

    def _place_whole_class(self, t: int) -> bool:
        """A class's counts sum to its size."""
        first, last = self.index.slot_start[t], self.index.slot_start[t + 1]
        unplaced, surplus = self.index.class_size[t], -self.index.class_size[t]
        for s in range(first, last):
            unplaced -= self.count.low[s]
            surplus += self.count.high[s]
        if unplaced < 0 or surplus < 0:
            return False
        for s in range(first, last):
            low, high = self.count.low[s], self.count.high[s]
            if high - low > min(unplaced, surplus) and not self.count.narrow(
                s, high - surplus, low + unplaced
            ):
                return False
        return True
