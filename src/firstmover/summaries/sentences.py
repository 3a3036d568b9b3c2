"""Phrases that several answers share."""

from collections.abc import Callable, Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from typing import Any, Protocol

from ..model.profile import Choice
from ..model.result import NO_EQUILIBRIUM
from ..model.wording import number_text
from .summary import Column, Summary
from .terms import Terms, gap_text, percent
from .text import shortened

NOTHING_FOUND = "The search stopped before it found an equilibrium. Give it a longer time limit."
NO_EQUILIBRIUM_PROOF = (
    "That is proved in exact arithmetic, so a longer time limit would not change it. It can happen because "
    "the followers differ in weight. It cannot if all weights are equal, or if every cost is affine."
)
PROVED = ("optimal", NO_EQUILIBRIUM)
PROOFS = {
    "exact": "The bounds rest on exact arithmetic alone.",
    "numeric": "The bounds rest on a floating-point solver.",
}

Wording = Callable[[Fraction], str]


class Bounded(Protocol):
    """The outcome of one search."""

    @property
    def status(self) -> str: ...
    @property
    def proof(self) -> str: ...
    @property
    def lower_bound(self) -> Fraction: ...
    @property
    def upper_bound(self) -> Fraction: ...


def between(found: Bounded, text: Wording = number_text) -> str:
    """The bounds and their gap."""
    lower, upper = found.lower_bound, found.upper_bound
    return f"{span_text(lower, upper, text)}, a gap of {gap_text(lower, upper)}"


def span_text(lower: Fraction, upper: Fraction, text: Wording = number_text) -> str:
    """Two bounds. Where they read alike once rounded, it gives their difference."""
    if lower != upper and text(lower) == text(upper):
        return f"{text(lower)}, to within {text(upper - lower)}"
    return f"between {text(lower)} and {text(upper)}"


def range_text(least: Fraction, most: Fraction | None) -> str:
    """A value, or the range that holds it. An end that must be rounded is rounded outward."""
    if least == most:
        return number_text(least)
    lower = _end(least, ROUND_FLOOR)
    return f"at least {lower}" if most is None else f"between {lower} and {_end(most, ROUND_CEILING)}"


def _end(number: Fraction, rounding: str) -> str:
    if not (text := number_text(number)).startswith("about"):
        return text
    return f"{Context(prec=6, rounding=rounding).divide(number.numerator, number.denominator):g}"


def proof_cell(found: Bounded, text: Wording = number_text) -> str:
    """What is proved, for a table."""
    if found.status == "optimal":
        return f"optimal ({found.proof})"
    if found.status == NO_EQUILIBRIUM:
        return f"proved ({found.proof})"
    return f"unproved, {span_text(found.lower_bound, found.upper_bound, text)} ({found.proof} bounds)"


def cost_cell(found: Bounded, cost: Fraction | None, text: Wording = number_text) -> str:
    """A cost for a table, or why there is none."""
    if cost is None:
        return "no equilibrium" if found.status == NO_EQUILIBRIUM else "none found"
    return text(cost)


def revenue_columns(
    terms: Terms, rows: Iterable[Any], revenue: Callable[[Any], Fraction | None]
) -> list[Column]:
    """A column for the revenue, if some row has one."""
    column = Column("Revenue", lambda row: "" if (own := revenue(row)) is None else terms.total(own))
    return [column] if any(revenue(row) is not None for row in rows) else []


def revenue_figures(terms: Terms, revenue: Fraction | None) -> list[tuple[str, str]]:
    """The revenue with its label, if there is one."""
    return [] if revenue is None else [("Revenue", terms.total(revenue))]


def revenue_note(terms: Terms, revenue: Fraction | None) -> list[str]:
    """What the tolls collect, if there are any."""
    return (
        []
        if revenue is None
        else [f"The tolls collect {terms.total(revenue)} from the {terms.crowd.lower()}."]
    )


def restless(setting: str = "") -> str:
    """That there is no equilibrium. The `setting` is a phrase, such as "under this commitment"."""
    return (
        f"There is no pure equilibrium{' ' if setting else ''}{setting}: wherever the followers are, one of "
        "them gains by moving."
    )


def without_equilibrium(setting: str, notes: Sequence[str], run: str, caveats: Sequence[str] = ()) -> Summary:
    """All that is said of an answer with the status no-equilibrium."""
    return Summary(
        headline=restless(setting),
        caveats=caveats,
        proof=[NO_EQUILIBRIUM_PROOF],
        notes=notes,
        run=run,
        settled=True,
    )


def bound_figures(found: Bounded, text: Wording = number_text) -> list[tuple[str, str]]:
    """The bounds and their gap, each with its label."""
    lower, upper = found.lower_bound, found.upper_bound
    return [("Lower bound", text(lower)), ("Upper bound", text(upper)), ("Gap", gap_text(lower, upper))]


def commitment_text(terms: Terms, commitment: tuple[Choice, ...]) -> str:
    """A commitment on one line."""
    played = [choice for choice in commitment if choice.probability]
    parts = (terms.brief(action) + (f" ({percent(p)})" if len(played) > 1 else "") for action, p in played)
    return shortened(", ".join(parts), 100)


def under(terms: Terms, commitment: tuple[Choice, ...]) -> str:
    """The commitment as a phrase, if there is one."""
    return f"if the leader commits to {commitment_text(terms, commitment)}" if commitment else ""


def leader_notes(terms: Terms) -> list[str]:
    """What the leader stands for, unless that is one follower, and what her cost holds."""
    if (leader := terms.game.leader if terms.game else None) is None:
        return []
    notes = (
        ["The leader's cost includes the tolls that she pays, and the revenue does not."]
        if terms.tolls
        else []
    )
    if leader.weight == terms.unit == 1:
        return notes
    size = (
        f"adds {terms.load(leader.weight)}"
        if terms.weighted
        else f"weighs as much as {terms.heads(leader.weight)}"
    )
    once = "Her cost is counted once, not " + ("by her weight." if terms.weighted else "for each of them.")
    return [f"The leader {size}, on top of those counted in the tables. {once}", *notes]


def run_line(method: str, seconds: float, interrupted: bool, status: str | None = None) -> str:
    """The status, the method and the time."""
    opening = f"Status {status}, method" if status else "Method"
    return f"{opening} {method}, {seconds:.2f} s" + (
        ", stopped by Ctrl-C or SIGTERM." if interrupted else "."
    )
