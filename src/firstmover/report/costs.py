"""The plot of what followers pay, beside their best alternative."""

from collections.abc import Sequence
from fractions import Fraction

from matplotlib.axes import Axes

from ..checker import Standing
from ..summaries.text import action_text
from .canvas import FOLLOWER, INK, MUTED, NAMED_ROWS, Canvas, Scale, named_rows, open_axes, side_legend
from .subject import Subject


def draw_costs(subject: Subject, canvas: Canvas) -> Axes:
    """A row for each placement if they are few, else for each class. Many classes are a scatter plot."""
    standings = subject.standings
    if len(standings) <= NAMED_ROWS:
        names = [f"{s.placement.follower_class}: {action_text(s.placement.action)}" for s in standings]
        return _rows(named_rows(canvas, names), standings)
    closest = closest_to_moving(standings)
    if len(closest) <= NAMED_ROWS:
        ax = _rows(named_rows(canvas, [s.placement.follower_class for s in closest]), closest)
    else:
        ax = _scatter(open_axes(canvas, 4.2), closest)
    ax.set_title("For each class, the follower who is closest to moving", loc="left", fontsize=10)
    return ax


def closest_to_moving(standings: Sequence[Standing]) -> list[Standing]:
    """For each class, the placement whose followers would lose least by moving."""

    def loss(standing: Standing) -> Fraction:
        return Fraction(0) if standing.alternative_cost is None else standing.alternative_cost - standing.cost

    by_class: dict[str, list[Standing]] = {}
    for standing in standings:
        by_class.setdefault(standing.placement.follower_class, []).append(standing)
    return [min(own, key=loss) for own in by_class.values()]


def _floats(standings: Sequence[Standing]) -> tuple[Scale, list[float], list[float]]:
    """A missing alternative is NaN, which Matplotlib leaves out."""
    scale = Scale(cost for s in standings for cost in (s.cost, s.alternative_cost) if cost is not None)
    offered = [float("nan") if s.alternative_cost is None else scale(s.alternative_cost) for s in standings]
    return scale, [scale(s.cost) for s in standings], offered


def _rows(ax: Axes, standings: Sequence[Standing]) -> Axes:
    scale, paid, offered = _floats(standings)
    rows = range(len(standings))
    ax.hlines(rows, paid, offered, color=MUTED, linewidth=2)
    rings = ax.scatter(offered, rows, 95, "white", edgecolors=INK, zorder=3)
    dots = ax.scatter(paid, rows, 40, FOLLOWER, zorder=4)
    ax.set_xlabel(scale.title("Expected cost for one follower"))
    side_legend(ax, [(dots, "pays"), (rings, "best alternative")])
    return ax


def _scatter(ax: Axes, standings: Sequence[Standing]) -> Axes:
    scale, paid, offered = _floats(standings)
    dots = ax.scatter(paid, offered, 22, FOLLOWER, alpha=0.55, linewidths=0, zorder=3)
    diagonal = ax.axline((min(paid), min(paid)), slope=1, color=MUTED)
    legend = [(dots, "a class"), (diagonal, "indifferent")]
    if stuck := [cost for cost, s in zip(paid, standings, strict=True) if s.alternative is None]:
        legend.append((ax.scatter(stuck, stuck, 22, INK, marker="x", linewidths=1), "no alternative"))
    ax.set(xlabel=scale.title("Pays"), ylabel=scale.title("Best alternative"))
    side_legend(ax, legend)
    return ax
