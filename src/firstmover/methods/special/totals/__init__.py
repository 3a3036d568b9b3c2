"""Exact searches for a total cost, on games small enough to tabulate."""

from collections.abc import Iterator

from ...core.contract import Search, Task
from ...core.layout import count_options
from ...core.names import INTEGER_PROGRAM
from ...core.schedule import Job
from . import integer_program


def jobs(task: Task, search: Search) -> list[Job]:
    """Each ends at once if it does not suit the task.

    The integer program pays where costs jump about, or a fleet meets selfish followers. Elsewhere it waits.
    """
    problem = task.problem
    likely = not problem.mostly_rising or len({group.selfish for group in problem.classes}) > 1
    steps, setup = integer_program.technique(task, search), 0.15 + 3e-5 * count_options(problem)
    return [
        Job("box search", _boxes(task, search), 0.03, faith=0.5),
        Job(INTEGER_PROGRAM, steps, setup, faith=0.4 * likely, waited=0 if likely else 30 * setup),
    ]


def _boxes(task: Task, search: Search) -> Iterator[float]:
    from . import boxes

    if boxes.suits(task):
        yield from boxes.technique(task, search)
