"""`compare`: is committing worth it?"""

from ...model.game import Game
from ..answers.leading import Comparison
from ..running.options import check_game
from ..running.session import Finding, Optimum, Session
from .pessimistic import Safest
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
    pure, mixed = Optimum(session, session.listed), Optimum(session, session.listed, mixed=True)
    safest, uncommitted = Safest(session), Uncommitted(session)

    def pass_on() -> None:
        """Equilibria pass to the wider questions, and lower bounds to the narrower ones."""
        alone = uncommitted.findings() or ()
        for finding in (safest.finding(), *alone):
            _offer(session, finding, pure)
        _offer(session, best := pure.finding(), mixed)
        safest.learn_bound(best)
        if best.exact:
            uncommitted.floor = max(uncommitted.floor, best.lower)
        for finding in (best, safest.finding()):
            if finding.profile:
                uncommitted.consider(finding.profile)

    session.run([pure, mixed, safest, uncommitted], after_turn=pass_on)
    alone = uncommitted.findings()
    return Comparison(
        mixed=session.result(mixed.finding(), "mixed", "optimistic"),
        pure=session.result(pure.finding(), "pure", "optimistic"),
        safest=session.result(safest.finding(), "pure", "pessimistic"),
        safest_mixed=session.result(
            safest.finding()._replace(lower=mixed.finding().lower), "mixed", "pessimistic"
        ),
        uncommitted_best=session.result(alone[0], "pure", "optimistic") if alone else None,
        uncommitted_worst=session.result(alone[1], "pure", "pessimistic") if alone else None,
        uncommitted_exists=True if alone and alone[0].profile else None if alone else False,
        uncommitted_proof="exact" if uncommitted.exact else "numeric",
    )


def _offer(session: Session, finding: Finding, search: Optimum) -> None:
    if finding.profile and (
        search.upper is None or session.audited(finding.profile).leader_cost < search.upper
    ):
        search.offer(finding.profile)
