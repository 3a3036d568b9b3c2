"""A problem as flat arrays, for compiled code."""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..problem import Problem

Integers = NDArray[np.int64]


class Shape(NamedTuple):
    """Who can use what. An *option* is a resource at one load, and a *slot* is a class on one action.

    Each `*_start` array cuts a range into pieces: piece k runs from start[k] up to start[k + 1].
    """

    option_start: Integers
    load: Integers
    class_size: Integers
    slot_start: Integers
    slot_class: Integers
    member_start: Integers
    member: Integers
    """The resources of each slot."""
    user_start: Integers
    user: Integers
    """The slots of each resource, in order of class."""
    action_start: Integers
    action_member: Integers
    """The resources of each leader action."""


class Layout:
    """The shape, and each option's exact scaled costs as arrays of Python integers."""

    def __init__(
        self,
        problem: Problem,
        windows: Sequence[tuple[int, int]],
        checkpoint: Callable[[], None] = lambda: None,
    ) -> None:
        """`windows` holds, for each resource, a range of loads that every equilibrium lies in."""
        self.problem = problem
        slots = [action for group in problem.classes for action in group.actions]
        users: list[list[int]] = [[] for _ in windows]
        for s, action in enumerate(slots):
            for i in action:
                users[i].append(s)
        loads = [range(low, high + 1) for low, high in windows]
        self.shape = Shape(
            *_pieces(loads),
            _integers(group.size for group in problem.classes),
            *_pieces([[t] * len(group.actions) for t, group in enumerate(problem.classes)]),
            *_pieces(slots),
            *_pieces(users),
            *_pieces(problem.leader_actions),
        )
        prices: tuple[list[int], ...] = ([], [], [])
        leader: list[int] = []
        for i, (low, high) in enumerate(windows):
            checkpoint()
            present = i in problem.leader_resources
            greatest = max(1, problem.greatest_load[i] + present)
            row = [problem.cost(i, max(1, min(load, greatest))) for load in range(low, high + 3)]
            for extra, column in enumerate(prices):
                column += row[extra : extra + high - low + 1]
            leader += [problem.leader_cost(i, load + 1) if present else 0 for load in loads[i]]
        self.prices = np.array(prices, dtype=object)
        """Row k holds the followers' cost at the option's load plus k, kept within the possible loads."""
        self.leader_prices = np.array(leader, dtype=object)

    def options(self, resource: int) -> slice:
        """Where a resource's options lie."""
        return slice(*self.shape.option_start[resource : resource + 2])

    def configuration(self, counts: Integers) -> list[dict[int, int]]:
        """The configuration with `counts[s]` followers on slot s."""
        configuration: list[dict[int, int]] = [{} for _ in self.problem.classes]
        for s in np.flatnonzero(counts):
            t = self.shape.slot_class[s]
            configuration[t][int(s - self.shape.slot_start[t])] = int(counts[s])
        return configuration


def _integers(values: Iterable[int]) -> Integers:
    return np.fromiter(values, dtype=np.int64)


def _pieces(pieces: Sequence[Sequence[int]]) -> tuple[Integers, Integers]:
    return _integers(accumulate(map(len, pieces), initial=0)), _integers(x for piece in pieces for x in piece)
