"""The paper's eight running-time plots, drawn from records."""

import io
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ..formats.atomic import write_atomic
from ..model.errors import GameError
from .records import Record
from .summary import CLASSES, GENERAL, Arrangement, grouped, setting, summarise

_STYLES = (("-", "o"), ("--", "s"), (":", "^"), ("-.", "D"), ((0, (5, 1, 1, 1, 1, 1)), "v"))
_SUFFIXES = (".png", ".svg", ".pdf")


def running_times(records: Sequence[Record]) -> Figure:
    """Mean time against size. Colour tells the series and line style the method; open marks hit the limit."""
    figure = Figure(figsize=(14, 7), layout="constrained")
    top, bottom = figure.subplots(2, 4)
    runs = [record for record in records if record.status != "refused"]
    settings = sorted({setting(record) for record in runs})
    for axes, ratio in zip(top, ("0.2", "0.5", "1"), strict=False):
        _random_panel(axes, runs, settings, CLASSES, Fraction(ratio))
    for axes, ratio in zip(bottom, "123", strict=False):
        _random_panel(axes, runs, settings, GENERAL, Fraction(ratio))
    partitions = [record for record in runs if record.game["family"] == "partition"]
    answers = {r.game["solvable"]: "yes" if r.game["solvable"] else "no" for r in partitions}
    _panel(top[3], partitions, settings, "size", "solvable", answers)
    top[3].set(title="K-PARTITION games", xlabel="items")
    _panel(bottom[3], [r for r in runs if r.game["family"] == "sat"], settings, "variables", None, {})
    bottom[3].set(title="3SAT games", xlabel="variables")
    for letter, axes in zip("abcdefgh", [*top, *bottom], strict=True):
        axes.set_title(f"({letter}) {axes.get_title()}", fontsize=11)
    for row in (top, bottom):
        row[0].set_ylabel("mean seconds")
    keys = [_key(k, name) for k, name in enumerate(settings)]
    keys.append(Line2D([], [], color="black", ls="", marker="o", mfc="white", label="not all proved"))
    legend = figure.legend(handles=keys, loc="outside lower center", ncols=min(5, len(keys)), frameon=False)
    for text in legend.get_texts():
        text.set_parse_math(False)
    return figure


def save_figure(figure: Figure, path: Path) -> None:
    """Write a figure in the format that its extension names."""
    if path.suffix.lower() not in _SUFFIXES:
        raise GameError(f"{path}: Plots cannot be saved in this format. Use {', '.join(_SUFFIXES)}.")
    image = io.BytesIO()
    figure.savefig(image, format=path.suffix[1:].lower(), dpi=100)
    write_atomic(path, image.getvalue())


def draw_times(axes: Axes, records: Sequence[Record], x: str, colour: int, style: int = 0) -> Line2D:
    """One line of mean time against the game's parameter `x`. A mark is open unless all were proved."""
    points = {size: summarise(runs) for size, runs in sorted(grouped(records, lambda r: r.game[x]).items())}
    dashes, marker = _STYLES[style % len(_STYLES)]
    times = [point.seconds for point in points.values()]
    (line,) = axes.plot(list(points), times, color=f"C{colour}", ls=dashes, marker=marker, ms=5)
    open_points = {size: point.seconds for size, point in points.items() if point.proved < point.games}
    axes.plot(list(open_points), list(open_points.values()), f"C{colour}{marker}", ms=5, mfc="white")
    axes.set_yscale("log")
    axes.grid(visible=True, alpha=0.3)
    return line


def _random_panel(
    axes: Axes, records: Sequence[Record], settings: list[str], layout: Arrangement, ratio: Fraction
) -> None:
    own = [record for record in records if layout.holds(record.game, ratio)]
    names = {r.game[layout.series]: f"{layout.series_symbol} = {r.game[layout.series]}" for r in own}
    _panel(axes, own, settings, "resources", layout.series, names)
    axes.set(title=layout.title(ratio), xlabel="resources")


def _panel(
    axes: Axes,
    records: Sequence[Record],
    settings: list[str],
    x: str,
    series: str | None,
    names: dict[int, str],
) -> None:
    lines = grouped(records, lambda record: (record.game[series] if series else 1, setting(record)))
    for (value, name), runs in lines.items():
        draw_times(axes, runs, x, (value - 1) % 10, settings.index(name))
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    if names:
        keys = [Line2D([], [], color=f"C{(value - 1) % 10}", label=names[value]) for value in sorted(names)]
        axes.legend(handles=keys, fontsize=8)
    if not records:
        axes.set(xticks=[], yticks=[])
        axes.text(0.5, 0.5, "no records", ha="center", color="grey", transform=axes.transAxes)


def _key(style: int, name: str) -> Line2D:
    dashes, marker = _STYLES[style % len(_STYLES)]
    return Line2D([], [], color="black", ls=dashes, marker=marker, ms=5, label=name)
