"""The claims of `steer`: the plan and its detours, its baseline and its worst equilibrium."""

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

from ....checker.detours import detour_problems, detours
from ....model.errors import expect_word
from ....model.game import Game
from ....model.header import check_header
from ...derived.observed import without_leader
from .absence import contradiction, equilibria_under, form_problems, is_absent
from .bounds import bounds_of, refutation, search_problems
from .figures import NO_PROFILE, audit_shown, counts_of, shares_of
from .following import shown_problems
from .reading import Configuration, Document, configuration, field, number, of_part, strategy_of

ROLES = ("baseline", "worst")
_Test = Callable[[Game, Document, Any], Iterator[str]]


def steering_problems(game: Game, document: Document) -> Iterator[str]:
    """The controlled players need not be content."""
    return with_parts(game, document, _plan_problems, _part_problems, _refutations)


def with_parts(game: Game, document: Document, whole: _Test, part: _Test, against: _Test) -> Iterator[str]:
    """Test a plan or a part that stands alone, then each part that it has, and the two against each other."""
    role = expect_word(document["role"], "role", ROLES) if "role" in document else None
    yield from (problems := list(whole(game, document, role)))
    for key in () if problems else ROLES:
        if document.get(key) is not None:
            yield from (own := of_part(key, part, game, document, key))
            yield from () if own else against(game, document, key)


def _plan_problems(game: Game, document: Document, role: str | None) -> Iterator[str]:
    fleet, others = configuration(document, "controlled"), configuration(document)
    if is_absent(document):
        yield from form_problems(document)
        if role != "worst":  # doing nothing is a plan, whoever is controlled and whatever the limit
            yield from equilibria_under(game, strategy_of(document))
        return
    if fleet is None or others is None:
        yield NO_PROFILE
        return
    strategy, sign = strategy_of(document), -1 if role == "worst" else 1
    only_fleet = _objective(document) == "controlled"
    yield from (
        problems := list(
            shown_problems(game, strategy, document, fleet, others, sign=sign, only_fleet=only_fleet)
        )
    )
    limit = None if document.get("max_detour") is None else number(document, "max_detour")
    if limit is not None and limit < 0:
        yield "max_detour is negative."
    elif fleet and not problems and (limit is not None or role == "baseline"):
        found = detours(game if strategy else without_leader(game), strategy, fleet, others)
        yield from detour_problems(game, found, limit if limit and role != "baseline" else Fraction(0))


def _part_problems(game: Game, plan: Document, role: str) -> Iterator[str]:
    """A part for which nothing was found claims only its bounds."""
    check_header(part := plan[role], "firstmover-steering")
    fleet, steered = configuration(part, "controlled"), configuration(plan, "controlled") or ()
    if part.get("role", role) != role:
        yield f"The role is not {role}."
    if _objective(part) != _objective(plan) or shares_of(strategy_of(part)) != shares_of(strategy_of(plan)):
        yield "The objective or the commitment is not the plan's."
    if fleet is None and field(part, "status") == "unknown":
        yield from unknown_problems(part)
        return
    yield from _plan_problems(game, part, role)
    if is_absent(part):
        return
    if role == "worst" and counts_of(fleet or ()) != counts_of(steered):
        yield "The controlled players are not where the plan sends them."
    if role == "baseline" and _objective(plan) == "controlled" and _sizes(fleet or ()) != _sizes(steered):
        yield "Other players are counted than those that the plan controls."


def unknown_problems(part: Document) -> Iterator[str]:
    """What is wrong with a part for which nothing was found."""
    yield from search_problems(part, None, None)
    if part.get("cost") is not None or (bounds := bounds_of(part)).lower > bounds.upper:
        yield "No configuration is shown, so there is no cost, and the bounds must be in order."


def _refutations(game: Game, plan: Document, role: str) -> Iterator[str]:
    """Doing nothing is a plan too, and the plan's own equilibrium is one of those that may be the worst."""
    part = plan[role]
    if is_absent(plan):
        yield from () if part.get("cost") is None else [contradiction("The plan", role)]
        return
    if is_absent(part):
        yield from [contradiction(role, "the plan")] if role == "worst" or _is_at_rest(game, plan) else ()
        return
    if role == "worst":
        yield from refutation(role, bounds_of(part), -1, "the plan", number(plan, "cost"))
    if part.get("cost") is not None and (role == "baseline" or plan.get("max_detour") is None):
        yield from refutation("The plan", bounds_of(plan), 1, role, number(part, "cost"))


def _is_at_rest(game: Game, plan: Document) -> bool:
    """Whether the controlled players would stay too."""
    everyone = (*(configuration(plan, "controlled") or ()), *(configuration(plan) or ()))
    return not audit_shown(game, strategy_of(plan), (), everyone)[0].problems


def _objective(document: Document) -> str:
    return expect_word(document.get("minimise", "total"), "minimise", ("total", "controlled"))


def _sizes(fleet: Configuration) -> Counter[str]:
    sizes = Counter[str]()
    for p in fleet:
        sizes[p.follower_class] += p.count
    return +sizes
