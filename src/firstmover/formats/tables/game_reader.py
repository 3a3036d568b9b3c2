"""A game from tables."""

import re
from fractions import Fraction
from typing import Any

from ...model.errors import GameError, shown, suggestion
from ...model.game import Game
from ..ledger import Unread
from ..places import placed
from ..text import FilePath, in_file
from .cost_shapes import cost_table
from .costs import Resources
from .extra_costs import read_extra_costs
from .headers import is_total
from .layouts import COSTS, EXTRA_COSTS, FOLLOWERS, GAME, GAME_FORMAT, GAME_TABLES, LEADER, NODES
from .names import Names, spaced
from .remainder import settle_cells, settle_titles, title_rows
from .row import Row, joined_actions
from .spelling import read_name, unbracketed
from .store import Book, only_row, read_book
from .table import HeadedTable
from .units import unit_of

_ANSWERS = {"yes": True, "no": False, "true": True, "false": False, "1": True, "0": False}


def read_game_tables(path: FilePath, encoding: str | None) -> Game:
    """Read a workbook or a folder of CSV files, and warn of what was left out."""
    book = read_book(path, GAME_TABLES, [COSTS, FOLLOWERS], GAME_FORMAT, encoding)
    absent = [layout for layout in GAME_TABLES if layout.name not in book.sheets]
    settle_titles(book.unread, (), absent, book.ledger)
    try:
        with in_file(path):
            game = _game(book)
        _settle(book, game)
    finally:  # what was left out may explain an error
        book.ledger.report(f"{path}: ")
    return game


def _settle(book: Book, game: Game) -> None:
    units = book.sheets[COSTS.name].units
    for layout in GAME_TABLES:
        if (sheet := book.sheets.get(layout.name)) and sheet.read:
            settle_cells(sheet, layout, game.resources)
            if layout in (COSTS, EXTRA_COSTS):
                units.hint(unit_of(re.sub(r"(?i)\.(csv|tsv|txt)$", "", sheet.label)), sheet.label)
                for number, cells in title_rows(sheet):
                    for index, text in cells.items():
                        units.hint(unit_of(text) or unit_of(f"({text})"), sheet.place(number, index))
    units.settle(book.ledger)


def _game(book: Book) -> Game:
    about, costs = book.table(GAME), cost_table(book.sheets[COSTS.name])
    leading, following, places = _leader_table(book, costs), book.table(FOLLOWERS), book.table(NODES)
    assert following
    reader = _GameReader(Resources(costs, _mentioned(leading, following)))
    leader = reader.read_leader(leading) if leading else None
    followers = reader.read_followers(following)
    nodes = reader.read_nodes(places) if places else {}
    if extra := book.sheets.get(EXTRA_COSTS.name):
        extra.units = costs.sheet.units
        read_extra_costs(extra, reader.resources.forms, leader, followers)
    title, unit, crs = None, Fraction(1), None
    if about and (row := only_row(about)):
        title = "" if row.text("name") == "[]" else row.name("name")
        reader.rows["unit"], unit = row, row.exact("unit") if row.text("unit") else unit
        crs = row.name("crs")
    try:
        return Game(reader.resources.forms, leader, followers, title, nodes, unit=unit, crs=crs)
    except GameError as error:
        raise reader.located(str(error)) from None


def _leader_table(book: Book, costs: HeadedTable) -> HeadedTable | None:
    """A sheet such as "Leader list" is hers only if it has her header, and names a resource or node."""
    if not (sheet := book.sheets.get(LEADER.name)) or LEADER.pick([sheet.title], worded=False):
        return book.table(LEADER)
    names = Names(row.name(key) or "" for row in costs for key in ("resource", "from", "to"))
    cells = [text for cells in list(sheet.rows.values())[1:] for text in cells.values()]
    words = {read_name(word.strip()) for text in cells for word in (text, *re.split("[+|\n]", text))}
    if LEADER.header_row(sheet) is None or (cells and not any(map(names.find, words))):
        book.ledger.note(
            f"Not read: {sheet.label}. For the leader's table, give it the column 'actions' with resources "
            "of the game, or an origin and a destination. Or else start its name with notes."
        )
        return None
    return book.table(LEADER)


def _mentioned(*tables: HeadedTable | None) -> set[str]:
    cells = (row.text("actions") for table in tables if table for row in table)
    return {spaced(read_name(word.strip())) for cell in cells for word in re.split("[+|\n]", cell)}


def _goes_on(row: Row, first: Row) -> bool:
    return not (name := row.name("class")) or spaced(name) == spaced(first.name("class") or "")


def _weight(rows: list[Row], player: str, fix: str) -> dict[str, int]:
    """The key of a player's weight, if any of her rows gives it."""
    found: dict[str, int] = {}
    for row in rows:
        if row.text("weight") and found.setdefault("weight", n := row.count("weight", 1)) != n:
            raise GameError(f"{row.place('weight')} gives {player} another weight. {fix}")
    return found


class _GameReader:
    """Turns rows into the players and nodes of a game file, and remembers which row each part came from."""

    def __init__(self, resources: Resources) -> None:
        self.resources, self.names, self.rows = resources, resources.names, dict(resources.rows)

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
        return self._choices("leader", rows) | _weight(rows, "the leader", "She has only one.")

    def _names_a_resource(self, row: Row) -> bool:
        text = row.cells.get(row.table.columns["actions"], "")
        return re.split("[+|]", text)[0].strip("[] ") in self.resources.forms

    def read_followers(self, table: HeadedTable) -> list[dict[str, Any]]:
        """A row with a count starts a class. Rows below it with no count add actions to it."""
        groups: list[list[Row]] = []
        for row in table:
            if is_total(row.text("class")) and not (row.text("actions") or row.text("origin")):
                row.leave_out_total("class")
            elif not row.text("count") and groups and _goes_on(row, groups[-1][0]):
                row.pass_over("class", "count")  # which may be merged with those above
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
            weight = _weight(rows, shown(name), "Give followers of each weight a class of their own.")
            classes.append({"name": name, "count": count, **weight, **self._choices(f"followers[{k}]", rows)})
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
            return {end: self.resources.node(rows[0], end) for end in ("origin", "destination")}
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
        ends = {link.get(end) for link in self.resources.forms.values() for end in ("from", "to")}
        for row in table:
            row.need("node")
            if (name := str(self.resources.node(row, "node"))) in nodes:
                raise GameError(f"{row.place('node')} repeats {shown(name)}. Keep one row for each node.")
            self.rows[f"nodes.{name}"] = row
            nodes[name] = {"through": _ANSWERS[row.word("through", _ANSWERS) or "yes"]}
        sentence = (
            f"{table.sheet.label} names nodes that no link touches, so their rows change nothing: {{}}. "
            "Spell them as in costs, or put them in [square brackets] to confirm it."
        )
        bare = (name for name in nodes if unbracketed(self.rows[f"nodes.{name}"].text("node")) is None)
        table.sheet.ledger.settle(bare, ends, lambda name: Unread(shown(name), sentence))
        points = {name: _point(self.rows[f"nodes.{name}"]) for name in nodes}
        for name in placed({name: point for name, point in points.items() if any(point)}, table.sheet.ledger):
            nodes[name] |= {axis: self.rows[f"nodes.{name}"].exact(axis) for axis in ("x", "y")}
        return nodes


def _point(row: Row) -> list[str]:
    """A spreadsheet shows the error #N/A for a coordinate that it failed to look up."""
    row.pass_over("x", "y")
    cells = (row.cells.get(row.table.columns.get(axis, -1), "") for axis in ("x", "y"))
    return ["#N/A" if "#N/A" in cell else cell for cell in cells]
