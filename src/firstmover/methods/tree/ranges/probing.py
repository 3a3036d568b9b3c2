"""Raise each anchor's bound by refuting a lower cutoff than the incumbent's (destructive improvement)."""

from collections.abc import Callable, Generator, Iterator
from fractions import Fraction
from math import ceil

import numpy as np

from ....model.profile import Profile
from ...core.bounds import shortened
from .box import RangeBox
from .cells import JOIN, LARGEST, MOST_RISE, UNIT_BITS
from .levels import LevelCounting
from .model import RangeModel
from .rounding import rounded
from .shaving import MOST_SHARE, BoxShaving

WORK_PER_SECOND = 1.1e9
SLICE, GLANCE = 0.01, 0.002
NARROWEST = Fraction(1, 100)
"""The first range of the anchor's cost, as a share of the target."""
FINEST = Fraction(1, 200)
"""As a share of the gap. A smaller step is not worth a probe."""
PRICE_STEPS, MOST_STEPS = 48, 500
"""A cell's prices span at most a typical one over this. It grows while the bound stands still."""
TYPICAL = 2.0**UNIT_BITS


class Probing:
    """All anchors are raised to one target. Its step grows while that is easy, and shrinks when it fails."""

    def __init__(self, model: RangeModel, settle_from: Callable[[Profile], float]) -> None:
        self.model, self.search, self._settle_from = model, model.search, settle_from
        self._budget, self._out_of_time = 0.02, False
        self._cells, self._steps = model.root(0).cells, PRICE_STEPS
        self._blame = np.ones(model.resources)
        self._shaving = BoxShaving(model)

    def climb(self) -> Iterator[None]:
        """It ends once a box survives just above the bound."""
        search, step = self.search, self.model.step
        share, anchors = Fraction(1, 4), list(range(self.model.index.actions))
        while search.lower < (upper := self.model.cutoff):
            lower = search.lower
            target = min(upper, ceil((lower + share * (upper - lower)) / step) * step)
            survivor = None
            for anchor in anchors:
                if search.anchor_bound(anchor) < target and not (yield from self.refutes(anchor, target)):
                    survivor = anchor
                    break
            if survivor is None:
                search.raise_bound_below_incumbent(shortened(target, search.upper))
                share = min(Fraction(1), 2 * share)
                continue
            anchors.sort(key=survivor.__ne__)
            share /= 2
            if self._out_of_time:
                self._budget *= 1.5
                share = max(share, 8 * FINEST)
                continue
            stalled = (share < FINEST or target - lower <= step) and search.upper == upper
            if stalled and not (yield from self._refine()):
                return
        search.prove_optimal()

    def refutes(self, anchor: int, target: Fraction) -> Generator[None, None, bool]:
        """Whether no equilibrium with this anchor costs less than the target. It raises their bound."""
        if self._steps == PRICE_STEPS:
            yield from self._refine()
        model, box, self._out_of_time = self.model, self.model.root(anchor), False
        model.aim_below(box, target)
        box.cells, counts = self._cells, model.problem.singleton_followers
        holds = (model.on_leader if counts else model.narrow)(box) and (yield from self._shaved(box))
        if holds and counts:
            holds = yield from self._survives(box, target)
        yield
        self.search.raise_anchor_bounds({anchor: min(target, box.bound) if holds else target})
        return not holds

    def _shaved(self, box: RangeBox) -> Generator[None, None, bool]:
        """Whether anything is left. Shaving has all the time where counting places does not apply."""
        shaving, alone = self._shaving, not self.model.problem.singleton_followers
        shaving.share = MOST_SHARE if alone else shaving.share
        holds = yield from shaving.shave(box, self._budget)
        self._out_of_time = holds and shaving.out_of_time and alone
        shaving.review(not holds)
        return holds

    def _survives(self, box: RangeBox, target: Fraction) -> Generator[None, None, bool]:
        """With mixtures, the anchor's cost is cut into ranges that double downwards from the target.

        The dearer the anchor, the less often can she be anywhere dearer still.
        """
        model, step = self.model, self.model.step
        if not model.mixed:
            return (yield from self._counted(self._levels(box), box.anchor))
        (levels := self._levels(box)).advance(int(GLANCE * WORK_PER_SECOND))
        model.spent += levels.work / WORK_PER_SECOND
        top, width = ceil(target / step), ceil(max(step, abs(target) * NARROWEST) / step)
        while not levels.refuted:
            model.aim_below(part := box.copy(), top * step)
            part.upper, top, width = box.upper, top - width, 2 * width
            if not model.on_leader(part):
                break
            if (yield from self._counted(self._levels(part, top * step // model.unit), box.anchor)):
                return True
        return False

    def _counted(self, levels: LevelCounting, anchor: int) -> Generator[None, None, bool]:
        """Whether a box is left open. The search turns thorough if its first flow leads to nothing better."""
        model, spent, cutoff = self.model, 0.0, self.model.cutoff
        while not (levels.refuted or levels.survived or self._out_of_time):
            levels.advance(int(SLICE * WORK_PER_SECOND))
            model.spent += (seconds := levels.work / WORK_PER_SECOND)
            spent += seconds
            self._out_of_time = spent > self._budget and not (levels.refuted or levels.survived)
            if levels.survived:
                chosen = 1.0 * (np.arange(model.index.actions) == anchor)
                if guess := rounded(model, np.array(levels.places.flow, float), chosen):
                    model.spent += self._settle_from(guess)
                levels.survived, levels.thorough = levels.thorough or model.cutoff < cutoff, True
            yield
        return not levels.refuted

    def _refine(self) -> Generator[None, None, bool]:
        """Rooms are only as exact as the cells, so those near the incumbent's prices or below are halved."""
        model, cells, box = self.model, self.model.cells, self.model.root(0)
        box.cells, before = self._cells, len(self._cells)
        while model.problem.singleton_followers and self._steps <= MOST_STEPS:
            yield
            least, most = cells.limits[box.cells, :2].T
            _, first, last = cells.place[box.cells].T
            wide = (least < 2 * TYPICAL) & (most - least > TYPICAL / self._steps)
            if not model.halve(box, wide & (first < last)):
                break
        self._cells, self._steps = box.cells, 3 * self._steps
        return len(box.cells) > before

    def _levels(self, box: RangeBox, lowest: int | None = None) -> LevelCounting:
        model, cells = self.model, self.model.cells
        (place, prices), rules = model.priced(box, lowest), model.followers
        rise = (
            cells.reals[box.cells, cells.joins + MOST_RISE - JOIN]
            .clip(-LARGEST, LARGEST)
            .astype(np.int64, order="C")
        )
        rise[(rise >= LARGEST) | (place[:, 2] > model.open_up_to[:, place[:, 0]])] = 4 * rules.unbounded
        starts = np.append(model.starts(box.cells), len(place))
        levels = LevelCounting(rules, starts, place, prices, rise, box.count[1])
        levels.scale, levels.blame = TYPICAL / 10, self._blame
        model.spent += 2e-4 + 1e-7 * len(place)
        return levels
