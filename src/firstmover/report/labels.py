"""Labels on a map that never cover each other, at whatever size it is drawn."""

from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.text import Annotation
from matplotlib.transforms import Bbox, IdentityTransform

from .canvas import INK

_MARGIN = 2.6  # points around a text, which hold its frame
_CENTRE = (0.0, 0.0)
_AROUND = [
    (far * x, far * y) for far in (1, 2) for x, y in ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, -1))
]


class Labels(Artist):
    """Just before the labels are drawn, each takes the first free place of its own, or is hidden."""

    zorder = 4.9

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self._ax = ax
        self._labels: list[tuple[Annotation, list[tuple[complex, tuple[float, float]]]]] = []
        self.set_in_layout(False)
        ax.add_artist(self)

    def at_node(self, text: str, point: complex, colour: str) -> None:
        """A name on its node, or else beside it."""
        self._add(text, [(point, shift) for shift in (_CENTRE, *_AROUND)], colour, colour)

    def along(self, text: str, points: Sequence[complex], colour: str) -> None:
        """A figure on one of the points of a link."""
        self._add(text, [(point, _CENTRE) for point in points], colour, "white")

    def _add(
        self, text: str, places: list[tuple[complex, tuple[float, float]]], colour: str, edge: str
    ) -> None:
        point = places[0][0]
        label = self._ax.annotate(
            text,
            (point.real, point.imag),
            _CENTRE,
            textcoords="offset pixels",
            ha="center",
            va="center",
            size=8.5,
            color=colour,
            bbox={"boxstyle": "round,pad=0.22", "facecolor": "white", "edgecolor": edge, "linewidth": 0.7},
            zorder=5,
            in_layout=False,
            annotation_clip=False,
        )
        self._labels.append((label, places))

    def draw(self, renderer: Any) -> None:
        """Place the labels, the earliest first."""
        taken: list[Bbox] = []
        for label, places in self._labels:
            label.set_visible(True)
            size = label.get_window_extent(renderer).padded(renderer.points_to_pixels(_MARGIN))
            for point, (right, up) in places:
                shift = (right * size.width * 1.01, up * size.height * 1.01)
                anchor = self._ax.transData.transform((point.real, point.imag))
                x, y = anchor + shift
                box = Bbox.from_bounds(x - size.width / 2, y - size.height / 2, size.width, size.height)
                if not box.count_overlaps(taken):
                    label.xy, label.xyann = (point.real, point.imag), shift
                    taken.append(box)
                    if right or up:
                        self._tether(renderer, tuple(anchor), (x, y))
                    break
            else:
                label.set_visible(False)

    def _tether(self, renderer: Any, node: Sequence[float], label: Sequence[float]) -> None:
        """A dot on a node whose name stands aside, and a line to that name."""
        xs, ys = zip(node, label, strict=True)
        line = Line2D(
            xs, ys, linewidth=0.9, color=INK, marker="o", markersize=4, transform=IdentityTransform()
        )
        line.set_figure(self._ax.figure)
        line.draw(renderer)
