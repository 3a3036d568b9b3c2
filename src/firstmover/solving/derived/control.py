"""Games in which some followers are controlled: they go where they are sent, and never deviate."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from ...model.costs import Cost
from ...model.game import Game, derived_game
from ...model.parts import Action, Controlled, altered
from ...model.profile import Placement
from .costs import scaled, shifted
from .observed import observed


class Control:
    """So many players of each class. A class that is only partly controlled splits in two."""

    def __init__(self, game: Game, counts: Mapping[str, int]) -> None:
        self.counts = {name: count for name, count in counts.items() if count}
        self.names: dict[str, str] = {}
        """The name of each class's controlled part."""
        taken = {group.name for group in game.followers}
        for group in game.followers:
            if count := self.counts.get(group.name):
                name = group.name
                while count < group.count and name in taken:
                    name += " (controlled)"
                taken.add(name)
                self.names[group.name] = name
        self.origins = {name: origin for origin, name in self.names.items()}
        """The class that each controlled part comes from."""

    def split(self, game: Game) -> Game:
        """The game with each class's controlled players in a `Controlled` class."""
        classes = []
        for group in game.followers:
            count = self.counts.get(group.name, 0)
            if count < group.count or not count:
                classes.append(altered(group, count=group.count - count) if count else group)
            if count:
                classes.append(Controlled.of(group, self.names[group.name], count))
        return derived_game(game.resources, game.leader, tuple(classes), game.nodes)

    def apart(self, followers: Iterable[Placement]) -> tuple[list[Placement], list[Placement]]:
        """The controlled players of a configuration of the split game, and the others."""
        sides: tuple[list[Placement], list[Placement]] = ([], [])
        for p in followers:
            sides[p.follower_class not in self.origins].append(p)
        return sides

    def as_given(self, followers: Iterable[Placement]) -> tuple[Placement, ...]:
        """Placements of the split game, under the names of the user's classes."""
        return tuple(
            Placement(self.origins[p.follower_class], p.action, p.count)
            if p.follower_class in self.origins
            else p
            for p in followers
        )

    def fleet(self, followers: Iterable[Placement]) -> list[Placement]:
        """The first players of each class among these, as its controlled part."""
        wanted, placed = dict(self.counts), []
        for p in followers:
            if taken := min(p.count, wanted.get(p.follower_class, 0)):
                wanted[p.follower_class] -= taken
                placed.append(Placement(self.names[p.follower_class], p.action, taken))
        return merged(placed)

    def chosen(self, followers: Sequence[Placement]) -> list[Placement]:
        """A configuration of whole classes as one of the split game: the first players are controlled."""
        fleet = self.fleet(followers)
        return [*fleet, *merged([*followers, *(replace(p, count=-p.count) for p in self.as_given(fleet))])]


def merged(followers: Iterable[Placement]) -> list[Placement]:
    """One placement for each class and action that is used."""
    counts: Counter[tuple[str, Action]] = Counter()
    for p in followers:
        counts[p.follower_class, p.action] += p.count
    return [Placement(*place, count) for place, count in counts.items() if count]


def loads_of(followers: Iterable[Placement], game: Game | None = None) -> Counter[str]:
    """What these players add to each resource's load in a game. Without one, how many they are there."""
    weights = {group.name: group.weight for group in game.followers} if game else {}
    loads: Counter[str] = Counter()
    for p in followers:
        load = p.count * weights.get(p.follower_class, 1)
        for name in p.action:
            loads[name] += load
    return loads


def pinned(game: Game, fleet: Sequence[Placement], sign: int = 1) -> Game | None:
    """The selfish classes of a split game beside a fleet that stays put, or None if it exceeds a capacity.

    The fleet only shifts costs and takes places. The observer pays `sign` times its cost, with extra costs.
    """
    classes = {group.name: group for group in game.followers}
    own = ((classes[p.follower_class], p) for p in fleet)
    extra = sum((p.count * group.weight * group.extra_cost.of(p.action) for group, p in own), Fraction(0))
    resources, prices = dict(game.resources), dict[str, Cost]()
    for name, load in loads_of(fleet, game).items():
        old = resources[name]
        if old.capacity is not None and load > old.capacity:
            return None
        room = None if old.capacity is None else old.capacity - load
        resources[name] = altered(old, cost=shifted(old.cost, load), capacity=room)
        prices[name] = scaled(shifted(old.cost, load - 1), sign * load, 0 if prices else sign * extra)
    selfish = tuple(group for group in game.followers if group.selfish)
    return observed(derived_game(resources, None, selfish, game.nodes), prices)
