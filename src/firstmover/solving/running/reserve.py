"""One time limit over a plan with its baseline, and then the plan's worst equilibrium."""

import math
import time

from .options import deadline_after

_RESERVE = 0.1
"""This share of the time limit is kept back for the worst equilibrium."""
_MARGIN = 0.02
"""This share, up to a second, is for the last search to stop, and for the three answers to be built."""
_PATIENCE = 0.2
"""Once the plan is done, neither the baseline nor the worst case takes more than this share."""


class Reserve:
    """`first_seconds` is the time limit of the plan and its baseline."""

    def __init__(self, time_limit: float | None) -> None:
        self._deadline = deadline_after(time_limit)
        self._seconds = math.inf if time_limit is None else float(time_limit)
        self.first_seconds = (1 - _RESERVE) * self._seconds

    def has_waited(self, planned_at: float | None) -> bool:
        """Whether the baseline has had its time since the plan was done, if it is."""
        return planned_at is not None and time.monotonic() > planned_at + _PATIENCE * self._seconds

    def last_deadline(self) -> float:
        """That of the worst case, if it starts now."""
        margin = min(_MARGIN * self._seconds, 1)
        return min(self._deadline - margin, time.monotonic() + _PATIENCE * self._seconds)
