"""The delay curve of each link: free-flow time × (1 + alpha × (flow / capacity)^beta)."""

from collections.abc import Sequence
from decimal import Context
from fractions import Fraction
from math import lcm

from ...model.errors import GameError
from ...model.wording import counted
from ..roads.times import Link
from ..tables.row import Row
from .table import GmnsTable, amount
from .units import GIVEN, Measures

_ALPHA, _BETA = Fraction("0.15"), Fraction(4)
_EXACT_BITS = 1000
_DIGITS = 12
_GUESSES = {
    "curve": "The delay curve is free-flow time × (1 + 0.15 × (flow / capacity)^4) on {links}, with "
    "capacities and demand for the same hour. For another, fill in VDF_alpha and VDF_beta.",
    "alpha": "VDF_alpha is missing on {links} (first on line {line}), so it is 0.15 there.",
    "beta": "VDF_beta is missing on {links} (first on line {line}), so it is 4 there.",
    "lanes": "The number of lanes is missing on {links} (first on line {line}), so each has one.",
    "capacity": "The capacity is missing on {links} (first on line {line}), so the time there never rises.",
}


class DelayCurves:
    """Reads the curves of a table's roads. The VDF columns come before length, speed and lanes."""

    def __init__(self, table: GmnsTable, roads: Sequence[Row], measures: Measures) -> None:
        table.require("length", "each link's length", ("VDF_fftt", "VDF_length_mi"))
        table.require("free_speed", "each link's speed on an empty road", ("VDF_fftt", "VDF_free_speed_mph"))
        table.require("capacity", "the vehicles that a lane takes in an hour", ("VDF_cap",))
        self._table, self._measures = table, measures
        self._has_times = any(amount(row, "VDF_fftt") for row in roads)  # a column of zeros is a placeholder
        self._guessed: dict[str, list[int]] = {guess: [] for guess in _GUESSES}
        self._stated = self._shaped = 0
        self.lengths: dict[int, Fraction] = {}
        """By line, those that were read in the chosen unit."""

    def link(self, row: Row, number: int, tail: str, head: str, toll: Fraction) -> Link:
        """The link of a row."""
        time, capacity = self._time(row), self._capacity(row)
        alpha, beta = amount(row, "VDF_alpha"), amount(row, "VDF_beta")
        if capacity is None:
            self._guessed["capacity"].append(row.number)
            capacity = alpha = Fraction(0)
        elif alpha is None or beta is None:
            missing = "curve" if alpha is beta else "alpha" if alpha is None else "beta"
            self._guessed[missing].append(row.number)
        else:
            self._shaped += 1
        alpha, beta = _ALPHA if alpha is None else alpha, _BETA if beta is None else beta
        if not capacity and time and alpha and beta:
            raise GameError(
                f"{row.place('capacity')} is 0, so the time is not defined. Give a capacity. For a link that "
                "never congests, clear the cell. To close it, set lanes to 0."
            )
        return Link(number, row.place(), tail, head, capacity, time, alpha, beta, Fraction(0), toll)

    def settle(self, links: list[Link], verbose: bool) -> list[Link]:
        """Say what was assumed. Returns the links, with their times rounded if exact ones are too long."""
        ledger, measures = self._table.sheet.ledger, self._measures
        if self._stated and (verbose or self.lengths):
            ledger.note(
                f"The VDF columns give the free-flow time of {counted(self._stated, 'link')}, in minutes."
            )
        if self.lengths and (verbose or {measures.length.source, measures.speed.source} != {GIVEN}):
            ledger.note(measures.sentence())
        elif not self.lengths and GIVEN in (measures.length.source, measures.speed.source):
            ledger.note(
                "No time comes from length and free_speed, so the units that you gave change nothing."
            )
        if verbose and self._shaped:
            ledger.note(
                "The delay curve is free-flow time × (1 + VDF_alpha × (flow / capacity)^VDF_beta) on "
                f"{counted(self._shaped, 'link')}, with capacities and demand for the same hour."
            )
        for guess, lines in self._guessed.items():
            if lines:
                ledger.note(_GUESSES[guess].format(links=counted(len(lines), "link"), line=lines[0]))
        scale = 1
        for denominator in {link.free_flow_time.denominator for link in links}:
            if (scale := lcm(scale, denominator)).bit_length() > _EXACT_BITS:
                ledger.note(f"The speeds are so varied that the times were rounded to {_DIGITS} digits.")
                return [link._replace(free_flow_time=_short(link.free_flow_time)) for link in links]
        return links

    def _time(self, row: Row) -> Fraction:
        if self._has_times and (time := amount(row, "VDF_fftt")) is not None:
            self._stated += 1
            return time
        if (miles := amount(row, "VDF_length_mi")) and (mph := amount(row, "VDF_free_speed_mph")):
            self._stated += 1
            return 60 * miles / mph
        length, speed = amount(row, "length"), amount(row, "free_speed")
        if length == 0:
            return length
        if length is None or not speed:
            needed = ("length" if length is None else "free_speed", "VDF_fftt", "VDF_length_mi")
            column = next((name for name in needed if name in self._table.columns), needed[0])
            raise GameError(
                f"{row.place(column)} is {row.text(column) or 'empty'}, so the link has no time. Give it a "
                "length and a free_speed, or its minutes as VDF_fftt. To close it, set lanes to 0."
            )
        self.lengths[row.number] = length
        return self._measures.minutes(length, speed)

    def _capacity(self, row: Row) -> Fraction | None:
        if total := amount(row, "VDF_cap"):
            return total
        if (each := amount(row, "capacity")) is None:
            return total
        if (lanes := amount(row, "lanes")) is None:
            self._guessed["lanes"].append(row.number)
        return each * (lanes or 1)


def _short(number: Fraction) -> Fraction:
    return Fraction(Context(prec=_DIGITS).divide(number.numerator, number.denominator))
