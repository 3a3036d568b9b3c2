"""Find the header of a sheet, and the rows under it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Self

from ...model.errors import GameError, shown, suggestion
from .headers import PLAYERS, TITLE_ROWS, TableLayout, is_note, is_total, phrase
from .numerals import decimal_mark, is_number
from .row import COUNTS, Row
from .sheet import Sheet
from .spelling import Written
from .split_numbers import check_split_numbers
from .units import unit_of

Grid = list[list[Written]]

_CHARGES = ("extra cost", "toll")
_LOAD_0 = (
    "Nobody pays the cost at load 0, so remove that column. For a polynomial, the constant term is value 1."
)
_NO_UNIT = re.compile(rf"[(\[]?([-–—]|{PLAYERS})[)\]]?")
_ROW_NUMBERS = re.compile("(unnamed 0|index|row|number|no|nr)?")
_ELSEWHERE = {
    r"leader.*cost.*": "Give the leader's cost a row of its own, with leader under 'paid by'.",
    r"extra costs?\b.*|latenc.*": "Extra costs go in the table extra_cost, a matrix of classes by resources.",
    r"(capacit(y|ies)|max(imum)?|cap|limit|seats|slots)\b.*": (
        "The most followers that a resource admits go in the column 'capacity' of costs."
    ),
    r"(tolls?|fees?|charges?|fares?)\b.*": "What every user pays on top goes in the column 'toll' of costs.",
    r"(action|choice|option) \d+": "Put them all in one column 'actions', with | between them.",
}


class HeadedTable:
    """The rows under a sheet's header. `columns` gives the place of each name, or number from 1.

    A merged cell holds for every row that it covers, and in a `matrix` for every column of values too.
    """

    decimals: tuple[str, ...] = ("x", "y", "unit", *_CHARGES)
    """The named columns that show the decimal mark."""
    amounts: tuple[str, ...] = ("unit", *_CHARGES, *COUNTS)
    """Those whose numbers a comma for thousands may have split."""

    def __init__(
        self, sheet: Sheet, header: int, columns: Mapping[str | int, int], matrix: bool = False
    ) -> None:
        self.sheet, self.header, self.columns = sheet, header, columns
        self.value_columns = {index for key, index in columns.items() if isinstance(key, int)}
        self._used = set(columns.values())
        self._headed = self._used.union(sheet.rows[header])
        self._check_numbering()
        self._check_titles()
        if sheet.separator == ",":
            check_split_numbers(sheet, header, self._places(self.amounts), self.value_columns, self._headed)
        sheet.take(header, sheet.rows[header])
        self.merged = {sheet.in_file(*first) for first, _ in sheet.merges}
        self._covered: dict[int, dict[int, str]] = {}
        self._spread_merged(matrix)
        self._last_header = self._take_units() or header

    @classmethod
    def of(cls, sheet: Sheet, layout: TableLayout, lenient: bool = False) -> Self:
        """A `lenient` table passes over columns that it does not know, such as those of a newer version."""
        if (header := layout.header_row(sheet)) is None:
            raise _no_header(sheet, layout)
        columns: dict[str | int, int] = {}
        sheet = without_row_numbers(sheet, header, layout)
        below = next((cells for number, cells in sheet.rows.items() if number > header), {})
        for index, text in sheet.rows[header].items():
            place, key = sheet.place(header, index), layout.column_over(text, below.get(index, ""))
            if key in columns:
                raise GameError(
                    f"{place} repeats the column {shown(sheet.rows[header][columns[key]])}: both are read as "
                    f"{'value ' * isinstance(key, int)}{key}. Remove one of them, or head it notes."
                )
            if key is not None:
                columns[key] = index
            elif not lenient and not is_passed_over(sheet, header, index):
                raise GameError(
                    f"{place} is the unknown column {shown(text)}. {_column_advice(text, layout)}"
                )
        table = cls(sheet, header, columns)
        costs = table._places(_CHARGES)
        for index, text in sheet.rows[header].items():
            if index in costs:
                sheet.units.require("unit", unit_of(text), sheet.place(header, index))
            elif index in table._places(COUNTS) and unit_of(text):
                sheet.ledger.note(
                    f"{sheet.place(header, index)} is {shown(text)}, but the numbers below it were read as "
                    "plain numbers of players. Remove the unit to confirm that."
                )
        return table

    def __iter__(self) -> Iterator[Row]:
        for number, cells in self.sheet.rows.items():
            if number <= self._last_header:
                continue
            if stray := set(cells) - self._headed:
                raise GameError(
                    f"{self.sheet.place(number, min(stray))} is {shown(cells[min(stray)])}, under no header. "
                    "Name its column (notes is ignored), or check the row for an extra separator."
                )
            if not self._used.isdisjoint(cells):
                yield Row(self, number, self._covered[number] | cells if number in self._covered else cells)

    def titles(self) -> Iterator[Row]:
        """The rows above the header."""
        return (Row(self, n, cells) for n, cells in self.sheet.rows.items() if n < self.header)

    @cached_property
    def mark(self) -> str | None:
        """The decimal mark of the numbers that are written as text."""
        columns = self._places(self.decimals)
        texts = (c for row in self for k, c in row.cells.items() if k in columns and type(c) is str)
        return decimal_mark(texts, self.sheet.separator)

    def _places(self, names: Iterable[str]) -> set[int]:
        return self.value_columns.union(self.columns[name] for name in names if name in self.columns)

    def _check_numbering(self) -> None:
        for expected, key in enumerate(sorted(key for key in self.columns if isinstance(key, int)), 1):
            if key != expected:
                fix = "Give every load a column: 1, 2, 3 and so on." if key else _LOAD_0
                raise GameError(
                    f"{self.sheet.place(self.header, self.columns[key])} numbers its column {key}, "
                    f"where {expected} is due. {fix}"
                )

    def _take_units(self) -> int | None:
        """The number of a row of units and dashes just below the header, as a laboratory's tables have."""
        number, cells = next(((n, c) for n, c in self.sheet.rows.items() if n > self.header), (0, {}))
        costs, numeric = self._places(_CHARGES), self._places([*_CHARGES, "x", "y", *COUNTS])
        units = {k: unit_of(f"({text.strip('()[]')})") for k, text in cells.items() if k in costs}

        def is_unit(k: int) -> bool:
            is_none = _NO_UNIT.fullmatch(cells[k]) if k in numeric else cells[k] == "-"
            return type(cells[k]) is str and bool(is_none or units.get(k))

        if numeric.isdisjoint(cells) or not all(map(is_unit, cells)):
            return None
        for index, unit in units.items():
            self.sheet.units.require("unit", unit, self.sheet.place(number, index))
        self.sheet.pass_over(number, cells)
        return number

    def _spread_merged(self, matrix: bool) -> None:
        """Whatever else a merged cell covers stays unread, and so is reported.

        A count is not repeated, as it may be meant for the rows together, nor is the class that it starts.
        """
        once = {self.columns[key] for key in ("count", "class") if {key, "count"} <= self.columns.keys()}
        for (top, left), (number, index) in self.sheet.merged_cells(self.header, self._used):
            self.merged.add((number, index))
            if not (text := self.sheet.rows.get(top, {}).get(left)):
                continue
            self.sheet.cover(number, index, text)
            if left in self.value_columns:
                fits = matrix and index in self.value_columns
            else:
                fits = index == left and index not in once
            if fits and top > self.header:
                self._covered.setdefault(number, {})[index] = text

    def _check_titles(self) -> None:
        """Sorting a whole sheet moves data above the header, where it would pass for a title."""
        for row in self.titles():
            cells = [row.cells[index] for index in row.cells if index in self._used]
            if len(cells) >= min(3, len(self.columns)) > 1 and any(map(is_number, cells)):
                raise row.above_header()


def without_row_numbers(sheet: Sheet, header: int, layout: TableLayout) -> Sheet:
    """A first column that only numbers the rows, as pandas writes its index, holds nothing of the game."""
    rows = {number: cells for number, cells in sheet.rows.items() if number > header}
    if not rows:
        return sheet
    titles, first = sheet.rows[header], min(next(iter(rows.values())))
    key = layout.column(title := titles.get(first, ""))
    others = [layout.column(text) for index, text in titles.items() if index > first]
    if first > min(titles) or not _ROW_NUMBERS.fullmatch(phrase(title)) or key not in (None, *others):
        return sheet
    found = [cells.get(first) for cells in rows.values()]
    if all(found != list(map(str, range(start, start + len(found)))) for start in (0, 1)):
        return sheet
    for number in (header, *rows):
        sheet.pass_over(number, [first])
    kept = {
        n: {k: text for k, text in cells.items() if k != first}
        for n, cells in {header: titles, **rows}.items()
    }
    return replace(sheet, rows={number: cells for number, cells in (sheet.rows | kept).items() if cells})


def is_passed_over(sheet: Sheet, header: int, index: int) -> bool:
    """Whether a column holds remarks or sums. The user is told of the sums."""
    if is_sum := is_total(text := sheet.rows[header][index]):
        sheet.ledger.note(f"{sheet.place(header, index)} heads a column of totals, so it was left out.")
    if is_passed := is_sum or is_note(text):
        for number in sheet.rows:
            sheet.pass_over(number, [index] if number >= header else [])
    return is_passed


def _no_header(sheet: Sheet, layout: TableLayout) -> GameError:
    """Point to the cell that should hold the key, if a row has other headers of the table."""
    fix = f"Start it with a row of column names: {layout.needs or ', '.join(layout.columns)}."
    for number, cells in islice(sheet.rows.items(), TITLE_ROWS):
        known = {
            index: layout.column(cell) is not None for index, cell in cells.items() if not cell.isdigit()
        }
        if any(known.values()) and not all(known.values()):
            index = min(known, key=known.__getitem__)
            cell = sheet.place(number, index).rpartition(", ")[2]
            fix = f"If {shown(cells[index])} in {cell} is that column, rename it {layout.keys[0]}."
            break
    return GameError(f"{sheet.label} has no header with the column {layout.keys[0]!r}. {fix} {layout.advice}")


def where_it_goes(title: str) -> str:
    """Where a game's tables hold what a column or a sheet of this title seems to, or nothing."""
    return next((fix for words, fix in _ELSEWHERE.items() if re.fullmatch(words, phrase(title))), "")


def _column_advice(header: str, layout: TableLayout) -> str:
    known = [*layout.columns, *(["value 1"] if layout.numbered else []), "notes"]
    fix = (layout.needs and where_it_goes(header)) or suggestion(header.lower(), known)
    return f"{fix} A column headed notes is ignored. {layout.advice}"
