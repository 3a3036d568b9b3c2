"""`dynamic-program`: the paper's Lemma 1 and Theorem 4, for pure commitments and singleton followers."""

from fractions import Fraction

from ..core.contract import Search, Task, outside_the_paper

MAX_LOADS = 1_000_000


def obstacle(task: Task) -> str | None:
    """The followers' actions must be single resources. The leader's may be any sets (Observation 2)."""
    if reason := outside_the_paper(task):
        return reason
    problem = task.problem
    if not problem.singleton_followers:
        return "it needs every follower's action to be a single resource"
    if task.mixed and len(problem.leader_actions) > 1:
        return "it finds pure commitments only (ask for one with --commitment pure)"
    offers = {pair for group in problem.classes for pair in zip(group.actions, group.extra, strict=True)}
    if (loads := sum(problem.greatest_load[i] for (i,), _ in offers)) > MAX_LOADS:
        return f"it would list the costs of {loads:,} loads, and the limit is {MAX_LOADS:,}"
    return None


def run(task: Task, search: Search) -> None:
    """Find the best equilibrium under each action of the leader, the most promising first.

    An action costs at least the sum of its resources' cheapest loads. So the value is at least the
    incumbent's cost or the least such sum of the actions still to come, whichever is less.
    """
    from .recurrence import Recurrence

    problem = task.problem
    recurrence, scale = Recurrence(problem, search.checkpoint), problem.leader_cost.scale
    least = [recurrence.least_cost(b) for b in range(len(problem.leader_actions))]
    for b in sorted(range(len(least)), key=least.__getitem__):
        below = None if search.upper is None else int(search.upper * scale)
        if below is not None and least[b] >= below:
            break
        search.raise_bound(Fraction(least[b], scale))
        if (configuration := recurrence.best_equilibrium(b, below)) is not None:
            search.offer(problem.profile({b: Fraction(1)}, configuration))
    search.prove_optimal()
