"""The best tolls by a brute force that knows only the definitions, and seeded games for it."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache, partial
from itertools import combinations_with_replacement, count, islice, product
from math import gcd

from support import COSTS

from firstmover import FollowerClass, Game, Polynomial, Resource

MOST_PLAYS = 40


def plays(game):
    """Each configuration that fits, as a list of a class and an action for each player."""
    for spreads in product(*(combinations_with_replacement(c.actions, c.count) for c in game.followers)):
        play = [(c, action) for c, own in zip(game.followers, spreads, strict=True) for action in own]
        if fits(game, loads_of(play), game.resources):
            yield play


def play_of(game, followers):
    classes = {group.name: group for group in game.followers}
    return [(classes[p.follower_class], p.action) for p in followers for _ in range(p.count)]


def loads_of(play):
    return Counter(name for group, action in play for name in action * group.weight)


def fits(game, loads, names):
    return all((room := game.resources[name].capacity) is None or loads[name] <= room for name in names)


def cost(game, group, action, loads):
    return sum(game.resources[name].cost(loads[name]) + group.extra_cost.get(name, 0) for name in action)


def total(game, play):
    loads = loads_of(play)
    return sum(group.weight * cost(game, group, action, loads) for group, action in play)


def moves(game, play):
    """Each possible move, with what it would cost her more under the game's own tolls."""
    loads = loads_of(play)
    for group, action in set(play):
        for other in group.actions:
            after = loads - loads_of([(group, action)]) + loads_of([(group, other)])
            if fits(game, after, other):
                tolls = [sum(game.resources[name].toll for name in own) for own in (other, action)]
                more = cost(game, group, other, after) - cost(game, group, action, loads)
                yield action, other, more + tolls[0] - tolls[1]


def is_equilibrium(game, play, tolls):
    return all(
        sum(tolls.get(name, 0) for name in action) - sum(tolls.get(name, 0) for name in other) <= more
        for action, other, more in moves(game, play)
    )


def least_revenue(game, play, on):
    """What the least tolls that sustain a play collect, or None. Fourier and Motzkin's elimination."""
    loads = loads_of(play)
    rows = [((*((name in a) - (name in b) for name in on), 0), more) for a, b, more in moves(game, play)]
    rows += [((*(-(name == own) for name in on), 0), 0) for own in on]
    rows.append(((*(loads[name] for name in on), -1), 0))
    for k in range(len(on)):
        tightest = {}
        for row, limit in rows:
            size = gcd(*row) or 1
            key, limit = tuple(a // size for a in row), Fraction(limit, size)
            tightest[key] = min(limit, tightest.get(key, limit))
        rows = [item for item in tightest.items() if not item[0][k]] + [
            (tuple(p[k] * b - q[k] * a for a, b in zip(p, q, strict=True)), p[k] * high - q[k] * low)
            for (p, low), (q, high) in product(tightest.items(), repeat=2)
            if p[k] > 0 > q[k]
        ]
    if any(limit < 0 for row, limit in rows if not row[-1]):
        return None
    return max([0, *(Fraction(limit) / row[-1] for row, limit in rows if row[-1])])


def least_total(game, on):
    """The least total under any tolls on these resources, or None if none give an equilibrium."""
    ranked = sorted(plays(game), key=lambda play: total(game, play))
    return next((total(game, play) for play in ranked if least_revenue(game, play, on) is not None), None)


def totals_under(game, tolls):
    """The total of each equilibrium."""
    return [total(game, play) for play in plays(game) if is_equilibrium(game, play, tolls)]


@cache
def toll_games(kind, many, stubborn=False):
    """Seeded games whose social optimum is no equilibrium, each with the resources that may be tolled.

    In a `stubborn` one they all may, and still no tolls sustain it.
    """
    return list(islice(_telling(kind, stubborn), many))


def _telling(kind, stubborn):
    for seed in count():
        game, on = toll_game(seed, kind)
        if len(everything := list(islice(plays(game), MOST_PLAYS))) < MOST_PLAYS:
            optimum = min(everything, key=partial(total, game))
            if not is_equilibrium(game, optimum, {}):
                if not stubborn:
                    yield game, on
                elif least_revenue(game, optimum, list(game.resources)) is None:
                    yield game, list(game.resources)


def toll_game(seed, kind):
    """A small game, perhaps with weights, capacities, extra costs and tolls, and where tolls may go."""
    rng, draw = random.Random(f"tolls-{kind}-{seed}"), COSTS[kind]
    names = [f"r{i}" for i in range(rng.randint(2, 4))]
    longest, heavy, tolled, capped, extras = rng.choice([1, 2, 3]), *(rng.random() < 0.4 for _ in range(4))
    classes = [
        FollowerClass(
            f"c{t}",
            rng.randint(1, 3),
            [rng.sample(names, rng.randint(1, min(longest, len(names)))) for _ in range(rng.randint(2, 4))],
            weight=rng.randint(1, 3) if heavy else 1,
            extra_cost={name: draw(rng) * rng.choice([0, 1, -1]) for name in names} if extras else None,
        )
        for t in range(rng.randint(1, 3))
    ]
    loads = loads_of([(c, rng.choice(c.actions)) for c in classes for _ in range(c.count)])

    def resource(name):
        table = [draw(rng) for _ in range(sum(c.count * c.weight for c in classes))]
        if kind in ("increasing", "falling"):
            table.sort(reverse=kind == "falling")
        return Resource(
            rng.choice([table, table, table, table[0], Polynomial(table[:3])]),
            capacity=loads[name] + rng.randint(0, 2) if capped and rng.random() < 0.7 else None,
            toll=draw(rng) * rng.choice([0, 1, 1, -1]) if tolled else 0,
        )

    game = Game({name: resource(name) for name in names}, None, classes)
    return game, names if rng.random() < 0.5 else rng.sample(names, rng.randint(1, len(names) - 1))
