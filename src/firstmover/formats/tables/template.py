"""A small game that shows every table, for a user to write over."""

import os

from ...model.costs import Polynomial, Steps
from ...model.errors import GameError
from ...model.game import CLASS_WEIGHT, Game
from ...model.parts import FollowerClass, Leader, Resource
from ..text import FilePath
from .game_writer import game_grids
from .layouts import GAME, GAME_TABLES
from .spelling import Spelling
from .store import is_workbook, write_tables
from .table import Grid

EXAMPLE = Game(
    {
        "near": Resource([2, 3, 5, 9], capacity=3),
        "far": Resource(Polynomial([4, 1]), Polynomial([3, 1])),
        "cloud": Steps([6, 6, 7]),
        "uplink": 2,
    },
    Leader(["near", "far"], extra_cost={"near": 1, "far": 2}),
    [
        FollowerClass("north", 4, ["near", "far"], extra_cost={"near": 1, "far": 3}),
        FollowerClass("south", 3, ["near", ["uplink", "cloud"]], extra_cost={"near": 4}),
    ],
    "My game",
)
_NOTES: Grid = [
    ["sheet", "column", "what to write"],
    [None, None, "Write your game over the example. This sheet is not read."],
    ["costs", "resource", "A name, such as that of a server or a road."],
    ["costs", "capacity", "The greatest load of followers that it admits. Empty: no limit."],
    ["costs", "toll", "What every user pays on top. It is revenue, not a cost."],
    ["costs", "paid by", "leader, in a second row, if she pays another cost."],
    ["costs", "form", "table: the cost at load 1, 2, 3, ... up to the greatest."],
    ["costs", "form", "steps: the same, and the last value holds from there on."],
    ["costs", "form", "polynomial: value 1 + value 2 × load + value 3 × load² ..."],
    ["costs", "form", "power: value 1 + value 2 × (load / value 3) ^ value 4."],
    ["costs", "form", "constant: value 1 at every load."],
    ["costs", "value 1, ...", "Plain numbers in one unit. Add columns as you need them."],
    ["leader", "actions", "Her choices. | separates them, and + joins resources."],
    ["leader", "weight", "What she adds to a load."],
    ["followers", "class, count", "A name, and how many followers are alike."],
    ["followers", "weight", "What each of them adds to a load, such as a job's size."],
    ["followers", "actions", "Their choices, written like the leader's."],
    ["extra_cost", None, "What each pays there on top, such as a latency. Optional."],
    [None, None, "For roads, add the columns from and to in costs,"],
    [None, None, "and write origin and destination in place of actions."],
]


def write_template(path: FilePath) -> None:
    """Write the example as a workbook with a sheet of notes, or as a folder. Nothing is replaced."""
    if _is_taken(path):
        raise GameError(f"{path}: This exists already, and may hold your work. Choose another name.")
    spell = Spelling(typed=is_workbook(path))
    grids = game_grids(EXAMPLE, spell, offered=("weight", CLASS_WEIGHT, "toll"))
    write_tables(path, GAME_TABLES, {"notes": _NOTES, **grids} if is_workbook(path) else grids)


def _is_taken(path: FilePath) -> bool:
    if not os.path.isdir(path):
        return os.path.exists(path)
    return os.access(path, os.R_OK) and GAME.pick(os.listdir(path)) is not None
