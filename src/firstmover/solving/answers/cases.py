"""The configurations that an answer of any kind shows."""

from typing import Any, NamedTuple

from ...model.answer import Answer
from ...model.errors import GameError
from ...model.game import Game
from ...model.profile import Placement, Profile
from ...model.result import NO_EQUILIBRIUM
from ..derived.tolled import with_tolls
from .kinds import kind_of
from .listing import EquilibriumList


class Shown(NamedTuple):
    """What everyone does, and which of the profile's placements are controlled."""

    profile: Profile
    controlled: tuple[Placement, ...]


def cases_of(answer: Answer) -> dict[Any, Any]:
    """An answer with a configuration of its own under "", or else its parts. One that it lacks is None."""
    shape = kind_of(answer).shape
    if "followers" in shape.keys:
        return {"": answer}
    labelled = (part.labelled(name, getattr(answer, name)) for name, part in shape.parts.items())
    return {label: case for own in labelled for label, case in own.items()}


def is_unknown(answer: Answer) -> bool:
    """Whether the search stopped before it found what the question needs."""
    return "unknown" in _statuses(answer)


def has_no_equilibrium(answer: Answer) -> bool:
    """Whether it is proved that the equilibrium asked for does not exist."""
    return NO_EQUILIBRIUM in _statuses(answer)


def _statuses(answer: Answer) -> list[str]:
    """The answer's own, or else those of the parts that it needs."""
    if isinstance(answer, EquilibriumList):
        return [] if answer else [NO_EQUILIBRIUM if answer.complete else "unknown"]
    kind = kind_of(answer)
    parts = (
        [answer]
        if "status" in kind.shape.keys
        else [getattr(answer, key) for key in kind.needs or kind.shape.parts]
    )
    return [vars(part)["status"] for part in parts]


def shown_in(game: Game, case: Any) -> Shown | None:
    """The profile of a case, if it has one. Its names must be those of the game."""
    if getattr(case, "followers", None) is None:
        return None
    controlled = getattr(case, "controlled", None) or ()
    strategy = getattr(case, "leader_strategy", None) or getattr(case, "strategy", ())
    profile = Profile(strategy, (*case.followers, *controlled))
    classes = {group.name for group in game.followers}
    actions = [*(choice.action for choice in strategy), *(p.action for p in profile.followers)]
    if not (
        all(p.follower_class in classes for p in profile.followers)
        and all(name in game.resources for action in actions for name in action)
    ):
        raise GameError(
            "The answer names a class or a resource that the game lacks. Give the game it is about."
        )
    return Shown(profile, controlled)


def game_under(game: Game, answer: object) -> Game:
    """The game with any tolls that the answer adds."""
    tolls = getattr(answer, "tolls", {})
    if not all(name in game.resources for name in tolls):
        raise GameError("The answer tolls a resource that the game lacks. Give the game it is about.")
    return with_tolls(game, tolls)


def expect_fit(game: Game, answer: Answer) -> None:
    """Refuse an answer that `check` rejects, unless that is for having found nothing."""
    kind = kind_of(answer)
    if not is_unknown(answer) and (problem := next(kind.problems(game, kind.document(answer)), None)):
        raise GameError(
            f"The answer does not fit this game. {problem} Give the game that it is about, or ask again."
        )
