"""What followers pay, beside their best alternative."""

import math
from collections.abc import Sequence
from fractions import Fraction

from matplotlib.axes import Axes

from ..checker import Standing
from ..model.profile import Placement
from ..model.wording import counted, number_text
from ..summaries.scene import Scene
from ..summaries.summary import Column, ShownTable
from ..summaries.terms import Terms
from ..summaries.text import shortened
from .canvas import FOLLOWER, INK, MUTED, NAMED_ROWS, Canvas, Scale, named_rows, open_axes, side_legend

_LETTERS = 44


def cost_table(scene: Scene, standings: Sequence[Standing]) -> ShownTable:
    """A row for each placement of selfish followers."""
    terms = scene.terms
    extras = {group.name: group.extra_cost for group in scene.game.followers}

    def extra(standing: Standing) -> str:
        return number_text(extras[standing.placement.follower_class].of(standing.placement.action))

    def toll(standing: Standing) -> str:
        return number_text(terms.tolls.of(standing.placement.action))

    nowhere = "none with room" if scene.capacities else "none"
    columns = [
        Column("Class", lambda s: s.placement.follower_class, "<"),
        Column("Action", lambda s: terms.action(s.placement.action), "<"),
        Column(terms.crowd, lambda s: terms.count(s.placement.count)),
        *([Column("Weight of each", lambda s: f"{s.weight:,}")] if terms.weighted else []),
        Column("Each pays", lambda s: number_text(s.cost)),
        *([Column("Of which extra", extra)] if any(extras.values()) else []),
        *([Column("Of which toll", toll)] if terms.tolls else []),
        Column("Best alternative", lambda s: terms.action(s.alternative) if s.alternative else nowhere, "<"),
        Column("Would pay", lambda s: "" if s.alternative_cost is None else number_text(s.alternative_cost)),
    ]
    return ShownTable("Costs", columns, standings)


def draw_costs(scene: Scene, standings: Sequence[Standing], canvas: Canvas) -> Axes:
    """A row for each placement if they are few, else for each class. Many classes are a scatter plot."""
    one = scene.terms.one
    if len(standings) <= NAMED_ROWS:
        names = [_name(scene.terms, standing.placement) for standing in standings]
        return _rows(named_rows(canvas, names, limit=_LETTERS), standings, one)
    closest = closest_to_moving(standings)
    title = "For each class, the follower who is closest to moving"
    if len(closest) <= NAMED_ROWS:
        ax = _rows(named_rows(canvas, [s.placement.follower_class for s in closest]), closest, one)
    else:
        free = [standing for standing in closest if standing.alternative is not None]
        ax = _scatter(open_axes(canvas, 4.2), free, one)
        if stuck := len(closest) - len(free):
            title += f"\nNot drawn: {counted(stuck, 'class')} with no alternative"
    ax.set_title(title, loc="left", fontsize=10)
    return ax


def closest_to_moving(standings: Sequence[Standing]) -> list[Standing]:
    """For each class, the placement whose followers would lose least by moving, if any of them can."""

    def loss(standing: Standing) -> Fraction | float:
        return math.inf if standing.alternative_cost is None else standing.alternative_cost - standing.cost

    by_class: dict[str, list[Standing]] = {}
    for standing in standings:
        by_class.setdefault(standing.placement.follower_class, []).append(standing)
    return [min(own, key=loss) for own in by_class.values()]


def _name(terms: Terms, placed: Placement) -> str:
    group = shortened(placed.follower_class, _LETTERS // 2)
    return f"{group}: {terms.within(placed.action, _LETTERS - len(group) - 2)}"


def _floats(standings: Sequence[Standing]) -> tuple[Scale, list[float], list[float]]:
    """A missing alternative is NaN, which Matplotlib leaves out."""
    scale = Scale(cost for s in standings for cost in (s.cost, s.alternative_cost) if cost is not None)
    offered = [math.nan if s.alternative_cost is None else scale(s.alternative_cost) for s in standings]
    return scale, [scale(s.cost) for s in standings], offered


def _rows(ax: Axes, standings: Sequence[Standing], one: str) -> Axes:
    scale, paid, offered = _floats(standings)
    rows = range(len(standings))
    ax.hlines(rows, paid, offered, color=MUTED, linewidth=2)
    rings = ax.scatter(offered, rows, 95, "white", edgecolors=INK, zorder=3)
    dots = ax.scatter(paid, rows, 40, FOLLOWER, zorder=4)
    middle = sum(ax.get_xlim()) / 2
    for row in (row for row in rows if standings[row].alternative is None):
        shift, side = (8, "left") if paid[row] <= middle else (-8, "right")
        ax.annotate(
            "no alternative",
            (paid[row], row),
            (shift, 0),
            textcoords="offset points",
            ha=side,
            va="center",
            size=9,
        )
    ax.set_xlabel(scale.title(f"Expected cost for one {one}"))
    side_legend(ax, [(dots, "pays"), (rings, "best alternative")])
    return ax


def _scatter(ax: Axes, standings: Sequence[Standing], one: str) -> Axes:
    scale, paid, offered = _floats(standings)
    dots = ax.scatter(paid, offered, 22, FOLLOWER, alpha=0.55, linewidths=0, zorder=3)
    dots.set_rasterized(len(paid) > 3000)  # which keeps a page small
    least = min(paid, default=0)
    diagonal = ax.axline((least, least), slope=1, color=MUTED)
    ax.set(xlabel=scale.title(f"What one {one} pays"), ylabel=scale.title("Cost of the best alternative"))
    side_legend(ax, [(dots, "a class"), (diagonal, "indifferent")])
    return ax
