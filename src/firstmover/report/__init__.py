"""A result as a page and as Matplotlib plots.

Each plot function returns its `Axes`. It draws on `ax`, or on a new pyplot figure of a fitting size.
"""

from matplotlib.axes import Axes

from ..formats.text import FilePath
from ..model.game import Game
from ..model.result import Result
from .canvas import canvas_for
from .commitment import draw_commitment
from .costs import draw_costs
from .flows import draw_map
from .loads import draw_loads
from .page import write_page
from .progress import draw_progress
from .subject import Subject

__all__ = ["plot_commitment", "plot_costs", "plot_loads", "plot_map", "plot_progress", "write_report"]


def write_report(game: Game, result: Result, path: FilePath) -> None:
    """Write one HTML page that works offline: what to do, what is proved, and every plot that applies."""
    write_page(game, result, path)


def plot_commitment(game: Game, result: Result, ax: Axes | None = None) -> Axes:
    """The probability of each action that the leader plays."""
    return draw_commitment(Subject(game, result).with_profile(), canvas_for(ax))


def plot_loads(game: Game, result: Result, ax: Axes | None = None) -> Axes:
    """The followers on each resource, stacked by class, with the leader's resources marked."""
    return draw_loads(Subject(game, result).with_profile(), canvas_for(ax))


def plot_costs(game: Game, result: Result, ax: Axes | None = None) -> Axes:
    """What each class pays, beside what it would pay on its best alternative."""
    return draw_costs(Subject(game, result).with_profile(), canvas_for(ax))


def plot_progress(game: Game, result: Result, ax: Axes | None = None) -> Axes:
    """The incumbent and the bound over time. A result read from a file has only their last values."""
    return draw_progress(Subject(game, result), canvas_for(ax))


def plot_map(game: Game, result: Result, ax: Axes | None = None) -> Axes:
    """The flows on a network's links and the leader's routes, at the nodes' coordinates if all have some."""
    return draw_map(Subject(game, result).with_profile(), canvas_for(ax))
