"""The social optimum where capacities bind. This is heuristic."""

from collections.abc import Generator

import numpy as np

from .assignment.settling import BOTH, Assignment, Vector

_STEPS, _FIRST_SHARE, _LAST_SHARE = 60, 0.5, 0.002
_SCANS = 6


def ration(assignment: Assignment) -> Generator[None, None, Vector]:
    """Whoever came first holds a full resource. A price on it makes room for those who gain more.

    The assignment has settled at marginal costs, and is left at the least total met. The prices follow a
    subgradient with shrinking steps. Returns each resource's last marginal cost with its price.
    """
    prices, least, best = np.zeros(len(assignment.capacity)), assignment.paid(BOTH), assignment.saved()
    marginal = assignment.prices()
    sizes = np.abs(marginal)
    for share in np.geomspace(_FIRST_SHARE, _LAST_SHARE, _STEPS):
        full = assignment.loads() + assignment.network.weights[-1] > assignment.capacity
        if not (full.any() or prices.any()):
            break
        prices = np.maximum(0, prices + share * np.where(full, sizes, -sizes))
        assignment.reprice(toll=prices, tilt=1)
        assignment.settle(_SCANS)
        marginal = assignment.prices() + prices
        if (paid := assignment.paid(BOTH)) < least:
            least, best = paid, assignment.saved()
        yield None
    assignment.restore(best)
    assignment.reprice(tilt=1)
    return marginal
