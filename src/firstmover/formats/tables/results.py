"""A result as tables, and back."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ...model.errors import GameError, shown
from ...model.header import header
from ...model.limits import MAX_RESULT_DIGITS
from ...model.numbers import rounded
from ...model.result import Result
from ..text import FilePath, in_file
from .layouts import RESULT_FORMAT, RESULT_TABLES
from .spelling import Spelling, Written
from .store import is_workbook, only_row, read_tables, write_tables
from .table import Grid, Row, Table, joined_actions


def write_result_tables(result: Result, path: FilePath) -> None:
    """Write the summary, the commitment, the configuration and the loads. `decimal` columns are rounded."""
    spell = Spelling(typed=is_workbook(path))
    commitment: Grid = []
    for action, share in result.leader_strategy or ():
        *start, last = spell.action(action)
        commitment.extend([line] for line in start)
        commitment.append([last, spell.number(share), _decimal(share)])
    configuration: Grid = []
    for placement in result.followers or ():
        *start, last = spell.action(placement.action)
        group = spell.name(placement.follower_class)
        configuration.extend([group, line] for line in start)
        configuration.append([group, last, spell.number(placement.count)])
    loads: Grid = [[spell.name(name), spell.number(load)] for name, load in (result.loads or {}).items()]
    grids = zip(RESULT_TABLES, ([_summary(result, spell)], commitment, configuration, loads), strict=True)
    write_tables(path, RESULT_TABLES, {layout.name: [list(layout.columns), *rows] for layout, rows in grids})


def read_result_tables(path: FilePath, encoding: str | None) -> Result:
    """Read what `write_result_tables` wrote, also after a spreadsheet has saved it."""
    tables = read_tables(path, RESULT_TABLES, RESULT_TABLES, RESULT_FORMAT, encoding)
    with in_file(path):
        if (row := only_row(tables["result"])) is None:
            raise GameError(
                f"{tables['result'].sheet.label} has no row under its header. Save the result again."
            )
        document = header(RESULT_FORMAT)
        document |= {key: row.name(key) for key in ("status", "proof", "commitment", "ties", "method")}
        document |= {
            key.replace(" ", "_"): _number(row, key) for key in ("lower bound", "upper bound", "seconds")
        }
        profile = _profile(tables)
        if document["status"] == "unknown":
            profile = {key: value or None for key, value in profile.items()}
        cost = _number(row, "leader cost") if row.text("leader cost") else None
        return Result.from_dict({**document, **profile, "leader_cost": cost})


def _decimal(number: Fraction | None) -> Decimal | None:
    if number is None or (number and not Fraction(1, 10**30) < abs(number) < 10**30):
        return None
    return Decimal(rounded(number, 9))


def _summary(result: Result, spell: Spelling) -> list[Written]:
    seconds = f"[{result.seconds!r}]" if len(repr(result.seconds)) > 11 else Decimal(repr(result.seconds))
    return [
        *(RESULT_FORMAT, Decimal(1), result.status, result.proof),
        *(spell.number(result.leader_cost), _decimal(result.leader_cost)),
        *(spell.number(result.lower_bound), spell.number(result.upper_bound), _decimal(Fraction(result.gap))),
        *(result.commitment, result.ties, spell.name(result.method), seconds),
    ]


def _number(row: Row, column: str) -> Fraction:
    row.need(column)
    return row.exact(column, MAX_RESULT_DIGITS)


def _played(table: Table) -> Iterator[tuple[Row, list[str]]]:
    for row, actions in joined_actions(table, "action"):
        if len(actions) > 1:
            raise GameError(f"{row.place('action')} holds several actions. Give each its own row.")
        yield row, actions[0]


def _profile(tables: Mapping[str, Table]) -> dict[str, Any]:
    loads = {}
    for row in tables["loads"]:
        row.need("resource")
        if (name := row.name("resource")) in loads:
            raise GameError(f"{row.place('resource')} repeats {shown(name)}. Keep one row for each resource.")
        loads[name] = row.count("load")
    return {
        "leader_strategy": [
            {"action": action, "probability": _number(row, "probability")}
            for row, action in _played(tables["commitment"])
        ],
        "followers": [
            {"class": row.name("class"), "action": action, "count": row.count("count")}
            for row, action in _played(tables["configuration"])
        ],
        "loads": loads,
    }
