"""The arguments that every reader of a road network takes."""

from fractions import Fraction
from typing import Any

from ...model.errors import GameError, expect_list, shown
from ...model.numbers import exact


def read_unit(unit: Any) -> Fraction:
    """The vehicles that each player stands for."""
    if (vehicles := exact(unit, "unit")) <= 0:
        raise GameError(f"unit is {shown(unit)}. Give the vehicles for each player, a number above 0.")
    return vehicles


def read_factor(value: Any, name: str) -> Fraction | None:
    """The time that one unit of a toll or of a length is worth, if that is given."""
    if value is None:
        return None
    if (factor := exact(value, f"The {name}")) < 0:
        raise GameError(f"The {name} is {shown(value)}. Give a number from 0 up.")
    return factor


def read_leader(trip: Any) -> dict[str, Any] | None:
    """The leader's trip in its file form."""
    if trip is None:
        return None
    if len(ends := expect_list(trip, "leader", "two nodes, the origin and the destination")) != 2:
        raise GameError(f"leader has {len(ends)} entries. Give two nodes: (origin, destination).")
    return {"origin": ends[0], "destination": ends[1]}
