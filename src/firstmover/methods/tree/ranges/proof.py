"""Turn any multipliers of a relaxation's rows into an exact bound. Bad multipliers only weaken it.

Add the rows, times whole multipliers, to the objective. The sum splits into a term for each resource, each
class and the leader, and each term is given its least value. What the objective may exceed that bound by
then limits how far any one term may be from its least (reduced-cost fixing).
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from .box import CERTAIN, Array
from .model import fix, fix_probabilities, summed
from .relaxation import BoxRows, CellCorners

ONE = 1 << 60
"""The whole multiplier of the objective."""
_ERROR_SHARE = 0.02
"""The cells' errors may together cost this share of what the bound lacks."""


class Multipliers(NamedTuple):
    """By the names of the rows. `mixture` is the share of the leader's cost that is not the anchor's."""

    load: Array
    presence: Array
    paid: float
    target: Array
    pairs: Mapping[tuple[int, int], float]
    mixture: float
    premium: Array


class _Rates(NamedTuple):
    """What a resource's term holds of each of its functions."""

    load: Array
    presence: Array
    stay: Array
    join: Array
    anchored: Array
    paid: int | float
    mixture: int | float


class BoxProof:
    """`slot_rates` and `terms` are what each count and each corner add to the sum."""

    def __init__(self, rows: BoxRows, multipliers: Multipliers) -> None:
        self.rows, self.model, self.box = rows, (model := rows.model), (box := rows.box)
        self.before = box.bound
        target = _whole(np.maximum(0, multipliers.target) * rows.usable)
        pair = _whole(np.array([max(0, multipliers.pairs.get((a, b), 0)) for a, b in rows.pairs.T.tolist()]))
        load, presence = _whole(multipliers.load), _whole(multipliers.presence)
        paid, mixture = _whole(np.array([multipliers.paid, np.clip(multipliers.mixture, 0, 1)]))
        owed = ONE * model.pays.astype(object) + np.add.reduceat(target, model.slot_start[:-1])
        paid = min([paid, *owed[~rows.has_most]])
        owed = (owed - paid)[model.slot_class]
        self.finite = bool((rows.has_least[model.slot_class] | (owed <= 0)).all())
        self.slot_rates = (
            model.by_slot(load)
            + paid * (model.extra + model.doubt * (paid < 0)).astype(object)
            + owed * np.where(owed > 0, rows.least, rows.most)
            - summed(rows.source, target[rows.target] * rows.margin, len(target))
        )
        target = target * model.size[model.slot_class]
        join = summed(model.joined, target[model.holder], rows.premium.size)
        join += summed(rows.entered[1], pair[rows.entered[0]], rows.premium.size)
        join = join.reshape(rows.premium.shape)
        stay, anchored = (
            summed(rows.left[1], pair[rows.left[0]], model.resources),
            np.zeros(len(load), object),
        )
        anchored[list(model.problem.leader_actions[box.anchor])] = own = 0 if model.total else ONE - mixture
        self.rates = _Rates(load - (-ONE * model.refunds) // 1, presence, stay, join, anchored, paid, mixture)
        self.action_rates = model.by_action(presence) + mixture * model.her_extra
        source, goal = model.extra[rows.pairs]
        constant = own * model.her_extra[box.anchor] - (target * (model.extra + model.doubt)).sum()
        constant += (pair * (source - goal - model.doubt)).sum()
        classes, self.slot_levels = _least_sums(self.slot_rates, box.count, model.slot_start, model.size)
        leader, self.action_level = _least_sums(
            self.action_rates, box.probability, np.array([0, len(self.action_rates)]), np.array([CERTAIN])
        )
        self._rest = CERTAIN * (constant + classes) + leader
        self._allowed = CERTAIN * ((ONE - mixture) * box.ceiling + mixture * box.upper)
        self.reals = _Rates._make(np.asarray(rate, float) for rate in self.rates)
        model.spent += 4e-4 + 2e-6 * len(target) + 1.5e-7 * len(rows.margin)

    def refine(self) -> float:
        """Halve the cells whose errors hold the bound down. Returns about what that bound is then."""
        model, box = self.model, self.box
        while True:
            corners = self.rows.corners(exact=False)
            values, errors = terms(corners, self.reals)
            starts = np.searchsorted(corners.resource, np.arange(model.resources))
            attained = np.minimum.reduceat(values, starts)
            tolerance = _ERROR_SHARE * abs(self._allowed - self._rest - attained.sum()) / model.resources
            _, first, last = model.cells.place[box.cells].T
            blurred = np.zeros(len(first), bool)
            blurred[corners.cell[values - errors < attained[corners.resource] - tolerance]] = True
            if not model.halve(box, blurred & (first < last)):
                return (self._rest + np.minimum.reduceat(values - errors, starts).sum()) / (ONE * CERTAIN)

    def confirm(self) -> bool:
        """Raise the box's bound and narrow it. False if it holds nothing that beats the incumbent."""
        model, box = self.model, self.box
        if not self.finite:
            return True
        corners = self.rows.corners(exact=True)
        values = np.subtract(*terms(corners, self.rates))
        least = np.minimum.reduceat(values, np.searchsorted(corners.resource, np.arange(model.resources)))
        if (room := self._allowed - (bound := self._rest + least.sum())) < 0:
            return False
        model.raise_bound(
            box, Fraction(bound, ONE * CERTAIN) * model.unit, not (model.mixed and self.rates.mixture)
        )
        box.cells = box.cells[np.unique(corners.cell[values - least[corners.resource] <= room])]
        fix(box.count, self.slot_rates - self.slot_levels[model.slot_class], room // CERTAIN)
        return fix_probabilities(box, self.action_rates - self.action_level, room)


def terms(corners: CellCorners, rates: _Rates) -> tuple[Array, Array]:
    """Each corner's value, and how far below a mixture of its cell's values the truth may lie."""
    resource, joins = corners.resource, rates.join[:, corners.resource]
    hers = CERTAIN * rates.anchored[resource] + rates.mixture * corners.presence
    values = (
        rates.paid * corners.paid
        + rates.stay[resource] * corners.stay
        - (joins * corners.join).sum(axis=0)
        - (CERTAIN * rates.load)[resource] * corners.load
        - rates.presence[resource] * corners.presence
        + hers * corners.hers
    )
    errors = abs(rates.paid) * (corners.paid_below if rates.paid > 0 else corners.paid_above)
    errors = errors + rates.stay[resource] * corners.below + joins.sum(axis=0) * corners.above
    return values, errors + hers * corners.her_error


def _least_sums(rates: Array, ranges: Array, starts: Array, totals: Array) -> tuple[int, Array]:
    """The least Σ rate·share, if each piece's shares have their total. Also each piece's marginal rate."""
    low, high = ranges
    piece = np.repeat(np.arange(len(totals)), np.diff(starts))
    order = np.lexsort((rates.astype(float), piece))
    filled = np.cumsum((high - low)[order])
    wanted = np.concatenate([[0], filled])[starts[:-1]] + totals - np.add.reduceat(low, starts[:-1])
    levels = rates[order[np.clip(np.searchsorted(filled, wanted), starts[:-1], starts[1:] - 1)]]
    reduced = rates - levels[piece]
    return (levels * totals).sum() + (reduced * np.where(reduced > 0, low, high)).sum(), levels


def _whole(values: Array) -> Array:
    return np.array([*map(int, (np.clip(values, -1e40, 1e40) * ONE).tolist())], object)
