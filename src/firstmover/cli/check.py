"""`firstmover check`."""

from pathlib import Path
from typing import Annotated

import typer

from .. import checker
from ..formats.files import read_game, read_result
from ..model.header import header
from ..model.wording import counted, number_text
from .display import paragraph
from .options import GameFile, Json
from .process import CHECK_FAILED
from .terminal import print_json, say

_PROBLEMS_SHOWN = 20

ResultFile = Annotated[Path, typer.Argument(metavar="RESULT", help="A result to check.", readable=False)]


def check(game_file: GameFile, result_file: ResultFile, json: Json = False) -> None:
    """Check that a result is an equilibrium at the stated cost."""
    game, result = read_game(game_file), read_result(result_file)
    problems = checker.check(game, result)
    if json:
        print_json({**header("firstmover-check"), "passed": not problems, "problems": problems})
    elif problems or result.leader_cost is None:
        say("The check failed.")
        for problem in problems[:_PROBLEMS_SHOWN]:
            paragraph(problem, "  ")
        if hidden := len(problems[_PROBLEMS_SHOWN:]):
            say(f"  and {counted(hidden, 'more problem')}. Add --json to see all.")
    else:
        paragraph(f"This is an equilibrium, and the leader pays {number_text(result.leader_cost)} as stated.")
        paragraph("The check is exact. It does not cover the bounds or a claim of optimality.")
    raise typer.Exit(CHECK_FAILED if problems else 0)
