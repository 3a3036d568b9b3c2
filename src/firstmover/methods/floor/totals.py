"""A total cost by bulk moves: the social optimum, the best or worst equilibrium, or a steering plan."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

import numpy as np

from ..core.bounds import shortened
from ..core.contract import Search, Task
from ..core.graph import Route
from .assignment.settling import BOTH, CONTROLLED, SELFISH, Vector
from .bounding.totals import total_bounds
from .explorer import SCANS, Explorer
from .prices import Weights
from .rationing import ration
from .steering import Steersman

_TRIAL_SCANS = 10
_RATION_EVERY = 100


class Totals(Explorer):
    """The best configuration so far. Either all classes pay, or the controlled ones."""

    def __init__(self, task: Task, search: Search) -> None:
        super().__init__(task, search)
        assert task.total is not None and task.game.leader is not None
        self.total, classes = task.total, self.network.classes
        self.idle = {self.network.graph.actions(task.game.leader)[0]: 1}
        self.kinds = {SELFISH if group.selfish else CONTROLLED for group in classes}
        self.payers = BOTH if all(group.name in self.total.payers for group in classes) else (CONTROLLED,)
        self.assignment.leave_out(self.total.refunds)
        self.assignment.reprice(tilt=self.kinds == {CONTROLLED})
        self.assignment.settle(SCANS)
        self.saved = self.assignment.saved()
        self.finish(self.idle)

    def bounding(self) -> Iterator[None]:
        """The work on the lower bound, from the best configuration. A total is a multiple of 1/scale."""
        self.assignment.restore(self.saved)
        for bound in total_bounds(self.total, self.assignment):
            if bound is not None:
                bound = Fraction(ceil(bound * self.tariff.scale), self.tariff.scale)
                self.search.raise_bound(shortened(bound, self.search.upper))
            yield

    def trials(self) -> Iterator[None]:
        """Plan for the controlled followers if there are both kinds, and otherwise disturb the best."""
        steersman = Steersman(self.assignment, self.payers) if len(self.kinds) > 1 else None
        for attempt in self.attempts():
            self.assignment.restore(self.saved)
            if attempt and self.random.random() < 0.3:
                self.scatter()
            if steersman and self.total.sign > 0 and attempt % 3 < 2:
                yield from steersman.plan(self.random if attempt else None)
            elif steersman:
                self._send()
            self._push()
            if self.kinds == {CONTROLLED} and self.network.fillable and attempt % _RATION_EVERY == 0:
                yield from ration(self.assignment)
                self._push()
            self.finish(self.idle)
            yield

    def promising(self) -> list[Route]:
        """She has one."""
        return list(self.idle)

    def estimate(self, presence: Vector) -> float:
        """See `Explorer.estimate`."""
        return self.sign * self.assignment.paid(self.payers)

    def harm(self, presence: Vector) -> Vector:
        """If all classes pay, that is the marginal cost."""
        return self.sign * self.assignment.marginal_costs(np.maximum(1, self.assignment.loads()))

    def _send(self) -> None:
        """Let the controlled follow marginal costs, or a part of them, as if the selfish stayed put."""
        assignment = self.assignment
        others = assignment.loads() - assignment.loads(self.payers)
        assignment.reprice(tilt=self.pick([1, 1, 0.5, 2]), level=others)
        assignment.settle(_TRIAL_SCANS, kinds=[CONTROLLED])

    def _push(self) -> None:
        """Tilt the prices to the objective, so that the selfish stop at the best end of their range."""
        assignment, sign = self.assignment, self.total.sign
        others = assignment.loads() - assignment.loads(self.payers)
        if SELFISH not in self.kinds:
            assignment.reprice(tilt=1)
            assignment.settle(SCANS)
            return
        tilt = self.pick([1, 2, 4, 8, 16, 32]) / max(1, assignment.loads().max())
        for share in (1, 0.25):
            assignment.reprice(tilt=sign * share * tilt, level=others)
            assignment.settle(_TRIAL_SCANS, kinds=[SELFISH])

    def finish(self, weights: Weights) -> None:
        """Let the selfish settle, and offer the result if it may be the best yet."""
        assignment = self.assignment
        assignment.reprice()
        assignment.settle(SCANS, kinds=[SELFISH])
        if self.total.sign * assignment.paid(self.payers) < self.cost and (traffic := self.exact(self.idle)):
            self.offer(traffic.profile(self.idle))
            if (cost := self.total.sign * assignment.paid(self.payers)) < self.cost:
                self.cost, self.saved = cost, assignment.saved()
