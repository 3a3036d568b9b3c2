"""Equilibria that were met so far, each with the commitments under which it is one."""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd, inf
from operator import mul
from typing import NamedTuple

from ....methods.core.commitment import Deviation, Finish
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
        self._known: dict[tuple[Placement, ...], Threat] = {}

    def add(self, followers: tuple[Placement, ...]) -> None:
        """Keep a configuration."""
        if followers not in self._known:
            finish = Finish(self._problem, configuration := self._problem.configuration(followers))
            slots = [(t, a) for t, counts in enumerate(configuration) for a in counts]
            gains = dict.fromkeys(gain for t, a in slots for gain in _gains(finish, t, a))
            self._known[followers] = Threat(followers, tuple(finish.action_costs), tuple(gains))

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


def _gains(finish: Finish, t: int, a: int) -> Iterator[Row]:
    """What each deviation from a slot gains, in lowest terms, unless it gains under no commitment."""
    problem, group = finish.problem, finish.problem.classes[t]
    for b, target in enumerate(group.actions):
        entered = (i for i in target if i not in group.actions[a])
        if any(problem.is_full(i, finish.loads[i], group.weight) for i in entered):
            continue
        if max(gain := finish.gains(Deviation(t, a, b))) > 0:
            divisor = gcd(*gain)
            yield tuple(value // divisor for value in gain)
