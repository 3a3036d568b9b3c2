"""Bounds on the leader's cost that need no search."""

from fractions import Fraction
from functools import cache

from ..model.costs import cost_range
from ..model.game import Game, greatest_loads
from .route_search.graph import Graph


def cost_limits(game: Game) -> tuple[Fraction, Fraction]:
    """A floor and a ceiling on the game's value, for any commitment and tie rule.

    Whatever the followers do, an action costs at least the sum of its resources' cheapest loads, and at
    most the sum of their dearest. The leader can always commit to the action with the least such ceiling.
    For a leader with a trip, each of the two is a shortest path.
    """
    leader, graph, loads = game.leader, Graph(game), greatest_loads(game)
    assert leader is not None

    @cache
    def extremes(i: int) -> tuple[Fraction, Fraction]:
        name = graph.names[i]
        low, high = cost_range(
            game.resources[name].leader_cost, leader.weight, max(leader.weight, loads[name])
        )
        return low + leader.extra_cost.get(name, 0), high + leader.extra_cost.get(name, 0)

    def least(end: int) -> Fraction:
        action = graph.cheapest(leader, lambda i: extremes(i)[end])
        return sum((extremes(i)[end] for i in action), Fraction(0))

    return least(0), least(1)
