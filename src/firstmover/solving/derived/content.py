"""Derived games whose cheap equilibria are those in which the leader would not deviate either."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from ...model.costs import Cost, Steps, cost_range
from ...model.game import Game, greatest_loads
from ...model.parts import Action, FollowerClass, Resource
from ...model.profile import Choice, Profile
from .observed import fresh_name, observed, scaled


def as_follower(game: Game) -> Game:
    """The leader as a follower class of one, with an idle leader in her place. She pays `cost`."""
    leader, idle = game.leader, fresh_name(game.resources)
    assert leader is not None
    herself = FollowerClass(
        _own_class(game), 1, leader.actions or None, origin=leader.origin, destination=leader.destination
    )
    return Game({**game.resources, idle: Resource(0)}, [idle], [*game.followers, herself], nodes=game.nodes)


def from_follower(game: Game, profile: Profile) -> Profile:
    """A profile of `as_follower(game)` as one of `game`."""
    own = _own_class(game)
    (action,) = (p.action for p in profile.followers if p.follower_class == own and p.count)
    return Profile(
        (Choice(action, Fraction(1)),), tuple(p for p in profile.followers if p.follower_class != own)
    )


def priced(
    game: Game, resource: str, price: Fraction, ceiling: Fraction, loads: Mapping[str, tuple[int, int]]
) -> Game:
    """A singleton leader on `resource`, who pays above `ceiling` if any of hers costs less than `price`.

    Only the `loads` that equilibria can have are priced; the others repeat the nearest of those.
    """
    assert game.leader is not None
    prices: dict[str, Cost] = {}
    for (name,) in game.leader.actions:
        low, high = loads[name]
        costs = map(game.resources[name].leader_cost, range(low, high + 1))
        if name == resource:
            values = [cost if cost >= price else ceiling + 1 for cost in costs]
        else:
            values = [Fraction(0) if cost >= price else ceiling + 1 - price for cost in costs]
        if name == resource or any(values):
            prices[name] = Steps(values[:1] * (low - 1) + values)
    return observed(game, prices, {resource: Fraction(1)})


def watched(game: Game, sign: int, limit: Fraction) -> Game:
    """The leader, with her costs times `sign`, pays above `limit` unless a watcher copies her action.

    The watcher is a follower with her actions, on twins of her resources that charge the leader's costs,
    so he stays only on an action that is cheapest for her. Followers use a resource together with its
    twin, and with a second twin that she uses too and that refunds the first. So while he copies her,
    they pay what they did. Each action has a marker resource on which she is fined if she is alone.
    """
    assert game.leader is not None
    tag, loads = fresh_name(game.resources), greatest_loads(game)
    resources = {name: Resource(scaled(old.cost, 1), 0) for name, old in game.resources.items()}
    twins: dict[str, Action] = {}
    cheapest = {}
    for name in dict.fromkeys(name for action in game.leader.actions for name in action):
        old, price = game.resources[name], scaled(game.resources[name].leader_cost, sign)
        cheapest[name] = cost_range(price, 1, loads[name])[0]
        twins[name] = (f"{tag}+{name}",)
        resources[f"{tag}+{name}"] = Resource(scaled(old.leader_cost, 1), 0)
        if old.leader_cost == old.cost:
            resources[name] = Resource(0, price)
        else:
            resources[name] = Resource(resources[name].cost, price)
            resources[f"{tag}-{name}"] = Resource(scaled(old.leader_cost, -1), 0)
            twins[name] += (f"{tag}-{name}",)
    hers, his = [], []
    for b, action in enumerate(game.leader.actions):
        fine = max(Fraction(0), limit + 1 - sum(cheapest[name] for name in action))
        resources[f"{tag}{b}"] = Resource(0, Steps([fine, 0]))
        hers.append([*action, *(twin for name in action for twin in twins[name][1:]), f"{tag}{b}"])
        his.append([*(twins[name][0] for name in action), f"{tag}{b}"])
    followers = [
        FollowerClass(
            c.name, c.count, [[*a, *(t for name in a for t in twins.get(name, ()))] for a in c.actions]
        )
        for c in game.followers
    ]
    return Game(resources, hers, [*followers, FollowerClass(_own_class(game), 1, his)])


def from_watched(game: Game, profile: Profile) -> Profile:
    """A profile of `watched(game, ...)` as one of `game`."""
    own = _own_class(game)

    def original(action: Action) -> Action:
        return tuple(name for name in action if name in game.resources)

    return Profile(
        tuple(Choice(original(action), share) for action, share in profile.leader_strategy),
        tuple(replace(p, action=original(p.action)) for p in profile.followers if p.follower_class != own),
    )


def _own_class(game: Game) -> str:
    return fresh_name(group.name for group in game.followers)
