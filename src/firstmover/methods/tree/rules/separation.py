"""Can the followers' live actions produce loads within the live ranges, even in fractions?"""

from cython.cimports.firstmover.methods.core.arithmetic import INFINITE, truncated
from cython.cimports.libc.math import fabs

from ...core.buffers import filled, filled_reals
from ..node import Node, Rule
from .prices import LivePrices

MAX_WEIGHT = 2**20
FEWEST_STEPS, MOST_STEPS = 4, 10
MARGIN, REACHED, AMPLE_ROOM = 0.5, 0.02, 3
"""In followers. Aiming inside the ranges finds the weights that leave least room, even where some is left."""


class Separation(Rule):
    """Reads the ends of the live loads and the counts. Narrows both."""

    def __init__(self, node: Node, prices: LivePrices) -> None:
        super().__init__(node)
        resources, self.prices = node.index.resources, prices
        self.point, self._excess, self._bottom, self._top = [filled_reals(resources) for _ in range(4)]
        self._weight, self.share, self._open = (
            filled(resources),
            filled_reals(node.index.slots),
            filled(node.index.slots),
        )
        self._first, self._unplaced = filled(node.index.classes + 1), filled(node.index.classes)
        crowd = sum([node.index.class_size[node.index.slot_class[s]] for s in list(node.index.user)])
        self._top_weight = min(MAX_WEIGHT, 2**59 // max(1, crowd))
        self._slot_weight, self._class_weight = filled(node.index.slots), filled(node.index.classes)

    def separate_loads(self) -> bool:
        """Seek weights on resources under which the followers' lightest choices outweigh all live loads.

        For any weights, the weighted load of an equilibrium is at least the former and at most the latter,
        and the room between the two limits every departure from either. The weights are the distances
        from the ranges of a fractional configuration, which each step brings nearer to them.
        """
        if not self._begin():
            return False
        for step in range(MOST_STEPS):
            self._balance()
            largest = 0.0
            for i in range(self.index.resources):
                largest = max(largest, fabs(self._excess[i]))
            if largest < REACHED:
                break
            room = 0
            for i in range(self.index.resources):
                weight = self._weight[i] = truncated(self._excess[i] / largest * self._top_weight)
                room += weight * (self.prices.heaviest[i] if weight > 0 else self.prices.lightest[i])
            room -= self._lightest_configuration()
            if room < 0 or not self._spend_room(room):
                return False
            if step >= FEWEST_STEPS and room > AMPLE_ROOM * self._top_weight:
                break
        return True

    def _begin(self) -> bool:
        """Scale the last mixture to fit the counts, and aim a little inside the ranges.

        False if the counts overfill a class. So no share is negative, and none exceeds its class.
        """
        for i in range(self.index.resources):
            margin = min(MARGIN, 0.5 * (self.prices.heaviest[i] - self.prices.lightest[i]))
            self._bottom[i], self._top[i] = (
                self.prices.lightest[i] + margin * (self.prices.lightest[i] > 0),
                self.prices.heaviest[i] - margin,
            )
            self.point[i] = 0
        listed = 0
        for t in range(self.index.classes):
            unplaced, total = self.index.class_size[t], 0.0
            self._first[t] = listed
            for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                unplaced -= self.count.low[s]
                if self.count.low[s] < self.count.high[s]:
                    self._open[listed], listed, total = s, listed + 1, total + self.share[s]
                else:
                    self.share[s] = 0
                if self.count.low[s]:
                    self._add(s, self.count.low[s])
            if unplaced < 0:
                return False
            self._unplaced[t] = unplaced
            if total < 1e-9 and listed > self._first[t]:
                self.share[self._open[self._first[t]]] += 1
                total += 1
            for k in range(self._first[t], listed):
                s = self._open[k]
                if self.share[s]:
                    self.share[s] *= unplaced / total
                    self._add(s, self.share[s])
        self._first[self.index.classes] = listed
        for i in range(self.index.resources):
            self._measure(i)
        return True

    def _add(self, s: int, amount: float) -> None:
        for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
            self.point[self.index.member[k]] += amount

    def _measure(self, i: int) -> None:
        self._excess[i] = self.point[i] - min(max(self.point[i], self._bottom[i]), self._top[i])

    def _balance(self) -> None:
        """In each class, move followers from the heaviest action in use to the lightest."""
        for t in range(self.index.classes):
            source, target, heaviest, lightest = -1, -1, -1e300, 1e300
            for place in range(self._first[t], self._first[t + 1]):
                s, own = self._open[place], 0.0
                for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
                    own += self._excess[self.index.member[k]]
                if own < lightest:
                    target, lightest = s, own
                if own > heaviest and self.share[s] > 0:
                    source, heaviest = s, own
            if heaviest > lightest:
                length = self.index.member_start[source + 1] - self.index.member_start[source]
                amount = min(self.share[source], (heaviest - lightest) / (2 * length))
                self._shift(source, -amount)
                self._shift(target, amount)
        self.node.work += 2 * len(self.index.member)

    def _shift(self, s: int, amount: float) -> None:
        self.share[s] += amount
        for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
            self.point[self.index.member[k]] += amount
            self._measure(self.index.member[k])

    def _lightest_configuration(self) -> int:
        """The weight of the configuration with every unplaced follower on her lightest live action."""
        total = 0
        for t in range(self.index.classes):
            lightest = INFINITE
            for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                if self.count.high[s] == 0:
                    continue
                own, low = 0, self.count.low[s]
                for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
                    own += self._weight[self.index.member[k]]
                self._slot_weight[s], total = own, total + own * low
                if own < lightest and low < self.count.high[s]:
                    lightest = own
            self._class_weight[t] = lightest
            if self._unplaced[t] > 0:
                if lightest == INFINITE:
                    return INFINITE
                total += lightest * self._unplaced[t]
        return total

    def _spend_room(self, room: int) -> bool:
        """Rule out each action and load that alone would take more than the room."""
        for s in range(self.index.slots):
            low = self.count.low[s]
            if (
                low < self.count.high[s]
                and self._slot_weight[s] - self._class_weight[self.index.slot_class[s]] > room
            ):
                self.count.narrow(s, low, low)
        for i in range(self.index.resources):
            weight, first = self._weight[i], self.index.option_start[i]
            if max(weight, -weight) * (self.prices.heaviest[i] - self.prices.lightest[i]) <= room:
                continue
            end, lightest, heaviest = (
                self.prices.heaviest[i] if weight > 0 else self.prices.lightest[i],
                INFINITE,
                0,
            )
            for k in range(first + self.node.size[i] - 1, first - 1, -1):
                load = self.index.load[self.node.live[k]]
                if weight * (end - load) > room:
                    self.node.drop(i, k)
                else:
                    lightest, heaviest = min(lightest, load), max(heaviest, load)
            if self.node.size[i] == 0:
                return False
            self.prices.lightest[i], self.prices.heaviest[i] = lightest, heaviest
        return True
