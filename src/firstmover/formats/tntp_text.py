"""The text of TNTP files, the format of the collection Transportation Networks for Research."""

import re
from collections.abc import Iterator
from fractions import Fraction
from statistics import mode
from typing import NamedTuple

from ..model.errors import GameError, shown
from ..model.numbers import exact, rounded

_TAG = re.compile(r"<([^<>]*)>(.*)")
_ORIGIN = re.compile(r"origin\b(.*)", re.IGNORECASE)
_COLUMNS = ("init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power")
_SWAPPED = "Check that the files are not swapped: the network comes first, then the trips (--trips)."
_TOTAL_TOLERANCE = Fraction(1, 1000)

Line = tuple[str, str]
"""A place such as "line 7", and its text."""


class Link(NamedTuple):
    """A link's time is free_flow_time × (1 + b × (flow / capacity)^power)."""

    place: str
    tail: int
    head: int
    capacity: Fraction
    free_flow_time: Fraction
    b: Fraction
    power: Fraction


def parse_network(text: str) -> tuple[list[Link], int]:
    """The links of a network file, and the first node that routes may pass through."""
    tags, lines = _split(text)
    if "TOTAL OD FLOW" in tags or any(_ORIGIN.match(line) for _, line in lines):
        raise GameError(f"This is a trips file, not a network file. {_SWAPPED}")
    if "NUMBER OF LINKS" not in tags:
        raise GameError(
            "There is no <NUMBER OF LINKS> line. Name a TNTP network file, such as City_net.tntp."
        )
    links = [_link(place, row) for place, row in _rows(lines)]
    if (stated := _integer(tags["NUMBER OF LINKS"], "<NUMBER OF LINKS>")) != len(links) or not links:
        raise GameError(
            f"<NUMBER OF LINKS> is {stated}, and the file holds {len(links)}. "
            "Check that the file is complete, or correct the number."
        )
    return links, _integer(tags.get("FIRST THRU NODE", "0"), "<FIRST THRU NODE>")


def parse_trips(text: str) -> tuple[dict[tuple[int, int], Fraction], list[str]]:
    """The vehicles from each origin to each destination, and any doubt about their total."""
    tags, lines = _split(text)
    if "NUMBER OF LINKS" in tags and not any(_ORIGIN.match(line) for _, line in lines):
        raise GameError(f"This is a network file, not a trips file. {_SWAPPED}")
    if not lines:
        raise GameError('There is no "Origin" line. Name a TNTP trips file, such as City_trips.tntp.')
    demand: dict[tuple[int, int], Fraction] = {}
    origin = None
    for place, line in lines:
        if start := _ORIGIN.match(line):
            origin = _integer(start[1].strip(), f"{place}: the origin")
        elif origin is None:
            raise GameError(f'{place} is {shown(line)}. A trips file starts with a line such as "Origin 1".')
        else:
            for destination, vehicles in _entries(place, line):
                if (origin, destination) in demand:
                    raise GameError(
                        f"{place} repeats the trip from {origin} to {destination}. Keep one entry."
                    )
                demand[origin, destination] = vehicles
    return demand, list(_doubts(tags, sum(demand.values(), Fraction(0))))


def parse_nodes(text: str) -> dict[int, tuple[Fraction, Fraction]]:
    """The place of each node on the map."""
    places = {}
    for place, row in _rows(_split(text)[1]):
        if len(row) != 3:
            raise GameError(f"{place} has {len(row)} values. A node file has a node, x and y on each line.")
        if (node := _integer(row[0], f"{place}: the node")) in places:
            raise GameError(f"{place} repeats node {node}. Keep one line for it.")
        places[node] = exact(row[1], f"{place}: x"), exact(row[2], f"{place}: y")
    if not places:
        raise GameError("There are no nodes. Name a TNTP node file, such as City_node.tntp.")
    return places


def _split(text: str) -> tuple[dict[str, str], list[Line]]:
    """The metadata and the other lines. A tilde starts a comment."""
    tags, lines = {}, []
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.partition("~")[0].strip().strip("\x1a")
        if tag := _TAG.match(line):
            tags[" ".join(tag[1].upper().split())] = tag[2].strip()
        elif line.strip(";"):
            lines.append((f"line {number}", line))
    return tags, lines


def _rows(lines: list[Line]) -> list[tuple[str, list[str]]]:
    """The values of each row, without a first one that names the columns. All rows are equally wide."""
    rows = [(place, row.split()) for place, line in lines for row in line.split(";") if row.strip()]
    if rows and not any(letter.isdigit() for word in rows[0][1] for letter in word):
        del rows[0]
    usual = mode(len(row) for _, row in rows) if rows else 0
    for place, row in rows:
        if len(row) != usual:
            raise GameError(
                f"{place} has {len(row)} values, but other rows have {usual}. "
                "Give every row the same columns, with no space inside a number."
            )
    return rows


def _link(place: str, row: list[str]) -> Link:
    if len(row) < len(_COLUMNS):
        raise GameError(f"{place} has {len(row)} values. A link needs at least these: {', '.join(_COLUMNS)}.")
    tail, head = (_integer(row[k], f"{place}: {_COLUMNS[k]}") for k in (0, 1))
    return Link(place, tail, head, *(_amount(row[k], f"{place}: {_COLUMNS[k]}") for k in (2, 4, 5, 6)))


def _entries(place: str, line: str) -> Iterator[tuple[int, Fraction]]:
    for entry in filter(str.strip, line.split(";")):
        if entry.count(":") != 1:
            raise GameError(
                f'{place} holds {shown(entry.strip())}. Write each trip as "destination : vehicles;".'
            )
        destination, vehicles = map(str.strip, entry.split(":"))
        yield _integer(destination, f"{place}: the destination"), _amount(vehicles, f"{place}: the demand")


def _doubts(tags: dict[str, str], total: Fraction) -> Iterator[str]:
    if "TOTAL OD FLOW" in tags:
        stated = _amount(tags["TOTAL OD FLOW"], "<TOTAL OD FLOW>")
        if abs(stated - total) > stated * _TOTAL_TOLERANCE:
            yield (
                f"<TOTAL OD FLOW> is {rounded(stated, 9)}, but the trips add up to {rounded(total, 9)}. "
                "Check that the trips file is complete."
            )


def _integer(word: str, place: str) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 19):
        raise GameError(f"{place} is {shown(word)}. Write a whole number.")
    return int(word)


def _amount(word: str, place: str) -> Fraction:
    if (number := exact(word, place)) < 0:
        raise GameError(f"{place} is {shown(word)}, which is negative. Write a number from 0 up.")
    return number
