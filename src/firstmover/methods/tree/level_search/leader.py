"""What the leader's actions can cost within a box, and how much probability that leaves for each resource."""

from bisect import bisect_left, bisect_right
from fractions import Fraction
from functools import cache, lru_cache
from math import ceil

from ....model.costs import turning_loads
from ...core.buffers import Integers, filled
from ...core.contract import Task
from ..load_windows.level_box import LevelBox
from ..load_windows.piece_prices import CERTAIN


class LeaderRanges:
    """All costs are in the units of `Problem.leader_cost`, and a box must leave each resource some load."""

    def __init__(self, task: Task) -> None:
        self.problem, self.mixed = task.problem, task.mixed
        self._turns = cache(self._find_turns)
        self._extremes = lru_cache(64 * len(self.problem.leader_resources))(self._find_extremes)

    def least(self, box: LevelBox, action: int) -> int:
        """The least that an action can cost."""
        prices = [self._extremes(i, box.runs(i))[0] for i in self.problem.leader_actions[action]]
        return sum(prices, self.problem.leader_extra[action])

    def vaguest(self, box: LevelBox, action: int) -> int | None:
        """The action's resource whose price varies most, if any varies."""
        ends = {i: self._extremes(i, box.runs(i)) for i in self.problem.leader_actions[action]}
        spread, i = max((most - least, i) for i, (least, most) in ends.items())
        return i if spread else None

    def committed(self, action: int) -> Integers:
        """Her presence on each resource under a pure commitment."""
        presences = filled(len(self.problem.names))
        for i in self.problem.leader_actions[action]:
            presences[i] = CERTAIN
        return presences

    def presences(self, box: LevelBox, action: int, bound: int, upper: Fraction | None) -> Integers:
        """Her greatest presence on each resource, if `action` is the cheapest that she plays.

        If that costs at least `bound`, a mixture with probability p on an action of cost c costs at least
        bound + p·(c − bound), and must stay below `upper`.
        """
        if not self.mixed:
            return self.committed(action)
        presences = filled(len(self.problem.names))
        slack = None if upper is None else ceil((upper - bound) * CERTAIN)
        for b in range(len(self.problem.leader_actions)):
            dearer = self.least(box, b) - bound
            share = CERTAIN if slack is None or dearer <= 0 else -(-slack // dearer)
            for i in self.problem.leader_actions[b]:
                presences[i] = min(CERTAIN, presences[i] + share)
        return presences

    def _find_turns(self, i: int) -> list[int]:
        """The loads at which her price on a resource may turn."""
        problem, weight = self.problem, self.problem.weight
        loads = [
            load - weight
            for load in turning_loads(problem.leader_cost.forms[i], weight, problem.greatest_load[i] + weight)
        ]
        prices = [problem.leader_price(i, load) for load in loads]
        around = zip(loads[1:], prices, prices[1:], prices[2:], strict=False)
        return [load for load, before, price, after in around if (before <= price) != (price <= after)]

    def _find_extremes(self, i: int, runs: tuple[tuple[int, int], ...]) -> tuple[int, int]:
        turns = self._turns(i)
        prices = [
            self.problem.leader_price(i, load)
            for first, last in runs
            for load in (first, last, *turns[bisect_right(turns, first) : bisect_left(turns, last)])
        ]
        return min(prices), max(prices)
