"""Equilibria that were met so far, each with the commitments under which it is one."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import gcd, inf
from operator import mul
from typing import NamedTuple

from ....methods.core.problem import Problem
from ....model.profile import Placement

Row = tuple[int, ...]
"""A linear function of the commitment, by its value under each action of the leader."""
Point = tuple[int, ...]
"""A commitment: each action's probability is its share of the sum."""


def at(row: Row, point: Point) -> int:
    """The function's value, times the sum of the point."""
    return sum(map(mul, row, point))


class Threat(NamedTuple):
    """A configuration. It is an equilibrium exactly where none of the `gains` of deviations is positive."""

    followers: tuple[Placement, ...]
    cost: Row
    gains: tuple[Row, ...]


class Threats:
    """Costs are in the units of `problem.leader_cost`."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._group = {
            problem.game.followers[k].name: group for group in problem.classes for k in group.members
        }
        self._hers = [frozenset(action) for action in problem.leader_actions]
        self._known: dict[tuple[Placement, ...], Threat] = {}

    def add(self, followers: tuple[Placement, ...]) -> None:
        """Keep a configuration."""
        if followers not in self._known:
            loads = [0] * len(self._problem.names)
            for p in followers:
                for i in self._problem.numbered(p.action):
                    loads[i] += p.count * self._group[p.follower_class].weight
            gains = dict.fromkeys(self._gains(followers, loads))
            self._known[followers] = Threat(followers, tuple(self._problem.action_costs(loads)), tuple(gains))

    def standing(self, point: Point, above: Fraction | None = None) -> list[Threat]:
        """Those that are equilibria at this point, and cost more there than `above`."""
        most = -inf if above is None else above * sum(point) // 1
        return [
            threat
            for threat in list(self._known.values())
            if at(threat.cost, point) > most and all(at(gain, point) <= 0 for gain in threat.gains)
        ]

    def worst(self, point: Point) -> Threat | None:
        """The dearest that is an equilibrium at this point."""
        return max(self.standing(point), key=lambda threat: at(threat.cost, point), default=None)

    def _gains(self, followers: Sequence[Placement], loads: list[int]) -> Iterator[Row]:
        """What each deviation gains, in lowest terms, unless it gains under no commitment."""
        problem = self._problem

        def prices(i: int, load: int) -> list[int]:
            alone, beside = problem.price(i, load), problem.price(i, load, True)
            return [beside if i in action else alone for action in self._hers]

        stay = [prices(i, load) for i, load in enumerate(loads)]
        joins = {
            weight: [[-price for price in prices(i, load + weight)] for i, load in enumerate(loads)]
            for weight in problem.weights
        }
        for p in followers:
            group, source = self._group[p.follower_class], set(problem.numbered(p.action))
            own, join = group.extra[group.actions.index(tuple(sorted(source)))], joins[group.weight]
            for target, extra in zip(group.actions, group.extra, strict=True):
                entered = [i for i in target if i not in source]
                if not any(problem.is_full(i, loads[i], group.weight) for i in entered):
                    terms = [*(stay[i] for i in source.difference(target)), *(join[i] for i in entered)]
                    gain = [own - extra + sum(column) for column in zip(*terms, strict=True)]
                    if gain and max(gain) > 0:
                        divisor = gcd(*gain)
                        yield tuple(value // divisor for value in gain)
