"""A game from tables."""

import re
from typing import Any

from ...model.errors import GameError, shown, suggestion
from ...model.game import Game
from ..notes import warn
from ..text import FilePath, in_file
from .cost_shapes import cost_table
from .costs import Resources
from .extra_costs import read_extra_costs
from .headers import is_note, is_total, phrase
from .layouts import (
    COSTS,
    EXTRA_COSTS,
    FOLLOWERS,
    GAME,
    GAME_FORMAT,
    GAME_TABLES,
    LEADER,
    LINKS,
    NODES,
    RESULT_TABLES,
)
from .names import Names
from .spelling import read_name
from .store import Book, only_row, read_book
from .table import HeadedTable, Row, joined_actions, where_it_goes

_ANSWERS = {"yes": True, "no": False, "true": True, "false": False, "1": True, "0": False}
_PROSE = re.compile(r"read ?me|about|help|instructions?|how to\b.*")
_NAMED_SHEETS = 10


def read_game_tables(path: FilePath, encoding: str | None) -> Game:
    """Read a workbook or a folder of CSV files, and warn of what was left out."""
    book = read_book(path, GAME_TABLES, [COSTS, FOLLOWERS], GAME_FORMAT, encoding)
    try:
        with in_file(path):
            return _game(book)
    finally:  # what was left out may explain an error
        for note in (*_unread(book), *(note for sheet in book.sheets.values() for note in sheet.notes)):
            warn(f"{path}: {note}")


def _game(book: Book) -> Game:
    about, costs = book.table(GAME), cost_table(book.sheets[COSTS.name])
    leading, following, places = map(book.table, (LEADER, FOLLOWERS, NODES))
    assert following
    reader = _GameReader(Resources(costs, _mentioned(leading, following)))
    leader = reader.read_leader(leading) if leading else None
    followers = reader.read_followers(following)
    nodes = reader.read_nodes(places) if places else {}
    if extra := book.sheets.get(EXTRA_COSTS.name):
        extra.units = costs.sheet.units
        read_extra_costs(extra, reader.resources.forms, leader, followers)
    title, unit = None, None
    if about and (row := only_row(about)):
        title = "" if row.text("name") == "[]" else row.name("name")
        reader.rows["unit"], unit = row, row.exact("unit") if row.text("unit") else None
    try:
        return Game(reader.resources.forms, leader, followers, title, nodes, unit=1 if unit is None else unit)
    except GameError as error:
        raise reader.located(str(error)) from None


def _unread(book: Book) -> list[str]:
    """Name the other sheets or files, unless they are prose or a result."""
    titles, hints = [], list[str]()
    for title in book.unread:
        stem = re.sub(r"(?i)\.[ct]sv$", "", title)
        ours = any(layout.is_named(stem) for layout in (*RESULT_TABLES, LINKS))
        if not (ours or is_note(stem) or _PROSE.fullmatch(phrase(stem))):
            titles.append(shown(title))
            hints += filter(None, [where_it_goes(stem)])
    if not titles:
        return []
    names = ", ".join(titles[:_NAMED_SHEETS]) + (", ..." if len(titles) > _NAMED_SHEETS else "")
    absent = [layout.name for layout in GAME_TABLES[1:] if layout.name not in book.sheets]
    fix = f"A table is read if it is named {' or '.join(absent)}. " if absent else ""
    return [
        " ".join([f"Not read: {names}. {fix}One whose name starts with notes draws no warning.", *hints[:1]])
    ]


def _mentioned(*tables: HeadedTable | None) -> set[str]:
    cells = (row.text("actions") for table in tables if table for row in table)
    return {read_name(word.strip()) for cell in cells for word in re.split("[+|\n]", cell)}


class _GameReader:
    """Turns rows into the players and nodes of a game file, and remembers which row each part came from."""

    def __init__(self, resources: Resources) -> None:
        self.resources, self.names, self.rows = resources, Names(resources.forms), dict(resources.rows)

    def located(self, message: str) -> GameError:
        """The game's own complaint, with the row that it is about."""
        places = [place for place in self.rows if message.startswith((f"{place}.", f"{place} "))]
        message = message.replace('write {"steps": [...]}', "choose the form steps")
        return GameError(f"{self.rows[max(places, key=len)].place()}: {message}" if places else message)

    def read_leader(self, table: HeadedTable) -> dict[str, Any] | None:
        """All rows belong to the leader. With none, the game has no leader."""
        for row in table.titles():
            if "actions" in table.columns and self._names_a_resource(row):
                raise row.above_header()
        if not (rows := list(table)):
            return None
        leader = self._choices("leader", rows)
        for row in rows:
            if row.text("weight") and leader.setdefault("weight", n := row.count("weight", 1)) != n:
                raise GameError(f"{row.place('weight')} gives the leader another weight. She has only one.")
        return leader

    def _names_a_resource(self, row: Row) -> bool:
        text = row.cells.get(row.table.columns["actions"], "")
        return re.split("[+|]", text)[0].strip("[] ") in self.resources.forms

    def read_followers(self, table: HeadedTable) -> list[dict[str, Any]]:
        """A row with a count starts a class. Rows below it with no count add actions to it."""
        groups: list[list[Row]] = []
        for row in table:
            if is_total(row.text("class")) and not (row.text("actions") or row.text("origin")):
                row.leave_out_total("class")
            elif (
                not row.text("count") and groups and row.name("class") in (None, groups[-1][0].name("class"))
            ):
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
        for name in self.resources.splittable:
            if name in row.text("actions") and re.search(
                rf"(^|[+|\n])\s*{re.escape(name)}\s*($|[+|\n])", row.text("actions")
            ):
                raise GameError(
                    f"{row.place('actions')} is ambiguous: {shown(name)} is the name of a resource, but + "
                    f"and | separate names. Write [{name}] for that resource."
                )

    def _resource(self, row: Row, name: str) -> str:
        if known := self.names.find(name):
            return known
        fix = suggestion(name, self.resources.forms)
        if re.search("[,;/&]| (or|and) ", name):
            fix = "Put | between actions, and + between the resources of one action."
        raise GameError(f"{row.place('actions')} names the unknown resource {shown(name)}. {fix}")

    def read_nodes(self, table: HeadedTable) -> dict[str, dict[str, Any]]:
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
