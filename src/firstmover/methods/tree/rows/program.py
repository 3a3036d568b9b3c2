"""A linear program that holds every equilibrium of a node. Each row has its argument where it is written.

A resource takes a mixture of its live loads, each with or without the leader, so the program knows the convex
hull of any cost. An equilibrium is the point with its own load, mixed by the leader's presence.
"""

import random
from typing import Any

from cython.cimports.firstmover.methods.core.arithmetic import INFINITE
from cython.cimports.firstmover.methods.core.index import holds
from cython.cimports.firstmover.methods.tree.rows.features import (
    CERTAIN,
    CHOSEN,
    HER_PAYMENT,
    HER_PRICE,
    JOIN,
    LOAD,
    PAID,
    PRESENCE,
    STAY,
    WIDTH,
)
from cython.cimports.libc.math import INFINITY

from ...core.buffers import filled, filled_reals
from ..node import Node, Rule
from .columns import Columns
from .simplex import Simplex

NUDGE = 1e-6
"""Every column costs about this much, against ties in the ratio test."""
WORK_LIMIT = 100_000_000


class Program(Rule):
    """Reads the live loads, counts, probabilities and the anchor. Narrows nothing."""

    def __init__(self, node: Node, capacity: int) -> None:
        super().__init__(node)
        self.columns, self.anchor, self.ceiling, self.solved = Columns(node), -1, 0, False
        self.fraction = self.costs.mixed and self.index.actions > 1
        self._refund, self._price = filled(self.index.resources), filled_reals(self.index.resources)
        entries, units, rng = list(self.columns.entries), self.columns.units, random.Random(0)
        columns: list[tuple[int, list[Any], float]] = [
            (i * WIDTH, entries[j * WIDTH : (j + 1) * WIDTH], NUDGE * (1 + rng.random()))
            for i in range(self.index.resources)
            for j in range(2 * self.index.option_start[i], 2 * self.index.option_start[i + 1])
        ]
        for f in range(self.columns.counts, self.columns.cost + 1):
            columns.append(
                (f, [units[f]], 1.0 if f == self.columns.cost else NUDGE * (1 + rng.random()) / 10)
            )
        self.simplex = Simplex(units, columns, 2 * self.index.options, capacity, node.depths + 3)
        self._add_identities()

    def _add_identities(self) -> None:
        """Loads, presences and payments add up, and the leader pays her price wherever she is present."""
        index, columns = self.index, self.columns
        holders: list[dict[int, int]] = [{} for _ in range(index.resources)]
        for b in range(index.actions):
            for k in range(index.action_start[b], index.action_start[b + 1]):
                holders[index.action_member[k]][columns.probabilities + b] = -1
        for i, own in enumerate(holders):
            users = index.user[index.user_start[i] : index.user_start[i + 1]]
            self._equate({i * WIDTH + CHOSEN: 1}, 1)
            self._equate({i * WIDTH + LOAD: 1, **{columns.counts + s: -1 for s in users}}, 0)
            if own and self.fraction:
                self._equate({i * WIDTH + PRESENCE: 1, **own}, 0)
        for t, size in enumerate(index.class_size):
            self._equate(
                {columns.counts + s: 1 for s in range(index.slot_start[t], index.slot_start[t + 1])}, size
            )
        self._equate(dict.fromkeys(range(columns.probabilities, columns.payments), 1), CERTAIN)
        paid = {i * WIDTH + PAID: -1 for i in range(index.resources)}
        self._equate({**paid, **dict.fromkeys(range(columns.payments, columns.cost), 1)}, 0)

    def _equate(self, terms: dict[int, int], right: int) -> None:
        for feature, coefficient in terms.items():
            self.simplex.put(feature, coefficient)
        self.simplex.add_row(right, True)

    def solve(self, cutoff: int, pivots: int) -> None:
        """Minimise the leader's cost, adding rows until none is broken or the cost passes the cutoff."""
        most = self.columns.most[self.columns.cost]
        below = min(cutoff - 1, (most << self.columns.up >> self.columns.down) + self.costs.one)
        self.ceiling = min(most, ((below + 1 << self.columns.down) - 1) >> self.columns.up)
        if not self.fraction:
            self.ceiling -= self.ceiling % self.columns.step
        self._read_ranges()
        self.simplex.work, self.simplex.pivots, self.solved = 0, pivots, False
        self.simplex.begin()
        self.enough = (self.ceiling + 1) / self.simplex.unit[self.columns.cost] + 0.01
        while self.simplex.solve(self.enough, WORK_LIMIT):
            self.simplex.read_point()
            self.simplex.drop_slack_rows()
            if not self._add_broken_rows():
                self.solved = True
                break
        self.node.work += self.simplex.work

    def _read_ranges(self) -> None:
        one, shift = self.costs.one, self.columns.shift
        for j in range(2 * self.index.options):
            self.simplex.high[j] = 0
        for i in range(self.index.resources):
            first, refund = self.index.option_start[i], INFINITE
            for k in range(first, first + self.node.size[i]):
                o = self.node.live[k]
                for j in range(
                    2 * o + (self.presence.low[i] == one), 2 * o + 1 + (self.presence.high[i] > 0)
                ):
                    self.simplex.high[j] = INFINITY
                    if self.index.load[o]:
                        refund = min(
                            refund,
                            self.columns.entries[j * WIDTH + JOIN] - self.columns.entries[j * WIDTH + STAY],
                        )
            self._refund[i] = refund if refund < INFINITE else 0
        for s in range(self.index.slots):
            self.columns.least[self.columns.counts + s] = self.count.low[s]
            self.columns.most[self.columns.counts + s] = self.count.high[s]
        self.anchor = -1
        for b in range(self.index.actions):
            self.columns.least[self.columns.probabilities + b] = self.probability.low[b] * CERTAIN // one
            self.columns.most[self.columns.probabilities + b] = -(-self.probability.high[b] * CERTAIN // one)
            if self.node.cheapest.low[b]:
                self.anchor = b
        for f in range(self.columns.counts, self.columns.cost + 1):
            self.simplex.low[f + shift] = self.columns.least[f] / self.simplex.unit[f]
            self.simplex.high[f + shift] = self.columns.most[f] / self.simplex.unit[f]
        self.simplex.high[self.columns.cost + shift] = INFINITY

    def _add_broken_rows(self) -> bool:
        self.simplex.put(self.columns.cost, 1)
        for i in range(self.index.resources):
            self.simplex.put(i * WIDTH + HER_PAYMENT, -1)
        for b in range(self.index.actions):
            self.simplex.put(self.columns.probabilities + b, -(self.columns.base[b] // CERTAIN))
        added = self.simplex.add_row(0, False)
        if self.anchor >= 0:
            added |= self._anchor_rows()
        for t in range(self.index.classes):
            if self.index.selfish[t]:
                added |= self._class_row(t)
                for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                    if self.count.low[s]:
                        added |= self._stable_row(s)
        return added

    def _put_action(self, b: int, sign: int) -> None:
        for k in range(self.index.action_start[b], self.index.action_start[b + 1]):
            self.simplex.put(self.index.action_member[k] * WIDTH + HER_PRICE, sign)

    def her_price(self, b: int) -> float:
        """What an action costs the leader at the program's point."""
        price = 1.0 * self.columns.base[b]
        for k in range(self.index.action_start[b], self.index.action_start[b + 1]):
            price += self.simplex.point[self.index.action_member[k] * WIDTH + HER_PRICE]
        return price

    def _anchor_rows(self) -> bool:
        """No action is cheaper than the anchor, so neither is her cost. Its price is a whole step."""
        anchor, base, rival = self.anchor, self.columns.base[self.anchor], self.anchor
        self.simplex.put(self.columns.cost, 1)
        self._put_action(anchor, -1)
        added = self.simplex.add_row(base, False)
        self._put_action(anchor, -1)
        added |= self.simplex.add_row(base - self.ceiling + self.ceiling % self.columns.step, False)
        for b in range(self.index.actions):
            if self.her_price(b) < self.her_price(rival):
                rival = b
        self._put_action(rival, 1)
        self._put_action(anchor, -1)
        return self.simplex.add_row(base - self.columns.base[rival], False) or added

    def _cheapest_slot(self, t: int, followers: float) -> tuple[int, float]:
        """The slot of class t that is cheapest at `_price`, with the extra costs of so many followers."""
        best, least = 0, INFINITY
        for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
            price = followers * self.columns.extra[s]
            for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
                price += self._price[self.index.member[k]]
            if price < least:
                best, least = s, price
            self.simplex.work += 2 * (self.index.member_start[s + 1] - self.index.member_start[s]) + 4
        return best, least

    def best_move(self, s: int) -> tuple[int, float]:
        """Where a follower on slot s gains most at the program's point, and how much."""
        for i in range(self.index.resources):
            self._price[i] = self.simplex.point[i * WIDTH + JOIN]
        paid = 1.0 * (self.columns.extra[s] - self.columns.error)
        for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
            i = self.index.member[k]
            self._price[i] = self.simplex.point[i * WIDTH + STAY]
            paid += self._price[i]
        target, price = self._cheapest_slot(self.index.slot_class[s], 1)
        return target, paid - price

    def _stable_row(self, s: int) -> bool:
        """A slot that is surely used pays no more on what it would leave than on what it would join."""
        target, gain = self.best_move(s)
        if gain <= 1e-6 * self.columns.price_unit:
            return False
        for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
            self.simplex.put(
                self.index.member[k] * WIDTH + STAY, holds(self.index, target, self.index.member[k]) - 1
            )
        for k in range(self.index.member_start[target], self.index.member_start[target + 1]):
            self.simplex.put(
                self.index.member[k] * WIDTH + JOIN, 1 - holds(self.index, s, self.index.member[k])
            )
        return self.simplex.add_row(
            self.columns.extra[s] - self.columns.extra[target] - self.columns.error, False
        )

    def _class_row(self, t: int) -> bool:
        """Sum, over the followers of a class beyond the counts' lower ends, that none gains on one target.

        A follower on a gains stay(a) − join(target) + (join − stay)(a ∩ target), and the last term covers
        the refunds. The stays sum to the class's payment, less that of the followers left out. All classes'
        payments sum to Σ load·stay, which is convex for most costs, and that is what makes these rows bite.
        """
        first, last, free = self.index.slot_start[t], self.index.slot_start[t + 1], self.index.class_size[t]
        for s in range(first, last):
            free -= self.count.low[s]
        for i in range(self.index.resources):
            self._price[i] = free * self.simplex.point[i * WIDTH + JOIN]
        paid = self.simplex.point[self.columns.payments + t]
        for s in range(first, last):
            low = self.count.low[s]
            beyond = self.simplex.point[self.columns.counts + s] - low
            paid += beyond * (self.columns.extra[s] - self.columns.error)
            for k in range(
                self.index.member_start[s], self.index.member_start[s + 1] if self.count.high[s] else 0
            ):
                i = self.index.member[k]
                self._price[i] -= beyond * self._refund[i]
                paid -= low * self.simplex.point[i * WIDTH + STAY]
        target, price = self._cheapest_slot(t, free)
        if paid - price <= 1e-5 * self.columns.price_unit:
            return False
        self.simplex.put(self.columns.payments + t, -1)
        for k in range(self.index.member_start[target], self.index.member_start[target + 1]):
            self.simplex.put(self.index.member[k] * WIDTH + JOIN, free)
        right = 0
        for s in range(first, last):
            if self.count.high[s]:
                own = self.columns.extra[s] - self.columns.extra[target] - self.columns.error
                for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
                    i = self.index.member[k]
                    own += self._refund[i] * holds(self.index, target, i)
                    self.simplex.put(i * WIDTH + STAY, self.count.low[s])
                self.simplex.put(self.columns.counts + s, -own)
                right -= own * self.count.low[s]
        return self.simplex.add_row(right, False)
