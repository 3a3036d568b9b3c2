"""The risk of an optimistic commitment: its worst equilibrium."""

from ...model.game import Game
from ...model.result import Result
from .evaluate import evaluate


def risk(game: Game, result: Result, time_limit: float | None, workers: int | None = None) -> Result | None:
    """The worst equilibrium of the result's commitment, or None if it has none or is pessimistic already."""
    if result.ties != "optimistic" or result.leader_strategy is None:
        return None
    return evaluate(game, result, time_limit=time_limit, workers=workers).worst
