"""Write an .xlsx workbook with a sheet for each table."""

import io
import os
import tempfile
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from ...model.errors import GameError
from ...model.limits import MAX_CELL_LENGTH, MAX_UNPACKED_BYTES
from ..atomic import write_atomic
from ..text import FilePath, in_file
from .spelling import Written
from .table import Grid
from .workbook import check_unpacked_size, too_large


def write_sheets(path: FilePath, grids: Mapping[str, Grid]) -> None:
    """Write a new workbook. Text is stored and formatted as text, so it is never a formula or a date."""
    with in_file(path):
        for name, grid in grids.items():
            if any(isinstance(cell, str) and len(cell) > MAX_CELL_LENGTH for row in grid for cell in row):
                raise GameError(
                    f"A name or number in the table {name} is longer than the {MAX_CELL_LENGTH:,} "
                    "characters that a cell holds. Write .json instead."
                )
        if sum(len(row) for grid in grids.values() for row in grid) * 25 > MAX_UNPACKED_BYTES:
            raise too_large()
        data = _packed(grids)
        check_unpacked_size(zipfile.ZipFile(io.BytesIO(data)))
    write_atomic(path, data)


def _packed(grids: Mapping[str, Grid]) -> bytes:
    """openpyxl drafts each sheet in the temporary folder."""
    book, data = Workbook(write_only=True), io.BytesIO()
    book.properties.creator = "firstmover"
    try:
        for name, grid in grids.items():
            _fill(sheet := book.create_sheet(name), grid)
            sheet.close()
        book.save(data)
    except OSError as error:
        for sheet in book.worksheets:
            _abandon(sheet)
        where = f" {os.fsdecode(tempfile.tempdir)}" if tempfile.tempdir else ""
        raise GameError(
            f"The workbook cannot be drafted in the temporary folder{where} ({error.strerror or error}). "
            "Free some space there, name another folder in TMPDIR, or write .json instead."
        ) from None
    return data.getvalue()


def _abandon(sheet: Any) -> None:
    """Left to the garbage collector, a half-written sheet would fail again and print a traceback."""
    for stream in (sheet._rows, sheet._writer):
        with suppress(Exception):
            stream.close()
    with suppress(Exception):
        sheet._writer.cleanup()


def _fill(sheet: Any, grid: Grid) -> None:
    for column in range(min(len(grid[0]), 30)):
        longest = max(len(str(row[column])) for row in grid[:200] if column < len(row))
        sheet.column_dimensions[get_column_letter(column + 1)].width = min(max(longest + 3, 10), 60)
    sheet.freeze_panes = "A2"
    header = [_cell(sheet, title) for title in grid[0]]
    for cell in header:
        cell.font = Font(name="Calibri", size=11, bold=True)
    sheet.append(header)
    for row in grid[1:]:
        sheet.append([_cell(sheet, value) for value in row])


def _cell(sheet: Any, value: Written) -> Any:
    if value is None or isinstance(value, Decimal):
        return value
    cell = WriteOnlyCell(sheet, value)
    cell.data_type, cell.number_format = "s", "@"
    if value.startswith(("=", "+", "-", "@", "'")):
        cell.quotePrefix = True
    return cell
