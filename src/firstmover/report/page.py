"""The report page: words, tables and plots in one file that loads nothing and runs no script."""

import base64
import io
import threading
import warnings
from collections.abc import Callable
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..checker import Standing
from ..formats.atomic import write_atomic
from ..formats.text import FilePath
from ..model.game import Game
from ..model.result import Result
from ..model.wording import counted, number_text
from ..summaries import sentences
from ..summaries.text import action_text, printable
from .canvas import WIDTH, Canvas
from .commitment import draw_commitment
from .costs import draw_costs
from .flows import draw_map
from .loads import draw_loads
from .progress import draw_progress
from .subject import Subject

_MOST_ROWS = 2000
_STYLE: list[Any] = ["default", {"svg.fonttype": "none", "svg.hashsalt": "firstmover"}]
_DRAWING = threading.Lock()  # Matplotlib's settings are global

Plot = Callable[[Subject, Canvas], Axes]


def write_page(
    game: Game, result: Result, path: FilePath, out_of_time: Callable[[], bool] = lambda: False
) -> None:
    """Write the page. Once `out_of_time`, the remaining plots are left out; the tables are always whole."""
    subject = Subject(game, result)
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(printable=printable, number=number_text, counted=counted)
    template = environment.from_string(files(__package__).joinpath("page.html").read_text("utf-8"))
    page = template.render(
        version=1,
        game=game,
        result=result,
        summary=sentences,
        images={name: None if out_of_time() else _image(plot, subject) for name, plot in _plots(subject)},
        standings=[_standing_row(standing) for standing in subject.standings[:_MOST_ROWS]],
        standing_count=len(subject.standings),
        most_rows=_MOST_ROWS,
    )
    write_atomic(path, page)


def _plots(subject: Subject) -> list[tuple[str, Plot]]:
    plots: list[tuple[str, Plot, object]] = [
        ("progress", draw_progress, True),
        ("commitment", draw_commitment, subject.loads),
        ("loads", draw_loads, subject.standings),
        ("costs", draw_costs, subject.standings),
        ("map", draw_map, subject.loads and subject.links),
    ]
    return [(name, plot) for name, plot, applies in plots if applies]


def _image(plot: Plot, subject: Subject) -> str:
    """A plot as the address of an SVG image. Its text stays text, so the browser finds it a font."""
    with _DRAWING, style.context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure(layout="constrained")

        def canvas(height: float) -> Axes:
            figure.set_size_inches(WIDTH, height)
            return figure.add_subplot()

        plot(subject, canvas)
        image = io.BytesIO()
        figure.savefig(image, format="svg", metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(image.getvalue()).decode()


def _standing_row(standing: Standing) -> list[str]:
    placement = standing.placement
    return [
        placement.follower_class,
        action_text(placement.action),
        f"{placement.count:,}",
        number_text(standing.cost),
        "none" if standing.alternative is None else action_text(standing.alternative),
        "" if standing.alternative_cost is None else number_text(standing.alternative_cost),
    ]
