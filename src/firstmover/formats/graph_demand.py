"""The trips on a graph, in the forms that programs keep them."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Set
from numbers import Real
from typing import Any

from ..model.errors import GameError, entries, expect_list, shown
from ..model.network import stranded
from ..model.numbers import is_missing, whole
from ..model.parts import FollowerClass, Leader, Node
from .notes import warn

_PARTS = ("origin", "destination", "count")
_WORDS = (
    r"(origin|orig|o|from|source|src|start)([ _]?(node|zone))?([ _]?id)?",
    r"(destination|dest|dst|d|to|target|end)([ _]?(node|zone))?([ _]?id)?",
    r"count|n|number|demand|trips|flow|volume|followers|users|vehicles",
)


class Trips:
    """Reads trips between the nodes of one graph. A node is found by equality, so 7.0 stands for 7."""

    def __init__(self, nodes: Iterable[Any]) -> None:
        self._names = {node: str(node) for node in nodes}

    def ends(self, pair: Any, place: str) -> tuple[str, str]:
        """The names of an origin and a destination."""
        origin, destination = _entries(pair, place, 2)
        return self._name(origin, place), self._name(destination, place)

    def leader(self, leader: Any) -> Leader | None:
        """The leader, from a pair of nodes."""
        if leader is None or isinstance(leader, Leader):
            return leader
        origin, destination = self.ends(leader, "leader")
        if origin == destination:
            raise GameError(f"leader.destination is {shown(origin)}, the origin itself. Choose another node.")
        return Leader(origin=origin, destination=destination)

    def classes(
        self, followers: Any, links: list[tuple[str, str]], nodes: Mapping[str, Node]
    ) -> list[FollowerClass]:
        """A class for each trip. A full table of demand also has a diagonal, and zeros where no route is."""
        classes, seen, at_home, idle = [], Counter[str](), 0, {}
        for k, item in enumerate(
            expect_list(_triples(followers, self._names), "followers", "triples (origin, destination, count)")
        ):
            if isinstance(item, FollowerClass):
                classes.append(item)
                continue
            *pair, count = _entries(item, f"followers[{k}]", 3)
            origin, destination = self.ends(pair, f"followers[{k}]")
            count = whole(count, f"followers[{k}].count")
            if origin == destination:
                at_home += count
                continue
            seen[name := f"{origin}:{destination}"] += 1
            name += f"#{seen[name]}" if seen[name] > 1 else ""
            classes.append(FollowerClass(name, count, origin=origin, destination=destination))
            if not count:
                idle[name] = origin, destination
        if at_home:
            warn(f"{at_home:,} of the followers start at their destination, so they were left out.")
        lost = stranded(links, nodes, idle.values()) if idle else set()
        return [group for group in classes if group.count or idle.get(group.name) not in lost]

    def _name(self, node: Any, place: str) -> str:
        try:
            return self._names[node]
        except (KeyError, TypeError):
            name = shown(node if isinstance(node, str | Real) else repr(node))
            raise GameError(
                f"{place} names {name}, which is no node of the graph. Check its spelling and type."
            ) from None


def _entries(item: Any, place: str, size: int) -> list[Any]:
    parts = ", ".join(_PARTS[:size])
    if isinstance(item, Set):
        raise GameError(f"{place} is a set, which has no order. Write ({parts}).")
    if len(found := expect_list(item, place, parts)) != size:
        raise GameError(f"{place} has {entries(len(found))}. Write ({parts}).")
    return found


def _triples(followers: Any, nodes: Collection[Any]) -> Any:
    is_frame, is_paired = (
        hasattr(followers, "columns"),
        getattr(getattr(followers, "index", None), "nlevels", 0) == 2,
    )
    if is_frame and hasattr(followers, "index"):
        return _frame_triples(followers.reset_index() if is_paired else followers, nodes)
    if is_paired and all(followers.index.names):
        return _frame_triples(followers.rename("count").reset_index(), nodes)
    if not (is_paired or isinstance(followers, Mapping)):
        return _doubting_square(followers, nodes)
    triples: list[Any] = []
    for key, value in followers.items():
        if isinstance(value, Mapping):
            triples += [(key, destination, count) for destination, count in value.items()]
        else:
            triples.append((*_entries(key, "A key of followers", 2), value))
    return triples


def _frame_triples(frame: Any, nodes: Collection[Any]) -> Any:
    """A data frame has origins down the side and destinations along the top, or a row for each trip."""
    rows, labels = frame.to_numpy(dtype=object), list(frame.columns)
    is_unlabelled = labels == [0, 1, 2] and frame.columns.name is None
    if not is_unlabelled and all(label in nodes for label in (*labels, *frame.index)):
        cells = ((a, b, rows[i, j]) for i, a in enumerate(frame.index) for j, b in enumerate(labels))
        return [cell for cell in cells if not is_missing(cell[2])]
    parts = [
        next((k for k, words in enumerate(_WORDS) if re.fullmatch(words, str(label).lower())), None)
        for label in labels
    ]
    named = [part for part in parts if part is not None]
    if len(labels) != 3 or len(set(named)) < len(named):
        raise GameError(
            f"followers has the columns {', '.join(map(shown, labels[:6]))}. Give it just origin, "
            "destination and count, or label its rows and columns with nodes of the graph."
        )
    others = (part for part in range(3) if part not in named)
    parts = [next(others) if part is None else part for part in parts]
    triples = rows[:, [parts.index(part) for part in range(3)]]
    return _doubting_square(triples, nodes) if is_unlabelled else triples


def _doubting_square(triples: Any, nodes: Collection[Any]) -> Any:
    if (
        len(nodes) == 3
        and getattr(triples, "shape", None) == (3, 3)
        and not any(triples[k, k] for k in range(3))
    ):
        warn(
            "followers was read as three rows of origin, destination and count. If it is a matrix of origins "
            "by destinations, give it as {(origin, destination): count}."
        )
    return triples
