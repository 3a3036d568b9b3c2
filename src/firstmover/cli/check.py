"""`firstmover check`."""

from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..formats.answers import read_document
from ..formats.files import read_game
from ..formats.text import in_file
from ..model.game import Game
from ..model.header import header
from ..model.numbers import text_of
from ..model.result import NO_EQUILIBRIUM, Result
from ..model.wording import counted, number_text
from ..solving.answers.kinds import kind_in
from ..solving.questions.check import check as check_answer
from .display import paragraph
from .encoding import Encoding
from .options import GameFile, Json
from .process import CHECK_FAILED
from .terminal import print_json, say

if TYPE_CHECKING:
    from ..solving.answers.certified import Certified

_PROBLEMS_SHOWN = 20
_ABSENCE = "The answer states that there is no equilibrium, and nothing in it contradicts that."

ResultFile = Annotated[
    Path, typer.Argument(metavar="RESULT", help="The saved answer of any question.", readable=False)
]
Certificate = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Also verify this proof of the lower bound.", readable=False),
]


def check(
    game_file: GameFile,
    result_file: ResultFile,
    certificate: Certificate = None,
    json: Json = False,
    encoding: Encoding = None,
) -> None:
    """Check that an answer shows an equilibrium at the stated cost."""
    game = read_game(game_file, encoding=encoding)
    answer, problems = _checked(game, result_file, encoding)
    proof = None if certificate is None else _certified(game, answer, certificate)
    problems += proof.problems if proof else []
    if json:
        bound = None if proof is None or proof.bound is None else text_of(proof.bound)
        certified = {"certified_bound": bound, "confirmed": proof.confirms} if proof else {}
        print_json({**header("firstmover-check"), "passed": not problems, "problems": problems, **certified})
    elif problems:
        say("The check failed.")
        for problem in problems[:_PROBLEMS_SHOWN]:
            paragraph(problem, "  ")
        if hidden := len(problems[_PROBLEMS_SHOWN:]):
            say(f"  and {counted(hidden, 'more problem')}. Add --json to see all.")
    elif proof and proof.bound is not None:
        from ..summaries.certificate import certificate_sentence

        paragraph(_ABSENCE if answer.leader_cost is None else _equilibrium(answer.leader_cost))
        paragraph(certificate_sentence(answer, proof.bound, proof.confirms))
    elif _claims_absence(answer):
        paragraph(_ABSENCE)
        paragraph(
            "The check tries every configuration only in a tiny game. Otherwise it cannot confirm this."
        )
    elif isinstance(answer, Result):
        assert answer.leader_cost is not None
        paragraph(_equilibrium(answer.leader_cost))
        paragraph("The check is exact. It does not cover the bounds or a claim of optimality.")
    else:
        paragraph(
            "Every configuration shown costs what is stated, and nobody who is free to move would gain."
        )
        if answer.get("max_detour") is not None:
            paragraph("No controlled player has a longer detour than is stated.")
        paragraph(
            "The check is exact. It does not cover the bounds, or a claim of optimality or completeness."
        )
    raise typer.Exit(CHECK_FAILED if problems else 0)


def _equilibrium(cost: Fraction) -> str:
    return f"This is an equilibrium, and the leader pays {number_text(cost)} as stated."


def _certified(game: Game, answer: Any, certificate: Path) -> "Certified":
    from ..solving.answers.certified import certified

    return certified(game, answer, certificate)


def _claims_absence(answer: Any) -> bool:
    """Whether an answer that has passed says that the equilibrium asked for does not exist."""
    if isinstance(answer, Result):
        return answer.status == NO_EQUILIBRIUM
    first = answer.get("best") or answer.get("mixed") or answer
    return first.get("status") == NO_EQUILIBRIUM or answer.get("equilibria") == []


def _checked(game: Game, path: Path, encoding: str | None) -> tuple[Any, list[str]]:
    """The answer in a file, and its problems."""
    document = read_document(path, encoding)
    with in_file(path):
        is_result = kind_in(document).type is Result
        return Result.from_dict(document) if is_result else document, check_answer(game, document)
