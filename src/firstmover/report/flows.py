"""The map of flows on a network."""

import math
from collections import Counter
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from ..model.errors import GameError, shown, suggestion
from ..model.numbers import rounded
from ..summaries.scene import Scene
from .canvas import CONTROLLED, FOLLOWER, INK, LEADER, MUTED, Canvas, Scale, label, side_legend
from .labels import Labels
from .layout import invention, positions

COLOURINGS = {"flow": FOLLOWER, "controlled": CONTROLLED, "change": INK, "delay": INK, "toll": INK}
_MORE, _LESS = (
    "#d55e00",
    "#0072b2",
)  # Okabe and Ito's vermilion and blue, which stay apart for the colour-blind
_NAMED_NODES = 60
_ARROWED_LINKS = 150
_NUMBERED_LINKS = 30
_TRACED_LINKS = 3000  # more are drawn as pixels, which keeps a page small
_POINTS = 13
_LABEL_POINTS = [5, 4, 6, 3, 7, 2, 10]
_DELAYS = LinearSegmentedColormap.from_list("delays", ["#bfe3d0", "#4fa3b8", "#3f4f9e", "#2b0b3f"])
_TOLLS = LinearSegmentedColormap.from_list("tolls", ["#f6c667", "#d55e00", "#5c1200"])
_SHARES = LinearSegmentedColormap.from_list("shares", [FOLLOWER, "#b04fb0", CONTROLLED]).with_extremes(
    bad=MUTED
)


def draw_map(scene: Scene, canvas: Canvas, colour: str = "flow") -> Axes:
    """Each link is as wide as its load, and bends to its right so that both directions show."""
    if not isinstance(colour, str) or colour not in COLOURINGS:
        raise GameError(f"colour is {shown(colour)}. {suggestion(colour, list(COLOURINGS))}")
    if not scene.links:
        raise GameError('The game has no links to draw. Give its resources a "from" and a "to".')
    if colour == "controlled" and not scene.controlled:
        raise GameError('This answer controls nobody. Draw an answer of steer, or use colour="flow".')
    if colour == "change" and scene.loads_before is None:
        raise GameError(
            'This answer has no baseline to compare with. Draw one of steer or tolls, or use colour="flow".'
        )
    if colour == "toll" and not scene.link_tolls:
        raise GameError('No link has a toll in this answer. Use colour="flow".')
    ends = [(str(link.tail), str(link.head)) for link in scene.links.values()]
    places = positions(ends, scene.game.nodes)
    curves = _curves(ends, places)
    counted = scene.controlled_loads if colour == "controlled" else scene.loads
    flows = [counted[name] for name in scene.links]
    if colour == "change" and (before := scene.loads_before) is not None:
        flows = [flow - before.get(name, 0) for name, flow in zip(scene.links, flows, strict=True)]
    busiest = max(map(abs, flows))
    thickest = 7.0 if len(ends) <= _ARROWED_LINKS else 4.0
    widths = 0.5 + (thickest - 0.5) * np.array([abs(flow) / (busiest or 1) for flow in flows])

    tallness = np.ptp(curves.imag) / (np.ptp(curves.real) or 1)
    ax = canvas(4.2 if len(places) <= 10 else float(np.clip(6.5 * tallness, 4.2, 9)))
    ink = INK if colour == "flow" and scene.is_shared else COLOURINGS[colour]
    keys = [(ink, thickest, scene.terms.load(busiest))] if busiest else []
    figures = [scene.terms.count(flow) for flow in flows[:_NUMBERED_LINKS]]
    if colour == "flow":
        keys += _by_flow(ax, scene, curves, widths)
    elif colour == "controlled":
        _lines(ax, curves, widths, colors=[CONTROLLED if flow else MUTED for flow in flows])
        keys += [] if all(flows) else [(MUTED, 0.8, "none controlled")]
    elif colour == "change":
        keys += _by_change(ax, flows, curves, widths, "unsteered" if scene.controlled else "before")
        figures = [f"+{text}" if flow > 0 else text for flow, text in zip(flows, figures, strict=False)]
    elif colour == "toll":
        keys += _by_toll(ax, scene, curves, widths)
        figures = [rounded(toll, 3) if (toll := scene.link_tolls.get(name)) else "" for name in scene.links]
    else:
        figures = [f"+{rounded(d, 3)}".replace("+-", "-") for d in _by_delay(ax, scene, curves, widths)]
    if (hers := np.array([name in scene.presence for name in scene.links])).any():
        _lines(ax, curves[hers], widths[hers] + 6, colors=LEADER, zorder=1.8)
        _lines(ax, curves[hers], widths[hers] + 2, colors="white", zorder=1.9)
        keys.append((LEADER, 2, "leader (outlined)"))
    _annotate(ax, scene, places, curves, figures)
    ax.autoscale()
    ax.margins(0.08 if len(places) <= 10 else 0.03)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    if invented := invention(ends, scene.game.nodes):
        ax.set_title(invented, loc="left", fontsize=10)
    side_legend(ax, [(Line2D([], [], color=ink, linewidth=width), text) for ink, width, text in keys])
    return ax


def _by_flow(ax: Axes, scene: Scene, curves: np.ndarray, widths: np.ndarray) -> list[tuple[str, float, str]]:
    """A link has one colour for its controlled share, since stripes of two would blend on a thin line."""
    used = np.array([scene.loads[name] > 0 for name in scene.links])
    if scene.is_shared:
        shares = [scene.controlled_loads[name] / (scene.loads[name] or math.nan) for name in scene.links]
        drawn = _lines(ax, curves, widths, array=np.ma.masked_invalid(shares), cmap=_SHARES, clim=(0, 1))
        _colour_bar(ax, drawn, "Controlled share of the flow", format=PercentFormatter(1))
    else:
        _lines(ax, curves, widths, colors=np.where(used, FOLLOWER, MUTED).tolist())
    return [] if used.all() else [(MUTED, 0.8, "unused")]


def _by_change(
    ax: Axes, changes: list[int], curves: np.ndarray, widths: np.ndarray, baseline: str
) -> list[tuple[str, float, str]]:
    """The width says how much a link gains or loses, so two full colours suffice to say which."""
    colours = [_MORE if change > 0 else _LESS if change else MUTED for change in changes]
    _lines(ax, curves, np.where(np.array(colours) == MUTED, widths, np.maximum(widths, 1)), colors=colours)
    keys = [
        (_MORE, 3.0, f"more than {baseline}"),
        (_LESS, 3.0, f"fewer than {baseline}"),
        (MUTED, 0.8, "no change"),
    ]
    return [key for key in keys if key[0] in colours]


def _colour_bar(ax: Axes, drawn: LineCollection, title: str, **style: Any) -> None:
    ax.figure.colorbar(drawn, cax=ax.inset_axes((1.04, 0.05, 0.025, 0.55)), label=title, **style)


def _by_delay(ax: Axes, scene: Scene, curves: np.ndarray, widths: np.ndarray) -> list[Fraction]:
    """A link's delay is its time now, less that of a player who has it to herself. Returns the first few."""
    delays = [scene.price(name) - link.cost(1) for name, link in scene.links.items()]
    scale = Scale(delays)
    values = np.array([scale(delay) for delay in delays])
    drawn = _lines(ax, curves, np.maximum(widths, 1), array=values, cmap=_DELAYS)
    drawn.set_clim(min(0, values.min()), max(0, values.max()) or 1)
    _colour_bar(ax, drawn, scale.title(f"Delay for one {scene.terms.one}"))
    return delays[:_NUMBERED_LINKS]


def _by_toll(ax: Axes, scene: Scene, curves: np.ndarray, widths: np.ndarray) -> list[tuple[str, float, str]]:
    """A tolled link is never thin, as its toll may be what keeps it empty."""
    tolls = scene.link_tolls
    tolled, scale = np.array([name in tolls for name in scene.links]), Scale(tolls.values())
    values = np.array([scale(toll) for toll in tolls.values()])
    _lines(ax, curves[~tolled], widths[~tolled], colors=MUTED)
    drawn = _lines(ax, curves[tolled], np.maximum(widths[tolled], 2), array=values, cmap=_TOLLS)
    drawn.set_clim(min(0, values.min()), max(0, values.max()))
    _colour_bar(ax, drawn, scale.title(f"Toll for one {scene.terms.one}"))
    return [] if tolled.all() else [(MUTED, 2.0, "no toll")]


def _lines(ax: Axes, curves: np.ndarray, widths: np.ndarray, **style: Any) -> LineCollection:
    points = list(np.stack([curves.real, curves.imag], axis=-1))
    lines = LineCollection(points, linewidths=widths, rasterized=len(points) > _TRACED_LINKS, **style)
    ax.add_collection(lines)
    return lines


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


def _annotate(
    ax: Axes, scene: Scene, places: dict[str, complex], curves: np.ndarray, figures: list[str]
) -> None:
    """Arrowheads, names and figures, each only while there is room. The leader's nodes come first."""
    if len(curves) <= _ARROWED_LINKS:
        arrow = {"arrowstyle": "-|>", "facecolor": INK, "edgecolor": "white", "lw": 0.6}
        arrow["mutation_scale"] = 20 if len(curves) <= _NUMBERED_LINKS else 13
        for before, tip in curves[:, 8:10]:
            start = tip + (before - tip) / 100
            style = {**arrow, "shrinkA": 0, "shrinkB": 0}
            ax.annotate("", (tip.real, tip.imag), (start.real, start.imag), arrowprops=style, in_layout=False)
    route = [link for name in scene.presence if (link := scene.links.get(name))]
    if len(places) <= _NAMED_NODES:
        names = [*(end for link in route for end in (link.tail, link.head)), *places]
    else:
        tails, heads = {link.tail for link in route}, {link.head for link in route}
        names = sorted(tails ^ heads, key=str)[:_NAMED_NODES]
    labels = Labels(ax)
    for name in map(str, dict.fromkeys(names)):
        labels.at_node(label(name, 16), places[name], INK)
    if len(curves) <= _NUMBERED_LINKS:
        for points, text in zip(curves[:, _LABEL_POINTS], figures, strict=True):
            if text:
                labels.along(text, points, FOLLOWER)
