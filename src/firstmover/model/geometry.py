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
    shape, points = getattr(value, "__geo_interface__", value), []
    if not isinstance(shape, str):
        with suppress(GameError):
            points = expect_list(shape.get("coordinates") if isinstance(shape, Mapping) else shape, place, "")
    elif found := _WKT.fullmatch(shape):
        points = [point.split() for point in (found[1] or found[2] or "").split(",")]
    if len(points) < 2:
        raise GameError(f"{place} is {shown(value)}, which is no line. {_FIX}")
    if None in (line := tuple(map(_point, points))):
        raise GameError(f"{place} is no line: point {line.index(None) + 1} is not two finite numbers. {_FIX}")
    return tuple(filter(None, line))


def wkt_of(line: Polyline) -> str:
    """The line in well-known text, with every digit."""
    points = (" ".join(repr(number).removesuffix(".0") for number in point) for point in line)
    return f"LINESTRING ({', '.join(points)})"


def _point(point: Any) -> Point | None:
    with suppress(TypeError, ValueError, OverflowError):
        if not isinstance(point, str | bytes | Mapping | set) and len(point) <= 4:
            x, y, *_ = (float(number if isinstance(number, Fraction) else str(number)) for number in point)
            return (x, y) if isfinite(x) and isfinite(y) else None
    return None
