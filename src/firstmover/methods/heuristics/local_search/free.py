"""The free walk: shake an equilibrium, let the followers settle, then slide the commitment downhill."""

from collections.abc import Sequence

from cython.cimports.firstmover.methods.core.arithmetic import TOLERANCE
from cython.cimports.libc.math import INFINITY

from ...core.buffers import filled, filled_reals
from .tables import WalkTables
from .walk import Walk


class FreeWalk(Walk):
    """Its energy is the leader's cost."""

    def __init__(self, tables: WalkTables, start: Sequence[int]) -> None:
        super().__init__(tables, start)
        resources = tables.index.resources
        self._action_cost, self._holder = filled_reals(tables.index.actions), filled(resources, -1)
        self._stay_drift, self._join_drift = (
            filled_reals(resources),
            filled_reals(resources * tables.index.joins),
        )

    def anneal(self, heat: float, target: float, budget: int) -> float:
        """See `Walk.run`."""
        while self.work < budget:
            self.restore()
            self._shake()
            if self.settle(1_000_000, 10 * budget):
                continue
            cost = self._leader_cost()
            for _ in range(3):
                arrived = self._slide(cost)
                cost = self._leader_cost()
                if not arrived:
                    break
            self.consider(cost, heat)
            if cost < target:
                return cost
        return INFINITY

    def _shake(self) -> None:
        """Change the commitment, steer one of her loads to a cheap one, or scatter some followers."""
        luck, b = self.luck(), self.pick(self.index.actions)
        if luck < 0.15:
            step = self.luck() ** 2 if self.mixed and luck > 0.04 else 1.0
            for other in range(self.index.actions):
                self.share[other] = (1 - step) * self.share[other] + step * (other == b)
        self.price_all()
        if luck > 0.4:
            while self.share[b] < self.luck():
                b = self.pick(self.index.actions)
            i, reach = self.any_resource(b), 2 + self.pick(5)
            here = goal = self.option[i]
            for o in range(
                max(self.index.option_start[i], here - reach),
                min(self.index.option_start[i + 1], here + reach + 1),
            ):
                if o != here and (goal == here or self.leader_price[o] < self.leader_price[goal]):
                    goal = o
            self.steer(i, goal)
        elif luck > 0.08:
            self.scatter(1 + self.pick(3))

    def _leader_cost(self) -> float:
        cost = 0.0
        for b in range(self.index.actions):
            self._action_cost[b] = self.action_cost(b)
            cost += self.share[b] * self._action_cost[b]
        return cost

    def _slide(self, cost: float) -> bool:
        """Move the commitment towards the cheapest action while nobody deviates. True if it arrives."""
        goal = 0
        for b in range(self.index.actions):
            if self._action_cost[b] < self._action_cost[goal]:
                goal = b
        if self._action_cost[goal] >= cost - TOLERANCE:
            return False
        for i in range(self.index.resources):
            self._stay_drift[i] = -self.presence[i]
        for k in range(self.index.action_start[goal], self.index.action_start[goal + 1]):
            self._stay_drift[self.index.action_member[k]] += 1
        for i in range(self.index.resources):
            o, drift = self.option[i], self._stay_drift[i]
            self._stay_drift[i] = drift * (self.stay_beside[o] - self.stay_alone[o])
            for k in range(self.index.joins):
                self._join_drift[k * self.index.resources + i] = drift * (
                    self.join_beside[o] - self.join_alone[o]
                )
                o += self.index.options
        step, shortest = 1.0, 1e-9 if self.mixed else 1.0
        for s in range(self.index.slots):
            if self.counts[s] and self.index.selfish[self.index.slot_class[s]]:
                step = min(step, self._patience(s))
                if step < shortest:
                    return False
        for b in range(self.index.actions):
            self.share[b] = (1 - step) * self.share[b] + step * (b == goal)
        self.price_all()
        return step == 1.0

    def _patience(self, s: int) -> float:
        """How much of the slide the followers on slot s sit through."""
        t, step = self.index.slot_class[s], 1.0
        for k in range(self.index.member_start[s], self.index.member_start[s + 1]):
            self._holder[self.index.member[k]] = s
        paid, rising = self._price_and_drift(s, s)
        for other in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
            price, drift = self._price_and_drift(other, s)
            if rising - drift > TOLERANCE:
                step = min(step, (price - paid) / (rising - drift))
            self.work += 4 + 2 * (self.index.member_start[other + 1] - self.index.member_start[other])
        return step

    def _price_and_drift(self, other: int, s: int) -> tuple[float, float]:
        """What the slot `other` costs a follower on slot s, and how that changes along the slide."""
        price, drift = self.extra[other], 0.0
        row = self.index.class_join[self.index.slot_class[s]] * self.index.resources
        for k in range(self.index.member_start[other], self.index.member_start[other + 1]):
            i = self.index.member[k]
            kept = self._holder[i] == s
            price += self.stay[i] if kept else self.join[row + i]
            drift += self._stay_drift[i] if kept else self._join_drift[row + i]
        return price, drift
