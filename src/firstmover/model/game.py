"""The immutable game, validated once when it is built."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from types import MappingProxyType
from typing import Any, Self

from . import file_forms as forms
from .arrays import ResourceRows
from .costs import Function, Power, Table, numbers_of
from .errors import GameError, entries, expect_list, expect_name, expect_object, shown, suggestion
from .float_noise import warn_of_float_noise
from .header import check_header, header
from .limits import MAX_ENTRIES
from .network import check_network, greatest_loads_of
from .numbers import exact, json_of
from .parts import FollowerClass, Leader, Node, Resource, altered
from .size import check_size, check_written_size

_FORMAT = "firstmover-game"
CLASS_WEIGHT = "class weight"
_SINCE = {"capacity": 2, "extra_cost": 2, "weight": 2, "unit": 2, CLASS_WEIGHT: 3, "toll": 3, "power": 3}
_SINCE |= {"geometry": 3, "crs": 3}


@dataclass(frozen=True, init=False, repr=False)
class Game:
    """A Stackelberg congestion game.

    `resources` maps each name to a `Resource`, or just to its cost. `leader` is a `Leader` or a list of
    actions, and only `nash` accepts a game without one. Every part may also be given in its file form.
    A player stands for `unit` vehicles, which changes only what a person is shown. `crs` names the
    coordinate system of the nodes and the links' geometry, such as "EPSG:3735", for maps.
    """

    resources: Mapping[str, Resource]
    leader: Leader | None
    followers: tuple[FollowerClass, ...]
    name: str | None
    nodes: Mapping[str, Node]
    unit: Fraction
    crs: str | None

    def __init__(
        self,
        resources: Mapping[str, Any],
        leader: Any = None,
        followers: Iterable[Any] = (),
        name: str | None = None,
        nodes: Mapping[str, Any] | None = None,
        *,
        unit: Any = 1,
        crs: str | None = None,
    ) -> None:
        classes = expect_list(followers, "followers", "follower classes")
        fields = {
            "resources": forms.read_named(resources, "resources", forms.read_resource),
            "leader": forms.read_leader(leader),
            "followers": tuple(forms.read_follower_class(item, k) for k, item in enumerate(classes)),
            "name": name
            if name is None or (isinstance(name, str) and not name)
            else expect_name(name, "name"),
            "nodes": forms.read_named({} if nodes is None else nodes, "nodes", forms.read_node),
            "unit": exact(unit, "unit"),
            "crs": None if crs is None else expect_name(crs, "crs"),
        }
        for key, value in fields.items():
            object.__setattr__(self, key, value)
        if self.unit <= 0:
            raise GameError(f"unit is {shown(unit)}. Write how many vehicles a player stands for, above 0.")
        _check_names(self)
        object.__setattr__(self, "resources", _tabulated(self))
        check_size(self.resources, [player for _, player in players(self)])
        check_network(self.resources, self.nodes, dict(players(self)))
        _check_tables(self)
        warn_of_float_noise(_cost_numbers(self))

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> Self:
        """Build a game from the object that a game file holds."""
        version = check_header(document, _FORMAT)
        optional = ["name", "leader", "nodes", "unit", "crs"]
        expect_object(document, "The game", ["format", "version", "resources", "followers"], optional)
        if isinstance(document["resources"], Mapping):
            for name, resource in document["resources"].items():
                expect_object(resource, f"resources.{name}", ["cost"], forms.RESOURCE_KEYS)
            check_written_size(document["resources"].values())
        if "leader" in document:
            expect_object(document["leader"], "leader", optional=forms.LEADER_KEYS)
        game = cls(**{key: value for key, value in document.items() if key not in ("format", "version")})
        if (needed := lowest_version(game)) > version:
            key = next(key for key in _newer_keys(game) if _SINCE[key] == needed)
            named = 'a class\'s "weight"' if key == CLASS_WEIGHT else f'"{key}"'
            raise GameError(
                f'version is {version}, but {named} is a key of version {needed}. Write "version": {needed}.'
            )
        return game

    @classmethod
    def from_tables(
        cls,
        cost: Any,
        leader: Iterable[Any] | None,
        followers: Iterable[tuple[int, Iterable[Any]] | tuple[int, Iterable[Any], int]],
        *,
        leader_cost: Any = None,
        names: Iterable[str] | None = None,
        capacity: Any = None,
        extra_cost: Any = None,
        leader_extra_cost: Any = None,
        weight: Any = 1,
        toll: Any = None,
    ) -> Self:
        """Build a game from arrays with a row for each resource and a column for each load from 1.

        Actions name resources by row number. Each follower class is a pair (count, actions), or a triple
        (count, actions, weight). The argument `weight` is the leader's. `capacity`, `toll`,
        `leader_extra_cost` and each class's row of `extra_cost` have an entry for each resource, or map
        some resources to theirs. The labels of a series or a data frame count where they name resources.
        """
        rows = ResourceRows(cost, leader_cost, names)
        classes = rows.followers(followers, extra_cost)
        return cls(rows.resources(capacity, toll), rows.leader(leader, weight, leader_extra_cost), classes)

    def to_dict(self) -> dict[str, Any]:
        """The object that a game file holds."""
        document = header(_FORMAT, lowest_version(self))
        if self.name is not None:
            document["name"] = self.name
        if self.unit != 1:
            document["unit"] = json_of(self.unit)
        if self.crs is not None:
            document["crs"] = self.crs
        document["resources"] = {name: forms.resource_document(part) for name, part in self.resources.items()}
        if self.nodes:
            document["nodes"] = {name: forms.node_document(node) for name, node in self.nodes.items()}
        if self.leader is not None:
            document["leader"] = forms.player_document(self.leader)
        document["followers"] = [forms.player_document(group) for group in self.followers]
        return document

    def __hash__(self) -> int:
        return hash((frozenset(self.resources.items()), self.leader, self.followers))

    def __reduce__(self) -> tuple[Any, ...]:
        return derived_game, (
            dict(self.resources),
            self.leader,
            self.followers,
            dict(self.nodes),
            self.name,
            self.unit,
            self.crs,
        )

    def __repr__(self) -> str:
        title = f"{self.name!r}, " if self.name else ""
        count = sum(group.count for group in self.followers)
        return (
            f"Game({title}{len(self.resources)} resources, {count} followers, {len(self.followers)} classes)"
        )


def derived_game(
    resources: Mapping[str, Resource],
    leader: Leader | None,
    followers: Iterable[FollowerClass] = (),
    nodes: Mapping[str, Node] | None = None,
    name: str | None = None,
    unit: Fraction = Fraction(1),
    crs: str | None = None,
) -> Game:
    """A game that we have built from a valid one. The checks on users' input do not apply to it."""
    vars(game := object.__new__(Game)).update(
        resources=MappingProxyType(dict(resources)),
        leader=leader,
        followers=tuple(followers),
        name=name,
        nodes=MappingProxyType(dict(nodes or {})),
        unit=unit,
        crs=crs,
    )
    return game


def added_keys(game: Game) -> list[str]:
    """The keys that a game uses and version 1 lacks, but for those of maps. "weight" is the leader's."""
    costs = (cost for part in game.resources.values() for cost in (part.cost, part.leader_cost))
    used = {
        "capacity": any(resource.capacity is not None for resource in game.resources.values()),
        "extra_cost": any(player.extra_cost for _, player in players(game)),
        "weight": game.leader is not None and game.leader.weight != 1,
        "unit": game.unit != 1,
        CLASS_WEIGHT: any(group.weight != 1 for group in game.followers),
        "toll": any(resource.toll for resource in game.resources.values()),
        "power": any(isinstance(cost, Power) for cost in costs),
    }
    return [key for key, is_used in used.items() if is_used]


def lowest_version(game: Game) -> int:
    """The first version of the file format that holds the game."""
    return max(map(_SINCE.__getitem__, _newer_keys(game)), default=1)


def _newer_keys(game: Game) -> list[str]:
    shaped = any(resource.geometry for resource in game.resources.values())
    return added_keys(game) + ["geometry"] * shaped + ["crs"] * (game.crs is not None)


def is_weighted(game: Game) -> bool:
    """Whether some follower adds more than 1 to a load."""
    return any(group.weight != 1 and group.count for group in game.followers)


def players(game: Game) -> Iterator[tuple[str, Leader | FollowerClass]]:
    """The leader and each class, with its place in a game file."""
    if game.leader is not None:
        yield "leader", game.leader
    for k, group in enumerate(game.followers):
        yield f"followers[{k}]", group


def has_routes(game: Game) -> bool:
    """Whether some player's actions are the routes of a network rather than a list."""
    return any(player.origin is not None for _, player in players(game))


def greatest_loads(game: Game) -> dict[str, int]:
    """The greatest load of each resource, with the leader's weight (for routes: at most)."""
    return greatest_loads_of(game.resources, game.nodes, [player for _, player in players(game)])


def _tabulated(game: Game) -> Mapping[str, Resource]:
    """The resources with a table in place of each function."""
    resources = dict(game.resources)
    functions = [
        (name, key)
        for name, resource in resources.items()
        for key in ("cost", "leader_cost")
        if isinstance(getattr(resource, key), Function)
        and (key == "cost" or resource.leader_cost != resource.cost)
    ]
    loads = greatest_loads(game) if functions else {}
    if (size := sum(loads[name] for name, _ in functions)) > MAX_ENTRIES:
        name, key = max(functions, key=lambda place: loads[place[0]])
        raise GameError(
            f"resources.{name}.{key} is a function, and tabulating the functions takes {size:,} entries, but "
            f"the limit is {MAX_ENTRIES:,}. Write them as polynomials, or give the resources a capacity."
        )
    for name, key in functions:
        old = resources[name]
        table = getattr(old, key).tabulated(loads[name], f"resources.{name}.{key}")
        keys = ("cost", "leader_cost") if old.leader_cost == old.cost else (key,)
        resources[name] = altered(old, **dict.fromkeys(keys, table))
    return MappingProxyType(resources)


def _cost_numbers(game: Game) -> dict[str, tuple[Fraction, ...]]:
    """The numbers of every cost, by its place in a game file."""
    numbers = {}
    for name, resource in game.resources.items():
        numbers[f"resources.{name}.cost"] = numbers_of(resource.cost)
        if resource.leader_cost is not resource.cost:
            numbers[f"resources.{name}.leader_cost"] = numbers_of(resource.leader_cost)
        if resource.toll:
            numbers[f"resources.{name}.toll"] = (resource.toll,)
    extras = ((place, player.extra_cost) for place, player in players(game) if player.extra_cost)
    return numbers | {f"{place}.extra_cost": tuple(costs.values()) for place, costs in extras}


def _check_names(game: Game) -> None:
    if not game.resources:
        raise GameError("resources is empty. Add at least one resource.")
    seen: set[str] = set()
    for place, player in players(game):
        if isinstance(player, FollowerClass):
            if player.name in seen:
                raise GameError(f"{place}.name repeats {shown(player.name)}. Give each class its own name.")
            seen.add(player.name)
        for key, names in [
            *(("actions", a) for a in player.actions),
            ("extra_cost", player.extra_cost.named),
        ]:
            for name in names:
                if name not in game.resources:
                    raise GameError(
                        f"{place}.{key} names the unknown resource {shown(name)}. "
                        f"{suggestion(name, game.resources)} Or add it to resources."
                    )


def _check_tables(game: Game) -> None:
    tables = [
        (name, key, cost)
        for name, resource in game.resources.items()
        for key, cost in (("cost", resource.cost), ("leader_cost", resource.leader_cost))
        if isinstance(cost, Table)
    ]
    loads = greatest_loads(game) if tables else {}
    for name, key, table in tables:
        if (missing := loads[name] - len(table.values)) > 0:
            heavy, full = (
                game.leader is not None and game.leader.weight > 1,
                game.resources[name].capacity is not None,
            )
            reach = f"up to {loads[name]} players can use {name}"
            if heavy or full or is_weighted(game):
                reach = f"the load of {name} can reach {loads[name]}"
                reach += ", the leader's weight included" * (game.leader is not None)
            raise GameError(
                f"resources.{name}.{key} has {entries(len(table.values))}, but {reach}.\n"
                f'Add {entries(missing)}, give it a {"lower " * full}"capacity", '
                'or write {"steps": [...]} if more players cost no more.'
            )


def expect_game(game: object) -> Game:
    """Return `game` if it is one."""
    if not isinstance(game, Game):
        raise GameError(f"game is {shown(game)}, not a Game. Build one with read_game or Game.from_dict.")
    return game
