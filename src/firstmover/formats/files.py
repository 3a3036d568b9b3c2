"""Read and write games and results, choosing the format by the file's extension."""

from ..model.game import Game
from ..model.result import Result
from .atomic import write_atomic
from .json_text import json_text, parse_json
from .text import FilePath, in_file, read_text


def read_game(path: FilePath) -> Game:
    """Read a game file."""
    text = read_text(path)
    with in_file(path):
        return Game.from_dict(parse_json(text))


def write_game(game: Game, path: FilePath) -> None:
    """Write a game file."""
    write_atomic(path, json_text(game.to_dict()))


def read_result(path: FilePath) -> Result:
    """Read a result file."""
    text = read_text(path)
    with in_file(path):
        return Result.from_dict(parse_json(text))


def write_result(result: Result, path: FilePath) -> None:
    """Write a result file."""
    write_atomic(path, json_text(result.to_dict()))
