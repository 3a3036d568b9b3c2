"""A configuration near the social optimum, and a bound on it, for any number of followers."""

from collections.abc import Callable, Generator, Mapping, Sequence
from fractions import Fraction
from itertools import chain
from math import lcm

from ....methods.core.bounds import most_followers
from ....model.costs import Cost, Polynomial, cost_range, numbers_of, turning_loads
from ....model.game import Game, derived_game
from ....model.parts import altered
from ....model.profile import Placement
from ...derived.control import loads_of
from ...derived.costs import ZERO, marginal, polynomial
from ...derived.observed import observed
from ...running.optimum import Optimum
from ...running.session import Session


def social_optimum(
    session: Session, game: Game
) -> Generator[object, None, tuple[Sequence[Placement] | None, Fraction]]:
    """An equilibrium under marginal costs, in which no single move lowers the total, and a bound.

    The potential of that game is the total cost. For singleton followers whose marginal costs never fall,
    the first equilibrium that `auto` finds minimises it, and the bound then meets it.
    """
    checkpoint, resources = session.root.checkpoint, {}
    for name, resource in game.resources.items():
        checkpoint()
        resources[name] = altered(resource, cost=marginal(resource.cost))
    search = Optimum(session, observed(derived_game(resources, None, game.followers), {}))
    yield from search.work()
    followers = search.incumbent[0].followers if search.incumbent else None
    loads = loads_of(followers or ())
    prices = {name: resource.cost(max(1, loads[name])) for name, resource in resources.items()}
    bound = priced_bound(game, prices, checkpoint)
    if followers and all(len(action) == 1 for group in game.followers for action in group.actions):
        bound = max(bound, priced_bound(game, _levelled(game, followers, prices, checkpoint), checkpoint))
    return followers, bound


def priced_bound(game: Game, prices: Mapping[str, Fraction], checkpoint: Callable[[], None]) -> Fraction:
    """A lower bound on the total cost of any configuration, whatever the prices.

    Charge each follower the prices of her resources, and refund them at the resources. She then pays at
    least her cheapest action, and a resource at least its least v·(cost(v) − price).
    """
    bound = ZERO
    for name, most in most_followers(game).items():
        checkpoint()
        bound += _least_surplus(game.resources[name].cost, prices[name], most)
    for group in game.followers:
        checkpoint()
        costs = (
            sum(map(prices.__getitem__, action), group.extra_cost.of(action)) for action in group.actions
        )
        bound += group.count * min(costs)
    return bound


def _least_surplus(cost: Cost, price: Fraction, most: int) -> Fraction:
    if isinstance(cost, Polynomial):
        constant, *others = numbers_of(cost)
        return cost_range(polynomial([ZERO, constant - price, *others]), 0, most)[0]
    return min(v * (cost(v) - price) for v in turning_loads(cost, 0, most))  # linear after the last step


def _levelled(
    game: Game, followers: Sequence[Placement], prices: Mapping[str, Fraction], checkpoint: Callable[[], None]
) -> dict[str, Fraction]:
    """Raise prices until every follower is on a cheapest resource, by Bellman and Ford's rounds."""
    extras = (cost for group in game.followers for cost in group.extra_cost.values())
    scale = lcm(*(cost.denominator for cost in chain(prices.values(), extras)))
    raised = {name: int(price * scale) for name, price in prices.items()}
    menus, places = {}, dict[str, list[str]]()
    for group in game.followers:
        checkpoint()
        menus[group.name] = {name: int(group.extra_cost.get(name, 0) * scale) for (name,) in group.actions}
    for p in followers:
        places.setdefault(p.follower_class, []).append(p.action[0])
    levels = dict[str, int]()
    for _ in range(1 + min(len(places), len(prices))):
        before = dict(levels)
        for class_name, used in places.items():
            checkpoint()
            level = levels[class_name] = max(raised[name] + menus[class_name][name] for name in used)
            for name, extra in menus[class_name].items() if level != before.get(class_name) else ():
                raised[name] = max(raised[name], level - extra)
        if levels == before:
            break
    return {name: Fraction(price, scale) for name, price in raised.items()}
