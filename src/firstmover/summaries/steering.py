"""The answer of `steer`: what the plan saves, what it risks, and whom it sends out of their way."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from ..checker.detours import Detour
from ..model.result import NO_EQUILIBRIUM
from ..solving.answers.detours import detours_of
from ..solving.answers.following import Steering
from .crowd import one_outcome, outcome_scenes, setting
from .plans import beside_figures, doubts, risk, saving, summarise_part, worse
from .scene import Scene
from .sentences import NOTHING_FOUND, restless, revenue_note
from .summary import Column, ShownTable, Summary
from .terms import Terms, percent

_BANDS = [Fraction(edge, 100) for edge in (0, 5, 10, 25, 50)]
_ALONE = "with nobody steered"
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
    headline = NOTHING_FOUND if answer.cost is None else _saving(terms, answer, what)
    summary = one_outcome(
        terms, answer, scenes[:1], headline, what, f"no steering{within} has a lower {what}", terms.total
    )
    if answer.status == NO_EQUILIBRIUM:
        return replace(summary, headline=restless(f"under any steering{within}"), caveats=facts)
    if answer.cost is None:
        return replace(summary, caveats=[_IN_YOUR_FAVOUR, *facts])
    return replace(
        summary,
        caveats=[
            *doubts(terms, answer, _ALONE),
            risk(terms, answer, _IN_YOUR_FAVOUR),
            *_diverted(terms, detours),
            *facts,
        ],
        overview=[_spread(terms, detours)],
        figures=[*beside_figures(terms, answer), *summary.figures],
        scenes=scenes,
    )


def _part(terms: Terms, answer: Steering, what: str) -> Summary:
    worst = answer.role == "worst"
    where = "the plan's worst equilibrium" if worst else f"the best equilibrium {_ALONE}"
    return summarise_part(terms, answer, what, where, answer.controlled or ())


def _scenes(terms: Terms, answer: Steering, detours: list[Detour]) -> list[Scene]:
    before = answer.baseline.loads if answer.baseline else None
    own = outcome_scenes(terms, "The steered equilibrium", answer, answer.controlled or ())
    scenes = [replace(scene, detours=tuple(detours), loads_before=before) for scene in own]
    if worst := worse(answer):
        scenes += outcome_scenes(
            terms, "The worst equilibrium found for this plan", worst, worst.controlled or ()
        )
    return scenes


def _saving(terms: Terms, answer: Steering, what: str) -> str:
    yours = sum(placed.count for placed in answer.controlled or ())
    everyone = yours + sum(placed.count for placed in answer.followers or ())
    reached = percent(Fraction(yours, everyone or 1))
    who = f"Steering {terms.count(yours)} of {terms.heads(everyone)} ({reached})"
    return saving(terms, answer, who, what, _ALONE)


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
