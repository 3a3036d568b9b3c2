"""Read and write games and results, choosing the format by the file's extension."""

import json
from decimal import Decimal
from os import PathLike
from pathlib import Path

from ..model.game import Game
from ..model.result import Result


def read_game(path: str | PathLike[str]) -> Game:
    """Read a game file."""
    return Game.from_dict(json.loads(Path(path).read_bytes(), parse_float=Decimal))


def write_game(game: Game, path: str | PathLike[str]) -> None:
    """Write a game file."""
    Path(path).write_text(json.dumps(game.to_dict()))


def read_result(path: str | PathLike[str]) -> Result:
    """Read a result file."""
    return Result.from_dict(json.loads(Path(path).read_bytes(), parse_float=Decimal))


def write_result(result: Result, path: str | PathLike[str]) -> None:
    """Write a result file."""
    Path(path).write_text(json.dumps(result.to_dict()))
