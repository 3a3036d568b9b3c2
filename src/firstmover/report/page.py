"""The report page: words, tables and plots in one file that loads nothing and runs no script."""

import base64
import io
import threading
import warnings
from collections.abc import Callable
from functools import partial
from importlib.resources import files
from typing import Any, NamedTuple

from jinja2 import Environment, StrictUndefined
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..formats.atomic import write_atomic
from ..formats.text import FilePath
from ..model.game import Game, expect_game
from ..model.result import Result
from ..model.wording import counted
from ..solving.answers.leading import Comparison, Evaluation
from ..solving.answers.ranking import Ranking
from ..summaries.answers import MOST_ROWS, summarise
from ..summaries.ranking import ranking_table, ties_sentence
from ..summaries.scene import Scene
from ..summaries.summary import ShownTable
from ..summaries.tables import commitment_table, controlled_table, resource_table
from ..summaries.terms import Terms
from ..summaries.text import printable
from .candidates import Budget, draw_candidates, ranking_for
from .canvas import WIDTH, Canvas
from .commitment import draw_commitment
from .costs import cost_table, draw_costs
from .flows import draw_map
from .loads import draw_loads
from .progress import draw_progress
from .subject import checked_standings

_STYLE: list[Any] = ["default", {"svg.fonttype": "none", "svg.hashsalt": "firstmover"}]
_BRIEFLY = " These were ranked in a few seconds. For longer, use firstmover rank."
_DRAWING = threading.Lock()  # Matplotlib's settings are global

Plot = Callable[[Canvas], Axes]


class Part(NamedTuple):
    """The plots and tables of one scene, by the names that the template knows."""

    scene: Scene
    plots: dict[str, Plot]
    tables: dict[str, ShownTable]


class Choices(NamedTuple):
    """The chart of the leader's actions, with what it means. A ranking's own page has the table already."""

    plot: Plot
    meaning: str
    table: ShownTable | None


def write_page(
    game: Game,
    answer: object,
    path: FilePath,
    out_of_time: Callable[[], bool] = lambda: False,
    risk: Result | None = None,
    game_file: str = "GAME",
    choices: Ranking | Budget | None = None,
) -> None:
    """Write the page. Once `out_of_time`, the remaining plots and all scenes but the first are left out.

    `choices` is the ranking for the chart of the leader's actions, or the time in which to find one.
    """
    summary = summarise(expect_game(game), answer, risk, game_file)
    parts = [_part(scene) for k, scene in enumerate(summary.scenes) if not k or not out_of_time()]
    ranking = _ranking(answer, parts[0].scene, choices or Budget()) if parts else None
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(printable=printable, counted=counted)
    template = environment.from_string(files(__package__).joinpath("page.html").read_text("utf-8"))
    page = template.render(
        game=game,
        terms=Terms(game),
        load=sum(group.count * group.weight for group in game.followers),
        summary=summary,
        parts=parts,
        choices=ranking
        and Choices(
            partial(draw_candidates, parts[0].scene, ranking, is_answer=ranking is answer),
            ties_sentence(ranking) + ("" if ranking is answer or ranking is choices else _BRIEFLY),
            None if ranking is answer else ranking_table(parts[0].scene.terms, ranking),
        ),
        result=answer if isinstance(answer, Result) else None,
        progress=partial(draw_progress, answer)
        if isinstance(answer, Result) and answer.history and not answer.role
        else None,
        image=lambda plot: None if out_of_time() else _image(plot),
        most_rows=MOST_ROWS,
    )
    write_atomic(path, page)


def _ranking(answer: object, scene: Scene, choices: Ranking | Budget) -> Ranking | None:
    """Only a page about the leader's choice ranks her actions, and only two or more make a chart."""
    if not isinstance(answer, Result | Evaluation | Comparison | Ranking) or not scene.played:
        return None
    if (leader := scene.game.leader) is None or len(leader.actions) == 1:
        return None
    if isinstance(choices, Budget) and not choices.seconds and not isinstance(answer, Ranking):
        return None
    ranking = choices if isinstance(choices, Ranking) else ranking_for(answer, scene, choices)
    return ranking if sum(row.cost is not None for row in ranking.actions) > 1 else None


def _part(scene: Scene) -> Part:
    standings = checked_standings(scene)
    is_changed = scene.loads_before and (scene.controlled or scene.loads_before != scene.loads)
    plots: list[tuple[str, Plot, object]] = [
        ("commitment", partial(draw_commitment, scene), len(scene.played) > 2),
        ("map", partial(draw_map, scene), scene.links),
        ("controlled", partial(draw_map, scene, colour="controlled"), scene.links and scene.is_shared),
        ("tolls", partial(draw_map, scene, colour="toll"), scene.link_tolls),
        ("change", partial(draw_map, scene, colour="change"), scene.links and is_changed),
        ("delays", partial(draw_map, scene, colour="delay"), scene.links),
        ("loads", partial(draw_loads, scene), any(scene.loads.values())),
        ("costs", partial(draw_costs, scene, standings), any(s.alternative for s in standings)),
    ]
    tables = {
        "commitment": commitment_table(scene),
        "resources": resource_table(scene),
        "controlled": controlled_table(scene),
        "costs": cost_table(scene, standings),
    }
    return Part(scene, {name: plot for name, plot, applies in plots if applies}, tables)


def _image(plot: Plot) -> str:
    """A plot as the address of an SVG image. Its text stays text, so the browser finds it a font."""
    with _DRAWING, style.context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure(layout="constrained")

        def canvas(height: float) -> Axes:
            figure.set_size_inches(WIDTH, height)
            return figure.add_subplot()

        plot(canvas)
        image = io.BytesIO()
        figure.savefig(image, format="svg", dpi=200, metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(image.getvalue()).decode()
