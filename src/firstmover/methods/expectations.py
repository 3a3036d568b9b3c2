"""What to expect of a game before any technique has shown progress on it.

Some searches stand still for long, and then close the gap at once. Progress cannot tell which, so the game's
form says where to put faith. A wrong guess costs time and nothing else.
"""

from math import sqrt

from .core.layout import count_options
from .core.names import (
    CLAUSE_LEARNING,
    KNAPSACK_SEARCH,
    LEVEL_SEARCH,
    LINEAR_SEARCH,
    LOCAL_SEARCH,
    TREE_SEARCH,
)
from .core.problem import Problem
from .tree import by_thresholds
from .tree.load_windows import has_windows

LIKELY = 0.6
"""The most faith in a technique on ranges. They show their progress as they go, and need no more."""
RUNNER_UP = 0.25
"""The faith in each favourite, as a share of that in the one before."""
LONG_SHOT = 1.3
"""A technique that such a game seldom needs waits so many nominal seconds longer."""
FEW = 4
SMALL_TABLE = 5000


def favourites(problem: Problem) -> list[str]:
    """Of the techniques that tabulate, the likeliest first."""
    levels = [LEVEL_SEARCH] * (not has_narrow_windows(problem))
    if by_thresholds(problem):
        return [*levels, KNAPSACK_SEARCH, TREE_SEARCH, LOCAL_SEARCH]
    if not problem.mostly_rising and problem.all_selfish:
        return [*levels, TREE_SEARCH, LOCAL_SEARCH]
    if needs_rows(problem):
        return [LINEAR_SEARCH, LOCAL_SEARCH, CLAUSE_LEARNING]
    if problem.weighted:
        return [CLAUSE_LEARNING, LOCAL_SEARCH, TREE_SEARCH]
    return [*levels, CLAUSE_LEARNING, TREE_SEARCH, LOCAL_SEARCH]


def faith_in_tables(problem: Problem) -> float:
    """The faith in the first favourite. The techniques on ranges have the rest of 1."""
    options = count_options(problem)
    if problem.singleton_followers:  # their loads soon narrow to a few times the mean
        options = min(options, FEW * sum(group.size for group in problem.classes))
    return 1.0 if has_few(problem) else min(1.0, sqrt(SMALL_TABLE / options))


def needs_places(problem: Problem) -> bool:
    """Whether singleton classes are too many for thresholds. Probing then gives the best early bounds."""
    return problem.singleton_followers and not by_thresholds(problem)


def has_few(problem: Problem) -> bool:
    """Whether the classes are few and singleton, or the followers are few enough for the rules alone."""
    followers = sum(group.size for group in problem.classes)
    few = followers <= FEW * max(len(problem.names), len(problem.classes))
    return by_thresholds(problem) or (few and not needs_rows(problem))


def is_crowded(problem: Problem) -> bool:
    """Whether loads are so great that moves in bulk find better equilibria than single ones."""
    return not has_few(problem) and sum(group.size for group in problem.classes) > FEW**2 * len(problem.names)


def needs_rows(problem: Problem) -> bool:
    """Whether followers on several resources are too many, or their actions too long, for the rules alone."""
    if problem.singleton_followers or (problem.all_selfish and not problem.mostly_rising):
        return False
    longest = max(len(action) for group in problem.classes for action in group.actions)
    return sum(group.size for group in problem.classes) > len(problem.names) or longest > FEW


def has_narrow_windows(problem: Problem) -> bool:
    """Whether all equilibria lie close together."""
    return has_windows(problem) and not problem.has_capacities
