"""Clause learning for costs that rise, but for small dips: refute the leader's cheap prices in order."""

from collections import Counter
from collections.abc import Iterator

from ...core.contract import Search, Task
from ...core.problem import Problem
from ...tree import by_thresholds

MAX_SIZE = 300_000
"""The most table entries and row terms of a model."""


def suits(task: Task) -> bool:
    """Whether the followers are selfish, their costs mostly rise, and the models stay small."""
    problem = task.problem
    return _size(problem) <= MAX_SIZE and problem.mostly_rising and problem.all_selfish


def _size(problem: Problem) -> int:
    size = len(problem.weights) * sum(problem.greatest_load) + sum(map(len, problem.leader_actions))
    for group in problem.classes:
        users = Counter(i for action in group.actions for i in action)
        size += sum(count * count for count in users.values())  # pairs of overlapping actions
    return size


def seconds(problem: Problem) -> float:
    """The nominal time to load its solver and put a first question, which grows with the crowd."""
    crowd = sum(group.size for group in problem.classes)
    if by_thresholds(problem):
        return 2.0
    if problem.singleton_followers:
        return 1e-9 * crowd * sum(problem.greatest_load)
    loads = sum(problem.greatest_load)
    return 0.05 + 1e-5 * (_size(problem) - loads) + 5e-5 * loads * (crowd > len(problem.names))


def technique(task: Task, search: Search) -> Iterator[float]:
    """Improve the incumbent and the exact bound until they meet."""
    from .climb import climb

    yield from climb(search)
