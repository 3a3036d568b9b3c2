"""`check`: does an answer show what it says, in this game?"""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from os import PathLike
from typing import Any

from ...model.answer import Answer
from ...model.errors import GameError, shown, warn
from ...model.game import Game, expect_game
from ...model.provenance import read_provenance
from ...model.result import Result
from ..answers.claims.figures import counts_of, shares_of
from ..answers.claims.following import SIGNS, equilibrium_problems, outcome_problems
from ..answers.claims.ranking import row_problems
from ..answers.claims.results import result_problems
from ..answers.following import Equilibrium, Outcome
from ..answers.kinds import kind_in
from ..answers.ranking import RankedAction
from .fitting import expect_room


class Problems(list[str]):
    """What `check` found with a certificate. `confirmed` says whether its bound reaches the result's."""

    certified_bound: Fraction | None
    confirmed: bool


def check(game: Game, result: Any, *, certificate: str | PathLike[str] | None = None) -> list[str]:
    """What is wrong with the answer of any question, or with the object that its file holds.

    The list is empty if every configuration shown is an equilibrium, controlled players apart, at the stated
    cost, and no part of the answer contradicts another. Alone, the check cannot confirm a bound or a claim of
    optimality, only that they fit what is shown.

    With the `certificate` of a result of `solve`, it verifies that too, and the list has the attributes
    `certified_bound` and `confirmed`. A true certificate of a weaker bound is no problem, but logs a warning.
    """
    expect_game(game)
    if certificate is not None:
        return _with_certificate(game, result, certificate)
    if problems := list(_problems(game, result)):
        expect_room(game)
    return problems


def _with_certificate(game: Game, result: Any, certificate: str | PathLike[str]) -> Problems:
    from ..answers.certified import certified

    problems, proof = Problems(check(game, result)), certified(game, result, certificate)
    problems += proof.problems
    problems.certified_bound, problems.confirmed = proof.bound, proof.confirms
    if not (problems or proof.confirms):
        warn("The certificate proves only a weaker bound than the result's. See certified_bound.")
    return problems


def _problems(game: Game, answer: Any) -> Iterable[str]:
    """Answers are checked in the form that a file holds, so Python and the command agree."""
    if isinstance(answer, Result):
        return result_problems(game, answer, answer.role)
    if isinstance(answer, Equilibrium):
        return equilibrium_problems(game, answer.strategy, answer.to_dict())
    if type(answer) is Outcome:
        return outcome_problems(
            game, answer.strategy, answer.to_dict(), answer.selfish, SIGNS.get(answer.role or "")
        )
    if isinstance(answer, RankedAction):
        return row_problems(game, answer.to_dict(), None)
    if isinstance(answer, Answer | Mapping):
        document = answer if isinstance(answer, Mapping) else answer.to_dict()
        kind = kind_in(document)
        for part in (document, *(document.get(key) for key in kind.shape.parts)):
            if isinstance(part, Mapping):
                read_provenance(part)
        return kind.problems(game, document)
    if isinstance(answer, Iterable) and not isinstance(answer, str | bytes):
        return _list_problems(game, answer)
    raise GameError(
        f"result is {shown(answer)}, not a Result or another answer. Get one from solve or read_answer."
    )


def _list_problems(game: Game, answers: Iterable[Any]) -> Iterator[str]:
    """A list of equilibria has each once, as its file has."""
    seen: dict[object, int] = {}
    for k, item in enumerate(answers, 1):
        yield from (f"Item {k}: {problem}" for problem in _problems(game, item))
        if isinstance(item, Equilibrium):
            first = seen.setdefault((shares_of(item.strategy), counts_of(item.followers)), k)
            if first != k:
                yield f"Item {k} repeats item {first}."
