"""Run the checker's own rules on a case until they stall, and keep the steps that narrowed it."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from ...verify.case import Case
from ...verify.cells import Domain
from ...verify.followers import loads, moves
from ...verify.game import PlainGame
from ...verify.shares import NoneLeft
from ...verify.steps import narrow
from .balance import separating_step
from .mixtures import mixture_step
from .places import Seats, seating

Step = list[Any]
CLOSED: Step = ["closed"]
ROUNDS = 12
OCC = 3.0


def size(domain: Domain) -> int:
    """How many loads are live."""
    return sum([cell.last - cell.first + 1 for cell in domain.cells])


class Narrower:
    """`blame` says how much each resource has had to do with refutations."""

    def __init__(self, game: PlainGame) -> None:
        self.game, self.blame = game, [1.0] * len(game.resources)
        self.singletons = all(group.is_singleton for group in game.classes)
        self.seats: Seats | None = None
        self.mixture: list[int] = []
        self._shares: list[dict[int, float]] = [{} for _ in game.classes]

    def settle(self, case: Case, before: Case | None, steps: list[Step]) -> bool:
        """Whether anything is left. `before` is a wider case on which the rules have stalled."""
        try:
            self._settle(case, before, steps)
        except NoneLeft:
            return False
        return True

    def _settle(self, case: Case, before: Case | None, steps: list[Step]) -> None:
        led = moved = loaded = before
        for _ in range(ROUNDS):
            start = case.copy()
            if not led or self._leader_is_stale(case, led):
                self.take(case, ["leader"], steps)
                led = case.copy()
            stale, moved = self._stale_classes(case, moved), case.copy()
            self._each(moves, stale, case, steps, lambda t: (case.counts[t], case.terms[t]))
            moved.counts = case.counts.copy()
            stale = self._stale_resources(case, loaded)
            users = [resource.users for resource in self.game.resources]
            self._each(
                loads,
                stale,
                case,
                steps,
                lambda e: (case.domains[e], *map(case.counts.__getitem__, users[e])),
            )
            loaded = case.copy()
            if not _has_shrunk(case, start):
                self._count(case, steps)
                if not _has_shrunk(case, start):
                    break
        else:
            self._count(case, steps)
        if not self.game.leader.trip and len(case.anchors) == 1:
            step, self.mixture = mixture_step(case)
            if step:
                self.take(case, step, steps)

    def take(self, case: Case, step: Step, steps: list[Step]) -> None:
        """Apply a step, and keep it if it narrows the case."""
        before = case.copy()
        steps.append(step)
        narrow(case, step, Fraction(case.cutoff, self.game.unit))
        if case == before:
            steps.pop()

    def _each(
        self,
        rule: Callable[[Case, int], None],
        subjects: Iterable[int],
        case: Case,
        steps: list[Step],
        state: Callable[[int], tuple[Any, ...]],
    ) -> None:
        steps.append(step := [rule.__name__])
        for subject in subjects:
            self.game.tick()
            before = state(subject)
            step.append(subject)
            try:
                rule(case, subject)
            except NoneLeft:
                culprits = [subject] if rule is loads else self.game.classes[subject].holders
                for e in culprits:
                    self.blame[e] += 1 / len(culprits)
                raise
            if state(subject) == before:
                step.pop()
        if len(step) == 1:
            steps.pop()

    def _leader_is_stale(self, case: Case, old: Case) -> bool:
        if (case.chances, case.anchors, case.cutoff, case.floors) != (
            old.chances,
            old.anchors,
            old.cutoff,
            old.floors,
        ):
            return True
        pairs = zip(case.domains, old.domains, self.game.resources, strict=True)
        return any((a.low, a.high, a.hers) != (b.low, b.high, b.hers) for a, b, r in pairs if r.shift)

    def _stale_classes(self, case: Case, old: Case | None) -> list[int]:
        classes = range(len(case.counts))
        if not old:
            return [*classes]
        stale = {t for t in classes if (case.counts[t], case.levels[t]) != (old.counts[t], old.levels[t])}
        for a, b, resource in zip(case.domains, old.domains, self.game.resources, strict=True):
            if (a.stay, a.join) != (b.stay, b.join):
                stale.update(resource.users)
        return sorted(stale)

    def _stale_resources(self, case: Case, old: Case | None) -> list[int]:
        """Those that are most often refuted come first."""
        stale = {e for e, domain in enumerate(case.domains) if not old or domain is not old.domains[e]}
        for new, known in zip(case.terms, old.terms, strict=True) if old else ():
            if new is not known:
                stale.update([e for e in new if new[e] != known[e]])
        return sorted(stale, key=lambda e: -self.blame[e])

    def _count(self, case: Case, steps: list[Step]) -> None:
        for e, domain in enumerate(case.domains) if OCC else ():
            users = self.game.resources[e].users
            able = [self.game.classes[t].weight * case.terms[t][e].most for t in users]
            if sum(map(bool, able)) > 2 and 0 < sum(able) - domain.lightest <= OCC * domain.lightest:
                self.take(case, ["occupants", e], steps)
        if self.singletons:
            self.seats, step = seating(case)
        else:
            step = separating_step(case, self._shares)
        if step:
            try:
                self.take(case, step, steps)
            except NoneLeft:
                total = sum(abs(multiplier) for _, multiplier in step[2])
                for e, multiplier in step[2]:
                    self.blame[e] += abs(multiplier) / total
                raise
        for sign in (1, -1) if self.singletons else ():
            everyone = [*range(len(case.counts))], [[e, sign] for e in range(len(case.domains))]
            self.take(case, ["count", *everyone], steps)


def _has_shrunk(case: Case, old: Case) -> bool:
    """Whether another round is worth its time."""
    for a, b in zip(case.domains, old.domains, strict=True):
        if a is not b and (
            20 * size(a) < 19 * size(b)
            or ((a.hers, a.stay, a.join) != (b.hers, b.stay, b.join)
            and len(a.cells) < len(b.cells))
        ):
            return True
    for new, known in zip([case.chances, *case.counts], [old.chances, *old.counts], strict=True):
        if new is not known and 10 * (new.free + new.surplus) < 9 * (known.free + known.surplus):
            return True
    return False
