"""`firstmover solve`."""

import math
import shlex
from pathlib import Path
from typing import Annotated

import typer

from ..model.game import Game
from ..model.result import NO_EQUILIBRIUM, Result
from ..solving.questions.solve import solve as solve_game
from .encoding import Encoding
from .files import Files
from .interrupt import Interrupt
from .live import live_line
from .options import Commitment, GameFile, Json, MethodName, Output, Seed, Ties, TimeLimit, Tolerance, Workers
from .outputs import attempt, exit_status
from .page import Page, write_report
from .terminal import print_json, tell

_RISK_SHARE = 0.1
_UNLIMITED_RISK_SECONDS = 6.0

Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Search on this Dask cluster.")]


def solve(
    game_file: GameFile,
    commitment: Commitment = "mixed",
    ties: Ties = "optimistic",
    method: MethodName = "auto",
    time_limit: TimeLimit = 60,
    workers: Workers = None,
    seed: Seed = 0,
    tolerance: Tolerance = None,
    scheduler: Scheduler = None,
    json: Json = False,
    output: Output = None,
    report: Page = None,
    encoding: Encoding = None,
) -> None:
    """Find the leader's optimal commitment."""
    files = Files("solve", game_file, encoding, output, report, json)
    game, time_limit = files.open(time_limit)
    shows_risk = ties == "optimistic" and (report is not None or not json) and time_limit > 0
    share = _RISK_SHARE if shows_risk else 0
    with Interrupt() as interrupt:
        with live_line() as show:
            options = (commitment, ties, method, time_limit * (1 - share), workers, seed)
            result = solve_game(game, *options, on_progress=show, tolerance=tolerance, scheduler=scheduler)
            worst = None
            if shows_risk and not result.interrupted:
                show("seeking this commitment's worst equilibrium; Ctrl-C keeps the answer")
                worst = _risk(game, result, time_limit, workers)
            interrupt.hold()
        for note in result.notes:
            tell(note)
        saved = files.save(result, game)
        saved &= attempt(
            lambda: print_json(result.to_dict()) if json else _print(game, result, worst, game_file)
        )
        name = shlex.quote(game_file.name)  # a page is passed on, so it names no folder
        saved &= write_report(game, result, report, interrupt, worst, name, time_limit)
    interrupted = result.interrupted or interrupt.pressed
    missing = {"unknown": result.status == "unknown", "none_exists": result.status == NO_EQUILIBRIUM}
    raise typer.Exit(exit_status(interrupted=interrupted, delivered=saved, **missing))


def _risk(game: Game, result: Result, time_limit: float, workers: int | None) -> Result | None:
    """The commitment's worst equilibrium, in the share of the time that was kept back for it."""
    seconds = _UNLIMITED_RISK_SECONDS if time_limit == math.inf else _RISK_SHARE * time_limit
    try:
        from ..solving.questions.risk import risk

        return risk(game, result, max(0, min(seconds, time_limit - result.seconds)), workers)
    except KeyboardInterrupt:
        return None


def _print(game: Game, result: Result, worst: Result | None, game_file: Path) -> None:
    from .summary import print_answer

    print_answer(game, result, worst, game_file)
