"""Bounds on costs that need no search."""

from collections.abc import Callable, Iterable, Mapping
from decimal import ROUND_FLOOR, Context
from fractions import Fraction
from functools import cache

from ...model.costs import Cost, Polynomial, cost_range, is_formula, numbers_of
from ...model.existence import why_equilibria_exist
from ...model.game import Game
from ...model.parts import FollowerClass, Leader
from .contract import Total
from .graph import Graph
from .users import possible_users

Limits = tuple[Fraction, Fraction]
_ROOT_WORK = 20_000
"""Squared degrees. The turns of so many polynomials are found in a twentieth of a second."""


def most_followers(game: Game) -> dict[str, int]:
    """No resource's load of followers is greater."""
    loads = possible_users(game)
    for name, resource in game.resources.items():
        if resource.capacity is not None:
            loads[name] = min(loads[name], resource.capacity)
    return loads


def cost_limits(
    game: Game, checkpoint: Callable[[], None] = lambda: None, total: Total | None = None
) -> Limits:
    """A lower and an upper bound on the game's value, for any commitment and tie rule, or else on a `total`.

    Whatever the followers do, an action costs at least the sum of its resources' cheapest loads, and at
    most the sum of their dearest. The leader can commit to the action with the least such sum, if it is
    sure to have an equilibrium. Otherwise any action may be the only one that has.
    For a leader with a trip, each of the two is a shortest path, on links that never cost less than 0.
    """
    if total:
        lower, upper = _total_limits(
            game, [c for c in game.followers if c.name in total.payers], total.refunds, checkpoint
        )
        return (lower, upper) if total.sign > 0 else (-upper, -lower)
    leader, graph, loads = game.leader, Graph(game), most_followers(game)
    assert leader is not None

    @cache
    def extremes(i: int) -> Limits:
        checkpoint()
        name = graph.names[i]
        least, most = cost_range(game.resources[name].leader_cost, leader.weight, leader.weight + loads[name])
        extra = leader.extra_cost.get(name, 0)
        return least + extra if leader.origin is None else max(least + extra, Fraction(0)), most + extra

    def least(end: int) -> Fraction:
        action = graph.cheapest(leader, lambda i: extremes(i)[end])
        return sum((extremes(i)[end] for i in action), Fraction(0))

    if why_equilibria_exist(game):
        return least(0), least(1)
    if leader.origin is not None:
        return least(0), sum((max(extremes(i)[1], Fraction(0)) for i in graph.ends), Fraction(0))
    return least(0), max(sum((extremes(i)[1] for i in a), Fraction(0)) for a in graph.actions(leader))


def shortened(bound: Fraction, upper: Fraction | None) -> Fraction:
    """A bound with a long denominator, rounded down to 12 digits unless it has reached `upper`."""
    if bound.denominator < 10**6 or (upper is not None and bound >= upper):
        return bound
    return Fraction(Context(prec=12, rounding=ROUND_FLOOR).divide(bound.numerator, bound.denominator))


def cheapest_for_leader(game: Game, loads: Mapping[str, int]) -> Fraction:
    """What the leader's cheapest action costs her while the followers stay at these loads."""
    leader, graph = game.leader, Graph(game)
    assert leader is not None

    def price(i: int) -> Fraction:
        name = graph.names[i]
        return game.resources[name].leader_cost(loads[name] + leader.weight) + leader.extra_cost.get(name, 0)

    return sum(map(price, graph.cheapest(leader, price)), Fraction(0))


def _total_limits(
    game: Game,
    classes: Iterable[FollowerClass],
    refunds: Mapping[str, Fraction],
    checkpoint: Callable[[], None],
) -> Limits:
    """What the followers of these classes pay together, at least and at most, in any configuration.

    Each pays between her cheapest action at its cheapest loads and her dearest at its dearest. A route costs
    from 0 to the sum of all links.
    """
    loads = most_followers(game)

    @cache
    def extremes(name: str) -> Limits:
        checkpoint()
        least, most = cost_range(game.resources[name].cost, 1, max(1, loads[name]))
        return (least - refunds[name], most - refunds[name]) if refunds and name in refunds else (least, most)

    lower = upper = Fraction(0)
    travellers = 0
    for group in classes:
        checkpoint()
        extra, load = group.extra_cost, group.count * group.weight
        if group.origin is None:
            extras = [extra.of(action) if extra else 0 for action in group.actions]
            least, most = (
                [
                    sum((extremes(name)[end] for name in action), own)
                    for action, own in zip(group.actions, extras, strict=True)
                ]
                for end in (0, 1)
            )
            lower, upper = lower + load * min(least), upper + load * max(most)
        else:
            travellers += load
            if extra:
                upper += load * sum(cost for cost in extra.values() if cost > 0)
    if travellers:
        links = (name for name, link in game.resources.items() if link.tail is not None)
        upper += travellers * sum(max(extremes(name)[1], Fraction(0)) for name in links)
    return lower, upper


def rough_limits(game: Game, of_leader: bool) -> Limits:
    """Limits on any cost of the leader, or on any sum of followers' costs, for when no time is left.

    No player pays less than every negative cost at once, nor more than every positive one. A trip never costs
    less than 0. This takes one pass over the numbers, in integers.
    """
    load = sum(group.count * group.weight for group in game.followers)
    weight = game.leader.weight if game.leader else 0
    players: Iterable[Leader | FollowerClass] = [game.leader] if of_leader and game.leader else game.followers
    ends, work = [], 0
    for resource in game.resources.values():
        cost = resource.leader_cost if of_leader else resource.cost
        top = max(1, min(load, load if resource.capacity is None else resource.capacity) + weight)
        cancels = isinstance(cost, Polynomial) and any(a.numerator < 0 for a in cost.coefficients)
        work += len(numbers_of(cost)) ** 2 if cancels else 0
        ends += _rough_range(cost, top, cancels and work <= _ROOT_WORK)
    ends += (_away_from_zero(extra, 1) for player in players for extra in player.extra_cost.values())
    ends += (_away_from_zero(r.toll, 1) for r in game.resources.values() if r.toll)
    times = 1 if of_leader else load
    least = 0 if all(player.origin is not None for player in players) else sum(e for e in ends if e < 0)
    return Fraction(times * least), Fraction(times * sum(e for e in ends if e > 0))


def _rough_range(cost: Cost, top: int, with_roots: bool) -> list[int]:
    """Integers whose negative ones sum to at most the cost, and whose positive ones to at least the cost."""
    if isinstance(cost, Polynomial) and not with_roots:
        return [_away_from_zero(a, top**k) for k, a in enumerate(cost.coefficients)]
    numbers = cost_range(cost, 1, top) if is_formula(cost) else numbers_of(cost)[:top]
    ratios = [*map(Fraction.as_integer_ratio, numbers), (0, 1)]
    return [min(n // d for n, d in ratios), -min(-n // d for n, d in ratios)]


def _away_from_zero(number: Fraction, factor: int) -> int:
    n, d = number.as_integer_ratio()
    return n * factor // d if n < 0 else -(-n * factor // d)
