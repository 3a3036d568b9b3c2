"""The least value of one link's term in a certificate, over all its loads, in integers."""

from fractions import Fraction
from functools import lru_cache
from heapq import heappop, heappush
from typing import NamedTuple

from ....model.costs import Cost
from ...core.brackets import Curve
from ...core.problem import ScaledCosts
from ..network import Network

_SPLITS = 5000
_REMEMBERED = 100_000
_SECONDS_PER_SPLIT, _SECONDS_PER_RUN = 4e-6, 1e-5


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


class _Run(NamedTuple):
    """A cost over some loads: its chord's ends, how far it strays from that, and its rises by weight."""

    first: int
    last: int
    below: int
    above: int
    rises: dict[int, tuple[int, int]]


class LinkTerms:
    """Costs are taken times 2^`shift`. Their brackets are remembered from one certificate to the next."""

    def __init__(self, network: Network, shift: int) -> None:
        self.network, self.shift = network, shift
        self.curves: list[Curve] = []
        self.hers: list[Curve] = []
        for resource, top in zip(network.game.resources.values(), network.reach, strict=True):
            network.checkpoint()
            self.curves.append(curve := self._curve(resource.cost, top))
            shared = resource.leader_cost is resource.cost
            self.hers.append(curve if shared else self._curve(resource.leader_cost, top))
        self._run = lru_cache(_REMEMBERED // len(network.weights))(self._find_run)

    def least(self, i: int, term: Term, beside: int, tolerance: int) -> int:
        """No more than the term at any number of followers, when the leader adds `beside` to their load.

        With chords in place of the costs, the term is a parabola over a run of loads. The run with the least
        bound is halved, until its chords and its parabola leave no more doubt than the `tolerance`.
        """
        slope, reference, price, premium, own = term
        y, weight, run = sum([part for _, part in reference]), self.network.weight, self._run
        curve, hers = self.curves[i], self.hers[i]

        def bounded(a: int, b: int) -> tuple[int, int, int, int]:
            first, last, below, above, rises = run(curve, a + beside, b + beside)
            near, far = slope * a - y, slope * b - y
            start, end = first * near - price * a, last * far - price * b
            error = max(below * near, below * far, -above * near, -above * far)
            doubt = (below + above) * max(abs(near), abs(far))
            if own:
                paid = run(hers, a + weight, b + weight)
                start, end = start + own * paid.first, end + own * paid.last
                error, doubt = error + own * paid.below, doubt + own * (paid.below + paid.above)
            least, bend = min(start, end) - error, slope * (last - first) * (b - a)
            if (dip := bend - abs(end - start)) > 0:
                least, doubt = least + -dip * dip // (4 * bend), doubt + bend // (4 * (b - a) ** 2)
            for w, part in reference:
                low, high = rises[w]
                penalty = max(w * premium, high)
                least, doubt = least - part * penalty, doubt + part * (penalty - max(w * premium, low))
            return least, doubt if a < b else 0, a, b

        most, splits = self.network.most[i], 0
        runs = sorted([bounded(0, 0), *([bounded(1, most)] if most else [])])
        while runs[0][1] > tolerance and splits < _SPLITS:
            _, _, a, b = heappop(runs)
            heappush(runs, bounded(a, middle := (a + b) // 2))
            heappush(runs, bounded(middle + 1, b))
            splits += 1
        self.network.checkpoint()
        self.network.spend(_SECONDS_PER_SPLIT * (1 + splits))
        return runs[0][0]

    def _curve(self, cost: Cost, top: int) -> Curve:
        costs = ScaledCosts([cost])
        return Curve(costs, 0, top, Fraction(2) ** self.shift / costs.scale)

    def _find_run(self, curve: Curve, a: int, b: int) -> _Run:
        self.network.spend(_SECONDS_PER_RUN)
        below, above, *steps = curve.shape(a, b)
        rises = {}
        for w in self.network.weights:
            if a == b:
                rise = curve.at(a + w) - curve.at(a)
                rises[w] = rise - curve.rounding, rise + curve.rounding
            else:
                least, most = curve.shape(a, b + w - 1)[2:] if w > 1 else steps
                rises[w] = w * least, w * most
        return _Run(curve.at(a), curve.at(b), below, above, rises)
