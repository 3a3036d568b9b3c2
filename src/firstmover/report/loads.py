"""The plot of loads, stacked by class."""

from collections import Counter
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter, MaxNLocator

from ..summaries.sentences import percent, presence
from .canvas import CLASS_COLOURS, LEADER, MUTED, NAMED_ROWS, Canvas, named_rows, open_axes, side_legend
from .subject import Subject

Layer = tuple[str, str, np.ndarray]  # a name, a colour, and the followers on each resource
Legend = list[tuple[Any, str]]


def draw_loads(subject: Subject, canvas: Canvas) -> Axes:
    """Named bars for a few resources. For many, a skyline from the busiest to the emptiest."""
    names, shares = list(subject.loads), presence(subject.result)
    if len(names) > NAMED_ROWS:
        names = _busiest_first(subject)
    layers = _layers(subject, names)
    marks = {k: shares[name] for k, name in enumerate(names) if name in shares}
    if len(names) > NAMED_ROWS:
        ax = open_axes(canvas, 3.6)
        legend, axis = _skyline(ax, len(names), layers, marks), ax.yaxis
    else:
        ax = named_rows(canvas, names, least_height=0.7 + 0.22 * len(layers))
        legend, axis = _bars(ax, len(names), layers, marks), ax.xaxis  # type: ignore[assignment]
    axis.set_label_text("Followers")
    axis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(EngFormatter(sep=""))
    side_legend(ax, legend)
    return ax


def _busiest_first(subject: Subject) -> list[str]:
    """Among equal loads, resources of the same class stand together, so that colours form blocks."""
    placements = sorted((standing.placement for standing in subject.standings), key=lambda p: p.count)
    main_class = {name: p.follower_class for p in placements for name in p.action}
    return sorted(subject.loads, key=lambda name: (-subject.loads[name], main_class.get(name, "")))


def _layers(subject: Subject, names: list[str]) -> list[Layer]:
    """The largest classes have a colour each, and the rest share one."""
    sizes = Counter({group.name: group.count for group in subject.game.followers if group.count})
    largest = {name for name, _ in sizes.most_common(len(CLASS_COLOURS))}
    row = {name: k for k, name in enumerate(name for name in sizes if name in largest)}
    column = {name: k for k, name in enumerate(names)}
    counts = np.zeros((len(row) + 1, len(names)))
    for placement in (standing.placement for standing in subject.standings):
        for name in placement.action:
            counts[row.get(placement.follower_class, -1), column[name]] += placement.count
    layers = [(name, CLASS_COLOURS[k], counts[k]) for name, k in row.items()]
    if others := len(sizes) - len(row):
        layers.append((f"{others:,} other" + (" classes" if others > 1 else " class"), MUTED, counts[-1]))
    return layers


def _bars(ax: Axes, size: int, layers: list[Layer], marks: dict[int, Fraction]) -> Legend:
    legend, total = [], np.zeros(size)
    for name, colour, counts in layers:
        used = np.flatnonzero(counts)
        legend.append((ax.barh(used, counts[used], left=total[used], height=0.7, color=colour), name))
        total = total + counts
    for k, share in marks.items():
        text = f"+ leader {percent(share)}"
        ax.annotate(text, (total[k], k), (5, 0), textcoords="offset points", va="center", color=LEADER)
    ax.set_xlim(0, max(1, total.max() * 1.04, *(total[k] * 1.42 for k in marks)))
    return legend


def _skyline(ax: Axes, size: int, layers: list[Layer], marks: dict[int, Fraction]) -> Legend:
    legend: Legend = []
    edges, total = np.arange(size + 1) + 0.5, np.zeros(size)
    for name, colour, counts in layers:
        top = total + counts
        low, high = np.append(total, total[-1]), np.append(top, top[-1])
        legend.append((ax.fill_between(edges, low, high, step="post", color=colour, linewidth=0), name))
        total = top
    hers = np.array(list(marks), dtype=int)
    dots = ax.scatter(hers + 1, total[hers], 50, LEADER, edgecolors="white", zorder=3, clip_on=False)
    ax.set(xlim=(0.5, size + 0.5), ylim=(0, max(1, total.max() * 1.05)))
    ax.set_xlabel(f"The {size:,} resources, busiest first")
    return [(dots, "used by the leader"), *legend]
