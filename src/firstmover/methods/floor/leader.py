"""What the leader pays, exactly and in floating point."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ..core.graph import Route
from ..core.problem import ScaledCosts
from .assignment.curves import Curves, real
from .assignment.settling import Assignment, Vector
from .prices import Weights


class Leading:
    """Every cost of hers is a whole multiple of 1/`scale`."""

    def __init__(self, assignment: Assignment) -> None:
        self.assignment, self.network = assignment, (network := assignment.network)
        assert network.game.leader is not None
        self.leader, self.extra = network.game.leader, network.by_number(network.game.leader.extra_cost)
        self.costs = [resource.leader_cost for resource in network.game.resources.values()]
        self.scale = ScaledCosts(self.costs, [self.leader.extra_cost]).scale
        shared = all(own is cost for own, cost in zip(self.costs, network.costs, strict=True))
        self._curves = assignment.curves if shared else Curves(self.costs, network.reach, network.checkpoint)
        self._extra = np.zeros(len(self.costs))
        self._extra[list(self.extra)] = [real(cost) for cost in self.extra.values()]

    def paid(self, weights: Weights, loads: Sequence[int]) -> Fraction:
        """The exact cost of a commitment."""
        total = sum(
            share * (self.costs[i](loads[i] + self.leader.weight) + self.extra.get(i, 0))
            for route, share in weights.items()
            for i in route
        )
        return Fraction(total, sum(weights.values()))

    def prices(self, loads: Vector) -> Vector:
        """What she would pay on each resource, beside so many followers."""
        return self.assignment.costs(loads + self.leader.weight, self._curves) + self._extra

    def response(self, loads: Vector, noise: "Vector | float" = 1.0) -> Route:
        """Her cheapest action at these loads, or nearly, with each price multiplied by `noise`."""
        prices = self.prices(loads) * noise
        self.network.spend(1e-6 * (len(loads) + 2 * len(self.leader.actions)))
        return self.network.graph.cheapest(self.leader, prices.tolist().__getitem__)

    def harm(self, presence: Vector, loads: Vector) -> Vector:
        """What the last follower on each resource costs her."""
        return presence * self.assignment.slopes(loads + self.leader.weight, self._curves)
