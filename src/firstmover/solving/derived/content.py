"""Derived games whose cheap equilibria are those in which the leader would not deviate either."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from ...methods.core.bounds import most_followers
from ...model.costs import Cost, cost_range, is_formula, numbers_of
from ...model.game import Game, derived_game
from ...model.parts import Action, FollowerClass, altered
from ...model.profile import Choice, Profile
from .costs import ZERO, scaled, shifted, steps
from .observed import FREE, expecting, fresh_name, leader_price, observed


def as_follower(game: Game) -> Game:
    """The leader as a follower class of one. She pays `cost`, has weight 1 and takes a place."""
    leader = game.leader
    assert leader is not None
    herself = altered(
        _one_more_player(game),
        actions=leader.actions,
        origin=leader.origin,
        destination=leader.destination,
        extra_cost=leader.extra_cost,
    )
    return observed(derived_game(game.resources, None, (*game.followers, herself), game.nodes), {})


def from_follower(game: Game, profile: Profile) -> Profile:
    """A profile of `as_follower(game)` as one of `game`."""
    own = _one_more_player(game).name
    (action,) = (p.action for p in profile.followers if p.follower_class == own and p.count)
    return Profile(_always(action), tuple(p for p in profile.followers if p.follower_class != own))


def distinct_loads(game: Game, name: str, low: int, high: int) -> range:
    """The loads from `low` to `high`, as far as `leader_price` tells them apart."""
    price = leader_price(game, name)
    last = high if is_formula(price) else max(1, len(numbers_of(price)))
    return range(min(low, last), min(high, last) + 1)


def priced(
    game: Game, resource: str, price: Fraction, ceiling: Fraction, loads: Mapping[str, tuple[int, int]]
) -> Game:
    """A singleton leader on `resource`, who pays above `ceiling` if any of hers costs less than `price`.

    Only the `loads` that equilibria can have are priced; the others repeat the nearest of those.
    """
    assert game.leader is not None
    prices: dict[str, Cost] = {}
    for (name,) in game.leader.actions:
        listed = distinct_loads(game, name, *loads[name])
        costs = map(leader_price(game, name), listed)
        if name == resource:
            values = [cost if cost >= price else ceiling + 1 for cost in costs]
        else:
            values = [ZERO if cost >= price else ceiling + 1 - price for cost in costs]
        if name == resource or any(values):
            prices[name] = steps(values[:1] * (listed.start - 1) + values)
    return observed(expecting(game, _always((resource,)), game.leader), prices)


def watched(game: Game, action: Action, sign: int, limit: Fraction) -> Game:
    """The leader plays `action`, with her costs times `sign`, and pays above `limit` unless she is copied.

    A watcher is a follower with her actions, on twins of her resources that charge her prices, so he stays
    only on an action that is cheapest for her. Followers use a resource together with its twin, and with a
    second twin that refunds what the first charges while he copies her. So they then pay what they did. He
    brings company to a marker resource only by copying her, and she is fined if she is alone there.
    """
    assert game.leader is not None
    marker = fresh_name(game.resources)
    resources = {**expecting(game, _always(action), game.leader).resources, marker: FREE}
    twins: dict[str, Action] = {}
    for name in dict.fromkeys(name for own in game.leader.actions for name in own):
        price, twins[name] = leader_price(game, name), (f"{marker}+{name}", f"{marker}-{name}")
        resources[twins[name][0]] = altered(FREE, cost=price)
        resources[twins[name][1]] = altered(FREE, cost=scaled(shifted(price, name in action), -1))
    followers = [
        altered(c, actions=tuple((*a, *(t for name in a for t in twins.get(name, ()))) for a in c.actions))
        for c in game.followers
    ]
    his = ((*(twins[name][0] for name in own), *[marker] * (own == action)) for own in game.leader.actions)
    followers.append(altered(_one_more_player(game), actions=tuple(his)))
    prices = {name: leader_price(game, name, sign) for name in action}
    loads = most_followers(game)
    cheapest = sum(cost_range(price, 1, loads[name] + 1)[0] for name, price in prices.items())
    prices[marker] = steps([max(ZERO, limit + 1 - cheapest), ZERO])
    return observed(derived_game(resources, None, tuple(followers), game.nodes), prices)


def from_watched(game: Game, action: Action, profile: Profile) -> Profile:
    """A profile of `watched(game, action, ...)` as one of `game`."""
    own = _one_more_player(game).name
    followers = (
        replace(p, action=tuple(name for name in p.action if name in game.resources))
        for p in profile.followers
        if p.follower_class != own
    )
    return Profile(_always(action), tuple(followers))


def _always(action: Action) -> tuple[Choice, ...]:
    return (Choice(action, Fraction(1)),)


def _one_more_player(game: Game) -> FollowerClass:
    return altered(FollowerClass("_", 1, ["_"]), name=fresh_name(group.name for group in game.followers))
