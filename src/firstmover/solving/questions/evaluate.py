"""`evaluate`: the best and the worst equilibrium for a commitment that the user gives."""

from fractions import Fraction
from typing import Any

from ...model.game import Game
from ...model.profile import Choice
from ..answers.class_costs import ClassCosts
from ..answers.leading import Evaluation
from ..running.finding import Finding
from ..running.options import check_game, tolerance_of
from ..running.session import FIRST_BOUNDS, Session
from ..running.turns import Work, together
from .extremes import Extreme
from .strategy import as_strategy


def evaluate(
    game: Game,
    strategy: Any,
    *,
    method: str = "auto",
    time_limit: float | None = 60,
    workers: int | None = None,
    seed: int = 0,
    tolerance: Any = None,
) -> Evaluation:
    """Find what a commitment costs the leader in the best and in the worst equilibrium.

    `strategy` is one action, such as "a" or ["b", "c"], or maps actions to probabilities that sum to
    exactly 1, such as {"a": "2/3", ("b", "c"): "1/3"}. A `Result` or its `leader_strategy` also serves.
    Each of the two searches stops within `tolerance`, as in `solve`.
    """
    check_game(game)
    choices, tolerance = as_strategy(game, strategy), tolerance_of(tolerance)
    session = Session(game, method, time_limit, workers, seed, choices)
    both = session.run(lambda: _Both(session, choices, tolerance), session.watch(_Both.findings))
    best, worst = _pooled(both.best.finding(), both.worst.finding()) if both else (session.nothing,) * 2
    behind = (both.best.bound_by, both.worst.bound_by) if both else (FIRST_BOUNDS,) * 2
    for finding in (best, worst):
        session.tolerated(finding, tolerance)
    commitment = "pure" if len(choices) == 1 else "mixed"
    answer = Evaluation(
        strategy=choices,
        best=session.result(best, commitment, "optimistic", bound_by=behind[0]),
        worst=session.result(worst, commitment, "pessimistic", bound_by=behind[1]),
        best_class_costs=ClassCosts(session.audited(best.profile)) if best.profile else None,
        worst_class_costs=ClassCosts(session.audited(worst.profile)) if worst.profile else None,
    )
    return session.answer(answer)


class _Both:
    def __init__(self, session: Session, strategy: tuple[Choice, ...], tolerance: Fraction) -> None:
        self.best, self.worst = (
            Extreme(session, strategy, worst=False),
            Extreme(session, strategy, worst=True),
        )
        self.best.tolerance = self.worst.tolerance = tolerance

    def findings(self) -> dict[str, Finding]:
        return {"best": self.best.finding(), "worst": self.worst.finding()}

    def work(self) -> Work:
        for _ in together([self.best.work(), self.worst.work()]):
            self.best.adopt_absence(self.worst)
            self.worst.adopt_absence(self.best)
            yield None


def _pooled(best: Finding, worst: Finding) -> tuple[Finding, Finding]:
    """Both searches range over the same equilibria, so one that stopped early may borrow the other's."""
    if best.profile and (not worst.profile or best.upper > worst.lower):
        better = worst._replace(profile=best.profile, lower=best.upper, upper=max(worst.upper, best.upper))
    else:
        better = worst
    if worst.profile and (not best.profile or worst.lower < best.upper):
        best = best._replace(profile=worst.profile, lower=min(best.lower, worst.lower), upper=worst.lower)
    return best, better
