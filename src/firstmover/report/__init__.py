"""An answer as a page and as Matplotlib plots.

`result` is the answer of any question. Each plot function returns its `Axes`. It draws on `ax`, or on a new
pyplot figure of a fitting size. Of an answer with several profiles it draws the first.
"""

from collections.abc import Iterable

from matplotlib.axes import Axes

from ..formats.text import FilePath
from ..model.answer import Answer
from ..model.game import Game, expect_game
from ..model.result import EXTREMES, Result, expect_result
from ..solving.questions.risk import risk
from ..summaries.answers import summarise
from ..summaries.scene import Scene
from .candidates import Budget, draw_candidates, ranking_for
from .canvas import canvas_for
from .commitment import draw_commitment
from .costs import draw_costs
from .flows import draw_map
from .loads import draw_loads
from .page import write_page
from .progress import draw_progress
from .subject import checked_standings, first_scene

__all__ = [
    "plot_candidates",
    "plot_commitment",
    "plot_costs",
    "plot_loads",
    "plot_map",
    "plot_progress",
    "write_report",
]

_RISK_SECONDS = 6  # a tenth of the default time limit


def write_report(game: Game, result: Answer | Iterable[Answer], path: FilePath) -> None:
    """Write one HTML page that works offline: what to do, what is proved, and every plot that applies.

    For an optimistic commitment it also looks for the worst equilibrium, and for the chart of the
    leader's choices it ranks her actions, each for a few seconds at most.
    """
    worst = None
    if isinstance(result, Result) and result.leader_strategy is not None and result.role not in EXTREMES:
        _checked(game, result)
        worst = risk(game, result, _RISK_SECONDS)
    write_page(game, result, path, risk=worst)


def plot_commitment(game: Game, result: Answer, ax: Axes | None = None) -> Axes:
    """The probability of each action that the leader plays."""
    return draw_commitment(_checked(game, result), canvas_for(ax))


def plot_candidates(game: Game, result: Answer, ax: Axes | None = None) -> Axes:
    """The leader's actions side by side, with what a commitment to each costs her.

    It draws an answer of `rank` as it is. For any other it ranks her actions, for a few seconds at most.
    """
    scene = _checked(game, result)
    ranking = ranking_for(result, scene, Budget())
    return draw_candidates(scene, ranking, canvas_for(ax), is_answer=ranking is result)


def plot_loads(game: Game, result: Answer, ax: Axes | None = None) -> Axes:
    """The followers on each resource, with the leader's weight on top and its capacity."""
    return draw_loads(_checked(game, result), canvas_for(ax))


def plot_costs(game: Game, result: Answer, ax: Axes | None = None) -> Axes:
    """What each class pays, beside what it would pay on its best alternative."""
    scene = first_scene(game, result)
    return draw_costs(scene, checked_standings(scene), canvas_for(ax))


def plot_progress(game: Game, result: Result, ax: Axes | None = None) -> Axes:
    """The incumbent and the bound of `solve` over time. A result from a file has only their last values."""
    expect_result(result)
    for scene in summarise(expect_game(game), result).scenes:
        checked_standings(scene)
    return draw_progress(result, canvas_for(ax))


def plot_map(game: Game, result: Answer, ax: Axes | None = None, *, colour: str = "flow") -> Axes:
    """The flows on a network's links and the leader's routes, at the nodes' coordinates if most have some.

    `colour` is "flow", which shows the share that is controlled, "controlled" for that flow alone,
    "change" for what a steering plan or tolls change from doing nothing, "delay" or "toll".
    """
    return draw_map(_checked(game, result), canvas_for(ax), colour)


def _checked(game: Game, answer: Answer) -> Scene:
    checked_standings(scene := first_scene(game, answer))
    return scene
