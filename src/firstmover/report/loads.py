"""The plot of loads, for the resources that matter most."""

from collections import Counter
from itertools import islice
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter, MaxNLocator

from ..model.wording import counted
from ..solving.questions.ranking.promising import cheapest_first, prices_at
from ..summaries.scene import Scene
from ..summaries.terms import percent
from .canvas import (
    CLASS_COLOURS,
    CONTROLLED,
    FOLLOWER,
    INK,
    LEADER,
    MUTED,
    NAMED_ROWS,
    Canvas,
    Scale,
    named_rows,
    side_legend,
)

_HERS, _BUSIEST = 20, 10

Layer = tuple[str, str, list[int]]  # a name, a colour, and its load on each resource shown


def draw_loads(scene: Scene, canvas: Canvas) -> Axes:
    """A named bar for each resource. Of many, those of the leader's best actions, and then the busiest."""
    names, hers = _chosen(scene)
    layers = _layers(scene, names)
    ax = named_rows(canvas, [scene.terms.resource(name) for name in names], 0.7 + 0.22 * len(layers))
    unit, weight = scene.terms.unit, scene.game.leader.weight if scene.game.leader else 0
    most = max(scene.loads[name] + weight * (name in scene.presence) for name in names)
    scale = Scale([most * unit], largest_plain=12)
    size = scale(unit) if most else 1.0
    legend: list[tuple[Any, str]] = []
    total = np.zeros(len(names))
    for name, colour, loads in layers:
        counts = size * np.array(loads, dtype=float)
        used = np.flatnonzero(counts)
        legend.append((ax.barh(used, counts[used], left=total[used], height=0.7, color=colour), name))
        total = total + counts
    shares = np.array([float(scene.presence.get(name, 0)) for name in names])
    legend += _leader(ax, shares, total, size * weight)
    reach = _mark(ax, scene, names, total + size * weight * (shares > 0), size, legend)
    quantity = ("Load" if scene.terms.weighted else scene.terms.crowd) + (
        ", with the leader's weight" if shares.any() else ""
    )
    ax.set(xlim=(0, reach), xlabel=scale.title(quantity))
    ax.xaxis.set_major_locator(MaxNLocator(7, integer=size >= 1, steps=[1, 2, 5, 10]))
    ax.xaxis.set_major_formatter(EngFormatter(sep="") if reach > 5 else "{x:g}")
    if len(names) < len(scene.loads):
        which = f"{hers} from the leader's cheapest actions, then the busiest" if hers else "the busiest"
        title = f"{len(names)} of {counted(len(scene.loads), scene.terms.noun)}: {which}"
        ax.set_title(title, loc="left", fontsize=10)
        if hers:
            ax.axhline(hers - 0.5, color=MUTED, linewidth=1)
    side_legend(ax, legend)
    return ax


def _chosen(scene: Scene) -> tuple[list[str], int]:
    """The resources to draw, and how many of them are there for the leader's sake."""
    if len(scene.loads) <= NAMED_ROWS:
        return list(scene.loads), 0
    actions = [action for action, _ in scene.played]
    if actions:
        actions += (
            a for _, a in islice(cheapest_first(scene.game, prices_at(scene.game, scene.loads)), _HERS)
        )
    hers = list(dict.fromkeys(name for action in actions for name in action))[:_HERS]
    others = sorted((name for name in scene.loads if name not in hers), key=lambda name: -scene.loads[name])
    return hers + others[: _BUSIEST if hers else _HERS], len(hers)


def _layers(scene: Scene, names: list[str]) -> list[Layer]:
    """Controlled apart from selfish players, or else a colour a class if a few classes make up most."""
    everyone = [scene.loads[name] for name in names]
    if scene.is_shared:
        yours = [scene.controlled_loads[name] for name in names]
        selfish = [load - part for load, part in zip(everyone, yours, strict=True)]
        return [("selfish", FOLLOWER, selfish), ("controlled", CONTROLLED, yours)]
    shown, by_class = set(names), dict[str, Counter[str]]()
    weights = {group.name: group.weight for group in scene.game.followers}
    for placed in scene.followers + scene.controlled:
        for name in shown.intersection(placed.action):
            by_class.setdefault(placed.follower_class, Counter())[name] += (
                placed.count * weights[placed.follower_class]
            )
    largest = set(sorted(by_class, key=lambda group: -by_class[group].total())[: len(CLASS_COLOURS)])
    if 4 * sum(by_class[group].total() for group in largest) < 3 * sum(everyone):
        return [("followers", FOLLOWER, everyone)]
    named = [group for group in by_class if group in largest]
    layers = [(group, CLASS_COLOURS[k], [by_class[group][n] for n in names]) for k, group in enumerate(named)]
    if others := len(by_class) - len(named):
        rest = [scene.loads[name] - sum(by_class[group][name] for group in named) for name in names]
        layers.append((counted(others, "other class"), MUTED, rest))
    return layers


def _leader(ax: Axes, shares: np.ndarray, followers: np.ndarray, weight: float) -> list[tuple[Any, str]]:
    """Her weight on top of the followers. If she mixes, it is filled as far as she is there on average."""
    there, sometimes = np.flatnonzero(shares), np.flatnonzero((shares > 0) & (shares < 1))
    if not len(there):
        return []
    filled = ax.barh(there, weight * shares[there], left=followers[there], height=0.7, color=LEADER)
    if not len(sometimes):
        return [(filled, "leader")]
    whole = ax.barh(sometimes, weight, left=followers[sometimes], height=0.7, fill=False, edgecolor=LEADER)
    return [(filled, "leader, on average"), (whole, "leader, when there")]


def _mark(
    ax: Axes, scene: Scene, names: list[str], total: np.ndarray, size: float, legend: list[tuple[Any, str]]
) -> float:
    """Capacities, full resources and the leader. Returns how far the axis must reach to hold them."""
    longest = max(total.max(), size)
    near = {k: size * scene.capacities[n] for k, n in enumerate(names) if n in scene.capacities}
    near = {
        k: capacity for k, capacity in near.items() if capacity <= 3 * longest
    }  # or the bars would vanish
    if near:
        legend.append(
            (
                ax.scatter(list(near.values()), list(near), 260, INK, marker="|", zorder=3),
                "followers' capacity",
            )
        )
    longest = max([longest, *near.values()])
    reach = longest * 1.04
    for k, name in enumerate(names):
        words = ["full"] if scene.is_full(name) else []
        if share := scene.presence.get(name):
            words.append("leader" if share == 1 else f"leader {percent(share)} of the time")
        if words:
            text, colour = ", ".join(words), LEADER if share else INK
            is_clear = near.get(k, 0) - total[k] > longest * (0.03 + 0.02 * len(text))
            end = total[k] if is_clear else max(near.get(k, 0), total[k])
            ax.annotate(text, (end, k), (5, 0), textcoords="offset points", va="center", color=colour)
            reach = max(reach, end / (0.97 - 0.017 * len(text)))
    return reach
