"""The cells of one sheet or CSV file, before any of them has a meaning."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...model.errors import GameError
from ...model.limits import MAX_COLUMNS, MAX_ROWS, MAX_VALUES

_BLANKS = " \t\n\r\xa0\u2002\u2003\u2009\u200b\u202f\u3000\ufeff"


class Stored(str):
    """A number that a workbook holds as a number, so its text needs no interpreting."""


class Merged(Stored):
    """A number in a cell that spans others."""


class Nil(str):
    """The padded dash that an accounting format shows for 0."""


class Flawed(str):
    """A workbook cell that cannot be read. The text says what it is and how to fix it."""


@dataclass
class Sheet:
    """The filled cells of a sheet or CSV file, by row number from 1 and column number from 0.

    `notes` gathers what the user should be told about it. A sheet that `is_turned` has the file's columns as
    its rows.
    """

    label: str
    separator: str | None = None
    rows: dict[int, dict[int, str]] = field(default_factory=dict)
    widths: dict[int, int] = field(default_factory=dict)
    size: int = 0
    notes: list[str] = field(default_factory=list)
    units: dict[str, tuple[str, str]] = field(default_factory=dict)
    is_turned: bool = False

    def add(self, number: int, cells: Sequence[str]) -> None:
        """Take in one row, within the limits."""
        self.size += len(cells)
        if number > MAX_ROWS or len(cells) > MAX_COLUMNS or self.size > MAX_VALUES:
            raise GameError(
                f"{self.label} passes the limit of {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns or "
                f"{MAX_VALUES:,} cells in row {number:,}. Delete unused rows and columns, or use JSON."
            )
        if filled := {column: cell for column, cell in enumerate(map(_trimmed, cells)) if cell}:
            self.rows[number], self.widths[number] = filled, len(cells)

    def place(self, row: int, column: int) -> str:
        """A cell as a spreadsheet names it."""
        if self.is_turned:
            row, column = column + 1, row - 1
        return f"{self.label}, cell {_letters(column)}{row}"

    def line(self, row: int) -> str:
        """A row as a spreadsheet names it."""
        return f"column {_letters(row - 1)}" if self.is_turned else f"row {row}"

    def use_unit(self, kind: str, unit: str | None, place: str) -> None:
        """Refuse a second unit or currency among costs, as they are added up."""
        if unit and (first := self.units.setdefault(kind, (unit, place)))[0] != unit:
            raise GameError(f"{place} is in {unit}, but {first[1]} is in {first[0]}. Use one {kind}.")


def _letters(column: int) -> str:
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


def _trimmed(cell: str) -> str:
    if type(cell) is not str:
        return cell
    return Nil("-") if cell == "-   " else cell.strip(_BLANKS)
