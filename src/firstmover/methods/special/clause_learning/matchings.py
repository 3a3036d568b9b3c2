"""Clause learning with two matchings that every equilibrium of singleton followers contains."""

import cython
from cython.cimports.firstmover.methods.special.clause_learning.edges import borne

from .edges import Edges
from .floors import Floors
from .reason import Reason
from .seats import Seats


class Matchings:
    """Once every variable has a value the two agree, and the seats are an equilibrium."""

    def __init__(self, edges: Edges) -> None:
        self.edges, self.clauses, self.reason = edges, edges.clauses, Reason(edges)
        self.seats, self.floors = Seats(edges, self.reason), Floors(edges, self.reason)

    def search(self, conflicts: int, loosely: bool) -> bool | None:
        """Whether there is a configuration, or None after so many conflicts or with no room for more.

        `loosely`, seats may stay empty and thresholds are tried high, which finds a seating far sooner.
        """
        outcome = self._unlocked(conflicts, loosely)
        return None if outcome < 0 else bool(outcome)

    def _unlocked(self, conflicts: int, loosely: bool) -> int:
        with cython.nogil:
            return self._search(conflicts, loosely)

    def _search(self, conflicts: int, loosely: bool) -> int:
        while conflicts and self.clauses.filled <= self.clauses.capacity:
            size = self.clauses.propagate()
            if size < 0:
                self._catch_up()
                if not ((loosely or self.floors.fill_all()) and self.seats.seat_all()):
                    size = self.reason.clause()
            if size >= 0:
                conflicts -= 1
                if not self.clauses.learn(size):
                    return 0
            elif not self.clauses.decide(self.edges.resources + self.edges.classes * (not loosely)):
                return 1
        self.clauses.backtrack(0)
        return -1

    def _catch_up(self) -> None:
        """Take in the variables that have changed. Followers who no longer fit their places leave them."""
        for i in range(self.edges.resources):
            if not self.clauses.moved[i]:
                continue
            self.edges.floor[i] = self.edges.least[i] + self.clauses.low[i]
            self.edges.ceiling[i] = self.edges.least[i] + self.clauses.high[i]
            for u in range(self.edges.user_start[i], self.edges.user_start[i + 1]):
                self._update(self.edges.user[u])
        for t in range(self.edges.classes):
            if self.clauses.moved[self.edges.resources + t]:
                self.clauses.moved[self.edges.resources + t] = False
                for e in range(self.edges.class_start[t], self.edges.class_start[t + 1]):
                    if self._update(e):
                        self.clauses.moved[self.edges.resource[e]] = True
        for i in range(self.edges.resources):
            if self.clauses.moved[i]:
                self.clauses.moved[i] = False
                self.seats.evict(i)
                self.floors.release(i)
        self.clauses.work += self.edges.classes + self.edges.resources

    def _update(self, e: int) -> bool:
        """Returns whether the edge's reach has changed."""
        i = self.edges.resource[e]
        reach = min(borne(self.edges, e), self.edges.ceiling[i])
        if reach < self.edges.floor[i]:
            reach = 0
        self.clauses.work += 1
        if reach == self.edges.reach[e]:
            return False
        self.seats.move(e, reach)
        if not reach:
            self.floors.place(e, -self.floors.placed[e])
        return True
