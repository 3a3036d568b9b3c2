"""Steering plans in which no controlled follower pays more than 1 + a limit times her best move.

This is heuristic. A plan is made as if there were no limit. Then those who are sent too far are recalled to
their best moves, no more of them than must be, and the selfish settle again. Every such move gains, so
the moves end if the game has a potential.
"""

from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction
from functools import partial

import numpy as np

from ...model.existence import why_equilibria_exist
from ...model.game import has_routes
from ...model.parts import altered
from ..core.contract import Search, Task
from .assignment.settling import CONTROLLED, SELFISH, Assignment
from .explorer import SCANS
from .prices import Prices, Weights
from .totals import Totals
from .traffic import Reroute, Traffic

_STEPS_BETWEEN, _TOLL_STEPS, _TOLL_SCANS = 4, 4, 10
_PATIENCE = 60
_FEW = 4
"""For fewer classes than this, a tree of shortest paths to their destination does not pay."""
_QUICK_ROUNDS = 30
"""For so many rounds of recalls the selfish settle in floating point, which is quicker."""


def technique(task: Task, search: Search, limit: Fraction) -> Iterator[None]:
    """Offer plans that meet the limit. The bounds are left to the search without one."""
    totals = _LimitedTotals(task, search, limit)
    yield
    yield from totals.trials()


class _LimitedTotals(Totals):
    def __init__(self, task: Task, search: Search, limit: Fraction) -> None:
        recalled = [altered(group, selfish=True) for group in task.game.followers]
        self.limit, self._ends = limit, bool(why_equilibria_exist(altered(task.game, followers=recalled)))
        super().__init__(task, search)

    def trials(self) -> Iterator[None]:
        """Plans made without the limit take turns with plans that tolls keep near it."""
        for step, _ in enumerate(super().trials(), 1):
            yield
            if self.limit and step % _STEPS_BETWEEN == 0:
                self.assignment.restore(self.saved)
                self._toll()
                self.finish(self.idle)
                yield

    def _toll(self) -> None:
        """Charge the controlled for the delay that they cause, up to a few times the limit's share of a cost.

        With tolls of at most that share, a cheapest route with tolls is within the limit without them. Higher
        ones gain more, and leave some to be recalled.
        """
        assignment = self.assignment
        cap, toll = (
            float(min(self.limit, Fraction(10))) * 2 ** self.random.uniform(0, 4),
            np.zeros_like(assignment.toll),
        )
        weight = self.pick([0.25, 0.5, 1, 2])
        for step in range(1, _TOLL_STEPS + 1):
            loads = assignment.loads()
            harm = weight * assignment.loads(self.payers) * assignment.slopes(loads)
            wanted = np.clip(harm, 0, cap * np.abs(assignment.costs(np.maximum(loads, 1))))
            toll[CONTROLLED] += (wanted - toll[CONTROLLED]) / step
            assignment.reprice(toll=toll)
            assignment.settle(_TOLL_SCANS)

    def attempts(self) -> Iterator[int]:
        """With listed actions they end after a while with no gain, since exact searches wait for the time."""
        idle, best = 0, self.search.upper
        for attempt in super().attempts():
            idle, best = (idle + 1) * (self.search.upper == best), self.search.upper
            if idle > _PATIENCE and not has_routes(self.task.game):
                return
            yield attempt

    def exact(self, weights: Weights) -> Traffic | None:
        """The plan that recalls and exact best responses reach from the assignment."""
        assignment, prices = self.assignment, Prices(self.tariff, weights)
        begin = partial(_LimitedTraffic, assignment, prices, self.limit, self._ends)
        for _ in range(_QUICK_ROUNDS):
            if not (traffic := begin()).recall():
                break
            assignment.place(traffic.flows)
            assignment.settle(SCANS, kinds=[SELFISH])
        traffic = begin()
        while traffic.settle():
            if not traffic.recall():
                return traffic
        return None


class _LimitedTraffic(Traffic):
    def __init__(self, assignment: Assignment, prices: Prices, limit: Fraction, has_potential: bool) -> None:
        super().__init__(assignment, prices, has_potential)
        self._ratio = 1 + limit

    def recall(self) -> bool:
        """Make one round of recalls, and say whether there was any. That there was none is exact."""
        network, graph, moved = self.network, self.network.graph, False
        for members, ahead in self._by_destination(self._maybe_too_far(), _FEW):
            for t in members:
                for route in [route for route, count in self.flows[t].items() if count]:
                    network.checkpoint()
                    paid = sum(self.stay[i] for i in route) + self.prices.extra(t, route)
                    if ahead and (trip := network.trips[t]) and paid <= self._ratio * ahead[trip.origin]:
                        continue
                    move = Reroute(t, route, graph.cheapest(network.classes[t], self._price(t, route), ahead))
                    if move.target and self._too_far(move):
                        moved |= self._shorten(move)
        return moved

    def _maybe_too_far(self) -> Iterator[int]:
        """The controlled classes that the compiled search cannot clear.

        Its prices are each off by under 3 units, so a route's is off by under 3 for each resource. A class is
        clear if its greatest saving is within the limit of its cheapest response, with that much to spare.
        """
        error, limit = 3 * len(self.loads), self._ratio - 1
        for t, (least, saving) in enumerate(self._responses()):
            diverted = saving > 0 and not self.network.classes[t].selfish
            if diverted and int(saving) + 2 * error > limit * (int(least) - error):
                yield t

    def _too_far(self, move: Reroute, back: int = 0) -> bool:
        """Whether those on the source are over the limit, once so many have come `back` from the target."""
        (t, source, target), at, loads = move, self.prices.at, self.loads
        w = self.network.classes[t].weight
        paid = self.prices.extra(t, source) + sum(
            at(i, loads[i] + w * back * (i not in target)) for i in source
        )
        least = self.prices.extra(t, target) + sum(
            at(i, loads[i] + w * (1 - back) * (i not in source)) for i in target
        )
        return paid > least and paid > self._ratio * least

    def _shorten(self, move: Reroute) -> bool:
        """Move all who gain, and take back the last of them while the limit holds, but never all."""
        t, source, target = move
        before = self.flows[t][source]
        if not self._improve(move):
            return False
        w = self.network.classes[t].weight
        moved = (before - self.flows[t][source]) // w
        back = w * bisect_left(range(1, moved), True, key=lambda count: self._too_far(move, count))
        self._add(t, target, -back)
        self._add(t, source, back)
        return True
