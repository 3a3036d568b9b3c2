"""The trips on a graph, in the forms that programs keep them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from ..model.errors import GameError, expect_list, shown
from ..model.network import stranded
from ..model.numbers import whole
from ..model.parts import FollowerClass, Leader, Node
from .notes import warn

_PARTS = ("origin", "destination", "count")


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
            expect_list(_triples(followers), "followers", "triples (origin, destination, count)")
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
            name = shown(node if isinstance(node, str | int | float) else repr(node))
            raise GameError(
                f"{place} names {name}, which is no node of the graph. Check its spelling and type."
            ) from None


def _entries(item: Any, place: str, size: int) -> list[Any]:
    parts = ", ".join(_PARTS[:size])
    if len(entries := expect_list(item, place, parts)) != size:
        raise GameError(f"{place} has {len(entries)} entries. Write ({parts}).")
    return entries


def _triples(followers: Any) -> Any:
    if hasattr(followers, "columns") and hasattr(followers, "index"):
        return _frame_triples(followers)
    is_series = getattr(getattr(followers, "index", None), "nlevels", 0) == 2
    if not (is_series or isinstance(followers, Mapping)):
        return followers
    triples: list[Any] = []
    for key, value in followers.items():
        if isinstance(value, Mapping):
            triples += [(key, destination, count) for destination, count in value.items()]
        else:
            triples.append((*expect_list(key, "A key of followers", "two nodes"), value))
    return triples


def _frame_triples(frame: Any) -> Any:
    """A data frame has a row for each trip, or origins down the side and destinations along the top."""
    labels = [str(label).lower() for label in frame.columns]
    rows = frame.to_numpy(dtype=object)
    if len(labels) == 3 and {"origin", "destination"} < set(labels):
        return rows[:, sorted(range(3), key=lambda k: _PARTS.index(labels[k]) if labels[k] in _PARTS else 2)]
    unlabelled = list(frame.columns) == [0, 1, 2]  # three columns of trips, whatever the number of rows
    if set(frame.columns) == set(frame.index) and not unlabelled:
        return [(a, b, rows[i, j]) for i, a in enumerate(frame.index) for j, b in enumerate(frame.columns)]
    return rows
