"""`firstmover bench`: run experiments, and report on their records."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from ..bench import summary
from ..bench.families import Source, cell_order, file_source, find_games, label
from ..bench.plan import BASELINE, PRESETS, grid, plan
from ..bench.records import STATUSES, Record, read_records
from ..bench.runner import run_bench
from ..bench.summary import figure, gap_and_share, grouped, setting, summarise
from ..model.errors import GameError
from ..solving.running.options import check_word
from .options import Commitment, Seed
from .process import CHECK_FAILED, INTERRUPTED
from .terminal import print_table, say, tell

app = typer.Typer(help="Time methods on many games, and compare with the paper.", no_args_is_help=True)


@app.command()
def run(
    output: Annotated[
        Path, Option("--output", "-o", metavar="RECORDS", help="The file to add records to.", readable=False)
    ],
    paths: Annotated[
        list[Path] | None, Argument(metavar="[GAME|FOLDER]...", help="Games to run.", readable=False)
    ] = None,
    preset: Annotated[
        str | None, Option(metavar="paper|quick", help="The paper's testbed, or two minutes of it.")
    ] = None,
    grids: Annotated[
        list[str] | None,
        Option("--grid", metavar="GRID", help='Generated games, such as "sat variables=4..9". Repeatable.'),
    ] = None,
    seeds: Annotated[
        str | None, Option(metavar="LIST", help="The games' seeds, such as 1..5.", show_default="1")
    ] = None,
    methods: Annotated[
        list[str] | None,
        Option(
            "--method",
            metavar="NAME",
            help=f"A method, or {BASELINE} for the paper's MILP. Repeatable.",
            show_default=f"auto; with a preset also {BASELINE}",
        ),
    ] = None,
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="For each run.", show_default="60, or the preset's")
    ] = None,
    commitment: Commitment = "mixed",
    workers: Annotated[int, Option(metavar="N", help="Threads and cores for each run.")] = 1,
    seed: Seed = 0,
    jobs: Annotated[
        int | None, Option(metavar="N", help="Runs at a time.", show_default="all that fit")
    ] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    retry: Annotated[
        bool, Option("--retry", help="Repeat the runs that crashed, were killed or overran.")
    ] = False,
) -> None:
    """Run every method on every game. Repeat the command to resume."""
    files = find_games(paths or [])
    games = _generated(preset, grids or [], seeds) + [file_source(*item) for item in files.items()]
    if not games:
        raise GameError("There is nothing to run. Give --preset quick, a --grid or a folder of games.")
    if time_limit is None:
        time_limit = PRESETS[preset].time_limit if preset else 60
    names = [name.strip() for item in methods or [] for name in item.split(",")]
    names = names or (["auto", BASELINE] if preset else ["auto"])
    runs = plan(games, names, time_limit, commitment, workers, seed, files)
    try:
        records = run_bench(
            runs, output, files=files, jobs=jobs, scheduler=scheduler, retry=retry, on_progress=show_progress
        )
    except KeyboardInterrupt:
        tell(f"Stopped. {output} holds every finished run. Repeat the command to resume.")
        raise typer.Exit(INTERRUPTED) from None
    say(_tally(records))
    tell(f"For tables and plots: firstmover bench report {output} --plots times.png")


@app.command()
def report(
    paths: Annotated[list[Path], Argument(metavar="RECORDS...", help="Files of records.", readable=False)],
    plots: Annotated[
        Path | None,
        Option(metavar="FILE", help="Draw the paper's eight plots: .png, .svg or .pdf.", readable=False),
    ] = None,
) -> None:
    """Print the records' figures, and the paper's Tables 1 and 2 beside ours."""
    records = read_records(paths)
    if not records:
        raise GameError(f"{paths[0]}: There is no record yet. Make some with firstmover bench run.")
    if plots is not None:
        from ..bench.plots import running_times, save_figure

        save_figure(running_times(records), plots)
    say(_tally(records))
    _print_cells(records)
    for table in (summary.TABLE_1, summary.TABLE_2):
        _print_beside(table, records)
    say(f"\n{summary.PAPER_SETTING}")
    if problems := summary.contradictions(records):
        say("\nThese runs contradict each other:\n" + "\n".join(problems))
        raise typer.Exit(CHECK_FAILED)


def show_progress(done: int, total: int, record: Record | None) -> None:
    """One line for each finished run."""
    if record is None:
        tell(f"Runs: {total} planned, {done} already recorded.")
        return
    gap = f", gap {figure(record.gap)}" if record.gap else ""
    time = "" if record.seconds is None else f", {figure(record.seconds)} s"
    message = f". {record.message}" if record.message else ""
    tell(f"[{done}/{total}] {label(record.game)}, {record.method}: {record.status}{gap}{time}{message}")


def _generated(preset: str | None, grids: list[str], seeds: str | None) -> list[Source]:
    wanted = dict.fromkeys(grids, "1")
    if preset is not None:
        check_word(preset, "preset", tuple(PRESETS))
        wanted |= PRESETS[preset].grids
    games = [game for text, usual in wanted.items() for game in grid(text, usual if seeds is None else seeds)]
    return sorted(games, key=lambda game: game["seed"])


def _tally(records: Sequence[Record]) -> str:
    counts = Counter(record.status for record in records)
    return "Runs: " + ", ".join(f"{counts[status]} {status}" for status in STATUSES if counts[status]) + "."


def _print_cells(records: Sequence[Record]) -> None:
    ordered = sorted(records, key=lambda record: (cell_order(record.game), setting(record)))
    rows = []
    for (cell, name), runs in grouped(ordered, lambda r: (label(r.game, False), setting(r))).items():
        s = summarise(runs)
        measured = map(figure, (s.gap, s.seconds, s.first_seconds, s.peak_mb))
        rows.append([name, s.games, s.proved, s.found, *measured, cell])
    headings = ["method", "games", "proved", "found", "gap", "seconds", "first", "MB", "cell"]
    print_table(headings, rows, "<>>>>>>>")


def _print_beside(table: summary.PaperTable, records: Sequence[Record]) -> None:
    ours = {name: table.cells(runs) for name, runs in sorted(grouped(records, setting).items())}
    rows = []
    for series, published in enumerate(table.rows, 1):
        rows.append([series, "paper", *(gap_and_share(*entry) for entry in published)])
        for name, cells in ours.items():
            row = [cells.get((series, r)) for r in table.resources]
            if any(row):
                rows.append(["", name, *(_entry(runs) if runs else "" for runs in row)])
    say(f"\n{table.name}, {table.layout.title(table.ratio)}: mean gap (% of games with an equilibrium)")
    print_table([table.layout.series_symbol, "", *(f"r = {r}" for r in table.resources)], rows, "<<>>>>>")


def _entry(records: Sequence[Record]) -> str:
    figures = summarise(records)
    return gap_and_share(figures.gap, 100 * figures.found / figures.games)
