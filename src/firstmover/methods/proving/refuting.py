"""Refute a case depth first. Of a few splits it takes the one that leaves least (strong branching)."""

from collections.abc import Generator
from fractions import Fraction
from math import log2

from ...verify.case import Case, split
from ...verify.game import ONE
from ...verify.steps import MAX_OPEN_CELLS, ProofWalk, cells_held
from ...verify.text import Rejection
from .narrowing import CLOSED, Narrower, Settled, Step, size
from .splitting import Splitter

MAX_DEPTH = 300
GROWTH = 0.25
"""A proof is taken to grow with this power of its case's volume."""
GOOD = 0.7
"""A split whose sides need this share of the case's proof is taken at once."""


class TooDeep(Exception):
    """The search gives up on a case."""


class FalseBound(AssertionError):
    """An equilibrium costs less than the bound that was to be proved."""


class Refuter:
    """The steps that it returns end with the one that closes the case."""

    def __init__(self, narrower: Narrower, splitter: Splitter) -> None:
        self.narrower, self.splitter = narrower, splitter

    def refute(self, settled: Settled, depth: int = 0, held: int = 0) -> Generator[None, None, list[Step]]:
        """Pause at each split that it tries. The checker will have so many cases and cells open."""
        steps = settled.steps
        while case := settled.case:
            if depth > MAX_DEPTH or held > 0.9 * MAX_OPEN_CELLS:
                raise TooDeep
            if not (choices := self.splitter.choices(case, settled)):
                if (settled := self.narrower.settle(case, None)).case:
                    raise FalseBound("The certificate's search found an equilibrium below the lower bound.")
                steps += settled.steps
                break
            choice, first, settled = yield from self._best(case, choices)
            proof = yield from self.refute(first, depth + 1, held + cells_held(case, None))
            if settled.case and _also_refutes(proof, case):
                return steps + proof
            steps += [choice, *proof, *settled.steps]
        return [*steps, CLOSED]

    def _best(self, case: Case, choices: list[Step]) -> Generator[None, None, tuple[Step, Settled, Settled]]:
        tried, bits = [], _bits(case)
        for choice in choices:
            yield
            first, second = (self.narrower.settle(part, case) for part in split(case, choice[1:]))
            left = sum(2 ** (GROWTH * (_bits(side.case) - bits)) for side in (first, second) if side.case)
            tried.append((left, (choice, first, second)))
            if left < GOOD:
                break
        return min(tried, key=lambda own: own[0])[1]


def _bits(case: Case) -> float:
    """The logarithm of its volume, with her probabilities in eighths and counted three times."""
    widths = map(int.__sub__, case.chances.highs, case.chances.lows)
    return sum(log2(size(domain)) for domain in case.domains) + 3 * sum(log2(1 + 8 * w / ONE) for w in widths)


def _also_refutes(proof: list[Step], case: Case) -> bool:
    """Whether a split was of no use to the proof of its first side, which then spares the second."""
    walk = ProofWalk(case.copy(), Fraction(case.cutoff, case.game.unit))
    try:
        for step in proof:
            walk.take(step)
    except Rejection:
        return False
    return True
