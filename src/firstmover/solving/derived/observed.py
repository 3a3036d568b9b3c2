"""Games in which the leader only observes: the followers do not feel her, and her cost is the objective.

A derived game is never validated as input. Each one here keeps its followers' actions, so a singleton game
stays one.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction

from ...model.costs import Cost
from ...model.game import Game, derived_game
from ...model.parts import Leader, Resource, altered
from ...model.profile import Choice, Placement, Profile
from .costs import expected, scaled, shifted

FREE = Resource(0)


def fresh_name(taken: Iterable[str]) -> str:
    """A name with which none of `taken` starts."""
    return "#" * (1 + max((len(name) - len(name.lstrip("#")) for name in taken), default=0))


def without_leader(game: Game) -> Game:
    """The followers alone."""
    return derived_game(game.resources, None, game.followers, game.nodes) if game.leader else game


def presence_of(strategy: Sequence[Choice]) -> dict[str, Fraction]:
    """The probability that the leader is on each resource that she may be on."""
    presence: dict[str, Fraction] = defaultdict(Fraction)
    for action, probability in strategy:
        for name in action:
            presence[name] += probability
    return presence


def expecting(game: Game, strategy: Sequence[Choice], leader: Leader | None) -> Game:
    """The followers alone, with the costs that they expect when `leader` commits to `strategy`."""
    resources = dict(game.resources)
    for name, presence in presence_of(strategy).items():
        assert leader is not None
        resources[name] = altered(
            resources[name], cost=expected(resources[name].cost, presence, leader.weight)
        )
    return derived_game(resources, None, game.followers, game.nodes)


def observed(game: Game, prices: Mapping[str, Cost], checkpoint: Callable[[], None] = lambda: None) -> Game:
    """The same followers and equilibria, with a one-action leader who pays `prices`.

    She counts in the load, so the price of a resource with v followers is read at v + 1, and the followers'
    costs are shifted to make up for her. With no prices she sits idle on a resource of her own.
    """
    resources = dict(game.resources)
    for name, price in prices.items():
        checkpoint()
        resources[name] = altered(resources[name], cost=shifted(resources[name].cost, -1), leader_cost=price)
    if not (action := tuple(prices)):
        action = (fresh_name(resources),)
        resources[action[0]] = FREE
    return derived_game(resources, altered(Leader(["_"]), actions=(action,)), game.followers, game.nodes)


def observation(game: Game, followers: Iterable[Placement]) -> Profile:
    """A configuration as a profile of an observed game."""
    assert game.leader is not None
    return Profile((Choice(game.leader.actions[0], Fraction(1)),), tuple(followers))


def leader_price(game: Game, name: str, factor: Fraction | int = 1) -> Cost:
    """`factor` times what the leader pays on a resource whose followers weigh v, at load v + 1."""
    assert game.leader is not None
    resource = game.resources[name]
    cost = shifted(resource.leader_cost, game.leader.weight - 1)
    return scaled(cost, factor, factor * (resource.toll + game.leader.extra_cost.get(name, 0)))
