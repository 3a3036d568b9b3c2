"""The leader's trip and the follower classes on a graph."""

from collections import Counter
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any

from ..model.errors import GameError, shown
from ..model.network import stranded
from ..model.numbers import is_missing, whole
from ..model.parts import FollowerClass, Leader, Node
from .demand_tables import DemandTables
from .ledger import Ledger


class Trips:
    """Reads trips between the nodes of one graph. Both 7.0 and '7' stand for the node 7."""

    def __init__(self, nodes: Iterable[Any], ledger: Ledger) -> None:
        self._names = {node: str(node) for node in nodes}
        self._written, self._ledger = set(self._names.values()), ledger
        self._tables = DemandTables(lambda node: self._find(node) is not None, ledger)

    def ends(self, pair: Any, place: str) -> tuple[str, str]:
        """The names of an origin and a destination."""
        origin, destination = self._tables.parts(pair, place, 2)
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
        classes, seen, at_home, blank, idle = [], Counter[str](), 0, 0, {}
        for k, item in enumerate(self._tables.triples(followers)):
            if isinstance(item, FollowerClass):
                classes.append(item)
                continue
            pair, count, weight = item[:2], item[2], item[3] if len(item) > 3 else 1
            origin, destination = (self._name(end, f"followers[{k}]") for end in pair)
            if is_missing(count):
                blank += origin != destination
                continue
            count = whole(count, f"followers[{k}].count")
            if origin == destination:
                at_home += count
                continue
            seen[name := f"{origin}:{destination}"] += 1
            name += f"#{seen[name]}" if seen[name] > 1 else ""
            is_idle = not count and is_missing(weight)
            weight = 1 if is_idle else whole(weight, f"followers[{k}].weight", least=1)
            classes.append(FollowerClass(name, count, origin=origin, destination=destination, weight=weight))
            if not count:
                idle[name] = origin, destination
        if at_home:
            self._ledger.note(
                f"{at_home:,} of the followers start at their destination, so they were left out."
            )
        if blank:
            self._ledger.note(
                f"{blank:,} of the trips have no count, so they were left out. Write 0 to agree."
            )
        lost = stranded(links, nodes, idle.values()) if idle else set()
        return [group for group in classes if group.count or idle.get(group.name) not in lost]

    def _find(self, node: Any) -> str | None:
        try:
            return self._names[node]
        except (KeyError, TypeError):
            return str(node) if isinstance(node, str | Integral) and str(node) in self._written else None

    def _name(self, node: Any, place: str) -> str:
        if (name := self._find(node)) is None:
            name = shown(node if isinstance(node, str | Real) else repr(node))
            raise GameError(
                f"{place} names {name}, which is no node of the graph. Check its spelling and type."
            )
        return name
