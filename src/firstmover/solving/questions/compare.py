"""`compare`: is committing worth it?"""

from dataclasses import dataclass
from typing import Any

from ...model.game import Game
from ...model.header import header
from ...model.result import Proof, Result
from ..running.options import check_game
from ..running.session import Finding, Optimum, Session
from .pessimistic import Safest
from .uncommitted import Uncommitted


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """The leader's cost under the best mixed, the best pure and the safest pure commitment, and under none.

    Without commitment she is an ordinary player. `uncommitted_exists` says whether the game then has a
    pure equilibrium, and is None if that is undecided. If it has none, her best and worst are None.
    """

    mixed: Result
    pure: Result
    safest: Result
    uncommitted_best: Result | None
    uncommitted_worst: Result | None
    uncommitted_exists: bool | None
    uncommitted_proof: Proof

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C ended the search."""
        return self.mixed.interrupted

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints, with a whole result object for each answer."""
        best, worst = self.uncommitted_best, self.uncommitted_worst
        return {
            **header("firstmover-comparison"),
            "mixed": self.mixed.to_dict(),
            "pure": self.pure.to_dict(),
            "safest": self.safest.to_dict(),
            "uncommitted_best": best and best.to_dict(),
            "uncommitted_worst": worst and worst.to_dict(),
            "uncommitted_exists": self.uncommitted_exists,
            "uncommitted_proof": self.uncommitted_proof,
        }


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
