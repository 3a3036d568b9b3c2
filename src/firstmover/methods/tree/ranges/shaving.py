"""Shave a box (Martin and Shmoys, 1996), with a share of the time that follows how well that has paid."""

from collections.abc import Generator

import numpy as np

from .box import RangeBox
from .model import WORK_PER_SECOND, RangeModel
from .narrowing import Narrowing
from .suppositions import Suppositions

SHORTEST_SLICE, LONGEST_SLICE = 0.001, 0.02
FIRST_CASES, MOST_CASES = 4, 4096
"""For one supposition."""
SLIGHT = 0.05
"""After a pass in which the average load loses fewer bits than this, the cases grow."""
LEAST_SHARE, MOST_SHARE = 1 / 32, 4


class BoxShaving:
    """Each box goes on with the resource at which the last one stopped."""

    def __init__(self, model: RangeModel) -> None:
        self.model, self._credit = model, 0.0
        self._rules = Narrowing(model.index, model.extra, model.doubt, model.capacity)
        """Its own, since other jobs narrow their boxes while it pauses."""
        self._suppositions = Suppositions(self._rules)
        self.share, self.seconds = 0.5, 0.0
        """Its time beside that of other work, and the nominal seconds that the last box took."""

    @property
    def out_of_time(self) -> bool:
        """Whether more time might have narrowed the last box further."""
        return self._credit <= 0

    def review(self, paid_off: bool) -> None:
        """Double the share or halve it, if the last box had any time."""
        if self.seconds:
            self.share = min(MOST_SHARE, max(LEAST_SHARE, self.share * (2 if paid_off else 0.5)))

    def shave(self, box: RangeBox, other_seconds: float) -> Generator[None, None, bool]:
        """Make passes for its share of some seconds, or while they gain. False if the box holds nothing."""
        model, suppositions = self.model, self._suppositions
        self._credit, self.seconds = min(self._credit, 0) + self.share * other_seconds, 0.0
        while not self.out_of_time:
            bits = model.bits(box)
            suppositions.cases, suppositions.cut_short = FIRST_CASES << 2 * box.shaved, False
            if not ((yield from self._pass(box)) and model.narrow(box)):
                return False
            if not self.out_of_time and bits - model.bits(box) < SLIGHT:
                if not suppositions.cut_short or suppositions.cases >= MOST_CASES:
                    break
                box.shaved += 1
        return True

    def _pass(self, box: RangeBox) -> Generator[None, None, bool]:
        rules, suppositions = self._rules, self._suppositions
        alive, last_turn = np.ones(len(box.cells), np.uint8), suppositions.turn + self.model.resources
        holds = rules.narrow(*self.model.priced(box), box.count, alive)
        self._charge()
        while holds:
            seconds = min(LONGEST_SLICE, max(SHORTEST_SLICE, self._credit))
            holds = suppositions.advance(int(seconds * WORK_PER_SECOND), last_turn)
            self._charge()
            yield
            if suppositions.turn == last_turn or self.out_of_time:
                break
        box.cells, box.count[:] = box.cells[alive > 0], (rules.low, rules.high)
        return holds

    def _charge(self) -> None:
        seconds, self._rules.work = 2e-4 + self._rules.work / WORK_PER_SECOND, 0
        self._credit -= seconds
        self.seconds += seconds
        self.model.spent += seconds
