"""A folder with a CSV file for each table."""

import csv
import io
from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import islice
from pathlib import Path

from ...model.errors import GameError
from ...model.limits import MAX_FILE_BYTES
from ..atomic import write_folder
from ..text import FilePath, in_file, read_text, read_texts
from .table import TITLE_ROWS, Grid, Layout, Sheet, pick

_SEPARATORS = [",", ";", "\t", "|"]
_LONGEST_CELL = 131_072  # what the csv module reads


def read_sheets(folder: FilePath, layouts: Sequence[Layout], encoding: str | None) -> dict[str, Sheet]:
    """The tables that the folder holds. Each file may have its own encoding and separator."""
    with in_file(folder):
        files = _files(Path(folder), layouts) or _exported_files(Path(folder), layouts)
    texts = dict(
        zip(files, read_texts([Path(folder, name) for name in files.values()], encoding), strict=True)
    )
    sheets, separators = {}, _SEPARATORS
    with in_file(folder):
        for layout in layouts:
            if layout.name in texts:
                text, label = texts[layout.name], files[layout.name]
                separator = max(separators, key=lambda s: _known_columns(text, s, layout))
                sheets[layout.name] = _parse(text, separator, label)
                separators = [separator, *separators]  # a table of one column goes by its neighbours
    return sheets


def write_sheets(folder: FilePath, layouts: Sequence[Layout], grids: Mapping[str, Grid]) -> None:
    """Write the tables, over existing files only if the first table shows them to be of the same format."""
    with in_file(folder):
        existing = _files(Path(folder), layouts) if Path(folder).is_dir() else {}
        marker, format_name = existing.get(layouts[0].name), str(grids[layouts[0].name][1][0])
        if existing and not (marker and format_name in read_text(Path(folder, marker))):
            raise GameError(
                f"The folder already holds {next(iter(existing.values()))}, and no {layouts[0].name}.csv "
                f"marks it as part of a {format_name}. Choose a new folder, or move that file."
            )
        # A table that the new content lacks is emptied, or it would be read as part of it.
        emptied: dict[str, Grid] = {layout.name: [list(layout.columns)] for layout in layouts}
        tables = {name: emptied[name] for name in existing} | dict(grids)
        files = {existing.get(name, f"{name}.csv"): _content(name, grid) for name, grid in tables.items()}
    write_folder(folder, files)


def _files(folder: Path, layouts: Sequence[Layout]) -> dict[str, str]:
    try:
        names = sorted(p.name for p in folder.iterdir() if p.suffix.lower() in (".csv", ".tsv", ".txt"))
    except OSError as error:
        raise GameError(f"The folder cannot be read ({error.strerror}). Check its permissions.") from None
    tables = [name for name in names if not name.lower().endswith(".txt")]
    # A spreadsheet saves Unicode text as .txt, but beside CSV files such a file is more likely a note.
    return {
        layout.name: name
        for layout in layouts
        if (name := pick(tables, layout) or _text(names, layout, folder))
    }


def _exported_files(folder: Path, layouts: Sequence[Layout]) -> dict[str, str]:
    """Spreadsheets export sheets as "Book - costs.csv". These count if they all come from one book."""
    books: dict[str, dict[str, str]] = {}
    for file in sorted(folder.glob("*-*.csv")):
        book, _, title = file.stem.rpartition("-")
        for layout in layouts:
            if layout.is_named(title):
                books.setdefault(book, {})[layout.name] = file.name
    return books.popitem()[1] if len(books) == 1 else {}


def _text(names: list[str], layout: Layout, folder: Path) -> str | None:
    name = pick(names, layout)
    if name and any(_known_columns(read_text(folder / name), s, layout) for s in _SEPARATORS):
        return name
    return None


def _known_columns(text: str, separator: str, layout: Layout) -> int:
    sheet = Sheet("")
    with suppress(csv.Error, GameError):
        rows = csv.reader(io.StringIO(text[:1_000_000]), delimiter=separator, skipinitialspace=True)
        for number, cells in enumerate(islice(filter(any, rows), TITLE_ROWS), 1):
            sheet.add(number, cells)
    header = layout.header_row(sheet)
    return 0 if header is None else sum(layout.column(c) is not None for c in sheet.rows[header].values())


def _parse(text: str, separator: str, label: str) -> Sheet:
    sheet, number = Sheet(label, separator), 0
    lines = io.StringIO(text.rstrip("\x1a"))
    try:
        for number, cells in enumerate(
            csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True), 1
        ):
            sheet.add(number, cells)
    except csv.Error as error:
        raise GameError(
            f"{label}, row {number + 1} is not valid CSV ({error}). "
            "Check its quotation marks, and keep each cell short."
        ) from None
    return sheet


def _content(name: str, grid: Grid) -> bytes:
    rows = [[f"{cell:f}" if isinstance(cell, Decimal) else cell or "" for cell in row] for row in grid]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(row + [""] * (len(rows[0]) - len(row)) for row in rows)
    # Excel takes a file with no byte-order mark to be in the local code page.
    data = text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")
    if len(data) > MAX_FILE_BYTES or any(len(cell) > _LONGEST_CELL for row in rows for cell in row):
        raise GameError(f"The table {name}, or one of its cells, is too large for CSV. Write .json instead.")
    return data
