"""Write any answer as tables."""

from collections import Counter
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from ...model.answer import Answer
from ...model.errors import GameError
from ...model.game import Game, is_weighted
from ...model.numbers import rounded
from ...model.parts import ExtraCosts
from ...model.result import read_followers
from ...solving.answers.cases import cases_of, game_under, shown_in
from ...solving.answers.kinds import KINDS, Kind, kind_of
from ...solving.answers.shapes import Shape, Tabled, Value, flattened
from ...solving.derived.control import loads_of
from ...solving.derived.tolled import tolls_of
from ..link_flows import link_flows
from ..text import FilePath, in_file
from . import folder
from .answer_layouts import (
    ANSWER,
    CASE,
    CASES,
    FORMAT_LAYOUT,
    LINKS,
    NOTES,
    AnswerTable,
    answer_tables,
    link_layout,
    title_of,
)
from .headers import TableLayout
from .spelling import Spelling, Written
from .store import is_workbook, stated_format, write_tables
from .table import Grid

_Record = dict[str, Written]


def write_answer_tables(answer: Answer, path: FilePath, game: Game | None) -> None:
    """With a game the tables also show vehicles, links and the game's facts on each row, all unread."""
    kind = kind_of(answer)
    expect_room_for(kind, path)
    shown = {label: shown_in(game, case) for label, case in cases_of(answer).items()} if game else {}
    writer = _Writer(kind.shape, Spelling(typed=is_workbook(path)), game)
    with in_file(path):
        for label, shape, document in kind.shape.walk(kind.document(answer)):
            writer.add(label, shape, flattened(document), getattr(answer, label, answer))
    game = game and game_under(game, answer)
    grids = {name: writer.grid(table) for name, table in writer.tables.items()}
    links = [
        {CASE: _case(str(label), writer.spell)}
        | {title_of(key): _link_cell(cell, writer.spell) for key, cell in link.items()}
        for label, own in shown.items()
        if game and own
        for link in link_flows(game, own)
    ]
    if game and links:
        note = f"Flows are in vehicles. {_one_player(game)}" if game.unit != 1 else None
        links = links if tolls_of(game) else [link | {"toll": None} for link in links]
        grids[LINKS] = _grid(link_layout(kind.shape), links, {"vehicles", "controlled flow", "toll"}, note)
    write_tables(path, _layouts(kind.shape), grids)


def expect_room_for(kind: Kind, path: FilePath) -> None:
    """Refuse a folder that holds another kind of answer, or the user's own files under our names."""
    if not Path(path).is_dir():
        return
    held = stated_format(path, FORMAT_LAYOUT, None)
    if other := next((other for other in KINDS if other is not kind and other.shape.format == held), None):
        raise GameError(
            f"{path}: The folder holds the answer of {other.question}, whose tables are not those of "
            f"{kind.question}. Choose a new folder."
        )
    with in_file(path):
        folder.own_files(path, _layouts(kind.shape), kind.shape.format)


def _layouts(shape: Shape) -> list[TableLayout]:
    return [*(table.layout for table in answer_tables(shape).values()), link_layout(shape)]


class _Writer:
    """Gathers the rows of each table."""

    def __init__(self, shape: Shape, spell: Spelling, game: Game | None) -> None:
        self.tables, self.spell, self._game = answer_tables(shape), spell, game
        self._unit = game.unit if game else Fraction(1)
        self._tolls = tolls_of(game) if game else ExtraCosts({})
        self._classes = {group.name: group for group in (game.followers if game else ())}
        self._weighted = game is not None and is_weighted(game)
        self._records: dict[str, list[_Record]] = {name: [] for name in self.tables}

    def add(self, label: str, shape: Shape, document: Mapping[str, Any], part: object) -> None:
        """One object of the answer, with its lists. The `part` that it stands for may add tolls."""
        if self._game and "tolls" in document:
            self._tolls = tolls_of(game_under(self._game, part))
        name = CASES if label else ANSWER
        values = {
            key: value.read(document[key], key)
            for key, value in shape.values.items()
            if document.get(key) is not None
        }
        record = self._record(self.tables[name], values)
        if "resource" in values:  # the cost is then what one follower pays there, whatever she stands for
            record.pop(shape.values["cost"].in_vehicles, None)
        opening: _Record = (
            {"format": shape.format, "version": Decimal(document["version"])} if not label else {}
        )
        self._records[name].append({CASE: _case(label, self.spell), **opening, **record})
        placed = (key for key in ("followers", "controlled") if self._weighted and document.get(key))
        players = loads_of(p for key in placed for p in read_followers(document, key))
        for key, rows in shape.rows.items():
            if document.get(key) is not None:
                self._records[rows.table] += self._rows(rows, rows.case or label, document[key], players)

    def grid(self, table: AnswerTable) -> Grid:
        """The rows under their header. A table that has both players and vehicles says which are which."""
        records = self._records[table.layout.name]
        scaled = [value.in_vehicles for value in table.values.values() if value.in_vehicles]
        optional = {title for title in table.derived if not title.endswith(("decimal", "gap"))}
        optional |= {title_of(key) for key, value in table.values.items() if _may_be_absent(value)}
        note = None
        if self._game and (
            used := [t for t in scaled if any(record.get(t) is not None for record in records)]
        ):
            note = f"Counts and totals are in players, except under '{used[0]}'. {_one_player(self._game)}"
        return _grid(table.layout, records, optional, note)

    def _rows(self, rows: Tabled, label: str, listed: Any, players: Counter[str]) -> Iterator[_Record]:
        """A long action goes on in further rows, which repeat the cells on its left."""
        table, case = self.tables[rows.table], _case(label, self.spell)
        for cells in rows.cells(listed, rows.table):
            values = dict(zip(rows.columns, cells, strict=True))
            *start, last = self.spell.action(values["action"]) if "action" in values else [""]
            plain = {key: value for key, value in values.items() if key != "action"}
            record = {CASE: case, **self._record(table, plain), **self._facts(values, players)}
            yield from ({CASE: case, "class": record.get("class"), "action": line} for line in start)
            yield record | {"action": last}

    def _record(self, table: AnswerTable, values: Mapping[str, Any]) -> _Record:
        record: _Record = {}
        for key, content in values.items():
            value = table.values[key]
            record[title_of(key)] = _cell(value, content, self.spell)
            if value.charted:
                record[table.decimal(key)] = _decimal(content)
            if value.in_vehicles and self._unit != 1:
                record[value.in_vehicles] = _decimal(content * self._unit)
        return record

    def _facts(self, values: Mapping[str, Any], players: Counter[str]) -> _Record:
        """What the game adds to a row. With weights, a resource's vehicles are its players', not its load."""
        facts: _Record = {}
        if self._game and (resource := self._game.resources.get(name := values.get("resource", ""))):
            facts["capacity"] = self.spell.number(resource.capacity)
            facts["toll"] = _decimal(self._tolls.get(name, Fraction(0))) if self._tolls else None
            if self._weighted:
                facts["players"] = self.spell.number(players[name])
                facts["vehicles"] = None if self._unit == 1 else _decimal(players[name] * self._unit)
        elif "action" in values and (group := self._classes.get(values.get("class", ""))):
            facts["weight"] = self.spell.number(group.weight) if self._weighted else None
            for title, costs in (("extra cost", group.extra_cost), ("toll", self._tolls)):
                facts[title] = _decimal(costs.of(values["action"])) if costs else None
        return facts


def _may_be_absent(value: Value) -> bool:
    return value.optional and value.cell != "gap" and not value.charted


def _grid(layout: TableLayout, records: list[_Record], optional: set[str], note: str | None) -> Grid:
    """An optional column that no row fills is left out. A note stands in the first row."""
    titles = [t for t in layout.columns if t not in optional or any(r.get(t) is not None for r in records)]
    grid: Grid = [[*titles], *([record.get(title) for title in titles] for record in records)]
    if note:
        grid[0].append(NOTES)
        grid[1].append(note)
    return grid


def _cell(value: Value, content: Any, spell: Spelling) -> Written:
    match value.cell:
        case "word":
            return str(content)
        case "name":
            return spell.name(content)
        case "action":
            return " ".join(spell.action(content))
        case "flag":
            return "yes" if content else "no"
        case "count" | "number":
            return spell.number(content)
        case "gap":
            return _decimal(Fraction(content))
    return f"[{content!r}]" if len(repr(content)) > 11 else Decimal(repr(content))


def _case(label: str, spell: Spelling) -> Written:
    return Decimal(label) if label.isdigit() else spell.name(label or None)


def _link_cell(content: str | Fraction, spell: Spelling) -> Written:
    return spell.name(content) if isinstance(content, str) else _decimal(content)


def _one_player(game: Game) -> str:
    weights = " A load or a flow counts each by her weight." if is_weighted(game) else ""
    return f"One player stands for {rounded(game.unit, 9)} vehicles.{weights}"


def _decimal(number: Fraction) -> Decimal | None:
    if number and not Fraction(1, 10**30) < abs(number) < 10**30:
        return None
    return Decimal(rounded(number, 9))
