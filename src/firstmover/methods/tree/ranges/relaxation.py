"""The linear rows that every equilibrium of a box obeys, as numbers. `program` and `proof` both read them.

Let z_a followers play slot a, and let pay_t be all that the n_t followers of class t pay. Each counts her
weight times in all three, and a join is that of her weight.

    load(e)        x_e = Σ_{a∋e} z_a
    presence(e)    q_e = Σ_{b∋e} p_b, over the leader's actions b
    paid           Σ_t pay_t = Σ_e x_e·stay_e + Σ_a z_a·extra_a
    target(b)      pay_t ≤ n_t·(join(b) + extra_b) + Σ_a z_a·margin(a, b)
    pair(a, b)     stay(a∖b) + extra_a ≤ join(b∖a) + extra_b, if somebody surely plays a and may move to b
    pay(t)         Σ_a z_a·least_a ≤ pay_t ≤ Σ_a z_a·most_a

Each is linear in the counts, the probabilities, and some functions of one resource's load and presence. Over
a cell, those lie within their errors of a mixture of its corners. So each resource takes such a mixture.
"""

from typing import NamedTuple

import numpy as np

from .box import CERTAIN, Array, RangeBox
from .cells import ABOVE, BELOW, HER_BELOW, HERS, JOIN, LARGEST, LEAST_RISE, STAY, UNIT_BITS
from .model import RangeModel

STEEPEST = 1 << UNIT_BITS + 7
"""A row with a greater coefficient would add nothing but rounding errors."""
MAX_PAIRS = 2000


class CellCorners(NamedTuple):
    """An end of a cell at an end of its presence's range. Prices are times `CERTAIN`, except hers."""

    cell: Array
    """Its place among the box's cells."""
    resource: Array
    load: Array
    presence: Array
    stay: Array
    join: Array
    """A row for each weight."""
    below: Array
    """A stay may lie so far below the mixture."""
    above: Array
    """A stay or a join may lie so far above it."""
    paid: Array
    """Load times stay. The truth lies from `paid_below` under the mixture to `paid_above` over it."""
    paid_below: Array
    paid_above: Array
    hers: Array
    her_error: Array


class BoxRows:
    """Build it right after the box was narrowed. It stays valid as the box shrinks."""

    def __init__(self, model: RangeModel, box: RangeBox, premium: "Array | None" = None) -> None:
        self.model, self.box, self.presence = model, box, model.presence(box)
        self.premium = self._rise_at_guess() if premium is None else premium
        """Joins are raised to at least this above their stays. A follower who stays put gets it back."""
        found = model.margins
        found.compare(self.premium.ravel(), STEEPEST)
        columns, pairs = (found.source, found.target, found.margin), min(found.bindings, MAX_PAIRS)
        self.source, self.target, self.margin = (np.array(column[: found.margins]) for column in columns)
        self.usable = np.array(found.usable) > 0
        self.pairs = np.array([found.binding_source[:pairs], found.binding_target[:pairs]])
        source, target = model.holds[self.pairs]
        self.left, (pair, entered) = np.nonzero(source & ~target), np.nonzero(target & ~source)
        self.entered = pair, model.slot_join[self.pairs[0, pair]] * model.resources + entered
        """The pairs, and the resources that their moves leave, or the joins that they pay."""
        self.full_join, is_open = np.array(found.full_join).reshape(self.premium.shape), box.count[1] > 0
        self.least = (model.by_slot(np.asarray(model.followers.least_stay)) + model.extra) * is_open
        self.most = np.asarray(found.most_paid) * is_open
        """What a follower pays on each open slot."""
        self.has_least, self.has_most = (
            np.maximum.reduceat(ends, model.slot_start[:-1]) < STEEPEST for ends in (-self.least, self.most)
        )
        model.spent += 3e-4 + 1e-8 * len(found.margin)

    def _rise_at_guess(self) -> Array:
        model, cells = self.model, self.box.cells
        resource, _, last = model.cells.place[cells].T
        starts = model.starts(cells)
        below = np.bincount(resource, last < np.maximum(1, self.box.loads)[resource] - 0.5).astype(np.int64)
        nearest = cells[starts + np.minimum(below, np.bincount(resource) - 1)]
        alone, beside = (
            model.cells.reals[nearest, model.cells.joins + LEAST_RISE - JOIN + k] for k in (0, 1)
        )
        share = self.presence[0] / CERTAIN
        return np.clip(alone + share * (beside - alone), -LARGEST, LARGEST).astype(np.int64)

    def corners(self, exact: bool) -> CellCorners:
        """Those of the box's cells, in Python's integers or in floating point."""
        cells, kind = self.model.cells, object if exact else float
        resource, first, last = cells.place[self.box.cells].T
        wanted = np.ones((len(resource), 2, 2), bool)
        wanted[first == last, 1] = wanted[(self.presence[0] == self.presence[1])[resource], :, 1] = False
        cell, end, side = np.nonzero(wanted)
        resource, first, last, numbers = resource[cell], first[cell], last[cell], self.box.cells[cell]
        table, presence = cells.chords if exact else cells.reals, self.presence[side, resource].astype(kind)
        absence = CERTAIN - presence

        def expected(column: "Array | int", beside: int = 2) -> Array:
            return absence * table[numbers, column] + presence * table[numbers, column + beside]

        load, stay = np.where(end, last, first).astype(kind), expected(STAY + end)
        below, above = CERTAIN * table[numbers, BELOW], CERTAIN * table[numbers, ABOVE]
        climb = (stay - expected(STAY + 1 - end)) * (2 * end - 1)
        bend = climb * ((last - first + 3) // 4 * (last - first > 1))
        rise = expected(cells.joins + LEAST_RISE - JOIN, 1)
        lift = np.maximum(0, CERTAIN * self.premium[:, resource].astype(kind) - rise)
        join, full = (
            expected(cells.joins + end) + lift * (first > 0),
            last > self.model.open_up_to[:, resource],
        )
        join[full] = np.maximum(join[full], CERTAIN * self.full_join[:, resource][full].astype(kind))
        self.model.spent += 2e-4 + (len(cell) + join.size) * (7.5e-7 if exact else 7.5e-8)
        return CellCorners(
            *(cell, resource, load, presence, stay, join, below, above, load * stay),
            *(below * last + np.maximum(0, bend), above * last + np.maximum(0, -bend)),
            *(table[numbers, HERS + end], table[numbers, HER_BELOW]),
        )
