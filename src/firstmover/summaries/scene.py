"""One profile of an answer, ready to be shown."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ..checker.detours import Detour
from ..checker.prices import ProfilePrices
from ..model.game import Game
from ..model.parts import Resource
from ..model.profile import Choice, Placement, Profile
from ..solving.derived.control import loads_of
from .terms import Terms


@dataclass(frozen=True)
class Scene:
    """`followers` are in equilibrium, and `controlled` players were placed.

    Without a commitment the leader is left out. The two costs are those that the answer states, if it does.
    A plan has the `detours` of its controlled players, and the `loads_before` anybody was steered or
    any toll was added.
    """

    title: str
    terms: Terms
    commitment: tuple[Choice, ...]
    followers: tuple[Placement, ...]
    controlled: tuple[Placement, ...] = ()
    leader_cost: Fraction | None = None
    total_cost: Fraction | None = None
    detours: tuple[Detour, ...] = ()
    loads_before: Mapping[str, int] | None = None

    @property
    def game(self) -> Game:
        """The game, for whoever has made sure that there is one."""
        assert self.terms.game is not None
        return self.terms.game

    @property
    def is_shared(self) -> bool:
        """Whether some players are controlled and others selfish."""
        return bool(self.controlled and self.followers)

    @cached_property
    def played(self) -> list[Choice]:
        """The actions that the leader plays, likeliest first."""
        return sorted((choice for choice in self.commitment if choice.probability), key=lambda c: -c[1])

    @cached_property
    def presence(self) -> dict[str, Fraction]:
        """The probability that the leader is on a resource, for those that she may be on."""
        shares: dict[str, Fraction] = {}
        for action, share in self.played:
            for name in action:
                shares[name] = shares.get(name, Fraction(0)) + share
        return shares

    @cached_property
    def controlled_loads(self) -> Counter[str]:
        """What the controlled players add to each resource's load."""
        return loads_of(self.controlled, self.terms.game)

    @cached_property
    def loads(self) -> dict[str, int]:
        """The weight of all players but the leader on each resource, in the game's order."""
        used = loads_of(self.followers, self.terms.game) + self.controlled_loads
        return {name: used[name] for name in (self.terms.game.resources if self.terms.game else used)}

    @cached_property
    def capacities(self) -> dict[str, int]:
        """The capacity of each resource that has one."""
        resources = self.terms.game.resources if self.terms.game else {}
        return {name: part.capacity for name, part in resources.items() if part.capacity is not None}

    def is_full(self, name: str) -> bool:
        """Whether a resource's load has reached its capacity."""
        return self.capacities.get(name) == self.loads[name]

    @cached_property
    def links(self) -> dict[str, Resource]:
        """The resources that are links of a network."""
        resources = self.terms.game.resources if self.terms.game else {}
        return {name: link for name, link in resources.items() if link.tail is not None}

    @cached_property
    def link_tolls(self) -> dict[str, Fraction]:
        """The toll of each link that has one."""
        return {name: link.toll for name, link in self.links.items() if link.toll}

    @cached_property
    def prices(self) -> ProfilePrices:
        """The checker's prices at these loads."""
        return ProfilePrices(self.game, Profile(self.commitment, self.followers + self.controlled))

    def price(self, name: str) -> Fraction:
        """What each follower expects a resource to cost before its toll, or the first if it is unused."""
        return self.prices.cost(name, max(1, self.loads[name]))
