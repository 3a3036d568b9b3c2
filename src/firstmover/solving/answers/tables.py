"""Any answer as pandas tables. Exact numbers become floats, so that they can be summed and plotted."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import inf, nan
from typing import Any, NamedTuple

import pandas as pd

from ...checker.prices import ProfilePrices
from ...model.errors import GameError
from ...model.game import Game, expect_game, is_weighted
from ...model.profile import Placement, Profile
from ...model.result import NO_EQUILIBRIUM, Result
from ...model.wording import ActionNames
from ..derived.control import loads_of
from ..derived.tolled import tolls_of
from .cases import cases_of, game_under, shown_in
from .class_costs import class_cost
from .following import Anarchy, Equilibrium, Outcome, Steering, price_bounds
from .listing import EquilibriumList
from .ranking import NOISE_FIGURES, RankedAction, Ranking
from .tolling import Tolling

_Case = Result | Outcome | Equilibrium | RankedAction
_WORDS = ("status", "proof", "commitment", "ties", "minimise", "resource", "method")
_FIGURES = ("leader_cost", "cost", "lower_bound", "upper_bound", "gap", "seconds")
_RESOURCES = {
    "load": int,
    "cost": float,
    "capacity": float,
    "capacity_used": float,
    "leader_probability": float,
}
_CLASSES = {"count": int, "total_cost": float, "mean_cost": float, "highest_cost": float}


class Tables(NamedTuple):
    """`summary` has one row, or one for each action of a ranking.

    For an answer of several cases, the other two have a column `case`. Counts and totals are in players,
    except in the columns that name vehicles.
    """

    summary: pd.DataFrame
    resources: pd.DataFrame
    classes: pd.DataFrame


def tables(answer: Any, game: Game | None) -> Tables:
    """The tables of an answer about `game`, or else about the game that it was asked of."""
    if game is None and answer.game is None:
        raise GameError("This answer was read from a file, which holds no game. Call tables(game).")
    game = game_under(expect_game(answer.game if game is None else game), answer)
    if isinstance(answer, EquilibriumList):
        return list_tables(game, answer, answer.complete)
    cases = {"": answer} if isinstance(answer, Equilibrium | RankedAction) else cases_of(answer)
    if isinstance(answer, Ranking):
        return _tables(
            game, [_ranked(game, k, row) for k, row in enumerate(answer.actions, 1)], cases, steered=False
        )
    return _tables(game, [_summary(game, answer, cases)], cases, steered=isinstance(answer, Steering))


def list_tables(game: Game, items: Sequence[Equilibrium], complete: bool) -> Tables:
    """The tables of a list of equilibria, whose cases are numbered from 1."""
    summary: dict[str, Any] = {"count": len(items), "complete": complete}
    for key in ("cost", "leader_cost", *["revenue"] * bool(tolls_of(game))):
        costs = [cost for item in items if (cost := getattr(item, key)) is not None]
        summary[f"least_{key}"] = _float(min(costs, default=None))
        summary[f"greatest_{key}"] = _float(max(costs, default=None))
    return _tables(game, [summary], dict(enumerate(items, 1)), steered=False)


def _ranked(game: Game, place: int, row: RankedAction) -> dict[str, Any]:
    noisy = {key: figure for key in NOISE_FIGURES if (figure := getattr(row, key)) is not None}
    return (
        {"case": place, "action": ActionNames(game.resources)(row.action)}
        | _summary(game, row, {"": row})
        | noisy
    )


def _tables(
    game: Game, summary: list[dict[str, Any]], cases: Mapping[Any, _Case | None], steered: bool
) -> Tables:
    resources: list[dict[str, Any]] = []
    classes: list[dict[str, Any]] = []
    for label, case in cases.items():
        if shown := shown_in(game, case):
            profile, controlled = shown
            prices = ProfilePrices(game, profile)
            resources += ({"case": label, **row} for row in _resources(game, prices, profile, controlled))
            classes += ({"case": label, **row} for row in _classes(game, prices, profile, controlled))
    first = {} if "" in cases else {"case": object}
    ends = {"from": object, "to": object} if any(r.tail is not None for r in game.resources.values()) else {}
    last: dict[str, type] = {"controlled": int} if steered else {}
    vehicles = {} if game.unit == 1 else {"vehicles": float}
    weighted, tolled = is_weighted(game), bool(tolls_of(game))
    players, weight = ({"players": int}, {"weight": int}) if weighted else ({}, {})
    tolls = {"toll": float, "revenue": float} if tolled else {}
    totals = vehicles and vehicles | {"total_cost_over_vehicles": float}
    return Tables(
        pd.DataFrame(
            [row | ({"vehicles_per_player": _float(game.unit)} if vehicles else {}) for row in summary]
        ),
        _frame(
            resources, first | {"resource": object} | ends | players | _RESOURCES | tolls | last | vehicles
        ),
        _frame(classes, first | {"class": object} | weight | _CLASSES | last | totals),
    )


def _summary(game: Game, answer: Any, cases: Mapping[str, _Case | None]) -> dict[str, Any]:
    revenue = ["revenue"] * bool(tolls_of(game) or isinstance(answer, Tolling))
    if "" in cases:
        row = {key: getattr(answer, key) for key in _WORDS if hasattr(answer, key)}
        row |= {key: _figure(answer, key) for key in (*_FIGURES, *revenue) if hasattr(answer, key)}
        if isinstance(answer, Steering | Tolling) and answer.baseline:
            return row | _by_case({"baseline": answer.baseline, "worst": answer.worst}, revenue)
        return row
    row = _by_case(cases, revenue)
    if isinstance(answer, Anarchy):
        for key, side in (("price_of_anarchy", answer.worst), ("price_of_stability", answer.best)):
            least, most = price_bounds(side, answer.optimum) or (nan, nan)
            row[key] = _float(getattr(answer, key))
            row[f"{key}_lower_bound"] = _float(least)
            row[f"{key}_upper_bound"] = inf if most is None else _float(most)
    return row | {"seconds": max(getattr(case, "seconds", 0.0) for case in cases.values())}


def _by_case(cases: Mapping[str, _Case | None], further: list[str]) -> dict[str, Any]:
    row: dict[str, Any] = {}
    for label, case in cases.items():
        row[label] = _float(getattr(case, "cost" if isinstance(case, Outcome) else "leader_cost", None))
        row[f"{label}_status"] = getattr(case, "status", None)
        row |= {f"{label}_{key}": _figure(case, key) for key in ("lower_bound", "upper_bound", *further)}
    return row


def _figure(case: _Case | None, key: str) -> float:
    """Where there is no equilibrium, the bounds say nothing."""
    is_void = key != "seconds" and getattr(case, "status", None) == NO_EQUILIBRIUM
    return nan if is_void else _float(getattr(case, key, None))


def _resources(
    game: Game, prices: ProfilePrices, profile: Profile, controlled: tuple[Placement, ...]
) -> Iterator[dict[str, Any]]:
    sent, players = loads_of(controlled), loads_of(profile.followers) if is_weighted(game) else prices.loads
    for name, resource in game.resources.items():
        load, capacity = prices.loads[name], resource.capacity
        yield {
            "resource": name,
            "from": resource.tail,
            "to": resource.head,
            "players": players[name],
            "load": load,
            "cost": nan if capacity == 0 else _float(prices.cost(name, max(1, load))),
            "toll": _float(resource.toll),
            "revenue": _float(resource.toll * load),
            "capacity": _float(capacity),
            "capacity_used": load / capacity if capacity else nan,
            "leader_probability": _float(prices.presence.get(name, 0)),
            "controlled": sent[name],
            "vehicles": _float(players[name] * game.unit),
        }


def _classes(
    game: Game, prices: ProfilePrices, profile: Profile, controlled: tuple[Placement, ...]
) -> Iterator[dict[str, Any]]:
    paid = {name: prices.follower(name, load) for name, load in prices.loads.items() if load}
    placed, sent = defaultdict[str, list[Placement]](list), defaultdict[str, int](int)
    for p in profile.followers:
        placed[p.follower_class] += [p] if p.count else []
    for p in controlled:
        sent[p.follower_class] += p.count
    tolls = tolls_of(game)
    for group in game.followers:
        own = [
            (p, sum(map(paid.__getitem__, p.action), group.extra_cost.of(p.action)))
            for p in placed[group.name]
        ]
        total, mean, highest = class_cost(own, group.weight, tolls) if own else (Fraction(0), None, None)
        yield {
            "class": group.name,
            "weight": group.weight,
            "count": group.count,
            "total_cost": _float(total),
            "mean_cost": _float(mean),
            "highest_cost": _float(highest),
            "controlled": sent[group.name],
            "vehicles": _float(group.count * game.unit),
            "total_cost_over_vehicles": _float(total * game.unit),
        }


def _frame(rows: list[dict[str, Any]], columns: Mapping[str, type]) -> pd.DataFrame:
    numeric = {
        name: "int64" if kind is int else "float64" for name, kind in columns.items() if kind is not object
    }
    return pd.DataFrame(rows, columns=list(columns)).astype(numeric)


def _float(number: Fraction | float | None) -> float:
    if number is None:
        return nan
    try:
        return float(number)
    except OverflowError:
        return inf if number > 0 else -inf
