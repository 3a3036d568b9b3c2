"""A game's parts, in their file form, from arrays that name resources by row."""

from collections.abc import Iterable
from numbers import Integral
from typing import Any

from .errors import GameError, entries, expect_list, expect_name, shown


class Rows:
    """The resources of `Game.from_tables`."""

    def __init__(self, cost: Any, leader_cost: Any, names: Iterable[str] | None) -> None:
        self._rows = rows = expect_list(cost, "cost", "rows")
        self._leader_rows = rows if leader_cost is None else expect_list(leader_cost, "leader_cost", "rows")
        given = [f"r{i}" for i in range(len(rows))] if names is None else expect_list(names, "names", "names")
        self._labels = labels = [expect_name(label, f"names[{k}]") for k, label in enumerate(given)]
        if not len(rows) == len(self._leader_rows) == len(labels) == len(set(labels)):
            raise GameError(f"cost has {len(rows)} rows. Give as many leader_cost rows and distinct names.")

    def resources(self, capacity: Any) -> dict[str, Any]:
        """Each resource by name."""
        places = self._by_name(capacity, "capacity")
        return {
            label: {"cost": row, "leader_cost": None if own is row else own, "capacity": places.get(label)}
            for label, row, own in zip(self._labels, self._rows, self._leader_rows, strict=True)
        }

    def leader(self, actions: Any, weight: Any, extra_cost: Any) -> dict[str, Any] | None:
        """The leader, if she has actions."""
        if actions is None:
            if weight != 1 or extra_cost is not None:
                raise GameError("leader is null, yet she has a weight or extra costs. Give her actions too.")
            return None
        extra = self._by_name(extra_cost, "leader_extra_cost")
        return {"actions": self._actions(actions, "leader.actions"), "weight": weight, "extra_cost": extra}

    def followers(self, followers: Any, extra_cost: Any) -> list[dict[str, Any]]:
        """The classes."""
        pairs, classes = expect_list(followers, "followers", "pairs (count, actions)"), []
        extras = [None] * len(pairs) if extra_cost is None else expect_list(extra_cost, "extra_cost", "rows")
        if len(extras) != len(pairs):
            raise GameError(
                f"extra_cost has {len(extras)} rows. Give one to each of the {len(pairs)} classes."
            )
        for k, (item, extra) in enumerate(zip(pairs, extras, strict=True)):
            if len(pair := expect_list(item, f"followers[{k}]", "a count and the actions")) != 2:
                raise GameError(f"followers[{k}] has {entries(len(pair))}. Write a pair (count, actions).")
            actions = self._actions(pair[1], f"followers[{k}].actions")
            classes.append(
                {"count": pair[0], "actions": actions, "extra_cost": self._by_name(extra, f"extra_cost[{k}]")}
            )
        return classes

    def _by_name(self, row: Any, place: str) -> dict[str, Any]:
        if row is None:
            return {}
        if isinstance(row, set | frozenset):
            raise GameError(f"{place} is a set, which has no order. Write a list of numbers.")
        if len(items := expect_list(row, place, "numbers")) != len(self._labels):
            raise GameError(
                f"{place} has {entries(len(items))}. Give one to each of the {len(self._labels)} resources."
            )
        return dict(zip(self._labels, items, strict=True))

    def _actions(self, actions: Any, place: str) -> list[list[str]]:
        named = []
        for k, action in enumerate(expect_list(actions, place, "actions")):
            at, single = f"{place}[{k}]", isinstance(action, str) or not isinstance(action, Iterable)
            named.append(
                [self._label(row, at) for row in ([action] if single else expect_list(action, at, "rows"))]
            )
        return named

    def _label(self, row: Any, place: str) -> str:
        if isinstance(row, str):
            return row
        if isinstance(row, bool) or not isinstance(row, Integral) or not 0 <= int(row) < len(self._labels):
            raise GameError(
                f"{place} names row {shown(row)}. Use whole numbers from 0 to {len(self._labels) - 1}."
            )
        return self._labels[int(row)]
