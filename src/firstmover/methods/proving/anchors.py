"""A proof for listed actions: a case for each anchor, refuted below the goal or below a lower target."""

import time
from collections.abc import Generator, Iterator
from fractions import Fraction
from itertools import islice
from math import floor

from ...verify.case import Case
from ...verify.text import text_of
from ..core.contract import Search
from .cuts import Cuts
from .mixtures import tie_splits
from .narrowing import CLOSED, Narrower, Step
from .refuting import Refuter, TooDeep
from .splitting import Splitter

HEAD_START = 8.0
"""The whole proof has so many seconds to itself, or a quarter of the time if that is less."""
WEAKER_SHARE = 0.25
"""Of the time after that."""
FIRST_BUDGET, LAST_BUDGET = 6, 100_000
"""The splits that a weaker proof may take for one anchor. It grows with each failure."""
FINEST = Fraction(1, 250)
"""As a share of what the bound lacks. A smaller step is not worth a proof."""


class AnchorProofs:
    """Costs are in the game's unit. An anchor without a proof of its own rests on the cuts' floors."""

    def __init__(self, root: Case, found: Search, clock: Search) -> None:
        self.root, self.game, self.goal, self.found, self.clock = root, root.game, root.cutoff, found, clock
        self.narrower, self.opening = Narrower(root.game), list[Step]()
        self.refuter = Refuter(
            self.narrower, Splitter(self.narrower, self._typical_price(), tie_splits(root, found))
        )
        self.proofs: dict[int, tuple[Fraction, list[Step]]] = {}
        self.floors: dict[int, Fraction | int] = {}

    def improve(self) -> Iterator[tuple[Fraction | int, list[Step]]]:
        """Ever higher bounds, each with its steps."""
        settled = self.narrower.settle(self.root, None)
        self.opening = settled.steps
        if not settled.case:
            yield self.goal, [*self.opening, CLOSED]
            return
        self.cuts = Cuts(self.root)
        self._take_floors()
        head_start = min(HEAD_START, self.clock.remaining / 4)
        best, whole, weaker = min(self.floors.values()), self._whole(), self._weaker()
        yield best, self._steps(best)
        turns = {whole: -head_start / (1 - WEAKER_SHARE), weaker: 0.0}
        while turns:
            job, start = min(turns, key=turns.__getitem__), time.monotonic()
            if next(job, True):
                del turns[job]
            else:
                turns[job] += (time.monotonic() - start) / (
                    WEAKER_SHARE if job is weaker else 1 - WEAKER_SHARE
                )
            if (bound := min(self.floors.values())) != best:
                yield (best := bound), self._steps(bound)

    def _whole(self) -> Iterator[None]:
        """The anchors with the highest floors come first, as they are the easiest."""
        for b in sorted(self.floors, key=self.floors.__getitem__, reverse=True):
            for _ in self._refuted(b, self.goal):
                if self.floors[b] >= self.goal:
                    break
                yield

    def _weaker(self) -> Iterator[None]:
        """First the cuts, and then targets whose step doubles after a success and halves after a failure."""
        for _ in self.cuts.improve(self.found, self.clock):
            self._take_floors()
            yield
        share, budget = Fraction(1, 16), FIRST_BUDGET
        while budget < LAST_BUDGET and (lowest := min(self.floors.values())) < self.goal:
            aim = self.game.rounded_up(floor(lowest + share * (self.goal - lowest)) + 1)
            target = min(self.goal, Fraction(aim))
            for b in sorted(self.floors, key=self.floors.__getitem__):
                yield from islice(self._refuted(b, target), budget)
                if self.floors[b] < target:
                    share, budget = max(FINEST, share / 2), budget * 3 // 2
                    break
            else:
                share = min(Fraction(1, 2), 2 * share)

    def _refuted(self, anchor: int, target: Fraction) -> Generator[None, None, None]:
        if self.floors[anchor] >= target:
            return
        case = self.root.copy()
        case.anchors, case.cutoff = [anchor], target
        try:
            steps = yield from self.refuter.refute(self.narrower.settle(case, self.root))
        except TooDeep:
            return
        if target > self.floors[anchor]:
            self.floors[anchor], self.proofs[anchor] = target, (target, steps)
        yield

    def _take_floors(self) -> None:
        floors = self.cuts.floors()
        for b in self.root.anchors:
            if b not in self.floors or floors[b] > self.floors[b]:
                self.floors[b] = floors[b]
                self.proofs.pop(b, None)

    def _steps(self, bound: Fraction | int) -> list[Step]:
        steps = [*([self._below(self.goal)] if bound < self.goal else []), *self.opening]
        for b, (target, proof) in self.proofs.items():
            steps += [["split", "anchor", b], *([self._below(target)] if target < self.goal else []), *proof]
        if len(self.proofs) < len(self.floors):
            steps += [self._below(bound), *self.cuts.closing(bound)]
        return [*steps, CLOSED]

    def _below(self, cost: Fraction | int) -> Step:
        return ["below", text_of(Fraction(min(cost, self.goal), self.game.unit))]

    def _typical_price(self) -> int:
        """The median of what the incumbent's resources cost."""
        loads = self.found.incumbent[1].loads if self.found.incumbent else {}
        pairs = zip(self.found.task.game.resources, self.game.resources, strict=True)
        prices = sorted(abs(own.cost(loads.get(name, 1))) for name, own in pairs if loads.get(name, 1))
        return max(self.game.unit >> 20, prices[len(prices) // 2] if prices else 0)
