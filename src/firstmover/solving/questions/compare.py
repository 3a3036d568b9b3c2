"""`compare`: is committing worth it?"""

from fractions import Fraction
from typing import Any

from ...model.game import Game
from ...model.result import TIES, Result
from ..answers.leading import Comparison
from ..running.finding import Finding
from ..running.optimum import Optimum
from ..running.options import SAFE_MIXING_TOLERANCE, check_game, tolerance_of
from ..running.session import FIRST_BOUNDS, Session
from ..running.turns import Work, together
from .pessimistic import Safest
from .safe_mixing.search import PURE_FIRST_SECONDS, SafeMixing, obstacle
from .uncommitted import Uncommitted


def compare(
    game: Game,
    *,
    method: str = "auto",
    time_limit: float | None = 60,
    workers: int | None = None,
    seed: int = 0,
    tolerance: Any = None,
) -> Comparison:
    """Find what the leader pays with each kind of commitment and with none, within one time limit.

    Each part stops within `tolerance`, with the same default as in `solve`. The safest mixture is left out
    of a game in which a commitment may have no equilibrium.
    """
    check_game(game)
    tolerance, for_mixing = tolerance_of(tolerance), tolerance_of(tolerance, SAFE_MIXING_TOLERANCE)
    session = Session(game, method, time_limit, workers, seed)
    ways = session.run(lambda: _Ways(session, tolerance, for_mixing), session.watch(_Ways.findings))
    alone = ways.uncommitted.findings() if ways else (session.nothing,) * 2
    for finding in (*(ways.findings().values() if ways else ()), *(alone or ())):
        session.tolerated(finding, tolerance)

    def result(key: str, commitment: str, ties: str, within: Fraction = Fraction(0)) -> Result:
        part = getattr(ways, key, None)
        finding, bound_by = (part.finding(), part.bound_by) if part else (session.nothing, FIRST_BOUNDS)
        return session.result(finding, commitment, ties, (), within, bound_by)

    def uncommitted(side: int) -> Result | None:
        bound_by = ways.uncommitted.bound_by if ways else FIRST_BOUNDS
        return session.result(alone[side], "pure", TIES[side], bound_by=bound_by) if alone else None

    mixes = ways is None or ways.safest_mixed is not None
    answer = Comparison(
        mixed=result("mixed", "mixed", "optimistic"),
        pure=result("pure", "pure", "optimistic"),
        safest=result("safest", "pure", "pessimistic"),
        safest_mixed=result("safest_mixed", "mixed", "pessimistic", for_mixing) if mixes else None,
        uncommitted_best=uncommitted(0),
        uncommitted_worst=uncommitted(1),
        uncommitted_exists=True if alone and alone[0].profile else None if alone else False,
        uncommitted_proof="exact" if not ways or ways.uncommitted.exact else "numeric",
    )
    return session.answer(answer)


class _Ways:
    """The five searches, which share the time and what they find."""

    def __init__(self, session: Session, tolerance: Fraction, for_mixing: Fraction) -> None:
        self.session = session
        self.pure, self.mixed = Optimum(session, session.listed), Optimum(session, session.listed, mixed=True)
        self.pure.tolerance = self.mixed.tolerance = tolerance
        self.safest, self.uncommitted = Safest(session, tolerance), Uncommitted(session, tolerance)
        self.safest_mixed: SafeMixing | None = None
        if reason := obstacle(session):
            session.root.note(f"The safest mixed commitment was not sought: {reason}.")
        else:
            self.safest_mixed = SafeMixing(session, for_mixing, self.safest, self.mixed)

    def findings(self) -> dict[str, Finding]:
        return {"mixed": self.mixed.finding(), "pure": self.pure.finding(), "safest": self.safest.finding()}

    def work(self) -> Work:
        parts = [part.work() for part in (self.pure, self.mixed, self.safest, self.uncommitted)]
        parts += [self.safest_mixed.mixtures()] if self.safest_mixed else []
        for _ in together(parts, [0, 0, 0, 0, PURE_FIRST_SECONDS]):
            self._pass_on()
            yield None

    def _pass_on(self) -> None:
        """Equilibria pass to the wider questions, and lower bounds to the narrower ones."""
        safest, uncommitted = self.safest.finding(), self.uncommitted
        for finding in (safest, *(uncommitted.findings() or ())):
            self._offer(finding, self.pure)
        self.pure.adopt_absence(self.mixed)
        self._offer(best := self.pure.finding(), self.mixed)
        self.safest.learn_bound(self.pure)
        if best.no_equilibrium:
            uncommitted.lower = uncommitted.upper + 1
        elif best.exact:
            uncommitted.lower = max(uncommitted.lower, best.lower)
        for finding in (best, safest):
            if finding.profile:
                uncommitted.consider(finding.profile)

    def _offer(self, finding: Finding, search: Optimum) -> None:
        if finding.profile and (
            search.upper is None or self.session.audited(finding.profile).leader_cost < search.upper
        ):
            search.offer(finding.profile)
