"""An observer whose cost is the followers' total."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from ...methods.core.bounds import most_followers
from ...methods.core.contract import GaveUp, Total
from ...model.costs import Cost, Polynomial, Power, numbers_of
from ...model.game import Game, derived_game
from ...model.parts import Action, FollowerClass, altered
from ...model.profile import Placement, Profile
from .costs import ZERO, polynomial, scaled, shifted, steps
from .observed import FREE, fresh_name, observation, observed

MAX_LISTED_COSTS = 200_000
"""How many entries the tables of a derived game may have. Past that, another form is chosen."""


class Metered:
    """The observer's cost plus `offset` is the total's objective, in a game with listed actions.

    The v followers of a resource pay v·cost(v), and also v times any extra cost that all its users share.
    What is left is a constant for each class and action. Each such constant gets a meter: a free resource
    that those actions hold, on which the observer pays it for each follower. A list of costs that would be
    too long leaves its last step to the meters too. A game that needs no meter stays a singleton game.
    """

    def __init__(self, game: Game, total: Total, checkpoint: Callable[[], None]) -> None:
        sign = total.sign
        self._own, self._tag, self._sign = game.resources, fresh_name(game.resources), sign
        self._meters: dict[Fraction, str] = {}
        self._actions: dict[tuple[str, frozenset[str]], Action] = {}
        self.offset = ZERO
        loads = {name: load for name, load in most_followers(game).items() if load}
        shared, prices, rest = _shared_extras(game), {}, {}
        added = {name: shared.get(name, ZERO) - total.refunds.get(name, 0) for name in loads}
        costs = {name: scaled(game.resources[name].cost, sign, sign * added[name]) for name in loads}
        short = sum(loads[name] for name in loads if not _is_formula(costs[name])) <= MAX_LISTED_COSTS
        for name, cost in costs.items():
            checkpoint()
            prices[name], tail = _total(cost, loads[name], short)
            if left := tail - sign * shared.get(name, 0):
                rest[name] = left
        followers = []
        for group in game.followers:
            checkpoint()
            followers.append(self._with_meters(group, rest))
        prices |= {name: polynomial([-rate, rate]) for rate, name in self._meters.items()}
        resources = {**game.resources, **dict.fromkeys(self._meters.values(), FREE)}
        self.game = observed(derived_game(resources, None, tuple(followers), game.nodes), prices, checkpoint)

    def _with_meters(self, group: FollowerClass, rest: Mapping[str, Fraction]) -> FollowerClass:
        def rate(name: str) -> Fraction:
            return rest.get(name, ZERO) + self._sign * group.extra_cost.get(name, 0)

        if not (group.count and (rest or group.extra_cost)):
            return group
        rates = [sum(map(rate, action), ZERO) for action in group.actions]
        self.offset += group.count * group.weight * (least := min(rates))
        for action, own in zip(group.actions, rates, strict=True):
            if own > least:
                meter = self._meters.setdefault(own - least, f"{self._tag}{len(self._meters)}")
                self._actions[group.name, frozenset(action)] = (*action, meter)
        return altered(group, actions=tuple(self._action(group.name, a) for a in group.actions))

    def _action(self, class_name: str, action: Action) -> Action:
        return self._actions.get((class_name, frozenset(action)), action)

    def profile(self, followers: Iterable[Placement]) -> Profile:
        """A configuration of the original game as a profile of this one."""
        return observation(
            self.game, (replace(p, action=self._action(p.follower_class, p.action)) for p in followers)
        )

    def original(self, profile: Profile) -> list[Placement]:
        """The other way round."""
        return [
            p if p.action[-1] in self._own else replace(p, action=p.action[:-1]) for p in profile.followers
        ]


def _shared_extras(game: Game) -> dict[str, Fraction]:
    """For each resource, the least extra cost of any class that may use it."""
    names = {name for group in game.followers for name in group.extra_cost}
    least: dict[str, Fraction] = {}
    for group in game.followers:
        usable = {name for a in group.actions for name in a} & names
        for name in usable if group.count else ():
            extra = group.extra_cost.get(name, ZERO)
            least[name] = min(least.get(name, extra), extra)
    return least


def _is_formula(cost: Cost) -> bool:
    return isinstance(cost, Polynomial) or len(numbers_of(cost)) == 1


def _total(cost: Cost, most: int, short: bool) -> tuple[Cost, Fraction]:
    """A price and a rate, with price(v + 1) + rate·v = v·cost(v) for up to `most` followers."""
    numbers = numbers_of(cost)
    if _is_formula(cost):
        return shifted(polynomial([ZERO, *numbers]), -1), ZERO
    if short or most <= len(numbers):
        return steps(v * cost(v) for v in range(most + 1)), ZERO
    if isinstance(cost, Power):
        raise GaveUp(f"A total of fractional powers would need tables of over {MAX_LISTED_COSTS:,} loads.")
    return steps(v * (cost(v) - numbers[-1]) for v in range(len(numbers) + 1)), numbers[-1]
