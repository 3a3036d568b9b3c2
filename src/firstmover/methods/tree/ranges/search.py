"""The open boxes, least bound first."""

from collections.abc import Callable, Generator, Iterator
from fractions import Fraction
from itertools import count

import numpy as np

from ....model.profile import Profile
from ...core.bounds import shortened
from ...core.commitment import Finish
from ...core.contract import GaveUp
from ...core.frontier import Frontier
from .box import RangeBox
from .branching import Diagnosis, Split, any_split, parts
from .model import RangeModel
from .program import BoxProgram, Point
from .proof import BoxProof, Multipliers
from .relaxation import BoxRows
from .rounding import rounded
from .shaving import BoxShaving

MAX_OPEN_WORDS = 30_000_000
ANOTHER_ROUND = 0.2
"""A box is solved again, and not split, if it lost so many bits a load, or this share of what it lacks."""
SHAVED = 0.01
"""Shaving pays off if the average load loses so many bits in the time of one program."""
ROUNDING_SHARE = 0.3
"""The time for settling from the programs' points, as a share of that for solving them."""


class RangeSearch:
    """Every equilibrium that beats the incumbent lies in some open box."""

    def __init__(self, model: RangeModel, settle_from: Callable[[Profile], float]) -> None:
        self.model, self.search, self._settle_from = model, model.search, settle_from
        self._open = {anchor: Frontier[Fraction, RangeBox | None]() for anchor in range(model.index.actions)}
        """By anchor. A root is None until its turn comes."""
        for boxes in self._open.values():
            boxes.push(self.search.floor, None, size=0)
        self._guesses, self._credit = count(), 0.0
        self._shaving = BoxShaving(model)
        self._last: Multipliers | None = None

    def explore(self) -> Iterator[None]:
        """Split boxes of the anchor with the least bound, until none can beat the incumbent."""
        search, model = self.search, self.model
        while self._open:
            if sum(boxes.size for boxes in self._open.values()) > MAX_OPEN_WORDS:
                raise GaveUp("its open boxes fill the memory allowed")
            least, anchor = min((self._bounds(anchor), anchor) for anchor in self._open)
            model.spent += 4e-6 * len(self._open)
            if least[0] >= (upper := model.cutoff):
                break
            box = (boxes := self._open[anchor]).pop()[1]
            if box:
                search.raise_bound_below_incumbent(shortened(box.bound, upper))
            yield
            model.aim_below(box := box or model.root(anchor), upper)
            yield from self._expand(box, upper)
            search.raise_anchor_bounds({anchor: shortened(boxes.least, upper) if boxes else upper})
            if not boxes:
                del self._open[anchor]
        search.prove_optimal()

    def _bounds(self, anchor: int) -> tuple[Fraction, Fraction]:
        """The best that any technique has, and then our own."""
        own = self._open[anchor].least
        return max(own, self.search.anchor_bound(anchor)), own

    def _is_weakest(self, box: RangeBox) -> bool:
        return all(box.bound <= self._bounds(anchor)[0] for anchor in self._open if anchor != box.anchor)

    def _push(self, box: RangeBox) -> None:
        self._open[box.anchor].push(box.bound, box, box.words)

    def _expand(self, box: RangeBox, upper: Fraction) -> Iterator[None]:
        """The last box's multipliers often suffice to put this one off."""
        model, before = self.model, box.bound
        if not model.narrow(box):
            return
        if self._last and not self._survives(BoxProof(BoxRows(model, box, self._last.premium), self._last)):
            return
        known = max(before, self.search.anchor_bound(box.anchor))
        if box.bound > known + (upper - known) / 20:
            self._push(box)
        elif any_split(box) is None:
            self._finish(box)
        else:
            for part in (yield from self._solve(box)):
                self._push(part)

    def _survives(self, proof: BoxProof) -> bool:
        proof.refine()
        return proof.confirm() and self.model.narrow(proof.box)

    def _solve(self, box: RangeBox) -> Generator[None, None, tuple[RangeBox, ...]]:
        """What is left of a box once its program is solved. An anchor is split only when it must be."""
        model, bits, before = self.model, self.model.bits(box), box.bound
        program = BoxProgram(rows := BoxRows(model, box))
        split: Split | None = None
        if solution := (yield from program.solve()):
            self._last, point = solution
            self._credit += ROUNDING_SHARE * program.seconds
            if not self._survives(proof := BoxProof(rows, self._last)):
                return ()
            self._guess(box, point)
            if box.whole and box.bound > before and not self._is_weakest(box):
                return (box,)
            if (shaved := (yield from self._shave(box, program.seconds + 2e-3))) is None:
                return ()
            diagnosis = Diagnosis(proof, point)
            box.loads, split = diagnosis.load, max(diagnosis.splits(), default=None)
            gained = float(box.bound / model.unit) - point.objective
            narrowed = bits - model.bits(box) > ANOTHER_ROUND or (shaved and box.whole)
            if narrowed or (gained > ANOTHER_ROUND * diagnosis.lack and box.bound > proof.before):
                return (box,)
        split = split or any_split(box)
        return parts(model, box, split) if split else (box,)

    def _shave(self, box: RangeBox, program_seconds: float) -> Generator[None, None, bool | None]:
        """Whether shaving paid off, or None if the box holds nothing."""
        shaving, bits = self._shaving, self.model.bits(box)
        holds = yield from shaving.shave(box, program_seconds)
        paid_off = not holds or bits - self.model.bits(box) > SHAVED * shaving.seconds / program_seconds
        shaving.review(paid_off)
        return paid_off if holds else None

    def _guess(self, box: RangeBox, point: Point) -> None:
        """Let the followers settle from the point, under its mixture and under the anchor in turn."""
        anchor = 1.0 * (np.arange(len(point.probabilities)) == box.anchor)
        probabilities = point.probabilities if next(self._guesses) % 2 else anchor
        if self._credit > 0 and (guess := rounded(self.model, point.counts, probabilities)):
            seconds = self._settle_from(guess)
            self._credit, self.model.spent = self._credit - seconds, self.model.spent + seconds

    def _finish(self, box: RangeBox) -> None:
        """The configuration is known. Its best commitment covers every probability and every anchor."""
        problem, configuration = self.model.problem, self.model.index.configuration(box.count[0])
        sums = np.add.reduceat(box.count[0], self.model.slot_start[:-1])
        whole = (sums == self.model.size).all() and not (box.count[0] % self.model.slot_weight).any()
        if whole and problem.fits(problem.loads(configuration)):
            Finish(problem, configuration).offer(self.search)
