"""Can the followers' live actions produce loads within the live ranges, even in fractions?"""

from cython.cimports.firstmover.methods.auto.arithmetic import INFINITE

from ..buffers import filled
from .node import Node, Rule
from .prices import LivePrices

UNIT, MAX_WEIGHT = 1024, 1_048_576
FEWEST_STEPS, MOST_STEPS = 3, 10


class Separation(Rule):
    """Reads the ends of the live loads and the counts. Narrows both."""

    def __init__(self, node: Node, prices: LivePrices) -> None:
        super().__init__(node)
        resources, self.prices = node.index.resources, prices
        self._point, self._weight, self._corner = filled(resources), filled(resources), filled(resources)
        self._slot_weight, self._class_weight = filled(node.index.slots), filled(node.index.classes)

    def separate_loads(self) -> bool:
        """Seek weights on resources under which the followers' lightest choices outweigh all live loads.

        For any weights, the weighted load of an equilibrium is at least the former and at most the latter,
        and the room between the two limits every departure from either. The weights come from Frank and
        Wolfe's method, which walks a mixture of configurations towards the ranges.
        """
        for step in range(MOST_STEPS):
            room = distance = 0
            for i in range(self.index.resources):
                point, lightest, heaviest = self._point[i], self.prices.lightest[i], self.prices.heaviest[i]
                nearest = min(max(point, UNIT * lightest), UNIT * heaviest)
                weight = self._weight[i] = min(max(point - nearest, -MAX_WEIGHT), MAX_WEIGHT)
                room += weight * (heaviest if weight > 0 else lightest)
                distance += max(weight, -weight)
            if 8 * distance < UNIT and step >= FEWEST_STEPS:
                break
            room -= self._lightest_configuration()
            if room < 0 or not self._spend_room(room):
                return False
            for i in range(self.index.resources):
                self._point[i] += (UNIT * self._corner[i] - self._point[i]) // (step + 2)
        return True

    def _lightest_configuration(self) -> int:
        """The weight of the configuration with every unplaced follower on her lightest live action."""
        total = 0
        for i in range(self.index.resources):
            self._corner[i] = 0
        self.node.work += 2 * len(self.index.member)
        for t in range(self.index.classes):
            lightest, chosen, unplaced = INFINITE, 0, self.index.class_size[t]
            for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                if self.count.high[s] == 0:
                    continue
                own, low = 0, self.count.low[s]
                for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
                    own += self._weight[self.index.member[k]]
                for k in range(self.index.member_start[s], self.index.member_start[s + 1] if low else 0):
                    self._corner[self.index.member[k]] += low
                self._slot_weight[s], total, unplaced = own, total + own * low, unplaced - low
                if own < lightest and low < self.count.high[s]:
                    lightest, chosen = own, s
            self._class_weight[t] = lightest
            if unplaced > 0:
                if lightest == INFINITE:
                    return INFINITE
                total += lightest * unplaced
                for k in range(self.index.member_start[chosen], self.index.member_start[chosen + 1]):
                    self._corner[self.index.member[k]] += unplaced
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
