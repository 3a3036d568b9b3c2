"""Tree search: branch and bound over loads, probabilities and counts, in outward-rounded integers."""

import threading
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from ..core.contract import GaveUp, Search
from ..core.problem import Problem
from .layouts import Layouts

if TYPE_CHECKING:
    from .search import Tree

MAX_THRESHOLD_CLASSES = 6
MAX_COMPARISONS = 30_000_000


def by_thresholds(problem: Problem) -> bool:
    """Whether the tree should use thresholds in place of pairwise comparisons."""
    return (
        problem.singleton_followers and len(problem.classes) <= MAX_THRESHOLD_CLASSES and not problem.weighted
    )


def comparisons(problem: Problem) -> int:
    """The size of one round of the pairwise rules."""
    return sum(
        len(group.actions) * sum(map(len, group.actions), len(problem.names)) for group in problem.classes
    )


def seconds(layouts: Layouts) -> float:
    """The nominal time to set the tree up and make a first dive."""
    problem = layouts.problem
    return layouts.seconds(narrow=True) + (0 if by_thresholds(problem) else 1e-6 * comparisons(problem))


def leaves(problem: Problem, checkpoint: Callable[[], None]) -> Iterator[list[dict[int, int]]]:
    """Each equilibrium once and in constant memory, for a leader with one action. It may raise `GaveUp`."""
    from .listing import equilibria

    check_size(problem, thresholds=False)
    return equilibria(Layouts(problem, checkpoint).narrow(), checkpoint)


class SharedTree:
    """One tree for all workers, which the first to need it sets up."""

    def __init__(self, build: "Callable[[], Tree]") -> None:
        self._build, self._lock = build, threading.Lock()
        self._tree: Tree | None = None

    def technique(self, seed: int) -> Iterator[float]:
        """One worker's share of the search."""
        with self._lock:
            self._tree = self._tree or self._build()
        yield from self._tree.steps(seed)


def shared_tree(search: Search, layouts: Layouts) -> SharedTree:
    """The tree with the rules that suit the game."""

    def build() -> "Tree":
        from .search import Tree

        check_size(layouts.problem, thresholds := by_thresholds(layouts.problem))
        return Tree(layouts.narrow(), search, thresholds)

    return SharedTree(build)


def check_size(problem: Problem, thresholds: bool) -> None:
    """Raise `GaveUp` if the game is too large for these rules."""
    if not thresholds and comparisons(problem) > MAX_COMPARISONS:
        raise GaveUp("the followers have too many actions to compare")
    crowd = sum(group.size * group.weight * sum(map(len, group.actions)) for group in problem.classes)
    if crowd >= 2**59:
        raise GaveUp("its sums of followers would not fit in 64 bits")
