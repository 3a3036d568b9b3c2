"""The box search: an exact search for a total cost, in small singleton games."""

from collections.abc import Iterator

from ...core.contract import Search, Task
from ...core.schedule import Job


def job(task: Task, search: Search) -> Job:
    """It ends at once if it does not suit the task."""
    return Job("box search", _boxes(task, search), 0.03, faith=0.5)


def _boxes(task: Task, search: Search) -> Iterator[float]:
    from . import boxes

    if boxes.suits(task):
        yield from boxes.technique(task, search)
