"""A game as tables."""

from collections.abc import Iterator
from decimal import Decimal

from ...model.costs import Constant, Polynomial, Steps, Table, numbers_of
from ...model.game import Game
from ...model.parts import FollowerClass, Leader
from ..text import FilePath
from .layouts import COSTS, FOLLOWERS, GAME, GAME_FORMAT, GAME_TABLES, LEADER, NODES
from .spelling import Spelling, Written
from .store import is_workbook, write_tables
from .table import Grid, Layout

_FORMS = {Constant: "constant", Table: "table", Steps: "steps", Polynomial: "polynomial"}
_VALUES_IN_A_ROW = 1000
_SHORT_CELL = 100
_OPTIONAL = {"name", "from", "to", "paid by", "origin", "destination", "x", "y", "through"}


def write_game_tables(game: Game, path: FilePath) -> None:
    """Write a workbook or a folder of CSV files that reads back as the same game."""
    spell = Spelling(typed=is_workbook(path))
    rows: list[tuple[Layout, Grid]] = [
        (GAME, [[GAME_FORMAT, Decimal(1), spell.name(game.name)]]),
        (COSTS, list(_costs(game, spell))),
        (LEADER, [] if game.leader is None else _choices(game.leader, spell)),
        (FOLLOWERS, list(_followers(game, spell))),
    ]
    if game.nodes:
        nodes: Grid = [
            [spell.name(name), spell.number(node.x), spell.number(node.y), "yes" if node.through else "no"]
            for name, node in game.nodes.items()
        ]
        rows.append((NODES, nodes))
    write_tables(path, GAME_TABLES, {layout.name: _headed(layout, grid) for layout, grid in rows})


def _headed(layout: Layout, rows: Grid) -> Grid:
    """The rows under their header, less the optional columns that no row fills."""
    values = max(map(len, rows), default=0) - len(layout.columns)
    header: list[Written] = [*layout.columns, *(f"value {k + 1}" for k in range(values))]
    unused = {
        k
        for k, title in enumerate(layout.columns)
        if title in _OPTIONAL and all(row[k] is None for row in rows)
    }
    return [[cell for k, cell in enumerate(row) if k not in unused] for row in (header, *rows)]


def _costs(game: Game, spell: Spelling) -> Iterator[list[Written]]:
    for name, resource in game.resources.items():
        own = resource.leader_cost != resource.cost
        ends = [spell.name(resource.tail), spell.name(resource.head)]
        payers = (
            {"followers": resource.cost, "leader": resource.leader_cost} if own else {None: resource.cost}
        )
        for payer, cost in payers.items():
            values = [spell.number(number) for number in numbers_of(cost)]
            for start in range(0, max(len(values), 1), _VALUES_IN_A_ROW):
                form = "continued" if start else _FORMS[type(cost)]
                yield [spell.name(name), *ends, payer, form, *values[start : start + _VALUES_IN_A_ROW]]


def _followers(game: Game, spell: Spelling) -> Iterator[list[Written]]:
    for group in game.followers:
        for k, row in enumerate(_choices(group, spell)):
            yield [spell.name(group.name), None if k else spell.number(group.count), *row]


def _choices(player: Leader | FollowerClass, spell: Spelling) -> Grid:
    if player.origin is not None:
        return [[None, spell.name(player.origin), spell.name(player.destination)]]
    lines = [line for action in player.actions for line in spell.action(action)]
    if len(together := " | ".join(lines)) <= _SHORT_CELL:
        lines = [together]
    return [[line, None, None] for line in lines]
