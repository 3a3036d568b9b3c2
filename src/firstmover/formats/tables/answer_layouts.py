"""The tables of an answer, which follow from the shape of its file.

`result` has a row for the answer and `cases` one for each of its parts. Every list has a table of its own,
whose column `case` says which part a row belongs to.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...solving.answers.shapes import Shape, Value
from .headers import TableLayout

ANSWER, CASES, LINKS, CASE, NOTES = "result", "cases", "link_flows", "case", "notes"
_HEADER = ("format", "version")
_OF_A_PLAYER = ("weight", "extra cost", "toll")
_FROM_THE_GAME = {
    "configuration": _OF_A_PLAYER,
    "controlled": _OF_A_PLAYER,
    "loads": ("players", "capacity", "toll"),
}
_LINK_COLUMNS = ("link", "from", "to", "flow", "vehicles", "controlled flow", "leader flow", "time", "toll")

FORMAT_LAYOUT = TableLayout(ANSWER, _HEADER, ("format",))
"""Enough of the first table to tell the kind of answer."""


class AnswerTable(NamedTuple):
    """`values` are the columns that are read, by their keys. The `derived` ones are only written."""

    layout: TableLayout
    values: Mapping[str, Value]
    derived: tuple[str, ...]

    def decimal(self, key: str) -> str:
        """The heading of the column that rounds a charted number."""
        return _decimal(self.values, key)


def title_of(key: str) -> str:
    """The heading of a key's column."""
    return key.replace("_", " ")


def answer_tables(shape: Shape) -> dict[str, AnswerTable]:
    """The tables that are read, by name, with `result` first."""
    parts, first = list(_inner(shape)), _first_columns(shape)
    tables = {ANSWER: _table(ANSWER, _HEADER, shape.values, "format")}
    if parts:
        values = {key: value for part in parts for key, value in part.values.items()}
        tables[CASES] = _table(CASES, first, values, CASE)
    for rows in (rows for own in (shape, *parts) for rows in own.rows.values()):
        tables[rows.table] = _table(rows.table, first, rows.columns, title_of(list(rows.columns)[-1]))
    return tables


def link_layout(shape: Shape) -> TableLayout:
    """The table of a network's flows, which is never read."""
    return TableLayout(LINKS, (*_first_columns(shape), *_LINK_COLUMNS), ("link",))


def _first_columns(shape: Shape) -> tuple[str, ...]:
    return (CASE,) if shape.parts else ()


def _inner(shape: Shape) -> Iterator[Shape]:
    for part in shape.parts.values():
        yield part.shape
        yield from _inner(part.shape)


def _decimal(values: Mapping[str, Value], key: str) -> str:
    return "decimal" if sum(value.charted for value in values.values()) == 1 else f"{title_of(key)} decimal"


def _table(name: str, first: tuple[str, ...], values: Mapping[str, Value], header_key: str) -> AnswerTable:
    columns, derived = list(first), list(_FROM_THE_GAME.get(name, ()))
    for key, value in values.items():
        beside = [_decimal(values, key)] * value.charted + [value.in_vehicles] * bool(value.in_vehicles)
        columns += [title_of(key), *beside]
        derived += [title_of(key)] if value.cell == "gap" else beside
    columns += _FROM_THE_GAME.get(name, ())
    layout = TableLayout(name, tuple(columns), (header_key,))
    return AnswerTable(layout, values, tuple(derived))
