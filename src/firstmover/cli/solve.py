"""`firstmover solve`."""

from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from ..formats.files import output_kind, read_game, write_result
from ..model.errors import GameError
from ..model.game import Game
from ..model.result import Result
from ..solving.questions.solve import solve as solve_game
from .interrupt import Interrupt
from .live import live_line
from .options import Commitment, GameFile, Json, MethodName, Output, Seed, Ties, TimeLimit, Workers
from .outputs import attempt, check_outputs, exit_status
from .summary import print_answer
from .terminal import print_json, tell

_DRAWING_SECONDS = 1.0  # no plot is begun this long after Ctrl-C, so that the command ends within 2 s

Page = Annotated[
    Path | None,
    typer.Option(metavar="PAGE.html", help="Write a page with plots that works offline.", readable=False),
]


def solve(
    game_file: GameFile,
    commitment: Commitment = "mixed",
    ties: Ties = "optimistic",
    method: MethodName = "auto",
    time_limit: TimeLimit = 60,
    workers: Workers = None,
    seed: Seed = 0,
    json: Json = False,
    output: Output = None,
    report: Page = None,
) -> None:
    """Find the leader's optimal commitment."""
    _prepare_outputs(game_file, output, report)
    game = read_game(game_file)
    with Interrupt() as interrupt:
        with live_line() as show:
            result = solve_game(game, commitment, ties, method, time_limit, workers, seed, on_progress=show)
            interrupt.hold()
        for note in result.notes:
            tell(note)
        saved = output is None or attempt(lambda: write_result(result, output))
        saved &= attempt(lambda: print_json(result.to_dict()) if json else print_answer(game, result))
        saved &= report is None or attempt(lambda: _write_page(game, result, report, interrupt))
    interrupted = result.interrupted or interrupt.pressed
    raise typer.Exit(
        exit_status(interrupted=interrupted, delivered=saved, unknown=result.status == "unknown")
    )


def _prepare_outputs(game_file: Path, output: Path | None, report: Path | None) -> None:
    """Refuse bad paths now, and load the slow writers now: after Ctrl-C there is no time for that."""
    check_outputs(game_file, output, report)
    if output is not None and output_kind(output) == ".xlsx":
        import_module("openpyxl")
    if report is not None:
        if report.is_dir() or report.suffix.lower() not in ("", ".html", ".htm"):
            raise GameError(f"{report}: A report is an HTML file. Name one such as page.html.")
        import_module("..report", __package__)


def _write_page(game: Game, result: Result, path: Path, interrupt: Interrupt) -> None:
    from ..report.page import write_page

    write_page(game, result, path, out_of_time=lambda: interrupt.waited() > _DRAWING_SECONDS)
    tell(f"Wrote {path}.")
