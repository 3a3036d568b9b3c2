"""Printing. Answers go to standard output, all else to standard error, and users' text stays text."""

import json
import os
import sys
from collections.abc import Iterable, Sequence
from typing import Any, TextIO

from rich.cells import cell_len

from ..model.errors import GameError
from ..summaries.text import printable

_WIDEST_COLUMN = 44


def say(text: str = "") -> None:
    """Print part of the answer."""
    write(sys.stdout, _lines(text))


def tell(text: str) -> None:
    """Print a message or an error."""
    write(sys.stderr, _lines(text))


def print_json(document: Any) -> None:
    """Print one object, in ASCII so that it is the same in every terminal."""
    write(sys.stdout, json.dumps(document, indent=2, allow_nan=False) + "\n")


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]], align: str = "") -> None:
    """Print aligned columns after a blank line. `align` has "<" or ">" for each, and defaults to "<".

    No cell is cut or wrapped, so that names can be searched for and copied.
    """
    cells = [[printable(str(cell)) for cell in row] for row in (headings, *rows)]
    sizes = [[cell_len(cell) for cell in row] for row in cells]
    widths = [min(max(column), _WIDEST_COLUMN) for column in zip(*sizes, strict=True)]
    sides = align.ljust(len(widths), "<")
    lines = [""]
    for row, row_sizes in zip(cells, sizes, strict=True):
        padded = (
            cell + " " * (width - size) if side == "<" else " " * (width - size) + cell
            for cell, size, width, side in zip(row, row_sizes, widths, sides, strict=True)
        )
        lines.append(("  " + "   ".join(padded)).rstrip())
    say("\n".join(lines))


def write(stream: TextIO | None, text: str) -> None:
    """Write and flush trusted text. A reader that has left, as `head` does, is no error."""
    if stream is None:
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        with open(os.devnull, "w") as nowhere:  # or Python fails again on the unsent text as it exits
            os.dup2(nowhere.fileno(), stream.fileno())
        if stream is sys.stdout and not isinstance(error, BrokenPipeError):
            raise GameError(f"Standard output cannot be written ({error.strerror}). Redirect it.") from None


def _lines(text: str) -> str:
    return "".join(printable(line) + "\n" for line in text.split("\n"))
