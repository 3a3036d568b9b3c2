"""Extra costs as a matrix of classes by resources, or as a list of class, resource and cost."""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import Any

from ...model.errors import GameError, shown, suggestion
from ...model.game import Game, players
from ...model.parts import FollowerClass
from .headers import TITLE_ROWS, folded, is_total, unit_of, without_unit
from .layouts import EXTRA_COSTS, TEMPLATE
from .names import Names
from .sheet import Flawed, Sheet
from .spelling import Spelling, read_name
from .table import Grid, HeadedTable, Row, is_passed_over, without_row_numbers

Player = dict[str, Any]
"""The leader or a class in its file form."""

_NO_VALUE = {"", "–", "—", "x", "na", "n/a", "inf", "∞"}  # as `folded` leaves them
_WIDEST_MATRIX = 1000
_SMALL_MATRIX = 10_000


def read_extra_costs(
    sheet: Sheet, resources: Collection[str], leader: Player | None, followers: list[Player]
) -> None:
    """Give the players the extra costs that the sheet holds."""
    reader = _ExtraCostReader(sheet, resources, leader, followers)
    header = EXTRA_COSTS.header_row(sheet)
    if header and set(EXTRA_COSTS.columns) <= set(map(EXTRA_COSTS.column, sheet.rows[header].values())):
        reader.read_list(HeadedTable.of(sheet, EXTRA_COSTS))
    else:
        reader.read_matrix()


def extra_cost_grid(game: Game, spell: Spelling) -> Grid:
    """A matrix with a row for each player, unless it would be large and nearly empty."""
    leader, classes = "leader", {group.name for group in game.followers}
    while leader in classes:
        leader += "*"
    rows = {spell.name(p.name) if isinstance(p, FollowerClass) else leader: p for _, p in players(game)}
    priced = {name for player in rows.values() for name in player.extra_cost}
    names = [name for name in game.resources if name in priced]
    entries = sum(len(player.extra_cost) for player in rows.values())
    sparse = len(rows) * len(names) > max(_SMALL_MATRIX, 4 * entries)
    grid: Grid
    if sparse or len(names) > _WIDEST_MATRIX or any(map(EXTRA_COSTS.column, names)):
        grid = [list(EXTRA_COSTS.columns)]
        for label, player in rows.items():
            grid += [
                [label, spell.name(name), spell.number(cost)] for name, cost in player.extra_cost.items()
            ]
        return grid
    grid = [["class", *map(spell.name, names)]]
    for label, player in rows.items():
        usable = {name for action in player.actions for name in action}
        costs = (player.extra_cost.get(name, 0 if name in usable else None) for name in names)
        grid.append([label, *map(spell.number, costs)])
    return grid


class _ExtraCostReader:
    """Players go by their labels: a class by its name, and the leader by None."""

    def __init__(
        self, sheet: Sheet, resources: Collection[str], leader: Player | None, followers: list[Player]
    ) -> None:
        self.sheet, self.resources = sheet, Names(resources, any_case=True)
        self.players: dict[str | None, Player] = {group["name"]: group for group in followers}
        self.classes = Names(dict.fromkeys(group["name"] for group in followers), any_case=True)
        if leader is not None:
            self.players[None] = leader
        self.usable = {
            label: {name for action in player.get("actions", ()) for name in action}
            for label, player in self.players.items()
        }
        self.seen: set[tuple[str | None, str]] = set()

    def read_list(self, table: HeadedTable) -> None:
        for row in table:
            row.need(*EXTRA_COSTS.columns)
            player = self._player(row.text("class"), row.place("class"))
            self._add(player, self._resource(row.text("resource"), row.place("resource")), row, "extra cost")

    def read_matrix(self) -> None:
        header, corner = self._corner()
        if any(self._heads_labels(text) for k, text in self.sheet.rows[header].items() if k > corner):
            self.sheet = without_row_numbers(self.sheet, header, EXTRA_COSTS)
            header, corner = self._corner()
        for k, text in self.sheet.rows[header].items():
            if self._name(text) != read_name(text) or not self._is_known(text):
                self.sheet.use_unit("unit", unit_of(text), self.sheet.place(header, k))
        titles = {k: text for k, text in self.sheet.rows[header].items() if k != corner}
        titles = {
            k: t for k, t in titles.items() if self._is_known(t) or not is_passed_over(self.sheet, header, k)
        }
        table = HeadedTable(self.sheet, header, {"name": corner, **dict(enumerate(titles, 1))})
        rows = list(self._labelled(table))
        by_class = self._has_classes_down(table, list(titles.values()), [row.text("name") for row in rows])
        down, across = (self._player, self._resource) if by_class else (self._resource, self._player)
        columns = [across(text, self.sheet.place(header, k)) for k, text in titles.items()]
        blanks = []
        for row in rows:
            label = down(row.text("name"), row.place("name"))
            for k, title in enumerate(columns, 1):
                player, name = (label, title) if by_class else (title, label)
                if row.text(k):
                    self._add(player, str(name), row, k)
                elif name in self.usable[player]:
                    blanks.append(row.place(k))
        self._note_gaps(blanks, {down(row.text("name"), "") for row in rows} if by_class else set(columns))

    def _corner(self) -> tuple[int, int]:
        """The header is the first row with a known name to the right of the labels below it.

        The labels stand on the left, unless another column is headed class or resource.
        """
        rows = list(islice(self.sheet.rows.items(), TITLE_ROWS))
        for k, (number, cells) in enumerate(rows):
            corner = min(min(below) for _, below in rows[k + 1 :] or rows[k:])
            if any(self._is_known(text) for index, text in cells.items() if index > corner) or (
                self._is_known(cells.get(corner, "")) and any(map(self._heads_labels, cells.values()))
            ):
                headed = [j for j, text in cells.items() if self._heads_labels(text)]
                return number, headed[0] if headed and self._is_known(cells.get(corner, "")) else corner
        raise GameError(
            f"{self.sheet.label} has no header that names a resource, such as "
            f"{shown(next(iter(self.resources.names), ''))}. Write the resources along the top, "
            f"and the classes and leader down the side. {TEMPLATE}"
        )

    def _heads_labels(self, text: str) -> bool:
        return EXTRA_COSTS.column(text) in ("class", "resource") and not self._is_known(text)

    def _labelled(self, table: HeadedTable) -> Iterator[Row]:
        for row in table:
            if not row.text("name"):
                raise GameError(f"{row.place('name')} is empty. Name the row's class or resource there.")
            if is_total(row.text("name")) and not self._is_known(row.text("name")):
                row.leave_out_total("name")
            else:
                yield row

    def _has_classes_down(self, table: HeadedTable, titles: Sequence[str], labels: Sequence[str]) -> bool:
        usual = sum(map(self._is_resource, titles)) + sum(map(self._is_player, labels))
        turned = sum(map(self._is_player, titles)) + sum(map(self._is_resource, labels))
        if usual != turned:
            return usual > turned
        corner = table.columns["name"]
        if (word := EXTRA_COSTS.column(self.sheet.rows[table.header].get(corner, ""))) in (
            "class",
            "resource",
        ):
            return word == "class"
        raise GameError(
            f"{self.sheet.place(table.header, corner)} does not say whether the rows are classes or "
            "resources, and the names fit both. Write class or resource there."
        )

    def _note_gaps(self, blanks: Sequence[str], labelled: set[str | None]) -> None:
        """In a matrix of latencies, people also leave a cell empty to say that there is no way there."""
        if blanks:
            others = f" So it is for {len(blanks):,} cells in all." if len(blanks) > 1 else ""
            self.sheet.notes.append(
                f"{blanks[0]} is empty, so that resource costs that player nothing extra.{others} "
                "Write 0 to confirm it, or remove the resource from the player's actions."
            )
        if absent := [_called(label) for label in self.players if label not in labelled]:
            others = f" and {len(absent) - 1:,} more" if len(absent) > 1 else ""
            self.sheet.notes.append(
                f"{self.sheet.label} leaves out {absent[-1]}{others}, who will pay nothing extra. "
                "Add zeros to confirm it."
            )

    def _add(self, player: str | None, name: str, row: Row, column: str | int) -> None:
        if (player, name) in self.seen:
            raise GameError(
                f"{row.place(column)} repeats the cost of {shown(name)} for {_called(player)}. Keep one."
            )
        self.seen.add((player, name))
        if type(text := row.text(column)) is not str or folded(text) not in _NO_VALUE:
            self.players[player].setdefault("extra_cost", {})[name] = row.exact(column)
        elif name in self.usable[player] or "origin" in self.players[player]:
            raise GameError(
                f"{row.place(column)} is {shown(text)}, but {_called(player)} can use {shown(name)}. "
                "Write its extra cost, or remove it from the actions."
            )

    def _is_known(self, text: str) -> bool:
        return self._is_resource(text) or self._is_player(text)

    def _is_resource(self, text: str) -> bool:
        return self.resources.find(self._name(text)) is not None

    def _name(self, text: str) -> str:
        """A resource may be labelled with a unit, as in "north (ms)"."""
        name = read_name(text)
        return name if self.resources.find(name) else without_unit(name)

    def _is_player(self, text: str) -> bool:
        return self.classes.find(read_name(text)) is not None or _is_leader(text)

    def _resource(self, text: str, place: str) -> str:
        return _known(text, self._name(text), place, self.resources, "resource")

    def _player(self, text: str, place: str) -> str | None:
        if not _is_leader(text) or read_name(text) in self.classes.names:
            return _known(text, read_name(text), place, self.classes, "class")
        if None not in self.players:
            raise GameError(f"{place} names the leader, but the game has none. Fill in the table leader.")
        return None


def _known(text: str, spelt: str, place: str, names: Names, kind: str) -> str:
    if isinstance(text, Flawed):
        raise GameError(f"{place} is {text}")
    if (name := names.find(spelt)) is None:
        known = [*names.names, *(["leader"] if kind == "class" else [])]
        raise GameError(f"{place} names the unknown {kind} {shown(text)}. {suggestion(text, known)}")
    return name


def _is_leader(text: str) -> bool:
    return folded(text) in ("leader", "theleader", "(leader)")


def _called(label: str | None) -> str:
    return "the leader" if label is None else f"the class {shown(label)}"
