"""One CSV file of a GMNS folder. Any column may be absent or unknown, and every error names a line."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from ...model.errors import GameError, shown
from ..ledger import Ledger, Unread
from ..tables.csv_text import SEPARATORS, find_separator, parse
from ..tables.headers import TableLayout, is_note, is_total, phrase
from ..tables.remainder import unread_above
from ..tables.row import Row
from ..tables.sheet import Sheet, letters
from ..tables.table import HeadedTable

_NO_VALUE = {"", "nan", "na", "n/a", "#n/a", "null", "none"}
_NOTHING = re.compile(r"0*[.,]?0*|false", re.IGNORECASE)
_FLOAT_ID = re.compile(r"(\d+)[.,]0+")


@dataclass
class Lines(Sheet):
    """A file whose cells are named by their line and their header, and are read a column at a time."""

    titles: dict[int, str] = field(default_factory=dict)
    read_columns: set[int] = field(default_factory=set)

    def place(self, row: int, column: int) -> str:
        """A cell as a text editor finds it."""
        return f"{self.label}, line {row}: {self.titles.get(column) or f'column {letters(column)}'}"

    def line(self, row: int) -> str:
        """A row as a text editor finds it."""
        return f"line {row}"

    def take(self, row: int, columns: Iterable[int]) -> None:
        """Count these columns as read."""
        self.read_columns.update(columns)


class GmnsTable(HeadedTable):
    """The rows of a file. A header may be repeated among them, and a column too if its copies agree."""

    amounts = ("length", "free_speed", "capacity", "VDF_length_mi", "VDF_fftt", "VDF_cap", "volume")
    decimals = (
        *amounts,
        "x_coord",
        "y_coord",
        "VDF_free_speed_mph",
        "VDF_alpha",
        "VDF_beta",
        "VDF_toll",
        "toll",
    )

    def __init__(self, text: str, label: str, layout: TableLayout, ledger: Ledger) -> None:
        self.lines = sheet = Lines(label, find_separator(text, SEPARATORS, layout), ledger=ledger)
        parse(text, sheet, by_line=True)
        if (header := layout.header_row(sheet)) is None:
            raise GameError(
                f"{label}, line {min(sheet.rows, default=1)} is no header with the column {layout.keys[0]}. "
                f"Start the file with the names of its columns, such as {','.join(layout.columns[:3])}."
            )
        sheet.titles = sheet.rows[header]
        sheet.rows = {n: cells for n, cells in sheet.rows.items() if n == header or cells != sheet.titles}
        sheet.rows[header] = {0: "index"} | sheet.titles  # pandas leaves its index without a header
        places: dict[str | int, list[int]] = {}
        for index, title in sheet.titles.items():
            if (key := layout.column(title)) is not None:
                places.setdefault(key, []).append(index)
        super().__init__(sheet, header, {key: first for key, (first, *_) in places.items()})
        sheet.read_columns.clear()
        for first, *copies in places.values():
            for copy in copies:
                self._merge(first, copy)
        above = (number for number in sheet.rows if number < header)
        ledger.settle(above, (), lambda number: unread_above(sheet, number, layout, ()))

    @cached_property
    def records(self) -> list[Row]:
        """The rows under the header, less any of units or of totals."""
        return list(self._records())

    def title(self, column: str) -> str:
        """A column as the file heads it."""
        return self.lines.titles.get(self.columns.get(column, -1), column)

    def loose(self, words: str) -> dict[int, str]:
        """By line, the first filled cell under a header of these words. Such columns need not agree."""
        places = [k for k, title in self.lines.titles.items() if re.fullmatch(words, phrase(title))]
        rows = [row for row in self.records if places]
        cells = ((row.number, row.cells.get(k, "")) for k in reversed(places) for row in rows)
        return {number: cell for number, cell in cells if not is_blank(cell)}

    def require(self, column: str, purpose: str, instead: Iterable[str] = ()) -> None:
        """Refuse a file that has neither this column nor one that does `instead`."""
        if not any(name in self.columns for name in (column, *instead)):
            known = set(self.columns.values())
            others = [shown(title) for k, title in self.lines.titles.items() if k not in known]
            near = [title for title in others if column[:3].lower() in title.lower()]
            raise GameError(
                f"{self.sheet.label}, line {self.header} has no column {column}. Add it, with {purpose}."
                + (f" If {' or '.join(near[:3])} holds that, rename it." if near else "")
            )

    def settle(self, describe: Callable[[str, list[str]], Unread | None]) -> None:
        """Name the columns that were not read. `describe` gets the header, and the cells other than 0."""

        def unread(index: int) -> Unread | None:
            cells = [row.cells.get(index, "") for row in self.records]
            said = [cell for cell in cells if not is_blank(cell) and not _NOTHING.fullmatch(cell)]
            title = self.lines.titles[index]
            return describe(title, said) if said and not is_note(title) else None

        self.sheet.ledger.settle(self.lines.titles, self.lines.read_columns, unread)

    def _records(self) -> Iterator[Row]:
        keys = [index for column, index in self.columns.items() if str(column).endswith("_id")]
        for count, row in enumerate(self):
            label, ids = (
                next(iter(row.cells.values())),
                [row.cells.get(index, "").strip("-") for index in keys],
            )
            if not all(ids) and is_total(label):
                self.sheet.ledger.note(f"{row.place()} is labelled {shown(label)}, so it was left out.")
            elif not count and not any(ids) and not re.search(r"\d", "".join(row.cells.values())):
                self.sheet.ledger.note(f"{row.place()} was taken for units, which are not applied.")
            else:
                yield row

    def _merge(self, first: int, copy: int) -> None:
        self.lines.read_columns.add(copy)
        for number, cells in self.sheet.rows.items():
            if number <= self.header or is_blank(other := cells.get(copy, "")):
                continue
            if is_blank(cells.get(first, "")):
                cells[first] = other
            elif as_id(cells[first]) != as_id(other):
                raise GameError(
                    f"{self.sheet.place(number, first)} is {shown(cells[first])}, but column {letters(copy)} "
                    f"({self.lines.titles[copy]}) means the same and has {shown(other)}. Remove one column."
                )


def is_blank(cell: str) -> bool:
    """Whether a cell is empty, or holds what programs write for no value."""
    return cell.lower() in _NO_VALUE


def as_id(text: str) -> str:
    """The id that a cell spells. pandas writes 7.0 for 7 in a column that has gaps."""
    return match[1] if (match := _FLOAT_ID.fullmatch(text)) else text


def needed_id(row: Row, column: str) -> str:
    """The id in a cell that must have one."""
    if not (text := row.text(column)):
        raise GameError(f"{row.place(column)} is empty. Fill it in, or remove the line.")
    return as_id(text)


def amount(row: Row, column: str) -> Fraction | None:
    """The number from 0 up in a cell, or None if it is blank."""
    if is_blank(text := row.text(column)):
        return None
    if (number := row.exact(column)).numerator < 0:
        raise GameError(f"{row.place(column)} is {shown(text)}, which is negative. Write a number from 0 up.")
    return number


def truth(row: Row, column: str) -> bool | None:
    """The truth value in a cell, or None if it is blank."""
    if is_blank(word := as_id(row.text(column)).lower()):
        return None
    if word not in ("1", "true", "t", "yes", "y", "0", "false", "f", "no", "n"):
        raise GameError(f"{row.place(column)} is {shown(row.text(column))}. Write true or false.")
    return word[0] in "1ty"
