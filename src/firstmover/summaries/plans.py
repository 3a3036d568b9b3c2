"""What is said of a steering plan and of tolls alike: the saving over a baseline, and the worst case."""

from fractions import Fraction
from typing import TypeVar

from ..model.profile import Placement
from ..model.result import NO_EQUILIBRIUM
from ..solving.answers.following import Outcome, Steering
from ..solving.answers.tolling import Tolling
from .crowd import one_outcome, outcome_scenes
from .sentences import NOTHING_FOUND, restless
from .summary import Summary
from .terms import Terms, percent

Planned = TypeVar("Planned", Steering, Tolling)


def summarise_part(
    terms: Terms, part: Outcome, what: str, where: str, controlled: tuple[Placement, ...] = ()
) -> Summary:
    """The baseline or the worst case on its own. `where` names its equilibrium."""
    scenes = outcome_scenes(terms, where.capitalize(), part, controlled)
    headline = NOTHING_FOUND if part.cost is None else f"The {what} is {terms.total(part.cost)} in {where}."
    claim = f"no such equilibrium has a {'higher' if part.role == 'worst' else 'lower'} {what}"
    return one_outcome(terms, part, scenes, headline, what, claim, terms.total)


def saving(terms: Terms, answer: Planned, who: str, what: str, alone: str) -> str:
    """`who` is the subject, `what` names the cost, and `alone` is a phrase for the baseline.

    The gap stands beside the saving, as a small share of the cost may be most of what there is to gain.
    """
    cost = answer.upper_bound
    if (before := answer.baseline.cost if answer.baseline else None) is None:
        return f"{who} as shown brings the {what} to {terms.total(cost)}."
    if cost < before:
        share = f" ({percent((before - cost) / before)})" if before > 0 else ""
        text = (
            f"{who} saves {terms.total(before - cost)}{share} over doing nothing: the {what} falls from "
            f"{terms.total(before)} to {terms.total(cost)}."
        )
    else:
        nothing = "the same" if cost == before else terms.total(before)
        text = f"{who} saves nothing: the {what} is {terms.total(cost)}, and {nothing} {alone}."
    if gap := cost - answer.lower_bound:
        return f"{text} A better plan might save up to {terms.total(gap)} more."
    return text


def doubts(terms: Terms, answer: Planned, alone: str) -> list[str]:
    """What is not known of the baseline."""
    if (baseline := answer.baseline) is None or baseline.status == "optimal":
        return []
    if baseline.status == NO_EQUILIBRIUM:
        return [f"{restless(alone)} So there is no saving to state."]
    if baseline.cost is None:
        return [f"No equilibrium {alone} was found in time, so the saving is not known."]
    return [
        "The cost of doing nothing is that of the best equilibrium found. A better one may exist, though "
        f"none below {terms.total(baseline.lower_bound)}."
    ]


def risk(terms: Terms, answer: Planned, hope: str) -> str:
    """The sentence `hope` says how the followers must settle. This adds what happens if they do not."""
    if (worst := answer.worst) is None or answer.cost is None:
        return f"{hope} Another may cost more."
    if worst.upper_bound <= answer.cost:
        return f"{hope} No other costs more under this plan."
    bound = f"the only bound is {terms.total(worst.upper_bound)}"
    if worst.lower_bound <= answer.cost:
        return f"{hope} No worse one was found, but that is unproved: {bound}."
    proved, before = worst.status == "optimal", answer.baseline.cost if answer.baseline else None
    loss = (
        ", which is more than doing nothing at its best"
        if before is not None and worst.lower_bound > before
        else ""
    )
    cost = ("" if proved else "at least ") + terms.total(worst.lower_bound)
    text = f"{hope} In their worst the cost is {cost}{loss}."
    return text if proved else f"{text} The worst is unproved: {bound}."


def worse(answer: Planned) -> Planned | None:
    """The worst equilibrium found, if it costs more than the answer's own."""
    worst = answer.worst
    return (
        worst
        if worst and worst.cost is not None and answer.cost is not None and worst.cost > answer.cost
        else None
    )


def beside_figures(terms: Terms, answer: Planned) -> list[tuple[str, str]]:
    """The baseline and the worst case, each with its label."""

    def value(cost: Fraction, status: str, side: str) -> str:
        return terms.total(cost) + ("" if status == "optimal" else f" or {side}")

    parts = [("Doing nothing", answer.baseline, "less"), ("In the worst equilibrium", answer.worst, "more")]
    return [
        (name, value(own.cost, own.status, side)) for name, own, side in parts if own and own.cost is not None
    ]
