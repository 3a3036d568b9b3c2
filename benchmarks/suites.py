"""The published suites: what each one runs, and where its records are."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from firstmover.bench.families import file_source, find_games
from firstmover.bench.plan import BASELINE, grid, plan
from firstmover.bench.records import Record, Run, read_records

RECORDS = Path(__file__).parent / "records"


class Suite(NamedTuple):
    """Grids and data files, to be run with each method and each number of workers."""

    grids: Sequence[str]
    seeds: str = "101..105"
    methods: Sequence[str] = ("auto",)
    time_limit: float = 60
    commitment: str = "mixed"
    workers: Sequence[int] = (1,)
    data: Sequence[str] = ()

    def files(self, folder: Path) -> dict[str, Path]:
        """The suite's public files, wherever they are under `folder`."""
        return find_games(path for pattern in self.data for path in sorted(folder.rglob(pattern)))

    def runs(self, files: Mapping[str, Path] | None = None, seeds: str | None = None) -> list[Run]:
        """The runs, seed by seed, so that a suite that stops early has still seen every cell."""
        games = [game for text in self.grids for game in grid(text, seeds or self.seeds)]
        games = [file_source(*item) for item in (files or {}).items()] + sorted(
            games, key=lambda g: g["seed"]
        )
        return [
            run
            for game in games
            for workers in self.workers
            for run in plan([game], self.methods, self.time_limit, self.commitment, workers)
        ]


SUITES = {
    "table1": Suite(
        [
            "classes resources=10,30,50,70,90 classes=1..4 followers_per_class=r",
            "classes resources=100 classes=1 followers_per_class=r",
        ]
    ),
    "table2": Suite(["general resources=5,10,15,20,25 followers=3r action_size=1..5"]),
    "baseline": Suite(
        [
            "classes resources=10 classes=2..4 followers_per_class=r",
            "classes resources=20 classes=1 followers_per_class=r",
            "general resources=10 followers=2r,3r action_size=1",
            "general resources=10 followers=r action_size=2",
        ],
        methods=("auto", BASELINE),
        time_limit=120,
    ),
    "worst-cases": Suite(
        ["partition size=20,40,60,80,100,120,140,160 solvable=1,0"],
        seeds="101..103",
        data=("uf20-*.cnf", "uf50-*.cnf", "uuf50-*.cnf", "aim-50-*.cnf", "melbourne.json"),
    ),
    "workers": Suite(["general resources=15 followers=3r action_size=2"], workers=(1, 2)),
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


def record_file(folder: Path, suite: str, part: str | None = None) -> Path:
    """Where a suite, or one part of it, keeps its records."""
    return folder / (f"{suite}.{part}.jsonl" if part else f"{suite}.jsonl")


def record_files(folder: Path, suite: str) -> list[Path]:
    """The files of all the parts of a suite."""
    return sorted(folder.glob(f"{suite}.*jsonl"))


def records_of(folder: Path, suite: str) -> list[Record]:
    """The records of all the parts of a suite."""
    return read_records(record_files(folder, suite))
