"""The summary of any answer."""

from collections.abc import Iterable, Mapping
from itertools import islice

from ..model.errors import GameError, shown
from ..model.game import Game
from ..model.result import EXTREMES, Result
from ..solving.answers.following import Anarchy, Equilibrium, NashResult, Outcome, Steering
from ..solving.answers.leading import Comparison, Evaluation
from ..solving.answers.listing import is_whole
from ..solving.answers.ranking import RankedAction, Ranking
from ..solving.answers.tolling import Tolling
from . import crowd
from .commitment import summarise_result
from .comparison import summarise_comparison, summarise_evaluation, summarise_extreme
from .ranking import summarise_ranked_action, summarise_ranking
from .steering import summarise_steering
from .summary import Summary
from .terms import Terms
from .tolling import summarise_tolling

MOST_ROWS = 2000
"""A page shows no more rows of a table, so no more equilibria are taken from a lazy list."""


def summarise(
    game: Game | None, answer: object, risk: Result | None = None, game_file: str = "GAME"
) -> Summary:
    """What to say. `risk` is the worst equilibrium of a result's commitment, if it was looked for."""
    terms = Terms(game)
    match answer:
        case Result(role=str(role)) if role in EXTREMES:
            return summarise_extreme(terms, answer, role)
        case Result():
            return summarise_result(terms, answer, risk, game_file)
        case Evaluation():
            return summarise_evaluation(terms, answer)
        case Comparison():
            return summarise_comparison(terms, answer)
        case Ranking():
            return summarise_ranking(terms, answer)
        case RankedAction():
            return summarise_ranked_action(terms, answer)
        case NashResult():
            return crowd.summarise_nash(terms, answer)
        case Steering():
            return summarise_steering(terms, answer)
        case Tolling():
            return summarise_tolling(terms, answer)
        case Outcome():
            return crowd.summarise_outcome(terms, answer)
        case Anarchy():
            return crowd.summarise_anarchy(terms, answer)
        case Equilibrium():
            return crowd.summarise_equilibrium(terms, answer)
        case Iterable() if not isinstance(answer, str | bytes | Mapping):
            whole, listed = is_whole(answer), list(islice(answer, MOST_ROWS + 1))
            if all(isinstance(found, Equilibrium) for found in listed):
                more, complete = len(listed) > MOST_ROWS, getattr(answer, "complete", None)
                return crowd.summarise_equilibria(terms, listed[:MOST_ROWS], more, complete, whole)
    raise GameError(
        f"result is {shown(answer)}, not a Result or another answer. Get one from solve, evaluate, "
        "compare, rank, nash, anarchy, steer, tolls, equilibria or read_answer."
    )
