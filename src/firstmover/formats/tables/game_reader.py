"""A game from tables."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any
from unicodedata import normalize

from ...model.errors import GameError, shown, suggestion
from ...model.game import Game
from ..text import FilePath, in_file
from .layouts import COSTS, FOLLOWERS, GAME_FORMAT, GAME_TABLES
from .spelling import unbracketed
from .store import only_row, read_tables
from .table import Merged, Row, Table, joined_actions

_FORMS = ["constant", "table", "steps", "polynomial", "continued"]
_PAYERS = ["followers", "follower", "leader", "everyone", "all", "both"]
_ANSWERS = {"yes": True, "no": False, "true": True, "false": False, "1": True, "0": False}


def read_game_tables(path: FilePath, encoding: str | None) -> Game:
    """Read a workbook or a folder of CSV files."""
    tables = read_tables(path, GAME_TABLES, [COSTS, FOLLOWERS], GAME_FORMAT, encoding)
    with in_file(path):
        reader = _Reader()
        resources = reader.read_resources(tables["costs"])
        leader = reader.read_leader(tables["leader"]) if "leader" in tables else None
        followers = reader.read_followers(tables["followers"])
        nodes = reader.read_nodes(tables["nodes"]) if "nodes" in tables else {}
        try:
            return Game(resources, leader, followers, _title(tables), nodes)
        except GameError as error:
            raise reader.located(str(error)) from None


def _title(tables: Mapping[str, Table]) -> str | None:
    row = only_row(tables["game"]) if "game" in tables else None
    if row is None:
        return None
    return "" if row.text("name") == "[]" else row.name("name")


@dataclass
class _Reader:
    """Turns rows into the parts of a game file, and remembers which row each part came from."""

    resources: dict[str, dict[str, Any]] = field(default_factory=dict)
    rows: dict[str, Row] = field(default_factory=dict)
    splittable: list[str] = field(default_factory=list)

    def located(self, message: str) -> GameError:
        """The game's own complaint, with the row that it is about."""
        places = [place for place in self.rows if message.startswith((f"{place}.", f"{place} "))]
        message = message.replace('write {"steps": [...]}', "choose the form steps")
        return GameError(f"{self.rows[max(places, key=len)].place()}: {message}" if places else message)

    def read_resources(self, table: Table) -> dict[str, dict[str, Any]]:
        """A row gives one cost of one resource. A row with no resource goes on with the one above."""
        name: str | None = None
        values = None
        for row in table:
            previous, name, form = name, row.name("resource") or name, _form(row)
            if name is None:
                row.need("resource")
            elif form != "continued":
                values = _values(row)
                self._add_cost(row, name, _cost(row, form, values))
                values = None if form == "constant" else values
            elif values is None or name != previous:
                raise GameError(f"{row.place('form')} continues no list of {shown(name)}. Move or remove it.")
            else:
                values.extend(_values(row))
        for name, resource in self.resources.items():
            if "cost" not in resource:
                raise GameError(
                    f"{self.rows[f'resources.{name}.leader_cost'].place()} gives only the leader's cost of "
                    f"{shown(name)}. Add a row for the followers, or clear 'paid by'."
                )
        return self.resources

    def _add_cost(self, row: Row, name: str, cost: Any) -> None:
        key = "leader_cost" if row.word("paid by", _PAYERS) == "leader" else "cost"
        if name not in self.resources:
            self.rows[f"resources.{name}"] = row
            if re.search("[+|]", name) and unbracketed(row.text("resource")) is None:
                self.splittable.append(name)
        resource = self.resources.setdefault(name, {})
        if key in resource:
            row.need("resource")
            raise GameError(
                f"{row.place('resource')} repeats {shown(name)} from row "
                f"{self.rows[f'resources.{name}.{key}'].number}. Rename it, or write leader under 'paid by'."
            )
        resource[key], self.rows[f"resources.{name}.{key}"] = cost, row
        for end in ("from", "to"):
            if (node := row.name(end)) and resource.setdefault(end, node) != node:
                raise GameError(f"{row.place(end)} gives {shown(name)} another end. Make its rows agree.")

    def read_leader(self, table: Table) -> dict[str, Any] | None:
        """All rows belong to the leader. With none, the game has no leader."""
        for row in table.titles():
            if "actions" in table.columns and self._names_a_resource(row):
                raise row.above_header()
        rows = list(table)
        return self._choices("leader", rows) if rows else None

    def _names_a_resource(self, row: Row) -> bool:
        text = row.cells.get(row.table.columns["actions"], "")
        return re.split("[+|]", text)[0].strip("[] ") in self.resources

    def read_followers(self, table: Table) -> list[dict[str, Any]]:
        """A row with a count starts a class. Rows below it with no count add actions to it."""
        groups: list[list[Row]] = []
        for row in table:
            if not row.text("count") and groups and row.name("class") in (None, groups[-1][0].name("class")):
                groups[-1].append(row)
            else:
                groups.append([row])
        classes, first_rows = [], dict[str, Row]()
        for k, rows in enumerate(groups):
            name = rows[0].name("class") or f"class-{k + 1}"
            if first_rows.setdefault(name, rows[0]) is not rows[0]:
                raise GameError(
                    f"{rows[0].place('class')} repeats {shown(name)} from row {first_rows[name].number}. "
                    "Rename it, or put it just below that row with no count to add actions to the class."
                )
            count = rows[0].count("count")
            classes.append({"name": name, "count": count, **self._choices(f"followers[{k}]", rows)})
        return classes

    def _choices(self, place: str, rows: list[Row]) -> dict[str, Any]:
        self.rows[place] = rows[0]
        if any(row.text("origin") or row.text("destination") for row in rows):
            if len(rows) > 1 or rows[0].text("actions"):
                raise GameError(
                    f"{rows[-1].place()} gives one player both a trip and another choice. "
                    "Keep either the actions or one origin and destination."
                )
            rows[0].need("origin", "destination")
            return {"origin": rows[0].name("origin"), "destination": rows[0].name("destination")}
        actions = []
        for row, found in joined_actions(rows, "actions"):
            self._check_splitting(row)
            actions += [[self._resource(row, name) for name in action] for action in found]
        return {"actions": actions}

    def _check_splitting(self, row: Row) -> None:
        for name in self.splittable:
            if name in row.text("actions") and re.search(
                rf"(^|[+|\n])\s*{re.escape(name)}\s*($|[+|\n])", row.text("actions")
            ):
                raise GameError(
                    f"{row.place('actions')} is ambiguous: {shown(name)} is the name of a resource, but + "
                    f"and | separate names. Write [{name}] for that resource."
                )

    def _resource(self, row: Row, name: str) -> str:
        """An accent may be one character in one file, and a letter with a mark in another."""
        for spelling in (name, normalize("NFC", name), normalize("NFD", name)):
            if spelling in self.resources:
                return spelling
        fix = suggestion(name, self.resources)
        if re.search("[,;]", name):
            fix = "Put | between actions, and + between the resources of one action."
        raise GameError(f"{row.place('actions')} names the unknown resource {shown(name)}. {fix}")

    def read_nodes(self, table: Table) -> dict[str, dict[str, Any]]:
        """A row gives one node's place on the map, and whether routes may pass through it."""
        nodes: dict[str, dict[str, Any]] = {}
        for row in table:
            row.need("node")
            if (name := str(row.name("node"))) in nodes:
                raise GameError(f"{row.place('node')} repeats {shown(name)}. Keep one row for each node.")
            self.rows[f"nodes.{name}"] = row
            nodes[name] = {axis: row.exact(axis) for axis in ("x", "y") if row.text(axis)}
            nodes[name]["through"] = _ANSWERS[row.word("through", _ANSWERS) or "yes"]
        return nodes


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
