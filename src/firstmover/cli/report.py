"""`firstmover report`."""

from pathlib import Path
from typing import Annotated

import typer

from ..formats.answers import read_answer
from ..formats.files import read_game
from ..formats.text import in_file
from ..solving.answers.cases import expect_fit
from .encoding import Encoding
from .interrupt import Interrupt
from .options import GameFile
from .outputs import check_outputs, exit_status
from .page import prepare_page, write_report

AnswerFile = Annotated[
    Path, typer.Argument(metavar="ANSWER", help="The saved answer of any question.", readable=False)
]
Target = Annotated[
    Path, typer.Option("--output", "-o", metavar="PAGE.html", help="The page to write.", readable=False)
]


def report(game_file: GameFile, answer_file: AnswerFile, output: Target, encoding: Encoding = None) -> None:
    """Write the page of a saved answer, without solving again."""
    check_outputs(game_file, output, answer=answer_file)
    prepare_page(output)
    game, answer = read_game(game_file, encoding=encoding), read_answer(answer_file, encoding=encoding)
    with in_file(answer_file):
        expect_fit(game, answer)
    with Interrupt() as interrupt:
        interrupt.hold()
        written = write_report(game, answer, output, interrupt, time_limit=0)
    raise typer.Exit(exit_status(interrupted=interrupt.pressed, delivered=written))
