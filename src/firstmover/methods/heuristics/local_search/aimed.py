"""The aimed walk: pin the leader's resources at loads that beat the incumbent, then make them come true.

A pinned resource keeps its prices whatever its load, so the followers do not run away from a near miss.
"""

from cython.cimports.firstmover.methods.heuristics.local_search.pins import (
    cheapen_pins,
    draw_pins,
    pin_where_they_are,
)
from cython.cimports.libc.math import INFINITY

from .walk import Walk


class AimedWalk(Walk):
    """Its energy is the distance from the loads to the pins. Where that is 0 the prices are real again."""

    def anneal(self, heat: float, target: float, budget: int) -> float:
        """See `Walk.run`."""
        while self.work < budget:
            self.restore()
            luck = self.luck()
            b = self._change_aim(luck, target)
            cost = cheapen_pins(self, b, target)
            if cost >= target:
                continue
            self.price_all()
            if luck > 0.8:
                self.scatter(1 + self.pick(3))
            for k in range(self.index.action_start[b], self.index.action_start[b + 1]):
                self.steer(self.index.action_member[k], self.pin[self.index.action_member[k]])
            energy = 0.5 * self.settle(4, 10 * budget)
            for k in range(self.index.action_start[b], self.index.action_start[b + 1]):
                distance = self.option[self.index.action_member[k]] - self.pin[self.index.action_member[k]]
                energy += max(distance, -distance)
            if energy == 0:
                self.energy = INFINITY
                return cost
            self.consider(energy, heat)
        return INFINITY

    def _change_aim(self, luck: float, target: float) -> int:
        """Now and then commit to a random action, pinned at its present or at cheap loads, or nudge a pin."""
        if self.energy == INFINITY or luck < 0.03:
            self.commit_to(b := self.pick(self.index.actions))
            pin_where_they_are(self, b)
            if self.luck() < 0.3:
                draw_pins(self, b, target)
            return b
        b = 0
        while self.share[b] == 0:
            b += 1
        if luck < 0.25:
            i = self.any_resource(b)
            near = self.option[i] + self.pick(3) - 1
            self.pin[i] = min(max(near, self.index.option_start[i]), self.index.option_start[i + 1] - 1)
        return b
