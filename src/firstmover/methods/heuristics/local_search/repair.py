"""The repairing walk: force loads at which the leader beats the incumbent, then remove every regret.

It is a focused search (Selman, Kautz and Cohen, 1994). A follower with a regret moves, or somebody else does,
to lower a price that she pays or to raise one that tempts her. No move may lift the leader's cost to the
target. A class whose repairs are often refused gains weight (Morris, 1993), and moves that would add to its
regret are then refused in turn. So low prices spread outwards from the leader's resources.
"""

from collections.abc import Sequence

from cython.cimports.firstmover.methods.core.arithmetic import TOLERANCE
from cython.cimports.firstmover.methods.core.index import holds
from cython.cimports.firstmover.methods.heuristics.local_search.pins import cheaper_option
from cython.cimports.libc.math import INFINITY, log, sqrt

from ...core.buffers import filled, filled_reals
from .episodes import EpisodicWalk
from .tables import WalkTables

EPISODE = 1_500_000
"""The work of a first try at one action. Later tries are longer."""
OWN_MOVE, OWN_MOVE_WEIGHTED = 0.85, 0.65
"""How often the follower moves herself, in a class without weight and in one with."""
HEAVY = 0.5
"""A class with less weight is not asked about a move."""
CANDIDATES, NOISE = 3, 5.0
"""Another mover is the best of so many, at prices that are out by up to so many steps."""


class RepairingWalk(EpisodicWalk):
    """Its faults are the suspects. See `repair.pxd` for the fields."""

    def __init__(self, tables: WalkTables, start: Sequence[int]) -> None:
        super().__init__(tables, start)
        index = tables.index
        self._regret, self._fresh, self._weight = [filled_reals(index.classes) for _ in range(3)]
        self._suspects, self._place, self._met, self._asked = [filled(index.classes) for _ in range(4)]
        self._visit = 0
        self.start_from(start)

    def start_from(self, counts: Sequence[int]) -> None:
        """Regrets count in the median step from a stay to a join there."""
        super().start_from(counts)
        self.restore()
        self.price_all()
        steps = [abs(self.join[i] - self.stay[i]) for i in range(self.index.resources)]
        steps = sorted(filter(None, steps)) or [1.0]
        self._step = steps[len(steps) // 2]

    def anneal(self, heat: float, target: float, budget: int) -> float:
        """See `Walk.run`."""
        while self.work < budget:
            before = self.work
            if self.left <= 0 or self.action_cost(self.action) >= target:
                self._begin(target)
            elif self._suspected:
                self.fewest[self.action] = min(self.fewest[self.action], self._suspected)
                self._repair(self._suspects[self.pick(self._suspected)], heat, target)
                self.left -= self.work - before
            else:
                return self.end_episode()
        return INFINITY

    def _begin(self, target: float) -> None:
        """Commit to an action, and steer its loads below the target."""
        b, self._suspected = self.begin_episode(target, EPISODE), 0
        self.price_all()
        for t in range(self.index.classes):
            self._place[t], self._weight[t] = -1, 0
            self._suspect(t)
        limit = self.work + self.left // 2
        for attempt in range(2000):
            if self.action_cost(b) < target or self.work > limit:
                return
            i, self.work = self.any_resource(b), self.work + 60
            if (o := cheaper_option(self, i, 1 + attempt // 20, self.option[i])) >= 0:
                self.steer(i, o)

    def _repair(self, t: int, heat: float, target: float) -> None:
        self._regret[t] = self._regret_of(t)
        if not self._regret[t]:
            self._clear(t)
            return
        if self.luck() > (OWN_MOVE_WEIGHTED if self._weight[t] > HEAVY else OWN_MOVE):
            self._choose_other_mover()
        source, goal, self.work = self._source, self._goal, self.work + 150
        if source != goal and self.move(source, goal):
            cheap = self.action_cost(self.action) < target
            if not (cheap and self._is_accepted(source, goal, -heat * log(self.luck()))):
                self.move(goal, source)
                self._weight[t] += 1
        if self.luck() < 0.05:
            for other in range(self.index.classes):
                self._weight[other] *= 0.8
            self.work += self.index.classes

    def _regret_of(self, t: int) -> float:
        """A measure of a class's regrets. One of them, drawn in proportion, is left as the move."""
        first, last = self.index.slot_start[t], self.index.slot_start[t + 1]
        total, cheapest = 0.0, -1
        for s in range(first, last if self.index.selfish[t] else first):
            if not self.counts[s]:
                continue
            if self.index.disjoint[t] and cheapest < 0:
                cheapest = self.cheapest_join(t)
            best = cheapest if cheapest >= 0 and cheapest != s else self.best_move(s, -1, 0)
            if (gain := self.gain(s, best)) > TOLERANCE:
                own = (0.3 + gain / (self._step + 0.1 * gain)) * sqrt(1.0 * self.counts[s])
                total += own
                if self.luck() * total < own:
                    self._source, self._goal = s, best
        self.work += 10 + last - first
        return total

    def _choose_other_mover(self) -> None:
        """Replace the move by one that makes its source cheaper or its goal dearer, at a small loss."""
        lowers, i = self.luck() < 0.5, 0
        here, there = (self._source, self._goal) if lowers else (self._goal, self._source)
        for _ in range(8):
            first = self.index.member_start[here]
            i = self.index.member[first + self.pick(self.index.member_start[here + 1] - first)]
            if not holds(self.index, there, i):
                break
        leaves, most, found = lowers == (self.join[i] >= self.stay[i]), -INFINITY, 0
        first, users = self.index.user_start[i], self.index.user_start[i + 1] - self.index.user_start[i]
        self._source = self._goal
        for _ in range(10 * CANDIDATES):
            source = goal = self.index.user[first + self.pick(users)]
            self.work += 10
            if not leaves:
                source = self.occupied(self.index.slot_class[goal])
            elif self.counts[source]:
                goal = self.best_move(source, i, NOISE * self._step)
            if holds(self.index, source, i) == holds(self.index, goal, i):
                continue
            if (gain := self.gain(source, goal) + NOISE / 2 * self._step * self.luck()) > most:
                most, self._source, self._goal = gain, source, goal
            if (found := found + 1) == CANDIDATES:
                return

    def _is_accepted(self, source: int, goal: int, allowed: float) -> bool:
        """Metropolis's rule, on the weighted regrets of the classes whose prices the move has changed."""
        self._visit, self._touched = self._visit + 1, 0
        self._touch(source, goal)
        self._touch(goal, source)
        for k in range(self._touched):
            t = self._asked[k]
            if self._weight[t] > HEAVY:
                self._fresh[t] = self._regret_of(t)
                allowed -= self._weight[t] * (self._fresh[t] - self._regret[t])
        if allowed < 0:
            return False
        for k in range(self._touched):
            self._regret[self._asked[k]] = self._fresh[self._asked[k]]
            self._suspect(self._asked[k])
        return True

    def _touch(self, s: int, other: int) -> None:
        """List the classes that can use a resource of one slot which the other lacks."""
        for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
            i = self.index.member[k]
            for u in range(
                self.index.user_start[i], 0 if holds(self.index, other, i) else self.index.user_start[i + 1]
            ):
                t, self.work = self.index.slot_class[self.index.user[u]], self.work + 3
                if self._met[t] != self._visit:
                    self._met[t], self._asked[self._touched] = self._visit, t
                    self._touched += 1

    def _suspect(self, t: int) -> None:
        if self._place[t] < 0:
            self._place[t], self._suspects[self._suspected] = self._suspected, t
            self._suspected += 1

    def _clear(self, t: int) -> None:
        self._suspected -= 1
        last = self._suspects[self._place[t]] = self._suspects[self._suspected]
        self._place[last] = self._place[t]
        self._place[t] = -1
