"""Raise each anchor's bound by refuting a lower cutoff than the incumbent's (destructive improvement)."""

from collections.abc import Callable, Generator, Iterator
from fractions import Fraction
from functools import cached_property
from math import ceil

import numpy as np

from ....model.profile import Profile
from ...core.bounds import shortened
from .box import Array, RangeBox
from .cells import JOIN, LARGEST, MOST_RISE, UNIT_BITS
from .levels import LevelCounting
from .model import RangeModel
from .rounding import rounded

WORK_PER_SECOND = 1.1e9
SLICE = 0.01
FINEST = Fraction(1, 200)
"""As a share of the gap. A smaller step is not worth a probe."""
PRICE_STEPS = 48
"""Cells are made so fine that their prices span at most a typical one over this."""
TYPICAL = 2.0**UNIT_BITS


class Probing:
    """All anchors are raised to one target. Its step grows while that is easy, and shrinks when it fails."""

    def __init__(self, model: RangeModel, settle_from: Callable[[Profile], float]) -> None:
        self.model, self.search, self._settle_from = model, model.search, settle_from
        self._budget, self._out_of_time = 0.02, False

    def climb(self) -> Iterator[None]:
        """It ends once a box survives just above the bound."""
        search, floors, step = self.search, self.model.floors, self.model.step
        share, anchors = Fraction(1, 2), list(range(len(floors)))
        while search.lower < (upper := self.model.cutoff):
            lower = search.lower
            target = min(upper, ceil((lower + share * (upper - lower)) / step) * step)
            survivor = None
            for anchor in anchors:
                if floors[anchor] < target and not (yield from self.refutes(anchor, target)):
                    survivor = anchor
                    break
            search.raise_bound_below_incumbent(shortened(min(floors), search.upper))
            if survivor is None:
                share = min(Fraction(1), 2 * share)
                continue
            anchors.sort(key=survivor.__ne__)
            share /= 2
            if self._out_of_time:
                self._budget *= 1.5
                share = max(share, 8 * FINEST)
            elif share < FINEST or target - lower <= step:
                return
        search.prove_optimal()

    def refutes(self, anchor: int, target: Fraction) -> Generator[None, None, bool]:
        """Whether no equilibrium with this anchor costs less than the target. It raises their floor."""
        model, box, self._out_of_time = self.model, self.model.root(anchor), False
        model.aim_below(box, target)
        if model.problem.singleton_followers:
            box.cells = self._fine_cells
            holds = model.on_leader(box) and (yield from self._survives_counting(box))
        else:
            holds = model.narrow(box)
        yield
        model.floors[anchor] = max(model.floors[anchor], min(target, box.bound) if holds else target)
        return not holds

    def _survives_counting(self, box: RangeBox) -> Generator[None, None, bool]:
        model = self.model
        levels, spent = self._levels(box), 0.0
        while not (levels.refuted or levels.survived or self._out_of_time):
            levels.advance(int(SLICE * WORK_PER_SECOND))
            model.spent += (seconds := levels.work / WORK_PER_SECOND)
            self._out_of_time = (spent := spent + seconds) > self._budget
            yield
        anchor = np.arange(model.index.actions) == box.anchor
        if levels.survived and (guess := rounded(model, np.array(levels.places.flow, float), 1.0 * anchor)):
            model.spent += self._settle_from(guess)
        return not levels.refuted

    @cached_property
    def _fine_cells(self) -> Array:
        """Rooms are only as exact as the cells, so those near the incumbent's prices or below are halved."""
        model, cells, box = self.model, self.model.cells, self.model.root(0)
        while True:
            model.search.checkpoint()
            least, most = cells.limits[box.cells, :2].T
            _, first, last = cells.place[box.cells].T
            wide = (least < 2 * TYPICAL) & (most - least > TYPICAL / PRICE_STEPS)
            if not model.halve(box, wide & (first < last)):
                return box.cells

    def _levels(self, box: RangeBox) -> LevelCounting:
        model, cells = self.model, self.model.cells
        (place, prices), rules = model.priced(box), model.followers
        rise = (
            cells.reals[box.cells, cells.joins + MOST_RISE - JOIN]
            .clip(-LARGEST, LARGEST)
            .astype(np.int64, order="C")
        )
        rise[(rise >= LARGEST) | (place[:, 2] > model.open_up_to[:, place[:, 0]])] = 4 * rules.unbounded
        starts = np.append(model.starts(box.cells), len(place))
        levels = LevelCounting(rules, starts, place, prices, rise, box.count[1])
        levels.scale = TYPICAL / 10
        model.spent += 2e-4 + 1e-7 * len(place)
        return levels
