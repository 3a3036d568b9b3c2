"""The kindest stay and join of each resource, on which the pairwise rules rest."""

from cython.cimports.firstmover.methods.core.arithmetic import INFINITE, affordable, at_most, greatest, least

from ...core.buffers import filled
from ..node import Node, Rule
from .leader import LeaderCost


class LivePrices(Rule):
    """Reads the leader's slack and the limits that other rules set. Narrows loads and presences."""

    def __init__(self, node: Node, leader: LeaderCost) -> None:
        super().__init__(node)
        options, resources = node.index.options, node.index.resources
        self.leader, self.widest = leader, 0
        joins = node.index.joins
        self.stay, self.join, self.top = filled(options), filled(options * joins), filled(options)
        self.least_stay, self.greatest_join = filled(resources), filled(resources * joins)
        self.lightest, self.heaviest = filled(resources), filled(resources)
        self.stay_cap, self.join_floor = filled(resources), filled(resources * joins)

    def measure(self) -> bool:
        """Begin a round: drop the loads that the leader cannot afford, and price the others."""
        one, slack = self.costs.one, self.leader.slack
        self.widest = 0
        for i in range(self.index.resources):
            first, bottom, high = self.index.option_start[i], self.presence.low[i], self.presence.high[i]
            least_stay, greatest_stay, lightest, heaviest = INFINITE, -INFINITE, INFINITE, 0
            for k in range(first + self.node.size[i] - 1, first - 1, -1):
                o = self.node.live[k]
                top = affordable(self.costs.leader[o] - self.leader.cheapest[i], slack, bottom, high)
                if top < bottom:
                    self.node.drop(i, k)
                    continue
                alone, beside, load = self.costs.stay[o], self.costs.stay_beside[o], self.index.load[o]
                self.stay[o], self.top[o] = least(one, alone, beside, bottom, top), top
                greatest_stay = max(greatest_stay, greatest(one, alone, beside, bottom, top))
                if load > 0:
                    least_stay = min(least_stay, self.stay[o])
                lightest, heaviest = min(lightest, load), max(heaviest, load)
            if self.node.size[i] == 0:
                return False
            self.least_stay[i], self.stay_cap[i] = least_stay if heaviest else 0, INFINITE
            self.lightest[i], self.heaviest[i] = lightest, heaviest
            self.widest = max(self.widest, greatest_stay - self.least_stay[i])
            for k in range(self.index.joins):
                self._measure_joins(i, k)
            self.node.work += 4 * (1 + self.index.joins) * self.node.size[i]
        return True

    def _measure_joins(self, i: int, join: int) -> None:
        one, first, bottom = self.costs.one, self.index.option_start[i], self.presence.low[i]
        lowest, highest, margin = INFINITE, -INFINITE, self.costs.margin
        for k in range(first, first + self.node.size[i]):
            top, o = self.top[self.node.live[k]], join * self.index.options + self.node.live[k]
            alone, beside = self.costs.join[o], self.costs.join_beside[o]
            self.join[o] = greatest(one, alone, beside, bottom, top) + margin
            lowest, highest = min(lowest, least(one, alone, beside, bottom, top)), max(highest, self.join[o])
        at = join * self.index.resources + i
        self.greatest_join[at], self.join_floor[at] = highest, -INFINITE
        self.widest = max(self.widest, highest - lowest)

    def apply_limits(self, i: int) -> bool:
        """Keep the loads and presences at which resource i's stay and join meet the limits found for them."""
        one, error, first = self.costs.one, self.costs.error, self.index.option_start[i]
        cap, hull_low, hull_high = self.stay_cap[i], one, 0
        for k in range(first + self.node.size[i] - 1, first - 1, -1):
            o = self.node.live[k]
            bottom, top = self.presence.low[i], self.top[o]
            if self.index.load[o] > 0:
                bottom, top = at_most(one, self.costs.stay[o], self.costs.stay_beside[o], cap, bottom, top)
            for j in range(self.index.joins):
                if bottom <= top:
                    at, floor = j * self.index.options + o, self.join_floor[j * self.index.resources + i]
                    alone, beside = self.costs.join[at] + error, self.costs.join_beside[at] + error
                    bottom, top = at_most(one, -alone, -beside, -floor, bottom, top)
            if bottom > top:
                self.node.drop(i, k)
            else:
                hull_low, hull_high = min(hull_low, bottom), max(hull_high, top)
        return self.node.size[i] > 0 and self.presence.narrow(i, hull_low, hull_high)
