"""The shape of a link on a map. It changes no value, so its numbers are floats, as in a GIS."""

import re
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from math import isfinite
from typing import Any

from .errors import GameError, expect_list, shown

Point = tuple[float, float]
Polyline = tuple[Point, ...]

_WKT = re.compile(
    r"\s*(?:srid=\d+;)?(?:linestring ?z?m?\s*\(([^()]*)\)|multilinestring ?z?m?\s*\(\s*\(([^()]*)\)\s*\))\s*",
    re.IGNORECASE,
)
_FIX = 'Write two or more points, as [[0, 0], [4, 1.5]] or as "LINESTRING (0 0, 4 1.5)".'


def as_polyline(value: Any, place: str) -> Polyline:
    """Read a list of points, a line in well-known text, or a GeoJSON or Shapely line. Heights are dropped."""
    shape = getattr(value, "__geo_interface__", value)
    with suppress(TypeError, ValueError, KeyError, OverflowError):
        if isinstance(shape, str):
            found = _WKT.fullmatch(shape)
            points = [point.split() for point in (found[1] or found[2] or "").split(",")] if found else []
        else:
            points = expect_list(
                shape["coordinates"] if isinstance(shape, Mapping) else shape, place, "points"
            )
        if len(line := tuple(map(_point, points))) > 1:
            return line
    raise GameError(f"{place} is {shown(value)}, which is no line. {_FIX}")


def wkt_of(line: Polyline) -> str:
    """The line in well-known text, with every digit."""
    points = (" ".join(repr(number).removesuffix(".0") for number in point) for point in line)
    return f"LINESTRING ({', '.join(points)})"


def _point(point: Any) -> Point:
    if isinstance(point, str | bytes | Mapping | set) or not 2 <= len(point) <= 4:
        raise ValueError
    x, y, *_ = (float(number if isinstance(number, Fraction) else str(number)) for number in point)
    if not (isfinite(x) and isfinite(y)):
        raise ValueError
    return x, y
