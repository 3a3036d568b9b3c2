"""Searches in which every load is a range, so that the size of a crowd costs nothing.

The range search is a branch and bound with a linear program at each node. Probing uses only the rules.
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import TYPE_CHECKING

from ....model.profile import Profile
from ...core.contract import Search, Task
from ...core.names import PROBING
from ...core.problem import Problem
from ...core.schedule import Job

if TYPE_CHECKING:
    from .model import RangeModel

MAX_COMPARISONS = 10_000_000
"""Between two actions of a class. Each may take an entry in the linear program."""
MAX_CROWD, MAX_LENGTH, MAX_ENTRIES = 2**52, 400, 10**8
"""Sums of followers and of prices must fit in 64 bits, and a table of slots by resources in memory."""
MAX_RESOURCES = 1500
"""The linear program has a dense part of a few rows for each."""


def jobs(task: Task, search: Search, settle_from: Callable[[Profile], float]) -> list[Job]:
    """The likelier to help comes first.

    `settle_from` offers an equilibrium near a guess, and returns its nominal seconds.
    """
    if not suits(problem := task.problem):
        return []

    @cache
    def model() -> "RangeModel":
        from .model import RangeModel

        return RangeModel(task, search)

    def explore() -> Iterator[float]:
        from .search import RangeSearch

        yield from model().timed(RangeSearch(model(), settle_from).explore())

    def probe() -> Iterator[float]:
        from .probing import Probing

        yield from model().timed(Probing(model(), settle_from).climb())

    resources, slots = len(problem.names), sum(len(group.actions) for group in problem.classes)
    setup = 2.5e-4 * resources * (1 + len(problem.weights))
    found = [Job("range search", explore(), setup + 2e-5 * slots + 2e-9 * resources**3, trickle=0.1)]
    found *= has_program(problem)
    if not task.total:
        found.insert(0 if problem.singleton_followers else 1, Job(PROBING, probe(), setup + 2e-6 * slots))
    return found


def suits(problem: Problem) -> bool:
    """Whether the sums fit, and the rules have few enough actions to compare."""
    sizes = [(c, len(c.actions), sum(map(len, c.actions))) for c in problem.classes]
    compared = sum(slots * members for c, slots, members in sizes if not (c.selfish and c.is_disjoint()))
    return (
        bool(problem.classes and problem.names)
        and compared <= 3 * MAX_COMPARISONS
        and sum(c.size * c.weight * (slots + members) for c, slots, members in sizes) < MAX_CROWD
        and all(len(action) <= MAX_LENGTH for group in problem.classes for action in group.actions)
    )


def has_program(problem: Problem) -> bool:
    """Whether the linear program fits in memory too."""
    slots, resources = [len(group.actions) for group in problem.classes], len(problem.names)
    return (
        sum(own * own for own in slots) <= MAX_COMPARISONS
        and sum(slots) * resources <= MAX_ENTRIES
        and resources * (1 + len(problem.weights)) <= 2 * MAX_RESOURCES
    )
