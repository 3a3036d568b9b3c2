"""Which column of a TNTP network file holds what."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...model.errors import GameError, shown
from ..ledger import Ledger

USUAL = (
    *("init_node", "term_node", "capacity", "length", "free_flow_time"),
    *("b", "power", "speed", "toll", "link_type"),
)
_TIME = {"init_node", "term_node", "capacity", "free_flow_time", "b", "power"}
_HEADINGS = {
    "init_node": "(init|tail|from|start|source)(node)?(id)?|anode",
    "term_node": "(term|head|to|end|target)(node)?(id)?|bnode",
    "capacity": "(link|lane)?cap(acity)?(per(lane|hour)|lane)?",
    "length": "len(gth)?|dist(ance)?",
    "free_flow_time": "freeflow(travel)?time|fftt?|ff?time",
    "b": "b|(bpr)?alpha",
    "power": "power|(bpr)?beta",
    "speed": "(free(flow)?)?speed(limit)?",
    "toll": "tolls?",
    "link_type": "(link)?type",
}
_PHRASES = re.compile(
    r"\b(?:(?:init|term|tail|head|from|to) node|free flow (?:travel )?time|speed limit|link (?:type|id)"
    r"|capacity per lane|(?:number|no\.?) of lanes)\b"
)
_LABEL = re.compile(r"^(?:[^:\t]*:|(?:original )?(?:columns|fields|format|header)\b)")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_PER_LANE = re.compile(r"(?:per|/)[\s_-]*(?:lane|ln)\b|[vc]phpl|lane[\s_]?cap")
_SCALE = re.compile(r"thousand|hundred|million|100|%|per ?cent")


class Heading(NamedTuple):
    """A line above the links, its words, and the place of each column that it names."""

    number: int
    words: list[str]
    columns: dict[str, int]


def find_columns(text: str, width: int, ledger: Ledger) -> tuple[dict[str, int], Sequence[str]]:
    """Where each value stands, and the heading's words, if it has one for each column.

    The heading nearest to the links decides. Without one, the order is the usual one. <ORIGINAL HEADER> is
    no heading: it describes the file that this one was made from.
    """
    usual = dict(zip(USUAL, range(width), strict=False))
    lines = re.split(r"(?m)^[ \t]*\d", text, maxsplit=1)[0].lower().split("\n")
    _note_scales(lines, ledger)
    headings = [found for k, line in enumerate(lines, 1) if (found := _heading(k, line, width))]
    if not headings:
        return usual, ()
    whole = [h for h in headings if len(h.words) == width and h.columns.keys() >= _TIME]
    heading = (whole or headings)[-1]
    columns = {name: k for name, k in heading.columns.items() if k < width}
    if not whole and any(columns.get(name, usual[name]) != usual[name] for name in _TIME):
        ledger.note(
            f"Line {heading.number} names columns in an unusual order, but not each of the {width}, so the "
            f"usual order was read: {' '.join(usual)}. Give each column one of these names to change that."
        )
        return usual, ()
    if any(other.columns != heading.columns for other in whole):
        ledger.note(f"Several lines name the columns, and they differ. Line {heading.number} was followed.")
    # A word that we do not know keeps the meaning of its place, unless that would make a toll of it.
    for name, k in usual.items():
        if k not in columns.values() and (k >= len(heading.words) or name in (*_TIME, "length")):
            columns.setdefault(name, k)
    if missing := [name for name in usual if name in _TIME and name not in columns]:
        raise GameError(
            f"line {heading.number} names no column {missing[0]}, and has "
            f"{shown(heading.words[usual[missing[0]]])} in its usual place. Correct the line, or remove it "
            f"if the order is the usual one: {' '.join(usual)}."
        )
    return columns, heading.words


def _heading(number: int, line: str, width: int) -> Heading | None:
    if line.lstrip("~ \t").startswith("<"):
        return None
    line = _LABEL.sub("", _BRACKETS.sub("", line).strip("~ \t")).strip("~; \t")
    joined = _PHRASES.sub(lambda match: match[0].replace(" ", "_"), line)
    splits = (line.split(), re.split(r"\s*\t\s*", line), re.split(r"[\s,;|]+", joined))
    best = max(
        (Heading(number, words, _named(words)) for words in reversed(splits)),
        key=lambda h: (len(h.words) == width and h.columns.keys() >= _TIME, len(h.columns)),
    )
    return best if len(best.columns) >= max(3, len(best.words) / 3) else None


def _named(words: Sequence[str]) -> dict[str, int]:
    """Of two words for one column, the first counts. But a B beside an A is a node, so alpha beats it."""
    letters = [re.sub("[^a-z]", "", word) for word in words]
    if letters[:2] == ["a", "b"]:
        letters[:2] = "anode", "bnode"
    columns: dict[str, int] = {}
    for k, word in enumerate(letters):
        for name, pattern in _HEADINGS.items():
            if re.fullmatch(pattern, word):
                columns.setdefault(name, k)
    return columns


def _note_scales(lines: Sequence[str], ledger: Ledger) -> None:
    for number, line in enumerate(lines, 1):
        if _PER_LANE.search(line):
            ledger.note(
                f"Line {number} speaks of a capacity per lane, but each capacity was read as that of the "
                "whole link. If it is not, multiply it by the lanes."
            )
        for remark in filter(_SCALE.search, _BRACKETS.findall(line) if "cap" in line else ()):
            ledger.note(f"Line {number} says {shown(remark)}, but the numbers were read as they stand.")
