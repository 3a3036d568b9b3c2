"""Recognise tables and their columns by the words that people head them with.

A wording counts only if every word of it is known, so "leader's cost at 1 user" never passes for a cost.
"""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import islice

from ...model.errors import GameError
from .sheet import Sheet
from .units import UNIT, lowered

TITLE_ROWS = 50
PLAYERS = (
    "(user|player|follower|person|people|agent|client|customer|vehicle|car|truck|driver|traveller|traveler"
    "|passenger|job|task|request|device|session|connection|flow)s?"
)

_NUMBERED = re.compile(r"(?:value|load|cost|costatload)?(\d{1,5})(?:\.0)?")
_COST = (
    "((avg|average|mean|expected) )?(cost|value|price|delay|latency|(travel |waiting |response )?time)s?"
    f"( each| per {PLAYERS})?"
)
_AT_LOAD = re.compile(
    rf"({_COST} (number )?|c )?((at|with|w|for|when|if|under) )?(there (is|are) |(shared|used) by )?"
    rf"((a )?(load|n|x|{PLAYERS})( of| is)? )?"
    rf"(?P<load>\d{{1,5}})( (concurrent |active )?{PLAYERS}( (uses?|shares?|on) it)?)?( {_COST})?"
)
_ONE_COST = re.compile(r"(constant |fixed )?(cost|value|price|delay|latency)s?")
_COUNTING = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
_NOTES = re.compile(r"(note|comment|description|remark)s?\b.*")
_TOTAL = re.compile(
    rf"((grand |sub ?|column |row )?totals?|sum|average|avg|mean)( (of )?(all )?(costs?|{PLAYERS}))?"
    r"|summe|gesamt|somme|totale|totaal|suma|итого|всего|合计|总计|合計|합계"
)
_SETTING = re.compile(
    rf"(.* )?leader( .*)?|(capacit(y|ies)|max(imum)?|limit)( {PLAYERS})?|weight|count|unit|tolls?"
    "|(extra|additional) costs?"
)
_STATISTIC = re.compile(r"min(imum)?|max(imum)?|median|std( ?dev)?|all( \w+s)?|overall")


def folded(text: str) -> str:
    """A header, keyword or sheet name without letter case and spacing."""
    return re.sub(r"[\s_\-:*\u200b\xad]+", "", text).casefold()


def phrase(text: str) -> str:
    """The words and numbers of a header, in lower case, without punctuation and a unit of time or money."""
    text = UNIT.sub(" ", lowered(text)).replace("(s)", "s").replace("#", " number ")
    words = re.findall(
        r"\d+(?:[.,]\d+)?|[^\W\d_]+|[^\w\s()\[\]:;,.'’=*?/@\-–]", text.replace("(optional)", "")
    )
    return " ".join(str(_COUNTING.index(word)) if word in _COUNTING else word for word in words)


def is_note(text: str) -> bool:
    """Whether a header marks a column of remarks."""
    return bool(_NOTES.fullmatch(phrase(text)))


def is_total(text: str) -> bool:
    """Whether a label is one that people give to a row or column of sums."""
    return len(text) < 40 and not text.startswith("[") and bool(_TOTAL.fullmatch(phrase(text)))


def is_summary(text: str) -> bool:
    """Whether a label is one that people give to a row that sums up the rows above, in any way."""
    return is_total(text) or (not text.startswith("[") and bool(_STATISTIC.fullmatch(phrase(text))))


def is_setting(text: str) -> bool:
    """Whether a label among the resources reads like a fact about them, or about the leader."""
    return len(text) < 60 and not text.startswith("[") and bool(_SETTING.fullmatch(phrase(text)))


def names_a_load(header: str) -> bool:
    """Whether a column of values says that it holds the cost at one load, as "Cost at 2 users" does."""
    return bool(re.search(rf"\bload (of )?\d|\d {PLAYERS}", phrase(header)))


@dataclass(frozen=True)
class TableLayout:
    """A table's name and columns. Its header is the first row that has one of `keys`.

    `titles` and `wordings` are patterns for the `phrase` of the table's name and of each column's header.
    A header that fits `counts_or_names`, such as "Users", heads the count if it stands over a number, and
    otherwise the first of `columns`.
    `needs` lists the columns that a user must fill in, and `advice` ends a message on the table's shape.
    """

    name: str
    columns: tuple[str, ...]
    keys: tuple[str, ...]
    other_names: tuple[str, ...] = ()
    synonyms: Mapping[str, str] = field(default_factory=dict)
    numbered: bool = False
    matrix: bool = False
    titles: str = ""
    wordings: Mapping[str, str] = field(default_factory=dict)
    counts_or_names: str = ""
    needs: str = ""
    advice: str = "Save the answer again."

    def is_named(self, title: str) -> bool:
        """Whether a sheet or file has the table's own name."""
        names = (self.name, *self.other_names)
        return folded(title).removesuffix("s") in (folded(name).removesuffix("s") for name in names)

    def is_worded(self, title: str) -> bool:
        """Whether a title is a longer way to name the table, such as "2. Leader actions"."""
        pattern = rf"(\d+ )?(the )?({self.titles})( (table|sheet|list|data|matrix))?"
        return bool(self.titles and re.fullmatch(pattern, phrase(title)))

    def pick(self, names: Iterable[str], worded: bool = True) -> str | None:
        """The one sheet title or file name that stands for the table. Its own name beats a wording."""
        titles = {name: re.sub(r"(?i)\.(csv|tsv|txt)$", "", name) for name in names}
        found = [name for name, title in titles.items() if self.is_named(title)]
        if len(found) > 1:
            raise GameError(f"Both {found[0]!r} and {found[1]!r} hold the table {self.name}. Remove one.")
        found = found or [name for name, title in titles.items() if worded and self.is_worded(title)]
        return found[0] if len(found) == 1 else None

    def column(self, header: str) -> str | int | None:
        """The column that a header stands for: its name, its number or None."""
        if (column := self._named_column(header)) is not None:
            return column
        words = phrase(header)
        if self.numbered and (match := _AT_LOAD.fullmatch(words)):
            return int(match["load"])
        if self.numbered and _ONE_COST.fullmatch(words):
            return 1
        return next((key for key, pattern in self.wordings.items() if re.fullmatch(pattern, words)), None)

    def column_over(self, header: str, below: str) -> str | int | None:
        """The column that a header stands for, given the first cell below it."""
        if self.counts_or_names and re.fullmatch(self.counts_or_names, phrase(header)):
            return self.columns[0] if re.match(r"\[?[^\W\d]", below) else "count"
        return self.column(header)

    def _named_column(self, header: str) -> str | int | None:
        word = folded(header)
        word = self.synonyms.get(word, word)
        if self.numbered and (match := _NUMBERED.fullmatch(word)):
            return int(match[1])
        return next((c for c in self.columns if folded(c).removesuffix("s") == word.removesuffix("s")), None)

    def _is_plain(self, cells: Collection[str]) -> bool:
        """A resource called "name" and its values pass for a header only if they are the numbers from 1."""
        keys = [self._named_column(cell) for cell in cells if not is_note(cell)]
        numbers = sorted(key for key in keys if isinstance(key, int))
        is_whole = bool(numbers) or not self.numbered
        return is_whole and None not in keys and numbers == list(range(1, len(numbers) + 1))

    def header_row(self, sheet: Sheet) -> int | None:
        """The number of the header's row.

        A key that stands alone gives way to a fuller header below. A worded one with no other known column
        beside it may be a title, so it counts only if there is nothing better. A row of nothing but the
        columns' own names beats the rows above it, unless one has a key's own name and no unknown word.
        """
        clear, doubtful = list[tuple[int, int]](), list[tuple[int, int]]()
        is_found = False
        for number, cells in islice(sheet.rows.items(), TITLE_ROWS):
            texts = [cell for cell in cells.values() if not cell[0].isdigit() or not cell.isascii()]
            if any(self._named_column(text) in self.keys for text in texts):
                if not is_found and self._is_plain(cells.values()):
                    clear = []
                is_found = is_found or all(self.column(text) is not None or is_note(text) for text in texts)
                clear.append((number, len(cells)))
            elif any(self.column(text) in self.keys for text in texts):
                known = sum(self.column(cell) is not None for cell in cells.values() if not cell.isdigit())
                (clear if known > 1 else doubtful).append((number, len(cells)))
        rows = clear or doubtful
        if len(rows) > 1 and rows[0][1] == 1 < rows[1][1]:
            return rows[1][0]
        return rows[0][0] if rows else None
