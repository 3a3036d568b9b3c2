"""Measure certificates, and write their section of the benchmarks page.

Repeat the command to resume. Delete records/certificates.jsonl to measure a changed solver. The networks need
`--data`, a folder with the TNTP files of Sioux Falls and Anaheim.
"""

import argparse
import json
import multiprocessing
import tempfile
import time
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple
from unittest.mock import patch

from networks import Roads
from script import run_script
from section import Section
from suites import RECORDS, SUITES

import firstmover
from firstmover.bench.families import generate
from firstmover.bench.machine import hardware, own_peak_megabytes, versions
from firstmover.bench.measure import record_of
from firstmover.bench.plan import grid
from firstmover.bench.records import PROVED, Record, Run, journal, read_records
from firstmover.bench.summary import figure
from firstmover.cli.bench import show_progress
from firstmover.formats.atomic import write_atomic
from firstmover.solving.running import certifying
from firstmover.verify import verify
from firstmover.verify.__main__ import read_document
from firstmover.verify.text import lines

WRITING_SECONDS = 60
NETWORKS = {"SiouxFalls": Roads("SiouxFalls", 10), "Anaheim": Roads("Anaheim", 10)}


class Series(NamedTuple):
    """A row of the table. The search has `limit` seconds, and a network needs no `grids`."""

    title: str
    grids: Sequence[str]
    seeds: str = "501..503"
    limit: float = 10

    def runs(self) -> list[Run]:
        """One for each game."""
        games = [game for text in self.grids for game in grid(text, self.seeds)] or [
            {"family": "file", "name": self.title, "digest": ""}
        ]
        return [Run(game=game, method="certificate", time_limit=self.limit) for game in games]


SERIES = {
    "table1": Series("The paper's Table 1", SUITES["table1"].grids),
    "table2": Series("Table 2, up to r = 15", ["general resources=5,10,15 followers=3r action_size=1..5"]),
    "latencies": Series("`latencies`", ["latencies percent=100"], "501..505"),
    "crowds": Series(
        "10^6 followers in 4 classes",
        ["scale resources=100 classes=4 actions_per_class=0.5r degree=1,4 followers=1000000"],
    ),
    "atlas": Series("The atlas", ["atlas"], "501..560"),
    **{name: Series(name, []) for name in NETWORKS},
}


def write(run: Run, data: Path | None, folder: Path) -> dict[str, Any]:
    """Solve and certify. A listed game that the search leaves open gets no time for a certificate."""
    network, spent = NETWORKS.get(str(run.game.get("name"))), []
    game = network.converted(data)[0] if network else generate(run.game)
    firstmover.write_game(game, folder / "game.json")

    class TimedCertifying(certifying.Certifying):
        def __init__(self, *arguments: Any) -> None:
            start = time.perf_counter()
            super().__init__(*arguments)
            self.session.root.deadline = time.monotonic() + run.time_limit
            spent.append(time.perf_counter() - start)

        def finish(self, found: Any, tick: Callable[[], None]) -> Fraction | None:
            start, self.deadline = time.perf_counter(), time.monotonic() + WRITING_SECONDS
            bound = super().finish(found if network or found.solved else None, tick)
            spent.append(time.perf_counter() - start)
            return bound

    with patch.object(certifying, "Certifying", TimedCertifying):
        result = firstmover.solve(game, workers=1, certificate=folder / "proof.jsonl")
    return {
        "status": result.status,
        "lower_bound": str(result.lower_bound),
        "seconds": round(result.seconds - sum(spent), 3),
        "writing": round(sum(spent), 3),
    }


def check(folder: Path) -> tuple[Fraction, float, float | None]:
    """The bound, the seconds and the peak memory of the checker."""
    start = time.perf_counter()
    bound = verify(read_document(str(folder / "game.json")), lines(str(folder / "proof.jsonl"))).bound
    return bound, round(time.perf_counter() - start, 3), own_peak_megabytes()


def fresh(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call it in a process of its own."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def measure(run: Run, data: Path | None) -> Record:
    """The gap is the share of the search's bound that the certificate lacks. The message has its figures."""
    with tempfile.TemporaryDirectory() as scratch:
        figures = fresh(write, run, data, folder := Path(scratch))
        bound, checking, memory = fresh(check, folder)
        size = (folder / "proof.jsonl").stat().st_size
    lower = Fraction(figures["lower_bound"])
    own = {"writing": figures.pop("writing"), "checking": checking, "bytes": size, "confirms": bound >= lower}
    gap = max(0.0, float((lower - bound) / (abs(lower) or 1)))
    machine = {"versions": versions(), "hardware": hardware()}
    return record_of(run, **figures, gap=gap, peak_mb=memory, message=json.dumps(own), **machine)


def row(series: Series, records: Sequence[Record]) -> list[str] | None:
    """Of the games that the search proved, or of a network."""
    keys = {run.key for run in series.runs()}
    own = [record for record in records if record.key in keys]
    if not (counted := [record for record in own if record.status in PROVED or not series.grids]):
        return None
    figures = [json.loads(record.message or "") | {"search": record.seconds} for record in counted]
    writing = [run["writing"] for run in figures]
    quick = sum(run["confirms"] and run["writing"] <= 5 * run["search"] + 1 for run in figures)
    shares = [f"{count}/{len(counted)}" for count in (sum(run["confirms"] for run in figures), quick)]
    greatest = [
        max(run["checking"] for run in figures),
        max(record.peak_mb or 0 for record in counted),
        max(run["bytes"] for run in figures) / 1000,
    ]
    lack = f"{max(record.gap or 0 for record in counted):.2%}"
    return [
        series.title,
        str(len(own)),
        *shares,
        lack,
        *map(figure, (median(writing), max(writing), *greatest)),
    ]


def report(records: Sequence[Record]) -> str:
    """The section, in Markdown."""
    section = Section()
    section.say("## Certificates")
    section.say(
        "[Certificates](certificates.md) for mixed commitments, with one worker. The search has 10 s, and "
        f"the certificate {WRITING_SECONDS} s more. Only the games that the search proves are counted, and "
        'the two networks at a unit of 10. A game is "certified" if the checker confirms the whole bound, '
        'and "quickly" if writing took at most 5 times the search plus 1 s. "Short by" is the greatest share '
        "of the search's bound that a certificate lacks. The checker runs in a fresh process, and its three "
        "columns have the greatest figures. Files are not compressed."
    )
    headings = [
        "Games",
        "Run",
        "Certified",
        "Quickly",
        "Short by",
        "Median writing (s)",
        "Longest writing (s)",
    ]
    section.table(
        [*headings, "Checking (s)", "Memory (MB)", "File (kB)"],
        filter(None, (row(series, records) for series in SERIES.values())),
    )
    machines = sorted({f"{record.hardware['cpu']} ({record.hardware['system']})" for record in records})
    section.say(
        f"From `python benchmarks/certificates.py --data FOLDER`, with seeds from 501, on "
        f"{' and '.join(machines)}."
    )
    return "\n\n".join(section.blocks) + "\n"


def main() -> None:
    """Do the runs that are left, and write the section from all the records."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=SERIES, help="one row")
    parser.add_argument("--data", type=Path, help="the folder of TNTP files")
    parser.add_argument("--records", type=Path, default=RECORDS, help="the folder of records")
    options = parser.parse_args()
    chosen = [SERIES[name] for name in options.only or SERIES if SERIES[name].grids or options.data]
    path = options.records / "certificates.jsonl"
    try:
        with journal(path) as (earlier, append):
            done = {record.key for record in earlier}
            waiting = [run for series in chosen for run in series.runs() if run.key not in done]
            for number, run in enumerate(waiting, 1):
                append(record := measure(run, options.data))
                show_progress(number, len(waiting), record)
    finally:
        if path.is_file() and (records := read_records([path])):
            write_atomic(path.with_suffix(".md"), report(records))


if __name__ == "__main__":
    run_script(main)
