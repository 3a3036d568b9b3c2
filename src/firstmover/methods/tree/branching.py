"""Where to split a node. Any choice is sound, so everything here is a matter of speed."""

from cython.cimports.firstmover.methods.core.arithmetic import INFINITE, next_random, truncated
from cython.cimports.firstmover.methods.tree.decisions import (
    COUNT_ABOVE,
    COVERED,
    HAS_NO_EXCEPTION,
    IS_EXCEPTION,
    JOIN_AT_MOST,
    JOIN_BESIDE_AT_MOST,
    LOAD_AT_MOST,
    LOAD_IS,
    NOT_COVERED,
    PROBABILITY_ABOVE,
    STAY_AT_MOST,
    STAY_BESIDE_AT_MOST,
    THRESHOLD_ABOVE,
    THRESHOLD_AT_MOST,
)

from ..core.buffers import filled_reals
from .node import Rule
from .rules.propagation import Rules

COARSE_WIDTH, CORNER_WIDTH, FINE_WIDTH = 0.25, 0.04, 0.001
"""How far a probability is bisected: with pairwise rules, near 1, and with thresholds."""
TIE_BITS = 14
"""A bound this close to the cutoff is taken for a tie. Smaller boxes never break one; nogoods do."""
WIDE_COUNT = 16
"""A count with a wider range is mostly tried at its top, since bisecting each would make dives too deep."""
SETTLED_WEIGHT = 6
"""A threshold is left alone once the loads that it could still decide amount to so few resources."""


class Branching(Rule):
    """Reads what the rules left at a node that survived them. Narrows nothing, and proposes a decision."""

    def __init__(self, rules: Rules, seed: int) -> None:
        super().__init__(rules.node)
        self.rules, self.leader, self.nogoods = rules, rules.leader, rules.nogoods
        self.test, self.subject, self.value, self.settling = 0, 0, 0, False
        self.failures = filled_reals(self.index.resources + self.index.classes, 1)
        self._bite, self._random = filled_reals(self.index.classes, 0.25), seed + 1

    def observe(self, test: int, subject: int, alive: bool) -> None:
        """Learn from how the rules took a decision."""
        if test | 1 == THRESHOLD_ABOVE:
            self._bite[subject] += 0.1 * ((not alive) - self._bite[subject])
        if not alive and self.node.culprit >= 0:
            self.failures[self.node.culprit] += 1

    def choose(self) -> bool:
        """Propose a decision, or return False at a leaf. The leader's side comes first, and details last."""
        self.settling, b, one = False, self._widest_probability(), self.costs.one
        if not self.costs.mixed and b >= 0:
            return self._halve_probability(b)
        if self._on_cheap_load():
            return True
        width = (self.probability.high[b] - self.probability.low[b]) / one if b >= 0 else 0.0
        if self.rules.by_thresholds:
            if self.rules.surcharge.resource >= 0:
                return self.propose(LOAD_IS, self.rules.surcharge.resource, self.rules.surcharge.load)
            if self.leader.slack >= self.leader.bound >> TIE_BITS and self._on_box(b, width):
                return True
        elif b >= 0 and width > min(COARSE_WIDTH, CORNER_WIDTH + 0.7 * (1 - self.probability.high[b] / one)):
            return self._halve_probability(b)
        elif self._on_resource():
            return True
        self.settling = True
        return self.on_details() or self._on_load() or self._on_mixture() or self._on_count()

    def choose_disjointly(self) -> bool:
        """Under the pairwise rules, propose only decisions whose sides share no configuration."""
        return self._on_resource() or self._on_load() or self._on_count()

    def propose(self, test: int, subject: int, value: int) -> bool:
        self.test, self.subject, self.value = test, subject, value
        return True

    def _draw(self, below: int) -> int:
        self._random = next_random(self._random)
        return self._random % below

    def _halve_probability(self, b: int) -> bool:
        return self.propose(PROBABILITY_ABOVE, b, (self.probability.low[b] + self.probability.high[b]) // 2)

    def _widest_probability(self) -> int:
        """The action with the widest interval among those that the bound uses, or −1 if all are points."""
        best, widest = -1, 1
        for b in range(self.index.actions):
            if self.leader.share[b] > 0 and self.probability.high[b] - self.probability.low[b] > widest:
                best, widest = b, self.probability.high[b] - self.probability.low[b]
        return best

    def _on_cheap_load(self) -> bool:
        """Fix a load that the bound counts on, cheapest action first."""
        best = INFINITE
        for b in range(self.index.actions):
            if self.leader.share[b] == 0 or self.leader.cost[b] >= best:
                continue
            for k in range(self.index.action_start[b], self.index.action_start[b + 1]):
                i = self.index.action_member[k]
                first, lowest, highest, option = self.index.option_start[i], INFINITE, 0, 0
                for position in range(first, first + self.node.size[i]):
                    price = self.costs.leader[self.node.live[position]]
                    highest = max(highest, price)
                    if price < lowest:
                        lowest, option = price, self.node.live[position]
                if lowest < highest:
                    best = self.leader.cost[b]
                    self.propose(LOAD_IS, i, self.index.load[option])
                    break
        return best < INFINITE

    def _on_box(self, b: int, width: float) -> bool:
        """Decide who is on the leader's resources, then halve the vaguest threshold or probability.

        The more actions are mixed, the coarser their probabilities stay, so that the boxes do not multiply.
        """
        for i in range(self.index.resources):
            if self.node.size[i] == 1 and self.presence.low[i] > 0:
                for u in range(self.index.user_start[i], self.index.user_start[i + 1]):
                    if self.count.low[self.index.user[u]] == 0 < self.count.high[self.index.user[u]]:
                        return self.propose(COUNT_ABOVE, self.index.user[u], 0)
        best, chosen, cut, mixed = 0.0, -1, 0, 0.0
        for t in range(self.index.classes):
            score, middle = self._vagueness(t)
            if score > best:
                best, chosen, cut = score, t, middle
        for other in range(self.index.actions):
            mixed += self.leader.share[other] > 0
        if width > max(FINE_WIDTH ** (1 / max(1.0, mixed - 1)), 3 * best):
            return self._halve_probability(b)
        return chosen >= 0 and self.propose(THRESHOLD_AT_MOST + (self._draw(3) == 0), chosen, cut)

    def _vagueness(self, t: int) -> tuple[float, int]:
        """The share of live loads whose stay or join lies inside a threshold's interval, and their mean.

        A threshold whose splits have refuted nothing lately would only multiply the work, and counts less.
        """
        low, high = self.node.threshold.low[t], self.node.threshold.high[t]
        start, end, count, total, weight = (
            self.index.slot_start[t],
            self.index.slot_start[t + 1],
            0.0,
            0.0,
            0.0,
        )
        for s in range(start, end if self.index.selfish[t] else start):
            i, extra, before = self.index.member[s], self.costs.extra[s], count
            first = self.index.option_start[i]
            for k in range(first, first + self.node.size[i]):
                o = self.node.live[k]
                stay, join = (
                    self.rules.thresholds.stay[o] + extra - 1,
                    self.rules.thresholds.join[o] + extra + 1,
                )
                if low < join < high:
                    count, total = count + 1, total + (join - low)
                if low < stay < high and self.index.load[o] > 0 and self.count.high[s] > 0:
                    count, total = count + 1, total + (stay - low)
            weight += (count - before) / self.node.size[i]
        if weight <= SETTLED_WEIGHT:
            return 0.0, 0
        middle = low + truncated(total / count)
        return weight / (end - start) * (0.03 + self._bite[t]) ** 2, min(max(middle, low + 1), high - 1)

    def _on_resource(self) -> bool:
        """Split a troublesome resource's loads by size, stay or join, whichever varies most."""
        best, spread = 0.0, self.costs.highest - self.costs.lowest
        for i in range(self.index.resources):
            if self.node.size[i] == 1:
                continue
            lightest, heaviest = self.rules.prices.lightest[i], self.rules.prices.heaviest[i]
            score = self.failures[i] * (heaviest - lightest) * (1 + 0.06 * spread)
            if score > best:
                best = score
                above = 2 * self.rules.separation.point[i] > lightest + heaviest + 1
                self.propose(LOAD_AT_MOST + above, i, (lightest + heaviest) // 2)
            first, beside = self.index.option_start[i], 2 * self.presence.low[i] > self.costs.one
            least_stay, most_stay, least_join, most_join = INFINITE, -INFINITE, INFINITE, -INFINITE
            for k in range(first, first + self.node.size[i]):
                o = self.node.live[k]
                stay = self.costs.stay_beside[o] if beside else self.costs.stay[o]
                join = self.costs.join_beside[o] if beside else self.costs.join[o]
                least_stay, most_stay = min(least_stay, stay), max(most_stay, stay)
                least_join, most_join = min(least_join, join), max(most_join, join)
            score = self.failures[i] * (most_stay - least_stay)
            if score > best:
                best = score
                self.propose(
                    STAY_BESIDE_AT_MOST if beside else STAY_AT_MOST,
                    i,
                    self._near_middle(least_stay, most_stay),
                )
            score = self.failures[i] * (most_join - least_join) * 1.5
            if score > best:
                best = score
                self.propose(
                    (JOIN_BESIDE_AT_MOST if beside else JOIN_AT_MOST) + 1,
                    i,
                    self._near_middle(least_join, most_join),
                )
        return best > 0

    def _near_middle(self, low: int, high: int) -> int:
        """Which dives are lucky depends on the cuts, so these vary."""
        return low + truncated((high - low) * (0.35 + 0.003 * self._draw(100)))

    def _on_mixture(self) -> bool:
        """Fill the slot that the fractional configuration uses most."""
        most = 0.0
        for s in range(0 if self.rules.by_thresholds else self.index.slots):
            low, high, share = self.count.low[s], self.count.high[s], self.rules.separation.share[s]
            if low < high and share > most:
                most = share
                self.propose(COUNT_ABOVE, s, min(low + max(0, truncated(share) - 1), high - 1))
        return most > 0

    def on_details(self) -> bool:
        """Escape a nogood now, or it recurs under every choice that it ignores. Then exceptions."""
        condition = self.nogoods.open_condition()
        if condition >= 0 and self.nogoods.kind[condition] == COVERED:
            return self.propose(NOT_COVERED, self.nogoods.subject[condition], condition)
        if condition >= 0:
            return self.propose(self.nogoods.kind[condition] ^ 1, self.nogoods.subject[condition], 0)
        for t in range(len(self.node.has_exception.low)):
            if self.node.has_exception.low[t] < self.node.has_exception.high[t]:
                return self.propose(HAS_NO_EXCEPTION, t, 0)
        for s in range(len(self.node.exception.low)):
            if self.node.exception.low[s] < self.node.exception.high[s]:
                return self.propose(IS_EXCEPTION, s, 0)
        return False

    def _on_load(self) -> bool:
        best, i = 0.0, -1
        for other in range(self.index.resources):
            if self.node.size[other] > 1 and self.failures[other] / self.node.size[other] > best:
                best, i = self.failures[other] / self.node.size[other], other
        if i < 0:
            return False
        first, lightest, heaviest = self.index.option_start[i], INFINITE, 0
        for k in range(first, first + self.node.size[i]):
            load = self.index.load[self.node.live[k]]
            lightest, heaviest = min(lightest, load), max(heaviest, load)
        return self.propose(LOAD_AT_MOST + self._draw(2), i, (lightest + heaviest) // 2)

    def _on_count(self) -> bool:
        best = 0.0
        for t in range(self.index.classes):
            choices = s = 0
            for other in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                if self.count.low[other] < self.count.high[other]:
                    choices, s = choices + 1, other
            if choices and self.failures[self.index.resources + t] / choices > best:
                best, low, high = (
                    self.failures[self.index.resources + t] / choices,
                    self.count.low[s],
                    self.count.high[s],
                )
                greedy = high - low > WIDE_COUNT and self._draw(8) > 0
                self.propose(COUNT_ABOVE, s, high - 1 if greedy else (low + high) // 2)
        return best > 0
