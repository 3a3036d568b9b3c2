"""The compiled techniques of one search, which share their tables and are set up on first use."""

import threading
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..contract import GaveUp, Search
from ..problem import Problem
from .load_windows.windows import load_windows

if TYPE_CHECKING:
    from .layout import Layout
    from .tree_search.search import Tree

MAX_THRESHOLD_CLASSES = 6
MAX_OPTIONS = 400_000
MAX_COMPARISONS = 30_000_000
WINDOWS_FROM = 3000
"""With fewer options than this, the tree narrows the loads faster than windows would."""


def by_thresholds(problem: Problem) -> bool:
    """Whether the tree should use thresholds in place of pairwise comparisons."""
    return problem.singleton_followers and len(problem.classes) <= MAX_THRESHOLD_CLASSES


def comparisons(problem: Problem) -> int:
    """The size of one round of the pairwise rules."""
    return sum(
        len(group.actions) * sum(map(len, group.actions), len(problem.names)) for group in problem.classes
    )


def options(problem: Problem) -> int:
    """How many pairs of a resource and a load there are."""
    return sum(problem.greatest_load) + len(problem.names)


class Compiled:
    """Hands each worker its local search and its share of the one tree."""

    def __init__(self, search: Search) -> None:
        self._search, self._problem = search, search.task.problem
        self._lock = threading.RLock()
        self._layouts: dict[bool, Layout] = {}
        self._tree: Tree | None = None

    def local_search(self, seed: int) -> Iterator[float]:
        """A walk over equilibria."""
        from .local_search.search import local_search

        yield from local_search(self._layout(narrow=False), self._search, seed)

    def tree_search(self, seed: int) -> Iterator[float]:
        """Branch and bound, inside the load windows where there are any."""
        from .tree_search.search import Tree

        problem = self._problem
        if not by_thresholds(problem) and comparisons(problem) > MAX_COMPARISONS:
            raise GaveUp("the followers have too many actions to compare")
        crowd = sum(group.size * sum(map(len, group.actions)) for group in problem.classes)
        if crowd >= (2**59 if by_thresholds(problem) else 2**40):
            raise GaveUp("its sums of followers would not fit in 64 bits")
        with self._lock:
            if self._tree is None:
                narrow = (
                    options(problem) > WINDOWS_FROM and problem.singleton_followers and problem.increasing
                )
                self._tree = Tree(self._layout(narrow), self._search, by_thresholds(problem))
        yield from self._tree.steps(seed)

    def _layout(self, narrow: bool) -> "Layout":
        from .layout import Layout

        problem, checkpoint = self._problem, self._search.checkpoint
        with self._lock:
            if narrow not in self._layouts:
                whole = [(0, load) for load in problem.greatest_load]
                windows = load_windows(problem, checkpoint) if narrow else whole
                if (size := sum(high - low + 1 for low, high in windows)) > MAX_OPTIONS:
                    raise GaveUp(f"it would need a table of {size:,} loads, and holds {MAX_OPTIONS:,}")
                self._layouts[narrow] = Layout(problem, windows, checkpoint)
            return self._layouts[narrow]
