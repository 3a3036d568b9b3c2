"""Costs with the loads down the side, or with no word over the names, as the usual table."""

from dataclasses import replace
from itertools import islice, pairwise

from .headers import TITLE_ROWS
from .layouts import COSTS
from .sheet import Sheet
from .table import HeadedTable


def cost_table(sheet: Sheet) -> HeadedTable:
    """The table with a row for each resource, however the sheet is laid out."""
    if COSTS.header_row(sheet) is None:
        for (header, cells), (_, below) in pairwise(islice(sheet.rows.items(), TITLE_ROWS)):
            first, columns = min(cells), [COSTS.column(text) for text in cells.values()]
            if columns[0] == "load" and len(cells) > 1 and COSTS.column(below.get(first, "")) is not None:
                return HeadedTable.of(_turned(sheet, header), COSTS)
            if 1 in columns and None not in columns and not below.get(first - 1, "0").isdigit():
                cells = {first - 1: "resource", **cells}
                return HeadedTable.of(replace(sheet, rows={**sheet.rows, header: cells}), COSTS)
    return HeadedTable.of(sheet, COSTS)


def _turned(sheet: Sheet, header: int) -> Sheet:
    corner, *names = sheet.rows[header]
    HeadedTable(sheet, header, dict(enumerate(names, 1)))  # refuses numbers that a comma has split
    rows: dict[int, dict[int, str]] = {}
    for number, cells in sheet.rows.items():
        for index, text in cells.items() if number >= header else ():
            rows.setdefault(index + 1, {})[number - 1] = text
    rows[corner + 1][header - 1] = "resource"
    separator = None if sheet.separator == "," else sheet.separator
    return replace(sheet, separator=separator, rows=dict(sorted(rows.items())), is_turned=True)
