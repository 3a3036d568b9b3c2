"""Find the header of a sheet and read its cells, naming the cell in every error."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Self

from ...model.errors import GameError, expect_name, shown, suggestion
from ...model.limits import MAX_DIGITS
from ...model.numbers import exact, whole
from .headers import TITLE_ROWS, TableLayout, folded, is_note, is_total, phrase, unit_of
from .numerals import currency, decimal_mark, plain_number, rising_when_joined, split_number
from .sheet import Flawed, Nil, Sheet, Stored
from .spelling import Written, read_actions, read_name, unbracketed

Grid = list[list[Written]]

_DECIMALS = ("x", "y", "unit", "extra cost")
_COUNTS = ("count", "capacity", "weight")
_LOAD_0 = (
    "Nobody pays the cost at load 0, so remove that column. For a polynomial, the constant term is value 1."
)
_ROW_NUMBERS = re.compile("(unnamed 0|index|row|number|no|nr)?")
_ELSEWHERE = {
    r"leader.*cost.*": "Give the leader's cost a row of its own, with leader under 'paid by'.",
    r"extra costs?\b.*|latenc.*": "Extra costs go in the table extra_cost, a matrix of classes by resources.",
    r"(capacit(y|ies)|max(imum)?|cap|limit|seats|slots)\b.*": (
        "The most followers that a resource admits go in the column 'capacity' of costs."
    ),
    r"(action|choice|option) \d+": "Put them all in one column 'actions', with | between them.",
}


class HeadedTable:
    """The rows under a sheet's header. `columns` gives the place of each name, or number from 1."""

    def __init__(self, sheet: Sheet, header: int, columns: Mapping[str | int, int]) -> None:
        self.sheet, self.header, self.columns = sheet, header, columns
        self.value_columns = {index for key, index in columns.items() if isinstance(key, int)}
        self._used = set(columns.values())
        self._headed = self._used.union(sheet.rows[header])
        self._check_numbering()
        self._check_titles()
        if sheet.separator == ",":
            self._check_split_numbers()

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
        for index in sorted(table._places(["extra cost"])):
            sheet.use_unit("unit", unit_of(sheet.rows[header][index]), sheet.place(header, index))
        return table

    def __iter__(self) -> Iterator["Row"]:
        for number, cells in self.sheet.rows.items():
            if number <= self.header:
                continue
            if stray := set(cells) - self._headed:
                raise GameError(
                    f"{self.sheet.place(number, min(stray))} is {shown(cells[min(stray)])}, under no header. "
                    "Name its column (notes is ignored), or check the row for an extra separator."
                )
            if not self._used.isdisjoint(cells):
                yield Row(self, number, cells)

    def titles(self) -> Iterator["Row"]:
        """The rows above the header."""
        return (Row(self, n, cells) for n, cells in self.sheet.rows.items() if n < self.header)

    @cached_property
    def mark(self) -> str | None:
        """The decimal mark of the numbers that are written as text."""
        columns = self._places(_DECIMALS)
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

    def _check_split_numbers(self) -> None:
        """An unquoted 1,234 makes two cells. It shows in their digits, or when that row alone is too wide."""
        rows = [number for number in self.sheet.rows if number > self.header]
        wide = {number for number in rows if self.sheet.widths[number] > self.sheet.widths[self.header]}
        places = self._places(_DECIMALS + _COUNTS)
        for number in rows:
            cells = self.sheet.rows[number]
            spills = number in wide and (len(wide) < len(rows) or max(cells) not in self._headed)
            for k in cells:
                if k in places and (k + 1 in places or spills) and (text := split_number(cells, k, spills)):
                    raise GameError(
                        f"{self.sheet.place(number, k)} starts {shown(text)}, which is ambiguous: it may be "
                        f"one number or two. For one, write {text.replace(',', '')}. For two, "
                        + (
                            "leave the row no wider than the header."
                            if spills
                            else "put the second in [square brackets]."
                        )
                    )
            self._doubt_split_numbers(number)

    def _doubt_split_numbers(self, number: int) -> None:
        """400,800,1,200 is a valid row of four values, but more likely a rising one of three."""
        cells = self.sheet.rows[number]
        if joined := rising_when_joined([cells[k] for k in cells if k in self.value_columns]):
            self.sheet.notes.append(
                f"{self.sheet.label}, row {number} holds {shown(joined)}, which was read as two numbers. "
                f"For one, write {joined.replace(',', '')}. For two, put the second in [square brackets]."
            )

    def _check_titles(self) -> None:
        """Sorting a whole sheet moves data above the header, where it would pass for a title."""
        for row in self.titles():
            cells = [row.cells[index] for index in row.cells if index in self._used]
            if len(cells) >= min(3, len(self.columns)) > 1 and any(map(_is_numeral, cells)):
                raise row.above_header()


@dataclass(frozen=True)
class Row:
    """One row of a table. Cells are asked for by column name, or by number from 1."""

    table: HeadedTable
    number: int
    cells: Mapping[int, str]

    def place(self, column: str | int | None = None) -> str:
        """The cell, or the row if the table lacks that column."""
        if column is not None and column in self.table.columns:
            return self.table.sheet.place(self.number, self.table.columns[column])
        return f"{self.table.sheet.label}, {self.table.sheet.line(self.number)}"

    def above_header(self) -> GameError:
        """The error for data that stands where only a title may."""
        return GameError(f"{self.place()} looks like data, but stands above the header. Move it below.")

    def text(self, column: str | int) -> str:
        """The cell as it was typed. It is empty if the table lacks that column."""
        cell = self.cells.get(self.table.columns.get(column, -1), "")
        if isinstance(cell, Flawed):
            raise GameError(f"{self.place(column)} is {cell}")
        return cell

    def need(self, *columns: str) -> None:
        """Refuse the row unless these cells are filled."""
        for column in columns:
            if not self.text(column):
                raise self.lacks(column)

    def lacks(self, column: str) -> GameError:
        """The error for an empty cell."""
        return GameError(f"{self.place(column)} gives no {column}. Fill in the column {column!r}.")

    def leave_out_total(self, column: str) -> None:
        """Tell the user that the row was taken for sums, by its label in `column`."""
        label = self.text(column)
        self.table.sheet.notes.append(
            f"{self.place()} is labelled {shown(label)}, so it was taken for totals and left out. "
            f"If that is a name, write [{label}]."
        )

    def name(self, column: str) -> str | None:
        """The name in a cell, or None if it is empty."""
        if not (text := self.text(column)):
            return None
        return expect_name(read_name(text), self.place(column))

    def word(self, column: str, words: Iterable[str]) -> str | None:
        """Which of `words` a cell holds, in any letter case, or None if it is empty."""
        if not (word := folded(self.text(column))):
            return None
        if word not in (words := list(words)):
            raise GameError(f"{self.place(column)} is {shown(self.text(column))}. {suggestion(word, words)}")
        return word

    def exact(self, column: str | int, digits: int = MAX_DIGITS) -> Fraction:
        """The number in a filled cell."""
        text = self.text(column)
        if len(text) < 20 and text.isascii() and text.isdigit():
            return Fraction(int(text))
        return exact(self._plain(column, self.table.mark), self.place(column), digits)

    def count(self, column: str, least: int = 0) -> int:
        """The whole number in a cell. No decimal mark settles whether 1.000 is one or a thousand."""
        self.need(column)
        return whole(self._plain(column, None), self.place(column), least)

    def _plain(self, column: str | int, mark: str | None) -> str:
        if isinstance(text := self.text(column), Stored):
            return text
        if isinstance(text, Nil):
            return "0"
        if (inner := unbracketed(text)) is not None:
            return inner
        self.table.sheet.use_unit("currency", currency(text), self.place(column))
        return plain_number(text, mark, self.place(column), is_count=column in _COUNTS)


def _is_numeral(cell: str) -> bool:
    return bool(re.fullmatch(r"\[?-?\d+([.,/]\d+)?\]?", cell))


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
    kept = {
        n: {k: text for k, text in cells.items() if k != first}
        for n, cells in {header: titles, **rows}.items()
    }
    return replace(sheet, rows={number: cells for number, cells in (sheet.rows | kept).items() if cells})


def is_passed_over(sheet: Sheet, header: int, index: int) -> bool:
    """Whether a column holds remarks or sums. The user is told of the sums."""
    if is_sum := is_total(text := sheet.rows[header][index]):
        sheet.notes.append(f"{sheet.place(header, index)} heads a column of totals, so it was left out.")
    return is_sum or is_note(text)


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


def joined_actions(rows: Iterable[Row], column: str) -> Iterator[tuple[Row, list[list[str]]]]:
    """Each row with its actions. A cell that ends in + goes on in the next row, which stands for both."""
    pending: list[str] = []
    for row in rows:
        row.need(column)
        pending.append(row.text(column))
        if not pending[-1].endswith("+"):
            yield row, read_actions(" ".join(pending), row.place(column))
            pending = []
    if pending:
        read_actions(" ".join(pending), row.place(column))
