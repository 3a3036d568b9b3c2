"""The games of the soak. A game's number alone decides what it is."""

import random
from typing import NamedTuple

from networks import explicit, random_network
from support import KINDS, random_game
from weighted_games import heavier, restless_game

from firstmover import Game, Polynomial, Resource, Steps
from firstmover.generators.practice import FAMILIES, tiny_practice_game
from firstmover.model.costs import numbers_of
from firstmover.model.game import has_routes
from firstmover.model.parts import ExtraCosts, altered

SOURCES = {"version 1": 42, "version 2": 52, "practice": 3, "network": 3}
"""The percentage of games from each."""
VERSION_3_SHARE = 0.25
"""So many are then given weights, tolls and powers."""
ALL_VERSION_3 = 10_000_000
"""From this number on, all are."""


class Sample(NamedTuple):
    """A game, the same with its routes listed, and the kind of its costs or its family from practice."""

    game: Game
    listed: Game
    source: str
    kind: str


def sample(number):
    rng, seed = random.Random(f"game-{number}"), 1_000_000 + number
    (source,) = rng.choices(list(SOURCES), SOURCES.values())
    if source == "practice":
        game = tiny_practice_game(kind := rng.choice(list(FAMILIES)), seed)
    elif source == "network":
        game = random_network(seed, kind := rng.choice([*KINDS, "polynomial"]), richer=rng.random() < 0.5)
    else:
        options = {"increasing": rng.random() < 1 / 3, "size": int(rng.random() < 0.03)}
        game = random_game(seed, kind := rng.choice(KINDS), richer=source == "version 2", **options)
        if source == "version 1" and rng.random() < 0.1:
            count = min(5, sum(group.count for group in game.followers))
            game = Game(game.resources, game.leader, [{"count": count, "actions": game.leader.actions}])
        if rng.random() < 0.3:
            game = _in_other_forms(game, rng)
    if (rng := random.Random(f"version-3-{number}")).random() < VERSION_3_SHARE or number >= ALL_VERSION_3:
        game, source = with_version_3(game, rng), "version 3"
    return Sample(game, explicit(game) if has_routes(game) else game, source, kind)


def with_version_3(game, rng):
    """Weights, tolls and powers. Some games are made sure to have equilibria, and some to lack one."""
    if (draw := rng.random()) < 0.08:
        return restless_game(rng)
    game = heavier(game, rng)
    if draw < 0.6 or has_routes(game):
        return game

    def changed(old):
        numbers, toll = sorted(numbers_of(old.cost)) or [0], rng.choice([old.toll, -old.toll])
        cost = Steps(numbers) if draw < 0.8 else Polynomial(rng.choices(numbers, k=2))
        return Resource(cost, old.leader_cost, capacity=old.capacity, toll=toll)

    return Game({name: changed(old) for name, old in game.resources.items()}, game.leader, game.followers)


def _in_other_forms(game, rng):
    def form(table):
        numbers = table.values[: rng.randint(1, 3)]
        forms = [Polynomial(numbers), Polynomial([0, *numbers]), Steps(numbers), numbers[0], table]
        return rng.choice([*forms, lambda load: table(load)])

    resources = {
        name: Resource(form(r.cost), form(r.leader_cost), capacity=r.capacity)
        for name, r in game.resources.items()
    }
    return Game(resources, game.leader, game.followers)


def without_extra_costs(game):
    """The same game as version 1 says it: each extra cost is a constant resource of the player's own."""
    resources = dict(game.resources)

    def rewritten(player, owner):
        own = {name: f"{owner} on {name}" for name in player.extra_cost}
        resources.update({own[name]: Resource(cost) for name, cost in player.extra_cost.items()})
        actions = tuple((*a, *(own[name] for name in a if name in own)) for a in player.actions)
        return altered(player, actions=actions, extra_cost=ExtraCosts({}))

    leader, followers = rewritten(game.leader, "leader"), [rewritten(c, c.name) for c in game.followers]
    return Game(resources, leader, followers)
