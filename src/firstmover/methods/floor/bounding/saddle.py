"""Choose the reference, the prices and the pull of a certificate. Any choice is valid, so this is heuristic.

Two assignments play against each other. The *rival* finds the flows x that make α·F + V least, which is an
equilibrium at that sum's marginal costs, and those are the best prices. The *reference* y then moves
towards the routes that are cheap at x, which raises V there. The best pull α is the one at which V = 0.

The rival lowers V at no cost where two classes exchange routes, as both then seem to have a margin. A
*hedged* reference spreads each class over its nearly cheapest routes, so that an exchange gains less. It has
many more routes, which makes a step several times slower.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ....model.costs import Cost, Polynomial, Power
from ...core.graph import Route
from ..assignment.settling import Assignment, Vector
from .certificate import Proposal

_SCANS = 8
_HEDGED_SCANS = 4
_AVERSION = 0.7
"""In premiums. At 1 no exchange would pay, but the reference would hold more routes that are too dear."""
_GAP = 1e-7
_GREATEST_SHIFT, _MOST_PULL = 8, 1e18


@dataclass
class Aim:
    """An objective F, and how far the search for its certificate has come.

    F is `sign` times the followers' total cost, plus a part with the derivative `harm` at given loads.
    """

    sign: int
    harm: Callable[[Vector], Vector]
    presence: Vector
    pull: float
    toll: "Vector | None" = None
    """The reference is the equilibrium under these."""
    most_pull: float = np.inf
    escape: float = 0.0
    """What V lost in the last cut because a mixing leader may be elsewhere. It counts as slack."""
    best: tuple[int, float] | None = None
    """The best bound so far, with its pull."""
    gain: int = 0
    """What the last turn added to that, plus half of the gain before."""

    def review(self, bound: int, pull: float) -> None:
        """Take in a turn's bound. A greater pull that has weakened it is taken half back, for good."""
        best, its_pull = self.best or (bound, pull)
        if bound < best and pull > 1.2 * its_pull:
            self.pull = self.most_pull = np.sqrt(pull * its_pull)
            self.toll = None
        self.best, self.gain = max((best, its_pull), (bound, pull)), self.gain // 2 + max(0, bound - best)


class Saddle:
    """Both assignments start from the equilibrium in `assignment`, and then from where they last were."""

    def __init__(self, assignment: Assignment) -> None:
        self.rival, self.reference, self.network = assignment.fork(), assignment.fork(), assignment.network
        self.rival.lift_capacities()
        self.applies = all(c.selfish for c in self.network.classes) and self.reference.avoid(
            self.network.fillable
        )
        """Whether there is a reference. It may hold no resource that can fill up."""
        costs = self.network.costs
        degrees = np.array([_degree(cost) for cost in costs])
        self.convex_from = 1 - 1 / np.clip(degrees, 1, 4)
        """Below this share of y, a power's c(x)·(x − y) leaves its convex envelope."""
        self._slack = 0.0
        self.settled = self.loads = assignment.loads()

    def broad_pull(self, route: Route) -> float:
        """The best pull for an action at which a certificate does not aim.

        With the leader's weight w, the bound loses slack/α, and slope·(α − w)²/4α on each of its resources.
        """
        slopes = np.maximum(0, self.rival.slopes(self.settled + 3))
        beside = np.maximum(0, self.rival.slopes(self.settled + 2 + self.network.weight))
        slack = self._slack or slopes @ self.reference.weighed_loads() / 2
        steep = beside[list(route)].sum() or slopes.mean() or 1
        return float(min(_MOST_PULL, np.sqrt(self.network.weight**2 + 4 * max(0, slack) / steep)))

    def plain(self, aim: Aim) -> Proposal:
        """The first equilibrium itself as the reference, at its own prices. Strong where that is strict."""
        loads = self.settled
        prices = self._costs(aim, np.maximum(1, loads))
        return _proposal(aim.pull, prices, self._premiums(aim, loads), self.reference.flows())

    def step(self, aim: Aim, hedged: bool = False) -> Proposal:
        """Move the reference, let the rival answer, and correct the pull for the next step."""
        rival, pull, factor = self.rival, aim.pull, 1 + aim.sign * aim.pull
        if aim.toll is None:
            self.loads, aim.toll = self.settled, -pull * self._gradient(aim, self.settled)
        premiums = self._premiums(aim, self.loads)
        self.reference.reprice(aim.presence, aim.toll, aversion=_AVERSION * premiums if hedged else None)
        self.reference.settle(_HEDGED_SCANS if hedged else _SCANS, _GAP)
        flows, reference_loads = self.reference.flows(), self.reference.loads()

        # Harm in proportion to the followers' own slope is priced at every load, as a lower level.
        harm, slopes = pull * aim.harm(self.loads), self._expected(rival.slopes, aim, self.loads)
        limit = _GREATEST_SHIFT * pull * np.maximum(0, slopes)
        shift = np.clip(harm, -limit, limit) / np.where(slopes > 0, slopes, 1)
        toll, level = harm - shift * slopes, (reference_loads - shift) / factor
        ahead = aim.presence * self.network.weight
        rival.charge(self._extras(flows, (premiums / factor).tolist()))
        rival.reprice(aim.presence, toll / factor, 1, level, (level + ahead) * self.convex_from - ahead)
        rival.settle(_SCANS, _GAP)
        self.loads = loads = rival.loads()

        costs, extra = self._costs(aim, loads), rival.extra_paid()
        surcharges = sum(np.dot(bundle.flow, bundle.surcharge) for bundle in rival.bundles)
        self._slack = slack = (
            premiums @ self.reference.weighed_loads() + toll @ loads - factor * (surcharges - extra)
        )
        strain = costs @ (loads - reference_loads) + extra - self.reference.extra_paid()
        # Unless the reference must avoid some resources, a strain far below 0 says only that it lags.
        if self.network.fillable or not 0 < slack + aim.escape < -strain:
            aim.pull = min(aim.most_pull, _corrected(pull, aim.sign, slack + aim.escape, strain))
        aim.toll = costs - self._costs(aim, reference_loads) - (aim.pull - pull) * self._gradient(aim, loads)
        return _proposal(pull, factor * rival.prices() + toll, premiums, flows)

    def _gradient(self, aim: Aim, loads: Vector) -> Vector:
        """That of F, less the part that vanishes in an equilibrium."""
        return aim.harm(loads) + aim.sign * loads * self.rival.slopes(loads)

    def _expected(self, curve: Callable[[Vector], Vector], aim: Aim, loads: Vector) -> Vector:
        """A cost or a slope, averaged over whether the leader is there."""
        alone = curve(loads)
        return alone + aim.presence * (curve(loads + self.network.weight) - alone)

    def _costs(self, aim: Aim, loads: Vector) -> Vector:
        return self._expected(self.rival.costs, aim, loads)

    def _premiums(self, aim: Aim, loads: Vector) -> Vector:
        """The slope a few loads higher, where the square in a link's term has outgrown the slope's growth."""
        above = np.minimum(loads + 3, self.network.most)
        return np.maximum(0, self._costs(aim, above + 1) - self._costs(aim, above))

    def _extras(
        self, flows: Sequence[Mapping[Route, float]], premiums: list[float]
    ) -> list[dict[int, float]]:
        extras = []
        for costs, routes, group in zip(self.rival.extras, flows, self.network.classes, strict=True):
            self.network.checkpoint()
            own = dict(costs)
            for route, flow in routes.items():
                share = flow / group.count
                own.update({i: own.get(i, 0) + premiums[i] * share for i in route})
            extras.append(own)
        self.network.spend(5e-7 * sum(map(len, extras)))
        return extras


def _proposal(
    pull: float, prices: Vector, premiums: Vector, flows: Sequence[Mapping[Route, float]]
) -> Proposal:
    return Proposal(Fraction(float(np.float32(pull))), prices, premiums, flows)


def _degree(cost: Cost) -> float:
    if isinstance(cost, Power):
        return float(cost.exponent)
    return len(cost.coefficients) - 1 if isinstance(cost, Polynomial) else 1


def _corrected(pull: float, sign: int, slack: float, strain: float) -> float:
    """V is the strain less the slack, and the strain grows with the square of the pull, or faster."""
    ratio = slack / strain if slack > 0 < strain else 9.0 if slack > 0 else 0.5
    pull = float(np.clip(pull * np.clip(ratio, 1 / 9, 9) ** 0.35, 1e-12, _MOST_PULL))
    return min(pull, 0.5) if sign < 0 else pull
