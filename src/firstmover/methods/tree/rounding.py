"""Round a node's fractional configuration by a short walk, whose step costs a ten-thousandth of a node.

Once the prices are narrowed, most open slots are stable at most live loads. What is left is to hit live loads
on all resources at once, which branching on counts does very slowly.
"""

from cython.cimports.firstmover.methods.core.arithmetic import INFINITE, next_random

from ..core.buffers import filled, pieces
from .node import Node, Rule
from .rules.separation import Separation

MAX_FOLLOWERS = 500
NARROW = 0.7
"""The walk starts once no resource's price can vary by more than this share of all prices."""
STEPS_PER_SLOT = 70
SHARE = 0.6
"""Of the counted work, at most."""
NODE_WORK = 60
"""About the work of a node, for each resource of each slot."""


class Rounding(Rule):
    """Reads the live prices and the mixture. Narrows nothing, and leaves `counts` for the branching."""

    def __init__(self, node: Node, separation: Separation, seed: int) -> None:
        super().__init__(node)
        index, self.separation, self.prices = node.index, separation, separation.prices
        followers = sum(list(index.class_size))
        self._narrow = NARROW * (node.costs.highest - node.costs.lowest) * node.costs.one
        if followers > MAX_FOLLOWERS or max(index.join_weight) > 1:
            self._narrow = followers = 0
        self._zero, self._distance = pieces([[0] * (followers + 1)] * index.resources)
        self._steps, self._share = STEPS_PER_SLOT * index.slots, SHARE
        self.counts, self._slot = filled(index.slots), filled(followers)
        self._at, self._price = filled(index.resources), filled(index.resources)
        self.found, self._random, self._free, self._energy, self._debt = False, seed + 1, 0, 0, 0.0

    def offers_counts(self) -> bool:
        """Whether `counts` have live loads, and are stable at the kindest presences. Walks if it is time."""
        self._debt = max(0.0, self._debt - self._share * NODE_WORK * len(self.index.member))
        if not self.found and self._debt == 0 and self.prices.widest < self._narrow:
            before = self.node.work
            self.found = self._walk(self._steps)
            self._debt = (1 - self._share) * (self.node.work - before)
        return self.found

    def _walk(self, steps: int) -> bool:
        """Anneal the distance from live loads. Where it is 0, one who would deviate moves at random."""
        self._start()
        self.node.work += 2 * len(self._distance) + 10 * steps
        for _ in range(steps if self._free else 0):
            f = self._draw(self._free) if self._energy else self._restless()
            if f < 0:
                return True
            source = self._slot[f]
            first = self.separation.first[self.index.slot_class[source]]
            target = self.separation.open[
                first + self._draw(self.separation.first[self.index.slot_class[source] + 1] - first)
            ]
            if target == source:
                continue
            rise = self._shift(source, -1)  # In one expression, C could make either call first.
            rise += self._shift(target, 1)
            if not self._energy or rise <= 0 or (rise < 4 and self._draw(1024) < 1024 >> (3 * rise)):
                self._slot[f], self._energy = target, self._energy + rise
            else:
                self._shift(target, -1)
                self._shift(source, 1)
        return False

    def _restless(self) -> int:
        """A free follower who would deviate, or a random one if only a placed one would. Else −1."""
        f = self._draw(self._free)
        for _ in range(self._free):
            f = f + 1 if f + 1 < self._free else 0
            if not self._is_stable(self._slot[f]):
                return f
        for s in range(self.index.slots):
            if self.count.low[s] and not self._is_stable(s):
                return f
        return -1

    def _start(self) -> None:
        """Draw each free follower's slot from the mixture."""
        self._free = self._energy = 0
        for i in range(self.index.resources):
            self._measure(i)
            self._at[i] = self._zero[i]
        for s in range(self.index.slots):
            self.counts[s] = 0
            if self.count.low[s]:
                self._shift(s, self.count.low[s])
        for t in range(self.index.classes):
            left, due = self.separation.unplaced[t], self._draw(1024) / 1024.0
            for place in range(self.separation.first[t], self.separation.first[t + 1]):
                s = self.separation.open[place]
                due += self.separation.share[s] if place + 1 < self.separation.first[t + 1] else left
                while due >= 1 and left > 0:
                    self._shift(s, 1)
                    self._slot[self._free], self._free, due, left = s, self._free + 1, due - 1, left - 1
        for i in range(self.index.resources):
            self._energy += self._distance[self._at[i]]

    def _measure(self, i: int) -> None:
        first, end = self._zero[i], self._zero[i + 1]
        for at in range(first, end):
            self._distance[at] = MAX_FOLLOWERS
        for k in range(self.index.option_start[i], self.index.option_start[i] + self.node.size[i]):
            self._distance[first + self.index.load[self.node.live[k]]] = 0
        for at in range(first + 1, end):
            self._distance[at] = min(self._distance[at], self._distance[at - 1] + 1)
        for at in range(end - 2, first - 1, -1):
            self._distance[at] = min(self._distance[at], self._distance[at + 1] + 1)

    def _draw(self, below: int) -> int:
        self._random = next_random(self._random)
        return self._random * below >> 31

    def _shift(self, s: int, change: int) -> int:
        """Change a count, and return what that adds to the loads' distance from live ones."""
        self.counts[s], rise = self.counts[s] + change, 0
        for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
            at = self._at[self.index.member[k]]
            self._at[self.index.member[k]] = at + change
            rise += self._distance[at + change] - self._distance[at]
        return rise

    def _option(self, i: int) -> int:
        first = self.index.option_start[i]
        return first + self._at[i] - self._zero[i] - self.index.load[first]

    def _is_stable(self, s: int) -> bool:
        t, paid, best = self.index.slot_class[s], self.costs.extra[s], INFINITE
        for i in range(self.index.resources):
            self._price[i] = self.prices.join[self._option(i)]
        for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
            self._price[self.index.member[k]] = self.prices.stay[self._option(self.index.member[k])]
            paid += self._price[self.index.member[k]]
        for other in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
            price = self.costs.extra[other] + self.costs.margin
            for k in range(self.index.member_start[other], self.index.member_start[other + 1]):
                price += self._price[self.index.member[k]]
            best = min(best, price)
            self.node.work += 6
        self.node.work += 2 * self.index.resources
        return paid <= best or not self.index.selfish[t]
