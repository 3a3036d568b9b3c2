"""Exact Stackelberg equilibria in congestion games."""

from importlib import import_module
from typing import Any

from .checker import check
from .formats.files import read_game, read_result, write_game, write_result
from .model.costs import Constant, Polynomial, Steps, Table
from .model.errors import GameError
from .model.game import Game
from .model.parts import FollowerClass, Leader, Node, Resource
from .model.result import Result
from .solving.solve import solve

__version__ = "0.1.0"

__all__ = [
    "Constant",
    "FollowerClass",
    "Game",
    "GameError",
    "Leader",
    "Node",
    "Polynomial",
    "Resource",
    "Result",
    "Steps",
    "Table",
    "check",
    "read_game",
    "read_result",
    "solve",
    "write_game",
    "write_result",
]

_LAZY = {
    "Comparison": ".solving.compare",
    "Evaluation": ".solving.evaluate",
    "NashResult": ".solving.nash",
    "compare": ".solving.compare",
    "evaluate": ".solving.evaluate",
    "game_from_graph": ".formats.graphs",
    "nash": ".solving.nash",
    "read_tntp": ".formats.tntp",
    "write_milp": ".formats.milp",
    "write_report": ".report",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'firstmover' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name], __name__), name)
