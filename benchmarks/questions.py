"""Measure safe mixing, equilibria, anarchy and steer, and write their section of the benchmarks page.

Repeat the command to resume. Delete records/questions.jsonl to measure a changed solver.
"""

import argparse
import multiprocessing
import time
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from script import run_script
from section import Section, cells
from suites import RECORDS

import firstmover
from firstmover import Game
from firstmover.bench.families import generate
from firstmover.bench.machine import hardware, own_peak_megabytes, versions
from firstmover.bench.measure import record_of
from firstmover.bench.plan import grid
from firstmover.bench.records import Record, Run, journal, read_records
from firstmover.bench.summary import figure
from firstmover.cli.bench import show_progress
from firstmover.formats.atomic import write_atomic
from firstmover.solving.running.options import SAFE_MIXING_TOLERANCE

Figures = dict[str, Any]
SHARE = Fraction(3, 10)
BEYOND_SECONDS = 15


def safe_mixing(game: Game, **options: Any) -> Figures:
    """Its gap is the one that the tolerance limits."""
    result = firstmover.solve(game, ties="pessimistic", **options)
    return _checked(game, [result])


def anarchy(game: Game, **options: Any) -> Figures:
    """The widest gap of the three parts."""
    answer = firstmover.anarchy(game, **options)
    return _checked(game, [answer.optimum, answer.best, answer.worst])


def steer(game: Game, **options: Any) -> Figures:
    """The total cost, with a share of every class controlled."""
    return _checked(game, [firstmover.steer(game, SHARE, **options)])


def equilibria(game: Game, **options: Any) -> Figures:
    """The whole list, of which nothing is kept. The message is its length."""
    listing = firstmover.equilibria(game, **options)
    count = sum(1 for _ in listing)
    return {"status": "optimal" if listing.complete else "feasible", "message": str(count)}


def _checked(game: Game, parts: Sequence[Any]) -> Figures:
    if any(part.status == "unknown" for part in parts):
        return {"status": "unknown", "gap": 1.0}
    if problems := firstmover.check(game, parts):
        raise AssertionError(problems[0])
    gap = max(float(f"{part.gap:.6g}") for part in parts)
    return {"status": "feasible" if gap else "optimal", "gap": gap}


class Series(NamedTuple):
    """Games for one question. The `usual` sizes get more games and time."""

    ask: Callable[..., Figures]
    grids: Sequence[str]
    limit: float
    usual: bool = False

    def runs(self) -> list[Run]:
        """Five games a cell at the usual sizes, and three beyond."""
        games = (game for text in self.grids for game in grid(text, "101..105" if self.usual else "101..103"))
        return [Run(game=game, method=self.ask.__name__, time_limit=self.limit) for game in games]

    def finished(self, record: Record) -> bool:
        """Whether the run has nothing left to prove or list."""
        near = self.ask is safe_mixing and record.gap is not None and record.gap <= SAFE_MIXING_TOLERANCE
        return near or record.status == "optimal"


def _classes(resources: str, classes: str) -> str:
    return f"classes resources={resources} classes={classes} followers_per_class=r"


def _general(resources: str, sizes: str) -> str:
    return f"general resources={resources} followers=3r action_size={sizes}"


SERIES = [
    Series(safe_mixing, [_classes("10", "1..4"), _general("5", "1..5")], 60, usual=True),
    Series(equilibria, [_classes("10", "2")], 10, usual=True),
    Series(anarchy, [_classes("30", "2")], 60, usual=True),
    Series(
        safe_mixing,
        [_classes("20,30", "1,2"), _classes("20", "3"), _classes("50,90", "1"), _general("10", "1,2")],
        BEYOND_SECONDS,
    ),
    Series(equilibria, [_classes("14", "2")], BEYOND_SECONDS),
    Series(anarchy, [_classes("10", "4"), _classes("90", "1")], BEYOND_SECONDS),
    Series(steer, [_classes("30", "2,4")], BEYOND_SECONDS),
]
TEXTS = {
    safe_mixing: ("Safe mixing", "A game is finished when its bounds are within 1/10000, the default."),
    equilibria: ("Listing equilibria", "A game is finished when its list is complete. No item is kept."),
    anarchy: ("Anarchy", "A game is finished when all three totals are proved. Its gap is their widest."),
    steer: ("Steering", f"The least total cost, with {float(SHARE):.0%} of every class controlled."),
}


def measure(ask: Callable[..., Figures], run: Run) -> Record:
    """One run. Do it in a fresh process, for the peak memory."""
    game, start = generate(run.game), time.perf_counter()
    figures = ask(game, time_limit=run.time_limit, workers=1)
    seconds, memory = round(time.perf_counter() - start, 3), own_peak_megabytes()
    return record_of(
        run, **figures, seconds=seconds, peak_mb=memory, versions=versions(), hardware=hardware()
    )


def run_all(path: Path, chosen: Sequence[Series]) -> None:
    """Add a record for each run that has none."""
    with journal(path) as (earlier, append):
        done = {record.key for record in earlier}
        waiting = [(series.ask, run) for series in chosen for run in series.runs() if run.key not in done]
        for number, arguments in enumerate(waiting, 1):
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                append(record := pool.apply(measure, arguments))
            show_progress(number, len(waiting), record)


def rows(series: Series, records: Sequence[Record]) -> Iterator[list[str]]:
    """A row for each cell that has records."""
    keys = {run.key for run in series.runs()}
    for cell, runs in cells(record for record in records if record.key in keys).items():
        finished, times = sum(map(series.finished, runs)), [run.seconds or 0 for run in runs]
        if series.ask is equilibria:
            own = f"{max(int(run.message or 0) for run in runs):,}"
        else:
            own = figure(fmean(run.gap or 0 for run in runs), 2)
        measured = series.limit, fmean(times), max(times), max(run.peak_mb or 0 for run in runs)
        yield [cell, f"{finished}/{len(runs)}", own, *map(figure, measured)]


def report(records: Sequence[Record]) -> str:
    """The section, in Markdown."""
    section = Section()
    section.say("## Other questions")
    section.say(
        "[These questions](questions.md) on the paper's random games, with one worker and a fresh process "
        "for each. The time includes loading the searches."
    )
    for ask, (title, text) in TEXTS.items():
        if table := [row for series in SERIES if series.ask is ask for row in rows(series, records)]:
            section.say(f"### {title}")
            section.say(text)
            own = "Longest list" if ask is equilibria else "Gap"
            section.table(
                ["Games", "Finished", own, "Limit (s)", "Time (s)", "Longest (s)", "Memory (MB)"],
                table,
            )
    missing = {run.key for series in SERIES for run in series.runs()} - {record.key for record in records}
    machines = sorted({f"{record.hardware['cpu']} ({record.hardware['system']})" for record in records})
    section.say(
        f"From `python benchmarks/questions.py`, with seeds from 101, on {' and '.join(machines)}."
        + f" {len(missing)} of its runs have no record." * bool(missing)
    )
    return "\n\n".join(section.blocks) + "\n"


def main() -> None:
    """Do the runs that are left, and write the section from all the records."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--only", action="append", choices=[ask.__name__ for ask in TEXTS], help="one question"
    )
    parser.add_argument("--usual", action="store_true", help="skip the larger games")
    parser.add_argument("--records", type=Path, default=RECORDS, help="the folder of records")
    options = parser.parse_args()
    chosen = [series for series in SERIES if series.usual or not options.usual]
    path = options.records / "questions.jsonl"
    try:
        run_all(
            path, [series for series in chosen if not options.only or series.ask.__name__ in options.only]
        )
    finally:
        if path.is_file() and (records := read_records([path])):
            write_atomic(path.with_suffix(".md"), report(records))


if __name__ == "__main__":
    run_script(main)
