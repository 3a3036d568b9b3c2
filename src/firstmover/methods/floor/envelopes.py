"""Prices for the social optimum, where marginal costs fall or capacities bind. This is heuristic.

The best prices are the multipliers of a convex problem, in which each resource's total x·c(x) is replaced by
its convex envelope up to the capacity. The method of multipliers (Rockafellar, 1976) finds them. Where the
envelope has the slope s at the load x, the followers pay s at the load x + (s − π)/ρ, for the last prices π.
That curve is never steeper than ρ, so they settle quickly, and what they then pay are the next prices.
"""

from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from ...model.costs import Steps, numbers_of
from .assignment.curves import Curves, spaced
from .assignment.settling import Assignment, Vector

_SAMPLES = 500_000
"""About so many are spent on tables, which are read at every load, and as many on the loads beyond them."""
_COARSEST, _FINEST = 4, 32
"""Each of the latter lies above the last by one in so many parts."""
_STIFFNESS = 4.0
"""ρ is so many times a price over a load."""
_ROUNDS, _SCANS, _GAP = 3, 4, 1e-6
_RAY = 1e6
"""The rays at both ends of a curve span so many times its price."""


def envelope_prices(assignment: Assignment) -> Iterator[Vector]:
    """Ever better prices. They start from the assignment's loads, and never end."""
    network, corners = assignment.network, []
    samples = _samples(assignment)
    totals = np.array([loads * (assignment.costs(loads) - assignment.refund) for loads in samples])
    for loads, own in zip(samples.T, totals.T, strict=True):
        corners.append(_slopes(*(values[: np.argmax(loads) + 1].tolist() for values in (loads, own))))
        network.checkpoint()
        network.spend(1e-6 * np.argmax(loads) + 2e-5)
    curves = Curves([Steps([0])] * len(corners), network.reach, network.checkpoint)
    relaxed = Assignment(network, assignment.workers, curves, assignment.extras)
    relaxed.restore(assignment.saved())
    relaxed.lift_capacities()
    prices = np.array([np.interp(load, *own) for load, own in zip(relaxed.loads(), corners, strict=True)])
    for round_ in count(1):
        loads, sizes = relaxed.loads(), np.abs(prices) + np.median(np.abs(prices)) + 1e-100
        stiffness = _STIFFNESS * sizes / np.maximum(loads, 1 + loads.mean())
        curves.draw([_sheared(*own) for own in zip(corners, prices, sizes, stiffness, strict=True)])
        network.spend(1e-5 * len(corners))
        relaxed.settle(_SCANS, _GAP)
        prices = relaxed.prices()
        if round_ % _ROUNDS == 0:
            yield prices


def _samples(assignment: Assignment) -> Vector:
    """Rows of rising loads, each held at its resource's greatest."""
    network = assignment.network
    rows, greatest = 1 + _SAMPLES // len(network.most), max(1, *network.most)
    listed = min(rows, greatest, max(len(numbers_of(cost)) for cost in network.costs))
    parts = min(_FINEST, max(_COARSEST, rows // greatest.bit_length()))
    loads = np.array([*range(listed), *spaced(listed, greatest, parts)], float)
    return np.minimum(loads[:, None], np.array(network.most, float))


def _slopes(loads: Sequence[float], totals: Sequence[float]) -> Vector:
    """The loads and the slopes at the corners of the envelope's derivative, as two rows.

    Between two samples with loads left out, the total is taken to be smooth.
    """
    ends, slopes = [0], list[float]()
    for k in range(1, len(loads)):
        while True:
            slope = (totals[k] - totals[ends[-1]]) / (loads[k] - loads[ends[-1]])
            if not slopes or slope > slopes[-1]:
                break
            del ends[-1], slopes[-1]
        ends.append(k)
        slopes.append(slope)
    if not slopes:
        return np.zeros((2, 1))
    first, last = np.array(loads)[ends[:-1]], np.array(loads)[ends[1:]]
    inset = (np.diff(ends) == 1) * (last - first > 1) * (last - first) / 2
    places = np.column_stack([first + inset, last - inset]).ravel()
    places[-1] = loads[-1]
    return np.array([places, np.repeat(slopes, 2)])


def _sheared(corners: Vector, price: float, size: float, stiffness: float) -> tuple[Vector, Vector]:
    """The loads and the prices of a curve. The derivative is vertical at its first load and at its last."""
    loads, slopes = corners
    ends = min(price, slopes[0]) - _RAY * size, max(price, slopes[-1]) + _RAY * size
    prices = np.concatenate([ends[:1], slopes, ends[1:]])
    return np.concatenate([loads[:1], loads, loads[-1:]]) + (prices - price) / stiffness, prices
