"""What both ways back need: that the game is the reduction, and that the result belongs to it."""

from ..checker import check
from ..model.errors import GameError
from ..model.game import Game
from ..model.result import Result


def same_game(first: Game, second: Game) -> bool:
    """Whether two games differ only in their titles, class names and the order of their parts."""
    return _essence(first) == _essence(second)


def check_solves(result: Result, game: Game) -> None:
    """Refuse a result whose profile is no equilibrium of `game` at the stated cost."""
    if result.status != "unknown" and (problems := check(game, result)):
        raise GameError(f"The result does not fit this game. {problems[0]} Solve the game again.")


def _essence(game: Game) -> object:
    return (
        dict(game.resources),
        game.leader and sorted(map(sorted, game.leader.actions)),
        sorted((group.count, sorted(map(sorted, group.actions))) for group in game.followers),
    )
