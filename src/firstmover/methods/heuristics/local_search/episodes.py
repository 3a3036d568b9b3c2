"""Walks that try one pure commitment after another."""

from collections.abc import Sequence

from cython.cimports.libc.math import INFINITY

from ...core.buffers import filled, reals
from .tables import WalkTables
from .walk import Walk


class EpisodicWalk(Walk):
    """Each episode starts afresh from the point kept. See `episodes.pxd` for the fields."""

    def __init__(self, tables: WalkTables, start: Sequence[int]) -> None:
        super().__init__(tables, start)
        index, self.left = tables.index, 0
        self.fewest, self.tries = filled(index.actions), filled(index.actions)
        prices = [self.leader_price[o] for o in tables.cheapest]
        actions = zip(tables.problem.leader_actions, self.leader_extra, strict=True)
        self.bound = reals([sum([prices[i] for i in action], extra) for action, extra in actions])

    def begin_episode(self, target: float, work: int) -> int:
        """Commit to an action that came close or is little tried. A first try has so much `work`."""
        b, least = 0, INFINITY
        for other in range(self.index.actions):
            score = (self.fewest[other] + 1.0) ** 2 * self.tries[other]
            if score < least and self.bound[other] < target:
                b, least = other, score
        self.restore()
        for other in range(self.index.actions):
            self.share[other] = other == b
        self.action, self.fewest[b] = b, self.index.classes
        self.tries[b] += 1
        self.left = work * (3 + self.tries[b]) // 4
        return b

    def end_episode(self) -> float:
        """The present point is an equilibrium. Returns the leader's cost."""
        self.left, self.tries[self.action], self.fewest[self.action] = 0, 0, 0
        return self.action_cost(self.action)
