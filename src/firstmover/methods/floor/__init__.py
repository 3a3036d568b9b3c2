"""The floor under every game: equilibria by moving followers in bulk, and bounds for all her actions.

It serves listed actions and networks alike, and generates routes by shortest paths.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from ...model.profile import Profile
from ..core.contract import Search, Task

if TYPE_CHECKING:
    from .explorer import Explorer

WAIT_SECONDS = 0.1


class Floor:
    """The floor of one task, for one thread. Each part yields or returns its nominal seconds."""

    def __init__(self, task: Task, search: Search) -> None:
        self.task, self.search = task, search

    @cached_property
    def _explorer(self) -> "Explorer":
        from .commitments import Commitments
        from .totals import Totals

        return (Totals if self.task.total else Commitments)(self.task, self.search)

    def first(self) -> Iterator[float]:
        """Find an equilibrium, unless best responses cycle."""
        yield self._explorer.network.elapsed()

    def trials(self) -> Iterator[float]:
        """Look for better ones, for as long as it is asked."""
        for _ in self._explorer.trials():
            yield self._explorer.network.elapsed()

    def bounding(self) -> Iterator[float]:
        """Raise the bound, until more work would add little. It waits for an equilibrium to start from."""
        while self.search.upper is None:
            yield WAIT_SECONDS
        for _ in self._explorer.bounding():
            yield self._explorer.network.elapsed()

    def chaining(self) -> Iterator[float]:
        """Bound the leader's listed actions once, if the followers' are single resources."""
        from .commitments import Commitments

        assert isinstance(self._explorer, Commitments)
        for _ in self._explorer.chaining():
            yield self._explorer.network.elapsed()

    def reallocating(self) -> Iterator[float]:
        """Look for better ones among those who hold the full resources, if there are any."""
        from .reallocation.search import Reallocation

        for _ in Reallocation(self._explorer).turns():
            yield self._explorer.network.elapsed()

    def settle_from(self, guess: Profile) -> float:
        """Let the followers settle from a configuration that fits, and offer the result."""
        self._explorer.settle_from(guess)
        return self._explorer.network.elapsed()
