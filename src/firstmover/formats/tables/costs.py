"""The table of costs as resources."""

import re
from collections.abc import Collection
from fractions import Fraction
from typing import Any

from ...model.costs import POWER_KEYS
from ...model.errors import GameError, shown
from ...model.geometry import as_polyline
from .headers import folded, is_setting, is_summary, names_a_load
from .names import Names, spaced
from .row import Row
from .sheet import Stored
from .spelling import unbracketed
from .table import HeadedTable
from .units import unit_of

_FORMS = ["constant", "table", "steps", "polynomial", "power", "continued"]
_PAYERS = ["followers", "follower", "leader", "everyone", "all", "both"]
_INFINITE = {"inf", "infinite", "infinity", "∞"}
_UNLIMITED = {"unlimited", "nolimit", *_INFINITE}
_FULL = {"full", "closed", "+inf", *_INFINITE}


class Resources:
    """Each resource in its file form, and the row of each place in a game file.

    A row gives one cost of one resource, or one entry of it if the table has a column of loads. A row with no
    resource goes on with the one above. `mentioned` are the names that actions use, `spaced`.
    """

    def __init__(self, table: HeadedTable, mentioned: Collection[str]) -> None:
        self.forms: dict[str, dict[str, Any]] = {}
        self.rows: dict[str, Row] = {}
        self.splittable: list[str] = []
        self.names, self.nodes = Names(), Names()
        ends = (row.cells.get(table.columns.get(end, -1), "") for row in table for end in ("from", "to"))
        self._plain_nodes = (
            {node for node in ends if node == spaced(node)} if "from" in table.columns else set()
        )
        name: str | None = None
        values, payer = None, ""
        for row in table:
            if _is_left_out(row, mentioned):
                name = None
                continue
            previous, name, form = name, self._name(row, mentioned) or name, _form(row)
            if name is None:
                raise row.lacks("resource")
            if "load" in table.columns:
                self._add_entry(row, name)
            elif form != "continued":
                _doubt_header(row, form)
                values, payer = _values(row), folded(row.text("paid by"))
                self._add_cost(row, name, _cost(row, form, values))
                values = None if form in ("constant", "power") else values
            elif name == previous and "geometry" in self.forms[name] and _has_only_points(row):
                self.forms[name]["geometry"] += as_polyline(row.text("geometry"), row.place("geometry"))
                continue
            elif values is None or name != previous:
                raise GameError(f"{row.place('form')} continues no list of {shown(name)}. Move or remove it.")
            else:
                if folded(row.cells.get(table.columns.get("paid by", -1), "")) in (payer, ""):
                    row.pass_over("paid by")
                values.extend(_values(row))
            self._add_facts(row, name)
        for name, resource in self.forms.items():
            if "cost" not in resource:
                raise GameError(
                    f"{self.rows[f'resources.{name}.leader_cost'].place()} gives only the leader's cost of "
                    f"{shown(name)}. Spell it as in the followers' row, add that row, or clear 'paid by'."
                )

    def node(self, row: Row, column: str) -> str | None:
        """The node in a cell, in its plainest spelling. Square brackets keep two that look alike apart."""
        if not (name := row.name(column)):
            return None
        if unbracketed(row.text(column)) is None:
            name = spaced(name) if spaced(name) in self._plain_nodes else name
            if known := self.nodes.respaced(name):
                return known
            whole = name.removesuffix(".0")  # pandas writes 7.0 for 7 in a column that has gaps
            if column not in ("from", "to") and whole.isdigit() and whole in self.nodes.names:
                return whole
            if twin := self.nodes.find(name) or (whole.isdigit() and self._numbered(whole)):
                row.table.sheet.ledger.note(
                    f"{row.place(column)} is {name!a}, which was read as another node than {twin!a}. "
                    "Spell them alike, or put it in [square brackets] to confirm that."
                )
        self.nodes.add(name)
        return name

    def _numbered(self, number: str) -> str | None:
        return next((name for name in (number, f"{number}.0") if name in self.nodes.names), None)

    def _name(self, row: Row, mentioned: Collection[str]) -> str | None:
        """A further row of a resource may space its name otherwise."""
        if not (name := row.name("resource")):
            return None
        if unbracketed(row.text("resource")) is None and (known := self.names.respaced(name)):
            goes_on = "load" in row.table.columns or _form(row) == "continued"
            if goes_on or _key(row) not in self.forms[known]:
                return known
        if unbracketed(row.text("resource")) is None:
            row.table.sheet.units.hint(unit_of(name) if name[-1] in ")]" else None, row.place("resource"))
        if spaced(name) not in mentioned and not row.text("from") and is_setting(row.text("resource")):
            row.table.sheet.ledger.note(
                f"{row.place('resource')} is {shown(name)}, which was read as a resource that nobody uses. "
                f"Give a capacity or 'paid by' a column of its own, or write [{name}] to confirm it."
            )
        self.names.add(name)
        return name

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
        facts: dict[str, Any] = {end: node for end in ("from", "to") if (node := self.node(row, end))}
        if row.text("capacity"):
            facts["capacity"] = _capacity(row)
            if row.is_covered("capacity") and "capacity" not in self.forms[name]:
                row.table.sheet.ledger.note(
                    f"{row.place('capacity')} is merged with the capacity of another resource, so each "
                    "got that capacity for itself. They share none. Unmerge the cells to confirm it."
                )
        if row.text("toll"):
            facts["toll"] = row.exact("toll")
            if _key(row) == "leader_cost" and "toll" not in self.forms[name]:
                row.table.sheet.ledger.note(
                    f"{row.place('toll')} stands in the leader's row, but every user pays a toll. Write it "
                    "in the followers' row first to confirm that, or make it an extra cost of hers."
                )
        if row.text("geometry"):
            facts["geometry"] = as_polyline(row.text("geometry"), row.place("geometry"))
        for key, value in facts.items():
            if self.forms[name].setdefault(key, value) != value:
                other = "end" if key in ("from", "to") else key
                raise GameError(f"{row.place(key)} gives {shown(name)} another {other}. Make its rows agree.")


def _capacity(row: Row) -> int | None:
    if folded(text := row.text("capacity")) in _UNLIMITED:
        return None
    if not any(map(str.isdigit, text)):
        raise GameError(
            f"{row.place('capacity')} is {shown(text)}. Write a whole number: the most followers that the "
            "resource admits. For no limit, clear the cell or write unlimited. To close it, write 0."
        )
    return row.count("capacity")


def _is_left_out(row: Row, mentioned: Collection[str]) -> bool:
    """Whether a row repeats the header or sums up others. An action, a node or a form shows a resource."""
    label = row.text("resource")
    if spaced(row.name("resource") or "") in mentioned or row.text("from"):
        return False
    if row.cells == row.table.sheet.rows[row.table.header]:
        row.table.sheet.pass_over(row.number, row.cells)
        return True
    if not is_summary(label):
        return False
    if fact := next((column for column in ("form", "paid by") if row.text(column)), None):
        row.table.sheet.ledger.note(
            f"{row.place()} is labelled {shown(label)} and has a {fact.replace('paid by', 'payer')}, so "
            "it was read as a resource, which nobody uses. Remove it if it holds totals, "
            f"or write [{label}]."
        )
    else:
        row.leave_out_total("resource")
    return not fact


def _has_only_points(row: Row) -> bool:
    return bool(row.text("geometry")) and row.table.value_columns.isdisjoint(row.cells)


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
    is_formula = form in ("polynomial", "power")
    if (is_formula or "form" not in table.columns) and form != "table" and names_a_load(header):
        meaning = f"the constant term of a {form}" if is_formula else "the cost at every load"
        table.sheet.ledger.note(
            f"{table.sheet.place(table.header, table.columns[1])} is {shown(header)}, but a value below it "
            f"was read as {meaning}. Head it 'value 1' to confirm that."
        )


def _values(row: Row) -> list[Fraction]:
    values = []
    for k in range(1, len(row.table.value_columns.intersection(row.cells)) + 1):
        if not (text := row.text(k)):
            raise GameError(f"{row.place(k)} is empty, but values follow it. Fill it in, with 0 if need be.")
        if isinstance(text, Stored) and row.is_merged(k):
            raise GameError(f"{row.place(k)} is merged with other cells. Give each cell its own number.")
        if text.lower() in _FULL:
            raise GameError(
                f"{row.place(k)} is {shown(text)}, but a cost is a finite number. To say that the resource "
                "is full, give the most followers that it admits in the column 'capacity'. To close it, "
                "remove it from the actions, or remove the row of a road."
            )
        values.append(row.exact(k))
    return values


def _cost(row: Row, form: str, values: list[Fraction]) -> Any:
    if not values and not (form == "table" and row.text("form")):
        raise GameError(f"{row.place(1)} gives no cost. Write it in the column 'value 1'.")
    if form == "power":
        if len(values) != len(POWER_KEYS):
            raise GameError(
                f"{row.place('form')} is a power, which needs 4 values and has {len(values)}. Write its "
                "base, factor, scale and exponent, for base + factor × (load / scale)^exponent."
            )
        return {form: dict(zip(POWER_KEYS, values, strict=True))}
    if form != "constant":
        return values if form == "table" else {form: values}
    if len(values) > 1:
        raise GameError(f"{row.place(2)} is a second value of a constant. Remove it, or change the form.")
    return values[0]
