"""What to say of the columns that the reader did not take."""

import re
from functools import partial

from ...model.errors import shown
from ...model.wording import counted
from ..ledger import Unread
from ..tables.headers import phrase
from .folder import GmnsFiles

_DESCRIPTIVE = re.compile(
    r"(.* )?(name|geometry|wkt)( id)?|(osm|parent|old|original|poi|district) .*id|unnamed 0|index|[xyz] coord"
    r"|(link|facility|node|activity) type( id)?|osm highway|is boundary|dir flag|grade|jurisdiction|row width"
    r"|(bike|ped) facility|parking|(ref|obs) volume|from biway|is link"
    # Those that gave way to the VDF columns
    r"|length|free speed|capacity|lanes|vdf (length mi|free speed mph)"
)
_TOLL = re.compile(r"(.* )?(toll|cost|fare)s?( .*)?")
_JUNCTION = re.compile(r"(.* )?(turns?|penalty|ctrl|control|signal|cycle|green)( .*)?")


def settle_columns(tables: GmnsFiles, tolled: bool) -> None:
    """Name every unread column that holds more than zeros, unless it only describes."""
    for table in (tables.link, tables.node, tables.demand):
        table.settle(partial(_unread, table.sheet.label, tolled))


def _unread(label: str, tolled: bool, title: str, cells: list[str]) -> Unread | None:
    if _DESCRIPTIVE.fullmatch(words := phrase(title)):
        return None
    if _TOLL.fullmatch(words):
        fix = "To charge them, head a column of link.csv toll, and give --toll-rate (in Python, toll_rate)."
        return Unread(
            f"{shown(title)} on {counted(len(cells), 'line')}",
            f"These tolls of {label} are ignored: {{}}. Only toll and VDF_toll_auto of link.csv are charged."
            if tolled
            else f"Tolls are ignored, and {label} has some: {{}}. A link costs only its time. {fix}",
        )
    if _JUNCTION.fullmatch(words):
        return Unread(shown(title), f"Turn bans, turn penalties and signals are ignored: {{}} of {label}.")
    return Unread(shown(title), f"These columns of {label} are not used: {{}}.")
