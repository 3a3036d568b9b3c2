"""The links' shapes: well-known text in link.csv, or by geometry_id in geometry.csv."""

from collections.abc import Mapping
from pathlib import Path

from ...model.errors import GameError, shown
from ...model.geometry import Polyline
from ...model.network import Pair
from ...model.parts import Node
from ..ledger import Ledger, Unread
from ..places import shapes
from ..tables.row import Row
from ..text import read_text
from .layouts import GEOMETRY
from .table import GmnsTable, as_id

_TEXT = "geometry|wkt"


def read_shapes(
    table: GmnsTable,
    rows: Mapping[str, Row],
    ends: Mapping[str, Pair],
    nodes: Mapping[str, Node],
    file: Path | None,
    encoding: str | None,
) -> dict[str, Polyline | None]:
    """By link. The two directions of a road share a row, and the second runs against the first."""
    own, keys, ledger = table.loose(_TEXT), table.loose("geometry id"), table.sheet.ledger
    wanted = {number: as_id(key) for number, key in keys.items() if number not in own}
    if wanted and file and (listed := _listed(file, encoding, ledger)) is not None:
        sentence = (
            f"{file.name} lacks these geometry_ids of {table.sheet.label}, so the links are straight: {{}}."
        )
        ledger.settle(wanted.values(), listed, lambda key: Unread(shown(key), sentence))
        own |= {number: listed[key] for number, key in wanted.items() if key in listed}
    elif wanted and not file:
        ledger.note(
            f"{table.sheet.label} has geometry_ids, but there is no geometry.csv, so a map draws those links "
            "straight."
        )
    links, seen = {}, set()
    for name, row in rows.items():
        if row.number in own:
            backwards = row.text("dir_flag").startswith("-1") != (row.number in seen)
            links[name] = (own[row.number], *ends[name], backwards)
            seen.add(row.number)
    return shapes(links, nodes, ledger)


def _listed(file: Path, encoding: str | None, ledger: Ledger) -> dict[str, str] | None:
    """The text of each geometry_id. A file that cannot be read changes no cost, so it only draws a note."""
    try:
        table = GmnsTable(read_text(file, encoding), file.name, GEOMETRY, ledger)
        texts = table.loose(_TEXT)
        return {as_id(row.text("geometry_id")): texts[row.number] for row in table if row.number in texts}
    except GameError as error:
        ledger.note(f"The links' shapes were left out: {error}")
        return None
