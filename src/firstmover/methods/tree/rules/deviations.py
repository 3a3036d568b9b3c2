"""Rules for any actions and any number of classes, which compare each action with each alternative."""

from cython.cimports.firstmover.methods.core.arithmetic import INFINITE
from cython.cimports.firstmover.methods.core.index import holds

from ...core.buffers import filled
from ..node import Node, Rule
from .prices import LivePrices


class Deviations(Rule):
    """Reads the live prices. Narrows counts, limits the prices, and leaves slacks for `Support`."""

    def __init__(self, node: Node, prices: LivePrices) -> None:
        super().__init__(node)
        index, self.prices = node.index, prices
        self.slack = filled(index.slots * index.resources, INFINITE)
        cells = index.classes * index.resources
        self.inside, self.outside = filled(cells), filled(cells)
        self.placed, self.places = filled(index.classes), filled(index.classes)
        self._total, self._against = filled(index.slots), filled(index.slots)
        self._first_holder, self._last_holder = filled(cells), filled(cells)
        for i in range(index.resources):
            for u in range(index.user_start[i], index.user_start[i + 1]):
                at = index.slot_class[index.user[u]] * index.resources + i
                self._first_holder[at] = self._first_holder[at] if self._last_holder[at] else u
                self._last_holder[at] = u + 1

    def close_unstable_actions(self) -> bool:
        """Nobody plays an action that is worse than an alternative even at the kindest prices."""
        resources = self.index.resources
        for t in range(self.index.classes):
            first, last = self.index.slot_start[t], self.index.slot_start[t + 1]
            self._joins = self.index.class_join[t] * resources
            for s in range(first, last):
                total = self.costs.extra[s] + self.costs.margin
                for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
                    total += self.prices.greatest_join[self._joins + self.index.member[k]]
                self._total[s] = total
            for at in range(t * resources, (t + 1) * resources):
                self.inside[at] = self.outside[at] = -1
            self.node.work += resources + self.index.member_start[last] - self.index.member_start[first]
            for s in range(first, last):
                if not self.count.high[s]:
                    continue
                if not self.index.selfish[t] or self._may_be_stable(s, first, last):
                    self._gather(s, t)
                elif not self.count.narrow(s, 0, 0):
                    return self.node.blame(resources + t)
            if not self._place_whole_class(t):
                return self.node.blame(resources + t)
        return True

    def _may_be_stable(self, s: int, first: int, last: int) -> bool:
        """Compare slot s with its class. A resource that both slots hold drops out."""
        start, end, paid = self.index.member_start[s], self.index.member_start[s + 1], self.costs.extra[s]
        for k in range(start, end):
            paid += self.prices.least_stay[self.index.member[k]]
        for other in range(first, last):
            self._against[other] = self._total[other] - paid
        for k in range(start, end):
            i = self.index.member[k]
            at, refund = (
                self.index.slot_class[s] * self.index.resources + i,
                self.prices.greatest_join[self._joins + i] - self.prices.least_stay[i],
            )
            for u in range(self._first_holder[at], self._last_holder[at]):
                self._against[self.index.user[u]] -= refund
        self._against[s], nearest, least = INFINITE, s, INFINITE
        for other in range(first, last):
            if self._against[other] < least:
                nearest, least = other, self._against[other]
        self.node.work += 3 * (last - first) + 12 * (end - start)
        if least >= 0:
            self._note_slacks(s, first, last, nearest)
        return least >= 0

    def _note_slacks(self, s: int, first: int, last: int, nearest: int) -> None:
        """The least slack that each resource has a part in. One that no price can use up is left out."""
        row, widest = s * self.index.resources, self.prices.widest
        for at in range(row, row + self.index.resources):
            self.slack[at] = INFINITE
        if self._against[nearest] >= widest:
            return
        for other in range(first, last):
            slack = self._against[other]
            for k in range(
                self.index.member_start[other], self.index.member_start[other + 1] if slack < widest else 0
            ):
                at = row + self.index.member[k]
                self.slack[at] = min(self.slack[at], slack)
        for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
            i, slack = self.index.member[k], self._against[nearest]
            if holds(self.index, nearest, i):
                at, slack = self.index.slot_class[s] * self.index.resources + i, INFINITE
                u = self._first_holder[at]
                for other in range(first, last):
                    if u < self._last_holder[at] and self.index.user[u] == other:
                        u += 1
                    else:
                        slack = min(slack, self._against[other])
            self.slack[row + i] = slack
        self.node.work += 2 * (self.index.member_start[last] - self.index.member_start[first])

    def _gather(self, s: int, t: int) -> None:
        """Add an open slot's slacks to those of its class. If it is surely used, they limit the prices."""
        resources = self.index.resources
        row, own = s * resources, t * resources
        start, end = self.index.member_start[s], self.index.member_start[s + 1]
        for k in range(start, end):  # Turn the slack of a resource that it holds below 0, to tell them apart.
            i = self.index.member[k]
            slack = self.slack[row + i]
            self.inside[own + i], self.slack[row + i] = max(self.inside[own + i], slack), -1 - slack
        for i in range(resources):
            self.outside[own + i] = max(self.outside[own + i], self.slack[row + i])
        for i in range(resources if self.count.low[s] else 0):
            if (slack := self.slack[row + i]) < 0:
                self.prices.stay_cap[i] = min(self.prices.stay_cap[i], self.prices.least_stay[i] - 1 - slack)
            else:
                at = self._joins + i
                self.prices.join_floor[at] = max(
                    self.prices.join_floor[at], self.prices.greatest_join[at] - slack
                )
        for k in range(start, end):
            self.slack[row + self.index.member[k]] = INFINITE
        self.node.work += 2 * resources

    def _place_whole_class(self, t: int) -> bool:
        """A class's counts sum to its size, and are multiples of its weight."""
        first, last = self.index.slot_start[t], self.index.slot_start[t + 1]
        unplaced, surplus = self.index.class_size[t], -self.index.class_size[t]
        weight = self.index.class_weight[t]
        for s in range(first, last):
            low, high = self.count.low[s], self.count.high[s]
            if weight > 1 and not self.count.narrow(s, low + -low % weight, high - high % weight):
                return False
            unplaced -= self.count.low[s]
            surplus += self.count.high[s]
        self.placed[t], self.places[t] = (
            self.index.class_size[t] - unplaced,
            self.index.class_size[t] + surplus,
        )
        if unplaced < 0 or surplus < 0:
            return False
        for s in range(first, last):
            low, high = self.count.low[s], self.count.high[s]
            if high - low > min(unplaced, surplus) and not self.count.narrow(
                s, high - surplus, low + unplaced
            ):
                return False
        return True
