"""Tables in a workbook or in a folder, whichever the path names."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from ...model.errors import GameError
from ...model.header import check_header
from ...model.limits import MAX_ROWS, MAX_VALUES
from ..text import FilePath, in_file
from . import folder
from .table import Grid, Layout, Row, Table


def is_workbook(path: FilePath) -> bool:
    """Whether the path names a workbook rather than a folder."""
    return Path(path).suffix.lower() in (".xlsx", ".xlsm") and not Path(path).is_dir()


def read_tables(
    path: FilePath,
    layouts: Sequence[Layout],
    required: Sequence[Layout],
    format_name: str,
    encoding: str | None,
) -> dict[str, Table]:
    """The tables by name. The first layout is the one with the format and version, which come first."""
    if is_workbook(path):
        from . import workbook

        sheets = workbook.read_sheets(path, layouts)
    else:
        sheets = folder.read_sheets(path, layouts, encoding)
    with in_file(path):
        if (first := sheets.get(layouts[0].name)) and first.rows:
            for row in Table(first, layouts[0], lenient=True):
                _check_version(row, format_name)
        for layout in required:
            if layout.name not in sheets:
                missing = f"sheet named {layout.name}" if is_workbook(path) else f"{layout.name}.csv"
                columns = ", ".join(layout.columns) + (", value 1, value 2, ..." if layout.numbered else ".")
                raise GameError(f"There is no {missing}. Add it, with the columns {columns}")
        return {
            layout.name: Table(sheets[layout.name], layout)
            for layout in layouts
            if layout.name in sheets
            and (sheets[layout.name].rows or layout in required or not is_workbook(path))
        }


def write_tables(path: FilePath, layouts: Sequence[Layout], grids: Mapping[str, Grid]) -> None:
    """Write the tables, unless they could not be read back."""
    for name, grid in grids.items():
        if len(grid) > MAX_ROWS or len(grid) * len(grid[0]) > MAX_VALUES:
            raise GameError(
                f"{path}: The table {name} would have {len(grid):,} rows of {len(grid[0]):,} cells, but the "
                f"limits are {MAX_ROWS:,} rows and {MAX_VALUES:,} cells. Write .json instead."
            )
    if is_workbook(path):
        from . import workbook

        workbook.write_sheets(path, grids)
    else:
        folder.write_sheets(path, layouts, grids)


def only_row(table: Table) -> Row | None:
    """The row of a table that has at most one."""
    rows = list(table)
    if len(rows) > 1:
        raise GameError(f"{rows[1].place()} is a second row, but this table takes one. Remove it.")
    return rows[0] if rows else None


def _check_version(row: Row, format_name: str) -> None:
    version = row.count("version") if row.text("version") else 1
    with in_file(row.place()):
        check_header({"format": row.text("format").lower() or format_name, "version": version}, format_name)
