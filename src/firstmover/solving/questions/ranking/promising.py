"""Which of the leader's actions look best, before the followers respond."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache

from ....methods.core.graph import Checkpoint, Graph
from ....methods.networks.cheapest_routes import cheapest_routes
from ....model.game import Game
from ....model.parts import Action


def prices_at(game: Game, loads: Mapping[str, int]) -> Callable[[str], Fraction]:
    """What each resource would cost her if the followers stayed at these loads."""
    leader = game.leader
    assert leader is not None

    @cache
    def price(name: str) -> Fraction:
        resource = game.resources[name]
        return (
            resource.leader_cost(loads[name] + leader.weight) + resource.toll + leader.extra_cost.get(name, 0)
        )

    return price


def cheapest_first(
    game: Game, price: Callable[[str], Fraction], checkpoint: Checkpoint = lambda: None
) -> Iterator[tuple[Fraction, Action]]:
    """All her actions or routes, with their costs at these prices."""
    assert game.leader is not None
    graph = Graph(game)
    if (trip := graph.trip(game.leader)) is None:
        costs = ((sum(map(price, action), Fraction(0)), action) for action in game.leader.actions)
        return iter(sorted(costs, key=lambda pair: pair[0]))
    prices = {i: price(graph.names[i]) for i in graph.ends}
    return ((cost, graph.named(route)) for cost, route in cheapest_routes(graph, trip, prices, checkpoint))
