"""Derived games and costs, which turn other questions into optimistic ones. Polynomials stay symbolic."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import comb

from ...model.costs import Constant, Cost, Polynomial, Steps, numbers_of
from ...model.game import Game
from ...model.parts import Resource
from ...model.profile import Choice

MAX_LISTED_COSTS = 1_000_000
"""How many entries the tables of one derived game may have, where no cost form is shorter."""


def scaled(cost: Cost, factor: Fraction | int) -> Cost:
    """The cost times `factor`."""
    numbers = [factor * number for number in numbers_of(cost)]
    if isinstance(cost, Polynomial):
        return Polynomial(numbers)
    return Steps(numbers) if len(numbers) > 1 else Constant(sum(numbers))


def blended(cost: Cost, presence: Fraction | int) -> Cost:
    """The followers' expected cost beside a player who counts in the load but comes only at times.

    At load x it is (1 − presence)·cost(x − 1) + presence·cost(x). No follower ever pays it at load 1.
    """
    numbers = numbers_of(cost)
    if presence == 1 or len(numbers) <= 1:
        return scaled(cost, 1)
    if isinstance(cost, Polynomial):
        earlier = [
            sum(a * comb(j, k) * (-1) ** (j - k) for j, a in enumerate(numbers) if j >= k)
            for k in range(len(numbers))
        ]
        return Polynomial(a + presence * (b - a) for a, b in zip(earlier, numbers, strict=True))
    pairs = zip((numbers[0], *numbers), (*numbers, numbers[-1]), strict=True)
    return Steps(a + presence * (b - a) if presence else a for a, b in pairs)


def observed(game: Game, prices: Mapping[str, Cost], presence: Mapping[str, Fraction]) -> Game:
    """A game whose one-action leader pays `prices`, while followers expect her with `presence`.

    Its equilibria are those of `game` under any commitment with that presence on each resource, and
    the price of a resource with v followers is read at load v + 1.
    """
    resources = dict(game.resources)
    for name, price in prices.items():
        old = resources[name]
        resources[name] = Resource(
            blended(old.cost, presence.get(name, 0)), price, tail=old.tail, head=old.head
        )
    return Game(resources, [list(prices)], game.followers, nodes=game.nodes)


def committed(game: Game, strategy: Sequence[Choice], sign: int) -> Game:
    """The game after a commitment, with the leader's expected cost times `sign`."""
    presence: dict[str, Fraction] = defaultdict(Fraction)
    for action, probability in strategy:
        for name in action:
            presence[name] += probability
    prices = {name: scaled(game.resources[name].leader_cost, sign * p) for name, p in presence.items()}
    return observed(game, prices, presence)


def fresh_name(taken: Iterable[str]) -> str:
    """A name that is longer than any of `taken`, so that nothing which starts with it is taken either."""
    return "#" * (1 + max(map(len, taken), default=0))
