"""The answers of `evaluate`, `compare` and `nash` as a person sees them."""

from collections.abc import Mapping
from fractions import Fraction

from ..model.profile import Choice
from ..model.result import Result
from ..model.wording import number_text
from ..solving.answers.class_costs import ClassCost
from ..solving.questions.compare import Comparison
from ..solving.questions.evaluate import Evaluation
from ..solving.questions.nash import NashResult
from ..summaries.sentences import percent
from ..summaries.text import action_text, shortened
from .display import paragraph
from .terminal import print_table, say

_ROWS = 20


def print_evaluation(answer: Evaluation) -> None:
    """The leader's cost in both equilibria, and each class's."""
    paragraph(f"The leader commits to {_plan(answer.strategy)}.")
    sides = {"Best": answer.best, "Worst": answer.worst}
    print_table(["Equilibrium", "Leader's cost", "Proof"], [[k, *_value(r)] for k, r in sides.items()], "<><")
    best, worst = answer.best_class_costs or {}, answer.worst_class_costs or {}
    rows = [[name, _mean(best, name), _mean(worst, name)] for name in best or worst]
    _table(["Follower class", "Mean cost in the best", "In the worst"], rows, "<>>")


def print_comparison(answer: Comparison) -> None:
    """One row for each way to play, and what committing saves."""
    rows = {
        "Best mixed commitment": answer.mixed,
        "Best pure commitment": answer.pure,
        "Safest pure commitment": answer.safest,
        "No commitment, best equilibrium": answer.uncommitted_best,
        "No commitment, worst equilibrium": answer.uncommitted_worst,
    }
    paragraph(_verdict(answer))
    table = [
        [label, *_value(result), _plan(result.leader_strategy or ())]
        for label, result in rows.items()
        if result
    ]
    print_table(["", "Leader's cost", "Proof", "She plays"], table, "<><<")


def print_nash(answer: NashResult) -> None:
    """The optimal equilibrium's cost, what is proved, and how the followers spread."""
    objective = "total cost" if answer.resource is None else f"cost of {shortened(answer.resource, 80)}"
    if answer.cost is None:
        paragraph("The search stopped before it found an equilibrium. Give it a longer time limit.")
    else:
        paragraph(f"The {objective} is {number_text(answer.cost)} in the best equilibrium found.")
    rows = [[p.follower_class, action_text(p.action), f"{p.count:,}"] for p in answer.followers or ()]
    _table(["Follower class", "Action", "Followers"], rows, "<<>")
    say()
    if answer.status == "optimal":
        paragraph(f"Proved optimal ({answer.proof}): no equilibrium has a lower {objective}.")
    else:
        paragraph(f"The least {objective} is {_proof(answer)}.")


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


def _saving(amount: Fraction) -> str:
    return number_text(amount) if amount else "nothing"


def _value(result: Result) -> tuple[str, str]:
    return "none found" if result.leader_cost is None else number_text(result.leader_cost), _proof(result)


def _proof(result: Result | NashResult) -> str:
    if result.status == "optimal":
        return f"optimal ({result.proof})"
    return f"between {number_text(result.lower_bound)} and {number_text(result.upper_bound)} ({result.proof})"


def _plan(strategy: tuple[Choice, ...]) -> str:
    mixes = len(strategy) > 1
    parts = (action_text(action) + (f" ({percent(share)})" if mixes else "") for action, share in strategy)
    return shortened(", ".join(parts), 100)


def _mean(costs: Mapping[str, ClassCost], name: str) -> str:
    return number_text(costs[name].mean) if name in costs else ""


def _table(headings: list[str], rows: list[list[str]], align: str) -> None:
    if rows:
        print_table(headings, ([shortened(cell, 100) for cell in row] for row in rows[:_ROWS]), align)
    if len(rows) > _ROWS:
        say(f"  and {len(rows) - _ROWS:,} more. Add --json or -o to see them all.")
