"""Every follower needs a seat. Seat v of a resource takes one who bears both v and the resource's floor."""

from cython.cimports.firstmover.methods.core.arithmetic import INFINITE
from cython.cimports.firstmover.methods.special.clause_learning.edges import borne

from ...core.buffers import pieces, short_integers
from .edges import Edges
from .reason import Reason


class Seats:
    """A flow from classes to seats, repaired from node to node. The fields are described in `seats.pxd`."""

    def __init__(self, edges: Edges, reason: Reason) -> None:
        self.edges, self.reason, zero = edges, reason, short_integers([0])
        self.seated, self._standing = zero * edges.count, short_integers(edges.size)
        self._unseated = sum(edges.size)
        self._base, self._sitting = map(short_integers, pieces([[0] * (top + 1) for top in edges.ceiling]))
        self._taken, self._most = zero * edges.resources, zero * edges.resources
        self._queued, self._leaves, self._replaces, self._queue = [zero * edges.classes for _ in range(4)]

    def _sit(self, e: int, count: int) -> None:
        self.seated[e] += count
        self._sitting[self._base[self.edges.resource[e]] + self.edges.reach[e]] += count
        self._standing[self.edges.group[e]] -= count
        self._unseated -= count

    def move(self, e: int, reach: int) -> None:
        """Give an edge a new reach. If that falls, `evict` must follow."""
        count = self.seated[e]
        self._sit(e, -count)
        self.edges.reach[e] = reach
        self._sit(e, count if reach else 0)

    def evict(self, i: int) -> None:
        """Make followers stand until, for each v, at most v of those on i reach no further than v."""
        total = 0
        for v in range(max(1, self.edges.floor[i]), self.edges.ceiling[i] + 1):
            total += self._sitting[self._base[i] + v]
            u = self.edges.user_start[i]
            while total > v:
                e, u = self.edges.user[u], u + 1
                if self.edges.reach[e] == v:
                    count = min(self.seated[e], total - v)
                    self._sit(e, -count)
                    total -= count

    def seat_all(self) -> bool:
        """Seat everyone, or leave the reason why some classes have too few seats."""
        while self._unseated:
            first, lowest = 0, INFINITE
            for t in range(self.edges.classes):
                if self._standing[t] and self.edges.clauses.high[self.edges.resources + t] < lowest:
                    first, lowest = t, self.edges.clauses.high[self.edges.resources + t]
            if count := self._augment(first):
                self._explain(count)
                return False
        return True

    def _free(self, i: int, low: int, high: int) -> tuple[int, int]:
        """How many more could sit within each reach from low to high, and the first at which that is none."""
        total, free = 0, INFINITE
        for v in range(max(1, self.edges.floor[i]), high + 1):
            total += self._sitting[self._base[i] + v]
            if v >= low:
                free = min(free, v - total)
                if not free:
                    return 0, v
        return free, 0

    def _augment(self, first: int) -> int:
        """Seat some of a class by moving others along. Returns 0, or how many classes compete in vain."""
        for i in range(self.edges.resources):
            self._taken[i] = 0
        self._queue[0], self._queued[first], head, tail, last, free = first, True, 0, 1, -1, 0
        while head < tail and last < 0:
            t, head = self._queue[head], head + 1
            for e in range(self.edges.class_start[t], self.edges.class_start[t + 1]):
                i = self.edges.resource[e]
                if self.edges.reach[e] <= self._taken[i]:
                    continue
                free, taken = self._free(i, self.edges.reach[e], self.edges.ceiling[i])
                if free:
                    last = e
                    break
                self._taken[i] = taken
                self.edges.clauses.work += self.edges.user_start[i + 1] - self.edges.user_start[i]
                for u in range(self.edges.user_start[i], self.edges.user_start[i + 1]):
                    other = self.edges.user[u]
                    rival = self.edges.group[other]
                    if self.seated[other] and self.edges.reach[other] <= taken and not self._queued[rival]:
                        self._queued[rival], self._leaves[rival], self._replaces[rival] = True, other, e
                        self._queue[tail], tail = rival, tail + 1
        for place in range(tail):
            self._queued[self._queue[place]] = False
        if last < 0:
            return tail
        self._shift(first, last, min(free, self._standing[first]))
        return 0

    def _shift(self, first: int, last: int, count: int) -> None:
        """Move as many along the path as each of its steps allows, and `count` at most."""
        t = self.edges.group[last]
        while t != first and count > 1:
            out, into = self._leaves[t], self._replaces[t]
            free = self._free(self.edges.resource[out], self.edges.reach[into], self.edges.reach[out] - 1)[0]
            count, t = min(count, self.seated[out], free), self.edges.group[into]
        self._sit(last, count)
        t = self.edges.group[last]
        while t != first:
            self._sit(self._leaves[t], -count)
            self._sit(self._replaces[t], count)
            t = self.edges.group[self._replaces[t]]

    def _explain(self, count: int) -> None:
        """The queued classes outnumber the taken seats. A floor, a ceiling or a threshold denies each other.

        While more than one is left standing, some other seats can be granted, which needs no condition.
        """
        spare = -1
        for i in range(self.edges.resources):
            self._most[i] = 0
        for place in range(count):
            t = self._queue[place]
            spare += self._standing[t]
            for e in range(self.edges.class_start[t], self.edges.class_start[t + 1]):
                self._most[self.edges.resource[e]] = max(
                    self._most[self.edges.resource[e]], borne(self.edges, e)
                )
        self.reason.begin()
        for i in range(self.edges.resources):
            self.reason.limit[i] = self._taken[i]
            if self._most[i] <= self._taken[i]:
                continue
            if self._most[i] - self._taken[i] <= spare:
                spare -= self._most[i] - self._taken[i]
                self.reason.limit[i] = self._most[i]
            elif self._taken[i] == self.edges.ceiling[i]:
                self.reason.ceiling[i], self.reason.limit[i] = self._taken[i], self.reason.unlimited
            else:
                self.reason.floor[i] = max(self._most[i] + 1, self.edges.least[i])
                self.reason.limit[i] = self.reason.floor[i] - 1
        for place in range(count):
            self.reason.hold_down(self._queue[place])
