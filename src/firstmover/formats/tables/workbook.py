"""An .xlsx workbook with a sheet for each table."""

import datetime
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.utils.escape import unescape

from ...model.errors import GameError
from ...model.limits import MAX_CELL_LENGTH, MAX_UNPACKED_BYTES
from ..atomic import write_atomic
from ..text import FilePath, in_file, read_bytes
from .numerals import DATE, PERCENTAGE
from .spelling import Written
from .table import Flawed, Grid, Layout, Merged, Sheet, Stored, pick

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGE = re.compile(rb"mergeCell ref=\"([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})\"")
_NEVER_CALCULATED = re.compile(rb"fullCalcOnLoad=\"(?:1|true)\"")
_RATIO = re.compile(r"=\s*(-?\d+)\s*/\s*(\d+)\s*")
_TIMES = (datetime.date, datetime.time, datetime.timedelta)
_UNCALCULATED = Flawed(
    "a formula with no saved value. Open the workbook in a spreadsheet and save it, or type the value."
)


def read_sheets(path: FilePath, layouts: Sequence[Layout]) -> dict[str, Sheet]:
    """The tables that the workbook holds. Its other sheets are left unread."""
    data = read_bytes(path)
    with in_file(path), _refusing_damage(data):
        parts = _unpacked(data)
        values = _load(parts, data_only=True)
        formulas = _load(parts, data_only=False) if any(map(_FORMULA.search, parts.values())) else None
        stale = bool(_NEVER_CALCULATED.search(parts.get("xl/workbook.xml", b"")))
        sheets = {}
        for layout in layouts:
            if title := pick(values.sheetnames, layout):
                sheet = _read(values[title], formulas and formulas[title], stale)
                _mark_merged(sheet, parts[values[title]._worksheet_path])
                sheets[layout.name] = sheet
        return sheets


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
            raise _too_large()
        book, data = Workbook(write_only=True), io.BytesIO()
        for name, grid in grids.items():
            _fill(book.create_sheet(name), grid)
        book.properties.creator = "firstmover"
        book.save(data)
        _check_unpacked_size(zipfile.ZipFile(data))
    write_atomic(path, data.getvalue())


@contextmanager
def _refusing_damage(data: bytes) -> Iterator[None]:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise GameError("The workbook has a password or the old .xls format. Save it as a plain .xlsx.")
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except (GameError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error type of its own for a damaged file
        raise GameError(
            "The file is damaged, or is not an .xlsx workbook. Open it in a spreadsheet and save it as .xlsx."
        ) from error


def _too_large() -> GameError:
    return GameError(
        f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, which is the limit. "
        "Remove other sheets and pictures, or use CSV files or JSON."
    )


def _check_unpacked_size(archive: zipfile.ZipFile) -> None:
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise _too_large()


def _unpacked(data: bytes) -> dict[str, bytes]:
    """No part is read past its declared size, and none may declare XML entities, which also expand."""
    archive, parts = zipfile.ZipFile(io.BytesIO(data)), {}
    _check_unpacked_size(archive)
    for part in archive.infolist():
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile("unusual compression")
        with archive.open(part) as file:
            parts[part.filename] = content = file.read(part.file_size)
        if b"<!ENTITY" in content.replace(b"\0", b""):
            raise zipfile.BadZipFile("XML entities")
    return parts


def _load(parts: Mapping[str, bytes], data_only: bool) -> Any:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return load_workbook(data, read_only=True, data_only=data_only, keep_links=False)


def _rows(source: Any) -> Any:
    source.reset_dimensions()  # programs declare sizes that are too small, or the whole grid
    return source.iter_rows()


def _read(values: Any, formulas: Any, stale: bool) -> Sheet:
    sheet, sources = Sheet(f"sheet {values.title}"), formulas and _rows(formulas)
    for number, row in enumerate(_rows(values), 1):
        pairs = zip(row, next(sources) if sources else row, strict=True)
        sheet.add(
            number, [_computed(c, f.value, stale) if f.data_type == "f" else _text(c) for c, f in pairs]
        )
    return sheet


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Flawed(f"the error {value}. Correct the cell.")
    if isinstance(value, str | bool):
        return str(unescape(str(value)))
    if isinstance(value, _TIMES):
        return Flawed(f"{str(value).removesuffix(' 00:00:00')}, {DATE}")
    if "%" in (style := cell.number_format) and "%" in re.sub(r'"[^"]*"|\\.', "", style):
        return Flawed(f"formatted as {PERCENTAGE}")
    if "/" in style and math.isclose(ratio := Fraction(value).limit_denominator(9999), value, rel_tol=1e-15):
        return Stored(ratio)  # typed and shown as a fraction such as 3 1/3, but stored as a double
    return Stored(repr(value).removesuffix(".0"))


def _computed(cell: Any, formula: object, stale: bool) -> str:
    """=10/3 is exact. Other formulas give their saved value, to the 15 digits that a spreadsheet shows."""
    text = _text(cell)
    if not isinstance(text, Flawed) and (ratio := _RATIO.fullmatch(str(formula))):
        return Stored(f"{ratio[1]}/{ratio[2]}")
    # Some libraries save 0 for every formula, and ask the spreadsheet to calculate on opening.
    if (cell.value is None and cell.data_type != "str") or (stale and cell.value == 0):
        return _UNCALCULATED
    return Stored(f"{cell.value:.15g}") if isinstance(text, Stored) and "." in text else text


def _mark_merged(sheet: Sheet, source: bytes) -> None:
    for span in _MERGE.findall(source):
        column, row, _, _ = range_boundaries(span.decode())
        if isinstance(cell := sheet.rows.get(row, {}).get(column - 1), Stored):
            sheet.rows[row][column - 1] = Merged(cell)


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
