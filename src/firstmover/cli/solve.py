"""`firstmover solve`."""

import math
from pathlib import Path
from typing import Annotated

import typer

from ..model.game import Game
from ..model.result import NO_EQUILIBRIUM, Result
from ..solving.questions.solve import solve as solve_game
from .asking import Asking, question
from .interrupt import Interrupt
from .live import live_line
from .options import Commitment, Ties
from .outputs import exit_status

_RISK_SHARE = 0.1
_UNLIMITED_RISK_SECONDS = 6.0

Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Search on this Dask cluster.")]
Certificate = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="Also write a proof of the lower bound (.jsonl or .jsonl.gz).", readable=False
    ),
]


@question
def solve(
    asking: Asking,
    commitment: Commitment = "mixed",
    ties: Ties = "optimistic",
    scheduler: Scheduler = None,
    certificate: Certificate = None,
) -> None:
    """Find the leader's optimal commitment."""
    game, options = asking.open(certificate=certificate)
    seconds = options["time_limit"]
    shows_risk = ties == "optimistic" and (asking.report is not None or not asking.json) and seconds > 0
    options["time_limit"] *= 1 - _RISK_SHARE * shows_risk
    with Interrupt() as interrupt:
        with live_line() as show:
            result = solve_game(
                game,
                commitment,
                ties,
                **options,
                on_progress=show,
                scheduler=scheduler,
                certificate=certificate,
            )
            worst = None
            if shows_risk and not result.interrupted:
                show("seeking this commitment's worst equilibrium; Ctrl-C keeps the answer")
                worst = _risk(game, result, seconds, asking.workers)
            interrupt.hold()
        saved = asking.deliver(game, result, result.notes, interrupt, worst)
    saved &= certificate is None or result.certified_bound is not None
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
