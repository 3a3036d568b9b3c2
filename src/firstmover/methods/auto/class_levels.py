"""What counting proves about the levels of singleton follower classes with increasing costs.

The level of a class is the greatest cost(i, load) over the resources i that it uses, without the
leader. She adds at most one player to a resource, so in every equilibrium under every commitment

    cost(i, load of i) ≤ level ≤ cost(j, load of j + 1 + reach[j])

for each i that the class uses and each j that it may use, where reach[j] is 1 if she can be on j.
A cost past the greatest possible load is read at that load.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ..ladders import ladder
from ..problem import Problem
from .transport import Transport

Levels = tuple[int, ...]


class Remedy(NamedTuple):
    """A resource makes up for `amount` followers of a shortfall only if one of `classes` reaches `level`."""

    level: int
    amount: int
    classes: list[int]


class ClassLevels:
    """The loads that a level forces and allows, and the levels that Hall's condition then rules out."""

    def __init__(self, problem: Problem) -> None:
        self.sizes = [group.size for group in problem.classes]
        self.own = [[action[0] for action in group.actions] for group in problem.classes]
        self.greatest = problem.greatest_load
        self.reach = [int(i in problem.leader_resources) for i in range(len(problem.names))]
        self.ladders = [ladder(problem, i, top + self.reach[i]) for i, top in enumerate(self.greatest)]
        self.users: list[list[int]] = [[] for _ in self.ladders]
        for t, own in enumerate(self.own):
            for i in own:
                self.users[i].append(t)
        self._forced = cache(lambda t, level: [self.forced(i, level) for i in self.own[t]])
        self._allowed = cache(lambda t, level: [self.allowed(i, level) for i in self.own[t]])

    def forced(self, i: int, level: int) -> int:
        """The least load of a resource that a class at `level` may use."""
        return max(0, self.ladders[i].up_to(level - 1) - self.reach[i])

    def allowed(self, i: int, level: int) -> int:
        """The greatest load of a resource that a class at `level` does use."""
        return min(self.ladders[i].up_to(level), self.greatest[i])

    def ceiling(self, i: int, load: int) -> int:
        """The greatest level of a class that may use a resource with this load."""
        rungs = self.ladders[i]
        return rungs.cost(min(load + 1 + self.reach[i], rungs.top))

    def least_loads(self, levels: Sequence[int]) -> list[int]:
        """The loads that classes at these levels, or higher ones, force."""
        loads = [0] * len(self.ladders)
        for t, level in enumerate(levels):
            for i, load in zip(self.own[t], self._forced(t, level), strict=True):
                if load > loads[i]:
                    loads[i] = load
        return loads

    def places(self, levels: Sequence[int], loads: Sequence[int]) -> Iterator[tuple[int, int, int]]:
        """Each class, a resource that it can use at these levels and loads, and the most that it holds."""
        for t, level in enumerate(levels):
            for i, most in zip(self.own[t], self._allowed(t, level), strict=True):
                if most and most >= loads[i]:
                    yield t, i, most

    def rises(self, levels: Levels) -> dict[int, int] | None:
        """Classes and higher levels, one of which every equilibrium at `levels` or above must reach.

        Suppose that some resources are forced to hold more followers than the classes now able to use
        them have. Then resources that hold the excess are used by other classes, whose levels must rise
        to the cost there. None means that there are no such resources.
        """
        loads = self.least_loads(levels)
        masks = [0] * len(loads)
        for t, i, _ in self.places(levels, loads):
            masks[i] |= 1 << t
        supply: dict[int, int] = defaultdict(int)
        for mask, load in zip(masks, loads, strict=True):
            supply[mask] += load
        links = {mask: [t for t in range(len(levels)) if mask >> t & 1] for mask in supply}
        if not (stuck := Transport(supply, links, dict(enumerate(self.sizes))).stuck):
            return None
        inside = {t for mask in stuck for t in links[mask]}
        remedies = [
            Remedy(self.ladders[i].cost(load), load, others)
            for i, load in enumerate(loads)
            if load and masks[i] in stuck and (others := [t for t in self.users[i] if t not in inside])
        ]
        excess = sum(supply[mask] for mask in stuck) - sum(self.sizes[t] for t in inside)
        return _choices(sorted(remedies), excess)

    def falls(self, levels: Levels) -> dict[int, int] | None:
        """Classes and lower levels, one of which every equilibrium at `levels` or below must reach.

        Suppose that some classes do not fit on the resources that they can now use. Then the rest of
        them use resources that a higher class now crowds, whose level must fall to the ceiling there.
        None means that there are no such classes.
        """
        loads = self.least_loads(levels)
        masks, most = [0] * len(loads), [0] * len(loads)
        for t, i, load in self.places(levels, loads):
            masks[i] |= 1 << t
            most[i] = max(most[i], load)
        room: dict[int, int] = defaultdict(int)
        for mask, load in zip(masks, most, strict=True):
            room[mask] += load
        links = {t: [mask for mask in room if mask >> t & 1] for t in range(len(levels))}
        if not (stuck := Transport(dict(enumerate(self.sizes)), links, room).stuck):
            return None
        held: dict[int, int] = defaultdict(int)
        for t in stuck:
            for i, load in zip(self.own[t], self._allowed(t, levels[t]), strict=True):
                held[i] = max(held[i], load)
        crowded = {i: load for i, load in held.items() if 0 < load < loads[i]}
        remedies = [
            Remedy(self.ceiling(i, load), load, [max(self.users[i], key=levels.__getitem__)])
            for i, load in crowded.items()
        ]
        excess = sum(self.sizes[t] for t in stuck) - sum(held.values()) + sum(crowded.values())
        return _choices(sorted(remedies, reverse=True), excess)


def _choices(mildest_first: Sequence[Remedy], shortfall: int) -> dict[int, int]:
    """Mild remedies that together fall short need one of the rest: keep each class's mildest of those."""
    choices: dict[int, int] = {}
    for level, amount, classes in mildest_first:
        shortfall -= amount
        if shortfall <= 0:
            for t in classes:
                choices.setdefault(t, level)
    return choices
