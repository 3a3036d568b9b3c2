"""The answers of every question by a brute force that knows only the definitions.

A value is None where there is no equilibrium.
"""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, pairwise, product

from support import random_game

from firstmover import Game, Polynomial, Resource, Steps
from firstmover.model.parts import altered


def plays(game):
    """Each configuration that fits: for every class, the action of each of its players."""
    for play in product(*(combinations_with_replacement(c.actions, c.count) for c in game.followers)):
        loads = Counter(name for c, own in by_class(game, play) for a in own for name in a * c.weight)
        capacities = ((name, part.capacity) for name, part in game.resources.items())
        if all(capacity is None or loads[name] <= capacity for name, capacity in capacities):
            yield play, loads


def paid(game, strategy, group, action, loads):
    """What a follower expects to pay, under a mapping of the leader's actions to probabilities."""
    weight = game.leader.weight if game.leader else 0
    return sum(group.extra_cost.get(name, 0) + game.resources[name].toll for name in action) + sum(
        p * sum(game.resources[name].cost(loads[name] + weight * (name in hers)) for name in action)
        for hers, p in (strategy or {(): 1}).items()
    )


def gains(game, strategy, group, action, loads):
    """What each possible move would save her."""
    for other in group.actions:
        after = loads - Counter(action * group.weight) + Counter(other * group.weight)
        if all((room := game.resources[name].capacity) is None or after[name] <= room for name in other):
            yield paid(game, strategy, group, action, loads) - paid(game, strategy, group, other, after)


def stays(game, strategy, group, action, loads):
    return max(gains(game, strategy, group, action, loads)) <= 0


def equilibria(game, strategy):
    """The play and the loads of each equilibrium."""
    for play, loads in plays(game):
        if all(stays(game, strategy, c, a, loads) for c, own in by_class(game, play) for a in set(own)):
            yield play, loads


def by_class(game, play):
    return zip(game.followers, play, strict=True)


def total(game, strategy, play, loads):
    everyone = (c.weight * paid(game, strategy, c, a, loads) for c, own in by_class(game, play) for a in own)
    return sum(everyone) - revenue(game, loads)


def revenue(game, loads):
    return sum(part.toll * loads[name] for name, part in game.resources.items())


def price(game, action, loads):
    leader = game.leader
    return sum(
        game.resources[name].leader_cost(loads[name] + leader.weight)
        + game.resources[name].toll
        + leader.extra_cost.get(name, 0)
        for name in action
    )


def outcomes(game, strategy):
    """The leader's cost in each equilibrium."""
    found = equilibria(game, strategy)
    return [sum(p * price(game, b, loads) for b, p in strategy.items()) for _, loads in found]


def extremes(game, strategy):
    costs = outcomes(game, strategy)
    return min(costs, default=None), max(costs, default=None)


def least(values):
    return min((value for value in values if value is not None), default=None)


def best_pure(game):
    return least(extremes(game, {b: 1})[0] for b in game.leader.actions)


def safest(game):
    return least(extremes(game, {b: 1})[1] for b in game.leader.actions)


def without_commitment(game):
    actions = game.leader.actions
    return [
        price(game, b, loads)
        for b in actions
        for _, loads in equilibria(game, {b: 1})
        if price(game, b, loads) == min(price(game, other, loads) for other in actions)
    ]


def anarchy(game, strategy=None):
    """The total at the social optimum, and in the best and the worst equilibrium."""
    totals = [total(game, strategy, *found) for found in equilibria(game, strategy)]
    return (
        min(total(game, strategy, *found) for found in plays(game)),
        least(totals),
        max(totals, default=None),
    )


def steered(game, control, strategy=None):
    """The least total, and the least cost of the controlled players. Whoever would move must be one."""
    totals, own_costs = [], []
    for play, loads in plays(game):
        own_cost = 0
        for c, own in by_class(game, play):
            count = control.get(c.name, 0)
            content = {a: stays(game, strategy, c, a, loads) for a in set(own)}
            if sum(not content[a] for a in own) > count:
                break
            ranked = sorted((content[a], paid(game, strategy, c, a, loads)) for a in own)
            own_cost += c.weight * sum(cost for _, cost in ranked[:count])
        else:
            totals.append(total(game, strategy, play, loads))
            own_costs.append(own_cost)
    return least(totals), least(own_costs)


def intervals(game):
    """For a leader with two actions, by the probability p of the second.

    Each configuration is an equilibrium on an interval of p, where it costs a linear function.
    """
    actions, pieces = game.leader.actions, []
    for play, loads in plays(game):
        low, high = Fraction(0), Fraction(1)
        for c, own in by_class(game, play):
            for a in set(own):
                for first, second in zip(*(gains(game, {b: 1}, c, a, loads) for b in actions), strict=True):
                    if first > 0:
                        low = max(low, Fraction(first) / (first - second) if second <= 0 else 2)
                    elif second > 0:
                        high = min(high, Fraction(first) / (first - second))
        if low <= high:
            first, second = (price(game, b, loads) for b in actions)
            pieces.append((low, high, first, second - first))
    return pieces


def best_mixture(game):
    """The value for a leader with two actions."""
    return least(start + slope * p for low, high, start, slope in intervals(game) for p in (low, high))


def safest_mixture(game):
    """Her worst case's infimum. It is linear between the intervals' ends and their lines' crossings."""
    pieces = intervals(game)
    lines = {piece[2:] for piece in pieces}
    marks = {end for piece in pieces for end in piece[:2]}
    marks |= {(c - a) / (b - d) for (a, b), (c, d) in combinations(lines, 2) if b != d}
    return min(
        max(start + slope * p for low, high, start, slope in pieces if low <= left and right <= high)
        for left, right in pairwise(sorted(p for p in marks if 0 <= p <= 1))
        for p in (left, right)
    )


def small_games(kind, count, **options):
    """Games of one kind: half with the keys of version 2, and a third with other cost forms than tables."""
    for seed in range(count):
        rng = random.Random(seed)
        game = random_game(seed, kind, increasing=seed % 4 == 1, richer=seed % 2 == (seed % 8 < 4), **options)

        def form(table, rng=rng):
            numbers = table.values[: rng.randint(1, 3)]
            return rng.choice([Polynomial(numbers), Polynomial([0, *numbers]), Steps(numbers), numbers[0]])

        resources = {
            name: Resource(form(r.cost), form(r.leader_cost), capacity=r.capacity) if seed % 3 == 2 else r
            for name, r in game.resources.items()
        }
        yield Game(resources, game.leader, [altered(c, count=min(c.count, 2)) for c in game.followers])


def mixture(game, rng):
    weights = {action: rng.randint(0, 3) for action in game.leader.actions}
    weights[rng.choice(game.leader.actions)] += 1
    return {action: Fraction(weight, sum(weights.values())) for action, weight in weights.items()}


def plans(game, control, strategy=None):
    """Each way to place the controlled players, with an equilibrium of the others.

    It gives the fleet, the total, the fleet's cost, and for each controlled player what she pays and the
    least that she could.
    """
    for play, loads in plays(game):
        for fleet in product(
            *(set(combinations(own, control.get(c.name, 0))) for c, own in by_class(game, play))
        ):
            others = (Counter(own) - Counter(sent) for own, sent in zip(play, fleet, strict=True))
            if all(stays(game, strategy, c, a, loads) for c, own in by_class(game, others) for a in own):
                paying = [
                    (
                        cost := paid(game, strategy, c, a, loads),
                        cost - max(gains(game, strategy, c, a, loads)),
                    )
                    for c, sent in by_class(game, fleet)
                    for a in sent
                ]
                weights = [c.weight for c, sent in by_class(game, fleet) for _ in sent]
                own_cost = sum(weight * cost for weight, (cost, _) in zip(weights, paying, strict=True))
                yield fleet, total(game, strategy, play, loads), own_cost, paying
