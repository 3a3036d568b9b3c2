"""Bounds on the leader's cost that need no search."""

from fractions import Fraction

from ..model.costs import cost_range
from ..model.game import Game, greatest_loads


def cost_limits(game: Game) -> tuple[Fraction, Fraction]:
    """A floor and a ceiling on the game's value, for any commitment and tie rule.

    Whatever the followers do, an action costs at least the sum of its resources' cheapest loads, and at
    most the sum of their dearest. The leader can always commit to the action with the least such ceiling.
    """
    assert game.leader is not None
    loads = greatest_loads(game)
    used = {name for action in game.leader.actions for name in action}
    ranges = {name: cost_range(game.resources[name].leader_cost, 1, loads[name]) for name in used}
    floor, ceiling = (
        min(sum((ranges[name][end] for name in action), Fraction(0)) for action in game.leader.actions)
        for end in (0, 1)
    )
    return floor, ceiling
