"""Demand in the forms that programs keep it, as rows of origin, destination, count and any weight."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from numbers import Real
from typing import Any

from ..model.errors import GameError, entries, expect_list, shown
from ..model.numbers import is_missing
from ..model.parts import FollowerClass
from .ledger import Ledger, Unread
from .trip_labels import PARTS, names_an_end, read_labels, weight_place

_AS_PAIRS = "give it as {(origin, destination): count}"


class DemandTables:
    """Labels say which entry is which, wherever there are any. `is_node` tells the graph's nodes."""

    def __init__(self, is_node: Callable[[Any], bool], ledger: Ledger) -> None:
        self._is_node, self._ledger = is_node, ledger
        self._order = lru_cache(maxsize=None)(self._order_of)

    def parts(self, item: Any, place: str, size: int) -> list[Any]:
        """The origin, the destination and, for a `size` of 3, the count and any weight of a row or record."""
        wanted = ", ".join(PARTS[:size])
        if isinstance(item, set | frozenset):
            raise GameError(f"{place} is a set, which has no order. Write ({wanted}).")
        labels = _labels(item)
        found = (
            [item[label] for label in labels]
            if _is_record(item, labels)
            else expect_list(item, place, wanted)
        )
        if labels[:1] == ("Index",) and len(found) - size == 1 + (weight_place(labels[1:]) is not None):
            labels, found = labels[1:], found[1:]  # `itertuples` adds it
        if labels and (order := self._order(labels, size, place.partition("[")[0])):
            return [found[k] for k in order]
        if len(found) != size and (size, len(found), labels) != (3, 4, ()):
            weighted = f" or ({wanted}, weight)" * (size == 3)
            raise GameError(f"{place} has {entries(len(found))}. Write ({wanted}){weighted}.")
        return found

    def triples(self, followers: Any) -> list[Any]:
        """A triple or a `FollowerClass` for each trip. A matrix may have gaps, which are no trips."""
        if hasattr(followers, "columns") and hasattr(followers, "to_numpy"):
            return self._frame(followers)
        if getattr(getattr(followers, "index", None), "nlevels", 0) == 2:
            a, b = self._order(tuple(followers.index.names), 2, "followers") or (0, 1)
            return _filled((key[a], key[b], count) for key, count in followers.items())
        if not isinstance(followers, Mapping):
            rows = expect_list(followers, "followers", "triples (origin, destination, count)")
            return self._doubting_square(
                [
                    row if isinstance(row, FollowerClass) else self.parts(row, f"followers[{k}]", 3)
                    for k, row in enumerate(rows)
                ]
            )
        triples: list[Any] = []
        for key, value in followers.items():
            if isinstance(value, Mapping):
                triples += [(key, destination, count) for destination, count in value.items()]
            else:
                triples.append((*self.parts(key, "A key of followers", 2), value))
        return _filled(triples)

    def _frame(self, frame: Any) -> list[Any]:
        """A data frame has origins down the side and destinations along the top, or a row for each trip."""
        labels = list(frame.columns)
        if hasattr(frame, "index"):
            rows, index, names = frame.to_numpy(dtype=object).tolist(), list(frame.index), frame.index.names
            if len(names) == 1 and self._is_matrix(frame, rows):
                return self._matrix(index, labels, rows, (names[0], frame.columns.name))
            has_ends = any(map(names_an_end, names)) and sum(map(names_an_end, labels)) < 2
            if (has_ends or len(names) + len(labels) == 3) and list(names) != [None]:
                keys = index if len(names) > 1 else [(key,) for key in index]
                labels, rows = [*names, *labels], [[*k, *row] for k, row in zip(keys, rows, strict=True)]
        else:
            rows = frame.to_numpy().tolist()
        if self._has_zones_first(labels, rows):
            return self._matrix([r[0] for r in rows], labels[1:], [r[1:] for r in rows], (labels[0], None))
        if not (order := self._order(tuple(labels), 3, "followers")):
            raise GameError(
                f"followers has the columns {', '.join(map(shown, labels[:6]))}. Give it just origin, "
                "destination and count, and perhaps weight. Or label its rows and columns with nodes."
            )
        triples = [[row[k] for k in order] for row in rows]
        return triples if any(map(names_an_end, labels)) else self._doubting_square(triples)

    def _is_matrix(self, frame: Any, rows: list[list[Any]]) -> bool:
        """Three columns may be a matrix or triples. A file's header is text, so '1' stands for the node 1."""
        side, top = list(map(str, frame.index)), list(map(str, frame.columns))
        is_named = isinstance(frame.index.name, str) or frame.columns.name is not None
        if top == ["0", "1", "2"] and not (frame.columns.name is not None or (is_named and side == top)):
            return False  # pandas' labels for columns that have none
        if side and set(side) == set(top):
            return True
        if not all(map(self._is_node, (*frame.index, *frame.columns))):
            return False
        if len(top) == 3 and not is_named and all(self._is_node(end) for row in rows for end in row[:2]):
            raise GameError(
                "followers is ambiguous: its labels are nodes, as in a matrix, but so are its first two "
                "columns, as in a list of trips. Name its columns origin, destination and count, or for a "
                'matrix pass its .rename_axis("origin").'
            )
        return True

    def _has_zones_first(self, labels: list[Any], rows: list[list[Any]]) -> bool:
        """Whether this is a matrix that was read from a file with its row labels as a column."""
        if len(labels) < 2 or self._is_node(labels[0]) or not all(map(self._is_node, labels[1:])):
            return False
        return len(labels) != 3 or sorted(str(row[0]) for row in rows) == sorted(map(str, labels[1:]))

    def _matrix(self, side: list[Any], top: list[Any], rows: list[list[Any]], axes: tuple[Any, Any]) -> Any:
        reading = read_labels(axes, 2)
        is_turned = reading is not None and reading.order == (1, 0)
        return _filled(
            (b, a, count) if is_turned else (a, b, count)
            for a, row in zip(side, rows, strict=True)
            for b, count in zip(top, row, strict=True)
        )

    def _order_of(self, labels: tuple[Any, ...], size: int, place: str) -> tuple[int, ...] | None:
        if size == 3 and (at := weight_place(labels)) is not None:
            order = self._order_of(labels[:at] + labels[at + 1 :], size, place)
            return order and (*(k + (k >= at) for k in order), at)
        if (reading := read_labels(labels, size)) is None:
            return None
        if not reading.is_sure:
            read = (
                f"{shown(labels[k])} as the {part}" for part, k in zip(PARTS, reading.order, strict=False)
            )
            self._ledger.note(
                f"{place} was read with {', '.join(read)}. Give them those names to confirm it."
            )
        sentence = (
            f"{place} has columns that are not used: {{}}. Every row counts in full. Drop them to agree."
        )
        self._ledger.settle(range(len(labels)), reading.order, lambda k: Unread(shown(labels[k]), sentence))
        return reading.order

    def _doubting_square(self, rows: list[Any]) -> list[Any]:
        """As many rows as entries, with nothing on the diagonal, may be a matrix."""
        is_square = bool(rows) and all(isinstance(row, list) and len(row) == len(rows) for row in rows)
        if is_square and all(isinstance(row[k], Real) and row[k] == 0 for k, row in enumerate(rows)):
            self._ledger.note(
                f"followers was read as {'three' if len(rows) == 3 else 'four'} rows of origin, destination "
                f"and count. If it is a matrix of origins by destinations, {_AS_PAIRS}."
            )
        return rows


def _labels(item: Any) -> tuple[Any, ...]:
    """Those of a named tuple, a mapping, a series or a row of a structured array."""
    if isinstance(item, Mapping) or (hasattr(item, "to_numpy") and hasattr(item, "keys")):
        return tuple(item.keys())
    return tuple(getattr(item, "_fields", None) or getattr(getattr(item, "dtype", None), "names", None) or ())


def _is_record(item: Any, labels: Sequence[Any]) -> bool:
    """Whether the entries must be asked for by label. Only its keys show that a mapping is one trip."""
    if isinstance(item, Mapping):
        return any(map(names_an_end, labels))
    return bool(labels) and not isinstance(item, Iterable)


def _filled(triples: Iterable[Sequence[Any]]) -> list[Any]:
    return [triple for triple in triples if not is_missing(triple[2])]
