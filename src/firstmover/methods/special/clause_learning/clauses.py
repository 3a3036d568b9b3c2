"""Conflict-driven clause learning over integer variables in the order encoding.

Atom `first[x] + v` says that variable x is at least v. Literal 2·atom affirms it and 2·atom + 1 denies it.
Each variable also has atoms for 0 and for one past its top, which are fixed from the start.
"""

from array import array
from collections.abc import Sequence
from itertools import accumulate

from cython.cimports.firstmover.methods.special.clause_learning.arena import (
    BODY,
    DECIDED,
    GLUE,
    NEXT,
    RESUME,
    SIZE,
)

from ...core.buffers import filled_reals, short_integers

DECAY = 0.98


class Clauses:
    """The clauses and a partial assignment. The fields are described in `clauses.pxd`."""

    def __init__(self, tops: Sequence[int], capacity: int) -> None:
        """Variables from 0 to their `tops`, and `capacity` words for clauses."""
        *first, atoms = accumulate([top + 2 for top in tops], initial=0)
        self.moved = array("b", [1]) * len(tops)
        self.first, self.low, self.high = (
            short_integers([*first, atoms]),
            short_integers([0] * len(tops)),
            short_integers(tops),
        )
        self.owner = short_integers([x for x, top in enumerate(tops) for _ in range(top + 2)])
        zeros = short_integers([0])
        self.level, self._reason, self._trail = zeros * atoms, zeros * atoms, zeros * atoms
        self._phase, self._seen, self._counted = [array("b", [0]) * atoms for _ in range(3)]
        self._truth = truth = array("b", [0]) * (2 * atoms)
        for zero, top in zip(first, tops, strict=True):
            for fact in (2 * zero, 2 * (zero + top + 1) + 1):
                truth[fact], truth[fact ^ 1] = 1, -1
        self.capacity = capacity
        self._assigned = self._visited = self._depth = self.filled = self.work = 0
        self._arena, self._watches = zeros * (capacity + BODY + atoms), short_integers([-1]) * (2 * atoms)
        self.conflict = zeros * (1 + atoms)
        self._activity, self._most_active = filled_reals(len(self.owner)), filled_reals(len(self.low))
        self._bump = 1.0

    def rescale_activity(self) -> None:
        """Keep the activities from overflowing."""
        for atom in range(len(self._activity)):
            self._activity[atom] /= self._bump
        for x in range(len(self._most_active)):
            self._most_active[x] /= self._bump
        self._bump = 1.0

    def forget_activity(self) -> None:
        """Decide as if there had been no conflict."""
        self._activity, self._most_active = filled_reals(len(self.owner)), filled_reals(len(self.low))
        self._bump = 1.0

    def prefer(self, values: Sequence[int]) -> None:
        """Try these values of the variables first."""
        for atom in range(len(self.owner)):
            self._phase[atom] = atom - self.first[self.owner[atom]] > values[self.owner[atom]]

    def thin(self, greatest_glue: int) -> bool:
        """At level 0, forget the clauses that span more levels. False if one of the others is broken."""
        for literal in range(len(self._watches)):
            self._watches[literal] = -1
        end, self.filled, self._visited, place = self.filled, 0, 0, 0
        while place < end:
            size, glue = self._arena[place + SIZE], self._arena[place + GLUE]
            for k in range(size):
                self.conflict[k] = self._arena[place + BODY + k]
            place += BODY + size
            if glue <= greatest_glue and not self.add(size, glue):
                return False
        return True

    def add(self, size: int, glue: int) -> bool:
        """At level 0, keep what is still open of the clause in `conflict`. False if it is broken."""
        kept = 0
        for k in range(size):
            if self._truth[self.conflict[k]] > 0:
                return True
            if not self._truth[self.conflict[k]]:
                self.conflict[kept], kept = self.conflict[k], kept + 1
        if kept == 1:
            self.assign(self.conflict[0], DECIDED)
        elif kept:
            self._attach(kept, glue)
        return kept > 0

    def assign(self, literal: int, reason: int) -> None:
        """Make an open literal true, and with it every weaker one."""
        x, denied, weaker = self.owner[literal >> 1], literal & 1, literal
        self.moved[x] = True
        if denied:
            self.high[x] = (literal >> 1) - self.first[x] - 1
        else:
            self.low[x] = (literal >> 1) - self.first[x]
        while not self._truth[weaker]:
            self._truth[weaker], self._truth[weaker ^ 1] = 1, -1
            self.level[weaker >> 1] = self._depth
            self._reason[weaker >> 1] = reason if weaker == literal else -2 - literal
            self._trail[self._assigned] = weaker
            self._assigned += 1
            weaker += 4 * denied - 2

    def backtrack(self, level: int) -> None:
        """Undo everything above `level`, and remember each atom's last value."""
        while self._assigned and self.level[self._trail[self._assigned - 1] >> 1] > level:
            self._assigned -= 1
            literal = self._trail[self._assigned]
            self._truth[literal] = self._truth[literal ^ 1] = 0
            x, self._phase[literal >> 1] = self.owner[literal >> 1], literal & 1
            self.moved[x] = True
            if literal & 1:
                self.high[x] = max(self.high[x], (literal >> 1) - self.first[x])
            else:
                self.low[x] = min(self.low[x], (literal >> 1) - self.first[x] - 1)
        self._depth, self._visited = level, min(self._visited, self._assigned)

    def _attach(self, size: int, glue: int) -> int:
        """Keep the clause in `conflict`, watching the first two of its literals. Returns its place."""
        place = self.filled
        self._arena[place + SIZE], self._arena[place + GLUE] = size, glue
        self._arena[place + RESUME] = BODY + 2
        for k in range(size):
            self._arena[place + BODY + k] = self.conflict[k]
        for k in range(2):
            self._arena[place + NEXT + k], self._watches[self.conflict[k]] = (
                self._watches[self.conflict[k]],
                place,
            )
        self.filled += BODY + size
        return place

    def propagate(self) -> int:
        """Unit propagation. Returns the size of a broken clause, copied to `conflict`, or −1."""
        while self._visited < self._assigned:
            false = self._trail[self._visited] ^ 1
            self._visited += 1
            link, place = -1, self._watches[false]
            while place >= 0:
                self.work += 1
                body = place + BODY
                side = 1 if self._arena[body + 1] == false else 0
                other, following = self._arena[body + 1 - side], self._arena[place + NEXT + side]
                end = body + self._arena[place + SIZE]
                k = end if self._truth[other] > 0 else self._open_literal(place, end)
                if k < end:
                    literal = self._arena[k]
                    self._arena[body + side], self._arena[k] = literal, false
                    self._arena[place + NEXT + side], self._watches[literal] = self._watches[literal], place
                    if link < 0:
                        self._watches[false] = following
                    else:
                        self._arena[link] = following
                elif self._truth[other] < 0:
                    for k in range(body, end):
                        self.conflict[k - body] = self._arena[k]
                    return end - body
                else:
                    link = place + NEXT + side
                    if not self._truth[other]:
                        self.assign(other, place)
                place = following
        return -1

    def _open_literal(self, place: int, end: int) -> int:
        """Where an unwatched literal is not false, or `end`. The scan resumes where it last stopped."""
        resume = k = place + self._arena[place + RESUME]
        while k < end and self._truth[self._arena[k]] < 0:
            k += 1
        if k == end:
            k = place + BODY + 2
            while k < resume and self._truth[self._arena[k]] < 0:
                k += 1
            if k == resume:
                return end
        self._arena[place + RESUME] = k - place
        return k

    def bump(self, atom: int, share: float) -> None:
        """Make an atom likelier to be decided next."""
        self._activity[atom] += share * self._bump
        self._most_active[self.owner[atom]] = max(self._most_active[self.owner[atom]], self._activity[atom])

    def decide(self, hopeful_from: int) -> bool:
        """Give the most active open atom its last value, or from that variable on, true. False if none."""
        best, most = -1, -1.0
        for x in range(len(self.low)):
            if self._most_active[x] > most:
                for atom in range(self.first[x] + self.high[x], self.first[x] + self.low[x], -1):
                    if self._activity[atom] > most:
                        best, most = atom, self._activity[atom]
        if best >= 0:
            self._depth += 1
            self.assign(2 * best + (self._phase[best] if self.owner[best] < hopeful_from else 0), DECIDED)
        return best >= 0

    def learn(self, size: int) -> bool:
        """Learn from the broken clause in `conflict`, jump back and assert. False at level 0."""
        level = 0
        for k in range(size):
            level = max(level, self.level[self.conflict[k] >> 1])
        if level == 0:
            return False
        self.backtrack(level)
        size, glue = self._shorten(self._resolve(size)), 1
        for own in range(level):
            self._counted[own] = 0
        for k in range(1, size):
            own = self.level[self.conflict[k] >> 1]
            glue, self._counted[own] = glue + 1 - self._counted[own], 1
            if own > self.level[self.conflict[1] >> 1]:
                self.conflict[1], self.conflict[k] = self.conflict[k], self.conflict[1]
        self.backtrack(self.level[self.conflict[1] >> 1] if size > 1 else 0)
        self.assign(self.conflict[0], self._attach(size, glue) if size > 1 else DECIDED)
        self._bump /= DECAY
        return True

    def _resolve(self, size: int) -> int:
        """Resolve until one literal of the last level is left, and put it first. The others stay marked."""
        self.conflict[size] = self.conflict[0]
        kept, pending, position = 1, 0, self._assigned
        for k in range(1, size + 1):
            literal = self.conflict[k]
            if self._mark(literal):
                last = self.level[literal >> 1] == self._depth
                self.conflict[kept], kept, pending = literal, kept + (not last), pending + last
        while True:
            position -= 1
            while not self._seen[self._trail[position] >> 1]:
                position -= 1
            pivot, pending = self._trail[position], pending - 1
            self._seen[pivot >> 1], reason = 0, self._reason[pivot >> 1]
            if not pending:
                self.conflict[0] = pivot ^ 1
                return kept
            for k in range(self._arena[reason + SIZE] if reason >= 0 else 1):
                literal = self._arena[reason + BODY + k] if reason >= 0 else (-2 - reason) ^ 1
                if literal != pivot and self._mark(literal):
                    last = self.level[literal >> 1] == self._depth
                    self.conflict[kept], kept, pending = literal, kept + (not last), pending + last

    def _mark(self, literal: int) -> bool:
        """Mark a literal's atom, and say whether it is news: neither marked before nor fixed at level 0."""
        if not self.level[literal >> 1] or self._seen[literal >> 1]:
            return False
        self._seen[literal >> 1] = 1
        self.bump(literal >> 1, 1.0)
        return True

    def _shorten(self, size: int) -> int:
        """Drop the literals that the others imply, and clear the marks."""
        kept = 1
        for k in range(1, size):
            if not self._is_implied(self.conflict[k] >> 1):
                self.conflict[kept], self.conflict[k] = self.conflict[k], self.conflict[kept]
                kept += 1
        for k in range(1, size):
            self._seen[self.conflict[k] >> 1] = 0
        return kept

    def _is_implied(self, atom: int) -> bool:
        """Follow reasons that have one unmarked literal, until one has none or several."""
        while self._reason[atom] != DECIDED:
            reason, unmarked, cause = self._reason[atom], 0, -1
            if reason < 0:
                cause = (-2 - reason) >> 1
                unmarked = 1 - self._seen[cause]
            else:
                for m in range(reason + BODY, reason + BODY + self._arena[reason + SIZE]):
                    other = self._arena[m] >> 1
                    if other != atom and self.level[other] and not self._seen[other]:
                        unmarked, cause = unmarked + 1, other
            if unmarked != 1:
                return unmarked == 0
            atom = cause
        return False
