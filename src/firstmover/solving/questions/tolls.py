"""`tolls`: the tolls under which selfish followers cost least in total."""

import time
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ...model.answer import about, traced
from ...model.errors import GameError, expect_list, shown, suggestion
from ...model.game import Game
from ...model.parts import integer_as_name
from ..answers.tolling import Tolling
from ..derived.tolled import with_tolls
from ..running.finding import Finding
from ..running.options import check_game, tolerance_of
from ..running.reserve import Reserve
from ..running.session import FIRST_BOUNDS, Session
from .tolling.search import TollSearch
from .totals.outcome import bound_by, outcome, total_outcome
from .totals.search import TotalSearch
from .totals.state import TotalState

METHODS = ("auto", "enumerate")
_NOT_LOWEST = (
    "Lower tolls may sustain the same equilibrium: the search stopped before it had found the least."
)


def tolls(
    game: Game,
    on: Iterable[str] | str | None = None,
    *,
    method: str = "auto",
    time_limit: float | None = 60,
    workers: int | None = None,
    seed: int = 0,
    tolerance: Any = None,
) -> Tolling:
    """Find tolls from 0 up under which the best equilibrium of the followers has the least total cost.

    They lie on the resources in `on`, or on any, and are added to those that the game has. The total leaves
    out all tolls. Of the tolls that sustain the equilibrium shown, these collect least. The leader is left
    out. `method` is "auto" or "enumerate".

    The answer also has the `baseline` of adding no toll, and the `worst` equilibrium under these tolls. Each
    of the three searches stops within `tolerance`, as in `solve`.
    """
    check_game(game, needs_leader=False)
    allowed, tolerance, reserve = _allowed(game, on), tolerance_of(tolerance), Reserve(time_limit)
    session = Session(game, method, reserve.first_seconds, workers, seed, strategy=())
    if method not in METHODS:
        raise GameError(f"The method {method} does not look for tolls. Use one of: {', '.join(METHODS)}.")
    search = session.run(
        lambda: TollSearch(session, set(game.resources if allowed is None else allowed), tolerance),
        session.watch(TollSearch.findings),
        lambda found: reserve.has_waited(found.ended_at),
    )
    baseline = _shown(session, search.baseline if search else None, {})
    best = _best(session, search)
    worst = _worst(session, best, reserve.last_deadline(), tolerance)
    answer = replace(best, on=allowed, baseline=baseline, worst=worst, seconds=session.seconds)
    answer = replace(answer, notes=tuple(session.root.notes), interrupted=session.interrupted)
    return about(game, traced(answer, best.provenance))


def _allowed(game: Game, on: Any) -> tuple[str, ...] | None:
    """Link ids are often read as numbers, which stand for their digits as they do for nodes."""
    if on is None:
        return None
    given = [on] if isinstance(on, str) else expect_list(on, "on", "resource names")
    names = [integer_as_name(name) for name in given]
    for name in names:
        if not isinstance(name, str) or name not in game.resources:
            raise GameError(
                f"on names the unknown resource {shown(name)}. {suggestion(name, game.resources)}"
            )
    return tuple(dict.fromkeys(map(str, names)))


def _shown(session: Session, search: TotalState | None, added: Mapping[str, Fraction]) -> Tolling:
    return _answer(session, total_outcome(search.session if search else session, search), added, search)


def _answer(
    session: Session, fields: dict[str, Any], added: Mapping[str, Fraction], search: TotalState | None
) -> Tolling:
    if fields["cost"] is not None and fields["revenue"] is None:
        fields["revenue"] = Fraction(0)
    return session.answer(Tolling(tolls=dict(added), **fields), bound_by(search))


def _best(session: Session, search: TollSearch | None) -> Tolling:
    """The baseline's last find may have come too late to be passed on."""
    if search is None:
        return _shown(session, None, {})
    search.best.keep_untolled(search.baseline)
    with search.best.unchanged() as tolled:
        if tolled and not tolled.lowest:
            session.root.note(_NOT_LOWEST)
        return _shown(session, search.best, tolled.tolls if tolled else {})


def _worst(first: Session, best: Tolling, deadline: float, tolerance: Fraction) -> Tolling:
    """The worst equilibrium under the tolls. Their own is shown again if nothing worse is found in time."""
    ceiling = max(best.upper_bound, first.no_total.upper)
    if best.cost is None:
        return first.answer(replace(best, upper_bound=ceiling), FIRST_BOUNDS)
    try:
        in_time = not first.interrupted and time.monotonic() < deadline
        if in_time and (search := _sought(first, best, deadline, tolerance)):
            return _answer(first, total_outcome(first, search) | {"method": "auto"}, best.tolls, search)
    except KeyboardInterrupt:
        first.interrupted = True
    fields = outcome(first, Finding(None, best.cost, ceiling), cost=best.cost)
    shown = {key: getattr(best, key) for key in ("followers", "loads", "revenue", "class_costs")}
    return _answer(first, fields | shown, best.tolls, None)


def _sought(first: Session, best: Tolling, deadline: float, tolerance: Fraction) -> TotalSearch | None:
    """It has a clock of its own, as the first one has stopped."""
    game, seconds = with_tolls(first.played, best.tolls), max(0, deadline - time.monotonic())
    session = Session(game, "auto", seconds, first.workers, first.seed, strategy=())

    def begin() -> TotalSearch:
        search = TotalSearch(session, {}, sign=-1)
        search.tolerance = tolerance
        search.place(best.followers or ())
        return search

    search = session.run(begin, session.watch(lambda own: {"worst case": own.finding().negated()}))
    first.interrupted |= session.interrupted
    return search
