"""Where to split a box of levels: at what one of its corners lacks. Any split is sound."""

from bisect import bisect_left
from itertools import accumulate
from typing import NamedTuple

from .class_levels import Box, ClassLevels, Rooms
from .curves import bearable, between, cheapest_stay, highest_ceiling


class Remedy(NamedTuple):
    """A resource makes up for `amount` followers of a shortfall once class `group` passes `level`."""

    level: int
    amount: int
    group: int


def split_high_corner(model: ClassLevels, box: Box) -> list[Box]:
    """Nothing if all classes fit at their highest levels. Otherwise two halves, the likelier last.

    The classes that do not fit need resources that higher classes crowd, whose levels would have to fall.
    """
    prices = model.highest_prices(box.high)
    corner = model.rooms(box.high, list(map(bearable, box.loads, prices, prices)))
    if not (classes := model.unplaced(corner, sorted(range(len(corner)), key=box.high.__getitem__))):
        return []
    held, remedies = _joint(corner, classes), []
    for i, load in _joint(model.rooms(box.high, box.loads), classes).items():
        if load > held.get(i, 0) and (pieces := between(box.loads[i], 0, load)):
            t, extra = max(model.users[i], key=lambda user: box.high[user[0]] - user[1])
            if box.low[t] <= (level := highest_ceiling(pieces[-1:]) + extra) < box.high[t]:
                remedies.append(Remedy(level, load - held.get(i, 0), t))
    shortfall = sum(model.sizes[t] for t in classes) - sum(held.values())
    return _halves(box, sorted(remedies, reverse=True), shortfall)[::-1]


def split_low_corner(model: ClassLevels, box: Box) -> list[Box]:
    """Nothing if the least loads can be filled at the lowest levels. Otherwise two halves, the likelier last.

    The resources that stay short need other classes, whose levels would have to rise to the stay there.
    """
    resources, inside = model.unfilled(model.rooms(box.low, box.loads), box.loads)
    remedies = []
    for i in resources:
        stay = cheapest_stay(box.loads[i])
        assert stay is not None
        levels = [(stay + extra - 1, t) for t, extra in model.users[i] if t not in inside]
        if levels := [(level, t) for level, t in levels if box.low[t] <= level < box.high[t]]:
            remedies.append(Remedy(min(levels)[0], box.loads[i][0].first, min(levels)[1]))
    shortfall = sum(box.loads[i][0].first for i in resources) - sum(model.sizes[t] for t in inside)
    return _halves(box, sorted(remedies), shortfall)


def _joint(rooms: Rooms, classes: set[int]) -> dict[int, int]:
    joint: dict[int, int] = {}
    for t in classes:
        joint.update({i: most for i, most in rooms[t].items() if most > joint.get(i, 0)})
    return joint


def _halves(box: Box, mildest_first: list[Remedy], shortfall: int) -> list[Box]:
    """Skip the mild remedies that together fall short, since one of the others is needed as well."""
    if not mildest_first:
        return []
    enough = bisect_left(list(accumulate(remedy.amount for remedy in mildest_first)), shortfall)
    level, _, t = mildest_first[min(enough, len(mildest_first) - 1)]
    return list(box.halves(t, level))
