"""The answers about the followers as a whole: `nash`, `anarchy` and `equilibria`."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from ..model.profile import Choice, Placement
from ..model.result import NO_EQUILIBRIUM
from ..model.wording import number_text
from ..solving.answers.following import Anarchy, Equilibrium, NashResult, Outcome, price_bounds
from .scene import Scene
from .sentences import (
    NO_EQUILIBRIUM_PROOF,
    NOTHING_FOUND,
    PROOFS,
    PROVED,
    Wording,
    between,
    bound_figures,
    commitment_text,
    cost_cell,
    leader_notes,
    proof_cell,
    range_text,
    restless,
    revenue_columns,
    revenue_figures,
    revenue_note,
    run_line,
    under,
    without_equilibrium,
)
from .summary import Column, ShownTable, Summary
from .tables import short_tables
from .terms import Terms
from .text import shortened

_EQUILIBRIA_DRAWN = 5
_ENDINGS = {
    True: "The search ran to its end, and missed no equilibrium.",
    False: "The search stopped early, so the list may not be complete.",
}


def summarise_nash(terms: Terms, answer: NashResult) -> Summary:
    """The best equilibrium's cost, and how the followers spread."""
    text: Wording = terms.total if answer.resource is None else number_text
    what = (
        "total cost"
        if answer.resource is None
        else f"cost of {shortened(terms.resource(answer.resource), 80)}"
    )
    scenes = outcome_scenes(terms, "The equilibrium", answer)
    headline = NOTHING_FOUND
    if answer.cost is not None:
        headline = f"The {what} is {text(answer.cost)} in the best equilibrium found."
    summary = one_outcome(terms, answer, scenes, headline, what, f"no equilibrium has a lower {what}", text)
    if answer.resource is None or answer.status == NO_EQUILIBRIUM:
        return summary
    before = " before the toll" if answer.resource in terms.tolls else ""
    caveat = f"That is what one {terms.one} pays there{before}, not a total."
    return replace(summary, caveats=[caveat, *revenue_note(terms, answer.revenue)])


def summarise_outcome(terms: Terms, answer: Outcome) -> Summary:
    """One of the three parts of `anarchy`, on its own."""
    side, beyond = ("worst", "higher") if answer.role == "worst" else ("best", "lower")
    kind = "equilibrium" if answer.selfish else "configuration"
    scenes = outcome_scenes(
        terms, f"The {side} equilibrium" if answer.selfish else "The social optimum", answer
    )
    headline = NOTHING_FOUND
    if answer.cost is not None:
        headline = f"The total cost is {terms.total(answer.cost)} in the {side} {kind} found."
    claim = f"no {kind} has a {beyond} total cost"
    return one_outcome(terms, answer, scenes, headline, "total cost", claim, terms.total)


def one_outcome(
    terms: Terms, answer: Outcome, scenes: list[Scene], headline: str, what: str, claim: str, text: Wording
) -> Summary:
    """What is said of any one search for a cost. `claim` is what a proof of it shows."""
    run = run_line(answer.method, answer.seconds, answer.interrupted, answer.status)
    if answer.status == NO_EQUILIBRIUM:
        return without_equilibrium(under(terms, answer.strategy), answer.notes, run)
    if answer.status == "optimal":
        proof = f"Proved optimal: {claim}."
    else:
        extreme = "greatest" if answer.role == "worst" else "least"
        proof = f"Not proved optimal. The {extreme} {what} is {between(answer, text)}."
    cost = [] if answer.cost is None else [(what[0].upper() + what[1:], text(answer.cost))]
    return Summary(
        headline=headline,
        caveats=[*revenue_note(terms, answer.revenue), *setting(terms, answer.strategy)],
        details=[table for scene in scenes for table in short_tables(scene)],
        proof=[f"{proof} {PROOFS[answer.proof]}"],
        notes=answer.notes,
        run=run,
        settled=answer.status == "optimal",
        figures=cost + revenue_figures(terms, answer.revenue) + bound_figures(answer, text),
        scenes=scenes,
    )


def summarise_anarchy(terms: Terms, answer: Anarchy) -> Summary:
    """The three totals, and what selfishness costs."""
    optimum = answer.optimum
    rows = [
        ("Social optimum", optimum),
        ("Best equilibrium", answer.best),
        ("Worst equilibrium", answer.worst),
    ]
    columns = [
        Column("", lambda row: row[0], "<"),
        Column("Total cost", lambda row: cost_cell(row[1], row[1].cost, terms.total)),
        *revenue_columns(terms, rows, lambda row: row[1].revenue),
        Column("Proof", lambda row: proof_cell(row[1], terms.total), "<"),
    ]
    headline, doubts = _prices(answer)
    return Summary(
        headline=headline,
        caveats=[*doubts, *setting(terms, optimum.strategy)],
        overview=[ShownTable("The followers' total cost", columns, rows)],
        proof=[
            "The price of anarchy is the worst equilibrium over the optimum; that of stability, the best."
        ],
        notes=optimum.notes,
        run=run_line(optimum.method, optimum.seconds, answer.interrupted),
        settled=all(outcome.status in PROVED for _, outcome in rows),
        scenes=[scene for title, outcome in rows for scene in outcome_scenes(terms, title, outcome)],
    )


def _prices(answer: Anarchy) -> tuple[str, list[str]]:
    """The headline, with each ratio or the range that the bounds on its two parts leave, and its caveat."""
    if NO_EQUILIBRIUM in (answer.best.status, answer.worst.status):
        return f"{restless()} So there is no price of anarchy.", [NO_EQUILIBRIUM_PROOF]
    worst, best = (price_bounds(side, answer.optimum) for side in (answer.worst, answer.best))
    if worst is None or best is None:
        return "The social optimum is not positive, so there is no price of anarchy.", []
    prices = f"price of anarchy is {range_text(*worst)}, and the price of stability {range_text(*best)}."
    if worst[1] is None:
        doubt = "The greatest price is open: the social optimum is not proved to be positive."
        return f"If the social optimum is positive, the {prices}", [doubt]
    doubt = "A range is all that the bounds on the totals prove. A longer time limit may narrow it."
    return f"The {prices}", [doubt] if any(least != most for least, most in (worst, best)) else []


def summarise_equilibrium(terms: Terms, found: Equilibrium) -> Summary:
    """One item of the list of equilibria."""
    scene = _listed_scene(terms, "The equilibrium", found)
    return Summary(
        headline=f"In this equilibrium {equilibrium_costs(terms, found)}.",
        caveats=setting(terms, found.strategy),
        details=short_tables(scene),
        settled=True,
        scenes=[scene],
    )


def summarise_equilibria(
    terms: Terms, listed: Sequence[Equilibrium], more: bool, complete: bool | None, whole: bool = True
) -> Summary:
    """A row for each equilibrium, and the cheapest few whole.

    A plain list cannot say if it is `complete`, and one whose first items were taken is not `whole`.
    """
    if complete and whole and not listed:
        return without_equilibrium("", (), "")
    ending = [] if more or complete is None else [_ENDINGS[complete]]
    ranked = sorted(enumerate(listed, 1), key=lambda row: (row[1].leader_cost or 0, row[1].cost))
    columns = [
        Column("Number", lambda row: f"{row[0]:,}"),
        Column("Total cost", lambda row: terms.total(row[1].cost)),
    ]
    if listed and listed[0].strategy:
        columns.append(Column("Leader's cost", lambda row: number_text(row[1].leader_cost)))
    columns += revenue_columns(terms, ranked, lambda row: row[1].revenue)
    columns.append(Column("Who plays what", lambda row: _who_plays_what(terms, row[1].followers), "<"))
    count = "1 equilibrium" if len(listed) == 1 else f"{len(listed):,} equilibria"
    headline = f"The list has {'more than ' if more else ''}{count}."
    if len(totals := sorted({found.cost for found in listed})) > 1:
        headline += f" The total costs shown run from {terms.total(totals[0])} to {terms.total(totals[-1])}."
    return Summary(
        headline=headline,
        caveats=setting(terms, listed[0].strategy if listed else ()),
        proof=ending
        if whole
        else ["Some equilibria had been taken from the list before, and are not shown."],
        overview=[ShownTable("Equilibria, cheapest first", columns, ranked)],
        settled=bool(complete) and whole and not more,
        scenes=[_listed_scene(terms, f"Equilibrium {k:,}", found) for k, found in ranked[:_EQUILIBRIA_DRAWN]],
    )


def equilibrium_costs(terms: Terms, found: Equilibrium) -> str:
    """What the followers pay together, what any tolls collect, and what the leader pays if she is there."""
    tolls = "" if found.revenue is None else f", with a revenue of {terms.total(found.revenue)}"
    hers = "" if found.leader_cost is None else f", and the leader pays {number_text(found.leader_cost)}"
    return f"the total cost is {terms.total(found.cost)}{tolls}{hers}"


def _who_plays_what(terms: Terms, followers: Sequence[Placement]) -> str:
    parts = (f"{p.follower_class}: {terms.count(p.count)} on {terms.brief(p.action)}" for p in followers[:50])
    return shortened("; ".join(parts), 400) + ("; ..." if len(followers) > 50 else "")


def _listed_scene(terms: Terms, title: str, found: Equilibrium) -> Scene:
    return Scene(title, terms, found.strategy, found.followers, (), found.leader_cost, found.cost)


def outcome_scenes(
    terms: Terms, title: str, outcome: Outcome, controlled: tuple[Placement, ...] = ()
) -> list[Scene]:
    """At the social optimum everyone is controlled."""
    if outcome.followers is None:
        return []
    followers, controlled = (outcome.followers, controlled) if outcome.selfish else ((), outcome.followers)
    return [Scene(title, terms, outcome.strategy, followers, controlled, total_cost=_total(outcome))]


def _total(outcome: Outcome) -> Fraction | None:
    costs = outcome.class_costs
    return None if costs is None else sum((cost.total for cost in costs.values()), Fraction(0))


def setting(terms: Terms, commitment: tuple[Choice, ...], only_controlled: bool = False) -> list[str]:
    """What the totals take for granted."""
    sentences = []
    if commitment:
        sentences += [f"The leader commits to {commitment_text(terms, commitment)}.", *leader_notes(terms)]
    whom = f"{'the controlled' if only_controlled else 'all the'} {terms.crowd.lower()}"
    total = f"A total is summed over {whom}{', without the leader' if commitment else ''}."
    if terms.weighted:
        total += " Each counts as often as her weight says."
    if terms.tolls:
        total += " It includes their tolls." if only_controlled else " It leaves out the tolls."
    return [*sentences, total + (f" One player stands for {terms.heads(1)}." if terms.unit != 1 else "")]
