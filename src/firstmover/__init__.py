"""Exact Stackelberg equilibria in congestion games."""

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
