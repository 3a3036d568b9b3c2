"""What the plots share: axes, colours, safe labels, and floats for numbers of any size."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from matplotlib.axes import Axes

from ..summaries.text import shortened

Canvas = Callable[[float], Axes]
"""Gives the axes to draw on. It is told the height in inches that the plot would like."""

WIDTH = 8.6
NAMED_ROWS = 30
LEADER, FOLLOWER, CONTROLLED, MUTED, INK = "#d9480f", "#1c6fb8", "#f2b01e", "#b8bfc7", "#1f2933"
CLASS_COLOURS = ["#1c6fb8", "#5cc0b3", "#f2c14e", "#8461b5", "#8fc7f0", "#3d8b4f", "#e79fc4", "#8c6d4f"]


def canvas_for(ax: Axes | None) -> Canvas:
    """The caller's axes, or a pyplot figure, which a notebook shows by itself."""

    def canvas(height: float) -> Axes:
        if ax is not None:
            return ax
        from matplotlib import pyplot

        return pyplot.figure(figsize=(WIDTH, height), layout="constrained").add_subplot()

    return canvas


def open_axes(canvas: Canvas, height: float) -> Axes:
    """Axes with a light frame."""
    ax = canvas(height)
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_axisbelow(True)
    return ax


def named_rows(canvas: Canvas, names: Sequence[str], least_height: float = 0, limit: int = 32) -> Axes:
    """Axes with a labelled row at y = 0, 1, … from the top."""
    ax = open_axes(canvas, max(least_height, 0.9 + 0.3 * len(names)))
    ax.set_yticks(range(len(names)), [label(name, limit) for name in names])
    ax.set_ylim(max(len(names), 1) - 0.4, -0.6)
    ax.tick_params(axis="y", length=0)
    ax.grid(axis="x", color="#e6e9ed")
    return ax


def label(text: str, limit: int = 32) -> str:
    """A user's text, short and with no meaning for mathtext."""
    return shortened(text, limit).replace("$", r"\$")


def side_legend(ax: Axes, entries: Sequence[tuple[Any, str]]) -> None:
    """A legend to the right of the plot, where it hides nothing."""
    if entries:
        handles, names = zip(*entries, strict=True)
        labels = [label(name, 22) for name in names]
        ax.legend(handles, labels, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9)


class Scale:
    """Turns exact numbers into floats, in units of a power of ten if they are very large or small."""

    def __init__(self, numbers: Iterable[Fraction], largest_plain: int = 5) -> None:
        largest = max(map(abs, numbers), default=0) or Fraction(1)
        exponent = math.floor(math.log10(largest.numerator) - math.log10(largest.denominator))
        self._exponent = 0 if -4 <= exponent <= largest_plain else exponent
        self._unit = Fraction(10) ** self._exponent

    def __call__(self, number: Fraction) -> float:
        return float(number / self._unit)

    def title(self, quantity: str) -> str:
        """An axis title that names the unit."""
        return f"{quantity}, in units of 1e{self._exponent}" if self._exponent else quantity
