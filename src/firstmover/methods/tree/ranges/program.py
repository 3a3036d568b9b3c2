"""Solve a box's relaxation in floating point, for the multipliers of a proof and a point to branch on."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ....engines.interior_point import DENSE, Iterate, LinearProgram
from .box import CERTAIN, Array
from .cells import UNIT_BITS
from .model import summed
from .proof import Multipliers
from .relaxation import BoxRows, CellCorners

PRICE = 2.0**UNIT_BITS
ACCURACY = 0.01
"""As a share of what the box's bound still lacks."""


class Point(NamedTuple):
    """A solution of the relaxation."""

    corners: CellCorners
    weights: Array
    counts: Array
    probabilities: Array
    objective: float


class BoxProgram:
    """The rows of `relaxation`, scaled so that prices, counts and loads are all near 1."""

    def __init__(self, relaxation: BoxRows) -> None:
        self.rows, self.model, self.box = relaxation, (model := relaxation.model), (box := relaxation.box)
        self.lp, self.corners = (lp := LinearProgram()), relaxation.corners(exact=False)
        self.crowd, self.sizes = float(model.size.mean()), model.size[model.slot_class].astype(float)
        self.objective_unit = PRICE * (self.crowd if model.total else 1)
        self.seconds = 0.0
        self.one = lp.columns(np.zeros(1), DENSE, free=True)
        lp.put(lp.equations(np.ones(1), DENSE), self.one, 1.0)
        refunds = model.refunds.astype(float)[self.corners.resource]
        self.weights = lp.columns(-refunds * self.corners.load / self.objective_unit)
        lp.put(lp.equations(np.ones(model.resources), 1)[self.corners.resource], self.weights, 1.0)
        self.free = box.count[0] < box.count[1]
        self.counts = np.zeros(len(self.free), np.int64)
        self.counts[self.free] = lp.columns(np.zeros(self.free.sum()))
        self.pay = lp.columns(model.pays * model.size / self.crowd, 5, free=True)
        self._add_counts()
        self._add_deviations()
        self._add_payments()
        if not model.total:
            self._add_leader()

    def _put_counts(self, rows: Array, slots: Array, values: "Array | float") -> None:
        """A column holds the share of its class that is on a slot beyond the least count."""
        self.lp.put(rows, self.counts[slots], values * self.sizes[slots] * self.free[slots])
        self.lp.put(rows, self.one, values * self.box.count[0, slots])

    def _add_counts(self) -> None:
        lp, model, (low, high) = self.lp, self.model, self.box.count
        unplaced = model.size - np.add.reduceat(low, model.slot_start[:-1])
        lp.put(lp.equations(unplaced / model.size, 4)[model.slot_class], self.counts, 1.0 * self.free)
        capped = self.free & (high - low < unplaced[model.slot_class])
        lp.put(lp.limits(((high - low) / self.sizes)[capped], 1), self.counts[capped], 1.0)
        self.load_unit = np.maximum(self.box.loads, max(1.0, self.box.loads.mean()))
        self.loads = lp.equations(np.zeros(model.resources), DENSE)
        self._put_counts(self.loads[model.member], model.holder, 1 / self.load_unit[model.member])
        resource = self.corners.resource
        lp.put(self.loads[resource], self.weights, -self.corners.load / self.load_unit[resource])

    def _put_prices(self, rows: Array, resources: Array, prices: Array, sign: float) -> None:
        """Add one price of some resources to some rows, through a column for each.

        `prices` has a row for each weight, or only one. `resources` run through those rows in turn.
        """
        lp, wanted = self.lp, np.zeros(len(prices) * self.model.resources, bool)
        wanted[resources] = True
        places = self.model.resources * np.arange(len(prices))[:, None] + self.corners.resource
        number, zeros, own = np.cumsum(wanted) - 1, np.zeros(wanted.sum()), wanted[places]
        columns, definitions = lp.columns(zeros, DENSE, free=True), lp.equations(zeros, 2)
        lp.put(definitions, columns, -1.0)
        lp.put(
            definitions[number[places[own]]],
            self.weights[np.nonzero(own)[1]],
            prices[own] / (CERTAIN * PRICE),
        )
        lp.put(rows, columns[number[resources]], sign)

    def _add_deviations(self) -> None:
        lp, model, rows, corners = self.lp, self.model, self.rows, self.corners
        self.targets = np.zeros(len(rows.usable), np.int64)
        self.targets[rows.usable] = lp.limits((model.extra[rows.usable] + model.doubt) / PRICE, 2)
        lp.put(self.targets, self.pay[model.slot_class], 1.0 * rows.usable)
        self._put_counts(
            self.targets[rows.target], rows.source, -rows.margin / (PRICE * self.sizes[rows.source])
        )
        source, target = model.extra[rows.pairs]
        self.pairs, named = lp.limits((target + model.doubt - source) / PRICE, 2), rows.usable[model.holder]
        self._put_prices(
            np.concatenate([self.targets[model.holder[named]], self.pairs[rows.entered[0]]]),
            np.concatenate([model.joined[named], rows.entered[1]]),
            corners.join + corners.above,
            -1.0,
        )
        self._put_prices(self.pairs[rows.left[0]], rows.left[1], (corners.stay - corners.below)[None], 1.0)

    def _add_payments(self) -> None:
        lp, model, rows, corners = self.lp, self.model, self.rows, self.corners
        for sign, has, ends in ((1, rows.has_least, rows.least), (-1, rows.has_most, rows.most)):
            limits, slots = lp.limits(np.zeros(has.sum()), 3), np.flatnonzero(has[model.slot_class])
            lp.put(limits, self.pay[has], -1.0 * sign)
            own = limits[(np.cumsum(has) - 1)[model.slot_class[slots]]]
            self._put_counts(own, slots, sign * ends[slots] / (PRICE * self.sizes[slots]))
        sides = [(1, corners.paid_below), (-1, corners.paid_above)][: 1 + bool(model.pays.min() < 0)]
        self.paid, unit = lp.limits(np.zeros(len(sides)), DENSE), PRICE * self.crowd
        for row, (sign, error) in zip(self.paid, sides, strict=True):
            lp.put(row, self.weights, (sign * corners.paid - error) / (CERTAIN * unit))
            lp.put(row, self.pay, -sign * model.size / self.crowd)
            self._put_counts(row, np.arange(len(model.extra)), sign * model.extra / unit)

    def _add_leader(self) -> None:
        """Her cost is at least the anchor's, and is the sum of her prices times her presences."""
        lp, model, corners, (low, high) = self.lp, self.model, self.corners, self.box.probability / CERTAIN
        extra, prices = model.her_extra.astype(float) / PRICE, (corners.hers - corners.her_error) / PRICE
        anchored = np.isin(corners.resource, model.problem.leader_actions[self.box.anchor])
        cost, anchor = lp.columns(np.ones(1), DENSE, free=True), lp.limits(-extra[[self.box.anchor]], DENSE)
        lp.put(anchor, self.weights, prices * anchored)
        lp.put(anchor, cost, -1.0)
        self.unsure = self.rows.presence[0] < self.rows.presence[1]
        if not self.unsure.any():
            return
        self.mixture = lp.limits(np.array([(self.box.upper - self.box.ceiling) / PRICE - low @ extra]), DENSE)
        self.shares = lp.columns(np.zeros(len(low)))
        lp.put(self.mixture, self.weights, prices * corners.presence / CERTAIN)
        lp.put(self.mixture, self.shares, extra * (high - low))
        lp.put(self.mixture, cost, -1.0)
        lp.put(lp.limits(np.ones(len(low)), 1), self.shares, 1.0)
        lp.put(lp.equations(np.array([1 - low.sum()]), DENSE), self.shares, high - low)
        sure = summed(model.her_member, low[model.her_holder], model.resources)
        self.presences = np.zeros(model.resources, np.int64)
        self.presences[self.unsure] = lp.equations(-sure[self.unsure], DENSE)
        own, held = self.unsure[corners.resource], self.unsure[model.her_member]
        lp.put(self.presences[corners.resource[own]], self.weights[own], -corners.presence[own] / CERTAIN)
        actions = model.her_holder[held]
        lp.put(self.presences[model.her_member[held]], self.shares[actions], (high - low)[actions])

    def solve(self) -> Generator[None, None, tuple[Multipliers, Point] | None]:
        """Pause after each iteration. It is None if the arithmetic failed at once."""
        ceiling, last = self.box.ceiling / self.objective_unit, None
        for last in self.lp.iterates():
            self.model.spent += self.lp.seconds
            self.seconds += self.lp.seconds
            lack = ceiling - last.dual
            error = max(abs(last.primal - last.dual), 100 * last.primal_error, 1000 * last.dual_error)
            if last.dual_error < -1e-6 * lack or error < ACCURACY * abs(lack) + 1e-9 * abs(ceiling):
                break
            yield
        return None if last is None else (self._multipliers(last), self._point(last))

    def _multipliers(self, iterate: Iterate) -> Multipliers:
        duals, model = -iterate.values * self.objective_unit, self.model
        mixes, paid = not model.total and self.unsure.any(), duals[self.paid] / (PRICE * self.crowd)
        return Multipliers(
            load=duals[self.loads] / self.load_unit,
            presence=duals[self.presences] * self.unsure if mixes else np.zeros(model.resources),
            paid=paid[0] - paid[1:].sum(),
            target=duals[self.targets] * self.rows.usable / (PRICE * self.sizes),
            pairs=dict(zip(map(tuple, self.rows.pairs.T.tolist()), duals[self.pairs] / PRICE, strict=True)),
            mixture=duals[self.mixture[0]] / PRICE if mixes else 0.0,
            premium=self.rows.premium,
        )

    def _point(self, iterate: Iterate) -> Point:
        values, (low, high) = iterate.values, self.box.probability / CERTAIN
        mixes = not self.model.total and self.unsure.any()
        return Point(
            self.corners,
            values[self.weights],
            self.box.count[0] + values[self.counts] * self.sizes * self.free,
            low + (high - low) * values[self.shares] if mixes else high / high.sum(),
            iterate.primal * self.objective_unit,
        )
