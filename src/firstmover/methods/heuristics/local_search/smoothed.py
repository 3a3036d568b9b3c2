"""The smoothed walk, for costs that rise and fall from one load to the next.

A load's *margin* is its join price less its stay price. Where all margins are wide, most actions are stable,
but such loads lie far apart, and a count of regrets does not lead to them. So this walk samples
configurations (Geman and Geman, 1984) under an energy that does, and that is a sum of small terms:

- for a resource of the leader, the distance to a load that is pinned below the incumbent's cost, plus a toll;
- for any other, the least over all loads of the distance to it less its margin;
- for a follower, her slot's average regret at the prices seen so far.

Whenever the pins are met, it tests for an equilibrium.
"""

from collections.abc import Sequence
from functools import cache
from math import log
from random import Random

from cython.cimports.firstmover.methods.core.arithmetic import TOLERANCE
from cython.cimports.firstmover.methods.heuristics.local_search.pins import (
    cheapen_pins,
    draw_pins,
    pin_where_they_are,
)
from cython.cimports.libc.math import INFINITY, fabs

from ...core.buffers import Reals, filled, filled_reals, reals
from .episodes import EpisodicWalk
from .tables import WalkTables

EPISODE = 20_000_000
"""The most work for a first try at one action."""
WANDERING = 3
"""The work between two reviews of all slots, in reviews."""
PATIENCE = 15
"""An episode ends sooner once its reviews times its fewest faults pass this, times 3 plus its tries."""
MARGIN, WIDEST = 3.0, 4.0
"""The energy that a typical margin saves, and how many of those count at most."""
FREE_SLOPE, PINNED_SLOPE, TOLL_STEP = 2.3, 2.6, 0.2
"""Energies for each follower of distance."""
RISK, SAFETY, FADING = 4.2, 0.55, 0.1
"""The energy of a regret, how far below 0 one counts, and the least weight of the latest in the average."""
NOISES = 1024
"""A power of 2."""
SAMPLE = 300
"""Of the options, for the typical margin."""


class SmoothedWalk(EpisodicWalk):
    """Its faults are the unstable slots and the distance to the pins. See `smoothed.pxd` for the fields."""

    def __init__(self, tables: WalkTables, start: Sequence[int]) -> None:
        super().__init__(tables, start)
        index, followers = tables.index, tables.followers
        sample = range(0, index.options, 1 + index.options // SAMPLE)
        margins = [abs(self.join_alone[o] - self.stay_alone[o]) for o in sample]
        margins = sorted([margin for margin in margins if margin > TOLERANCE]) or [1.0]
        self._unit = margins[len(margins) // 2]
        self._slot, self._risk, self._noise = filled(followers), filled_reals(index.slots), _gumbel_noise()
        self._level, self._toll = filled_reals(index.options), filled_reals(index.resources)
        self._turn = self._suspect = 0

    def anneal(self, heat: float, target: float, budget: int) -> float:
        """See `Walk.run`. Its own heat is always 1."""
        while self.work < budget and len(self._slot):
            before = self.work
            if self.left <= 0 or self._aim >= target:
                self._begin(target)
            elif self._reviewed < self.index.slots:
                if self._review(self._reviewed):
                    return self.end_episode()
            elif self._until_review <= 0:
                self._begin_review()
            elif self._wander(min(budget, self.work + self._until_review)):
                return self.end_episode()
            else:
                self._until_review -= self.work - before
            self.left -= self.work - before
        return INFINITY

    def _begin(self, target: float) -> None:
        """Go on from the present point with new pins, which start from its loads or from the cheapest."""
        for s in range(self.index.slots):
            self.kept_counts[s] = self.counts[s]
        b = self.begin_episode(target, EPISODE)
        pin_where_they_are(self, b)
        if self.luck() < 0.5:
            self._aim = cheapen_pins(self, b, target - self.luck() * max(0.0, target - self.bound[b]))
        else:
            self._aim = draw_pins(self, b, target)
        self._reviews = f = 0
        for i in range(self.index.resources):
            self._draw_levels(i)
        for s in range(self.index.slots):
            for _ in range(self.counts[s] // self.index.class_weight[self.index.slot_class[s]]):
                self._slot[f], f = s, f + 1
        self.work += 8 * self.index.options + f
        self._begin_review()

    def _draw_levels(self, i: int) -> None:
        first, end, self._toll[i] = self.index.option_start[i], self.index.option_start[i + 1], 0
        if self.pin[i] >= 0:
            for o in range(first, end):
                self._level[o] = PINNED_SLOPE * self.heads * fabs(o - self.pin[i])
            return
        for o in range(first, end):
            self._level[o] = -MARGIN * min(WIDEST, (self.join_alone[o] - self.stay_alone[o]) / self._unit)
        for o in range(first + 1, end):
            self._level[o] = min(self._level[o], self._level[o - 1] + FREE_SLOPE * self.heads)
        for o in range(end - 2, first - 1, -1):
            self._level[o] = min(self._level[o], self._level[o + 1] + FREE_SLOPE * self.heads)

    def _begin_review(self) -> None:
        """Move the tolls against the loads' errors."""
        self._reviews += 1
        self._reviewed = self._faults = 0
        for k in range(self.index.action_start[self.action], self.index.action_start[self.action + 1]):
            i = self.index.action_member[k]
            error = self.option[i] - self.pin[i]
            self._toll[i] += TOLL_STEP * self.heads * min(2, max(-2, error))
            self._faults += max(error, -error)
        self.price_all()
        self.work += 10 * self.index.resources
        self._until_review = WANDERING * 10 * self.index.resources

    def _review(self, s: int) -> bool:
        """Move a slot's risk towards its regret. True if it is the last, and there was no fault."""
        before, b, self._reviewed = self.work, self.action, s + 1
        if self.index.selfish[self.index.slot_class[s]]:
            regret = self.regret(s)
            risk = RISK * max(0.0, regret / self._unit + SAFETY)
            self._risk[s] += max(FADING, 1.0 / self._reviews) * (risk - self._risk[s])
            self._faults += self.counts[s] > 0 and regret > TOLERANCE
            self._until_review += WANDERING * (self.work - before)
        if self._reviewed < self.index.slots:
            return False
        self.fewest[b] = min(self.fewest[b], self._faults)
        if self._reviews * self.fewest[b] > PATIENCE * (3 + self.tries[b]):
            self.left = 0
        return self._faults == 0

    def _wander(self, limit: int) -> bool:
        """Let each follower in turn draw a slot. True at an equilibrium that meets the pins."""
        while self.work < limit:
            f = self._turn = self._turn + 1 if self._turn + 1 < len(self._slot) else 0
            source = self._slot[f]
            self._shift(source, -1)
            s = self._slot[f] = self._draw_slot(source)
            self._shift(s, 1)
            if s != source and self._meets_pins() and self._is_equilibrium():
                return True
        return False

    def _shift(self, s: int, followers: int) -> None:
        load = followers * self.index.class_weight[self.index.slot_class[s]]
        self.counts[s] += load
        for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
            self.option[self.index.member[k]] += load

    def _draw_slot(self, source: int) -> int:
        """Adding Gumbel's noise to the energies, and taking the least, draws by Boltzmann's weights."""
        t = self.index.slot_class[source]
        first, last = self.index.slot_start[t], self.index.slot_start[t + 1]
        best, lowest, weight, offset = source, INFINITY, self.index.class_weight[t], self.pick(NOISES)
        for s in range(first, last):
            energy = self._risk[s] + self._noise[(offset + s) & (NOISES - 1)]
            for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
                i = self.index.member[k]
                if (o := self.option[i]) + weight < self.index.option_start[i + 1]:
                    energy += self._level[o + weight] - self._level[o] + weight * self._toll[i]
                else:
                    energy = INFINITY
            if energy < lowest:
                best, lowest = s, energy
        self.work += self.index.member_start[last] - self.index.member_start[first] + 3 * (last - first) + 40
        return best

    def _meets_pins(self) -> bool:
        for k in range(self.index.action_start[self.action], self.index.action_start[self.action + 1]):
            if self.option[self.index.action_member[k]] != self.pin[self.index.action_member[k]]:
                return False
        return True

    def _is_equilibrium(self) -> bool:
        """It asks first the slot that last had a regret."""
        self.price_all()
        self.work += 10 * self.index.resources
        for _ in range(self.index.slots):
            s, self.work = self._suspect, self.work + 2
            if self.counts[s] and self.index.selfish[self.index.slot_class[s]] and self.regret(s) > TOLERANCE:
                return False
            self._suspect = s + 1 if s + 1 < self.index.slots else 0
        return True


@cache
def _gumbel_noise() -> Reals:
    """That of a minimum, by its quantiles in a fixed order."""
    return reals(log(-log((k + 0.5) / NOISES)) for k in Random(0).sample(range(NOISES), NOISES))
