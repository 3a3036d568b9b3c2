"""An answer on a network as GeoJSON (RFC 7946), with a feature for each link."""

import re
from collections.abc import Collection, Container, Iterator, Mapping
from fractions import Fraction
from itertools import islice
from json import dumps
from typing import Any

from ..model.answer import Answer
from ..model.errors import GameError, shown, warn
from ..model.game import Game
from ..model.geometry import Point, Polyline
from ..model.header import header
from ..model.numbers import rounded
from ..model.wording import counted
from ..solving.answers.cases import cases_of, shown_in
from .atomic import write_atomic
from .link_flows import link_flows
from .places import REVERSE, point_of, system_of
from .text import FilePath, in_file

MOST_CASES = 10
"""Each case adds columns to a map's table, and a list of equilibria may have millions."""

_LARGEST = 10**308
_PLACING = (
    'Give each node its longitude as "x" and its latitude as "y": under "nodes" in a JSON game, in the table '
    "nodes of a workbook, or with --nodes when you convert a TNTP network. A GMNS network takes them "
    "from x_coord and y_coord in node.csv."
)


def write_geojson(answer: Answer, path: FilePath, game: Game | None) -> None:
    """Write a feature for each link, and warn of whatever would surprise in a GIS."""
    with in_file(path):
        if game is None:
            raise GameError(
                "A map needs the game, which this answer lacks. Call write_answer(answer, path, game)."
            )
        points, cases = placed_nodes(game), cases_of(answer)
        tolls = getattr(answer, "tolls", None) or {}
        properties = _properties(game, dict(islice(cases.items(), MOST_CASES)), tolls)
    lines, system = _lines(game, points), system_of(game.crs)
    features = (_feature(own, lines.get(name)) for name, own in properties.items())
    doubt = why_not_degrees([point for line in lines.values() for point in line])
    facts = {
        "flows_in": "vehicles",
        "vehicles_per_player": _number(game.unit),
        "longitude_latitude": not doubt,
        **({"crs": _crs_member(system)} if system else {}),
    }
    opening = {"type": "FeatureCollection", **header("firstmover-flows"), **facts}
    rows = ",\n".join(dumps(feature, ensure_ascii=False, allow_nan=False) for feature in features)
    write_atomic(path, f'{dumps(opening)[:-1]}, "features": [\n{rows}\n]}}\n')
    for text in (*_on_coordinates(doubt, system), *_on_gaps(properties, lines, points, len(cases))):
        warn(f"{path}: {text}")


def placed_nodes(game: Game) -> dict[str, Point]:
    """The ends of links that have coordinates. A game of which no link can be drawn is refused."""
    links = [(str(link.tail), str(link.head)) for link in game.resources.values() if link.tail is not None]
    if not links:
        raise GameError(
            'The game has no links to map. Give its resources a "from" and a "to", or write .json.'
        )
    ends = dict.fromkeys(end for pair in links for end in pair)
    points = {name: point for name in ends if (point := point_of(game.nodes.get(name)))}
    if not _lines(game, points):
        raise GameError(f"No link has coordinates for both of its nodes, so there is no map. {_PLACING}")
    return points


def _lines(game: Game, points: Mapping[str, Point]) -> dict[str, Polyline]:
    """Each link's geometry, or else the straight line between its nodes, if they have places."""
    lines = {}
    for name, link in game.resources.items():
        if link.geometry:
            lines[name] = link.geometry
        elif link.tail in points and link.head in points:
            lines[name] = (points[str(link.tail)], points[str(link.head)])
    return lines


def _properties(
    game: Game, cases: Mapping[Any, Any], tolls: Mapping[str, Fraction]
) -> dict[str, dict[str, Any]]:
    """The plain keys are those of the first case that has a profile. Each case also has its own.

    The answer's `tolls` come on top of the game's.
    """
    roads = _two_way_roads(game)
    properties: dict[str, dict[str, Any]] = {
        name: {
            "link": name,
            **({"link_id": roads.get(name, name)} if roads else {}),
            "from": link.tail,
            "to": link.head,
            "flow": None,
            "leader_flow": None,
            "time": None,
            "toll": _number(link.toll + tolls.get(name, 0)),
        }
        for name, link in game.resources.items()
        if link.tail is not None
    }
    found = [(label, own) for label, case in cases.items() if (own := shown_in(game, case))]
    for k, (label, own) in enumerate(found):
        prefix = f"equilibrium_{label}" if isinstance(label, int) else label
        for link in link_flows(game, own):
            figures = {
                key: _number(value)
                for key, value in link.items()
                if not isinstance(value, str) and key != "toll"
            }
            feature = properties[str(link["link"])]
            if not k:
                feature |= figures | ({"case": prefix} if prefix else {})
            if prefix:
                feature |= {f"{prefix}_{key}": value for key, value in figures.items()}
    return properties


def _two_way_roads(game: Game) -> dict[str, str]:
    """The input's id of each link that is a road's second direction, so that a GIS can join on it."""
    roads = {}
    for name, link in game.resources.items():
        road, found, _ = name.rpartition(REVERSE)
        if (
            found
            and (first := game.resources.get(road))
            and (first.head, first.tail) == (link.tail, link.head)
        ):
            roads[name] = road
    return roads


def _crs_member(system: str) -> dict[str, Any]:
    """RFC 7946 dropped this member of GeoJSON 2008, but a GIS that reads through GDAL still obeys it."""
    return {
        "type": "name",
        "properties": {"name": re.sub(r"^EPSG:(\d+)$", r"urn:ogc:def:crs:EPSG::\1", system)},
    }


def _feature(properties: Mapping[str, Any], line: Polyline | None) -> dict[str, Any]:
    geometry = line and {"type": "LineString", "coordinates": line}
    return {"type": "Feature", "id": properties["link"], "geometry": geometry, "properties": properties}


def why_not_degrees(points: Collection[tuple[Fraction, Fraction] | Point]) -> str:
    """Why the coordinates are not longitude and latitude, or nothing."""
    widest, highest = (Fraction(max(map(abs, axis))) for axis in zip(*points, strict=True))
    if widest <= 90 < highest <= 180:
        return f"are not longitude and latitude: y reaches ±{rounded(highest)}, so x and y may be swapped"
    if widest > 180 or highest > 90:
        return f"are not longitude and latitude: they reach ±{rounded(max(widest, highest), 9)}"
    if all(value % 1 == 0 for point in points for value in point):
        return "are all whole numbers, so they seem not to be longitude and latitude"
    return ""


def _on_coordinates(doubt: str, system: str | None) -> Iterator[str]:
    if system:
        yield (
            f"The coordinates {doubt + '. They ' if doubt else ''}are in {shown(system)}, and were written "
            "unchanged. The file names that system, which a desktop GIS reads. A web map expects longitude "
            "and latitude in WGS 84, so reproject the layer for one."
        )
    elif doubt:
        yield (
            f"The nodes' coordinates {doubt}. They were written unchanged, and a GIS will take them for "
            "degrees. Set the layer's coordinate system there, or give longitude as x and latitude as y."
        )


def _on_gaps(
    properties: Mapping[str, Mapping[str, Any]], drawn: Container[str], placed: Container[str], cases: int
) -> Iterator[str]:
    if undrawn := [own for name, own in properties.items() if name not in drawn]:
        node = next(undrawn[0][end] for end in ("from", "to") if undrawn[0][end] not in placed)
        yield (
            f"There is no line for {counted(len(undrawn), 'link')}, as nodes such as {shown(node)} "
            f"have no coordinates. {_PLACING}"
        )
    if cases > MOST_CASES:
        yield f"The map holds only the first {MOST_CASES} equilibria. Write .json or .xlsx to keep them all."


def _number(number: Fraction) -> float | None:
    """JSON has no number beyond the range of a float. Every figure is a float, so a column has one type."""
    return None if abs(number) > _LARGEST else float(number)
