"""Printing. Answers go to standard output, all else to standard error, and users' text stays text."""

import json
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from rich.cells import cell_len

from ..model.wording import printable

_WIDEST_COLUMN = 44


def say(text: str = "") -> None:
    """Print part of the answer."""
    print(_lines(text))


def tell(text: str) -> None:
    """Print a message or an error."""
    if sys.stderr is not None:
        print(_lines(text), file=sys.stderr)


def print_json(document: Any) -> None:
    """Print one object, in ASCII so that it is the same in every terminal."""
    print(json.dumps(document, indent=2, allow_nan=False))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]], align: str = "") -> None:
    """Print aligned columns after a blank line. `align` has "<" or ">" for each, and defaults to "<".

    No cell is cut or wrapped, so that names can be searched for and copied.
    """
    cells = [[printable(str(cell)) for cell in row] for row in (headings, *rows)]
    sizes = [[cell_len(cell) for cell in row] for row in cells]
    widths = [min(max(column), _WIDEST_COLUMN) for column in zip(*sizes, strict=True)]
    sides = align.ljust(len(widths), "<")
    print()
    for row, row_sizes in zip(cells, sizes, strict=True):
        padded = (
            cell + " " * (width - size) if side == "<" else " " * (width - size) + cell
            for cell, size, width, side in zip(row, row_sizes, widths, sides, strict=True)
        )
        print(("  " + "   ".join(padded)).rstrip())


def _lines(text: str) -> str:
    return "\n".join(printable(line) for line in text.split("\n"))
