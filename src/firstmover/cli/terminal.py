"""Printing. Answers go to standard output, all else to standard error, and users' text stays text."""

import codecs
import errno
import json
import os
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from io import TextIOWrapper
from typing import Any, TextIO

from ..model.errors import GameError
from ..summaries.text import printable

_WIDEST_COLUMN = 44
_CLOSED_ON_WINDOWS = errno.EINVAL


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
    sizes = [[_width(cell) for cell in row] for row in cells]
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
        with suppress(OSError), open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())  # or Python fails again on the unsent text as it exits
        if (
            stream is sys.stdout
            and not isinstance(error, BrokenPipeError)
            and error.errno != _CLOSED_ON_WINDOWS
        ):
            raise GameError(f"Standard output cannot be written ({error.strerror}). Redirect it.") from None


def escape_what_cannot_be_encoded(stream: TextIOWrapper) -> None:
    """Let a stream of any encoding show any text: an arrow as ->, and other letters as escapes."""

    def replacement(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        text = error.object[error.start : error.end].replace("→", "->")
        return text.encode("ascii", "backslashreplace").decode(), error.end

    codecs.register_error("firstmover-escape", replacement)
    stream.reconfigure(errors="firstmover-escape")


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _lines(text: str) -> str:
    return "".join(printable(line) + "\n" for line in text.split("\n"))
