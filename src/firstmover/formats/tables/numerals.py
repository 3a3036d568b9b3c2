"""Numbers as people type them. Text with two readings is refused, never guessed."""

import re
from collections.abc import Iterable

from ...model.errors import GameError, shown

MONTH = r"(?:jan|ene|f[eé][bv]|m[aä][iry]|mrz|a[bpv]r|ju[iln]|aug|ago|se[pt]|o[cku]t|nov|d[eéi][cz])[a-zé]*+"

_MIXED = re.compile(r"([0-9]{1,15}) +([0-9]{1,9})/([0-9]{1,9})")
_ASCII = str.maketrans("−－０１２３４５６７８９．，／", "--0123456789.,/")
_CURRENCY = "$€£¥₹"
_SIGNED = re.compile(rf"([+-]?)[{_CURRENCY}]?\s?([+-]?)(.*?)\s?[{_CURRENCY}]?", re.DOTALL)
_TWO_READINGS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_PLAIN = re.compile(r"(?:\d++([.,])?\d*+|([.,])\d++)(?:[eE][+-]?\d++)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,'’\s])(?:\d{2}\1)*+\d{3}(?:\1\d{3})*+(?:(?!\1)([.,])\d++)?")
_DATE = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}([ T][\d:.]+( ?[AP]M)?)?|0\d/\d{1,4}|\d{1,2}/0\d|\d{1,2}月\d{1,2}日"
    rf"|\d\d?[-/. ]+{MONTH}\.?([-/. ]+\d+)?|{MONTH}[-/. ]+\d+(,? \d+)?",
    re.IGNORECASE,
)
DATE = (
    "a date. A spreadsheet turns a fraction such as 10/3, or a name such as 1-2, into a date. "
    "Type it again in square brackets, as [10/3]."
)
PERCENTAGE = "a percentage, and 5% may mean 5 or 0.05. Write the plain number."


def decimal_mark(texts: Iterable[str], separator: str | None) -> str | None:
    """The decimal mark that settles 1,234 and 1.234 in one table, or None if nothing does.

    Other numbers of the table may show it. Commas between cells suggest a point, and so does a workbook.
    """
    marks = {_mark(_split(text)[1]) for text in texts if "," in text or "." in text} - {None}
    if separator in (None, ","):
        return None if "," in marks else "."
    return marks.pop() if len(marks) == 1 else None


def currency(text: str) -> str | None:
    """The currency sign in a number."""
    return next((sign for sign in _CURRENCY if sign in text), None)


def plain_number(text: str, mark: str | None, place: str) -> str:
    """The same number with a decimal point and no grouping. Text that is no number comes back unchanged."""
    sign, body = _split(text)
    if both := _TWO_READINGS.fullmatch(body):
        if both[1] != mark:
            raise GameError(
                f"{place} is {shown(text)}, which is ambiguous: the {'comma' if ',' in body else 'point'} "
                f"may mark thousands or decimals. Write {sign}{body.replace(both[1], '')} or {sign}{body}0."
            )
    elif grouped := _GROUPED.fullmatch(body):
        body = body.replace(grouped[1], "")
    elif mixed := _MIXED.fullmatch(body):
        units, top, bottom = map(int, mixed.groups())
        body = f"{units * bottom + top}/{bottom}"
    elif text.endswith("%"):
        raise GameError(f"{place} is {shown(text)}, {PERCENTAGE}")
    elif _DATE.fullmatch(text):
        raise GameError(f"{place} is {shown(text)}, which looks like {DATE}")
    elif not _PLAIN.fullmatch(body) and "/" not in body:
        return text
    return sign + body.replace(",", ".")


def _split(text: str) -> tuple[str, str]:
    if (text := text.translate(_ASCII)).startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1].strip()  # the accountant's minus
    match = _SIGNED.fullmatch(text)
    return (match[1] + match[2], match[3]) if match else ("", text)


def _mark(body: str) -> str | None:
    if _TWO_READINGS.fullmatch(body):
        return None
    if grouped := _GROUPED.fullmatch(body):
        return grouped[2] or {",": ".", ".": ","}.get(grouped[1])
    plain = _PLAIN.fullmatch(body)
    return (plain[1] or plain[2]) if plain else None
