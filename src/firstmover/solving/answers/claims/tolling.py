"""The claims of `tolls`: the equilibrium under them, its baseline and its worst equilibrium.

That no lower tolls sustain it takes a search to confirm, like a bound.
"""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from ....model.errors import GameError, expect_list, expect_name, shown
from ....model.game import Game
from ....model.header import check_header
from ....model.result import read_number
from ...derived.tolled import with_tolls
from ..tolling import TOLLS_FORMAT
from .absence import contradiction, is_absent
from .bounds import bounds_of, refutation
from .figures import unknown_resources
from .following import outcome_problems
from .reading import Document, field, flag, number
from .steering import unknown_problems, with_parts


def tolling_problems(game: Game, document: Document) -> Iterator[str]:
    """Each configuration is checked under its own tolls."""
    return with_parts(game, document, _own_problems, _part_problems, _refutations)


def _own_problems(game: Game, document: Document, role: str | None) -> Iterator[str]:
    tolls, allowed = _tolls(document), _allowed(document)
    problems = [*unknown_resources(game, {**tolls, **dict.fromkeys(allowed or ())})]
    problems += (f"The toll on {shown(name)} is negative." for name, toll in tolls.items() if toll < 0)
    if allowed is not None:
        problems += (f"{shown(name)} has a toll, but is not in on." for name in tolls if name not in allowed)
    if document.get("resource") is not None:
        problems.append("A resource is stated, but tolls minimise the total.")
    if tolls and (role == "baseline" or is_absent(document)):
        problems.append("Tolls are stated for the baseline, or with no equilibrium.")
    sign = -1 if role == "worst" else 1
    yield from problems or outcome_problems(with_tolls(game, tolls), (), document, True, sign)


def _part_problems(game: Game, whole: Document, role: str) -> Iterator[str]:
    check_header(part := whole[role], TOLLS_FORMAT)
    if part.get("role", role) != role:
        yield f"The role is not {role}."
    if role == "worst" and _tolls(part) != _tolls(whole):
        yield "The tolls are not those of the answer."
    elif field(part, "followers") is None and field(part, "status") == "unknown":
        yield from unknown_problems(part)
    else:
        yield from _own_problems(game, part, role)


def _refutations(game: Game, whole: Document, role: str) -> Iterator[str]:
    """Every equilibrium shown is one under allowed tolls, and the answer's own may be the worst."""
    part = whole[role]
    if is_absent(whole):
        yield from () if part.get("cost") is None else [contradiction("The answer", role)]
        return
    if role == "worst" or not _tolls(whole):
        if is_absent(part):
            yield contradiction(role, "the answer")
        else:
            sign = -1 if role == "worst" else 1
            yield from refutation(role, bounds_of(part), sign, "the answer", number(whole, "cost"))
    if part.get("cost") is not None:
        yield from refutation("The answer", bounds_of(whole), 1, role, number(part, "cost"))


def _tolls(document: Document) -> dict[str, Fraction]:
    if not isinstance(tolls := field(document, "tolls"), Mapping):
        raise GameError(f"tolls is {shown(tolls)}. Write an object with an entry for each resource.")
    return {name: toll for name, text in tolls.items() if (toll := read_number(text, f"tolls.{name}"))}


def _allowed(document: Document) -> dict[str, None] | None:
    if not flag(document, "restricted"):
        return None
    return {expect_name(name, "on"): None for name in expect_list(field(document, "on"), "on", "names")}
