"""A task in the range search's arrays and units, and the rules that need no multipliers."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from math import ceil

import numpy as np

from ...core.bounds import cost_limits
from ...core.buffers import Integers
from ...core.contract import Search, Task
from ...core.fitting import first_fit
from ...core.index import Index
from .box import CERTAIN, Array, RangeBox
from .cells import ABOVE, BELOW, STAY, UNIT_BITS, Cells
from .margins import Margins
from .narrowing import Narrowing

FEW_CELLS = 10
"""A cell is halved if it holds more than one in so many of its resource's live loads."""
VAGUE = 0.1
"""It is also halved if its prices may leave their chords by this share."""
MAX_CELLS = 200_000
WORK_PER_SECOND = 8e8


class RangeModel:
    """A slot's *members* are its resources. `member` lists them slot by slot, and `holder` names the slot."""

    def __init__(self, task: Task, search: Search) -> None:
        """The incumbent's loads, or else any that fit, set the units and where the cells are fine."""
        self.problem, self.search = (problem := task.problem), search
        if search.incumbent:
            loads = [search.incumbent[1].loads.get(name, 0) for name in problem.names]
        else:
            loads = problem.loads(first_fit(problem, search.checkpoint))
            self._ceiling = cost_limits(task.game, search.checkpoint, task.total)[1]
        self.cells, self.resources = (cells := Cells(problem, loads)), len(loads)
        self.index = index = Index(problem, [(0, 0)] * len(loads))
        self.size, self.slot_start, self.slot_class = map(
            np.array, (index.class_size, index.slot_start, index.slot_class)
        )
        self.member, self.holder = np.array(index.member), _owners(index.member_start)
        self.slot_weight = np.array(index.class_weight)[self.slot_class]
        self.slot_join = np.array(index.class_join)[self.slot_class]
        self.joined = self.slot_join[self.holder] * self.resources + self.member
        """For each member, its place in an array of joins."""
        self.her_member, self.her_holder = np.array(index.action_member), _owners(index.action_start)
        self.extra = np.array([_rounded(e, cells.shift) for g in problem.classes for e in g.extra], np.int64)
        self.doubt = int(cells.shift > 0 and problem.has_extra_costs)
        self.her_extra = np.array([_rounded(e, cells.her_shift) for e in problem.leader_extra], object)
        self.capacity = np.array([-1 if room is None else room for room in problem.capacity], np.int64)
        self.open_up_to = np.where(
            self.capacity < 0, 2**60, self.capacity - np.array(problem.weights)[:, None]
        )
        """By weight and resource: the greatest load at which one more follower fits."""
        self.followers = Narrowing(index, self.extra, self.doubt, self.capacity)
        self.total, self.mixed = task.total, task.mixed and index.actions > 1
        total = task.total
        self.pays = np.array(
            [total.sign * problem.pays(g, total.payers) if total else 0 for g in problem.classes]
        )
        """What each class's payment counts for in the objective."""
        sign, scale = total.sign if total else 0, Fraction(2) ** cells.shift
        self.refunds = np.array(
            [sign * refund / scale if refund else 0 for refund in problem.refunds], object
        )
        """What comes off the objective for each unit of load."""
        self.unit = cells.unit if total else cells.her_unit
        self.step = Fraction(1, (problem.cost if total else problem.leader_cost).scale)
        """A total, or the cost of one action, is a multiple of this."""
        self._loads, self._cover = loads, []
        for i, load in enumerate(loads):
            search.checkpoint()
            self._cover.append(cells.around(i, load))
        self._cell_seconds = 0.5e-5 + 1e-5 * index.joins
        self.spent = self._cell_seconds * len(cells)
        """The nominal seconds since the last pause."""

    @cached_property
    def holds(self) -> Array:
        """By slot and resource. Like the margins, only the linear program needs it."""
        holds = np.zeros((self.index.slots, self.resources), bool)
        holds[self.holder, self.member] = True
        return holds

    @cached_property
    def margins(self) -> Margins:
        """Room to compare every two slots of a class."""
        return Margins(self.followers, int((np.diff(self.slot_start) ** 2).sum()))

    def timed(self, steps: Iterator[None]) -> Iterator[float]:
        """The nominal seconds of each step. Floating point only proposes, so its troubles draw no warning."""
        while True:
            with np.errstate(all="ignore"):
                if next(steps, False) is False:
                    return
            seconds, self.spent = self.spent, 0.0
            yield 1.3 * seconds + 5e-5

    def root(self, anchor: int) -> RangeBox:
        """All equilibria with this anchor."""
        count = np.array([0 * self.slot_class, self.size[self.slot_class]])
        probability = np.zeros((2, self.index.actions), np.int64)
        probability[1], probability[:, anchor] = CERTAIN * self.mixed, (CERTAIN * (not self.mixed), CERTAIN)
        cells, loads = np.concatenate(self._cover), np.array(self._loads, float)
        return RangeBox(cells, count, probability, anchor, self.search.floor, loads)

    @property
    def cutoff(self) -> Fraction:
        """The incumbent's objective, or else more than any configuration's."""
        upper = self.search.upper
        return self._ceiling + self.step if upper is None else upper

    def aim_below(self, box: RangeBox, upper: Fraction) -> None:
        """Look only for objectives below `upper`."""
        box.upper = ceil(upper / self.unit)
        box.ceiling = ceil((ceil(upper / self.step) - 1) * self.step / self.unit)

    def starts(self, cells: Array) -> Array:
        """Where each resource's cells start."""
        return np.searchsorted(self.cells.place[cells, 0], np.arange(self.resources))

    def bits(self, box: RangeBox) -> float:
        """The mean logarithm of the number of a resource's live loads."""
        resource, first, last = self.cells.place[box.cells].T
        return np.log2(np.bincount(resource, last - first + 1)).mean()

    def by_slot(self, values: Array) -> Array:
        """For each slot, the sum of its resources' values."""
        return summed(self.holder, values[self.member], self.index.slots)

    def by_action(self, values: Array) -> Array:
        """The same for each action of the leader."""
        return summed(self.her_holder, values[self.her_member], self.index.actions)

    def presence(self, box: RangeBox) -> Array:
        """The least and the greatest probability that she is on each resource."""
        low, high = (
            summed(self.her_member, ends[self.her_holder], self.resources) for ends in box.probability
        )
        unplaced, surplus = CERTAIN - box.probability[0].sum(), box.probability[1].sum() - CERTAIN
        return np.array([np.maximum(low, high - surplus), np.minimum(high, low + unplaced)])

    def _likeliest(self, box: RangeBox, lowest: int) -> Array:
        """For each cell, her greatest presence if the anchor costs at least `lowest`.

        Let the actions that hold its resource then cost from s to m. If m < lowest, she does not play them.
        Otherwise she pays at least lowest + q·(s − lowest).
        """
        spans, starts = self.cells.her_span[box.cells], self.starts(box.cells)
        resource, most = self.cells.place[box.cells, 0], np.full(len(spans), CERTAIN)
        hers, ends = np.flatnonzero(np.isin(resource, self.her_member)), []
        for k, extreme in enumerate((np.minimum, np.maximum)):
            own = extreme.reduceat(spans[:, k], starts)
            costs = (self.by_action(own) + self.her_extra + k)[self.her_holder]
            by_resource = np.zeros(self.resources, object)
            by_resource[self.her_member] = costs
            extreme.at(by_resource, self.her_member, costs)
            ends.append((by_resource - own - lowest)[resource[hers]] + spans[hers, k])
        limits = np.minimum((box.upper - lowest) * CERTAIN // np.maximum(ends[0], 1) + 1, CERTAIN)
        most[hers] = np.where(ends[1] < 0, 0, np.where(ends[0] > 0, limits, CERTAIN))
        self.spent += 2e-4 + 5e-7 * len(spans)
        return most

    def priced(self, box: RangeBox, lowest: int | None = None) -> tuple[Array, Array]:
        """The place of each live cell, and its least and greatest stay and joins.

        `lowest` is a cost below `box.upper` that the anchor is known to reach.
        """
        place, prices = (
            self.cells.place[box.cells],
            np.empty((len(box.cells), 2 + 2 * self.index.joins), np.int64),
        )
        presence = self.presence(box).take(place[:, 0], axis=1)
        if lowest is not None:
            presence[1] = self._likeliest(box, lowest).clip(*presence)
        self.followers.price(place, self.cells.limits[box.cells], presence, prices)
        return place, prices

    def narrow(self, box: RangeBox) -> bool:
        """Apply the rules, and halve the wide cells that they leave. False if the box holds nothing."""
        while True:
            before = box.probability[1].sum()
            if not (self.total or self.on_leader(box)):
                return False
            alive, cells = np.ones(len(box.cells), np.uint8), self.cells
            self.followers.work = 0
            holds = self.followers.narrow(*self.priced(box), box.count, alive)
            self.spent += 2e-4 + self.followers.work / WORK_PER_SECOND
            if not holds:
                return False
            box.cells = box.cells[alive > 0]
            resource, first, last = cells.place[box.cells].T
            widths = np.bincount(resource, last - first + 1)
            reals = cells.reals[box.cells]
            vague = reals[:, BELOW] + reals[:, ABOVE] > VAGUE * (np.abs(reals[:, STAY]) + 2.0**UNIT_BITS)
            if not self.halve(box, vague | ((last - first) * FEW_CELLS > widths[resource])) and (
                self.total or (alive.all() and box.probability[1].sum() > before - CERTAIN // 100)
            ):
                return True

    def halve(self, box: RangeBox, chosen: Array) -> bool:
        """Halve some cells, and say whether there were any, and memory for them."""
        if (known := len(self.cells)) * self.index.joins > MAX_CELLS or not chosen.any():
            return False
        box.cells = self.cells.halved(box.cells, chosen, self.search.checkpoint)
        self.spent += 1e-4 + 1e-6 * chosen.sum() + self._cell_seconds * (len(self.cells) - known)
        return True

    def on_leader(self, box: RangeBox) -> bool:
        """Every action that she plays costs at least its own least cost, and at least the anchor's."""
        spans, starts = self.cells.her_span[box.cells], self.starts(box.cells)
        cheapest = np.minimum.reduceat(spans[:, 0], starts)
        least = self.by_action(cheapest) + self.her_extra
        if (slack := box.ceiling - least[box.anchor]) < 0:
            return False
        self.spent += 1e-4 + 1e-7 * len(spans)
        self.raise_bound(box, least[box.anchor] * self.unit, True)
        resource = self.cells.place[box.cells, 0]
        hers = np.flatnonzero(np.isin(resource, self.problem.leader_actions[box.anchor]))
        box.cells = np.delete(box.cells, hers[spans[hers, 0] - cheapest[resource[hers]] > slack])
        if not self.mixed:
            return True
        low, high = box.probability
        most = self.by_action(np.maximum.reduceat(spans[:, 1], starts)) + self.her_extra + 1
        high[most < least[box.anchor]] = 0
        dearer = np.maximum(0, least - least[box.anchor])
        room = (box.upper - least[box.anchor]) * CERTAIN - dearer @ low.astype(object)
        return room >= 0 and fix_probabilities(box, dearer, room)

    def raise_bound(self, box: RangeBox, bound: Fraction, whole: bool) -> None:
        """A bound on a `whole` number of steps rounds up."""
        box.bound = max(box.bound, ceil(bound / self.step) * self.step if whole else bound)


def fix(ranges: Array, reduced: Array, room: int, doubt: int = 0) -> None:
    """Reduced-cost fixing: a share costs its rate for each unit from its best end, and `room` is left."""
    low, high = ranges
    dear = np.flatnonzero(abs(reduced) * (high - low) > room)
    reach, rises = (room // abs(reduced[dear])).astype(np.int64) + doubt, reduced[dear] > 0
    low[dear], high[dear] = (
        np.where(rises, low[dear], high[dear] - reach),
        np.where(rises, low[dear] + reach, high[dear]),
    )


def fix_probabilities(box: RangeBox, reduced: Array, room: int) -> bool:
    """The same for the probabilities, which must also sum to 1. False if they cannot."""
    fix(box.probability, reduced, room, 1)
    low, high = box.probability
    unplaced, surplus = CERTAIN - low.sum(), high.sum() - CERTAIN
    low[:], high[:] = np.maximum(low, high - surplus), np.minimum(high, low + unplaced)
    return unplaced >= 0 and surplus >= 0 and bool((low <= high).all())


def summed(places: Array, values: Array, size: int) -> Array:
    """The sum of the values at each place, in their own type."""
    sums = np.zeros(size, values.dtype)
    np.add.at(sums, places, values)
    return sums


def _owners(starts: Integers) -> Array:
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))


def _rounded(cost: int, shift: int) -> int:
    return cost >> shift if shift > 0 else cost << -shift
