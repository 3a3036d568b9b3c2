"""Run the tree search inside one set of load windows."""

from collections.abc import Iterator

from ...core.contract import PartSearch, Search
from ...core.layout import Layout, Windows
from .. import by_thresholds
from ..search import Tree

SECONDS_PER_OPTION = 1e-5


def close(search: Search, windows: Windows, bound: int) -> Iterator[float]:
    """Offer `search` the best equilibrium within the windows, or go on until the incumbent is at `bound`."""
    problem = search.task.problem
    layout = Layout(problem, windows, search.checkpoint)
    yield 1e-3 + SECONDS_PER_OPTION * layout.index.options
    for seconds in Tree(layout, PartSearch(search, search.task), by_thresholds(problem)).steps(
        search.task.seed
    ):
        yield seconds
        if search.upper is not None and search.upper * problem.leader_cost.scale <= bound:
            return
