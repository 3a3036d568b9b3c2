"""A point of a local search, and the followers' moves from it."""

from collections.abc import Sequence

import cython
from cython.cimports.firstmover.methods.core.arithmetic import next_random, truncated
from cython.cimports.libc.math import INFINITY, log

from ...core.buffers import filled, filled_reals, integers, reals
from ...core.layout import Layout

TOLERANCE = 1e-13


class Walk:
    """What the two walks share. The layout must hold every load from 0. See `walk.pxd` for the fields."""

    def __init__(self, layout: Layout, mixed: bool, leader_unit: int, start: Sequence[int]) -> None:
        """The walk begins with the load `start[s]` on slot s. The leader's costs count in `leader_unit`."""
        self.index, self.mixed, resources = layout.index, mixed, layout.index.resources
        least, most = layout.prices.span()
        shift = least if layout.problem.singleton_followers else 0
        unit = max(1, most - shift, shift - least, max(layout.extra, default=0))
        columns = [reals([(price - shift) / unit for price in column]) for column in layout.prices]
        self.stay_alone, self.stay_beside, self.join_alone, self.join_beside = columns
        self.extra = reals([cost / unit for cost in layout.extra])
        self.leader_price = reals([price / leader_unit for price in layout.leader_prices])
        self.leader_extra = reals([cost / leader_unit for cost in layout.problem.leader_extra])
        self.counts, self.share = integers(start), filled_reals(layout.index.actions)
        self.pin, self.kept_pin, self.option = filled(resources, -1), filled(resources, -1), filled(resources)
        self.presence, self.stay = filled_reals(resources), filled_reals(resources)
        self.join = filled_reals(resources * layout.index.joins)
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
            _price(self, i)

    def any_resource(self, b: int) -> int:
        """A random resource of the leader's action b."""
        start = self.index.action_start[b]
        return self.index.action_member[start + self.pick(self.index.action_start[b + 1] - start)]

    def scatter(self, followers: int) -> None:
        """Move random followers to random actions."""
        for _ in range(followers if self.index.classes else 0):
            t = self.pick(self.index.classes)
            _move(self, _occupied(self, t), _any_slot(self, t))

    def steer(self, i: int, goal: int) -> None:
        """Move random followers on or off resource i, towards the option `goal`."""
        first, users = self.index.user_start[i], self.index.user_start[i + 1] - self.index.user_start[i]
        for _ in range(20 * min(max(goal - self.option[i], self.option[i] - goal), 50)):
            if self.option[i] == goal:
                return
            s = self.index.user[first + self.pick(users)]
            if self.option[i] < goal:
                _move(self, _occupied(self, self.index.slot_class[s]), s)
            elif self.counts[s]:
                _move(self, s, _any_slot(self, self.index.slot_class[s]))

    def settle(self, turns: int, limit: int) -> int:
        """Best responses by class. Returns 0 at an equilibrium, else the moves in the last of `turns`."""
        classes = self.index.classes
        t, calm, moves = self.pick(classes), 0, 0
        for visit in range(turns * classes):
            first, last = self.index.slot_start[t], self.index.slot_start[t + 1]
            calm, row = calm + 1, self.index.class_join[t] * self.index.resources
            for s in range(first, last if self.index.selfish[t] else first):
                if self.counts[s] == 0:
                    continue
                _exchange(self, s, row)
                best, lowest = s, _offer(self, s, row) - TOLERANCE
                for other in range(first, last):
                    price = _offer(self, other, row)
                    if price < lowest:
                        best, lowest = other, price
                _exchange(self, s, row)
                self.work += (
                    self.index.member_start[last] - self.index.member_start[first] + 2 * (last - first) + 20
                )
                if best != s and _move(self, s, best):
                    calm = 0
                    moves += visit >= (turns - 1) * classes
            if calm == classes:
                return 0
            if self.work > limit:
                return classes
            t = t + 1 if t + 1 < classes else 0
        return moves


def _price(walk: Walk, i: int) -> None:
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


def _exchange(walk: Walk, s: int, row: int) -> None:
    """Swap stay and join on slot s's resources, so that `join` prices any action for a follower on s."""
    for k in range(walk.index.member_start[s], walk.index.member_start[s + 1]):
        i = walk.index.member[k]
        walk.stay[i], walk.join[row + i] = walk.join[row + i], walk.stay[i]


def _move(walk: Walk, source: int, target: int) -> bool:
    """Move one follower, unless a resource is full."""
    fits, weight = True, walk.index.class_weight[walk.index.slot_class[source]]
    for k in range(walk.index.member_start[source], walk.index.member_start[source + 1]):
        walk.option[walk.index.member[k]] -= weight
    for k in range(walk.index.member_start[target], walk.index.member_start[target + 1]):
        fits &= walk.option[walk.index.member[k]] + weight < walk.index.option_start[walk.index.member[k] + 1]
    target = target if fits else source
    walk.counts[source] -= weight
    walk.counts[target] += weight
    for k in range(walk.index.member_start[target], walk.index.member_start[target + 1]):
        walk.option[walk.index.member[k]] += weight
        _price(walk, walk.index.member[k])
    for k in range(walk.index.member_start[source], walk.index.member_start[source + 1]):
        _price(walk, walk.index.member[k])
    return fits


def _occupied(walk: Walk, t: int) -> int:
    """The slot of a random follower of class t."""
    s, rank = walk.index.slot_start[t], walk.pick(walk.index.class_size[t])
    while rank >= walk.counts[s]:
        rank -= walk.counts[s]
        s += 1
    return s


def _any_slot(walk: Walk, t: int) -> int:
    return walk.index.slot_start[t] + walk.pick(walk.index.slot_start[t + 1] - walk.index.slot_start[t])
