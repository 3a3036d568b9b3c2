"""Where a bench's games come from: a generator with its parameters, or a file."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import partial
from inspect import signature
from pathlib import Path
from typing import Any

from .. import generators
from ..formats.dimacs import read_dimacs
from ..formats.files import read_game
from ..formats.text import read_bytes
from ..generators import practice
from ..generators.shuffle import shuffled_game
from ..model.errors import GameError, expect_object, shown, suggestion
from ..model.game import Game

Source = dict[str, Any]
"""A family with its parameters and seed, or the family "file" with a name and a digest."""

_SUFFIXES = (".json", ".xlsx", ".cnf")


def _sat(variables: int, seed: int) -> Game:
    return generators.sat_game(generators.random_formula(variables, seed))


def _partition(size: int, solvable: int, seed: int) -> Game:
    return generators.partition_game(*generators.random_partition(size, seed, solvable=bool(solvable)))


def _practice(family: str, percent: int, seed: int) -> Game:
    return shuffled_game(generators.practice_game(family, Fraction(percent, 100), seed), seed)


def _layered(layers: int, width: int, seed: int) -> Game:
    return shuffled_game(generators.backbone_game(layers, width, seed=seed), seed)


def _weighted_layered(layers: int, width: int, first: int, second: int, third: int, seed: int) -> Game:
    game = generators.backbone_game(layers, width, seed=seed, weights=(first, second, third))
    return shuffled_game(game, seed)


def _capacities(resources: int, classes: int, followers: int, seed: int) -> Game:
    sizes = resources, classes, max(1, resources // 2), followers
    return generators.scale_game(*sizes, seed=seed, extra_costs=True, capacities=True)


FAMILIES: dict[str, Callable[..., Game]] = {
    "classes": generators.class_game,
    "general": generators.general_game,
    "sat": _sat,
    "partition": _partition,
    "scale": generators.scale_game,
    "symmetric": generators.symmetric_game,
    **{family: partial(_practice, family) for family in practice.FAMILIES},
    "atlas": generators.atlas_game,
    "layered": _layered,
    "weighted-layered": _weighted_layered,
    "capacities": _capacities,
}


def parameters(family: str) -> list[str]:
    """The names of a family's parameters, without the seed."""
    if family not in FAMILIES:
        raise GameError(f"{shown(family)} is no family of games. {suggestion(family, FAMILIES)}")
    names = list(signature(FAMILIES[family]).parameters)
    return names[: names.index("seed")]


def check_source(source: object) -> None:
    """Refuse a description of a game that no bench writes."""
    if not isinstance(source, dict) or not isinstance(family := source.get("family"), str):
        raise GameError("game names no family. Remove the line.")
    names, kind = (["name", "digest"], str) if family == "file" else ([*parameters(family), "seed"], int)
    expect_object(source, "game", ["family", *names])
    for name in names:
        if type(value := source[name]) is not kind or (isinstance(value, int) and abs(value) >= 10**18):
            raise GameError(f"game.{name} is {shown(value)}, which no bench writes. Remove the line.")


def generate(source: Source) -> Game:
    """The game of a generator's source."""
    return FAMILIES[source["family"]](**{key: value for key, value in source.items() if key != "family"})


def label(source: Source, with_seed: bool = True) -> str:
    """A game's name for people. Without the seed it names the game's cell."""
    if source["family"] == "file":
        return str(source["name"])
    names = parameters(source["family"]) + ["seed"] * with_seed
    return " ".join([source["family"], *(f"{name}={source[name]}" for name in names)])


def cell_order(source: Source) -> list[Any]:
    """A key that sorts games by family, and then by each parameter."""
    family = source["family"]
    return [family, *(source[name] for name in (["name"] if family == "file" else parameters(family)))]


def find_games(paths: Iterable[Path]) -> dict[str, Path]:
    """The games at some paths, by name. A folder stands for the games in it, unless it is one itself."""
    found: dict[str, Path] = {}
    for path in paths:
        games = _games_in(path) if path.is_dir() else [path]
        if not games:
            raise GameError(f"{path}: The folder holds no game. Add {', '.join(_SUFFIXES)} files to it.")
        for game in map(Path.absolute, games):
            if found.setdefault(game.name, game) != game:
                raise GameError(f"Two games are called {shown(game.name)}. Rename one of them.")
    return found


def file_source(name: str, path: Path) -> Source:
    """A file's source. Its digest changes with the content, so that an edited game is run again."""
    digest = hashlib.sha256()
    for part in _tables_in(path) if path.is_dir() else [path]:
        digest.update(read_bytes(part))
    return {"family": "file", "name": name, "digest": digest.hexdigest()[:16]}


def load(source: Source, files: Mapping[str, Path]) -> Game:
    """The game of a file's source. A formula stands for its reduction."""
    path = files[source["name"]]
    return generators.sat_game(read_dimacs(path)) if path.suffix.lower() == ".cnf" else read_game(path)


def _games_in(folder: Path) -> list[Path]:
    games = [
        path
        for path in sorted(folder.glob("[!.~]*"))
        if (_tables_in(path) if path.is_dir() else path.suffix.lower() in _SUFFIXES)
    ]
    return games or ([folder] if _tables_in(folder) else [])


def _tables_in(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.[cC][sS][vV]"))
