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

MAX_OPEN_WORDS = 30_000_000
ANOTHER_ROUND = 0.2
"""A box is solved again, and not split, if it lost so many bits a load, or this share of what it lacks."""
ROUNDING_SHARE = 0.3
"""The time for settling from the programs' points, as a share of that for solving them."""


class RangeSearch:
    """Every equilibrium that beats the incumbent lies in some open box."""

    def __init__(self, model: RangeModel, settle_from: Callable[[Profile], float]) -> None:
        self.model, self.search, self._settle_from = model, model.search, settle_from
        self._open = Frontier[Fraction, RangeBox | int]()
        """A root is held as its anchor until its turn comes."""
        self._guesses, self._credit = count(), 0.0
        self._last: Multipliers | None = None
        for anchor, bound in enumerate(model.floors):
            self._open.push(bound, anchor, size=0)

    def explore(self) -> Iterator[None]:
        """Split boxes until none can beat the incumbent."""
        search, model = self.search, self.model
        while self._open and self._open.least < (upper := model.cutoff):
            if self._open.size > MAX_OPEN_WORDS:
                raise GaveUp("its open boxes fill the memory allowed")
            bound, box = self._open.pop()
            if isinstance(box, int):
                box = model.root(box)
            if bound < model.floors[box.anchor]:
                box.bound = model.floors[box.anchor]
                self._push(box)
                continue
            if bound > model.floors[box.anchor] or bound == search.floor:  # and else it is not our own
                search.raise_bound_below_incumbent(shortened(bound, upper))
            yield
            model.aim_below(box, upper)
            yield from self._expand(box, upper)
        search.prove_optimal()

    def _push(self, box: RangeBox) -> None:
        self._open.push(box.bound, box, box.words)

    def _expand(self, box: RangeBox, upper: Fraction) -> Iterator[None]:
        """The last box's multipliers often suffice to put this one off."""
        model, before = self.model, box.bound
        if not model.narrow(box):
            return
        if self._last and not self._survives(BoxProof(BoxRows(model, box, self._last.premium), self._last)):
            return
        if self._open and box.bound > max(before + (upper - before) / 20, self._open.least):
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
        """What is left of a box once its program is solved."""
        model, bits = self.model, self._bits(box)
        program = BoxProgram(rows := BoxRows(model, box))
        split: Split | None = None
        if solution := (yield from program.solve()):
            self._last, point = solution
            self._credit += ROUNDING_SHARE * program.seconds
            if not self._survives(proof := BoxProof(rows, self._last)):
                return ()
            diagnosis = Diagnosis(proof, point)
            box.loads, split = diagnosis.load, max(diagnosis.splits(), default=None)
            self._guess(box, point)
            gained = float(box.bound / model.unit) - point.objective
            narrowed = bits - self._bits(box) > ANOTHER_ROUND * model.resources
            if narrowed or (gained > ANOTHER_ROUND * diagnosis.lack and box.bound > proof.before):
                return (box,)
        split = split or any_split(box)
        return parts(model, box, split) if split else (box,)

    def _bits(self, box: RangeBox) -> float:
        resource, first, last = self.model.cells.place[box.cells].T
        return np.log2(np.bincount(resource, last - first + 1)).sum()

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
