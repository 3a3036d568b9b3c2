"""What the searches for a commitment and for a total cost share: their start, and their exact finish."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count
from math import inf
from typing import Any

import numpy as np

from ...model.profile import Profile
from ...model.rounding import over_one_denominator
from ..core.contract import Search, Task
from ..core.graph import Route
from ..core.problem import NO_REFUNDS
from .assignment.settling import Assignment, Vector
from .fitting import first_routes
from .network import Network
from .prices import Prices, Tariff, Weights
from .traffic import Traffic

SCANS = 200
"""Settling in floating point gives up after so many. Cities take about ten."""


class Explorer(ABC):
    """A search from one equilibrium to the next. Subclasses say what it costs and what to try."""

    def __init__(self, task: Task, search: Search) -> None:
        self.task, self.search = task, search
        self.network = Network(task.game, search.checkpoint)
        self.assignment = Assignment(self.network, task.workers)
        if flows := first_routes(self.network):
            self.assignment.place(flows)
        self.tariff, self.random = (
            Tariff(self.network, task.total.refunds if task.total else NO_REFUNDS),
            np.random.default_rng(task.seed),
        )
        self._offered: Profile | None = None
        self.sign = task.total.sign if task.total else 0
        """How the followers' payments count in the objective."""
        self.cost: Fraction | float = inf
        self.saved: Any = None
        """The best configuration so far, whose objective is `cost`."""

    def settle(self, weights: Weights) -> None:
        """Let the followers settle under a commitment, in floating point."""
        self.assignment.reprice(self.network.presence(weights))
        self.assignment.settle(SCANS)

    def exact(self, weights: Weights) -> Traffic | None:
        """The equilibrium that exact best responses reach from the assignment, unless they seem to cycle."""
        traffic = Traffic(self.assignment, Prices(self.tariff, weights), self.task.has_equilibria)
        return traffic if traffic.settle() else None

    @abstractmethod
    def bounding(self) -> Iterator[None]:
        """The work on the lower bound, from the best equilibrium."""

    @abstractmethod
    def trials(self) -> Iterator[None]:
        """The work on the incumbent, which never ends."""

    @abstractmethod
    def finish(self, weights: Weights) -> None:
        """Let the followers settle from the assignment under a commitment, and offer what is best yet."""

    @abstractmethod
    def promising(self) -> list[Route]:
        """The leader's likeliest actions."""

    @abstractmethod
    def estimate(self, presence: Vector) -> float:
        """The objective at the assignment's loads, in floating point."""

    @abstractmethod
    def harm(self, presence: Vector) -> Vector:
        """What the last follower on each resource adds to the objective, her extra costs aside."""

    def settle_from(self, guess: Profile) -> None:
        """Do that from a profile that fits the capacities."""
        number = self.network.graph.number
        self.assignment.place(self.network.flows_of(guess.followers))
        self.network.spend(3e-6 * sum(map(len, self.network.menus), len(guess.followers)))
        strategy = {tuple(map(number.__getitem__, c.action)): c.probability for c in guess.leader_strategy}
        self.finish(over_one_denominator(strategy)[0])

    def attempts(self) -> Iterator[int]:
        """Numbers for the trials. Each starts from the best equilibrium, whoever found it."""
        known = self.search.upper if self._is_own() else None
        for attempt in count():
            self.search.checkpoint()
            if self.search.incumbent and self.search.upper != known and not self._is_own():
                self.settle_from(self.search.incumbent[0])
            known = self.search.upper
            yield attempt

    def offer(self, profile: Profile) -> None:
        """Hand the search an equilibrium."""
        self._offered = profile
        self.search.offer(profile)

    def _is_own(self) -> bool:
        return self.search.incumbent is not None and self.search.incumbent[0] is self._offered

    def pick(self, options: Sequence[float]) -> float:
        """One at random."""
        return options[int(self.random.integers(len(options)))]

    def scatter(self, presence: "np.ndarray | float" = 0.0) -> None:
        """Settle under large random tolls. This escapes equilibria that hold by falling costs or by ties."""
        assignment = self.assignment
        costs = np.abs(assignment.costs(np.maximum(1, assignment.loads())))
        size = (costs + np.median(costs) + 1e-9) * self.pick([0.01, 0.1, 1, 10])
        assignment.reprice(presence, size * self.random.random(assignment.toll.shape) ** 3)
        assignment.settle(2)
