"""Exact searches for a total cost, on games small enough to tabulate."""

from collections.abc import Iterator

from ...core.contract import Search, Task
from ...core.layout import count_options
from ...core.names import INTEGER_PROGRAM
from ...core.schedule import Job
from . import integer_program


def jobs(task: Task, search: Search) -> list[Job]:
    """Each ends at once if it does not suit the task."""
    setup = 0.15 + 3e-5 * count_options(task.problem)
    return [
        Job("box search", _boxes(task, search), 0.03, faith=0.5),
        Job(INTEGER_PROGRAM, integer_program.technique(task, search), setup, faith=0.4),
    ]


def _boxes(task: Task, search: Search) -> Iterator[float]:
    from . import boxes

    if boxes.suits(task):
        yield from boxes.technique(task, search)
