"""The places of nodes and the shapes of links on a map, which are never worth refusing a game for."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import dist
from numbers import Real
from typing import Any

from ..model.errors import GameError, shown
from ..model.geometry import Point, Polyline, as_polyline
from ..model.numbers import is_missing
from ..model.parts import Node
from .ledger import Ledger, Unread

REVERSE = " reverse"
"""Ends the name of the second direction of a road that has one id."""
_UNKNOWN = {"", "nan", "na", "n/a", "#n/a", "null", "none", "?", "inf", "-inf"}
_LONGEST_NAME = 200
_DEGREES = re.compile(r"epsg:4326|(.*ogc.*)?crs:?84|wgs[ _-]?(19)?84", re.IGNORECASE)
_CODE = re.compile(r"(?:.*epsg\D{0,3})?([0-9]{4,6})(?:\.0)?", re.IGNORECASE)


def is_unknown(coordinate: Any) -> bool:
    """Whether this is how programs or people mark a coordinate that they lack."""
    return is_missing(coordinate) or (
        isinstance(coordinate, str | Real)
        and not isinstance(coordinate, int)
        and str(coordinate).lower() in _UNKNOWN
    )


def placed(points: Mapping[Any, Sequence[Any]], ledger: Ledger) -> set[Any]:
    """The nodes that have both coordinates. The user is told of the others."""
    whole = {node for node, point in points.items() if len(point) > 1 and not any(map(is_unknown, point[:2]))}
    sentence = "These nodes lack a coordinate, so they have no place on the map: {}. Give each an x and a y."
    ledger.settle(points, whole, lambda node: Unread(str(node), sentence))
    return whole


def point_of(node: Node | None) -> Point | None:
    """A node's place, if floats can hold it."""
    if node is None or node.x is None or node.y is None:
        return None
    try:
        return float(node.x), float(node.y)
    except OverflowError:
        return None


def _shape(value: Any, tail: Node | None, head: Node | None, backwards: bool) -> Polyline | None:
    """A link's line from its tail to its head, unless it is just the straight one between its nodes.

    The nodes' places tell which way the points run. Where they cannot, `backwards` does.
    """
    line, start, end = as_polyline(value, "geometry"), point_of(tail), point_of(head)
    if start and end:
        along, against = (dist(start, line[k]) + dist(end, line[-1 - k]) for k in (0, -1))
        backwards = backwards if along == against else against < along
    line = line[::-1] if backwards else line
    return None if line == (start, end) else line


def shapes(
    links: Mapping[str, tuple[Any, str, str, bool]], nodes: Mapping[str, Node], ledger: Ledger
) -> dict[str, Polyline | None]:
    """The line of each link, given as (geometry, tail, head, backwards). The user is told of bad ones."""
    found = {}
    for name, (value, tail, head, backwards) in links.items():
        with suppress(GameError):
            found[name] = _shape(value, nodes.get(tail), nodes.get(head), backwards)
    sentence = "The geometry of these links is no LINESTRING of two or more points, so they are straight: {}."
    ledger.settle(links, found, lambda name: Unread(shown(name), sentence))
    return found


def system_of(stated: object) -> str | None:
    """The name of a coordinate system, or None for longitude and latitude, which a map takes for granted."""
    text = "" if is_unknown(stated) else " ".join(str(stated).split())
    if len(text) > _LONGEST_NAME:
        return text
    if code := _CODE.fullmatch(text):
        text = f"EPSG:{code[1]}"
    return None if _DEGREES.fullmatch(text) else text or None
