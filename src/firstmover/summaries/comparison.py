"""The answers of `evaluate` and `compare`, which set several of the leader's costs side by side."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from ..model.result import NO_EQUILIBRIUM, Result
from ..model.wording import number_text
from ..solving.answers.class_costs import ClassCost
from ..solving.answers.leading import Comparison, Evaluation
from .commitment import scenes_of
from .sentences import (
    NOTHING_FOUND,
    PROOFS,
    PROVED,
    between,
    bound_figures,
    commitment_text,
    cost_cell,
    leader_notes,
    proof_cell,
    revenue_columns,
    revenue_note,
    run_line,
    span_text,
    under,
    without_equilibrium,
)
from .summary import Column, ShownTable, Summary
from .tables import short_tables
from .terms import Terms


def summarise_evaluation(terms: Terms, answer: Evaluation) -> Summary:
    """The leader's cost in both equilibria, and each class's."""
    run = run_line(answer.best.method, answer.best.seconds, answer.interrupted)
    if NO_EQUILIBRIUM in (answer.best.status, answer.worst.status):
        setting = under(terms, answer.strategy)
        return without_equilibrium(setting, answer.best.notes, run, ["So she cannot use this commitment."])
    best, worst = answer.best_class_costs or {}, answer.worst_class_costs or {}
    columns = [
        Column("Follower class", str, "<"),
        Column(f"Mean for one {terms.one}, in the best", lambda name: _mean(best, name)),
        Column("In the worst", lambda name: _mean(worst, name)),
    ]
    sides = [("Best", answer.best), ("Worst", answer.worst)]
    settled = all(result.status == "optimal" for _, result in sides)
    return Summary(
        headline=f"The leader commits to {commitment_text(terms, answer.strategy)}.",
        caveats=[_range(answer.best.lower_bound, answer.worst.upper_bound, settled)],
        overview=[
            ShownTable("The leader's cost", _cost_columns(terms, "Equilibrium", sides), sides),
            ShownTable("The followers' costs", columns, list(best or worst), "class"),
        ],
        proof=leader_notes(terms),
        notes=answer.best.notes,
        run=run,
        settled=settled,
        scenes=scenes_of(terms, {"The best equilibrium": answer.best, "The worst equilibrium": answer.worst}),
    )


def summarise_comparison(terms: Terms, answer: Comparison) -> Summary:
    """One row for each way to play, and what committing saves."""
    run = run_line(answer.mixed.method, answer.mixed.seconds, answer.interrupted)
    if answer.mixed.status == NO_EQUILIBRIUM:
        return without_equilibrium("under any commitment, or without one", answer.mixed.notes, run)
    ways = {
        "Best mixed commitment": answer.mixed,
        "Best pure commitment": answer.pure,
        "Safest mixed commitment": answer.safest_mixed,
        "Safest pure commitment": answer.safest,
        "No commitment, best equilibrium": answer.uncommitted_best,
        "No commitment, worst equilibrium": answer.uncommitted_worst,
    }
    rows = [(label, result) for label, result in ways.items() if result]
    columns = _cost_columns(terms, "", rows, guaranteed=[answer.safest_mixed, answer.safest])
    columns.append(Column("She plays", lambda row: commitment_text(terms, row[1].leader_strategy or ()), "<"))
    return Summary(
        headline=_verdict(answer),
        caveats=_safety(answer),
        overview=[ShownTable("Ways to play", columns, rows)],
        proof=leader_notes(terms),
        notes=answer.mixed.notes,
        run=run,
        settled=all(result.status in PROVED for _, result in rows if result is not answer.safest_mixed),
        scenes=scenes_of(terms, ways),
    )


def summarise_extreme(terms: Terms, result: Result, role: str) -> Summary:
    """One of the `EXTREMES`, taken out of its answer."""
    setting = "without commitment" if role.startswith("uncommitted") else "under this commitment"
    side, beyond = ("best", "less") if role.endswith("best") else ("worst", "more")
    run = run_line(result.method, result.seconds, result.interrupted, result.status)
    if result.status == NO_EQUILIBRIUM:
        return without_equilibrium(setting, result.notes, run)
    scenes = scenes_of(terms, {f"The {side} equilibrium": result})
    headline = NOTHING_FOUND
    if result.leader_cost is not None:
        headline = (
            f"The leader pays {number_text(result.leader_cost)} in the {side} equilibrium found {setting}."
        )
    proof = f"Proved: no equilibrium {setting} costs her {beyond}."
    if result.status != "optimal":
        proof = f"Not proved. The {side} equilibrium {setting} costs her {between(result)}."
    return Summary(
        headline=headline,
        caveats=revenue_note(terms, result.revenue),
        details=[table for scene in scenes for table in short_tables(scene)],
        proof=[*leader_notes(terms), f"{proof} {PROOFS[result.proof]}"],
        notes=result.notes,
        run=run,
        settled=result.status == "optimal",
        figures=bound_figures(result),
        scenes=scenes,
    )


def _cost_columns(
    terms: Terms, heading: str, rows: Sequence[tuple[str, Result]], guaranteed: Sequence[Result | None] = ()
) -> list[Column]:
    """Of a safest commitment that is not proved, what counts is its guarantee."""

    def cost(result: Result) -> str:
        if result.leader_cost not in (None, result.upper_bound) and any(
            result is safe for safe in guaranteed
        ):
            return f"at most {number_text(result.upper_bound)}"
        return cost_cell(result, result.leader_cost)

    return [
        Column(heading, lambda row: row[0], "<"),
        Column("Leader's cost", lambda row: cost(row[1])),
        *revenue_columns(terms, rows, lambda row: row[1].revenue),
        Column("Proof", lambda row: proof_cell(row[1]), "<"),
    ]


def _range(least: Fraction, most: Fraction, settled: bool) -> str:
    if least == most:
        return f"Every equilibrium costs her {number_text(most)}."
    costs = f"Every equilibrium costs her {span_text(least, most)}."
    return costs if settled else f"{costs} It is not proved that both ends are reached."


def _verdict(answer: Comparison) -> str:
    best, worst, cost = answer.uncommitted_best, answer.uncommitted_worst, answer.mixed.leader_cost
    if best is None or worst is None:
        return "Without commitment the game has no pure equilibrium: some player would always move."
    if best.leader_cost is None or worst.leader_cost is None:
        return "Whether the game has a pure equilibrium without commitment is undecided."
    if cost is None or any(result.status != "optimal" for result in (answer.mixed, best, worst)):
        return "Not every cost is proved, so compare the bounds."
    return (
        f"The best commitment saves the leader {_saving(best.leader_cost - cost)} against her best "
        f"equilibrium without one, and {_saving(worst.leader_cost - cost)} against her worst."
    )


def _safety(answer: Comparison) -> list[str]:
    """What she can be sure of, whichever equilibrium the followers pick."""
    found = [safe for safe in (answer.safest, answer.safest_mixed) if safe and safe.leader_cost is not None]
    if not found:
        return []
    safest = min(found, key=lambda safe: safe.upper_bound)
    text = (
        '"Best" assumes that the followers settle in her favour. However they settle, the safest '
        f"{safest.commitment} commitment costs her at most {number_text(safest.upper_bound)}"
    )
    beats_pure = safest.upper_bound < answer.pure.lower_bound
    return [text + (", which no pure commitment can match." if beats_pure else ".")]


def _saving(amount: Fraction) -> str:
    return number_text(amount) if amount else "nothing"


def _mean(costs: Mapping[str, ClassCost], name: str) -> str:
    return number_text(costs[name].mean) if name in costs else ""
