"""Find the header of a sheet and read its cells, naming the cell in every error."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import islice

from ...model.errors import GameError, expect_name, shown, suggestion
from ...model.limits import MAX_COLUMNS, MAX_DIGITS, MAX_ROWS, MAX_VALUES
from ...model.numbers import exact, whole
from .numerals import currency, decimal_mark, plain_number
from .spelling import Written, read_actions, unbracketed

Grid = list[list[Written]]
TITLE_ROWS = 50

_NOTES = {"note", "notes", "comment", "comments", "description", "remark", "remarks"}
_NUMBERED = re.compile(r"(?:value|load|cost|costatload)?(\d{1,5})")
_SPLIT_NUMBER = re.compile(r"-?[1-9]\d{0,2},\d{3}(\.\d+)?")
_BLANKS = " \t\n\r\xa0\u2002\u2003\u2009\u200b\u202f\u3000\ufeff"


class Stored(str):
    """A number that a workbook holds as a number, so its text needs no interpreting."""


class Merged(Stored):
    """A number in a cell that spans others."""


class Flawed(str):
    """A workbook cell that cannot be read. The text says what it is and how to fix it."""


@dataclass
class Sheet:
    """The filled cells of a sheet or CSV file, by row number from 1 and column number from 0."""

    label: str
    separator: str | None = None
    rows: dict[int, dict[int, str]] = field(default_factory=dict)
    widths: dict[int, int] = field(default_factory=dict)
    size: int = 0

    def add(self, number: int, cells: Sequence[str]) -> None:
        """Take in one row, within the limits."""
        self.size += len(cells)
        if number > MAX_ROWS or len(cells) > MAX_COLUMNS or self.size > MAX_VALUES:
            raise GameError(
                f"{self.label} passes the limit of {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns or "
                f"{MAX_VALUES:,} cells in row {number:,}. Delete unused rows and columns, or use JSON."
            )
        trimmed = (cell.strip(_BLANKS) if type(cell) is str else cell for cell in cells)
        if filled := {column: cell for column, cell in enumerate(trimmed) if cell}:
            self.rows[number], self.widths[number] = filled, len(cells)

    def place(self, row: int, column: int) -> str:
        """A cell as a spreadsheet names it."""
        letters, rest = "", column + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{self.label}, cell {letters}{row}"


def folded(text: str) -> str:
    """A header, keyword or sheet name without letter case and spacing."""
    return re.sub(r"[\s_\-:*]+", "", text).casefold()


@dataclass(frozen=True)
class Layout:
    """A table's name and columns. Its header is the first row that has one of `keys`."""

    name: str
    columns: tuple[str, ...]
    keys: tuple[str, ...]
    other_names: tuple[str, ...] = ()
    synonyms: Mapping[str, str] = field(default_factory=dict)
    numbered: bool = False

    def is_named(self, title: str) -> bool:
        """Whether a sheet or file of this title holds the table."""
        return folded(title).removesuffix("s") in (
            n.removesuffix("s") for n in (self.name, *self.other_names)
        )

    def column(self, header: str) -> str | int | None:
        """The column that a header stands for: its name, its number or None."""
        word = folded(header)
        word = self.synonyms.get(word, word)
        if self.numbered and (match := _NUMBERED.fullmatch(word)):
            return int(match[1])
        return next((c for c in self.columns if folded(c).removesuffix("s") == word.removesuffix("s")), None)

    def header_row(self, sheet: Sheet) -> int | None:
        """The number of the header's row. A key that stands alone gives way to a fuller header below."""
        rows = [
            (number, len(cells))
            for number, cells in islice(sheet.rows.items(), TITLE_ROWS)
            if any(self.column(cell) in self.keys for cell in cells.values())
        ]
        if len(rows) > 1 and rows[0][1] == 1 < rows[1][1]:
            return rows[1][0]
        return rows[0][0] if rows else None


class Table:
    """The rows under a sheet's header."""

    def __init__(self, sheet: Sheet, layout: Layout, lenient: bool = False) -> None:
        """A `lenient` table passes over columns that it does not know, such as those of a newer version."""
        self.sheet, self.layout = sheet, layout
        if (header := layout.header_row(sheet)) is None:
            raise GameError(
                f"{sheet.label} has no header with the column {layout.keys[0]!r}. "
                f"Start it with a row of column names from: {', '.join(layout.columns)}."
            )
        self.header = header
        self.columns = self._columns(lenient)
        self.value_columns = {index for key, index in self.columns.items() if isinstance(key, int)}
        self._headed, self._used = set(sheet.rows[header]), set(self.columns.values())
        self.currency: str | None = None
        self._check_numbering()
        self._check_titles()
        if sheet.separator == ",":
            self._check_split_numbers()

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
        columns = {*self.value_columns, *(self.columns[key] for key in ("x", "y") if key in self.columns)}
        texts = (c for row in self for k, c in row.cells.items() if k in columns and type(c) is str)
        return decimal_mark(texts, self.sheet.separator)

    def _columns(self, lenient: bool) -> dict[str | int, int]:
        columns: dict[str | int, int] = {}
        for index, text in self.sheet.rows[self.header].items():
            place, key = self.sheet.place(self.header, index), self.layout.column(text)
            if key in columns:
                raise GameError(f"{place} repeats the column {shown(text)}. Remove one of them.")
            if key is not None:
                columns[key] = index
            elif not lenient and folded(text) not in _NOTES:
                known = [*self.layout.columns, *(["value 1"] if self.layout.numbered else []), "notes"]
                raise GameError(f"{place} is the unknown column {shown(text)}. {suggestion(text, known)}")
        return columns

    def _check_numbering(self) -> None:
        for expected, key in enumerate(sorted(key for key in self.columns if isinstance(key, int)), 1):
            if key != expected:
                raise GameError(
                    f"{self.sheet.place(self.header, self.columns[key])} numbers its column {key}, "
                    f"where {expected} is due. Number the columns 1, 2, 3 and so on."
                )

    def _check_split_numbers(self) -> None:
        """An unquoted 1,234 makes two cells. It shows when that row alone is wider than the header."""
        rows = [number for number in self.sheet.rows if number > self.header]
        wide = [number for number in rows if self.sheet.widths[number] > self.sheet.widths[self.header]]
        for number in wide if len(wide) < len(rows) else ():
            cells = self.sheet.rows[number]
            for k in sorted(self.value_columns.intersection(cells)):
                if _SPLIT_NUMBER.fullmatch(text := f"{cells[k]},{cells.get(k + 1)}"):
                    raise GameError(
                        f"{self.sheet.place(number, k)} starts {shown(text)}, which is ambiguous: it may be "
                        "one number or two. Remove its comma, or the extra comma at the end of the row."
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

    table: Table
    number: int
    cells: Mapping[int, str]

    def place(self, column: str | int | None = None) -> str:
        """The cell, or the row if the table lacks that column."""
        if column in self.table.columns:
            return self.table.sheet.place(self.number, self.table.columns[column])
        return f"{self.table.sheet.label}, row {self.number}"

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
                raise GameError(f"{self.place(column)} gives no {column}. Fill in the column {column!r}.")

    def name(self, column: str) -> str | None:
        """The name in a cell, or None if it is empty."""
        if not (text := self.text(column)):
            return None
        return expect_name(text if (inner := unbracketed(text)) is None else inner, self.place(column))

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

    def count(self, column: str) -> int:
        """The whole number in a cell. No decimal mark settles whether 1.000 is one or a thousand."""
        self.need(column)
        return whole(self._plain(column, None), self.place(column))

    def _plain(self, column: str | int, mark: str | None) -> str:
        if isinstance(text := self.text(column), Stored):
            return text
        if (inner := unbracketed(text)) is not None:
            return inner
        if sign := currency(text):
            if self.table.currency not in (None, sign):
                raise GameError(
                    f"{self.place(column)} is in {sign}, but an earlier cell is in {self.table.currency}. "
                    "Use one currency."
                )
            self.table.currency = sign
        return plain_number(text, mark, self.place(column))


def _is_numeral(cell: str) -> bool:
    return bool(re.fullmatch(r"\[?-?\d+([.,/]\d+)?\]?", cell))


def pick(titles: Iterable[str], layout: Layout) -> str | None:
    """The one sheet title or file name that stands for a table."""
    found = [title for title in titles if layout.is_named(re.sub(r"(?i)\.(csv|tsv|txt)$", "", title))]
    if len(found) > 1:
        raise GameError(f"Both {found[0]!r} and {found[1]!r} hold the table {layout.name}. Remove one.")
    return found[0] if found else None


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
