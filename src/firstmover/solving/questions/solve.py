"""`solve`: the leader's optimal commitment."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from fractions import Fraction
from os import PathLike
from typing import TYPE_CHECKING, Any

from ...methods import registry
from ...methods.core.contract import Task
from ...model.costs import numbers_of
from ...model.errors import GameError
from ...model.game import Game, has_routes, players
from ...model.result import COMMITMENTS, TIES, Progress, Result
from ..derived.tolled import with_tolls_in_costs
from ..running.optimum import Optimum
from ..running.options import SAFE_MIXING_TOLERANCE, check_game, check_word, tolerance_of
from ..running.session import FIRST_BOUNDS, Session

if TYPE_CHECKING:
    from ...methods.cluster import SpreadAuto
    from ..running.certifying import Certifying
    from .pessimistic import Safest
    from .safe_mixing.search import SafeMixing


def solve(
    game: Game,
    commitment: str = "mixed",
    ties: str = "optimistic",
    method: str = "auto",
    time_limit: float | None = 60,
    workers: int | None = None,
    seed: int = 0,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    tolerance: Any = None,
    scheduler: Any = None,
    certificate: str | PathLike[str] | None = None,
) -> Result:
    """Find the commitment that costs the leader least, and prove it if time allows.

    At the time limit, or on Ctrl-C, the best checked equilibrium comes back with valid bounds; after
    Ctrl-C the result has `interrupted` set. `workers` defaults to all cores. `on_progress` is called on
    the caller's thread about ten times a second.

    If followers differ in weight, a commitment may have no equilibrium, and she cannot use it. The status is
    `no-equilibrium` once it is proved that none is left.

    With pessimistic ties the cost of a commitment is that of its worst equilibrium. The result shows the
    worst one found, and `upper_bound` is what the commitment shown is proved to cost at most.

    The search stops once upper − lower ≤ `tolerance` × max(1, |upper|). The default is 0, and 1/10000 for
    mixed commitments with pessimistic ties, whose infimum may not be attained. `scheduler` is the address
    of a Dask cluster, or a `Client`, on which to search.

    `certificate` names a file for a proof of the lower bound, for `check` or `firstmover.verify` to read.
    The last third of the time limit is kept for it, and the result's `certified_bound` is what it proves.
    """
    check_game(game)
    check_word(commitment, "commitment", COMMITMENTS)
    check_word(ties, "ties", TIES)
    mixed, pessimistic = commitment == "mixed", ties == "pessimistic"
    tolerance = tolerance_of(tolerance, SAFE_MIXING_TOLERANCE if mixed and pessimistic else Fraction(0))
    session = Session(game, method, time_limit, workers, seed)
    certifying = None if certificate is None else _certifying(session, mixed, pessimistic, certificate)

    def begin() -> "Optimum | Safest | SafeMixing":
        if pessimistic:
            return _safest(session, mixed, tolerance)
        search = Optimum(session, session.listed, mixed)
        search.alone, search.tolerance, search.method = True, tolerance, spread or search.method
        return search

    def tick(question: "Optimum | Safest | SafeMixing | None") -> None:
        if on_progress:
            on_progress(session.progress(question.finding() if question else session.nothing))
        if remote:
            remote.cluster.connect()

    with _cluster(scheduler) as remote:
        spread = None if pessimistic or method != "auto" else remote
        if remote and not spread:
            session.root.note(
                "Only auto with optimistic ties can be split, so the search ran on this machine alone."
            )
        question = session.run(begin, tick if on_progress or remote else None)
        if remote and not session.interrupted:
            remote.cluster.connect()  # a bad address is an error however soon the search ends
    if question is None and method != "auto" and not pessimistic and _is_small(game):
        registry.applicable(method, Task(with_tolls_in_costs(game), mixed))
    finding, history = (question.finding(), question.history) if question else (session.nothing, [])
    bound_by = question.bound_by if question else FIRST_BOUNDS
    certified = None
    if certifying:
        found = question if isinstance(question, Optimum) else None
        certified = certifying.finish(
            found, lambda: on_progress(session.progress(finding)) if on_progress else None
        )
    result = session.result(finding, commitment, ties, history, tolerance, bound_by)
    object.__setattr__(result, "certified_bound", certified)
    return result


def _certifying(session: Session, mixed: bool, pessimistic: bool, path: Any) -> "Certifying":
    if pessimistic:
        raise GameError("A certificate covers only optimistic ties. Leave it out, or ask for those.")
    from ..running.certifying import Certifying

    return Certifying(session, mixed, path)


def _is_small(game: Game) -> bool:
    """Whether a method that does not apply can still be refused once the time is up."""
    numbers = sum(len(numbers_of(part.cost)) for part in game.resources.values())
    return not has_routes(game) and numbers + sum(len(player.actions) for _, player in players(game)) < 10_000


def _cluster(scheduler: Any) -> AbstractContextManager["SpreadAuto | None"]:
    if scheduler is None:
        return nullcontext()
    from ...methods.cluster import on_cluster

    return on_cluster(scheduler)


def _safest(session: Session, mixed: bool, tolerance: Fraction) -> "Safest | SafeMixing":
    from .pessimistic import Safest
    from .safe_mixing.search import SafeMixing, obstacle

    if mixed and (reason := obstacle(session)):
        raise GameError(
            f"The safest mixed commitment cannot be sought: {reason}. For the safest single action, add "
            '--commitment pure (in Python, commitment="pure").'
        )
    return SafeMixing(session, tolerance, Safest(session)) if mixed else Safest(session, tolerance)


def warm_up() -> None:
    """Do nothing: the searches are compiled when the package is built. Kept for programs that call it."""
