"""What is said about an answer, in a form that a terminal, a notebook and a page can each lay out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from .scene import Scene


class Column(NamedTuple):
    """`cell` gives the text for one item of the table. `side` is "<" for words and ">" for numbers."""

    heading: str
    cell: Callable[[Any], str]
    side: str = ">"


class ShownTable(NamedTuple):
    """A row for each item, worded only when it is shown: a city has 50,000 of them."""

    title: str
    columns: Sequence[Column]
    items: Sequence[Any]
    noun: str = "row"

    def rows(self, most: int) -> list[list[str]]:
        """The cells of the first rows."""
        return [[column.cell(item) for column in self.columns] for item in self.items[:most]]


@dataclass(frozen=True, kw_only=True)
class Summary:
    """Read in order: the headline, its caveats, the overview, the details, and what is proved.

    A page shows the `scenes` whole, in place of the `details`.
    """

    headline: str
    caveats: Sequence[str] = ()
    overview: Sequence[ShownTable] = ()
    details: Sequence[ShownTable] = ()
    proof: Sequence[str] = ()
    notes: Sequence[str] = ()
    run: str = ""
    settled: bool
    figures: Sequence[tuple[str, str]] = ()
    scenes: Sequence[Scene] = ()
