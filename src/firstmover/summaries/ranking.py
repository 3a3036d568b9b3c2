"""The answer of `rank`: which action is best, what comes second, and how sure that is."""

from fractions import Fraction

from ..model.numbers import rounded
from ..model.result import NO_EQUILIBRIUM
from ..model.wording import counted, number_text
from ..solving.answers.ranking import RankedAction, Ranking
from .scene import Scene
from .sentences import (
    NOTHING_FOUND,
    PROOFS,
    PROVED,
    cost_cell,
    leader_notes,
    proof_cell,
    revenue_columns,
    revenue_note,
    run_line,
    under,
    without_equilibrium,
)
from .summary import Column, ShownTable, Summary
from .tables import short_tables
from .terms import Terms, percent

_ACTIONS_DRAWN = 3
_UNUSABLE = "She cannot use an action with no equilibrium, under which some follower would always move."


def summarise_ranking(terms: Terms, answer: Ranking) -> Summary:
    """The first two actions in a sentence, and all in a table."""
    run = run_line(answer.method, answer.seconds, answer.interrupted, answer.status)
    if answer.status == NO_EQUILIBRIUM:
        return without_equilibrium("under any single action of the leader", answer.notes, run)
    found = [row for row in answer.actions if row.cost is not None]
    unusable = any(row.status == NO_EQUILIBRIUM for row in answer.actions)
    return Summary(
        headline=_headline(terms, answer, found) if found else NOTHING_FOUND,
        caveats=[
            ties_sentence(answer),
            *[_UNUSABLE] * unusable,
            *_noise(terms, answer),
            *leader_notes(terms),
        ],
        overview=[ranking_table(terms, answer)],
        proof=[f"{_proof(answer)} {PROOFS[answer.proof]}"],
        notes=answer.notes,
        run=run,
        settled=answer.status == "optimal",
        scenes=[_scene(terms, row) for row in found[:_ACTIONS_DRAWN]],
    )


def summarise_ranked_action(terms: Terms, row: RankedAction) -> Summary:
    """One row, on its own."""
    if row.status == NO_EQUILIBRIUM:
        return without_equilibrium(under(terms, row.strategy), (), "")
    if row.cost is None:
        return Summary(headline=NOTHING_FOUND, settled=False)
    scene = _scene(terms, row)
    return Summary(
        headline=f"Committing to {terms.brief(row.action)} costs the leader {number_text(row.cost)}.",
        caveats=revenue_note(terms, row.revenue),
        details=short_tables(scene),
        proof=[f"Status: {proof_cell(row)}."],
        settled=row.status == "optimal",
        scenes=[scene],
    )


def ties_sentence(answer: Ranking) -> str:
    """What the costs take for granted."""
    side = "best" if answer.ties == "optimistic" else "worst"
    return (
        "A cost is what the leader pays if she commits to that action alone, and the followers settle in the "
        f"equilibrium that is {side} for her."
    )


def ranking_table(terms: Terms, answer: Ranking) -> ShownTable:
    """A row for each action."""
    columns = [
        Column("Action", lambda row: terms.action(row.action), "<"),
        Column("Leader's cost", lambda row: cost_cell(row, row.cost)),
        *revenue_columns(terms, answer.actions, lambda row: row.revenue),
    ]
    if answer.draws:
        columns += [
            Column("Best in", lambda row: "" if row.best_in is None else percent(Fraction(row.best_in))),
            Column("Mean cost", lambda row: _estimate(row.mean_cost)),
            Column("Worst regret", lambda row: _estimate(row.worst_regret)),
        ]
    columns.append(Column("Proof", proof_cell, "<"))
    return ShownTable("Her actions, cheapest first", columns, answer.actions, "action")


def _estimate(figure: float | None) -> str:
    return "" if figure is None else rounded(Fraction(figure), 5)


def _headline(terms: Terms, answer: Ranking, found: list[RankedAction]) -> str:
    first, *others = found
    rivals = [row.lower_bound for row in answer.actions[1:] if row.status != NO_EQUILIBRIUM]
    rivals += [] if answer.rest_lower_bound is None else [answer.rest_lower_bound]
    proved = first.status == "optimal" and all(bound >= first.upper_bound for bound in rivals)
    best = terms.brief(first.action)
    text = f"The leader's best action{'' if proved else ' found'} is {_priced(best, first)}."
    if not others:
        return text
    second, name = others[0], terms.brief(others[0].action)
    is_alike = name == best  # two long routes may differ only where they are cut
    if second.cost == first.cost and second.status == first.status == "optimal":
        return f"{text} {'Another' if is_alike else name} costs the same."
    name = "another with the same ends" if is_alike else name
    return f"{text} Next comes {_priced(name, second)}."


def _priced(name: str, row: RankedAction) -> str:
    """With pessimistic ties the equilibrium found may not be the worst."""
    assert row.cost is not None
    hedge = "at least " if row.cost < row.upper_bound else ""
    return f"{name}, at a cost of {hedge}{number_text(row.cost)}"


def _noise(terms: Terms, answer: Ranking) -> list[str]:
    if answer.noise is None or not answer.actions or (wins := answer.actions[0].best_in) is None:
        return []
    sentences = [
        f"With errors of up to {percent(answer.noise)} in the costs and counts, "
        f"{terms.brief(answer.actions[0].action)} is best in {percent(Fraction(wins))} of "
        f"{counted(answer.draws, 'draw')}. A regret is what an action costs above a draw's best."
    ]
    if unproved := answer.draws - answer.proved_draws:
        sentences.append(
            f"In {counted(unproved, 'draw')} the costs are only those found, and are not proved."
        )
    return sentences


def _proof(answer: Ranking) -> str:
    rest = answer.rest_lower_bound
    if answer.status == "optimal":
        return "Proved: each cost is exact" + (
            "." if rest is None else ", and no action left out is cheaper."
        )
    count = sum(row.status in PROVED for row in answer.actions)
    others = "" if rest is None else f" An action that is left out costs at least {number_text(rest)}."
    if count and count == len(answer.actions):
        return f"Each cost shown is exact, but it is not proved that no other action is cheaper.{others}"
    return f"Not proved: the bounds meet for {count:,} of the {len(answer.actions):,} actions shown.{others}"


def _scene(terms: Terms, row: RankedAction) -> Scene:
    title = f"The equilibrium under {terms.brief(row.action)}"
    return Scene(title, terms, row.strategy, row.followers or (), leader_cost=row.cost)
