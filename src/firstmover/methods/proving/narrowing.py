"""Run the checker's own rules on a case until they stall, and keep the steps that narrowed it."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from ...verify.case import Case
from ...verify.cells import Domain
from ...verify.followers import loads, moves
from ...verify.game import PlainGame
from ...verify.shares import NoneLeft
from ...verify.steps import narrow
from .balance import separating_step
from .mixtures import mixture_step
from .places import SeatFlow, seating

Step = list[Any]
CLOSED: Step = ["closed"]
ROUNDS = 12
CROWDED = 4
"""`occupants` is tried on a resource that holds one in so many of those who can be there."""


class Settled(NamedTuple):
    """What some steps have left of a case, with a seating and a mixture's actions that it allows."""

    case: Case | None
    steps: list[Step]
    seats: SeatFlow | None
    mixture: list[int]


def size(domain: Domain) -> int:
    """How many loads are live."""
    return sum([cell.last - cell.first + 1 for cell in domain.cells])


class Narrower:
    """`blame` says how much each resource has had to do with refutations."""

    def __init__(self, game: PlainGame) -> None:
        self.game, self.blame = game, [1.0] * len(game.resources)
        self.singletons = all(group.is_singleton for group in game.classes)
        self._shares: list[dict[int, float]] = [{} for _ in game.classes]
        self._steps: list[Step] = []
        self._seats: SeatFlow | None = None

    def settle(self, case: Case | None, before: Case | None) -> Settled:
        """Narrow a case in place. `before` is a wider one on which the rules have stalled."""
        self._steps, self._seats = [], None
        try:
            if case:
                self._rounds(case, before)
                step, mixture = mixture_step(case) if len(case.anchors) == 1 else (None, [])
                if step:
                    self._take(case, step)
                return Settled(case, self._steps, self._seats, mixture)
        except NoneLeft:
            self._blame(self._steps[-1])
        return Settled(None, self._steps, None, [])

    def _rounds(self, case: Case, before: Case | None) -> None:
        """Each rule runs where the case has changed since it last ran. The dearer ones wait for a stall."""
        led = moved = loaded = before
        for left in reversed(range(ROUNDS)):
            start = case.copy()
            if not led or _leader_is_stale(case, led):
                self._take(case, ["leader"])
                led = case.copy()
            self._each("moves", _stale_classes(case, moved), case)
            moved = case.copy()
            self._each("loads", sorted(_stale_resources(case, loaded), key=lambda e: -self.blame[e]), case)
            loaded = case.copy()
            if not (left and _has_shrunk(case, start)):
                self._count(case)
                if not _has_shrunk(case, start):
                    return

    def _take(self, case: Case, step: Step) -> None:
        before = case.copy()
        self._steps.append(step)
        narrow(case, step, Fraction(case.cutoff, self.game.unit))
        if case == before:
            self._steps.pop()

    def _each(self, rule: str, subjects: Iterable[int], case: Case) -> None:
        def state(k: int) -> tuple[Any, ...]:
            if rule == "moves":
                return case.counts[k], case.terms[k]
            return case.domains[k], *map(case.counts.__getitem__, self.game.resources[k].users)

        step: Step = [rule]
        self._steps.append(step)
        for subject in subjects:
            self.game.tick()
            before = state(subject)
            step.append(subject)
            (moves if rule == "moves" else loads)(case, subject)
            if state(subject) == before:
                step.pop()
        if len(step) == 1:
            self._steps.pop()

    def _count(self, case: Case) -> None:
        for e, resource in enumerate(self.game.resources):
            able = [self.game.classes[t].weight * case.terms[t][e].most for t in resource.users]
            if (
                sum(map(bool, able)) > 2
                and 0 < case.domains[e].lightest < sum(able) <= CROWDED * case.domains[e].lightest
            ):
                self._take(case, ["occupants", e])
        self._seats, step = seating(case) if self.singletons else (None, separating_step(case, self._shares))
        if step:
            self._take(case, step)
        for sign in (1, -1) if self.singletons else ():
            self._take(
                case, ["count", [*range(len(case.counts))], [[e, sign] for e in range(len(case.domains))]]
            )

    def _blame(self, step: Step) -> None:
        """Share one refutation among the resources of the step that made it."""
        match step:
            case ["loads" | "occupants", *_, e]:
                shares = {e: 1}
            case ["moves", *_, t]:
                shares = dict.fromkeys(self.game.classes[t].holders, 1)
            case ["count", _, multipliers]:
                shares = {e: abs(multiplier) for e, multiplier in multipliers}
            case _:
                shares = {}
        total = sum(shares.values())
        for e, share in shares.items():
            self.blame[e] += share / total


def _leader_is_stale(case: Case, old: Case) -> bool:
    if (case.chances, case.anchors, case.cutoff) != (old.chances, old.anchors, old.cutoff):
        return True
    pairs = ((case.domains[e], old.domains[e]) for e in case.game.leader.holders)
    return any((a.low, a.high, a.hers) != (b.low, b.high, b.hers) for a, b in pairs)


def _stale_classes(case: Case, old: Case | None) -> list[int]:
    classes = range(len(case.counts))
    if not old:
        return [*classes]
    stale = {t for t in classes if (case.counts[t], case.levels[t]) != (old.counts[t], old.levels[t])}
    for a, b, resource in zip(case.domains, old.domains, case.game.resources, strict=True):
        if (a.stay, a.join) != (b.stay, b.join):
            stale.update(resource.users)
    return sorted(stale)


def _stale_resources(case: Case, old: Case | None) -> list[int]:
    stale = {e for e, domain in enumerate(case.domains) if not old or domain is not old.domains[e]}
    for new, known in zip(case.terms, old.terms, strict=True) if old else ():
        if new is not known:
            stale.update([e for e in new if new[e] != known[e]])
    return sorted(stale)


def _has_shrunk(case: Case, old: Case) -> bool:
    """Whether another round is worth its time."""
    for a, b in zip(case.domains, old.domains, strict=True):
        kinder = len(a.cells) < len(b.cells) and (a.hers, a.stay, a.join) != (b.hers, b.stay, b.join)
        if a is not b and (kinder or 20 * size(a) < 19 * size(b)):
            return True
    pairs = zip([case.chances, *case.counts], [old.chances, *old.counts], strict=True)
    return any(10 * (a.free + a.surplus) < 9 * (b.free + b.surplus) for a, b in pairs)
