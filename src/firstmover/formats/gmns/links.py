"""The roads of link.csv, as one-way links under the file's own ids."""

from collections.abc import Container, Sequence
from fractions import Fraction
from typing import NamedTuple

from ...model.errors import GameError, shown
from ...model.network import Pair
from ...model.wording import counted
from ..ledger import Unread
from ..places import REVERSE
from ..roads.times import Link, toll_note
from ..tables.row import Row
from .curves import DelayCurves
from .table import GmnsTable, as_id, is_blank, needed_id, truth
from .units import Measures
from .uses import doubtful_use, why_no_road

_ENDS = ("from_node_id", "to_node_id")


class NamedLinks(NamedTuple):
    """The links and their rows by name, and the lengths that their times came from."""

    links: dict[str, Link]
    rows: dict[str, Row]
    lengths: list[tuple[Pair, Fraction]]


def read_links(
    table: GmnsTable, nodes: Container[str], measures: Measures, rate: Fraction | None, verbose: bool
) -> NamedLinks:
    """A road that is not directed makes two links, and the second is named "ID reverse"."""
    for column, end in zip(_ENDS, ("starts", "ends"), strict=True):
        table.require(column, f"the node at which each link {end}")
    roads = _roads(table)
    curves, ids, two_way = DelayCurves(table, roads, measures), _ids(table, roads), _two_way(table, roads)
    taken, rows, links, lengths = set(ids.values()), dict[str, Row](), list[Link](), []
    for row in roads:
        tail, head = (_node(row, column, nodes) for column in _ENDS)
        name = ids.get(row.number) or free_name(f"{tail}-{head}", taken)
        rows[name] = row
        links.append(curves.link(row, len(links), tail, head, _toll(row, rate)))
        if row.number in curves.lengths:
            lengths.append(((tail, head), curves.lengths[row.number]))
        if row.number in two_way and tail != head:
            rows[free_name(name + REVERSE, taken)] = row
            links.append(links[-1]._replace(number=len(links), tail=head, head=tail))
    if rate is not None:
        table.sheet.ledger.note(toll_note(links, rate))
    return NamedLinks(dict(zip(rows, curves.settle(links, verbose), strict=True)), rows, lengths)


def free_name(wanted: str, taken: set[str]) -> str:
    """Take a name, with #2, #3 and so on after it if it is not free."""
    name, copy = wanted, 1
    while name in taken:
        name = f"{wanted}#{(copy := copy + 1)}"
    taken.add(name)
    return name


def _roads(table: GmnsTable) -> list[Row]:
    roads, by_reason = list[Row](), dict[str, list[Row]]()
    for row in table.records:
        (by_reason.setdefault(reason, []) if (reason := why_no_road(row)) else roads).append(row)
    if not roads:
        cause = "only links that are closed to cars" if by_reason else "no links"
        raise GameError(
            f"{table.sheet.label} has {cause} below line {table.header}. Add a line for each road, "
            "with lanes above 0 and allowed_uses that include auto."
        )
    for reason, rows in by_reason.items():
        table.sheet.ledger.note(
            f"Links that {reason} were left out: {len(rows):,} (first on line {rows[0].number})."
        )
    sentence = "These allowed_uses were taken to include cars: {}. To leave a link out, set its lanes to 0."
    table.sheet.ledger.settle(filter(None, map(doubtful_use, roads)), (), lambda use: Unread(use, sentence))
    return roads


def _toll(row: Row, rate: Fraction | None) -> Fraction:
    """VDF_toll comes first, unless it is 0."""
    if rate is None:
        return Fraction(0)
    tolls = [row.exact(column) for column in ("VDF_toll", "toll") if not is_blank(row.text(column))]
    return rate * next(filter(None, tolls), 0)


def _ids(table: GmnsTable, roads: Sequence[Row]) -> dict[int, str]:
    """By line, for the roads that have one."""
    lines: dict[str, int] = {}
    for row in roads:
        if not is_blank(name := row.text("link_id")) and lines.setdefault(name, row.number) != row.number:
            raise GameError(
                f"{row.place('link_id')} is {shown(name)}, as on line {lines[name]}. "
                "Give each link its own id."
            )
    if missing := len(roads) - len(lines):
        table.sheet.ledger.note(
            f"There is no link_id for {counted(missing, 'link')}, so the name is FROM-TO."
        )
    return {number: name for name, number in lines.items()}


def _two_way(table: GmnsTable, roads: Sequence[Row]) -> set[int]:
    """The lines of the roads that are not directed. dir_flag only orders the points of a geometry."""
    directed = {row.number: truth(row, "directed") for row in roads}
    two_way = {number for number, value in directed.items() if value is False}
    if unsure := [row for row in roads if directed[row.number] is None]:
        flagged = sum(as_id(row.text("dir_flag")) in ("0", "2") for row in unsure)
        table.sheet.ledger.note(
            f"The column directed is not filled in for {counted(len(unsure), 'link')}, so each is one-way"
            + f", even the {flagged:,} with a dir_flag of 0 or 2" * bool(flagged)
            + ". For a two-way road, write false there."
        )
    if two_way:
        table.sheet.ledger.note(
            f"For {counted(len(two_way), 'link')} directed is false, so each direction has the whole "
            "capacity and a load of its own."
        )
    return two_way


def _node(row: Row, column: str, nodes: Container[str]) -> str:
    if (node := needed_id(row, column)) not in nodes:
        raise GameError(
            f"{row.place(column)} is {shown(node)}, but node.csv has no such node_id. Add the node there, or "
            "correct this one."
        )
    return node
