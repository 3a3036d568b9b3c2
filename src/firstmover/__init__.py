"""Exact Stackelberg equilibria in congestion games."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .checker import check
from .formats.files import read_game, read_result, write_game, write_result
from .model.costs import Constant, Polynomial, Steps, Table
from .model.displayed import Displayed
from .model.errors import GameError
from .model.game import Game
from .model.parts import FollowerClass, Leader, Node, Resource
from .model.result import Result
from .solving.questions.compare import Comparison, compare
from .solving.questions.evaluate import Evaluation, evaluate
from .solving.questions.nash import NashResult, nash
from .solving.questions.solve import solve, warm_up

if TYPE_CHECKING:
    from .formats.graphs import game_from_graph
    from .formats.milp import write_milp
    from .formats.tntp import read_tntp
    from .report import write_report

__version__ = "0.1.0"

Displayed.renderer = lambda answer: import_module(".summaries.notebook", __name__).notebook_html(answer)

__all__ = [
    "Comparison",
    "Constant",
    "Evaluation",
    "FollowerClass",
    "Game",
    "GameError",
    "Leader",
    "NashResult",
    "Node",
    "Polynomial",
    "Resource",
    "Result",
    "Steps",
    "Table",
    "check",
    "compare",
    "evaluate",
    "game_from_graph",
    "nash",
    "read_game",
    "read_result",
    "read_tntp",
    "solve",
    "warm_up",
    "write_game",
    "write_milp",
    "write_report",
    "write_result",
]

_LOADED_ON_USE = {
    "game_from_graph": ".formats.graphs",
    "read_tntp": ".formats.tntp",
    "write_milp": ".formats.milp",
    "write_report": ".report",
}


def __getattr__(name: str) -> Any:
    if name in ("generators", "report"):
        return import_module(f".{name}", __name__)
    if name not in _LOADED_ON_USE:
        raise AttributeError(f"module 'firstmover' has no attribute {name!r}")
    return getattr(import_module(_LOADED_ON_USE[name], __name__), name)
