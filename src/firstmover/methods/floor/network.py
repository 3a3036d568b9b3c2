"""A game as the floor sees it: numbered resources, and the classes that have followers."""

import time
from collections import Counter
from collections.abc import Iterable, Mapping
from math import lcm
from typing import TypeVar

import numpy as np

from ...model.game import Game
from ...model.profile import Placement
from ..core.graph import Checkpoint, Graph, Route
from ..core.users import possible_users

FRACTION_BITS = 10
_CHECK_SECONDS = 0.005
Value = TypeVar("Value")


class Network:
    """Facts that every part of one search shares, and its count of work."""

    def __init__(self, game: Game, checkpoint: Checkpoint) -> None:
        self.game, self.graph = game, Graph(game)
        self._checkpoint, self._next_check = checkpoint, 0.0
        self.classes = [group for group in game.followers if group.count]
        self.sizes = [group.count * group.weight for group in self.classes]
        """Like every flow here they are in units of load, and so multiples of the class's weight."""
        self.weights = sorted({group.weight for group in self.classes} or {1})
        checkpoint()
        self.trips = [self.graph.trip(group) for group in self.classes]
        self.menus = [self.graph.actions(group) for group in self.classes]
        self.extra_scale = lcm(*{cost.denominator for c in self.classes for cost in c.extra_cost.values()})
        self.extras = [self.by_number(group.extra_cost.times(self.extra_scale)) for group in self.classes]
        """Each class's extra costs, times that scale."""
        checkpoint()
        self.costs = [resource.cost for resource in game.resources.values()]
        self.capacity = [resource.capacity for resource in game.resources.values()]
        self.weight = game.leader.weight if game.leader else 0
        able = list(possible_users(game).values())
        self.most = [n if room is None else min(n, room) for n, room in zip(able, self.capacity, strict=True)]
        """No configuration has a greater load."""
        self.fillable = {i for i, most in enumerate(self.most) if most < able[i]}
        """The resources whose capacity might keep a follower out."""
        self.grain = 2.0 ** min(0, max(-FRACTION_BITS, sum(self.sizes).bit_length() - 50))
        """A share of a follower so coarse that loads stay exact in floating point."""
        self.reach = [most + self.weight + self.weights[-1] for most in self.most]
        """No cost is read at a greater load."""
        self._seconds = 5e-5 * (len(self.costs) + len(self.classes)) + 3e-6 * sum(map(len, self.menus))

    def by_number(self, costs: Mapping[str, Value]) -> dict[int, Value]:
        """The same costs, by the resources' numbers."""
        return {self.graph.number[name]: cost for name, cost in costs.items()}

    def flows_of(self, followers: Iterable[Placement]) -> list[Counter[Route]]:
        """Each class's load on each route, in a configuration with the game's own names."""
        own = {group.name: (Counter[Route](), group.weight) for group in self.classes}
        for p in followers:
            flows, weight = own[p.follower_class]
            flows[tuple([self.graph.number[name] for name in p.action])] += p.count * weight
        return [flows for flows, _ in own.values()]

    def presence(self, weights: Mapping[Route, int]) -> np.ndarray:
        """The probability that the leader is on each resource, if she plays each route so often."""
        presence = np.zeros(len(self.costs))
        for route, weight in weights.items():
            presence[list(route)] += weight / sum(weights.values())
        return presence

    def checkpoint(self) -> None:
        """Raise `Stopped` if it is time. Asking compares long fractions, so tight loops do not always ask."""
        if (now := time.monotonic()) >= self._next_check:
            self._checkpoint()
            self._next_check = now + _CHECK_SECONDS

    def spend(self, seconds: float) -> None:
        """Count some nominal seconds of work."""
        self._seconds += seconds

    def elapsed(self) -> float:
        """The nominal seconds since the last call."""
        seconds, self._seconds = self._seconds, 0.0
        return seconds + 1e-3
