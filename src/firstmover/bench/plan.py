"""From grids, presets and methods to a list of runs."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product
from math import prod
from pathlib import Path
from typing import NamedTuple

from ..methods import registry
from ..model.errors import GameError, expect_object, shown
from ..model.game import players
from ..model.result import COMMITMENTS
from ..solving.running.options import check_word, worker_count
from .families import Source, load, parameters
from .records import Run

BASELINE = "baseline"
_SINGLETON_FAMILIES = (
    "classes",
    "partition",
    "scale",
    "symmetric",
    "queues",
    "latencies",
    "venues",
    "jobs",
    "capacities",
)
_MAX_GAMES = 100_000
_MAX_SECONDS = 10**9
_RANGE = re.compile(r"([0-9]{1,16})(?:\.\.([0-9]{1,16}))?")
_MULTIPLE = re.compile(r"([0-9]{1,2}(?:\.[0-9]{1,6})?)?r")


class Preset(NamedTuple):
    """Grids, each with its seeds, and the time limit that goes with them."""

    grids: Mapping[str, str]
    time_limit: float


PRESETS = {
    "paper": Preset(
        {
            "classes resources=10,20,30,40,50,60,70,80,90,100 classes=1..4 "
            "followers_per_class=0.2r,0.5r,r": "1..20",
            "general resources=5,10,15,20,25 followers=r,2r,3r action_size=1..5": "1..20",
            "sat variables=4..9": "1..10",
            "partition size=20,40,60,80,100,120,140,160 solvable=1": "1..10",
        },
        3600,
    ),
    "quick": Preset(
        {
            "classes resources=10,30 classes=2 followers_per_class=0.2r,0.5r,r": "1",
            "general resources=5,10 followers=r,2r,3r action_size=2": "1",
            "sat variables=4,6": "1",
            "partition size=20,40 solvable=1": "1",
        },
        6,
    ),
}


def numbers(text: str, place: str) -> list[int]:
    """Read a list such as "1,4..6"."""
    found: list[int] = []
    for word in text.split(","):
        match = _RANGE.fullmatch(word.strip())
        span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        if not span:
            raise GameError(f"{place} holds {shown(word)}. Write whole numbers or ranges, such as 1,4..6.")
        _check_count(len(found) + len(span))
        found += span
    return found


def grid(text: str, seeds: str) -> list[Source]:
    """The games of a grid such as "general resources=5,10 followers=2r action_size=1..3".

    A value such as 0.5r is that multiple of the resources, rounded down but at least 1.
    """
    family, *words = re.sub(r"\s*([,=])\s*", r"\1", text).split() or [""]
    names = parameters(family)
    given = {name.replace("-", "_"): values for name, _, values in (word.partition("=") for word in words)}
    if len(given) < len(words):
        raise GameError(f"The grid of {family} repeats a parameter. List its values once, as in 1,4..6.")
    expect_object(given, f"The grid of {family}", names)
    axes = [_axis(name, given[name], "resources" in names[:k]) for k, name in enumerate(names)]
    all_seeds = numbers(seeds, "seeds")
    _check_count(len(all_seeds) * prod(map(len, axes)))
    games = []
    for seed, *values in product(all_seeds, *axes):
        cell = [v if isinstance(v, int) else max(1, int(v * values[0])) for v in values]
        games.append({"family": family, **dict(zip(names, cell, strict=True)), "seed": seed})
    return games


def plan(
    games: Iterable[Source],
    methods: Sequence[str],
    time_limit: float,
    commitment: str = "mixed",
    workers: int = 1,
    seed: int = 0,
    files: Mapping[str, Path] | None = None,
) -> list[Run]:
    """Every method on every game, once. The method "baseline" is the paper's MILP for that game."""
    for method in methods:
        check_word(method, "method", (*registry.MODULES, BASELINE))
    check_word(commitment, "commitment", COMMITMENTS)
    if not 0 < time_limit < _MAX_SECONDS:
        raise GameError(f"The time limit is {shown(time_limit)}. Give a finite number of seconds above 0.")
    runs = (
        Run(
            game=game,
            method=_baseline(game, files or {}) if method == BASELINE else method,
            commitment=commitment,
            time_limit=time_limit,
            workers=worker_count(workers),
            seed=seed,
        )
        for game in games
        for method in methods
    )
    return list({run.key: run for run in runs}.values())


def _axis(name: str, text: str, may_be_relative: bool) -> list[int | Fraction]:
    values: list[int | Fraction] = []
    for word in text.split(","):
        multiple = _MULTIPLE.fullmatch(word) if may_be_relative else None
        values += [Fraction(multiple[1] or 1)] if multiple else numbers(word, name)
        _check_count(len(values))
    return values


def _check_count(games: int) -> None:
    if games > _MAX_GAMES:
        raise GameError(f"The grid has more than {_MAX_GAMES:,} games, which is the limit. Split it.")


def _baseline(game: Source, files: Mapping[str, Path]) -> str:
    singleton = game["family"] in _SINGLETON_FAMILIES
    if game["family"] == "file":
        with suppress(GameError):  # the run will record why the file cannot be read
            singleton = all(len(a) == 1 for _, player in players(load(game, files)) for a in player.actions)
    return "class-milp" if singleton else "general-milp"
