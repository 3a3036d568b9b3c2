"""Linear search: the tree search with a linear program at each node, and its bounds confirmed in integers."""

from typing import TYPE_CHECKING

from ...core.contract import Search
from ...core.layout import count_options
from ...core.problem import Problem
from .. import MAX_COMPARISONS, SharedTree, comparisons
from ..layouts import Layouts

if TYPE_CHECKING:
    from ..search import Tree

MAX_ROWS, MAX_COLUMNS, MAX_FOLLOWERS = 1500, 30_000, 2**20


def suits(problem: Problem) -> bool:
    """Whether the program is small enough for a dense inverse. It has no join for a weight above 1."""
    return (
        bool(problem.classes)
        and not problem.weighted
        and rows_needed(len(problem.names), len(problem.classes)) <= MAX_ROWS
        and count_options(problem) <= MAX_COLUMNS
        and sum(group.size for group in problem.classes) <= MAX_FOLLOWERS
        and comparisons(problem) <= MAX_COMPARISONS
    )


def seconds(problem: Problem) -> float:
    """The nominal time to set the program up and solve it once."""
    rows = rows_needed(len(problem.names), len(problem.classes))
    return 5e-6 * count_options(problem) + 3e-10 * rows**3


def rows_needed(resources: int, classes: int) -> int:
    """Room for a program's identities, and for the inequalities that bind at once."""
    return 5 * resources + 4 * classes + 50


def shared_tree(search: Search, layouts: Layouts) -> SharedTree:
    """The tree of a problem that `suits` accepts."""

    def build() -> "Tree":
        from ..search import Tree
        from .guide import LinearDiver

        return Tree(layouts.narrow(), search, by_thresholds=False, diver=LinearDiver)

    return SharedTree(build)
