"""The published suites: what each one runs, and where its records are."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from outside import COMMAND, CP_SAT, METHODS, NASH, NUMPY

from firstmover import read_game, write_game
from firstmover.bench.families import file_source, find_games
from firstmover.bench.plan import BASELINE, grid, plan
from firstmover.bench.records import Record, Run, read_records
from firstmover.generators.practice import FAMILIES
from firstmover.generators.shuffle import shuffled_game

RECORDS = Path(__file__).parent / "records"
EARLY = 2
"""The seconds after which the games from practice have their gap taken first."""


class Suite(NamedTuple):
    """Grids and data files, to be run with each method on one worker.

    A run that proves nothing in one of the `time_limits` is repeated with the next.
    """

    grids: Sequence[str]
    seeds: str = "101..105"
    methods: Sequence[str] = ("auto",)
    time_limits: Sequence[float] = (60,)
    commitment: str = "mixed"
    data: Sequence[str] = ()
    shuffles: bool = False

    def files(self, place: Path, scratch: Path) -> dict[str, Path]:
        """The suite's public files, at `place` or anywhere under it. Shuffled copies go to `scratch`."""
        paths = [place] if place.is_file() else [p for name in self.data for p in sorted(place.rglob(name))]
        files = find_games(paths if self.data else [])
        for path in list(files.values()) if self.shuffles else []:
            copy = files[f"{path.stem}-shuffled.json"] = scratch / f"{path.stem}-shuffled.json"
            write_game(shuffled_game(read_game(path)), copy)
        return files

    def runs(
        self, time_limit: float, files: Mapping[str, Path] | None = None, seeds: str | None = None
    ) -> list[Run]:
        """The runs, seed by seed, so that a suite that stops early has still seen every cell."""
        games = sorted(
            (game for text in self.grids for game in grid(text, seeds or self.seeds)), key=lambda g: g["seed"]
        )
        runs = []
        for game in [file_source(*item) for item in (files or {}).items()] + games:
            for method in self.methods:
                (run,) = plan(
                    [game], ["auto" if method in METHODS else method], time_limit, self.commitment, 1
                )
                commitment = "pure" if method == CP_SAT else self.commitment
                runs.append(replace(run, method=method, commitment=commitment) if method in METHODS else run)
        return runs


_TABLE_1 = [
    "classes resources=10,30,50,70,90 classes=1..4 followers_per_class=r",
    "classes resources=100 classes=1 followers_per_class=r",
]
_UNWEIGHTED = [family for family in FAMILIES if family != "jobs"]
_LAYERED = ["layered layers=30 width=10", "layered layers=10 width=30"]
_FORMULAS = ("uf20-*.cnf", "uf50-*.cnf", "uuf50-*.cnf", "aim-50-*.cnf")

SUITES = {
    "atlas": Suite(["atlas"], seeds="601..660", time_limits=(10,)),
    "practice": Suite(
        [
            *(f"{family} percent=100" for family in _UNWEIGHTED),
            *_LAYERED,
            "capacities resources=100 classes=4 followers=1000000",
        ],
        time_limits=(EARLY, 60),
        data=("melbourne.json",),
        shuffles=True,
    ),
    "nash": Suite(["backbone percent=100", *_LAYERED], methods=(NASH,), time_limits=(20,)),
    "weights": Suite(["jobs percent=100"], seeds="301..310", time_limits=(EARLY, 60)),
    "weighted-nash": Suite(
        [
            f"weighted-layered {size} {weights}"
            for size in ("layers=10 width=10,30,50", "layers=50 width=10")
            for weights in ("first=3 second=1 third=1", "first=9 second=9 third=2")
        ],
        methods=(NASH,),
        time_limits=(20,),
    ),
    "growth": Suite(
        [f"{family} percent=50,100,200,400" for family in _UNWEIGHTED],
        seeds="101",
        methods=("auto", CP_SAT),
        time_limits=(10,),
    ),
    "table1": Suite(_TABLE_1),
    "table2": Suite(["general resources=5,10,15,20,25 followers=3r action_size=1..5"]),
    "baseline": Suite(
        [
            "classes resources=10 classes=2..4 followers_per_class=r",
            "classes resources=20 classes=1 followers_per_class=r",
            "general resources=10 followers=2r,3r action_size=1",
            "general resources=10 followers=r action_size=2",
        ],
        methods=("auto", BASELINE, COMMAND),
        time_limits=(120,),
    ),
    "start-up": Suite(
        ["classes resources=30 classes=3 followers_per_class=r"], methods=(NUMPY, COMMAND), time_limits=(10,)
    ),
    "worst-cases": Suite(
        ["partition size=20,40,60,80,100,120,140,160 solvable=1,0"], seeds="101..103", data=_FORMULAS
    ),
    "scale": Suite(
        [
            "scale resources=100 classes=4 actions_per_class=0.5r degree=1,4 "
            "followers=1000,10000,100000,1000000,1000000000",
            "scale resources=200,500,1000 classes=4 actions_per_class=0.5r degree=1,4 followers=1000000",
            "symmetric resources=1000 followers=1000000000 degree=1,4",
        ],
        seeds="101..103",
    ),
    "dynamic-program": Suite(
        [
            "classes resources=30 classes=1 followers_per_class=30",
            "classes resources=10 classes=2 followers_per_class=5",
        ],
        methods=("dynamic-program",),
        commitment="pure",
    ),
}


def trial(run: Run) -> tuple[object, ...]:
    """What makes two runs the same but for their time limits."""
    return run.key[0], run.method, run.commitment, run.workers


def longest(records: Iterable[Record]) -> list[Record]:
    """Of the records of one trial, that with the longest limit."""
    return list({trial(record): record for record in sorted(records, key=lambda r: r.time_limit)}.values())


def record_file(folder: Path, suite: str, part: str | None = None) -> Path:
    """Where a suite, or one part of it, keeps its records."""
    return folder / (f"{suite}.{part}.jsonl" if part else f"{suite}.jsonl")


def record_files(folder: Path, suite: str) -> list[Path]:
    """The files of all the parts of a suite."""
    return sorted(folder.glob(f"{suite}.*jsonl"))


def records_of(folder: Path, suite: str) -> list[Record]:
    """The records of all the parts of a suite."""
    return read_records(record_files(folder, suite))
