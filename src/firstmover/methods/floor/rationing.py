"""The social optimum where capacities bind. This is heuristic."""

from collections.abc import Iterator

import numpy as np

from .assignment.settling import BOTH, Assignment
from .envelopes import envelope_prices

_ENVELOPE_TURNS = 5
_STEPS, _FIRST_SHARE, _LAST_SHARE = 40, 0.1, 0.002
_SCANS = 6


def ration(assignment: Assignment) -> Iterator[None]:
    """Whoever came first holds a full resource. A toll on it makes room for those who gain more.

    The assignment has settled at marginal costs, and is left at the least total met. The tolls start as the
    capacities' multipliers in the convex problem, and then follow a subgradient with shrinking steps.
    """
    least, best = assignment.paid(BOTH), assignment.saved()
    if not assignment.full().any():
        return
    turns = envelope_prices(assignment)
    for _ in range(_ENVELOPE_TURNS):
        prices = next(turns)
        yield
    most, sizes = np.maximum(1.0, assignment.network.most), np.abs(prices)
    tolls = np.maximum(0, prices - assignment.marginal_costs(most)) * (assignment.capacity <= most)
    assignment.restore(best)
    for share in np.geomspace(_FIRST_SHARE, _LAST_SHARE, _STEPS):
        tolls = np.maximum(0, tolls + share * np.where(assignment.full(), sizes, -sizes))
        assignment.reprice(toll=tolls, tilt=1)
        assignment.settle(_SCANS)
        if (paid := assignment.paid(BOTH)) < least:
            least, best = paid, assignment.saved()
        yield
    assignment.restore(best)
    assignment.reprice(tilt=1)
