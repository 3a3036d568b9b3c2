"""What every model of one game shares: the prices, and the rivalries that define equilibrium."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...core.layout import Layout
from ...core.problem import Group, Resources


class Rivalry(NamedTuple):
    """The actions of class `group` that contain some shared set, each with what is left of it.

    In the sorted rows a resource is no cheaper to join than to stay on. So in equilibrium one threshold
    lies above the stay of every used remainder and below the join of every remainder. For two actions
    that share exactly that set, this is their equilibrium condition.
    """

    group: int
    remainders: dict[int, Resources]


class Rows:
    """The layout's prices by resource and load, and the rivalries.

    The followers' rows are sorted, and no lower beside the leader. So where a cost dips, the stays before it
    are lowered and the joins in it are raised, which loses no equilibrium.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout, self.problem = layout, layout.problem
        pieces = [layout.options(i) for i in range(len(self.problem.names))]
        stay, stay_beside, join, join_beside = layout.prices
        self.stay, self.stay_beside, self.price = (
            [column[piece] for piece in pieces] for column in (stay, stay_beside, layout.leader_prices)
        )
        starts = range(0, len(join), layout.index.options)
        self.join, self.join_beside = (
            [column[start + piece.start : start + piece.stop] for start in starts for piece in pieces]
            for column in (join, join_beside)
        )
        self.stay_beside = [_sorted_below(row) for row in self.stay_beside]
        self.stay = [
            _sorted_below([*map(min, *rows)]) for rows in zip(self.stay, self.stay_beside, strict=True)
        ]
        self.join = [[*accumulate(row, max)] for row in self.join]
        self.join_beside = [
            [*accumulate(map(max, *rows), max)] for rows in zip(self.join, self.join_beside, strict=True)
        ]
        self.joins = [k * len(pieces) for k in layout.index.class_join]
        """Where each class's joins start. They list the resources for each weight in turn."""
        self.extra = [layout.extra[start:end] for start, end in pairwise(layout.index.slot_start)]
        self.high = list(self.problem.greatest_load)
        """No equilibrium has a greater load."""
        self.rivalries = [
            Rivalry(t, remainders)
            for t, group in enumerate(self.problem.classes)
            for remainders in _remainders(group)
        ]


def _sorted_below(row: list[int]) -> list[int]:
    return [*accumulate(reversed(row), min)][::-1]


def _remainders(group: Group) -> Iterator[dict[int, Resources]]:
    """One rivalry for the empty set, and one for each overlap of two actions."""
    actions = [frozenset(action) for action in group.actions]
    users: dict[int, set[int]] = defaultdict(set)
    overlaps: set[Resources] = set()
    for a, action in enumerate(actions):
        earlier = set().union(*(users[i] for i in action))
        overlaps.update(tuple(sorted(part)) for part in {action & actions[other] for other in earlier})
        for i in action:
            users[i].add(a)
    yield dict(enumerate(group.actions))
    for overlap in sorted(overlaps):
        members = set.intersection(*(users[i] for i in overlap))
        yield {a: tuple(sorted(actions[a].difference(overlap))) for a in sorted(members)}
