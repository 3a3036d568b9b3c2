"""Phrases that several answers share."""

from collections.abc import Callable
from fractions import Fraction
from typing import Protocol

from ..model.profile import Choice
from ..model.wording import number_text
from .terms import Terms, gap_text, percent
from .text import shortened

NOTHING_FOUND = "The search stopped before it found an equilibrium. Give it a longer time limit."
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
    return f"between {text(lower)} and {text(upper)}, a gap of {gap_text(lower, upper)}"


def proof_cell(found: Bounded, text: Wording = number_text) -> str:
    """What is proved, for a table."""
    if found.status == "optimal":
        return f"optimal ({found.proof})"
    return f"between {text(found.lower_bound)} and {text(found.upper_bound)} ({found.proof})"


def bound_figures(found: Bounded, text: Wording = number_text) -> list[tuple[str, str]]:
    """The bounds and their gap, each with its label."""
    lower, upper = found.lower_bound, found.upper_bound
    return [("Lower bound", text(lower)), ("Upper bound", text(upper)), ("Gap", gap_text(lower, upper))]


def commitment_text(terms: Terms, commitment: tuple[Choice, ...]) -> str:
    """A commitment on one line."""
    played = [choice for choice in commitment if choice.probability]
    parts = (terms.brief(action) + (f" ({percent(p)})" if len(played) > 1 else "") for action, p in played)
    return shortened(", ".join(parts), 100)


def weight_note(terms: Terms) -> list[str]:
    """A sentence on the leader's weight, unless it is 1."""
    leader = terms.game.leader if terms.game else None
    if leader is None or leader.weight == 1:
        return []
    return [f"The leader weighs as much as {terms.heads(leader.weight)}, on top of the loads shown."]


def run_line(method: str, seconds: float, interrupted: bool, status: str | None = None) -> str:
    """The status, the method and the time."""
    opening = f"Status {status}, method" if status else "Method"
    return f"{opening} {method}, {seconds:.2f} s" + (
        ", stopped by Ctrl-C or SIGTERM." if interrupted else "."
    )
