"""Refute a case by depth-first search."""

from collections.abc import Generator
from fractions import Fraction

from ...verify.case import Case, split
from ...verify.steps import Walk
from ...verify.text import Rejection
from .narrowing import Narrower, Step
from .splitting import P, Splitter

MAX_DEPTH = 300
CLOSED: Step = ["closed"]
JUMP = P("JUMP", 1)


class Survivor(Exception):
    """The case holds an equilibrium, or its refutation is too deep."""


class Refuter:
    def __init__(self, narrower: Narrower, splitter: Splitter) -> None:
        self.narrower, self.splitter, self.nodes, self.jumps = narrower, splitter, 0, 0
        self.kinds = {}

    def refute(self, case: Case | None, before: Case | None, depth: int = 0) -> Generator[None, None, list[Step]]:
        steps: list[Step] = []
        while case and self.narrower.settle(case, before, steps):
            self.nodes += 1
            if depth > MAX_DEPTH or not (choice := self.splitter.choose(case)):
                raise Survivor
            self.kinds[self.splitter.kind] = self.kinds.get(self.splitter.kind, 0) + 1
            if P("T", 0) > self.nodes: print(" " * depth, [str(x)[:40] for x in choice[1:]], [(d.lightest, d.heaviest, round(d.low/2**30,2), round(d.high/2**30,2)) for e, d in enumerate(case.domains) if d.high > 2**25][:5])
            yield
            first, second = split(case, choice[1:])
            proof = yield from self.refute(first, case, depth + 1)
            if JUMP and second and len(proof) > 2 and _also_refutes(proof, case):
                self.jumps += 1
                return steps + proof
            steps += [choice, *proof]
            case, before = second, case
        return [*steps, CLOSED]


def _also_refutes(proof: list[Step], case: Case) -> bool:
    walk = Walk(case.copy(), Fraction(case.cutoff, case.game.unit))
    try:
        for step in proof:
            walk.take(step)
    except Rejection:
        return False
    return True
