"""The map of flows on a network."""

from collections import Counter

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from ..model.errors import GameError
from ..summaries.sentences import presence
from .canvas import FOLLOWER, INK, LEADER, MUTED, Canvas, label, side_legend
from .layout import positions
from .subject import Subject

_NAMED_NODES = 60
_ARROWED_LINKS = 150
_NUMBERED_LINKS = 30
_POINTS = 13


def draw_map(subject: Subject, canvas: Canvas) -> Axes:
    """Each link is as wide as its load, and bends to its right so that both directions show."""
    if not subject.links:
        raise GameError('The game has no links to draw. Give its resources a "from" and a "to".')
    ends = [(str(link.tail), str(link.head)) for link in subject.links.values()]
    places = positions(ends, subject.game.nodes)
    curves = _curves(ends, places)
    loads = np.array([float(subject.loads[name]) for name in subject.links])
    shares = presence(subject.result)
    hers = np.array([name in shares for name in subject.links])
    thickest = 7.0 if len(ends) <= _ARROWED_LINKS else 4.0
    widths = 0.5 + (thickest - 0.5) * loads / max(loads.max(), 1)

    ax = canvas(4.2 if len(places) <= 10 else 7)
    lines = np.stack([curves.real, curves.imag], axis=-1)
    colours = np.where(loads > 0, FOLLOWER, MUTED).tolist()
    ax.add_collection(LineCollection(list(lines), colors=colours, linewidths=widths, alpha=0.8))
    ax.add_collection(
        LineCollection(list(lines[hers]), colors=LEADER, linewidths=widths[hers] + 5, zorder=2.1)
    )
    ax.add_collection(
        LineCollection(list(lines[hers]), colors="#cfe3f5", linewidths=widths[hers], zorder=2.2)
    )
    _annotate(ax, places, curves, loads)
    ax.autoscale()
    ax.margins(0.08)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    keys = [
        (LEADER, 4, "used by the leader"),
        (FOLLOWER, thickest, f"load {loads.max():,.0f}"),
        (MUTED, 0.8, "no followers"),
    ]
    side_legend(ax, [(Line2D([], [], color=colour, linewidth=width), text) for colour, width, text in keys])
    return ax


def _curves(ends: list[tuple[str, str]], places: dict[str, complex]) -> np.ndarray:
    """A row of points for each link. Parallel links bend more and more, and a loop is a small circle."""
    along = np.linspace(0, 1, _POINTS)
    spans = [abs(places[head] - places[tail]) for tail, head in ends if tail != head]
    radius = 0.15 * float(np.median(spans or [1]))
    pairs, seen, curves = set(ends), Counter[tuple[str, str]](), []
    for tail, head in ends:
        rank = seen[tail, head]
        seen[tail, head] += 1
        start, step = places[tail], places[head] - places[tail]
        if tail == head:
            curves.append(start + 1j * radius * (1 + rank / 2) * (1 - np.exp(2j * np.pi * along)))
        else:
            bend = 0.5 * rank + (0.3 if (head, tail) in pairs else 0)
            curves.append(start + step * (along - 1j * bend * along * (1 - along)))
    return np.array(curves)


def _annotate(ax: Axes, places: dict[str, complex], curves: np.ndarray, loads: np.ndarray) -> None:
    """Arrowheads, loads and names, each only while there is room."""
    if len(curves) <= _ARROWED_LINKS:
        arrow = {"arrowstyle": "-|>", "facecolor": INK, "edgecolor": "white", "lw": 0.6}
        arrow["mutation_scale"] = 20 if len(curves) <= _NUMBERED_LINKS else 13
        for before, tip in curves[:, 8:10]:
            start = tip + (before - tip) / 100
            style = {**arrow, "shrinkA": 0, "shrinkB": 0}
            ax.annotate("", (tip.real, tip.imag), (start.real, start.imag), arrowprops=style)
    if len(curves) <= _NUMBERED_LINKS:
        for point, load in zip(curves[:, 5], loads, strict=True):
            _badge(ax, point, f"{load:,.0f}", FOLLOWER, "white")
    if len(places) <= _NAMED_NODES:
        for name, point in places.items():
            _badge(ax, point, label(name, 16), INK, INK)


def _badge(ax: Axes, point: complex, text: str, colour: str, edge: str) -> None:
    box = {"boxstyle": "round,pad=0.3", "facecolor": "white", "edgecolor": edge, "linewidth": 0.7}
    ax.text(point.real, point.imag, text, ha="center", va="center", size=9, color=colour, bbox=box, zorder=5)
