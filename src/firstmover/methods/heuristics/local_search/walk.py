"""A point of a local search, and the followers' moves from it."""

from collections.abc import Sequence

import cython
from cython.cimports.firstmover.methods.core.arithmetic import TOLERANCE, next_random, truncated
from cython.cimports.firstmover.methods.core.index import holds
from cython.cimports.libc.math import INFINITY, log

from ...core.buffers import filled, filled_reals, integers, reals
from .tables import WalkTables


class Walk:
    """What the walks share. See `walk.pxd` for the fields."""

    def __init__(self, tables: WalkTables, start: Sequence[int]) -> None:
        """The walk begins with the load `start[s]` on slot s."""
        self.index, self.mixed, resources = tables.index, tables.mixed, tables.index.resources
        self.stay_alone, self.stay_beside, self.join_alone, self.join_beside = tables.prices
        self.extra, self.leader_price = tables.extra, tables.leader_price
        self.leader_extra, self.cheapest = tables.leader_extra, tables.cheapest
        self.heads = tables.followers / max(1, sum(tables.index.class_size))
        self.counts, self.share = integers(start), filled_reals(tables.index.actions)
        self.pin, self.kept_pin, self.option = filled(resources, -1), filled(resources, -1), filled(resources)
        self.presence, self.stay = filled_reals(resources), filled_reals(resources)
        self.join = filled_reals(resources * tables.index.joins)
        self.share[0] = 1
        self.move_to(self, INFINITY)

    def move_to(self, other: "Walk", energy: float) -> None:
        """Keep the present point of a walk, as if it had this energy."""
        self.kept_counts, self.kept_share, self.energy = integers(other.counts), reals(other.share), energy

    def run(self, seed: int, heat: float, target: float, budget: int) -> float:
        """Anneal until the leader's cost is below `target` and return it, or infinity after `budget` work."""
        self._random, self.work = 1 + seed % 2_000_000_000, 0
        return self._unlocked(heat, target, budget)

    def _unlocked(self, heat: float, target: float, budget: int) -> float:
        with cython.nogil:
            return self.anneal(heat, target, budget)

    def anneal(self, heat: float, target: float, budget: int) -> float:
        """What `run` does, for each walk to say. A bare point goes nowhere."""
        return INFINITY

    def luck(self) -> float:
        """A random number between 0 and 1."""
        self._random = next_random(self._random)
        return self._random * (1 / 2147483647.0)

    def pick(self, count: int) -> int:
        """A random number from 0 up to `count`."""
        return truncated(self.luck() * count)

    def consider(self, energy: float, heat: float) -> None:
        """Keep the present point by Metropolis's rule."""
        if energy <= self.energy - heat * log(self.luck()):
            self.energy = energy
            for b in range(self.index.actions):
                self.kept_share[b] = self.share[b]
            for i in range(self.index.resources):
                self.kept_pin[i] = self.pin[i]
            for s in range(self.index.slots):
                self.kept_counts[s] = self.counts[s]

    def restore(self) -> None:
        """Go back to the point last kept."""
        for b in range(self.index.actions):
            self.share[b] = self.kept_share[b]
        for i in range(self.index.resources):
            self.pin[i], self.option[i] = self.kept_pin[i], self.index.option_start[i]
        for s in range(self.index.slots):
            count = self.counts[s] = self.kept_counts[s]
            if count:
                for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
                    self.option[self.index.member[k]] += count
        self.work += 3 * self.index.slots + 300

    def price_all(self) -> None:
        """Bring presences and prices up to date with the commitment and the pins."""
        for i in range(self.index.resources):
            self.presence[i] = 0
        for b in range(self.index.actions):
            if self.share[b]:
                for k in range(self.index.action_start[b], self.index.action_start[b + 1]):
                    self.presence[self.index.action_member[k]] += self.share[b]
        for i in range(self.index.resources):
            reprice(self, i)

    def commit_to(self, b: int) -> None:
        """Let the leader play action b alone."""
        for other in range(self.index.actions):
            self.share[other] = other == b

    def any_resource(self, b: int) -> int:
        """A random resource of the leader's action b."""
        start = self.index.action_start[b]
        return self.index.action_member[start + self.pick(self.index.action_start[b + 1] - start)]

    def action_cost(self, b: int) -> float:
        """What the leader pays on an action at the real loads."""
        cost = self.leader_extra[b]
        for k in range(self.index.action_start[b], self.index.action_start[b + 1]):
            cost += self.leader_price[self.option[self.index.action_member[k]]]
        self.work += 4 + self.index.action_start[b + 1] - self.index.action_start[b]
        return cost

    def regret(self, s: int) -> float:
        """The most that a follower on s saves on any other slot. It is negative if all are dearer."""
        return _best_other(self, s, -1, 0)[1]

    def best_move(self, s: int, barred: int, noise: float) -> int:
        """The best slot for a follower on s, which is s unless she gains.

        If `barred` is a resource and not −1, she must leave it, and each price is raised by up to `noise`.
        """
        best, saved = _best_other(self, s, barred, noise)
        return best if barred >= 0 or saved > TOLERANCE else s

    def cheapest_join(self, t: int) -> int:
        """The best slot of a class for a follower who is on none of its resources."""
        first, last = self.index.slot_start[t], self.index.slot_start[t + 1]
        best, lowest = first, INFINITY
        for s in range(first, last):
            if (price := _offer(self, s, self.index.class_join[t] * self.index.resources)) < lowest:
                best, lowest = s, price
        self.work += self.index.member_start[last] - self.index.member_start[first] + 2 * (last - first)
        return best

    def gain(self, source: int, target: int) -> float:
        """What one follower saves by a move."""
        row = self.index.class_join[self.index.slot_class[source]] * self.index.resources
        _exchange(self, source, row)
        saved = _offer(self, source, row) - _offer(self, target, row)
        _exchange(self, source, row)
        self.work += 10 + 4 * (self.index.member_start[source + 1] - self.index.member_start[source])
        return saved

    def move(self, source: int, target: int) -> bool:
        """Move one follower, unless a resource is full."""
        fits, weight = True, self.index.class_weight[self.index.slot_class[source]]
        for k in range(self.index.member_start[source], self.index.member_start[source + 1]):
            self.option[self.index.member[k]] -= weight
        for k in range(self.index.member_start[target], self.index.member_start[target + 1]):
            fits &= (
                self.option[self.index.member[k]] + weight < self.index.option_start[self.index.member[k] + 1]
            )
        target = target if fits else source
        self.counts[source] -= weight
        self.counts[target] += weight
        for k in range(self.index.member_start[target], self.index.member_start[target + 1]):
            self.option[self.index.member[k]] += weight
            reprice(self, self.index.member[k])
        for k in range(self.index.member_start[source], self.index.member_start[source + 1]):
            reprice(self, self.index.member[k])
        self.work += 12 + 12 * (self.index.member_start[target + 1] - self.index.member_start[target])
        return fits

    def occupied(self, t: int) -> int:
        """The slot of a random follower of class t."""
        s, rank = self.index.slot_start[t], self.pick(self.index.class_size[t])
        while rank >= self.counts[s]:
            rank -= self.counts[s]
            s += 1
        return s

    def scatter(self, followers: int) -> None:
        """Move random followers to random actions."""
        for _ in range(followers if self.index.classes else 0):
            t = self.pick(self.index.classes)
            self.move(self.occupied(t), _any_slot(self, t))

    def steer(self, i: int, goal: int) -> None:
        """Move random followers on or off resource i, towards the option `goal`."""
        first, users = self.index.user_start[i], self.index.user_start[i + 1] - self.index.user_start[i]
        for _ in range(20 * min(max(goal - self.option[i], self.option[i] - goal), 50)):
            if self.option[i] == goal:
                return
            s, self.work = self.index.user[first + self.pick(users)], self.work + 20
            if self.option[i] < goal:
                self.move(self.occupied(self.index.slot_class[s]), s)
            elif self.counts[s]:
                self.move(s, _any_slot(self, self.index.slot_class[s]))

    def settle(self, turns: int, limit: int) -> int:
        """Best responses by class. Returns 0 at an equilibrium, else the moves in the last of `turns`."""
        classes = self.index.classes
        t, calm, moves = self.pick(classes), 0, 0
        for visit in range(turns * classes):
            first, last = self.index.slot_start[t], self.index.slot_start[t + 1]
            calm += 1
            for s in range(first, last if self.index.selfish[t] else first):
                if self.counts[s] == 0:
                    continue
                if (best := self.best_move(s, -1, 0)) != s and self.move(s, best):
                    calm = 0
                    moves += visit >= (turns - 1) * classes
            if calm == classes:
                return 0
            if self.work > limit:
                return classes
            t = t + 1 if t + 1 < classes else 0
        return moves


def reprice(walk: Walk, i: int) -> None:
    """Bring the prices of resource i up to date with its pin, or else its load."""
    o, p = walk.pin[i] if walk.pin[i] >= 0 else walk.option[i], walk.presence[i]
    walk.stay[i] = walk.stay_alone[o] + p * (walk.stay_beside[o] - walk.stay_alone[o])
    for _ in range(walk.index.joins):
        walk.join[i] = walk.join_alone[o] + p * (walk.join_beside[o] - walk.join_alone[o])
        i, o = i + walk.index.resources, o + walk.index.options


def _offer(walk: Walk, s: int, row: int) -> float:
    value = walk.extra[s]
    for k in range(walk.index.member_start[s], walk.index.member_start[s + 1]):
        value += walk.join[row + walk.index.member[k]]
    return value


def _best_other(walk: Walk, s: int, barred: int, noise: float) -> tuple[int, float]:
    """The cheapest other slot for a follower on s, or s if there is none, and what she saves there."""
    t = walk.index.slot_class[s]
    first, last = walk.index.slot_start[t], walk.index.slot_start[t + 1]
    _exchange(walk, s, row := walk.index.class_join[t] * walk.index.resources)
    best, paid, lowest = s, _offer(walk, s, row), INFINITY
    for other in range(first, last):
        price = _offer(walk, other, row)
        if barred >= 0 and price < lowest:
            price = INFINITY if holds(walk.index, other, barred) else price + noise * walk.luck()
        if price < lowest and other != s:
            best, lowest = other, price
    _exchange(walk, s, row)
    walk.work += walk.index.member_start[last] - walk.index.member_start[first] + 2 * (last - first) + 20
    return best, paid - lowest


def _exchange(walk: Walk, s: int, row: int) -> None:
    """Swap stay and join on slot s's resources, so that `join` prices any action for a follower on s."""
    for k in range(walk.index.member_start[s], walk.index.member_start[s + 1]):
        i = walk.index.member[k]
        walk.stay[i], walk.join[row + i] = walk.join[row + i], walk.stay[i]


def _any_slot(walk: Walk, t: int) -> int:
    return walk.index.slot_start[t] + walk.pick(walk.index.slot_start[t + 1] - walk.index.slot_start[t])
