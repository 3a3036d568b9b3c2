"""Local search over equilibria. It runs in floating point, and its finds are finished exactly."""

from collections.abc import Iterator

from ...core.contract import Search
from ...core.layout import MAX_OPTIONS, Layout, count_options
from ...core.problem import Problem
from ...core.schedule import Job
from ...tree.layouts import SECONDS_PER_OPTION, Layouts

SPARE_SEATS = 30
"""The seating walk may double a load, and then add twice the mean load and this many."""


def technique(layouts: Layouts, search: Search, seed: int) -> Iterator[float]:
    """Improve the incumbent for as long as it is asked."""
    from ...core.fitting import first_fit
    from .search import local_search

    yield from local_search(layouts.whole(), first_fit(layouts.problem, search.checkpoint), search, seed)


def suits_seating(problem: Problem) -> bool:
    """Whether the followers are singleton, of weight 1, and few enough to list their likely loads."""
    return problem.singleton_followers and not problem.weighted and _seats(problem) <= MAX_OPTIONS


def seating_job(search: Search, seed: int) -> Job:
    """The seating walk needs a far smaller table than the others, so it runs apart from them."""
    problem = search.task.problem
    setup = SECONDS_PER_OPTION * min(_seats(problem), count_options(problem))
    return Job("seating walk", _seating(search, seed), setup, trickle=0.3, complete=False, waited=0.2)


def _seats(problem: Problem) -> int:
    return 4 * sum(group.size for group in problem.classes) + (SPARE_SEATS + 1) * len(problem.names)


def _seating(search: Search, seed: int) -> Iterator[float]:
    from .search import seating_search

    if incumbent := search.incumbent:
        problem, loads = search.task.problem, incumbent[1].loads
        spare = SPARE_SEATS + 2 * sum(group.size for group in problem.classes) // len(problem.names)
        pairs = zip(problem.names, problem.greatest_load, strict=True)
        windows = [(0, min(greatest, 2 * loads[name] + spare)) for name, greatest in pairs]
        start = problem.configuration(incumbent[0].followers)
        yield from seating_search(Layout(problem, windows, search.checkpoint), start, search, seed)
