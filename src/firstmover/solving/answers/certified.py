"""Does a certificate confirm a result's bound?"""

import os
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from ...model.errors import GameError, expect_path
from ...model.game import Game
from ...model.result import EXTREMES, NO_EQUILIBRIUM, Result
from ...verify import Rejection, verify
from ...verify.text import lines
from .kinds import kind_in


class Certified(NamedTuple):
    """The bound that a certificate proves for a result's kind of commitment, or what is wrong with it."""

    bound: Fraction | None
    confirms: bool
    problems: list[str]


def certified(game: Game, answer: Any, path: Any) -> Certified:
    """A bound on all commitments holds for the pure ones too, but not the other way round."""
    if isinstance(answer, Mapping) and kind_in(answer).type is Result:
        answer = Result.from_dict(answer)
    if not isinstance(answer, Result) or answer.ties != "optimistic" or answer.role in EXTREMES:
        raise GameError(
            "A certificate covers only an answer of solve with optimistic ties. Check this one without it."
        )
    if not os.path.exists(path := expect_path(path, "certificate")) or os.path.isdir(path):
        raise GameError(f"{path}: There is no such file. Write one with solve's certificate option.")
    try:
        verdict = verify(game.to_dict(), lines(path))
    except Rejection as error:
        return Certified(None, False, [f"The certificate is rejected. {error}"])
    if (verdict.commitment, answer.commitment) == ("pure", "mixed"):
        return Certified(
            None, False, ["The certificate covers only pure commitments, and the result is for mixed."]
        )
    confirms = (
        verdict.no_equilibrium if answer.status == NO_EQUILIBRIUM else verdict.bound >= answer.lower_bound
    )
    return Certified(verdict.bound, confirms, [])
