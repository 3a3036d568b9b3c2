"""The table of costs as resources."""

import re
from collections.abc import Collection
from fractions import Fraction
from typing import Any

from ...model.errors import GameError, shown
from .headers import folded, is_summary, names_a_load
from .sheet import Merged
from .spelling import unbracketed
from .table import HeadedTable, Row

_FORMS = ["constant", "table", "steps", "polynomial", "continued"]
_PAYERS = ["followers", "follower", "leader", "everyone", "all", "both"]
_INFINITE = {"inf", "infinite", "infinity", "∞"}
_UNLIMITED = {"unlimited", "nolimit", *_INFINITE}
_FULL = {"full", *_INFINITE}


class Resources:
    """Each resource in its file form, and the row of each place in a game file.

    A row gives one cost of one resource, or one entry of it if the table has a column of loads. A row with no
    resource goes on with the one above. `mentioned` are the names that actions use.
    """

    def __init__(self, table: HeadedTable, mentioned: Collection[str]) -> None:
        self.forms: dict[str, dict[str, Any]] = {}
        self.rows: dict[str, Row] = {}
        self.splittable: list[str] = []
        name: str | None = None
        values = None
        for row in table:
            if _is_left_out(row, mentioned):
                name = None
                continue
            previous, name, form = name, row.name("resource") or name, _form(row)
            if name is None:
                raise row.lacks("resource")
            if "load" in table.columns:
                self._add_entry(row, name)
            elif form != "continued":
                _doubt_header(row, form)
                values = _values(row)
                self._add_cost(row, name, _cost(row, form, values))
                values = None if form == "constant" else values
            elif values is None or name != previous:
                raise GameError(f"{row.place('form')} continues no list of {shown(name)}. Move or remove it.")
            else:
                values.extend(_values(row))
            self._add_facts(row, name)
        for name, resource in self.forms.items():
            if "cost" not in resource:
                raise GameError(
                    f"{self.rows[f'resources.{name}.leader_cost'].place()} gives only the leader's cost of "
                    f"{shown(name)}. Add a row for the followers, or clear 'paid by'."
                )

    def _add_entry(self, row: Row, name: str) -> None:
        if "form" in row.table.columns or len(row.table.value_columns) != 1:
            raise GameError(
                f"{row.place('load')} gives a load, so the table needs one column of costs, and no form. "
                "Or remove the loads, and give each load a column."
            )
        if _key(row) not in self.forms.get(name, {}):
            self._add_cost(row, name, [])
        values = self.forms[name][_key(row)]
        if (load := row.count("load")) != len(values) + 1:
            raise GameError(
                f"{row.place('load')} is the load {load} of {shown(name)}, where {len(values) + 1} is due. "
                "Give each resource a row for every load from 1, in order."
            )
        values.append(_cost(row, "constant", _values(row)))

    def _add_cost(self, row: Row, name: str, cost: Any) -> None:
        key = _key(row)
        if name not in self.forms:
            self.rows[f"resources.{name}"] = row
            if re.search("[+|]", name) and unbracketed(row.text("resource")) is None:
                self.splittable.append(name)
        resource = self.forms.setdefault(name, {})
        if key in resource:
            row.need("resource")
            raise GameError(
                f"{row.place('resource')} repeats {shown(name)} from "
                f"{row.table.sheet.line(self.rows[f'resources.{name}.{key}'].number)}. "
                "Rename it, or write leader under 'paid by'."
            )
        resource[key], self.rows[f"resources.{name}.{key}"] = cost, row

    def _add_facts(self, row: Row, name: str) -> None:
        facts: dict[str, Any] = {end: node for end in ("from", "to") if (node := row.name(end))}
        if text := row.text("capacity"):
            facts["capacity"] = None if folded(text) in _UNLIMITED else row.count("capacity")
        for key, value in facts.items():
            if self.forms[name].setdefault(key, value) != value:
                other = "capacity" if key == "capacity" else "end"
                raise GameError(f"{row.place(key)} gives {shown(name)} another {other}. Make its rows agree.")


def _is_left_out(row: Row, mentioned: Collection[str]) -> bool:
    """Whether a row repeats the header or sums up others. An action, a node or a form shows a resource."""
    label = row.text("resource")
    if row.name("resource") in mentioned or row.text("from"):
        return False
    if row.cells == row.table.sheet.rows[row.table.header]:
        return True
    if not is_summary(label):
        return False
    if row.text("form"):
        row.table.sheet.notes.append(
            f"{row.place()} is labelled {shown(label)} and has a form, so it was read as a resource, which "
            f"nobody uses. Remove it if it holds totals, or write [{label}]."
        )
    else:
        row.leave_out_total("resource")
    return not row.text("form")


def _key(row: Row) -> str:
    return "leader_cost" if row.word("paid by", _PAYERS) == "leader" else "cost"


def _form(row: Row) -> str:
    if "form" not in row.table.columns:
        return "constant" if len(row.table.value_columns) == 1 else "table"
    row.need("form")
    return str(row.word("form", _FORMS))


def _doubt_header(row: Row, form: str) -> None:
    """Under "Cost at 1 user", a coefficient or a lone number may have been meant as a table."""
    table = row.table
    header = table.sheet.rows[table.header].get(table.columns.get(1, -1), "")
    if (form == "polynomial" or "form" not in table.columns) and form != "table" and names_a_load(header):
        meaning = "the constant term of a polynomial" if form == "polynomial" else "the cost at every load"
        note = (
            f"{table.sheet.place(table.header, table.columns[1])} is {shown(header)}, but a value below it "
            f"was read as {meaning}. Head it 'value 1' to confirm that."
        )
        if note not in table.sheet.notes:
            table.sheet.notes.append(note)


def _values(row: Row) -> list[Fraction]:
    values = []
    for k in range(1, len(row.table.value_columns.intersection(row.cells)) + 1):
        if not (text := row.text(k)):
            raise GameError(f"{row.place(k)} is empty, but values follow it. Fill it in, with 0 if need be.")
        if isinstance(text, Merged):
            raise GameError(f"{row.place(k)} is merged with other cells. Give each cell its own number.")
        if text.lower() in _FULL:
            raise GameError(
                f"{row.place(k)} is {shown(text)}, but a cost is a finite number. To say that the resource "
                "is full, give the most followers that it admits in the column 'capacity'."
            )
        values.append(row.exact(k))
    return values


def _cost(row: Row, form: str, values: list[Fraction]) -> Any:
    if not values and not (form == "table" and row.text("form")):
        raise GameError(f"{row.place(1)} gives no cost. Write it in the column 'value 1'.")
    if form != "constant":
        return values if form == "table" else {form: values}
    if len(values) > 1:
        raise GameError(f"{row.place(2)} is a second value of a constant. Remove it, or change the form.")
    return values[0]
