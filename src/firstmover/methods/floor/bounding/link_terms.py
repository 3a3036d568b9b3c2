"""The least value of one link's term in a certificate, over all its loads, in integers."""

from fractions import Fraction
from heapq import heapify, heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from ....model.costs import Cost, Polynomial, roughness, turning_loads
from ....model.polynomials import difference, turning_points
from ..network import Network

_SPLITS = 5000
_SECONDS_PER_SPLIT = 8e-6


class Term(NamedTuple):
    """At the load x: stay·(`slope`·x − Σ y) − `price`·x − Σ y·max(w·`premium`, rise) + `own`·hers.

    The sums are over the `reference`, which pairs each weight w with its load y. Each follower pays `stay`,
    one more of weight w would pay `stay` + `rise`, and the leader would pay `hers`.
    """

    slope: int
    reference: tuple[tuple[int, int], ...]
    price: int
    premium: int
    own: int = 0


class LinkTerms:
    """Costs are taken times 2^`shift`, rounded down, and remembered from one certificate to the next."""

    def __init__(self, network: Network, shift: int) -> None:
        self.network, self.shift = network, shift
        self.leader_costs = [resource.leader_cost for resource in network.game.resources.values()]
        self._values: list[dict[int, int]] = [{} for _ in network.costs]
        self._hers: list[dict[int, int]] = [{} for _ in network.costs]
        self._turns: dict[int, list[int]] = {}

    def least(self, i: int, term: Term, beside: int, tolerance: int) -> int:
        """No more than the term at any number of followers, when the leader adds `beside` to their load.

        Between turning loads, stay, rise and hers are monotone, so their values at the two ends of a range
        enclose all others. The range with the least enclosure is halved until that is within `tolerance` of
        a value attained. A power's rise is monotone only to within twice its roughness.
        """
        slope, reference, price, premium, own = term
        y = sum(part for _, part in reference)
        most, weight, points = self.network.most[i], self.network.weight, {}
        values, cost = self._values[i], self.network.costs[i]
        hers, her_cost = (values if self.leader_costs[i] is cost else self._hers[i]), self.leader_costs[i]

        def visit(x: int) -> int:
            stay = self._scaled(values, cost, x + beside)
            penalties = [
                n * max(w * premium, self._scaled(values, cost, x + beside + w) - stay) for w, n in reference
            ]
            paid = own * self._scaled(hers, her_cost, x + weight) if own else 0
            points[x] = stay, penalties, paid
            return stay * (slope * x - y) - price * x - sum(penalties) + paid

        def enclosure(a: int, b: int) -> tuple[int, int, int]:
            (first, penalties, paid), (last, others, other_paid) = points[a], points[b]
            near, far = slope * a - y, slope * b - y
            product = min(
                min(first * near, last * near) - price * a, min(first * far, last * far) - price * b
            )
            return product - sum(map(max, penalties, others)) + min(paid, other_paid), a, b

        turns = self._turning_loads(i)
        ends = sorted({0, most, *(x - by for x in turns for by in (beside, weight) if 0 <= x - by <= most)})
        best = min(map(visit, ends))
        ranges = [enclosure(a, b) for a, b in pairwise(ends) if b - a > 1]
        heapify(ranges)
        while ranges and ranges[0][0] < best - tolerance and len(points) < len(ends) + _SPLITS:
            _, a, b = heappop(ranges)
            best = min(best, visit(middle := (a + b) // 2))
            if middle - a > 1:
                heappush(ranges, enclosure(a, middle))
            if b - middle > 1:
                heappush(ranges, enclosure(middle, b))
        self.network.checkpoint()
        self.network.spend(_SECONDS_PER_SPLIT * len(points))
        rounding = abs(slope) * most + 2 * y * (
            1 + (self.scaled(rough) + 1 if (rough := roughness(cost)) else 0)
        )
        return (min(best, ranges[0][0]) if ranges else best) - rounding

    def scaled(self, value: Fraction) -> int:
        """A cost on this scale, rounded down."""
        top, bottom = value.numerator, value.denominator
        return (top << self.shift) // bottom if self.shift >= 0 else top // (bottom << -self.shift)

    def _scaled(self, known: dict[int, int], cost: Cost, load: int) -> int:
        if load not in known:
            known[load] = self.scaled(cost(load))
        return known[load]

    def _turning_loads(self, i: int) -> list[int]:
        """Loads between which the cost, its rise and the leader's cost are all monotone."""
        if i not in self._turns:
            cost, high = self.network.costs[i], self.network.reach[i]
            turns = {0, *turning_loads(cost, 1, high)}
            if isinstance(cost, Polynomial):
                for weight in self.network.weights:
                    turns.update(turning_points(difference(cost._scaled[0], weight), 1, high))
            if self.leader_costs[i] is not cost:
                turns.update(turning_loads(self.leader_costs[i], 1, high))
            self._turns[i] = list(turns)
        return self._turns[i]
