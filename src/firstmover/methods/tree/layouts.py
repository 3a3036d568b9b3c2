"""The tables of one problem, built on first use."""

import threading
from collections.abc import Callable
from functools import cached_property

from ..core.contract import GaveUp
from ..core.layout import MAX_OPTIONS, Layout, count_options
from ..core.problem import Problem
from .load_windows import has_windows

SECONDS_PER_OPTION = 2e-6
WINDOWS_FROM = 3000
"""With fewer options than this, the tree narrows the loads faster than windows would."""


class Layouts:
    """The layouts of one problem, built on first use and shared by every technique and thread."""

    def __init__(self, problem: Problem, checkpoint: Callable[[], None]) -> None:
        self.problem, self._checkpoint = problem, checkpoint
        self._lock = threading.Lock()
        self._built: dict[bool, Layout] = {}

    def seconds(self, narrow: bool = False) -> float:
        """The nominal time to build one."""
        problem, whole = self.problem, SECONDS_PER_OPTION * count_options(self.problem)
        if not (narrow and self._has_windows()):
            return whole
        slots = sum(len(group.actions) for group in problem.classes)
        return slots * (1e-5 + 2e-6 * len(problem.classes)) + whole * problem.has_capacities

    def _has_windows(self) -> bool:
        return count_options(self.problem) > WINDOWS_FROM and has_windows(self.problem)

    def whole(self) -> Layout:
        """Every load."""
        return self._layout(narrow=False)

    def narrow(self) -> Layout:
        """Only the load windows, where there are any and they are worth finding."""
        return self._layout(self._has_windows())

    @cached_property
    def _windows(self) -> list[tuple[int, int]]:
        from .load_windows.windows import load_windows

        return load_windows(self.problem, self._checkpoint)

    def _layout(self, narrow: bool) -> Layout:
        with self._lock:
            if narrow not in self._built:
                windows = self._windows if narrow else [(0, load) for load in self.problem.greatest_load]
                if (size := sum(high - low + 1 for low, high in windows)) > MAX_OPTIONS:
                    raise GaveUp(f"it would need a table of {size:,} loads, and holds {MAX_OPTIONS:,}")
                self._built[narrow] = Layout(self.problem, windows, self._checkpoint)
            return self._built[narrow]
