"""`anarchy`: how much selfish play costs the followers."""

from fractions import Fraction
from typing import Any

from ...model.game import Game
from ...model.result import relative_gap
from ..answers.following import Anarchy, Outcome
from ..running.finding import Finding
from ..running.options import tolerance_of
from ..running.session import Session
from ..running.turns import Work, together
from .strategy import optional_strategy
from .totals.outcome import bound_by, total_outcome
from .totals.search import TotalSearch

_LEAST_SHARE = 0.1


def anarchy(
    game: Game,
    strategy: Any = None,
    *,
    method: str = "auto",
    time_limit: float | None = 60,
    workers: int | None = None,
    seed: int = 0,
    tolerance: Any = None,
) -> Anarchy:
    """Find the followers' total cost at the social optimum, and in their best and worst equilibrium.

    The leader is left out, unless `strategy` gives her commitment as in `evaluate`. Each of the three
    searches stops within `tolerance`, as in `solve`.
    """
    tolerance = tolerance_of(tolerance)
    session = Session(game, method, time_limit, workers, seed, optional_strategy(game, strategy))
    three = session.run(lambda: _Three(session, tolerance), session.watch(_Three.findings))
    searches = (three.optimum, three.best, three.worst) if three else (None,) * 3
    for finding in three.findings().values() if three else ():
        session.tolerated(finding, tolerance)
    optimum, best, worst = (
        session.answer(Outcome(selfish=selfish, **total_outcome(session, search)), bound_by(search))
        for search, selfish in zip(searches, (False, True, True), strict=True)
    )
    return session.answer(Anarchy(optimum=optimum, best=best, worst=worst))


class _Three:
    """The three searches, which share the time and what they find."""

    def __init__(self, session: Session, tolerance: Fraction) -> None:
        self.optimum = TotalSearch(session, {group.name: group.count for group in session.game.followers})
        self.best, self.worst = TotalSearch(session, {}), TotalSearch(session, {}, sign=-1)
        self.optimum.tolerance = self.best.tolerance = self.worst.tolerance = tolerance

    def findings(self) -> dict[str, Finding]:
        worst = self.worst.finding().negated()
        return {"optimum": self.optimum.finding(), "best": self.best.finding(), "worst": worst}

    def work(self) -> Work:
        """The wider a gap, the more time it gets."""
        searches, shares = (self.best, self.optimum, self.worst), [1.0] * 3
        for _ in together([search.work() for search in searches], shares=shares):
            _pass_on(self.worst, self.best)
            _pass_on(self.best, self.worst)
            _pass_on(self.best, self.optimum)
            self.best.adopt_bound(self.optimum)
            self.best.adopt_absence(self.worst)
            self.worst.adopt_absence(self.best)
            gaps = [min(1.0, relative_gap(*search.finding()[1:3])) for search in searches]
            shares[:] = (_LEAST_SHARE + gap / (max(gaps) or 1) for gap in gaps)
            yield None


def _pass_on(source: TotalSearch, target: TotalSearch) -> None:
    """A class that is wholly controlled keeps its name, so an equilibrium serves all three."""
    if source.incumbent:
        profile, found = source.incumbent
        if target.upper is None or source.sign * target.sign * found.leader_cost < target.upper:
            target.place(profile.followers)
