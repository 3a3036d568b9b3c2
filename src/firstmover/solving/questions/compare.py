"""`compare`: is committing worth it?"""

from ...model.answer import about
from ...model.game import Game
from ..answers.leading import Comparison
from ..running.optimum import Optimum
from ..running.options import SAFE_MIXING_TOLERANCE, check_game
from ..running.session import Finding, Session
from ..running.turns import Work, together
from .pessimistic import Safest
from .safe_mixing.search import PURE_FIRST_SECONDS, SafeMixing
from .uncommitted import Uncommitted


def compare(
    game: Game,
    *,
    method: str = "auto",
    time_limit: float | None = 60,
    workers: int | None = None,
    seed: int = 0,
) -> Comparison:
    """Find what the leader pays with each kind of commitment and with none, within one time limit."""
    check_game(game)
    session = Session(game, method, time_limit, workers, seed)
    ways = session.run(lambda: _Ways(session))
    parts = (ways.mixed, ways.pure, ways.safest, ways.safest_mixed) if ways else ()
    mixed, pure, safest, safest_mixed = [part.finding() for part in parts] or [session.nothing] * 4
    alone = ways.uncommitted.findings() if ways else (session.nothing,) * 2
    answer = Comparison(
        mixed=session.result(mixed, "mixed", "optimistic"),
        pure=session.result(pure, "pure", "optimistic"),
        safest=session.result(safest, "pure", "pessimistic"),
        safest_mixed=session.result(safest_mixed, "mixed", "pessimistic", tolerance=SAFE_MIXING_TOLERANCE),
        uncommitted_best=session.result(alone[0], "pure", "optimistic") if alone else None,
        uncommitted_worst=session.result(alone[1], "pure", "pessimistic") if alone else None,
        uncommitted_exists=True if alone and alone[0].profile else None if alone else False,
        uncommitted_proof="exact" if not ways or ways.uncommitted.exact else "numeric",
    )
    return about(game, answer)


class _Ways:
    """The five searches, which share the time and what they find."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.pure, self.mixed = Optimum(session, session.listed), Optimum(session, session.listed, mixed=True)
        self.safest, self.uncommitted = Safest(session), Uncommitted(session)
        self.safest_mixed = SafeMixing(session, SAFE_MIXING_TOLERANCE, self.safest, self.mixed)

    def work(self) -> Work:
        parts = [part.work() for part in (self.pure, self.mixed, self.safest, self.uncommitted)]
        for _ in together([*parts, self.safest_mixed.mixtures()], [0, 0, 0, 0, PURE_FIRST_SECONDS]):
            self._pass_on()
            yield None

    def _pass_on(self) -> None:
        """Equilibria pass to the wider questions, and lower bounds to the narrower ones."""
        safest, uncommitted = self.safest.finding(), self.uncommitted
        for finding in (safest, *(uncommitted.findings() or ())):
            self._offer(finding, self.pure)
        self._offer(best := self.pure.finding(), self.mixed)
        self.safest.learn_bound(best)
        if best.exact:
            uncommitted.floor = max(uncommitted.floor, best.lower)
        for finding in (best, safest):
            if finding.profile:
                uncommitted.consider(finding.profile)

    def _offer(self, finding: Finding, search: Optimum) -> None:
        if finding.profile and (
            search.upper is None or self.session.audited(finding.profile).leader_cost < search.upper
        ):
            search.offer(finding.profile)
