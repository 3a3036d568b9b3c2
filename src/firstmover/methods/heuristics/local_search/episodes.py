"""Walks that try one pure commitment after another."""

from collections.abc import Sequence

from cython.cimports.libc.math import INFINITY

from ...core.buffers import filled, integers
from .tables import WalkTables
from .walk import Walk


class EpisodicWalk(Walk):
    """Each episode starts afresh from the point kept. See `episodes.pxd` for the fields."""

    def __init__(self, tables: WalkTables, start: Sequence[int]) -> None:
        super().__init__(tables, start)
        self.left, self.bound = 0, tables.bounds
        self.fewest, self.tries = filled(tables.index.actions), filled(tables.index.actions)

    def start_from(self, counts: Sequence[int]) -> None:
        """Keep a configuration, and end the episode."""
        self.kept_counts, self.left = integers(counts), 0

    def begin_episode(self, target: float, work: int) -> int:
        """Commit to an action that came close or is little tried. A first try has so much `work`."""
        b, least = 0, INFINITY
        for other in range(self.index.actions):
            score = (self.fewest[other] + 1.0) ** 2 * self.tries[other]
            if score < least and self.bound[other] < target:
                b, least = other, score
        self.restore()
        self.commit_to(b)
        self.action, self.fewest[b] = b, self.index.classes
        self.tries[b] += 1
        self.left = work * (3 + self.tries[b]) // 4
        return b

    def end_episode(self) -> float:
        """The present point is an equilibrium. Returns the leader's cost."""
        self.left, self.tries[self.action], self.fewest[self.action] = 0, 0, 0
        return self.action_cost(self.action)
