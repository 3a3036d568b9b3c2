"""The links of a TNTP network file."""

import re
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ...model.errors import GameError
from ...model.numbers import exact, rounded
from .text import NETWORK_TAGS, ORIGIN, SWAPPED, amount, integer, rows_of, split, unused_tags

_COLUMNS = ("init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll")
_NEEDED = _COLUMNS[:7]
_HEADINGS = {
    "init_node": "(init|tail|from)(node)?",
    "term_node": "(term|head|to)(node)?",
    "free_flow_time": "freeflowtime|fftt|ftime",
    "toll": "tolls?",
    "b": "b|alpha",
    "power": "power|beta",
}
_CHARGES = {"toll": "TOLL FACTOR", "length": "DISTANCE FACTOR"}


class Link(NamedTuple):
    """A link costs free_flow_time × (1 + b × (flow / capacity)^power) + charge."""

    number: int
    place: str
    tail: int
    head: int
    capacity: Fraction
    free_flow_time: Fraction
    b: Fraction
    power: Fraction
    charge: Fraction


def parse_network(text: str, given: Mapping[str, Fraction | None]) -> tuple[list[Link], int, list[str]]:
    """The links, the first node that routes may pass through, and what to say about tolls and lengths.

    `given` has the factors of the columns "toll" and "length", or None for the file's own.
    """
    tags, lines = split(text)
    if "TOTAL OD FLOW" in tags or any(ORIGIN.match(line) for _, line in lines):
        raise GameError(f"This is a trips file, not a network file. {SWAPPED}")
    if "NUMBER OF LINKS" not in tags:
        raise GameError(
            "There is no <NUMBER OF LINKS> line. Name a TNTP network file, such as City_net.tntp."
        )
    rows = rows_of(lines)
    if rows and len(rows[0][1]) < len(_NEEDED):
        raise GameError(
            f"{rows[0][0]} has {len(rows[0][1])} values. A link needs at least these: {', '.join(_NEEDED)}."
        )
    if (stated := integer(tags["NUMBER OF LINKS"], "<NUMBER OF LINKS>")) != len(rows) or not rows:
        raise GameError(
            f"<NUMBER OF LINKS> is {stated}, and the file holds {len(rows)}. "
            "Check that the file is complete, or correct the number."
        )
    columns = _columns(text, len(rows[0][1]))
    factors = {column: _factor(given[column], tags, tag) for column, tag in _CHARGES.items()}
    used = {column: factor for column, factor in factors.items() if factor and column in columns}
    links = [_link(k, place, row, columns, used) for k, (place, row) in enumerate(rows)]
    notes = unused_tags(tags, NETWORK_TAGS, "network")
    if used:
        terms = " + ".join(f"{rounded(factor)} × {column}" for column, factor in used.items())
        notes.append(f"Each link costs its time + {terms}.")
    if factors["toll"] and "toll" not in columns:
        notes.append("The network has no column of tolls, so the toll factor changes nothing.")
    if "toll" in columns and not factors["toll"]:
        notes += _unused_tolls([row[columns["toll"]] for _, row in rows])
    return links, integer(tags.get("FIRST THRU NODE", "0"), "<FIRST THRU NODE>"), notes


def _factor(given: Fraction | None, tags: Mapping[str, str], tag: str) -> Fraction:
    return amount(tags.get(tag) or "0", f"<{tag}>") if given is None else given


def _columns(text: str, width: int) -> dict[str, int]:
    """Where each value stands: as a heading says if it names every column, and else in the usual order."""
    columns = dict(zip(_COLUMNS, range(width), strict=False))
    for line in re.split(r"(?m)^[ \t]*\d", text, maxsplit=1)[0].lower().split("\n"):
        line = re.sub(r"\([^()]*\)", "", line).strip("~; \t")
        for headings in (line.split(), re.split(r"\s*\t\s*", line)):
            words = [re.sub("[^a-z]", "", heading) for heading in headings]
            found = {
                c: k for c in _COLUMNS for k, w in enumerate(words) if re.fullmatch(_HEADINGS.get(c, c), w)
            }
            if len(words) == width and found.keys() >= set(_NEEDED):
                return found
    return columns


def _link(
    number: int, place: str, row: list[str], columns: Mapping[str, int], factors: Mapping[str, Fraction]
) -> Link:
    try:
        tail, head = (integer(row[columns[key]], key) for key in _NEEDED[:2])
        capacity, time, b, power = (amount(row[columns[key]], key) for key in ("capacity", *_NEEDED[4:]))
        charge = sum((factor * exact(row[columns[key]], key) for key, factor in factors.items()), Fraction(0))
    except GameError as error:
        raise GameError(f"{place}: {error}") from None
    if factors and time + charge < 0:
        raise GameError(
            f"{place}: the toll and length make the cost {rounded(time + charge)}, but it may not be "
            "negative. Correct them, or lower their factors."
        )
    return Link(number, place, tail, head, capacity, time, b, power, charge)


def _unused_tolls(words: list[str]) -> list[str]:
    tolls = {}
    for word in set(words):
        with suppress(GameError):  # a column that is not used need not hold numbers
            tolls[word] = exact(word, "toll")
    if not (tolled := sum(bool(tolls.get(word)) for word in words)):
        return []
    return [
        f"{tolled:,} of the links have a toll, of up to {rounded(max(tolls.values(), key=abs))}, which "
        "is not used. To add it to the time, give --toll-factor (in Python, toll_factor)."
    ]
