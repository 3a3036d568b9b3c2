"""Paragraphs that fit the terminal."""

import shutil
import sys
import textwrap

from ..summaries.text import printable
from .terminal import say


def paragraph(text: str, indent: str = "") -> None:
    """Print text, wrapped in a terminal and on one line elsewhere."""
    text = printable(text)
    if sys.stdout is None or not sys.stdout.isatty():
        say(indent + text)
        return
    width = max(40, min(shutil.get_terminal_size().columns - 1, 100))
    lines = textwrap.wrap(text, width - len(indent), break_long_words=False, break_on_hyphens=False)
    say("\n".join(indent + line for line in lines))
