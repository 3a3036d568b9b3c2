"""The techniques of `auto` that can be split, as one thread of the caller or of a worker runs them."""

import time
from dataclasses import replace

from ...model.game import has_routes
from .. import portfolio, tree
from ..core.contract import GaveUp, Search, Task
from ..core.names import LOCAL_SEARCH, TREE_SEARCH
from ..core.schedule import Job, give_turn
from ..tree.layouts import Layouts
from .subtrees import SplitTree

SPLIT = (TREE_SEARCH, LOCAL_SEARCH)
"""The jobs of every worker. Each has its own subtrees, and its own seed for finding incumbents."""


def schedule(task: Task, search: Search) -> tuple[list[Job], list[Job]]:
    """The jobs of `auto` on one thread: those that find a first equilibrium, and the rest.

    There are none for a game that `auto` solves without a tree.
    """
    if has_routes(task.game) or portfolio.direct_method(task):
        return [], []
    *first, (jobs,) = portfolio.stages(replace(task, workers=1), search)
    return [job for stage in first for job in stage[0]], jobs


class Searcher:
    """A tree, and the searches for incumbents that take turns with it."""

    def __init__(self, search: Search, jobs: list[Job]) -> None:
        """The search must have an incumbent. Raises `GaveUp` if the game is too large for a tree."""
        problem = search.task.problem
        thresholds = tree.by_thresholds(problem)
        tree.check_size(problem, thresholds)
        layout = Layouts(problem, search.checkpoint).narrow()
        assert search.incumbent
        self.basis = search.incumbent[0]
        """The incumbent that fixed the tree's units."""
        self.tree = SplitTree(layout, search, thresholds)
        self._search = search
        self._jobs = [
            replace(job, steps=self.tree.steps(search.task.seed)) if job.name == TREE_SEARCH else job
            for job in jobs
            if job.name in SPLIT
        ]

    @classmethod
    def if_splittable(cls, search: Search, jobs: list[Job]) -> "Searcher | None":
        """A searcher, or None if the game has no tree."""
        try:
            return (
                cls(search, jobs)
                if search.incumbent and any(job.name == TREE_SEARCH for job in jobs)
                else None
            )
        except GaveUp:
            return None

    def work(self, seconds: float, until_improved: bool = False) -> None:
        """Search for about so long, or until no subtree is waiting. Makes one dive at least."""
        end, before, dived = time.monotonic() + seconds, self._search.upper, False
        while self.tree.waiting:
            self._search.checkpoint()
            if dived and (time.monotonic() >= end or (until_improved and self._search.upper != before)):
                return
            job = min(self._jobs, key=lambda job: job.due)
            dived |= job.name == TREE_SEARCH
            try:
                give_turn(job, self._jobs, self._search)
            except (StopIteration, GaveUp) as end_of_job:
                if job.name == TREE_SEARCH and isinstance(end_of_job, GaveUp):
                    raise
                self._jobs.remove(job)
