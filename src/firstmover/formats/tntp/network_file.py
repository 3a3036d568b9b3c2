"""The links of a TNTP network file."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction

from ...model.errors import GameError, shown
from ...model.numbers import exact, rounded
from ..ledger import Ledger, Unread
from ..roads.times import Link, toll_note
from .columns import USUAL, find_columns
from .text import NETWORK_TAGS, ORIGIN, SWAPPED, amount, integer, rows_of, settle_tags, split

_NEEDED = USUAL[:7]
_TIME = ("capacity", "free_flow_time", "b", "power")
_NO_NUMBER = ("inf", "+inf", "infinity", "nan", "na", "n/a", "-")
_WAYS_ON = {
    "capacity": "For a link that never congests, write any capacity and set b to 0.",
    "free_flow_time": "To close the link, remove its row and lower <NUMBER OF LINKS>.",
}
_WAYS_ON["toll"] = _WAYS_ON["free_flow_time"]
_CHARGES = {"toll": "TOLL FACTOR", "length": "DISTANCE FACTOR"}
_NOTHING = Fraction(0)


def parse_network(
    text: str, given: Mapping[str, Fraction | None], rate: Fraction | None
) -> tuple[list[Link], int, Ledger]:
    """The links, the first node that routes may pass through, and what was not used.

    `given` has the factors of the columns "toll" and "length", or None for the file's own. A `rate` keeps the
    tolls apart from the time, whatever the file says.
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
    ledger = Ledger()
    columns, words = find_columns(text, len(rows[0][1]), ledger)
    factors = {column: _factor(given[column], tags, tag) for column, tag in _CHARGES.items()}
    if rate is not None:
        if factors["toll"]:
            ledger.note("The toll rate takes the place of the file's <TOLL FACTOR>.")
        factors["toll"] = _NOTHING
    used = {column: factor for column, factor in factors.items() if factor and column in columns}
    rates = {"toll": rate} if rate is not None and "toll" in columns else {}
    links = [_link(k, place, row, columns, used, rates) for k, (place, row) in enumerate(rows)]
    settle_tags(tags, NETWORK_TAGS, "network", ledger)
    if used:
        terms = " + ".join(f"{rounded(factor)} × {column}" for column, factor in used.items())
        ledger.note(f"Each link costs its time + {terms}.")
    if rate is not None:
        ledger.note(toll_note(links, rate))
    names = {k: name for name, k in columns.items()}
    ledger.settle(
        range(len(rows[0][1])),
        {columns[name] for name in ("init_node", "term_node", *_TIME, *used, *rates)},
        lambda k: _unread_column(k, names.get(k), words, [row[k] for _, row in rows]),
    )
    for column, tag in _CHARGES.items():
        if factors[column] and column not in columns:
            ledger.note(f"The network has no column of {column}s, so the {tag.lower()} changes nothing.")
    return links, integer(tags.get("FIRST THRU NODE", "0"), "<FIRST THRU NODE>"), ledger


def _factor(given: Fraction | None, tags: Mapping[str, str], tag: str) -> Fraction:
    return amount(tags.get(tag) or "0", f"<{tag}>") if given is None else given


def _link(
    number: int,
    place: str,
    row: list[str],
    columns: Mapping[str, int],
    factors: Mapping[str, Fraction],
    rates: Mapping[str, Fraction],
) -> Link:
    def worth(prices: Mapping[str, Fraction]) -> Fraction:
        return sum((x * exact(_finite(row[columns[key]], key), key) for key, x in prices.items()), _NOTHING)

    try:
        tail, head = (integer(row[columns[key]], key) for key in _NEEDED[:2])
        capacity, time, b, power = (amount(_finite(row[columns[key]], key), key) for key in _TIME)
        charge, toll = worth(factors), worth(rates)
    except GameError as error:
        raise GameError(f"{place}: {error}") from None
    if (factors or rates) and (least := time + charge + min(toll, _NOTHING)) < 0:
        raise GameError(
            f"{place}: the toll and length make the cost {rounded(least)}, but it may not be "
            "negative. Correct them, or lower their factors."
        )
    return Link(number, place, tail, head, capacity, time, b, power, charge, toll)


def _finite(word: str, column: str) -> str:
    if column in _WAYS_ON and word.lower() in _NO_NUMBER:
        raise GameError(f"{column} is {shown(word)}, not a finite number. {_WAYS_ON[column]}")
    return word


def _unread_column(k: int, name: str | None, words: Sequence[str], cells: Sequence[str]) -> Unread | None:
    """The format gives a link's length, speed and type no part in its time. Nor has a column of zeros one."""
    if name in ("length", "speed", "link_type"):
        return None
    numbers = {}
    for cell in set(cells):
        with suppress(GameError):  # a column that is not used need not hold numbers
            numbers[cell] = exact(cell, "")
    if not (filled := sum(numbers.get(cell) != 0 for cell in cells)):
        return None
    if name == "toll" and any(numbers.values()):
        return Unread(
            f"{filled:,} of the links have a toll, of up to {rounded(max(numbers.values(), key=abs))}",
            "{}, which is not used. To add it to the time, give --toll-factor (in Python, toll_factor). "
            "To count it as revenue, give --toll-rate (toll_rate).",
        )
    return Unread(
        shown(words[k]) if k < len(words) else f"column {k + 1}",
        "These columns of the network file are not used: {}. A link's time comes from its capacity, "
        "free_flow_time, b and power alone, so work any lanes or other factors into those.",
    )
