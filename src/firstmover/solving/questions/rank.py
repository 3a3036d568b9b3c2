"""`rank`: what committing to each single action costs the leader, once the followers respond."""

import time
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any

from ...model.answer import about
from ...model.errors import GameError, shown
from ...model.game import Game
from ...model.numbers import exact, whole
from ...model.profile import Profile
from ...model.result import NO_EQUILIBRIUM, TIES, Result, Status
from ..answers.ranking import RankedAction, Ranking
from ..running.finding import Finding, stated
from ..running.options import check_game, check_word, tolerance_of
from ..running.session import FIRST_BOUNDS, Session
from ..running.turns import Work
from .ranking.noise import Draw, NoisyDraws, figures
from .ranking.search import Entry, Ranker, Standings

DRAWS = 20


def rank(
    game: Game,
    ties: str = "optimistic",
    *,
    top: int | None = None,
    noise: Any = None,
    draws: int = DRAWS,
    method: str = "auto",
    time_limit: float | None = 60,
    workers: int | None = None,
    seed: int = 0,
    tolerance: Any = None,
) -> Ranking:
    """Rank the leader's actions by what a commitment to each costs her, cheapest first.

    `top` keeps only so many, and spares the work on the others once they are proved to be no cheaper. Of a
    network with many routes the most promising are ranked, ten by default. Each action's search stops within
    `tolerance`, as in `solve`.

    With `noise`, such as 0.05, the actions are also compared in `draws` games, whose costs and counts are
    off by up to that share. Those get at least half of the time.
    """
    check_game(game)
    check_word(ties, "ties", TIES)
    top, draws = None if top is None else _count(top, "top"), _count(draws, "draws")
    noise, tolerance = None if noise is None else _noise(noise), tolerance_of(tolerance)
    session = Session(game, method, time_limit, workers, seed)
    if noise is None and draws != DRAWS:
        session.root.note("No draws were made, as no noise is given. Add one, such as 0.05 for errors of 5%.")
    both = session.run(
        lambda: _RankingThenDraws(Ranker(session, ties == "pessimistic", top, tolerance), noise, draws),
        session.watch(_RankingThenDraws.findings),
    )
    standings = both.ranker.standings() if both else _unbegun(session, top)
    done = list(both.draws.done) if both and both.draws else []
    if noise is not None and len(done) < draws and not standings.no_equilibrium:
        session.root.note(f"The search stopped after {len(done):,} of the {draws:,} draws.")
    for row in standings.rows:
        session.tolerated(row.finding, tolerance)
    return _ranking(session, ties, standings, noise, done)


def rank_briefly(
    game: Game, answer: object, profile: Profile, top: int, seconds: float, stopping: Callable[[], bool]
) -> Ranking:
    """For a chart beside the checked profile that an answer shows: the `top` actions, and those played in it.

    It has the answer's ties, starts from what that knows, and also ends once `stopping` holds. A profile in
    which some are controlled is given without its followers.
    """
    session, ties = Session(game, "auto", seconds, 1, 0), getattr(answer, "ties", "optimistic")
    bound = None
    if isinstance(answer, Result) and answer.game is game and not answer.role and answer.proof == "exact":
        bound = answer.lower_bound  # one from a file has no game, and nothing confirms its bound

    def begin() -> Ranker:
        played = [action for action, _ in profile.leader_strategy[:top]]
        ranker = Ranker(session, ties == "pessimistic", top, wanted=played)
        ranker.start_from(profile if len(profile.leader_strategy) == 1 and profile.followers else None, bound)
        return ranker

    ranker = session.run(begin, enough=lambda _: stopping())
    if session.interrupted:
        raise KeyboardInterrupt
    return _ranking(session, ties, ranker.standings() if ranker else _unbegun(session, top), None, [])


class _RankingThenDraws:
    """The ranking, and then any draws."""

    def __init__(self, ranker: Ranker, noise: Fraction | None, draws: int) -> None:
        self.ranker, self.draws = ranker, None if noise is None else NoisyDraws(ranker, noise, draws)

    def findings(self) -> dict[str, Finding]:
        rows = self.ranker.standings().rows
        places = (k for k in (1, len(rows)) if rows)
        shown = {f"place {k:,}": rows[k - 1].finding for k in places}
        if self.draws and (done := Fraction(len(self.draws.done))):
            shown["draws"] = Finding(rows[0].finding.profile, done, done)
        return shown

    def work(self) -> Work:
        half = time.monotonic() + self.ranker.session.root.remaining / 2
        for _ in self.ranker.work():
            if (
                self.draws
                and time.monotonic() > half
                and any(c.finding.profile for c in self.ranker.candidates)
            ):
                break
            yield None
        if self.draws:
            yield from self.draws.work()


def _unbegun(session: Session, top: int | None) -> Standings:
    assert session.game.leader is not None
    actions, nothing = session.game.leader.actions, session.nothing
    rows = [Entry(action, nothing, None, FIRST_BOUNDS) for action in actions[:top]]
    return Standings(rows, None if rows and len(rows) == len(actions) else nothing.lower, True)


def _ranking(
    session: Session, ties: str, standings: Standings, noise: Fraction | None, draws: list[Draw]
) -> Ranking:
    rows = standings.rows
    status: Status = NO_EQUILIBRIUM if standings.no_equilibrium else "unknown"
    if rows and rows[0].cost is not None:
        status = "optimal" if standings.proved else "feasible"
    answer = Ranking(
        status=status,
        proof="exact" if standings.exact else "numeric",
        ties=ties,
        actions=tuple(_ranked(session, row, draws) for row in rows),
        rest_lower_bound=standings.rest,
        noise=noise,
        draws=len(draws),
        proved_draws=sum(draw.proved for draw in draws),
        method=session.method,
        seconds=session.seconds,
        notes=tuple(session.root.notes),
        interrupted=session.interrupted,
    )
    return session.answer(answer, *([row.bound_by for row in rows] or [FIRST_BOUNDS]))


def _ranked(session: Session, row: Entry, draws: list[Draw]) -> RankedAction:
    found = session.audited(row.finding.profile) if row.finding.profile else None
    cost = found.leader_cost if found else None
    fields: dict[str, Any] = stated(row.finding, found, cost) | figures(draws, row.action)
    return about(session.game, RankedAction(action=row.action, cost=cost, **fields))


def _count(value: object, name: str) -> int:
    with suppress(GameError):
        return whole(value, name, least=1)
    raise GameError(f"{name} is {shown(value)}. Give a whole number from 1 up.")


def _noise(value: object) -> Fraction:
    with suppress(GameError):
        if 0 <= (noise := exact(value, "noise")) < 1:
            return noise
    raise GameError(
        f"noise is {shown(value)}. Give a share from 0 to below 1, such as 0.05 for errors of 5%."
    )
