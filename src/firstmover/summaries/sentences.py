"""A result in plain words."""

from fractions import Fraction

from ..model.numbers import text_of
from ..model.profile import Choice
from ..model.result import Result
from ..model.wording import number_text
from .text import action_summary, action_text

_PROOFS = {
    "exact": "The bounds rest on exact arithmetic alone.",
    "numeric": "The bounds rest on a floating-point solver.",
}


def advice(result: Result) -> str:
    """What the leader should do, and what it costs her."""
    if result.leader_strategy is None or result.leader_cost is None:
        return "The search stopped before it found an equilibrium. Give it a longer time limit."
    played = [(action_summary(action), percent(share)) for action, share in likeliest_first(result)]
    opening = "The leader should" if result.status == "optimal" else "The best plan found is to"
    cost = number_text(result.leader_cost)
    if len(played) == 1:
        return f"{opening} commit to {played[0][0]}, at a cost of {cost}."
    if len(played) == 2:
        options = "between " + " and ".join(f"{action} ({share})" for action, share in played)
    else:
        options = f"among {len(played):,} actions"
    return f"{opening} commit to a random choice {options}, at an expected cost of {cost}."


def guarantee(result: Result) -> str:
    """What is proved, and what the proof rests on."""
    proof = _PROOFS[result.proof]
    side = "best" if result.ties == "optimistic" else "worst"
    assumption = f"the followers settle in the equilibrium that is {side} for the leader"
    if result.status == "optimal":
        return f"Proved optimal: no {result.commitment} commitment costs less, if {assumption}. {proof}"
    gap = gap_text(result.lower_bound, result.upper_bound)
    bounds = (
        f"If {assumption}, the best {result.commitment} commitment costs between "
        f"{number_text(result.lower_bound)} and {number_text(result.upper_bound)}, a gap of {gap}. {proof}"
    )
    if result.status == "unknown":
        return bounds
    if result.ties == "pessimistic" and result.leader_cost != result.upper_bound:
        bounds += " The commitment may have a worse equilibrium than the one shown."
    return f"Not proved optimal. {bounds}"


def gap_text(lower: Fraction, upper: Fraction) -> str:
    """The relative gap as a percentage. Unlike a float, it never rounds to 0 while the bounds differ."""
    return percent((upper - lower) / (max(abs(upper), abs(lower)) or 1))


def run_line(result: Result) -> str:
    """The status, the method and the time."""
    ending = ", stopped by Ctrl-C" if result.interrupted else ""
    return f"Status {result.status}, method {result.method}, {result.seconds:.2f} s{ending}."


def percent(share: Fraction) -> str:
    """A share as a percentage that shows 0% and 100% only when they are exact."""
    if 0 < share < 0.0001:
        return "<0.01%"
    if 0.9999 < share < 1:
        return ">99.99%"
    return f"{float(share) * 100:.2f}".rstrip("0").rstrip(".") + "%"


def likeliest_first(result: Result) -> list[Choice]:
    """The actions that the leader plays."""
    choices = (choice for choice in result.leader_strategy or () if choice.probability)
    return sorted(choices, key=lambda choice: -choice.probability)


def commitment_rows(result: Result) -> list[tuple[str, str, str]]:
    """Each action played, likeliest first, with its exact probability and its percentage."""
    return [(action_text(action), text_of(p), percent(p)) for action, p in likeliest_first(result)]


def presence(result: Result) -> dict[str, Fraction]:
    """The probability that the leader is on a resource, for those that she may be on."""
    shares: dict[str, Fraction] = {}
    for action, share in likeliest_first(result):
        for name in action:
            shares[name] = shares.get(name, Fraction(0)) + share
    return shares


def load_rows(result: Result) -> list[tuple[str, str, str]]:
    """Each resource with its followers and the leader's presence: hers first, then the busiest."""
    shares = presence(result)
    loads = sorted((result.loads or {}).items(), key=lambda item: (-shares.get(item[0], 0), -item[1]))
    return [(name, f"{load:,}", percent(shares[name]) if name in shares else "") for name, load in loads]
