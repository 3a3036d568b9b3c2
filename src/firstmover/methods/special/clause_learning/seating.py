"""Singleton followers: learn clauses on loads and thresholds, and leave the counting to matchings.

Clause learning alone needs exponentially many steps to see that followers outnumber their seats.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

from ...core.contract import Search
from .box import Box
from .edges import Edges
from .gaps import close_gaps
from .matchings import Matchings

RESTART = 100
"""Conflicts between restarts, times a ruler sequence."""
LOOSE_EVERY = 4
"""One slice in so many searches loosely, the second among them."""
LEARNT_WORDS = 150_000
"""Learnt clauses are thinned when they fill this much of the arena."""
SECONDS_PER_STEP = 6e-9
SECONDS_PER_WORD, SECONDS_PER_LEVEL = 5e-8, 4e-7


class Seating:
    """A search of one box that can be resumed. It ends `refuted`, or with a `configuration`."""

    def __init__(self, box: Box, start: Sequence[int], checkpoint: Callable[[], None] = lambda: None) -> None:
        """The search first tries the loads `start`."""
        self.box, self.restarts, self.slices = box, 0, 0
        self.configuration: list[dict[int, int]] | None = None
        self.guess: list[dict[int, int]] | None = None
        """An equilibrium from the loose search, which may lie below the box. There is one at most."""
        self.edges = Edges(box, LEARNT_WORDS, checkpoint)
        self.matchings = Matchings(self.edges)
        self.clauses = self.matchings.clauses
        self.refuted = not self.edges.define_thresholds()
        self.edges.aim_at(start)
        self.full = self.clauses.filled + LEARNT_WORDS
        self.effort = SECONDS_PER_WORD * self.clauses.filled + SECONDS_PER_LEVEL * self.edges.entries

    def run(self, budget: float, search: Search) -> float:
        """Search for about `budget` nominal seconds, and return how many it took.

        Conflicts can hold the search in a region that plays no part in the proof, so each slice forgets
        where they were. It keeps the clauses and the last values.
        """
        self.clauses.forget_activity()
        loosely = self.box.pure and self.guess is None and self.slices % LOOSE_EVERY == 1
        self.slices += 1
        spent, self.effort = self.effort, 0.0
        while not self.refuted and self.configuration is None and spent < budget:
            search.checkpoint()
            self.restarts += 1
            self.clauses.work = 0
            found = self.matchings.search(RESTART * min(4, self.restarts & -self.restarts), loosely)
            spent += SECONDS_PER_STEP * self.clauses.work
            if found:
                seated, pieces = list(self.matchings.seats.seated), pairwise(self.edges.class_start)
                counts = [seated[start:end] for start, end in pieces]
                if loosely:
                    self.guess = _sparse(close_gaps(self.box, counts, list(self.edges.ceiling)))
                    return spent
                self.configuration = _sparse(counts)
            else:
                self.refuted = found is False or not self._restart()
        return spent

    def _restart(self) -> bool:
        """When the arena is full, forget the clauses that span most levels. False if one is broken."""
        self.clauses.rescale_activity()
        glue = 12
        while self.clauses.filled > self.full - (glue < 12) * LEARNT_WORDS // 2:
            if not self.clauses.thin(glue):
                return False
            glue -= 1
        return True


def _sparse(counts: list[list[int]]) -> list[dict[int, int]]:
    return [{a: count for a, count in enumerate(own) if count} for own in counts]
