"""Constant resources as extra costs. A game with a dummy resource for each latency is a singleton one."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from typing import TypeVar

from ...model.costs import cost_range
from ...model.game import Game
from ...model.parts import ExtraCosts, FollowerClass, Leader, altered

Payer = TypeVar("Payer", Leader, FollowerClass)


def foldable(game: Game) -> frozenset[str]:
    """Constant resources without which the followers are singleton, and all actions still differ.

    Nobody's cost depends on who else uses one, so paying for it as an extra cost keeps every equilibrium.
    """
    assert game.leader is not None
    groups = [group for group in game.followers if group.count]
    crowd, weight = sum(group.count * group.weight for group in groups), game.leader.weight
    if all(len(action) == 1 for group in groups for action in group.actions):
        return frozenset()

    @cache
    def is_constant(name: str) -> bool:
        resource = game.resources[name]
        return (resource.capacity is None or resource.capacity >= crowd) and all(
            len(set(cost_range(cost, 1, crowd + weight))) == 1
            for cost in (resource.cost, resource.leader_cost)
        )

    kept: set[str] = set()
    players: list[Leader | FollowerClass] = [*groups, game.leader]
    for player in players:
        for action in player.actions:
            own = [name for name in action if not is_constant(name)] or [min(action)]
            if len(own) > 1 and player is not game.leader:
                return frozenset()
            kept.update(own)
    for player in players:
        left = {frozenset(kept.intersection(action)) for action in player.actions}
        if len(left) < len(player.actions) or (player is not game.leader and max(map(len, left)) > 1):
            return frozenset()
    return frozenset(game.resources.keys() - kept)


def charged(payer: Payer, constants: Mapping[str, Fraction]) -> Payer:
    """The same player, with these costs added to her extra costs."""
    if not constants:
        return payer
    extra: dict[str, Fraction] = dict(payer.extra_cost)
    for name in constants.keys() & {name for action in payer.actions for name in action}:
        extra[name] = extra.get(name, 0) + constants[name]
    return altered(payer, extra_cost=ExtraCosts(extra))
