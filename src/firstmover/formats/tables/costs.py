"""The table of costs as resources."""

import re
from collections.abc import Collection
from fractions import Fraction
from typing import Any

from ...model.errors import GameError, shown
from .headers import folded, is_total
from .sheet import Merged
from .spelling import unbracketed
from .table import Row, Table

_FORMS = ["constant", "table", "steps", "polynomial", "continued"]
_PAYERS = ["followers", "follower", "leader", "everyone", "all", "both"]
_UNLIMITED = {"unlimited", "nolimit", "inf", "infinite", "infinity", "∞"}


class Resources:
    """Each resource in its file form, and the row of each place in a game file.

    A row gives one cost of one resource. A row with no resource goes on with the one above. `mentioned` are
    the names that actions use: such a name is a resource even if it reads like the label of a total.
    """

    def __init__(self, table: Table, mentioned: Collection[str]) -> None:
        self.forms: dict[str, dict[str, Any]] = {}
        self.rows: dict[str, Row] = {}
        self.splittable: list[str] = []
        name: str | None = None
        values = None
        for row in table:
            label = row.text("resource")
            if is_total(label) and row.name("resource") not in mentioned and not row.text("from"):
                row.leave_out_total("resource")
                name = None
                continue
            previous, name, form = name, row.name("resource") or name, _form(row)
            if name is None:
                raise row.lacks("resource")
            if form != "continued":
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

    def _add_cost(self, row: Row, name: str, cost: Any) -> None:
        key = "leader_cost" if row.word("paid by", _PAYERS) == "leader" else "cost"
        if name not in self.forms:
            self.rows[f"resources.{name}"] = row
            if re.search("[+|]", name) and unbracketed(row.text("resource")) is None:
                self.splittable.append(name)
        resource = self.forms.setdefault(name, {})
        if key in resource:
            row.need("resource")
            raise GameError(
                f"{row.place('resource')} repeats {shown(name)} from row "
                f"{self.rows[f'resources.{name}.{key}'].number}. Rename it, or write leader under 'paid by'."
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


def _form(row: Row) -> str:
    if "form" not in row.table.columns:
        return "constant" if len(row.table.value_columns) == 1 else "table"
    row.need("form")
    return str(row.word("form", _FORMS))


def _values(row: Row) -> list[Fraction]:
    values = []
    for k in range(1, len(row.table.value_columns.intersection(row.cells)) + 1):
        if not (text := row.text(k)):
            raise GameError(f"{row.place(k)} is empty, but values follow it. Fill it in, with 0 if need be.")
        if isinstance(text, Merged):
            raise GameError(f"{row.place(k)} is merged with other cells. Give each cell its own number.")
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
