"""A game as tables."""

from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from ...model.costs import POWER_KEYS, Constant, Cost, Polynomial, Power, Steps, Table, numbers_of
from ...model.game import CLASS_WEIGHT, Game, added_keys, lowest_version
from ...model.geometry import Polyline, wkt_of
from ...model.parts import FollowerClass, Leader
from ..text import FilePath
from .extra_cost_writer import extra_cost_grid
from .headers import TableLayout, is_setting, is_summary
from .layouts import COSTS, EXTRA_COSTS, FOLLOWERS, GAME, GAME_FORMAT, GAME_TABLES, LEADER, NODES
from .spelling import Spelling, Written
from .store import headed, is_workbook, write_tables
from .table import Grid
from .units import unit_of

_FORMS = {Constant: "constant", Table: "table", Steps: "steps", Polynomial: "polynomial", Power: "power"}
_VALUES_IN_A_ROW = 1000
_POINTS_IN_A_CELL = 500
_SHORT_CELL = 100
_OPTIONAL = {"name", "from", "to", "paid by", "origin", "destination", "x", "y", "through"}
_OPTIONAL |= {"capacity", "weight", "unit", "toll", "geometry", "crs"}


def write_game_tables(game: Game, path: FilePath) -> None:
    """Write a workbook or a folder of CSV files that reads back as the same game."""
    write_tables(path, GAME_TABLES, game_grids(game, Spelling(typed=is_workbook(path))))


def game_grids(game: Game, spell: Spelling, offered: Collection[str] = ()) -> dict[str, Grid]:
    """Each table under its header. The `offered` keys get their columns even where they are unused."""
    keys = [*added_keys(game), *offered]
    unit = spell.number(game.unit) if "unit" in keys else None
    leader = [] if game.leader is None else _choices(game.leader, spell)
    if game.leader is not None and "weight" in keys:
        leader[0].append(spell.number(game.leader.weight))
    rows: list[tuple[TableLayout, Grid]] = [
        (
            GAME,
            [[GAME_FORMAT, Decimal(lowest_version(game)), spell.name(game.name), unit, spell.name(game.crs)]],
        ),
        (COSTS, list(_costs(game, spell, "toll" in keys))),
        (LEADER, leader),
        (FOLLOWERS, list(_followers(game, spell, CLASS_WEIGHT in keys))),
    ]
    if game.nodes:
        ends = {end for link in game.resources.values() for end in (link.tail, link.head)}
        nodes: Grid = [
            [
                spell.name(name, force=name not in ends),
                spell.number(node.x),
                spell.number(node.y),
                "yes" if node.through else "no",
            ]
            for name, node in game.nodes.items()
        ]
        rows.append((NODES, nodes))
    grids = {layout.name: headed(layout, grid, _OPTIONAL) for layout, grid in rows}
    if "extra_cost" in keys:
        grids[EXTRA_COSTS.name] = extra_cost_grid(game, spell)
    return grids


def _costs(game: Game, spell: Spelling, tolled: bool) -> Iterator[list[Written]]:
    for name, resource in game.resources.items():
        own = resource.leader_cost != resource.cost
        facts = [spell.name(resource.tail), spell.name(resource.head), spell.number(resource.capacity)]
        facts.append(spell.number(resource.toll) if tolled else None)
        line, *more = _pieces(resource.geometry) or [None]
        label = spell.name(name, force=is_summary(name) or is_setting(name) or bool(unit_of(name)))
        payers = (
            {"followers": resource.cost, "leader": resource.leader_cost} if own else {None: resource.cost}
        )
        for payer, cost in payers.items():
            values = [spell.number(number) for number in _values(cost)]
            for start in range(0, max(len(values), 1), _VALUES_IN_A_ROW):
                form = "continued" if start else _FORMS[type(cost)]
                yield [label, *facts, line, payer, form, *values[start : start + _VALUES_IN_A_ROW]]
                line = None
        yield from ([label, *[None] * len(facts), piece, None, "continued"] for piece in more)


def _values(cost: Cost) -> Iterable[Fraction]:
    return [getattr(cost, key) for key in POWER_KEYS] if isinstance(cost, Power) else numbers_of(cost)


def _pieces(line: Polyline | None) -> list[Written]:
    """A long line takes several cells, each with at least two points."""
    starts = range(0, len(line) - 1, _POINTS_IN_A_CELL) if line else ()
    return [wkt_of((line or ())[start:end]) for start, end in pairwise([*starts, None])]


def _followers(game: Game, spell: Spelling, weighted: bool) -> Iterator[list[Written]]:
    for group in game.followers:
        for k, row in enumerate(_choices(group, spell)):
            numbers = (None, None) if k else (group.count, group.weight if weighted else None)
            yield [spell.name(group.name), *map(spell.number, numbers), *row]


def _choices(player: Leader | FollowerClass, spell: Spelling) -> Grid:
    if player.origin is not None:
        return [[None, spell.name(player.origin), spell.name(player.destination)]]
    lines = [line for action in player.actions for line in spell.action(action)]
    if len(together := " | ".join(lines)) <= _SHORT_CELL:
        lines = [together]
    return [[line, None, None] for line in lines]
