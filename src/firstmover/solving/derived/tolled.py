"""Tolls as a part of the costs. The searches know no tolls, and a total takes the revenue off again."""

from collections.abc import Mapping
from fractions import Fraction

from ...model.game import Game, derived_game
from ...model.parts import ExtraCosts, altered
from .costs import ZERO, scaled


def tolls_of(game: Game) -> ExtraCosts:
    """The tolls that are not 0, by resource."""
    return ExtraCosts({name: resource.toll for name, resource in game.resources.items() if resource.toll})


def with_tolls(game: Game, tolls: Mapping[str, Fraction]) -> Game:
    """The game with these tolls on top of its own."""
    if not tolls:
        return game
    resources = dict(game.resources)
    for name, toll in tolls.items():
        resources[name] = altered(resources[name], toll=resources[name].toll + toll)
    return derived_game(resources, game.leader, game.followers, game.nodes, game.name, game.unit, game.crs)


def with_tolls_in_costs(game: Game) -> Game:
    """A game with no tolls in which every player pays the same."""
    if not (tolls := tolls_of(game)):
        return game
    resources = dict(game.resources)
    for name, toll in tolls.items():
        old, cost = resources[name], scaled(resources[name].cost, 1, toll)
        hers = cost if old.leader_cost is old.cost else scaled(old.leader_cost, 1, toll)
        resources[name] = altered(old, cost=cost, leader_cost=hers, toll=ZERO)
    return derived_game(resources, game.leader, game.followers, game.nodes, game.name, game.unit)
