"""A game as methods see it: numbered resources, and followers with equal actions and costs merged."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import accumulate
from math import lcm
from operator import mul
from typing import NamedTuple

from ...model.costs import Cost, Polynomial, cost_range, is_formula, is_increasing, numbers_of, turning_loads
from ...model.game import Game
from ...model.parts import ExtraCosts, FollowerClass, Leader
from ...model.polynomials import horner, tabulate
from ...model.profile import Choice, Placement, Profile
from .folding import charged, foldable

NO_REFUNDS = ExtraCosts({})
_REMEMBERED = 4096
_SAMPLE, _DIP = 32, 0.1
"""So many resources are looked at, and a fall by this share of the price is small."""

Resources = tuple[int, ...]
Strategy = Mapping[int, Fraction]
"""The probability of each of the leader's actions, by its number. Missing actions have none."""
Configuration = Sequence[Mapping[int, int]]
"""For each class, the number of followers on each of its actions. Missing actions have none."""


class Group(NamedTuple):
    """`size` followers with the same actions, drawn from the game's classes numbered in `members`."""

    size: int
    actions: tuple[Resources, ...]
    members: tuple[int, ...]
    extra: tuple[int, ...]
    """The extra cost of each action, in the units of `Problem.cost`."""
    selfish: bool
    """False for a controlled class, which has no equilibrium condition."""
    weight: int
    """What each adds to a load."""

    def is_disjoint(self) -> bool:
        """Whether no two of its actions share a resource."""
        return sum(map(len, self.actions)) == len(set[int]().union(*self.actions))


class ScaledCosts:
    """One cost for each resource, times a common denominator: `costs(i, load)` is an exact integer."""

    def __init__(self, costs: Sequence[Cost], extras: Iterable[Mapping[str, Fraction]] = ()) -> None:
        """The denominator also serves these `extras`."""
        self.forms = tuple(costs)
        lists = [*map(numbers_of, costs), *(extra.values() for extra in extras)]
        self.scale = lcm(*{number.denominator for numbers in lists for number in numbers})
        self._known: dict[tuple[int, int], int] = {}
        self._integers = {
            i: [int(a * self.scale) for a in cost.coefficients]
            for i, cost in enumerate(costs)
            if isinstance(cost, Polynomial)
        }

    def extra(self, payer: Leader | FollowerClass) -> tuple[int, ...]:
        """The extra cost of each of a player's actions."""
        own = payer.extra_cost.times(self.scale)
        return tuple([sum([own.get(name, 0) for name in action]) if own else 0 for action in payer.actions])

    def __call__(self, resource: int, load: int) -> int:
        if coefficients := self._integers.get(resource):
            return horner(coefficients, int(load))
        if (cost := self._known.get((resource, load))) is None:
            value = self.forms[resource](load)
            cost = value.numerator * (self.scale // value.denominator)
            if len(self._known) < _REMEMBERED:
                self._known[resource, load] = cost
        return cost

    def of(self, resource: int) -> Callable[[int], int]:
        """One resource's cost by load, for those who ask very often."""
        coefficients = self._integers.get(resource)
        return partial(horner, coefficients) if coefficients else partial(self, resource)

    def over(self, resource: int, first: int, last: int) -> list[int]:
        """The costs at the loads from `first` to `last`. Past a table's end they are computed once."""
        if coefficients := self._integers.get(resource):
            return tabulate(coefficients, first, last)
        end = (
            last
            if is_formula(self.forms[resource])
            else min(last, max(first, len(numbers_of(self.forms[resource]))))
        )
        costs = [self(resource, load) for load in range(first, end + 1)]
        return costs + costs[-1:] * (last - end)


class Problem:
    """A game with a leader and listed actions. Here a load is the weight of the followers only.

    With the load v on resource i and the leader there with probability p, a follower on it pays
    stay = (1 − p)·price(i, v) + p·price(i, v, beside), and one of weight w who moves onto it pays join,
    the same at v + w. Capacities and the leader's weight enter through `price` and `leader_price`.
    """

    def __init__(
        self, game: Game, merge: bool = True, fold: bool = True, refunds: ExtraCosts = NO_REFUNDS
    ) -> None:
        """Without `merge`, the classes and resources are just those of the game.

        Without `fold` its constant resources stay, as they must if players outside the game may load them.
        `refunds` are those of a total.
        """
        assert game.leader is not None
        self.game = game
        assert not any(resource.toll for resource in game.resources.values())
        folded = {
            name: game.resources[name] for name in (foldable(game) if merge and fold and not refunds else ())
        }
        self.names = tuple(name for name in game.resources if name not in folded)
        resources = [game.resources[name] for name in self.names]
        constants = {name: resource.cost(1) for name, resource in folded.items()}
        followers = [charged(group, constants) for group in game.followers]
        leader = charged(game.leader, {name: resource.leader_cost(1) for name, resource in folded.items()})
        self._number = {name: i for i, name in enumerate(self.names)}
        self.cost = ScaledCosts(
            [resource.cost for resource in resources], [refunds, *(c.extra_cost for c in followers)]
        )
        self.refunds = [int(refunds.get(name, 0) * self.cost.scale) for name in self.names]
        self.leader_cost = ScaledCosts([resource.leader_cost for resource in resources], [leader.extra_cost])
        self.weight, self.leader_extra = game.leader.weight, self.leader_cost.extra(leader)
        self.leader_actions = tuple(map(self.numbered, game.leader.actions))
        groups: dict[object, Group] = {}
        for k, group in enumerate(followers):
            if group.count:
                actions, extra = tuple(map(self.numbered, group.actions)), self.cost.extra(group)
                kind = group.selfish, group.weight
                key = (frozenset(zip(actions, extra, strict=True)), kind) if merge else k
                like = groups.get(key, Group(0, actions, (), extra, *kind))
                groups[key] = like._replace(size=like.size + group.count, members=(*like.members, k))
        self.classes = tuple(groups.values())
        self.greatest_load = [0] * len(self.names)
        for merged in self.classes:
            for i in {i for action in merged.actions for i in action}:
                self.greatest_load[i] += merged.size * merged.weight
        self.weights = tuple(sorted({group.weight for group in self.classes} or {1}))
        """The followers' distinct weights. Each has a join price of its own."""
        self.weighted = self.weights != (1,)
        self.capacity: list[int | None] = [None] * len(self.names)
        """None where every follower who could come has room."""
        for i, resource in enumerate(resources):
            if resource.capacity is not None and resource.capacity < self.greatest_load[i]:
                self.capacity[i] = self.greatest_load[i] = resource.capacity
        self.has_capacities = any(capacity is not None for capacity in self.capacity)
        self.has_extra_costs = any(self.leader_extra) or any(any(group.extra) for group in self.classes)
        self.all_selfish = all(group.selfish for group in self.classes)

    def price(self, resource: int, followers: int, beside: bool = False) -> int:
        """What a follower pays at that load of `followers`, alone or `beside` the leader, times `cost.scale`.

        Past a capacity it is `full_price`. Any other impossible load is priced as the nearest possible one.
        """
        if followers > (greatest := self.greatest_load[resource]):
            if self.capacity[resource] is not None:
                return self.full_price
            followers = greatest
        shared = beside and resource in self.leader_resources
        return self.cost(resource, max(1, followers) + (self.weight if shared else 0))

    def prices(self, resource: int, low: int, high: int, beside: bool = False) -> list[int]:
        """`price` for each number of followers from `low` to `high`."""
        first, last = max(1, low), min(high, self.greatest_load[resource])
        shift = self.weight if beside and resource in self.leader_resources else 0
        return [
            *(self.price(resource, v, beside) for v in range(low, min(first, high + 1))),
            *self.cost.over(resource, first + shift, last + shift),
            *(self.price(resource, v, beside) for v in range(max(first, last + 1), high + 1)),
        ]

    def leader_price(self, resource: int, followers: int) -> int:
        """What the leader pays there beside so many followers, times `leader_cost.scale`."""
        return self.leader_cost(resource, followers + self.weight)

    def is_full(self, resource: int, followers: int, weight: int = 1) -> bool:
        """Whether a resource with that load turns a follower of this weight away."""
        capacity = self.capacity[resource]
        return capacity is not None and followers + weight > capacity

    @cached_property
    def full_price(self) -> int:
        """More than any move can gain elsewhere, so that a move onto a full resource is no move."""
        ends = [
            end * self.cost.scale
            for cost, load in zip(self.cost.forms, self.greatest_load, strict=True)
            for end in cost_range(cost, 1, max(1, load) + self.weight)
        ]
        longest = max((len(action) for group in self.classes for action in group.actions), default=1)
        spread = max((max(group.extra) - min(group.extra) for group in self.classes), default=0)
        return longest * int(max([Fraction(0), *ends]) - min([Fraction(0), *ends])) + spread + 1

    def pays(self, group: Group, payers: Collection[str]) -> bool:
        """Whether a class is among the payers of a total, who are everyone or the controlled."""
        return self.game.followers[group.members[0]].name in payers

    def fits(self, loads: Sequence[int]) -> bool:
        """Whether these loads respect the capacities."""
        return not self.has_capacities or all(map(int.__le__, loads, self.greatest_load))

    def numbered(self, action: Sequence[str]) -> Resources:
        """An action of the game, as it appears here."""
        return tuple(sorted([self._number[name] for name in action if name in self._number]))

    @cached_property
    def leader_resources(self) -> frozenset[int]:
        """The resources in some action of the leader."""
        return frozenset(i for action in self.leader_actions for i in action)

    @cached_property
    def leader_actions_on(self) -> list[list[int]]:
        """For each resource, the leader's actions that hold it."""
        holders: list[list[int]] = [[] for _ in self.names]
        for b, action in enumerate(self.leader_actions):
            for i in action:
                holders[i].append(b)
        return holders

    @cached_property
    def singleton_followers(self) -> bool:
        """Whether every follower's action is one resource."""
        return all(len(action) == 1 for group in self.classes for action in group.actions)

    @cached_property
    def singleton_leader(self) -> bool:
        """Whether every action of the leader is one resource."""
        return all(len(action) == 1 for action in self.leader_actions)

    @cached_property
    def increasing(self) -> bool:
        """Whether no follower's cost ever falls as a load grows, over the loads that are possible."""
        return all(
            is_increasing(cost, self.greatest_load[i] + self.weight * (i in self.leader_resources))
            for i, cost in enumerate(self.cost.forms)
        )

    @cached_property
    def mostly_rising(self) -> bool:
        """Whether a sample of the costs falls by little, on average. It only guides choices."""
        falls = []
        for i in range(0, len(self.names), 1 + len(self.names) // _SAMPLE):
            top = max(1, self.greatest_load[i] + self.weight * (i in self.leader_resources))
            costs = [self.cost(i, load) for load in turning_loads(self.cost.forms[i], 1, top)]
            pairs = zip(accumulate(costs, max), costs, strict=True)
            falls.append(max((peak - cost) / max(1, abs(peak), abs(cost)) for peak, cost in pairs))
        return sum(falls) <= _DIP * len(falls)

    def loads(self, configuration: Configuration) -> list[int]:
        """The weight of the followers on each resource."""
        loads = [0] * len(self.names)
        for group, counts in zip(self.classes, configuration, strict=True):
            for a, count in counts.items():
                for i in group.actions[a]:
                    loads[i] += int(count) * group.weight
        return loads

    def action_costs(self, loads: Sequence[int]) -> list[int]:
        """What each of the leader's actions costs her at these loads, times `leader_cost.scale`."""
        price = {i: self.leader_price(i, loads[i]) for i in self.leader_resources}
        actions = zip(self.leader_actions, self.leader_extra, strict=True)
        return [sum((price[i] for i in action), extra) for action, extra in actions]

    def total(self, configuration: Configuration, loads: Sequence[int], payers: Collection[str]) -> int:
        """What the `payers` pay together, less the refunds, times `cost.scale`."""
        stay, paid = [*map(self.price, range(len(loads)), loads)], 0
        for group, counts in zip(self.classes, configuration, strict=True):
            for a, count in counts.items() if self.pays(group, payers) else ():
                paid += count * group.weight * sum((stay[i] for i in group.actions[a]), group.extra[a])
        return paid - sum(map(mul, self.refunds, loads))

    def cheapest(self, price: Callable[[int], int]) -> list[int]:
        """For each singleton class, the least price of its resources, with its extra cost."""
        return [
            min([price(i) + extra for (i,), extra in zip(group.actions, group.extra, strict=True)])
            for group in self.classes
        ]

    def slot(self, class_name: str, resources: Resources) -> tuple[int, int]:
        """The numbers of a class of the game, and of its action on these sorted resources."""
        t = self._class_number[class_name]
        return t, self.classes[t].actions.index(resources)

    @cached_property
    def _class_number(self) -> dict[str, int]:
        return {self.game.followers[k].name: t for t, group in enumerate(self.classes) for k in group.members}

    def configuration(self, followers: Iterable[Placement]) -> Configuration:
        """The inverse of `profile`, for the followers."""
        counts = [Counter[int]() for _ in self.classes]
        for p in followers:
            t, a = self.slot(p.follower_class, self.numbered(p.action))
            counts[t][a] += p.count
        return counts

    def profile(self, strategy: Strategy, configuration: Configuration) -> Profile:
        """The same play in the game's own names, with merged classes dealt back to their members."""
        assert self.game.leader is not None
        placements: dict[int, list[Placement]] = {}
        for group, counts in zip(self.classes, configuration, strict=True):
            left = [[a, int(count)] for a, count in sorted(counts.items(), reverse=True) if count]
            for position, k in enumerate(group.members):
                member = self.game.followers[k]
                own = {self.numbered(action): action for action in member.actions} if position else {}
                wanted, placements[k] = member.count, []
                while wanted and left:
                    a, taken = left[-1][0], min(wanted, left[-1][1])
                    action = own[group.actions[a]] if position else member.actions[a]
                    placements[k].append(Placement(member.name, action, taken))
                    wanted -= taken
                    left[-1][1] -= taken
                    if not left[-1][1]:
                        left.pop()
        return Profile(
            tuple(Choice(self.game.leader.actions[b], Fraction(p)) for b, p in sorted(strategy.items()) if p),
            tuple(placement for k in sorted(placements) for placement in placements[k]),
        )
