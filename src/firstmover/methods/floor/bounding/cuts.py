"""A certificate as a *cut* on the leader's cost: a base, and a weight on each resource.

Let T(a, q) be a resource's least term if she pays the share a of its cost, and is present with probability
q. That is concave in q, so a sum of them is least where she plays one action.

- A *presence cut* has the weights T(1, 1) − T(0, 0). A commitment costs at least the base plus its expected
  weights. A pure one takes its best cut, but a mixture may escape them all, so there each cut stands alone.
- An *anchor cut* charges an action b that she plays, wherever else she may be. The base takes in the least
  sum of T(0, 1) − T(0, 0) over an action, and the weights are the lesser of T(1, q) − T(0, q). Then b costs
  at least the base plus its weights, so each action takes its best cut.

On a network, that least sum is a shortest path, which must count every negative weight. So a `share` θ of her
cost is charged where she is present, and 1 − θ on b. Such a cut bounds her cost if b is the anchor.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import floor
from typing import NamedTuple

import numpy as np

from ....model.costs import cost_range
from ...core.graph import Route
from ..assignment.curves import real
from ..assignment.settling import Vector
from ..leader import Leading
from .certificate import Certificate

_SHARES = 256
"""θ is a multiple of one over this, and at most a half."""


class RouteCut(NamedTuple):
    """In multiples of a step. On a trip no weight is negative."""

    weights: Mapping[int, int]
    base: int
    share: Fraction = Fraction(0)

    def of(self, route: Route) -> int:
        """Its value for an action."""
        return self.base + sum([self.weights[i] for i in route])


class Cutter:
    """The cuts for one leader. `hers` are all the resources that she may use."""

    def __init__(self, leading: Leading, hers: Iterable[int], step: Fraction, loads: Vector) -> None:
        """The followers' `loads` guide the choice of θ."""
        self.leading, self.hers, self.step, self.network = leading, list(hers), step, leading.network
        self._travels = leading.leader.origin is not None
        self._prices = np.maximum(leading.prices(loads)[self.hers], 1e-100)

    def weakest(self, cut: RouteCut) -> Route:
        """The action with the least value, under a cut that covers all her resources."""
        return self.network.graph.cheapest(self.leading.leader, cut.weights.get)

    def least_costs(self) -> RouteCut:
        """Whatever the followers do, she pays at least each resource's least cost."""
        weights, weight = {}, self.network.weight
        for i in self.hers:
            self.network.checkpoint()
            least = cost_range(self.leading.costs[i], weight, weight + self.network.most[i])[0]
            weights[i] = floor((least + self.leading.extra.get(i, 0)) / self.step)
        return RouteCut(self._paid(weights), 0)

    def presence_cut(self, certificate: Certificate, resources: Iterable[int], share: Fraction) -> RouteCut:
        """With a share below 1, it is only a part of an anchor cut."""
        weights = {i: self._weight(certificate, i, share, True) for i in resources}
        rebates = sum([weight for weight in weights.values() if weight < 0]) if self._travels else 0
        base = floor(certificate.base * certificate.unit / self.step)
        return RouteCut(self._paid(weights), base + rebates, share)

    def anchor_cut(self, certificate: Certificate, resources: Iterable[int], size: Fraction) -> RouteCut:
        """`size` is about what an action costs."""
        share = self._share(certificate, size) if self._travels else Fraction(0)
        anywhere = self.presence_cut(certificate, self.hers, share)
        weights = {
            i: min(
                self._weight(certificate, i, 1 - share, False),
                self._weight(certificate, i, Fraction(1), True)
                - self._weight(certificate, i, share, True, up=True),
            )
            for i in resources
        }
        return RouteCut(self._paid(weights), anywhere.of(self.weakest(anywhere)), share)

    def _share(self, certificate: Certificate, size: Fraction) -> Fraction:
        """A greater θ costs about `size` times as much, and gains the prices of the links still negative."""
        losses = [real(-certificate.weight(i, Fraction(0), True) * certificate.unit) for i in self.hers]
        needed = np.array(losses) / self._prices
        order = np.argsort(-needed)
        place = np.searchsorted(np.cumsum(self._prices[order]), real(size) / 2)
        share = needed[order[place]] if place < len(order) else 0
        return Fraction(int(np.clip(_SHARES * share, 0, _SHARES // 2)), _SHARES)

    def _weight(
        self, certificate: Certificate, i: int, share: Fraction, present: bool, up: bool = False
    ) -> int:
        """T(share, present) − T(0, 0), with her extra cost."""
        cost = certificate.weight(i, share, present) * certificate.unit + share * self.leading.extra.get(i, 0)
        return -(-cost // self.step) if up else cost // self.step

    def _paid(self, weights: dict[int, int]) -> dict[int, int]:
        """On a trip she never pays less than nothing, so a weight need not be less."""
        return {i: max(0, weight) for i, weight in weights.items()} if self._travels else weights
