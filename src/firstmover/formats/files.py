"""Read and write games and results, choosing the format by the file's extension."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from ..model.errors import GameError, shown
from ..model.game import Game, expect_game
from ..model.result import Result, expect_result, saved_role
from .atomic import write_atomic
from .json_text import json_text, parse_json
from .text import FilePath, in_file, read_text

_T = TypeVar("_T")
_FOLDER = ""
_TABLES = (".xlsx", _FOLDER)
_OTHER_FILES = {
    (".csv", ".tsv"): "One CSV file holds only one of the tables. Name the folder that holds them all.",
    (".xls", ".xlsb", ".ods", ".numbers"): "This kind of workbook cannot be read. Save it as .xlsx.",
    (".tntp",): "This is a TNTP file. Make a game of it with `firstmover convert`.",
    (".cnf",): "This is a formula. Make a game of it with `firstmover generate sat --cnf`.",
    (".nfg", ".agg", ".mps", ".lp"): "This format is only written, never read. Give the game it came from.",
}


def read_game(path: FilePath, *, encoding: str | None = None) -> Game:
    """Read a game from a JSON file, an .xlsx workbook or a folder of CSV files.

    `encoding` names that of text files, such as "gbk", where it cannot be detected.
    """
    if _holds_tables(path):
        from .tables.game_reader import read_game_tables

        return read_game_tables(path, encoding)
    return _read_json(path, Game.from_dict, encoding)


def read_result(path: FilePath, *, encoding: str | None = None) -> Result:
    """Read a result from a JSON file, an .xlsx workbook or a folder of CSV files."""
    if _holds_tables(path):
        from .tables.results import read_result_tables

        return read_result_tables(path, encoding)
    return _read_json(path, Result.from_dict, encoding)


def write_game(game: Game, path: FilePath) -> None:
    """Write a game as .json, .xlsx, Gambit's .nfg or .agg, or as CSV files in a folder.

    A path names a folder if it is one, or has no extension.
    """
    expect_game(game)
    kind = output_kind(path, (".json", ".xlsx", ".nfg", ".agg"))
    if kind in _TABLES:
        from .tables.game_writer import write_game_tables

        return write_game_tables(game, path)
    with in_file(path):
        text = json_text(game.to_dict()) if kind == ".json" else _gambit_text(game, kind)
    return write_atomic(path, text)


def write_result(result: Result, path: FilePath) -> None:
    """Write a result as .json, .xlsx, or as CSV files in a folder, named as for `write_game`."""
    expect_result(result)
    if output_kind(path) in _TABLES:
        from .tables.results import write_result_tables

        return write_result_tables(result, path)
    role = saved_role(result)
    with in_file(path):
        text = json_text(result.to_dict() | ({"role": role} if role else {}))
    return write_atomic(path, text)


def output_kind(path: FilePath, extensions: tuple[str, ...] = (".json", ".xlsx")) -> str:
    """The extension to write, or "" for a folder. The default extensions are those of a result."""
    suffix = _suffix(path)
    if not os.fspath(path):
        raise GameError("The name of the output file is empty. Give one, such as out.json.")
    if os.path.isdir(path) or os.fspath(path).endswith(("/", os.sep)):
        return _FOLDER
    if suffix in extensions:
        return suffix
    if not suffix and not os.path.isfile(path):
        return ".json" if os.path.exists(path) else _FOLDER  # a device or a pipe takes JSON
    raise GameError(
        f"{path}: The name does not say which format to write. End it in {', '.join(extensions)}, "
        "or name a folder (no extension) for CSV files."
    )


def _suffix(path: FilePath) -> str:
    if not isinstance(path, str | os.PathLike):
        raise GameError(f"path is {shown(path)}, not the name of a file. Give a string or a Path.")
    return Path(path).suffix.lower()


def _holds_tables(path: FilePath) -> bool:
    suffix = _suffix(path)
    if os.path.isdir(path) or suffix in (".xlsx", ".xlsm"):
        return True
    for suffixes, advice in _OTHER_FILES.items():
        if suffix in suffixes:
            raise GameError(f"{path}: {advice}")
    return False


def _read_json(path: FilePath, build: Callable[[Any], _T], encoding: str | None) -> _T:
    text = read_text(path, encoding)
    with in_file(path):
        return build(parse_json(text))


def _gambit_text(game: Game, kind: str) -> str:
    from .gambit.agg import agg_text
    from .gambit.nfg import nfg_text

    return nfg_text(game) if kind == ".nfg" else agg_text(game)
