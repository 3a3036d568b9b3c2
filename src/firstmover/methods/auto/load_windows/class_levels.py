"""What counting proves about the levels of singleton follower classes with increasing costs.

The level of a class is the greatest cost(i, load) over the resources i that it uses, without the
leader. She adds at most one player to a resource, so in every equilibrium under every commitment

    cost(i, load of i) ≤ level ≤ cost(j, load of j + 1 + reach[j])

for each i that the class uses and each j that it may use, where reach[j] is 1 if she can be on j.
A cost past the greatest possible load is read at that load.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from ...ladders import ladder
from ...problem import Problem
from ...transport import Transport

Levels = tuple[int, ...]


class Remedy(NamedTuple):
    """A resource makes up for `amount` followers of a shortfall once class `group` reaches `level`."""

    level: int
    amount: int
    group: int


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

    def to_raise(self, low: Levels, high: Levels) -> list[Remedy] | None:
        """Remedies, one of which every equilibrium with levels from `low` to `high` needs, or None.

        Suppose that some resources are forced to hold more followers than the classes that can use them
        at `low` have. Then resources that hold the excess are used by other classes, whose levels must
        rise to the cost there. There is no remedy if that is so even at `high`.
        """
        loads = self.least_loads(low)
        if self._unfilled(high, loads)[0]:
            return []
        resources, inside = self._unfilled(low, loads)
        if not resources:
            return None
        remedies = []
        for i in resources:
            level = self.ladders[i].cost(loads[i])
            if others := [t for t in self.users[i] if t not in inside and level <= high[t]]:
                remedies.append(Remedy(level, loads[i], others[0]))
        excess = sum(loads[i] for i in resources) - sum(self.sizes[t] for t in inside)
        return _needed(sorted(remedies), excess)

    def to_lower(self, low: Levels, high: Levels) -> list[Remedy] | None:
        """Remedies, one of which every equilibrium with levels from `low` to `high` needs, or None.

        Suppose that some classes do not fit on the resources that they can use at `high`. Then the rest
        of them use resources that higher classes crowd, whose levels must fall to the ceiling there.
        There is no remedy if they do not fit even when resources are only as crowded as `low` forces.
        """
        least, loads = self.least_loads(low), self.least_loads(high)
        if self._unplaced(high, least):
            return []
        if not (classes := self._unplaced(high, loads)):
            return None
        held: dict[int, int] = {}
        for t in sorted(classes, key=high.__getitem__):
            held.update(zip(self.own[t], self._allowed(t, high[t]), strict=True))
        excess, remedies = sum(self.sizes[t] for t in classes), []
        for i, load in held.items():
            if load >= loads[i]:
                excess -= load
            elif load and load >= least[i]:
                remedies.append(Remedy(self.ceiling(i, load), load, max(self.users[i], key=high.__getitem__)))
        return _needed(sorted(remedies, reverse=True), excess)

    def _unfilled(self, levels: Levels, loads: Sequence[int]) -> tuple[list[int], set[int]]:
        """Resources whose `loads` exceed the classes that can use them, and those classes."""
        masks, _ = self._openings(levels, loads)
        supply = _totals(masks, loads)
        links = {mask: [t for t in range(len(levels)) if mask >> t & 1] for mask in supply}
        stuck = Transport(supply, links, dict(enumerate(self.sizes))).stuck
        resources = [i for i, mask in enumerate(masks) if mask in stuck and loads[i]]
        return resources, {t for mask in stuck for t in links[mask]}

    def _unplaced(self, levels: Levels, loads: Sequence[int]) -> set[int]:
        """Classes that do not fit on the resources that they can use."""
        room = _totals(*self._openings(levels, loads))
        links = {t: [mask for mask in room if mask >> t & 1] for t in range(len(levels))}
        return Transport(dict(enumerate(self.sizes)), links, room).stuck

    def _openings(self, levels: Levels, loads: Sequence[int]) -> tuple[list[int], list[int]]:
        """For each resource, the classes that can use it as a bit mask, and the most that it then holds."""
        masks, most = [0] * len(loads), [0] * len(loads)
        for t, i, load in self.places(levels, loads):
            masks[i] |= 1 << t
            if load > most[i]:
                most[i] = load
        return masks, most


def _totals(keys: Sequence[int], amounts: Sequence[int]) -> dict[int, int]:
    totals: dict[int, int] = defaultdict(int)
    for key, amount in zip(keys, amounts, strict=True):
        totals[key] += amount
    return totals


def _needed(mildest_first: list[Remedy], shortfall: int) -> list[Remedy]:
    """Drop the mild remedies that together fall short, since one of the others is needed as well."""
    return mildest_first[bisect_left(list(accumulate(r.amount for r in mildest_first)), shortfall) :]
