"""Is this profile an equilibrium, and what does it cost?"""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from math import lcm

from ..model.existence import why_equilibria_exist
from ..model.game import Game, expect_game, is_weighted
from ..model.numbers import rounded, text_of
from ..model.parts import Action, FollowerClass, Leader
from ..model.profile import Placement, Profile
from ..model.result import NO_EQUILIBRIUM, Result, expect_result
from ..model.wording import ActionNames, counted, mismatch
from .prices import ProfilePrices
from .roads import Roads, in_travel_order


@dataclass(frozen=True)
class Standing:
    """What the followers of one placement pay, beside the best other action (None if there is none).

    That action is sought only on request, as on a network it is quicker to see that none is better.
    """

    placement: Placement
    weight: int
    cost: Fraction
    """What one of them pays, with tolls."""
    content: bool
    _find: Callable[[], tuple[int, Action] | None] | None = field(repr=False, compare=False)
    _scale: int = field(repr=False, compare=False)

    @cached_property
    def _best(self) -> tuple[int, Action] | None:
        return self._find() if self._find else None

    @property
    def alternative(self) -> Action | None:
        """The best other action."""
        return self._best[1] if self._best else None

    @property
    def alternative_cost(self) -> Fraction | None:
        """What a follower would pay there."""
        return Fraction(self._best[0], self._scale) if self._best else None


@dataclass(frozen=True)
class Audit:
    """The checker's findings. The profile is an equilibrium exactly when `problems` is empty."""

    problems: tuple[str, ...]
    leader_cost: Fraction = Fraction(0)
    loads: Mapping[str, int] = field(default_factory=dict)
    standings: tuple[Standing, ...] = ()
    tolls: Mapping[str, Fraction] = field(default_factory=dict)
    """Those of the game that are not 0."""

    @property
    def total(self) -> Fraction:
        """The followers' total cost, which leaves out the tolls."""
        return self.paid_by(None) - self.revenue(self.tolls)

    @property
    def collected(self) -> Fraction | None:
        """The revenue of the game's tolls, or None if it has none."""
        return self.revenue(self.tolls) if self.tolls else None

    def paid_by(self, classes: Container[str] | None) -> Fraction:
        """What some classes, or all, pay together with tolls. Each follower counts `weight` times."""
        total = sum(  # adding integers spares a city's long fractions
            s.placement.count * s.weight * s.cost.numerator * (s._scale // s.cost.denominator)
            for s in self.standings
            if classes is None or s.placement.follower_class in classes
        )
        return Fraction(total, self.standings[0]._scale if self.standings else 1)

    def revenue(self, tolls: Mapping[str, Fraction]) -> Fraction:
        """Each toll times its resource's load."""
        return sum((toll * self.loads[name] for name, toll in tolls.items()), Fraction(0))


def check(game: Game, result: Result) -> list[str]:
    """What is wrong with a result. The list is empty if it shows an equilibrium at the stated cost.

    The check cannot confirm a bound or a claim of optimality, only that they fit the profile shown.
    """
    expect_game(game)
    expect_result(result)
    if result.status == NO_EQUILIBRIUM and result.followers is None:
        return list(sure_existence(game))
    if result.leader_strategy is None or result.followers is None or result.leader_cost is None:
        return ["The result holds no profile. Solve again with a longer time limit."]
    found = audit(game, Profile(result.leader_strategy, result.followers))
    if not found.loads:
        return list(found.problems)
    problems = list(found.problems)
    if found.leader_cost != result.leader_cost:
        problems.append(f"The leader pays {mismatch(found.leader_cost, result.leader_cost)}.")
    if result.loads is not None and +Counter(result.loads) != +Counter(found.loads):
        problems.append("The stated loads are not those of the followers' actions.")
    problems += revenue_problems(found, result.revenue)
    if result.commitment == "pure" and sum(share > 0 for _, share in result.leader_strategy) > 1:
        problems.append("The commitment is stated to be pure, but it mixes several actions.")
    if result.lower_bound > result.upper_bound:
        problems.append("The lower bound lies above the upper bound.")
    elif result.ties == "optimistic" and result.lower_bound > found.leader_cost:
        problems.append("The lower bound lies above the cost of the profile shown.")
    if result.status == "optimal" and not result.lower_bound == result.upper_bound == result.leader_cost:
        problems.append("The status is optimal, but the bounds do not meet at the leader's cost.")
    return problems


def sure_existence(game: Game) -> Iterator[str]:
    """What is wrong with any claim that this game has no equilibrium, if it is of a kind that has one."""
    if reason := why_equilibria_exist(game):
        yield f"No equilibrium is stated to exist, but one does, since {reason}."


def revenue_problems(found: Audit, stated: Fraction | None) -> Iterator[str]:
    """Test the revenue, if it is stated."""
    if stated is not None and stated != (revenue := found.revenue(found.tolls)):
        yield f"The revenue is {mismatch(revenue, stated)}."


def audit(game: Game, profile: Profile, checkpoint: Callable[[], None] = lambda: None) -> Audit:
    """Check a profile against the definition, in time that does not depend on the number of followers."""
    if problems := tuple(_malformed(game, profile, checkpoint)):
        return Audit(problems)
    prices = ProfilePrices(game, profile)
    if problems := tuple(_overfull(game, prices.loads)):
        return Audit(problems)
    leader_cost = sum((share * prices.leader(name) for name, share in prices.presence.items()), Fraction(0))
    standings, label = tuple(_standings(game, profile, prices, checkpoint)), ActionNames(game.resources)
    problems = tuple(
        f"A follower of class {s.placement.follower_class} pays {rounded(s.cost)} on "
        f"{label(s.placement.action)}, and would save {rounded(s.cost - s.alternative_cost)} "
        f"on {label(s.alternative)}."
        for s in standings
        if not s.content and s.alternative is not None and s.alternative_cost is not None
    )
    tolls = {name: resource.toll for name, resource in game.resources.items() if resource.toll}
    return Audit(problems, leader_cost, prices.loads, standings, tolls)


def _malformed(game: Game, profile: Profile, checkpoint: Callable[[], None]) -> Iterator[str]:
    if game.leader is None:
        if profile.leader_strategy:
            yield "The profile has a commitment, but the game has no leader."
    else:
        played = [action for action, _ in profile.leader_strategy]
        yield from _foreign(game, game.leader, "the leader", played)
        if any(probability < 0 for _, probability in profile.leader_strategy):
            yield "The commitment has a negative probability."
        if (total := sum((probability for _, probability in profile.leader_strategy), Fraction(0))) != 1:
            yield f"The commitment's probabilities sum to {text_of(total)}, not 1."
    placed = defaultdict(list)
    for placement in profile.followers:
        placed[placement.follower_class].append(placement)
    for group in game.followers:
        checkpoint()
        own = placed.pop(group.name, [])
        yield from _foreign(game, group, f"class {group.name}", [placement.action for placement in own])
        if any(placement.count < 0 for placement in own):
            yield f"Class {group.name} has a negative count on an action."
        if (count := sum(placement.count for placement in own)) != group.count:
            size = counted(group.count, "follower")
            yield f"Class {group.name} has {size}, but the profile places {count:,}."
    for name in placed:
        yield f"The game has no class {name}."


def _overfull(game: Game, loads: Mapping[str, int]) -> Iterator[str]:
    for name, resource in game.resources.items():
        if resource.capacity is not None and loads[name] > resource.capacity:
            held = f"a load of {loads[name]:,}" if is_weighted(game) else counted(loads[name], "follower")
            yield f"{name} holds {held}, but its capacity is {resource.capacity:,}."


def _foreign(game: Game, player: Leader | FollowerClass, who: str, played: list[Action]) -> Iterator[str]:
    """An action that is refused is quoted by its resources, as the profile gives it."""
    allowed = {frozenset(action) for action in player.actions}
    for action in played:
        if player.origin is not None and player.destination is not None:
            if in_travel_order(game, player.origin, player.destination, action) is None:
                yield (
                    f"{' + '.join(action)} is not an action of {who}: it is no simple route from "
                    f"{player.origin} to {player.destination} through nodes that may be passed."
                )
        elif frozenset(action) not in allowed or len(set(action)) < len(action):
            yield f"{' + '.join(action)} is not an action of {who}."


def _standings(
    game: Game, profile: Profile, prices: ProfilePrices, checkpoint: Callable[[], None]
) -> Iterator[Standing]:
    loads = prices.loads
    staying = {name: prices.follower(name, load) for name, load in loads.items() if load}
    classes = {group.name: group for group in game.followers}
    joining = {
        weight: {name: prices.follower(name, load + weight) for name, load in loads.items()}
        for weight in {group.weight for group in game.followers if group.count and group.selfish}
    }
    extras = {cost.denominator for group in game.followers for cost in group.extra_cost.values()}
    joins = (price for own in joining.values() for price in own.values())
    scale = lcm(*{price.denominator for price in (*staying.values(), *joins)}, *extras)
    rooms = {name: r.capacity - loads[name] for name, r in game.resources.items() if r.capacity is not None}
    stay, join, full, roads, restless = _scaled(staying, scale), {}, {}, {}, set[Placement]()
    for weight, own in joining.items():
        join[weight], full[weight] = _scaled(own, scale), {name for name in rooms if rooms[name] < weight}
        if travellers := [
            c for c in game.followers if c.origin is not None and c.selfish and c.weight == weight
        ]:
            roads[weight] = network = Roads(game, travellers, scale, stay, join[weight], full[weight])
            travelling = [p for p in profile.followers if p.count and p.follower_class in network.trips]
            restless |= network.restless(travelling, checkpoint)
    menus: dict[str, _Menu] = {}
    for placement in profile.followers:
        if not placement.count:
            continue
        checkpoint()
        group, action = classes[placement.follower_class], placement.action
        cost = Fraction(sum(map(stay.__getitem__, action)), scale)
        if group.extra_cost:
            cost += group.extra_cost.of(action)
        if not group.selfish:
            find, content = None, True
        elif group.origin is not None:
            find = partial(roads[group.weight].best_alternative, group, action)
            content = placement not in restless
        else:
            if group.name not in menus:
                menus[group.name] = _Menu(group, scale, stay, join[group.weight], full[group.weight])
            find = partial(menus[group.name].best_alternative, action)
            content = (best := find()) is None or best[0] * cost.denominator >= cost.numerator * scale
        yield Standing(placement, group.weight, cost, content, find, scale)


def _scaled(prices: Mapping[str, Fraction], scale: int) -> dict[str, int]:
    return {name: price.numerator * (scale // price.denominator) for name, price in prices.items()}


class _Menu:
    """A class's actions, priced for a follower who moves to them."""

    def __init__(
        self, group: FollowerClass, scale: int, stay: dict[str, int], join: dict[str, int], full: set[str]
    ) -> None:
        self.stay, self.join, self.full = stay, join, full
        self.extra = _scaled(group.extra_cost, scale)
        self.by_price = sorted((self._price(a, set()), a) for a in group.actions if full.isdisjoint(a))
        self.holding = defaultdict(list)
        for action in group.actions:
            for name in action:
                self.holding[name].append(action)

    def _price(self, action: Action, kept: set[str]) -> int:
        return sum(
            (self.stay if name in kept else self.join)[name] + self.extra.get(name, 0) for name in action
        )

    def best_alternative(self, current: Action) -> tuple[int, Action] | None:
        """The cheapest other action with room. A resource that she keeps does not change its load."""
        kept = set(current)
        offers = [
            (self._price(action, kept), action)
            for action in {action for name in kept for action in self.holding[name]}
            if set(action) != kept and self.full.isdisjoint(set(action) - kept)
        ]
        if disjoint := next((offer for offer in self.by_price if kept.isdisjoint(offer[1])), None):
            offers.append(disjoint)
        return min(offers, default=None)
