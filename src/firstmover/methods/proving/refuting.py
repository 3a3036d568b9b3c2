"""Refute a case by depth-first search."""

from collections.abc import Generator
from fractions import Fraction

from ...verify.case import Case, split
from ...verify.steps import Walk
from ...verify.text import Rejection
from .narrowing import CLOSED, Narrower, Step
from .splitting import P, Splitter

MAX_DEPTH = 300
JUMP = P("JUMP", 0)


class TooDeep(Exception):
    """The search gives up on a case."""


class Refuted(Exception):
    """An equilibrium costs less than the bound that was to be proved."""


class Refuter:
    """The steps that it returns end with the one that closes the case."""

    def __init__(self, narrower: Narrower, splitter: Splitter) -> None:
        self.narrower, self.splitter = narrower, splitter
        self.kinds = {}

    def refute(
        self, case: Case | None, before: Case | None, depth: int = 0
    ) -> Generator[None, None, list[Step]]:
        """Pause at each split. `before` is a wider case on which the rules have stalled."""
        steps: list[Step] = []
        while case and self.narrower.settle(case, before, steps):
            if depth > MAX_DEPTH:
                raise TooDeep
            if not (choice := self.splitter.choose(case)):
                if self.narrower.settle(case, None, steps):
                    raise Refuted
                break
            self.kinds[self.splitter.kind] = self.kinds.get(self.splitter.kind, 0) + 1
            yield
            first, second = split(case, choice[1:])
            proof = yield from self.refute(first, case, depth + 1)
            if JUMP and second and len(proof) > 2 and _also_refutes(proof, case):
                self.kinds["jump"] = self.kinds.get("jump", 0) + 1
                return steps + proof
            steps += [choice, *proof]
            case, before = second, case
        return [*steps, CLOSED]


def _also_refutes(proof: list[Step], case: Case) -> bool:
    """Whether a split was of no use to the proof of its first side, which then spares the second."""
    walk = Walk(case.copy(), Fraction(case.cutoff, case.game.unit))
    try:
        for step in proof:
            walk.take(step)
    except Rejection:
        return False
    return True
