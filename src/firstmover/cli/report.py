"""`firstmover report`."""

from pathlib import Path
from typing import Annotated

import typer

from ..formats.answers import read_answer
from ..formats.files import read_game
from ..formats.text import in_file
from ..model.answer import Answer
from ..model.errors import GameError
from ..model.game import Game
from ..model.result import Result
from ..solving.answers.cases import expect_fit
from ..solving.answers.kinds import kind_of
from ..solving.answers.leading import Comparison, Evaluation
from ..solving.answers.ranking import Ranking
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
RankingFile = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="A saved answer of rank, for a chart of the leader's choices.", readable=False
    ),
]


def report(
    game_file: GameFile,
    answer_file: AnswerFile,
    output: Target,
    ranking: RankingFile = None,
    encoding: Encoding = None,
) -> None:
    """Write the page of a saved answer, without solving again."""
    for saved in filter(None, (answer_file, ranking)):
        check_outputs(game_file, output, answer=saved)
    prepare_page(output)
    game = read_game(game_file, encoding=encoding)
    answer = _fitting(game, answer_file, encoding)
    choices = 0 if ranking is None else _choices(game, answer, ranking, encoding)
    with Interrupt() as interrupt:
        interrupt.hold()
        written = write_report(game, answer, output, interrupt, ranking=choices)
    raise typer.Exit(exit_status(interrupted=interrupt.pressed, delivered=written))


def _fitting(game: Game, path: Path, encoding: str | None) -> Answer:
    answer: Answer = read_answer(path, encoding=encoding)
    with in_file(path):
        expect_fit(game, answer)
    return answer


def _choices(game: Game, answer: Answer, path: Path, encoding: str | None) -> Ranking:
    if not isinstance(answer, Result | Evaluation | Comparison):
        raise GameError(
            f"--ranking adds a chart to an answer of solve, evaluate or compare, but this is one of "
            f"{kind_of(answer).question}. Leave it out."
        )
    if not isinstance(ranking := _fitting(game, path, encoding), Ranking):
        raise GameError(f"{path}: This is the answer of {kind_of(ranking).question}. Give one of rank.")
    return ranking
