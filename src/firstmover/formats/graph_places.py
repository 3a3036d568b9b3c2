"""A graph's nodes with their places, and the shapes of its edges."""

from collections.abc import Mapping
from typing import Any

from ..model.errors import GameError, expect_list, shown
from ..model.numbers import exact, is_missing
from ..model.parts import Node, Resource, altered
from .graph_attributes import Attributes
from .ledger import Ledger
from .places import placed, shapes


def shaped_links(
    resources: dict[str, Resource], links: Attributes, forward: int, nodes: Mapping[str, Node], ledger: Ledger
) -> dict[str, Resource]:
    """The links with their geometry. After the first `forward` come the reverses of undirected edges."""
    drawn = {name: own["geometry"] for name, own in links.data.items() if not is_missing(own.get("geometry"))}
    given = {
        name: (drawn[name], str(link.tail), str(link.head), k >= forward)
        for k, (name, link) in enumerate(resources.items())
        if name in drawn
    }
    lines = shapes(given, nodes, ledger)
    return resources | {name: altered(resources[name], geometry=line) for name, line in lines.items()}


def graph_nodes(sites: Attributes, ledger: Ledger) -> dict[str, Node]:
    """Every node, with its place if it has one, and whether routes may pass it."""
    sites.read |= {"pos", "x", "y", "through"}
    points = {name: point for name, data in sites.data.items() if (point := _point(name, data))}
    known, nodes = placed(points, ledger), {}
    for name, data in sites.data.items():
        if (through := data.get("through", True)) not in (True, False):
            raise GameError(f"Node {name}: through is {shown(through)}. Write True or False.")
        point = points[name][:2] if name in known else []
        x, y = [exact(value, f"Node {name}: a coordinate") for value in point] or (None, None)
        nodes[name] = Node(x, y, bool(through))
    return nodes


def _point(name: str, data: Mapping[str, Any]) -> list[Any]:
    if not is_missing(data.get("pos")):
        return expect_list(data["pos"], f"Node {name}: pos", "coordinates")
    return [data[key] for key in ("x", "y") if key in data] or ([None] if "pos" in data else [])
