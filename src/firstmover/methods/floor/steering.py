"""Where to send the controlled followers, given that the selfish then settle. This is heuristic.

Let Φ be the potential and Φ* its least value over the selfish flows, with the controlled ones fixed. The
selfish are settled exactly when Φ = Φ*, so we minimise F + μ·(Φ − Φ*) over all flows, for a growing μ.
At μ = 0 that is the optimum of F. Φ* is convex in the controlled flows, and its gradient is the costs once
the selfish have settled. Putting its tangent in its place leaves one assignment, in which the controlled are
refunded those costs, and which lowers the sum. The first refund is the costs at the optimum, which gives its
dearest places to the controlled.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from .assignment.settling import CONTROLLED, SELFISH, Assignment

_SCANS = 6
_GAP = 1e-7
_FIRST_PENALTY, _LAST_PENALTY = 0.25, 50.0
_MOST_STEPS = 200
"""The first plan takes one step, so that a city soon has one. Each later plan takes four times as many."""


class Steersman:
    """Plans that lower what the followers of the kinds in `payers` pay."""

    def __init__(self, assignment: Assignment, payers: Sequence[int]) -> None:
        self.assignment, self.payers, self.steps = assignment.fork(), payers, 1
        self.shared, self.assignment.refund = assignment, assignment.refund

    def plan(self, random: "np.random.Generator | None") -> Iterator[None]:
        """Replace the shared configuration, with a pause after each step. With `random`, vary the plan."""
        own, first = self.assignment, _FIRST_PENALTY
        own.restore(self.shared.saved())
        if random is None or random.random() < 0.5:
            self._descend(0, np.zeros(len(own.capacity)))
        if random is not None:
            first *= 2 ** random.uniform(-1, 4)
            self.steps = min(4 * self.steps, _MOST_STEPS)
        best, least, refund = own.saved(), np.inf, self._costs()
        for penalty in np.geomspace(first, _LAST_PENALTY, self.steps):
            yield
            self._descend(penalty, refund)
            saved = own.saved()
            own.charge(own.extras)
            own.reprice()
            own.settle(_SCANS, _GAP, [SELFISH])
            if (paid := own.paid(self.payers)) < least:
                best, least = own.saved(), paid
            refund = self._costs()
            own.restore(saved)
        own.restore(best)
        own.round_flows(0.5 if random is None else random.random())
        self.shared.restore(own.saved())

    def _costs(self) -> np.ndarray:
        return self.assignment.costs(np.maximum(self.assignment.loads(), self.assignment.fine_grain))

    def _descend(self, penalty: float, settled: np.ndarray) -> None:
        """Minimise F + μ·(Φ − the tangent of Φ*), with all prices divided by 1 + μ."""
        own, share = self.assignment, 1 / (1 + penalty)
        toll, loads = np.zeros_like(own.toll), own.loads()
        toll[CONTROLLED] = (share - 1) * settled
        if SELFISH not in self.payers:
            toll[SELFISH] = -share * self._costs()
        if any(own.extras):
            weights = [1 if group.selfish else share for group in own.network.classes]
            own.charge(
                [{i: w * c for i, c in costs.items()} for costs, w in zip(own.extras, weights, strict=True)]
            )
        own.reprice(toll=toll, tilt=share, level=loads - own.loads(self.payers))
        own.settle(_SCANS, _GAP, [SELFISH, CONTROLLED] if penalty else self.payers)
