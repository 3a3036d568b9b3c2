"""`solve`: the leader's optimal commitment."""

from collections.abc import Callable

from ...model.game import Game
from ...model.result import COMMITMENTS, TIES, Progress, Result
from ..running.options import check_game, check_word
from ..running.session import Optimum, Session
from .pessimistic import Safest, require_pure_optimum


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
) -> Result:
    """Find the commitment that costs the leader least, and prove it if time allows.

    At the time limit, or on Ctrl-C, the best checked equilibrium comes back with valid bounds; after
    Ctrl-C the result has `interrupted` set. `workers` defaults to all cores. `on_progress` is called on
    the caller's thread about ten times a second.

    With pessimistic ties the cost of a commitment is that of its worst equilibrium. The result shows the
    worst one found, and `upper_bound` is what the commitment shown is proved to cost at most.
    """
    check_game(game)
    check_word(commitment, "commitment", COMMITMENTS)
    check_word(ties, "ties", TIES)
    session = Session(game, method, time_limit, workers, seed)
    if ties == "pessimistic" and commitment == "mixed":
        require_pure_optimum(session)
    question = (
        Safest(session) if ties == "pessimistic" else Optimum(session, session.listed, commitment == "mixed")
    )
    session.run([question], on_progress and (lambda: on_progress(question.progress())))
    return session.result(question.finding(), commitment, ties, question.history)


def warm_up() -> None:
    """Do nothing: the searches are compiled when the package is built. Kept for programs that call it."""
