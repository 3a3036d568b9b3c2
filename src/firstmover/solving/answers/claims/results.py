"""The claims of one result, alone or as a part of a larger answer."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ....checker import check
from ....methods.core.bounds import cheapest_for_leader
from ....model.errors import shown
from ....model.game import Game
from ....model.result import EMPTY, NO_EQUILIBRIUM, WORDS, Result
from ....model.wording import number_text
from ...derived.control import loads_of
from ...derived.tolled import with_tolls_in_costs
from .absence import form_problems, usable_commitments
from .bounds import Bounds, incumbent_problems
from .figures import unknown_resources


class Role(NamedTuple):
    """How a part was asked for. A commitment of None is whichever was evaluated.

    `sign` is 1 where the value is the least cost of some profiles, and -1 where it is the greatest. A safest
    commitment's is neither.
    """

    commitment: str | None
    ties: str
    sign: int | None


ROLES = {
    "best": Role(None, "optimistic", 1),
    "worst": Role(None, "pessimistic", -1),
    "mixed": Role("mixed", "optimistic", 1),
    "pure": Role("pure", "optimistic", 1),
    "safest": Role("pure", "pessimistic", None),
    "safest_mixed": Role("mixed", "pessimistic", None),
    "uncommitted_best": Role("pure", "optimistic", 1),
    "uncommitted_worst": Role("pure", "pessimistic", -1),
}


def result_problems(game: Game, result: Result, role: str | None) -> Iterator[str]:
    """What is wrong with a result that should show an equilibrium.

    One with no role may come from another program, so its bounds may be looser than ours.
    """
    yield from label_problems(result, role)
    if result.status == NO_EQUILIBRIUM and result.followers is None:
        yield from _absence_problems(game, result, role)
        return
    yield from (problems := check(game, result))
    if problems or (cost := result.leader_cost) is None:
        return
    yield from unknown_resources(game, result.loads or ())
    if result.status in EMPTY:
        yield f"The status is {result.status}, but a profile is shown."
    if cost > result.upper_bound:
        yield "The upper bound lies below the cost of the profile shown."
    elif role in ROLES and (sign := ROLES[role].sign):
        yield from incumbent_problems(bounds_in(result), cost, sign)
    if role in ("uncommitted_best", "uncommitted_worst") and (least := cheapest_action(game, result)) < cost:
        yield f"The leader would move: another action costs her {number_text(least)}."


def _absence_problems(game: Game, result: Result, role: str | None) -> Iterator[str]:
    """A part of `evaluate` does not say which commitment it is about."""
    yield from form_problems(result.to_dict())
    if role in ("uncommitted_best", "uncommitted_worst"):
        yield "Where there is no equilibrium without commitment, this part is null."
    elif role in ("best", "worst"):
        yield from check(game, result)
    else:
        yield from usable_commitments(game, result.commitment == "mixed")


def label_problems(result: Result, role: str | None) -> Iterator[str]:
    """Test the words that say what was asked and what is proved."""
    for key, words in WORDS.items():
        if getattr(result, key) not in words:
            yield f"{key} is {shown(getattr(result, key))}, which is none of {', '.join(words)}."
    if role is None:
        return
    if role not in ROLES or result.role not in (None, role):
        yield f"The role {shown(result.role)} does not belong here."
        return
    for key in ("commitment", "ties"):
        if (wanted := getattr(ROLES[role], key)) not in (None, getattr(result, key)):
            yield f"{key} is {shown(getattr(result, key))}, but {role} stands for {shown(wanted)}."


def bounds_in(result: Result) -> Bounds:
    """The two bounds of a result."""
    return Bounds(result.lower_bound, result.upper_bound)


def cheapest_action(game: Game, result: Result) -> Fraction:
    """The least that the leader could pay while the followers stay as shown."""
    loads = loads_of(result.followers or (), game)
    return cheapest_for_leader(with_tolls_in_costs(game), loads) if game.leader else Fraction(0)
