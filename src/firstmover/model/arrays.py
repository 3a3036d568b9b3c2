"""A game's parts, in their file form, from arrays that name resources by row."""

from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any

from .errors import GameError, entries, expect_list, expect_name, shown, suggestion, warn
from .labels import LOADS
from .numbers import is_missing
from .series import in_order, is_labelled


class ResourceRows:
    """The resources of `Game.from_tables`.

    Other arrays go by position too. But pandas labels them, and labels that name the resources, or the rows
    of `cost`, say which entry is whose.
    """

    def __init__(self, cost: Any, leader_cost: Any, names: Iterable[str] | None) -> None:
        self._rows = rows = _cost_rows(cost, "cost")
        self._index = index = list(cost.index) if is_labelled(cost) else []
        self._labels = labels = _names(names, len(rows), index)
        self._leader_rows = rows if leader_cost is None else _cost_rows(leader_cost, "leader_cost")
        if not len(rows) == len(self._leader_rows) == len(labels) == len(set(labels)):
            raise GameError(f"cost has {len(rows)} rows. Give as many leader_cost rows and distinct names.")
        if names is not None and set(index) == set(labels) and index != labels:
            raise GameError("names has the labels of cost's rows in another order. Pass cost.loc[names].")
        self._row_labels = index or (list(names.index) if is_labelled(names) else [])  # type: ignore[union-attr]
        by_row = dict(zip(index or range(len(rows)), labels, strict=True))
        by_name = dict(zip(labels, labels, strict=True))
        self._known = by_name | by_row if names is None else by_row | by_name
        if is_labelled(leader_cost) and not self._is_in_order(list(leader_cost.index)):
            own = self._by_label(list(leader_cost.index), self._leader_rows, "leader_cost", names is not None)
            self._leader_rows = [own[label] for label in labels]

    def resources(self, capacity: Any, toll: Any) -> dict[str, Any]:
        """Each resource by name. A toll that is missing is none."""
        places, tolls = self._by_name(capacity, "capacity"), self._by_name(toll, "toll")
        return {
            label: {
                "cost": row,
                "leader_cost": None if own is row else own,
                "capacity": places.get(label),
                "toll": None if is_missing(tolls.get(label)) else tolls[label],
            }
            for label, row, own in zip(self._labels, self._rows, self._leader_rows, strict=True)
        }

    def leader(self, actions: Any, weight: Any, extra_cost: Any) -> dict[str, Any] | None:
        """The leader, if she has actions."""
        if actions is None:
            if weight != 1 or extra_cost is not None:
                raise GameError("leader is null, yet she has a weight or extra costs. Give her actions too.")
            return None
        return {**self._player(actions, "leader", extra_cost, "leader_extra_cost"), "weight": weight}

    def followers(self, followers: Any, extra_cost: Any) -> list[dict[str, Any]]:
        """The classes."""
        pairs, classes = expect_list(followers, "followers", "pairs (count, actions)"), []
        extras = [None] * len(pairs) if extra_cost is None else self._matrix(extra_cost)
        if len(extras) != len(pairs):
            raise GameError(
                f"extra_cost has {entries(len(extras))}. Give each class a row: {len(pairs)} in all."
            )
        for k, (item, extra) in enumerate(zip(pairs, extras, strict=True)):
            if len(pair := expect_list(item, f"followers[{k}]", "a count and the actions")) not in (2, 3):
                raise GameError(
                    f"followers[{k}] has {entries(len(pair))}. Write a pair (count, actions), "
                    "or a triple (count, actions, weight)."
                )
            player = self._player(pair[1], f"followers[{k}]", extra, f"extra_cost[{k}]")
            classes.append({"count": pair[0], **player, "weight": pair[2] if len(pair) == 3 else 1})
        return classes

    def _player(self, actions: Any, place: str, extra: Any, extra_place: str) -> dict[str, Any]:
        """An extra cost may be missing where the player cannot go."""
        named = self._actions(actions, f"{place}.actions")
        usable, costs = {name for action in named for name in action}, self._by_name(extra, extra_place)
        costs = {name: cost for name, cost in costs.items() if name in usable or not is_missing(cost)}
        return {"actions": named, "extra_cost": costs}

    def _matrix(self, extra_cost: Any) -> list[Any]:
        rows = _rows(extra_cost, "extra_cost")
        if not hasattr(extra_cost, "columns") or not is_labelled(extra_cost):
            return rows
        columns = list(extra_cost.columns)
        if self._has_names(extra_cost.index) and not self._has_names(columns):
            raise GameError(
                "extra_cost has a row for each resource, but needs one for each class. Pass its .T."
            )
        return [self._by_label(columns, row, "extra_cost") for row in rows]

    def _has_names(self, labels: Iterable[Any]) -> bool:
        return any(isinstance(label, str) and label in self._known for label in labels)

    def _by_name(self, row: Any, place: str) -> dict[str, Any]:
        if row is None:
            return {}
        if isinstance(row, Mapping):
            return self._matched(list(row), list(row.values()), place)
        return self._by_label(
            list(row.index) if is_labelled(row) else [], in_order(row, place, "numbers"), place
        )

    def _is_in_order(self, labels: list[Any]) -> bool:
        """Whether some labels name resources, and each of those stands in its resource's place."""
        pairs = zip(labels, self._labels, strict=True)
        return self._has_names(labels) and all(self._known.get(label, name) == name for label, name in pairs)

    def _by_label(
        self, labels: list[Any], items: list[Any], place: str, named: bool = True
    ) -> dict[str, Any]:
        """By position, unless the labels name resources or are those of `cost` in another order.

        Where the resources are not `named` by the caller, a label such as "r1" may be a coincidence.
        """
        if labels and labels != self._row_labels:
            has_names = self._has_names(labels) and (named or set(labels) <= self._known.keys())
            if has_names or set(labels) == set(self._index):
                if all(isinstance(label, Integral) for label in labels):  # perhaps left by sorting
                    warn(
                        f"{place} is matched to cost by its index, which is in another order. "
                        "Pass its .to_numpy() to go by position, or its .loc[cost.index] to keep this."
                    )
                return self._matched(labels, items, place)
            if set(labels) == set(rows := list(range(len(self._labels)))) and labels != rows:
                warn(
                    f"{place} is read by position, though its labels are the row numbers in another order. "
                    "Pass its .sort_index() if they name the rows, and its .to_numpy() if not."
                )
        if len(items) != len(self._labels):
            raise GameError(
                f"{place} has {entries(len(items))}. Give one to each of the {len(self._labels)} resources."
            )
        return dict(zip(self._labels, items, strict=True))

    def _matched(self, labels: list[Any], items: list[Any], place: str) -> dict[str, Any]:
        matched = {}
        for label, item in zip(labels, items, strict=True):
            if label not in self._known:
                raise GameError(
                    f"{place} has the label {shown(label)}, which is no resource. "
                    f"{suggestion(label, self._labels)}"
                )
            if self._known[label] in matched:
                raise GameError(
                    f"{place} labels two entries {shown(label)}. Keep one, or pass its .to_numpy()."
                )
            matched[self._known[label]] = item
        return matched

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


def _names(names: Any, count: int, index: list[Any]) -> list[str]:
    """A set has no order, but one of the labels of `cost` needs none."""
    if names is None:
        return [f"r{i}" for i in range(count)]
    given = index if isinstance(names, set | frozenset) and names == set(index) else names
    return [expect_name(name, f"names[{k}]") for k, name in enumerate(in_order(given, "names", "names"))]


def _rows(table: Any, place: str) -> list[Any]:
    """A data frame is read by column, as one array of mixed columns would round its integers."""
    if hasattr(table, "columns") and is_labelled(table) and len(table.columns):
        return [list(row) for row in zip(*(column.to_numpy() for _, column in table.items()), strict=True)]
    return in_order(table, place, "rows")


def _cost_rows(table: Any, place: str) -> list[Any]:
    if hasattr(table, "columns") and is_labelled(table):
        LOADS.check_index(table.columns, f"{place} has a column for each load, but their labels")
    return _rows(table, place)
