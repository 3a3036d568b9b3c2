"""What counting proves about the levels of singleton follower classes.

The level of a class is the most that one of its followers pays, rounded down. Nobody joins a resource for
less, unless it is the very resource on which that level is paid. So in every equilibrium

    stay(i) + extra(i) ≤ level ≤ ceiling(j) + extra(j)

for each i that the class uses and each j that it may use. `curves` defines both prices.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ...problem import Problem
from ...transport import Transport
from .curves import Pieces, bearable, between, cheapest_stay, greatest_load, highest_ceiling, monotone_pieces

Levels = tuple[int, ...]
Rooms = list[dict[int, int]]
"""For each class, the resources that it can use, and the most that each then holds."""


class Box(NamedTuple):
    """The equilibria with levels from `low` to `high`, and with these loads on each resource."""

    low: Levels
    high: Levels
    loads: tuple[Pieces, ...]

    @property
    def windows(self) -> list[tuple[int, int]]:
        """The least and the greatest load of each resource."""
        return [(pieces[0].first, pieces[-1].last) for pieces in self.loads]

    @property
    def size(self) -> int:
        """How many loads the windows hold."""
        return sum(pieces[-1].last - pieces[0].first + 1 for pieces in self.loads)

    def halves(self, t: int, level: int) -> tuple["Box", "Box"]:
        """The part in which class t is at most at `level`, and the rest."""
        return (
            self._replace(high=(*self.high[:t], level, *self.high[t + 1 :])),
            self._replace(low=(*self.low[:t], level + 1, *self.low[t + 1 :])),
        )

    def restricted(self, resource: int, pieces: Pieces) -> "Box":
        """The part in which a resource has one of these loads."""
        return self._replace(loads=(*self.loads[:resource], pieces, *self.loads[resource + 1 :]))


class ClassLevels:
    """The rules that narrow a box. All classes must be selfish."""

    def __init__(self, problem: Problem) -> None:
        self.sizes = [group.size for group in problem.classes]
        self.extra = [
            {i: extra for (i,), extra in zip(group.actions, group.extra, strict=True)}
            for group in problem.classes
        ]
        """For each class, its resources and its extra cost on each."""
        self.users: list[list[tuple[int, int]]] = [[] for _ in problem.names]
        """For each resource, its classes and the extra cost of each."""
        for t, own in enumerate(self.extra):
            for i, extra in own.items():
                self.users[i].append((t, extra))
        self.pieces = tuple(monotone_pieces(problem, i) for i in range(len(problem.names)))
        self._below_all = -problem.full_price
        self._allowed = lru_cache(64 * len(self.sizes))(self._find_allowed)

    def whole(self) -> Box:
        """The box that holds every equilibrium."""
        stays = [
            pieces[0].stay(1) if (stay := cheapest_stay(pieces)) is None else stay for pieces in self.pieces
        ]
        ceilings = list(map(highest_ceiling, self.pieces))
        return Box(self.least_with_extra(stays), self.least_with_extra(ceilings), self.pieces)

    def least_with_extra(self, prices: Sequence[int]) -> Levels:
        """For each class, the least of these prices over its resources, with its extra cost."""
        return tuple(min([prices[i] + extra for i, extra in own.items()]) for own in self.extra)

    def highest_prices(self, levels: Levels) -> list[int]:
        """For each resource, the highest price at which one of its classes would pay its level."""
        prices = [self._below_all] * len(self.users)
        for level, own in zip(levels, self.extra, strict=True):
            for i, extra in own.items():
                if level - extra > prices[i]:
                    prices[i] = level - extra
        return prices

    def narrowed(self, box: Box, by_hall: bool = True) -> Box | None:
        """One round of every rule. None if the box holds no equilibrium."""
        high = tuple(map(min, box.high, self.least_with_extra(list(map(highest_ceiling, box.loads)))))
        loads = tuple(map(bearable, box.loads, self.highest_prices(box.low), self.highest_prices(high)))
        if not all(loads) or any(map(int.__gt__, box.low, high)):
            return None
        rooms = self.rooms(high, loads)
        if by_hall and (
            self.unplaced(rooms) or self.unfilled(rooms, loads)[0] or self._falls_twice(rooms, loads)
        ):
            return None
        least, most = self._counted(rooms, loads, sorted(range(len(high)), key=high.__getitem__))
        if not all(loads := tuple(map(between, loads, least, most))):
            return None
        low = tuple(map(max, box.low, self._surely_paid(rooms, loads)))
        return None if any(map(int.__gt__, low, high)) else Box(low, high, loads)

    def rooms(self, levels: Levels, loads: Sequence[Pieces]) -> Rooms:
        """Where classes at these levels, or lower ones, can be."""
        stays = list(map(cheapest_stay, loads))
        return [
            {
                i: min(most, loads[i][-1].last)
                for i, cap, most in self._allowed(t, level)
                if (stay := stays[i]) is not None and stay <= cap
            }
            for t, level in enumerate(levels)
        ]

    def _find_allowed(self, t: int, level: int) -> list[tuple[int, int, int]]:
        caps = ((i, level - extra) for i, extra in self.extra[t].items())
        return [(i, cap, greatest_load(self.pieces[i], cap)) for i, cap in caps]

    def unplaced(self, rooms: Rooms, order: Sequence[int] = ()) -> set[int]:
        """Classes that together do not fit. The higher places of a resource are open to fewer classes."""
        layers: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for t, room in enumerate(rooms):
            for i, most in room.items():
                layers[i].append((most, 1 << t))
        places: dict[int, int] = defaultdict(int)
        for layer in layers.values():
            mask = 0
            for most, bit in sorted(layer, reverse=True):
                places[mask] -= most
                mask |= bit
                places[mask] += most
        places.pop(0, None)
        links = {t: [mask for mask in places if mask >> t & 1] for t in range(len(rooms))}
        stuck = Transport(dict(enumerate(self.sizes)), links, places).stuck
        order = [t for t in order if t in stuck]
        for end in range(1, len(order)):
            if first := Transport({t: self.sizes[t] for t in order[:end]}, links, places).stuck:
                return first
        return stuck

    def unfilled(self, rooms: Rooms, loads: Sequence[Pieces]) -> tuple[list[int], set[int]]:
        """Resources that together need more followers than can come, and the classes that can."""
        masks = [0] * len(loads)
        for t, room in enumerate(rooms):
            for i in room:
                masks[i] |= 1 << t
        needed: dict[int, int] = defaultdict(int)
        for mask, pieces in zip(masks, loads, strict=True):
            needed[mask] += pieces[0].first
        links = {mask: [t for t in range(len(rooms)) if mask >> t & 1] for mask in needed}
        stuck = Transport(needed, links, dict(enumerate(self.sizes))).stuck
        resources = [i for i, mask in enumerate(masks) if mask in stuck and loads[i][0].first]
        return resources, {t for mask in stuck for t in links[mask]}

    def _falls_twice(self, rooms: Rooms, loads: Sequence[Pieces]) -> bool:
        """Each resource on which the price falls needs a class of its own.

        If one class used two, both would have join < stay, and a move one way or the other would gain.
        """
        falling = [i for i, pieces in enumerate(loads) if pieces[0].falls and all(p.falls for p in pieces)]
        links = {i: [t for t, room in enumerate(rooms) if i in room] for i in falling}
        return bool(Transport(dict.fromkeys(falling, 1), links, dict.fromkeys(range(len(rooms)), 1)).stuck)

    def _counted(
        self, rooms: Rooms, loads: Sequence[Pieces], order: list[int]
    ) -> tuple[list[int], list[int]]:
        """The least and the greatest load of each resource, by counting followers.

        It holds at least what some classes cannot put elsewhere: each class, and the first or last few in
        `order`. It holds at most the classes that can use it, and at most what the other resources leave.
        """
        least, supply = [pieces[0].first for pieces in loads], [0] * len(loads)
        for size, room in zip(self.sizes, rooms, strict=True):
            for i in room:
                supply[i] += size
        for classes in (order, order[:0:-1], *([t] for t in order[1:-1])):
            for size, room in self._accumulated(rooms, classes):
                spare = sum(room.values()) - size
                for i, most in room.items() if spare < max(room.values(), default=0) else ():
                    if most - spare > least[i]:
                        least[i] = most - spare
        spare = sum(self.sizes) - sum(least)
        return least, [min(most, load + spare) for most, load in zip(supply, least, strict=True)]

    def _accumulated(self, rooms: Rooms, classes: Iterable[int]) -> Iterator[tuple[int, dict[int, int]]]:
        size, joint = 0, dict[int, int]()
        for t in classes:
            size += self.sizes[t]
            for i, most in rooms[t].items():
                if most > joint.get(i, 0):
                    joint[i] = most
            yield size, joint

    def _surely_paid(self, rooms: Rooms, loads: Sequence[Pieces]) -> Iterator[int]:
        """A class pays at least its cheapest place, and the stay on each resource that it needs."""
        stays = list(map(cheapest_stay, loads))
        for size, room, own in zip(self.sizes, rooms, self.extra, strict=True):
            paid = {i: stay + own[i] for i in room if (stay := stays[i]) is not None}
            spare = sum(room.values()) - size
            needed = [price for i, price in paid.items() if room[i] > spare]
            yield max(needed) if needed else min(paid.values(), default=self._below_all)
