"""A game as methods see it: numbered resources, and followers with equal action sets merged."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import NamedTuple

from ..model.costs import Cost, is_increasing, numbers_of
from ..model.game import Game
from ..model.profile import Choice, Placement, Profile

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


class ScaledCosts:
    """One cost for each resource, times a common denominator: `costs(i, load)` is an exact integer."""

    def __init__(self, costs: Sequence[Cost]) -> None:
        self.forms = tuple(costs)
        self.scale = lcm(*{number.denominator for cost in costs for number in numbers_of(cost)})

    def __call__(self, resource: int, load: int) -> int:
        value = self.forms[resource](load)
        return value.numerator * (self.scale // value.denominator)


class Problem:
    """A game with a leader and listed actions. Here a load counts followers only.

    With v followers on resource i and the leader there with probability p, a follower on it pays
    stay = (1 − p)·cost(i, v) + p·cost(i, v + 1), and one who moves onto it pays join, the same at v + 1.
    Costs may be read one or two loads past the possible ones, where they never decide anything.
    """

    def __init__(self, game: Game, merge: bool = True) -> None:
        assert game.leader is not None
        self.game = game
        self.names = tuple(game.resources)
        self._number = {name: i for i, name in enumerate(self.names)}
        self.cost = ScaledCosts([resource.cost for resource in game.resources.values()])
        self.leader_cost = ScaledCosts([resource.leader_cost for resource in game.resources.values()])
        self.leader_actions = tuple(map(self._numbered, game.leader.actions))
        groups: dict[object, Group] = {}
        for k, group in enumerate(game.followers):
            if group.count:
                actions = tuple(map(self._numbered, group.actions))
                key = frozenset(actions) if merge else k
                size, actions, members = groups.get(key, Group(0, actions, ()))
                groups[key] = Group(size + group.count, actions, (*members, k))
        self.classes = tuple(groups.values())
        self.greatest_load = [0] * len(self.names)
        for merged in self.classes:
            for i in {i for action in merged.actions for i in action}:
                self.greatest_load[i] += merged.size

    def _numbered(self, action: Sequence[str]) -> Resources:
        return tuple(sorted(self._number[name] for name in action))

    @cached_property
    def leader_resources(self) -> frozenset[int]:
        """The resources in some action of the leader."""
        return frozenset(i for action in self.leader_actions for i in action)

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
            is_increasing(cost, self.greatest_load[i] + (i in self.leader_resources))
            for i, cost in enumerate(self.cost.forms)
        )

    def loads(self, configuration: Configuration) -> list[int]:
        """The number of followers on each resource."""
        loads = [0] * len(self.names)
        for group, counts in zip(self.classes, configuration, strict=True):
            for a, count in counts.items():
                for i in group.actions[a]:
                    loads[i] += int(count)
        return loads

    def action_costs(self, loads: Sequence[int]) -> list[int]:
        """What each of the leader's actions costs her at these loads, times `leader_cost.scale`."""
        price = {i: self.leader_cost(i, loads[i] + 1) for i in self.leader_resources}
        return [sum(price[i] for i in action) for action in self.leader_actions]

    def profile(self, strategy: Strategy, configuration: Configuration) -> Profile:
        """The same play in the game's own names, with merged classes dealt back to their members."""
        assert self.game.leader is not None
        placements: dict[int, list[Placement]] = {}
        for group, counts in zip(self.classes, configuration, strict=True):
            left = [[a, int(count)] for a, count in sorted(counts.items(), reverse=True) if count]
            for position, k in enumerate(group.members):
                member = self.game.followers[k]
                own = {self._numbered(action): action for action in member.actions} if position else {}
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
