"""The order of work: each action's prices are refuted from the cheapest up, on budgets that grow."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from fractions import Fraction
from math import ceil

from ....engines.cpsat import EngineError
from ...commitment import Finish
from ...contract import GaveUp, Search, Task
from .box import Box
from .cuts import Cut, mixed_cut, pure_cut
from .relaxation import Relaxation
from .tables import Tables

RUNGS = 24
"""The most ranges into which one action's prices are split."""
FIRST_BUDGET = 0.25
"""Deterministic seconds for the first call on a question. Each call that settles nothing triples it."""
SECONDS_PER_LINE = 2e-5
"""The nominal time to write and read one line of a model."""


class Stage(IntEnum):
    """The questions asked about one range of prices, in order."""

    PURE = 0
    COARSE = 1
    FINE = 2


@dataclass
class Climb:
    """One action of the leader. No equilibrium cheaper than the incumbent prices it below `rungs[0]`.

    The last rung lies above every price.
    """

    action: int
    rungs: list[int]
    stage: Stage = Stage.PURE
    budget: float = FIRST_BUDGET
    spent: float = 0.0
    cuts: list[Cut] = field(default_factory=list)

    def step_up(self) -> None:
        """Leave the lowest range behind."""
        del self.rungs[0]
        self.stage, self.budget, self.spent = Stage.PURE, FIRST_BUDGET, 0.0


class Ladder:
    """The leader's cost is an average of her actions' prices, so the lowest unrefuted price is a bound."""

    def __init__(self, task: Task, search: Search) -> None:
        self.task, self.search, self.tables = task, search, Tables(task.problem)
        self.scale = task.problem.leader_cost.scale
        self.climbs = [Climb(b, self._rungs(b)) for b in range(len(task.problem.leader_actions))]
        self.mixed = task.mixed and len(self.climbs) > 1
        self.cuts: list[Cut] = []
        self.calls = 0

    def run(self) -> Iterator[float]:
        """Work on the lowest ranges most, and on the others now and then for their incumbents."""
        while True:
            self.search.checkpoint()
            self.climbs = [c for c in self.climbs if len(c.rungs) > 1 and c.rungs[0] <= self._ceiling(c)]
            if not self.climbs:
                return self.search.prove_optimal()
            self.climbs.sort(key=lambda climb: (climb.rungs[0], climb.action))
            self.search.raise_bound(Fraction(self.climbs[0].rungs[0], self.scale))
            _, climb = min(enumerate(self.climbs, 1), key=lambda c: (c[1].spent + FIRST_BUDGET) * c[0] ** 2)
            try:
                yield self._attempt(climb)
            except EngineError as error:
                raise GaveUp(str(error)) from error

    def _rungs(self, action: int) -> list[int]:
        """The lowest prices of the action, and a spread of the rest. Any split is valid."""
        rungs, top = [0], 1
        for i in self.task.problem.leader_actions[action]:
            prices = _thinned(set(self.tables.price[i]))
            rungs = _thinned({rung + price for rung in rungs for price in prices})
            top += max(self.tables.price[i])
        return [*rungs, top]

    def _ceiling(self, climb: Climb) -> int:
        """The greatest price of the climb's lowest range that lies below the incumbent."""
        upper = self.search.upper
        return min(climb.rungs[1], climb.rungs[1] if upper is None else ceil(upper * self.scale)) - 1

    def _attempt(self, climb: Climb) -> float:
        """Ask the climb's current question once, and return the nominal seconds that it took."""
        pure = climb.stage is Stage.PURE
        box = Box(self.tables, climb.action, climb.rungs[0], self._ceiling(climb), pure)
        if not box.narrow(self.search):
            self._refuted(climb)
            return box.effort
        fine = climb.stage is Stage.FINE and self.search.upper is not None
        relaxation = Relaxation(
            box, self.search.upper * self.scale if fine and self.search.upper is not None else None
        )
        for cut in climb.cuts if pure else self.cuts:
            relaxation.add(cut)
        self.calls += 1
        seed = self.task.seed + self.calls
        outcome = relaxation.model.solve(climb.budget, lambda: self.search.stopped, seed, self.task.workers)
        effort = box.effort + outcome.effort + SECONDS_PER_LINE * len(relaxation.model)
        climb.spent += effort
        if outcome.refuted:
            self._refuted(climb)
        elif outcome.values is None:
            climb.budget *= 3
        else:
            self._learn(climb, Finish(self.task.problem, relaxation.configuration(outcome.values)))
        return effort

    def _refuted(self, climb: Climb) -> None:
        if self.mixed and climb.stage is Stage.PURE:
            climb.stage = Stage.COARSE
        else:
            climb.step_up()

    def _learn(self, climb: Climb, finish: Finish) -> None:
        """Offer the configuration, then cut it off: it cannot beat the incumbent that it leaves."""
        finish.offer(self.search)
        self.search.checkpoint()
        if climb.stage is Stage.PURE:
            climb.cuts.append(pure_cut(self.tables, finish, climb.action))
        else:
            self.cuts.append(mixed_cut(self.tables, finish, (self.search.upper or Fraction(0)) * self.scale))
            climb.stage = Stage.FINE


def _thinned(prices: set[int]) -> list[int]:
    ordered, half = sorted(prices), RUNGS // 2
    return ordered[:half] + ordered[half :: max(1, ceil(len(ordered) / half) - 1)]
