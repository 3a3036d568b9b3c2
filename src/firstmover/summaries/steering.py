"""The answer of `steer`: what the plan saves, what it risks, and whom it sends out of their way."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from ..checker.detours import Detour
from ..model.result import NO_EQUILIBRIUM
from ..solving.answers.detours import detours_of
from ..solving.answers.following import Steering
from .crowd import one_outcome, outcome_scenes, setting
from .scene import Scene
from .sentences import NOTHING_FOUND, restless, revenue_note
from .summary import Column, ShownTable, Summary
from .terms import Terms, percent

_BANDS = [Fraction(edge, 100) for edge in (0, 5, 10, 25, 50)]
_IN_YOUR_FAVOUR = "The cost and its bounds hold if the others settle in the equilibrium that is best for you."


def summarise_steering(terms: Terms, answer: Steering) -> Summary:
    """The saving first, then the risk, the detours and the plan."""
    what = "total cost" if answer.minimise == "total" else "total cost of the controlled"
    facts = setting(terms, answer.strategy, only_controlled=answer.minimise != "total")
    facts = [*revenue_note(terms, answer.revenue), *facts]
    if answer.role:
        return replace(_part(terms, answer, what), caveats=facts)
    detours = detours_of(terms.game, answer) if terms.game and answer.controlled else []
    scenes = _scenes(terms, answer, detours)
    within = "" if answer.max_detour is None else f" with detours of at most {percent(answer.max_detour)}"
    headline = NOTHING_FOUND if answer.cost is None else _saving(terms, answer, answer.cost, what)
    summary = one_outcome(
        terms, answer, scenes[:1], headline, what, f"no steering{within} has a lower {what}", terms.total
    )
    if answer.status == NO_EQUILIBRIUM:
        return replace(summary, headline=restless(f"under any steering{within}"), caveats=facts)
    if answer.cost is None:
        return replace(summary, caveats=[_IN_YOUR_FAVOUR, *facts])
    beside = [("Doing nothing", answer.baseline), ("In the worst equilibrium", answer.worst)]
    return replace(
        summary,
        caveats=[*_doubts(terms, answer), _risk(terms, answer), *_diverted(terms, detours), *facts],
        overview=[_spread(terms, detours)],
        figures=[
            *((name, _value(terms, part)) for name, part in beside if part and part.cost is not None),
            *summary.figures,
        ],
        scenes=scenes,
    )


def _part(terms: Terms, answer: Steering, what: str) -> Summary:
    worst = answer.role == "worst"
    where = "the plan's worst equilibrium" if worst else "the best equilibrium with nobody steered"
    scenes = outcome_scenes(terms, where.capitalize(), answer, answer.controlled or ())
    headline = (
        NOTHING_FOUND if answer.cost is None else f"The {what} is {terms.total(answer.cost)} in {where}."
    )
    claim = f"no such equilibrium has a {'higher' if worst else 'lower'} {what}"
    return one_outcome(terms, answer, scenes, headline, what, claim, terms.total)


def _scenes(terms: Terms, answer: Steering, detours: list[Detour]) -> list[Scene]:
    before, worst = answer.baseline.loads if answer.baseline else None, answer.worst
    own = outcome_scenes(terms, "The steered equilibrium", answer, answer.controlled or ())
    scenes = [replace(scene, detours=tuple(detours), loads_before=before) for scene in own]
    if worst and worst.cost is not None and answer.cost is not None and worst.cost > answer.cost:
        scenes += outcome_scenes(
            terms, "The worst equilibrium found for this plan", worst, worst.controlled or ()
        )
    return scenes


def _saving(terms: Terms, answer: Steering, cost: Fraction, what: str) -> str:
    """The gap stands beside the saving, as a small share of the cost may be most of what there is to gain."""
    yours = sum(placed.count for placed in answer.controlled or ())
    everyone = yours + sum(placed.count for placed in answer.followers or ())
    reached = percent(Fraction(yours, everyone or 1))
    who = f"Steering {terms.count(yours)} of {terms.heads(everyone)} ({reached})"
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
        text = f"{who} saves nothing: the {what} is {terms.total(cost)}, and {nothing} with nobody steered."
    if gap := cost - answer.lower_bound:
        return f"{text} A better plan might save up to {terms.total(gap)} more."
    return text


def _doubts(terms: Terms, answer: Steering) -> list[str]:
    if (baseline := answer.baseline) is None or baseline.status == "optimal":
        return []
    if baseline.status == NO_EQUILIBRIUM:
        return [f"{restless('with nobody steered')} So there is no saving to state."]
    if baseline.cost is None:
        return ["No equilibrium with nobody steered was found in time, so the saving is not known."]
    return [
        "The cost of doing nothing is that of the best equilibrium found. A better one may exist, though "
        f"none below {terms.total(baseline.lower_bound)}."
    ]


def _risk(terms: Terms, answer: Steering) -> str:
    if (worst := answer.worst) is None or answer.cost is None:
        return f"{_IN_YOUR_FAVOUR} Another may cost more."
    if worst.upper_bound <= answer.cost:
        return f"{_IN_YOUR_FAVOUR} No other costs more under this plan."
    bound = f"the only bound is {terms.total(worst.upper_bound)}"
    if worst.lower_bound <= answer.cost:
        return f"{_IN_YOUR_FAVOUR} No worse one was found, but that is unproved: {bound}."
    proved, before = worst.status == "optimal", answer.baseline.cost if answer.baseline else None
    loss = (
        ", which is more than doing nothing at its best"
        if before is not None and worst.lower_bound > before
        else ""
    )
    cost = ("" if proved else "at least ") + terms.total(worst.lower_bound)
    text = f"{_IN_YOUR_FAVOUR} In their worst the cost is {cost}{loss}."
    return text if proved else f"{text} The worst is unproved: {bound}."


def _value(terms: Terms, part: Steering) -> str:
    if part.status == "optimal":
        return terms.total(part.lower_bound)
    if part.role == "worst":
        return f"{terms.total(part.lower_bound)} or more"
    return f"{terms.total(part.upper_bound)} or less"


def _diverted(terms: Terms, detours: list[Detour]) -> list[str]:
    if not detours:
        return []
    if not (diverted := [own for own in detours if own.cost > own.least]):
        return ["Nobody is diverted: each controlled player is where she would stay anyway."]
    shares = [own.share for own in diverted]
    longest = "" if None in shares else f". The longest detour is {percent(max(filter(None, shares)))}"
    count = sum(own.placement.count for own in diverted)
    return [f"The plan diverts {terms.heads(count)}, who would pay less by moving{longest}."]


def _spread(terms: Terms, detours: list[Detour]) -> ShownTable:
    """How many controlled players have a detour in each band. It is empty if nobody has one."""
    names = [
        "none",
        *(f"{percent(low)} to {percent(high)}" for low, high in pairwise(_BANDS)),
        f"over {percent(_BANDS[-1])}",
    ]
    counts = dict.fromkeys([*names, "from a best cost of 0 or less"], 0)
    for own in detours:
        share = own.share
        counts[list(counts)[-1] if share is None else names[sum(share > edge for edge in _BANDS)]] += (
            own.placement.count
        )
    everyone = sum(counts.values())
    columns = [
        Column("Detour", lambda row: row[0], "<"),
        Column(f"Controlled {terms.crowd.lower()}", lambda row: terms.count(row[1])),
        Column("", lambda row: percent(Fraction(row[1], everyone))),
    ]
    rows = [row for row in counts.items() if row[1]] if counts["none"] < everyone else []
    return ShownTable("How the detours are spread", columns, rows)
