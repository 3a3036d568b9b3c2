"""The least value of one link's term in a certificate, over all its loads, in integers."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from heapq import heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from ....model.costs import Cost
from ...core.brackets import Curve
from ...core.problem import ScaledCosts
from ..network import Network

_SPLITS = 5000
_NEAR = 2
_REMEMBERED = 100_000
_SECONDS_PER_SPLIT, _SECONDS_PER_RUN, _SECONDS_PER_ENTRY = 4e-6, 1e-5, 1e-6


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
    """A cost over some loads: its chord's ends, how far it strays, its extremes, and its rises by weight."""

    first: int
    last: int
    below: int
    above: int
    lowest: int
    highest: int
    rises: dict[int, tuple[int, int]]


class LinkTerms:
    """Costs are taken times 2^`shift`. Their brackets are remembered from one certificate to the next."""

    def __init__(self, network: Network, shift: int, centres: Sequence[int]) -> None:
        """The least terms are looked for first near the loads `centres`."""
        self.network, self.shift, self._centres = network, shift, centres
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

        With chords in place of the costs, the term is a parabola over a run of loads. It is also bilinear in
        the load and the stay, so the corners bound it, and they do better on a long run. The run with the
        least bound is split, until its chords and its parabola leave no more doubt than the `tolerance`.
        """
        slope, reference, price, premium, own = term
        y, weight, run = sum([part for _, part in reference]), self.network.weight, self._run
        curve, hers = self.curves[i], self.hers[i]

        def bounded(a: int, b: int) -> tuple[int, int, int, int]:
            first, last, below, above, lowest, highest, rises = run(curve, a + beside, b + beside)
            near, far = slope * a - y, slope * b - y
            start, end = first * near - price * a, last * far - price * b
            error = max(below * near, below * far, -above * near, -above * far)
            doubt = (below + above) * max(abs(near), abs(far))
            corner = min(
                (lowest if near > 0 else highest) * near - price * a,
                (lowest if far > 0 else highest) * far - price * b,
            )
            if own:
                paid = run(hers, a + weight, b + weight)
                start, end = start + own * paid.first, end + own * paid.last
                corner += own * paid.lowest
                error, doubt = error + own * paid.below, doubt + own * (paid.below + paid.above)
            least, bend = min(start, end) - error, slope * (last - first) * (b - a)
            if (dip := bend - abs(end - start)) > 0:
                least, doubt = least + -dip * dip // (4 * bend), doubt + bend // (4 * (b - a) ** 2)
            if corner > least:
                least, doubt = corner, doubt - (corner - least)
            for w, part in reference:
                low, high = rises[w]
                penalty = max(w * premium, high)
                least, doubt = least - part * penalty, doubt + part * (penalty - max(w * premium, low))
            return least, doubt if a < b else 0, a, b

        most, centre = self.network.most[i], self._centres[i] - beside
        ends = sorted({-1, 0, most, *(end for end in (centre - _NEAR, centre + _NEAR) if 0 < end < most)})
        runs = sorted([bounded(a + 1, b) for a, b in pairwise(ends)])
        while runs[0][1] > tolerance and len(runs) < _SPLITS:
            _, _, a, b = heappop(runs)
            heappush(runs, bounded(a, middle := centre + _middle(a - centre, b - centre)))
            heappush(runs, bounded(middle + 1, b))
        self.network.checkpoint()
        self.network.spend(_SECONDS_PER_SPLIT * len(runs))
        return runs[0][0]

    def _curve(self, cost: Cost, top: int) -> Curve:
        costs = ScaledCosts([cost])
        return Curve(costs, 0, top, Fraction(2) ** self.shift / costs.scale)

    def _find_run(self, curve: Curve, a: int, b: int) -> _Run:
        self.network.spend(_SECONDS_PER_RUN + _SECONDS_PER_ENTRY * curve.entries(a, b))
        below, above, *steps = curve.shape(a, b)
        rises = {}
        for w in self.network.weights:
            if a == b:
                rise = curve.at(a + w) - curve.at(a)
                rises[w] = rise - curve.rounding, rise + curve.rounding
            else:
                least, most = curve.shape(a, b + w - 1)[2:] if w > 1 else steps
                rises[w] = w * least, w * most
        return _Run(curve.at(a), curve.at(b), below, above, *curve.span(a, b), rises)


def _middle(a: int, b: int) -> int:
    """Where to split a run from a to b. If it is long and on one side of 0, near the geometric mean."""
    near, far = sorted((abs(a), abs(b)))
    if a * b <= 0 or far < 4 * near:
        return (a + b) // 2
    power = 1 << (near.bit_length() + far.bit_length() - 1) // 2
    return power if a > 0 else -power
