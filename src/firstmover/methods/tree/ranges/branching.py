"""Split a box where the relaxation's point is furthest from an equilibrium."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .box import CERTAIN, Array, RangeBox
from .cells import HERS, STAY
from .model import RangeModel
from .program import Point
from .proof import ONE, BoxProof

LOAD, COUNT, PROBABILITY = range(3)

ON_CAPACITY, ON_PROBABILITY, ON_HER_PRICE = 5.0, 0.5, 0.1
"""How much of its score a split of each kind tends to gain, beside one on a mixed load or an unused slot."""


class Split(NamedTuple):
    """One side has a load, a count or a probability of at most `value`, and the other has more."""

    score: float
    kind: int
    subject: int
    value: int


def parts(model: RangeModel, box: RangeBox, split: Split) -> tuple[RangeBox, RangeBox]:
    """The two sides."""
    _, kind, subject, value = split
    while kind == LOAD:
        resource, first, last = model.cells.place[box.cells].T
        own = resource == subject
        straddles = own & (first <= value) & (value < last)
        if not straddles.any():
            break
        box.cells = model.cells.halved(box.cells, straddles)
    lower, upper = box.copy(), box.copy()
    if kind == LOAD:
        lower.cells, upper.cells = box.cells[~own | (last <= value)], box.cells[~own | (last > value)]
    elif kind == COUNT:
        lower.count[1, subject], upper.count[0, subject] = value, value + 1
    else:
        lower.probability[1, subject] = upper.probability[0, subject] = value
    return lower, upper


def any_split(box: RangeBox) -> Split | None:
    """The widest count in halves, or None if the configuration is known."""
    low, high = box.count
    slot = int(np.argmax(high - low))
    return Split(0, COUNT, slot, (low[slot] + high[slot]) // 2) if low[slot] < high[slot] else None


class Diagnosis:
    """The prices at a point's mean loads and presences. Scores are in the objective's unit."""

    def __init__(self, proof: BoxProof, point: Point) -> None:
        self.proof, self.point, self.model, self.box = proof, point, (model := proof.model), proof.box
        corners = point.corners
        self.load, self.presence = self._mean(corners.load), self._mean(corners.presence) / CERTAIN
        resource, first, last = model.cells.place[self.box.cells].T
        starts = model.starts(self.box.cells)
        ends = np.append(starts[1:], len(resource)) - 1
        self.lightest, self.heaviest = first[starts], last[ends]
        self.load = np.clip(self.load, self.lightest, self.heaviest)
        near = np.minimum(starts + np.bincount(resource, last < self.load[resource] - 0.5).astype(int), ends)
        self.in_hole = first[near] - self.load > 0.5
        share = np.clip((self.load - first[near]) / np.maximum(1, last - first)[near], 0, 1)
        table = model.cells.reals[self.box.cells[near]].T

        def along(column: "Array | int") -> Array:
            return table[column] + share * (table[column + 1] - table[column])

        columns = STAY, model.cells.joins[:, 0]
        self.stay, self.join = (along(k) + self.presence * (along(k + 2) - along(k)) for k in columns)
        self.hers = along(HERS)
        self.lack = max(1.0, self.box.ceiling - float(self.box.bound / model.unit))

    def _mean(self, values: Array) -> Array:
        resource, weights = self.point.corners.resource, self.point.weights
        return np.bincount(resource, weights * values) / np.bincount(resource, weights)

    def splits(self) -> Iterator[Split]:
        """The best candidate of each kind."""
        yield from self._mixtures()
        yield from self._regrets()
        if not self.model.total:
            yield from self._her_prices()

    def _on_load(self, scores: Array, values: Array) -> Iterator[Split]:
        scores = scores * (self.lightest < self.heaviest)
        i = int(np.argmax(scores))
        if scores[i] > 0:
            yield Split(scores[i], LOAD, i, int(np.clip(values[i], self.lightest[i], self.heaviest[i] - 1)))

    def _mixtures(self) -> Iterator[Split]:
        """A resource that mixes distant loads is cheaper than any one of them would be.

        As far as those loads go with her presence, it is her probabilities that must be narrowed.
        """
        corners, rates = self.point.corners, self.proof.reals
        gaps = np.abs(
            rates.paid * (self.load * self.stay - self._mean(corners.paid) / CERTAIN)
            + rates.stay * (self.stay - self._mean(corners.stay) / CERTAIN)
            - (rates.join * (self.join - np.array([*map(self._mean, corners.join)]) / CERTAIN)).sum(axis=0)
            + rates.anchored * (self.hers - self._mean(corners.hers))
            + rates.mixture
            * (self.presence * self.hers - self._mean(corners.hers * corners.presence) / CERTAIN)
        )
        loads = corners.load - self.load[corners.resource]
        presences = corners.presence / CERTAIN - self.presence[corners.resource]
        variance, spread = self._mean(loads**2), self._mean(presences**2)
        gaps = gaps / ONE * (variance > 1e-3) + self.in_hole * 0.05 * self.lack
        explained = self._mean(loads * presences) ** 2 / (variance * spread + 1e-9) * (spread > 1e-6)
        yield from self._on_load(gaps * (1 - explained), self.load)
        yield from self._on_probability(self.model.by_action(gaps * explained))

    def _on_probability(self, gaps: Array) -> Iterator[Split]:
        (low, high), shares = self.box.probability, self.point.probabilities * CERTAIN
        scores = gaps * np.minimum(shares - low, high - shares) / np.maximum(1, high - low) * (high - low > 1)
        if scores[b := int(np.argmax(scores))] > 0:
            margin = (high[b] - low[b] + 7) // 8
            value = int(np.clip(shares[b], low[b] + margin, high[b] - margin))
            yield Split(ON_PROBABILITY * gaps[b], PROBABILITY, b, value)

    def _regrets(self) -> Iterator[Split]:
        """Followers who would move: either nobody is there, or their target is full, or the pair binds."""
        model, box, counts = self.model, self.box, self.point.counts
        full = self.load > model.open_up_to + 0.5
        regret, target = np.zeros(len(counts)), np.zeros(len(counts), np.int64)
        model.margins.best_moves(
            self.stay, np.ascontiguousarray(np.where(full, np.inf, self.join)), regret, target
        )
        weight = abs(self.proof.reals.paid) / ONE + 1e-9 * self.lack / 2**30
        scores = weight * counts * regret
        may_fill = (self.heaviest > model.open_up_to) & (self.lightest <= model.open_up_to) & ~full
        blocking = model.holds[target] & ~model.holds & may_fill[model.slot_join]
        for k, ends in enumerate(model.open_up_to):
            own = np.einsum("s,si->i", scores * (model.slot_join == k), blocking)
            yield from self._on_load(ON_CAPACITY * own, ends)
        scores = scores * (box.count[0] == 0) * (box.count[1] > 0) * ~blocking.any(axis=1)
        if scores[a := int(np.argmax(scores))] > 0:
            yield Split(scores[a], COUNT, a, 0)

    def _her_prices(self) -> Iterator[Split]:
        """A narrower range on one of her resources is what sets the other rules going."""
        model, cells = self.model, self.box.cells
        spans, starts = model.cells.her_span[cells].astype(float), model.starts(cells)
        above = np.minimum(np.maximum.reduceat(spans[:, 1], starts) - self.hers, self.lack)
        hers = np.isin(np.arange(model.resources), model.problem.leader_actions[self.box.anchor])
        yield from self._on_load(ON_HER_PRICE * above * hers, (2 * self.load + self.heaviest) // 3)
