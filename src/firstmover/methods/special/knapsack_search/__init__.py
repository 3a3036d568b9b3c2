"""An exact search for mixed commitments in singleton games with increasing follower costs.

Each resource takes one option: a load and the set of classes on it. A box of levels leaves each option
an interval for the leader's probability, and those probabilities sum to 1, so the bound is a multiple-choice
knapsack. Nothing is rounded while the numbers fit a table, which closes games with very many ties.
"""

from collections.abc import Iterator

from ...core.contract import Search, Task
from .options import has_at_most

MAX_CLASSES = 6
MAX_OPTIONS = 8000


def suits(task: Task) -> bool:
    """Whether the technique applies to the task, and its tables are small."""
    problem = task.problem
    return (
        task.mixed
        and problem.all_selfish
        and not problem.weighted
        and 1 <= len(problem.classes) <= MAX_CLASSES
        and len(problem.names) <= MAX_OPTIONS
        and problem.singleton_leader
        and problem.singleton_followers
        and problem.increasing
        and has_at_most(problem, MAX_OPTIONS)
    )


def technique(task: Task, search: Search) -> Iterator[float]:
    """Search a task that `suits` accepts. It ends without a proof if the tree outgrows its memory."""
    from .tree import RegionSearch

    spent = 0.0
    for seconds in RegionSearch(task.problem, search).explore():
        search.checkpoint()
        spent += seconds
        if spent >= 0.02:
            yield spent
            spent = 0.0
