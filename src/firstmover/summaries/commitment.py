"""The answer of `solve`: what the leader should do, what she risks, and what is proved."""

from fractions import Fraction

from ..methods.core.contract import within
from ..model.existence import why_equilibria_exist
from ..model.result import NO_EQUILIBRIUM, Result
from ..model.wording import number_text
from ..solving.running.options import SAFE_MIXING_TOLERANCE
from .certificate import certificate_sentences
from .scene import Scene
from .sentences import (
    NOTHING_FOUND,
    PROOFS,
    between,
    bound_figures,
    leader_notes,
    revenue_figures,
    revenue_note,
    run_line,
    without_equilibrium,
)
from .summary import Summary
from .tables import short_tables
from .terms import Terms, percent


def scenes_of(terms: Terms, titled: dict[str, Result | None]) -> list[Scene]:
    """The profile of each result that has one."""
    return [
        Scene(title, terms, result.leader_strategy, result.followers, leader_cost=result.leader_cost)
        for title, result in titled.items()
        if result and result.leader_strategy is not None and result.followers is not None
    ]


def summarise_result(terms: Terms, result: Result, risk: Result | None, game_file: str) -> Summary:
    """`risk` is the worst equilibrium of the result's commitment, if it was looked for."""
    scenes = scenes_of(terms, {"The equilibrium": result})
    run = run_line(result.method, result.seconds, result.interrupted, result.status)
    if result.status == NO_EQUILIBRIUM:
        hint = ["A mixed commitment may still have one."] if _may_mix(terms, result) else []
        return without_equilibrium(
            f"under any {result.commitment} commitment",
            result.notes,
            run,
            [*hint, *certificate_sentences(result)],
        )
    proof, figures = [_guarantee(result), *certificate_sentences(result)], bound_figures(result)
    if result.certified_bound is not None:
        figures.append(("Certified bound", number_text(result.certified_bound)))
    if not scenes or (cost := result.leader_cost) is None:
        return Summary(
            headline=NOTHING_FOUND, proof=proof, notes=result.notes, run=run, settled=False, figures=figures
        )
    caveats, costs = [], [("Leader's cost", number_text(cost))]
    if result.ties == "pessimistic":
        costs = [("Leader's cost, at most", number_text(result.upper_bound))]
        if cost != result.upper_bound:
            caveats = [f"The equilibrium shown costs her {number_text(cost)}. A worse one is not ruled out."]
    elif risk is None:
        caveats = [
            "Its worst equilibrium was not looked for, and may cost her more. To find it, use evaluate."
        ]
    else:
        caveats = [_risk(cost, risk)]
        costs.append(("In the worst equilibrium", _worst_cost(cost, risk)))
        if risk.upper_bound > cost:
            mixes = result.commitment == "mixed" and (terms.game is None or why_equilibria_exist(terms.game))
            options = "--ties pessimistic" + ("" if mixes else " --commitment pure")
            caveats.append(f"For the safest commitment, run: firstmover solve {game_file} {options}")
        if risk.leader_cost is not None and risk.leader_cost > cost:
            scenes += scenes_of(terms, {"The worst equilibrium found for this commitment": risk})
    return Summary(
        headline=_advice(scenes[0], result, cost),
        caveats=[*caveats, *revenue_note(terms, result.revenue)],
        details=short_tables(scenes[0]),
        proof=[*leader_notes(terms), *proof],
        notes=result.notes,
        run=run,
        settled=result.status == "optimal",
        figures=costs + revenue_figures(terms, result.revenue) + figures,
        scenes=scenes,
    )


def _may_mix(terms: Terms, result: Result) -> bool:
    leader = terms.game.leader if terms.game else None
    return result.commitment == "pure" and (leader is None or len(leader.actions) != 1)


def _advice(scene: Scene, result: Result, paid: Fraction) -> str:
    """With pessimistic ties only the upper bound is a promise, so that is the cost named."""
    played = [(scene.terms.brief(action), percent(share)) for action, share in scene.played]
    if len(played) == 1:
        choice = played[0][0]
    elif len(played) == 2:
        choice = "a random choice between " + " and ".join(f"{name} ({share})" for name, share in played)
    else:
        choice = f"a random choice among {len(played):,} actions"
    cost = "a cost" if len(played) == 1 else "an expected cost"
    if result.ties == "pessimistic":
        opening = "The leader should commit to" if result.status == "optimal" else "The leader can commit to"
        return (
            f"{opening} {choice}, at {cost} of at most {number_text(result.upper_bound)} in any equilibrium."
        )
    opening = "The leader should commit to" if result.status == "optimal" else "The best commitment found is"
    return f"{opening} {choice}, at {cost} of {number_text(paid)}."


def _guarantee(result: Result) -> str:
    proof = PROOFS[result.proof]
    side = "best" if result.ties == "optimistic" else "worst"
    assumption = f"the followers settle in the equilibrium that is {side} for the leader"
    if result.status == "optimal":
        return f"Proved optimal: no {result.commitment} commitment costs less, if {assumption}. {proof}"
    bounds = f"If {assumption}, the best {result.commitment} commitment costs {between(result)}. {proof}"
    if result.status == "unknown":
        return bounds
    if result.ties == "optimistic":
        return f"Not proved optimal. {bounds}"
    if not _is_within_tolerance(result):
        return f"Not proved optimal: {_why_stopped(result)}. {bounds}"
    if result.commitment == "mixed":
        return f"{bounds} They need not meet: every safe mixture may have a slightly better one."
    return f"Not proved optimal. {bounds}"


def _is_within_tolerance(result: Result) -> bool:
    """A result does not hold the tolerance that was asked for, but a note says if it was reached."""
    usual = SAFE_MIXING_TOLERANCE if result.commitment == "mixed" else Fraction(0)
    noted = any("within the tolerance" in note for note in result.notes)
    return noted or within(result.lower_bound, result.upper_bound, usual)


def _why_stopped(result: Result) -> str:
    """A search that gives up says why in a note. A result from a file has neither notes nor a game."""
    if result.interrupted:
        return "the search was interrupted"
    if result.game is None:
        return "time ran out, or the search was told to stop sooner"
    return "time ran out" + (", or the search ended for the reason in a note" if result.notes else "")


def _risk(paid: Fraction, risk: Result) -> str:
    found, most = risk.lower_bound, risk.upper_bound
    if most <= paid:
        return "No equilibrium of this commitment costs her more."
    bound = f"the only bound is {number_text(most)}"
    if found <= paid:
        return f"No worse equilibrium was found, but that is unproved: {bound}."
    opening = "If the followers settle in the worst equilibrium of this commitment, she pays"
    if found == most:
        return f"{opening} {number_text(most)}."
    return f"{opening} at least {number_text(found)}. The worst is unproved: {bound}."


def _worst_cost(paid: Fraction, risk: Result) -> str:
    least, most = max(risk.lower_bound, paid), risk.upper_bound
    return number_text(least) if most <= least else f"{number_text(least)} to {number_text(most)}, unproved"
