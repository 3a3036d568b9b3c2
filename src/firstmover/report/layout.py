"""Places for the nodes of a network."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..model.parts import Node
from .canvas import Scale

_PIVOTS = 40
_REFINED_NODES = 600
_REFINEMENTS = 60


def positions(ends: Sequence[tuple[str, str]], nodes: Mapping[str, Node]) -> dict[str, complex]:
    """A point for each end of a link: its coordinates if every node has some, else from a layout."""
    names = list(dict.fromkeys(name for pair in ends for name in pair))
    given = [(node.x, node.y) for name in names if (node := nodes.get(name))]
    places = [(x, y) for x, y in given if x is not None and y is not None]
    if len(places) < len(names) or len(set(places)) == 1:
        return dict(zip(names, _layout(names, ends), strict=True))
    shifted = [(x - places[0][0], y - places[0][1]) for x, y in places]
    scale = Scale(value for place in shifted for value in place)
    return {name: complex(scale(x), scale(y)) for name, (x, y) in zip(names, shifted, strict=True)}


def _layout(names: list[str], ends: Sequence[tuple[str, str]]) -> np.ndarray:
    """Points whose distances follow the number of links between nodes.

    Multidimensional scaling on a few pivots takes linear time, and stress majorisation then untangles a
    small network. NetworkX's own layouts need SciPy for this.
    """
    refined = len(names) <= _REFINED_NODES
    hops = _hops(names, ends, names if refined else names[:: len(names) // _PIVOTS])
    squares = hops**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    pivots = centred[:, :: max(1, hops.shape[1] // _PIVOTS)]
    left, strengths, _ = np.linalg.svd(pivots, full_matrices=False)
    points = (left[:, :2] * np.sqrt(strengths[:2])) @ np.array([1, 1j])[: len(strengths)]
    if refined and len(names) > 2:
        points = points + 0.05 * np.exp(2.4j * np.arange(len(names)))  # parts nodes that coincide
        weights = np.divide(1, squares, out=np.zeros_like(squares), where=squares > 0)
        for _ in range(_REFINEMENTS):
            apart = points[:, None] - points
            wanted = points + hops * apart / np.maximum(abs(apart), 1e-9)
            points = (points + (weights * wanted).sum(axis=1) / weights.sum(axis=1)) / 2
    return points


def _hops(names: list[str], ends: Sequence[tuple[str, str]], sources: list[str]) -> np.ndarray:
    """The links between each node and each source. Separate parts lie one link beyond the farthest."""
    import networkx

    graph = networkx.Graph(ends)
    lengths = (networkx.single_source_shortest_path_length(graph, source) for source in sources)
    hops = np.array([[length.get(name, -1) for name in names] for length in lengths], dtype=float).T
    return np.where(hops < 0, hops.max() + 1, hops)
