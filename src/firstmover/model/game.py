"""The immutable game, validated once when it is built."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from numbers import Integral
from types import MappingProxyType
from typing import Any, Self

from .costs import Table
from .errors import GameError, expect_list, expect_name, expect_object, shown, suggestion, within
from .header import check_header, header
from .network import check_network, link_users
from .numbers import json_of
from .parts import FollowerClass, Leader, Node, Resource
from .size import check_size, check_written_size

_FORMAT = "firstmover-game"
_CHOICES = ["actions", "origin", "destination"]


@dataclass(frozen=True, init=False, repr=False)
class Game:
    """A Stackelberg congestion game.

    `resources` maps each name to a `Resource`, or just to its cost. `leader` is a `Leader` or a list of
    actions, and only `nash` accepts a game without one. Every part may also be given in its file form.
    """

    resources: Mapping[str, Resource]
    leader: Leader | None
    followers: tuple[FollowerClass, ...]
    name: str | None
    nodes: Mapping[str, Node]

    def __init__(
        self,
        resources: Mapping[str, Any],
        leader: Any = None,
        followers: Iterable[Any] = (),
        name: str | None = None,
        nodes: Mapping[str, Any] | None = None,
    ) -> None:
        classes = expect_list(followers, "followers", "follower classes")
        fields = {
            "resources": _named(resources, "resources", _resource),
            "leader": _leader(leader),
            "followers": tuple(_follower_class(item, k) for k, item in enumerate(classes)),
            "name": name
            if name is None or (isinstance(name, str) and not name)
            else expect_name(name, "name"),
            "nodes": _named({} if nodes is None else nodes, "nodes", _node),
        }
        for key, value in fields.items():
            object.__setattr__(self, key, value)
        check_size(self.resources.values(), [player for _, player in players(self)])
        _check_names(self)
        check_network(self.resources, self.nodes, dict(players(self)))
        _check_tables(self)

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> Self:
        """Build a game from the object that a game file holds."""
        check_header(document, _FORMAT)
        expect_object(
            document, "The game", ["format", "version", "resources", "followers"], ["name", "leader", "nodes"]
        )
        if isinstance(document["resources"], Mapping):
            for name, resource in document["resources"].items():
                expect_object(resource, f"resources.{name}", ["cost"], ["leader_cost", "from", "to"])
            check_written_size(document["resources"].values())
        if "leader" in document:
            expect_object(document["leader"], "leader", optional=_CHOICES)
        return cls(**{key: value for key, value in document.items() if key not in ("format", "version")})

    @classmethod
    def from_tables(
        cls,
        cost: Any,
        leader: Iterable[Any] | None,
        followers: Iterable[tuple[int, Iterable[Any]]],
        *,
        leader_cost: Any = None,
        names: Iterable[str] | None = None,
    ) -> Self:
        """Build a game from arrays with a row for each resource and a column for each load from 1.

        Actions name resources by row number. Each follower class is a pair (count, actions).
        """
        rows = expect_list(cost, "cost", "rows")
        leader_rows = rows if leader_cost is None else expect_list(leader_cost, "leader_cost", "rows")
        given = [f"r{i}" for i in range(len(rows))] if names is None else expect_list(names, "names", "names")
        labels = [expect_name(label, f"names[{k}]") for k, label in enumerate(given)]
        if not len(rows) == len(leader_rows) == len(labels) == len(set(labels)):
            raise GameError(f"cost has {len(rows)} rows. Give as many leader_cost rows and distinct names.")
        classes = []
        for k, item in enumerate(expect_list(followers, "followers", "pairs (count, actions)")):
            if len(pair := expect_list(item, f"followers[{k}]", "a count and the actions")) != 2:
                raise GameError(f"followers[{k}] has {_entries(len(pair))}. Write a pair (count, actions).")
            classes.append({"count": pair[0], "actions": _by_row(pair[1], f"followers[{k}].actions", labels)})
        tables = zip(labels, rows, leader_rows, strict=True)
        return cls(
            {label: {"cost": row, "leader_cost": leader_row} for label, row, leader_row in tables},
            None if leader is None else _by_row(leader, "leader.actions", labels),
            classes,
        )

    def to_dict(self) -> dict[str, Any]:
        """The object that a game file holds."""
        document = header(_FORMAT)
        if self.name is not None:
            document["name"] = self.name
        document["resources"] = {name: _resource_document(part) for name, part in self.resources.items()}
        if self.nodes:
            document["nodes"] = {name: _node_document(node) for name, node in self.nodes.items()}
        if self.leader is not None:
            document["leader"] = _choices_document(self.leader)
        document["followers"] = [
            {"name": group.name, "count": group.count, **_choices_document(group)} for group in self.followers
        ]
        return document

    def __hash__(self) -> int:
        return hash((frozenset(self.resources.items()), self.leader, self.followers))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self.resources), self.leader, self.followers, self.name, dict(self.nodes))

    def __repr__(self) -> str:
        title = f"{self.name!r}, " if self.name else ""
        count = sum(group.count for group in self.followers)
        return (
            f"Game({title}{len(self.resources)} resources, {count} followers, {len(self.followers)} classes)"
        )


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
    """How many players, the leader included, can use each resource (for routes: at most)."""
    loads = dict.fromkeys(game.resources, 0)
    for _, player in players(game):
        for name in {name for action in player.actions for name in action}:
            loads[name] += player.count if isinstance(player, FollowerClass) else 1
    for name, users in link_users(game.resources, game.nodes, [p for _, p in players(game)]).items():
        loads[name] += users
    return loads


def _by_row(actions: Any, place: str, labels: list[str]) -> list[list[str]]:
    def label(row: Any, at: str) -> str:
        if isinstance(row, str):
            return row
        if isinstance(row, bool) or not isinstance(row, Integral) or not 0 <= int(row) < len(labels):
            raise GameError(f"{at} names row {shown(row)}. Use whole numbers from 0 to {len(labels) - 1}.")
        return labels[int(row)]

    named = []
    for k, action in enumerate(expect_list(actions, place, "actions")):
        at, single = f"{place}[{k}]", isinstance(action, str) or not isinstance(action, Iterable)
        named.append([label(row, at) for row in ([action] if single else expect_list(action, at, "rows"))])
    return named


def _named(items: Any, place: str, build: Any) -> Mapping[str, Any]:
    if not isinstance(items, Mapping):
        raise GameError(f"{place} is {shown(items)}. Write an object with a key for each name.")
    return MappingProxyType(
        {
            expect_name(name, f"A key of {place}"): build(item, f"{place}.{name}")
            for name, item in items.items()
        }
    )


def _resource(item: Any, place: str) -> Resource:
    if isinstance(item, Resource):
        return item
    if not isinstance(item, Mapping) or "steps" in item or "polynomial" in item:
        item = {"cost": item}
    expect_object(item, place, ["cost"], ["leader_cost", "from", "to"])
    with within(place):
        return Resource(item["cost"], item.get("leader_cost"), tail=item.get("from"), head=item.get("to"))


def _node(item: Any, place: str) -> Node:
    if isinstance(item, Node):
        return item
    expect_object(item, place, optional=["x", "y", "through"])
    with within(place):
        return Node(**item)


def _leader(item: Any) -> Leader | None:
    if item is None or isinstance(item, Leader):
        return item
    form = (
        expect_object(item, "leader", optional=_CHOICES) if isinstance(item, Mapping) else {"actions": item}
    )
    with within("leader"):
        return Leader(**form)


def _follower_class(item: Any, k: int) -> FollowerClass:
    if isinstance(item, FollowerClass):
        return item
    expect_object(item, f"followers[{k}]", ["count"], ["name", *_CHOICES])
    with within(f"followers[{k}]"):
        return FollowerClass(**{"name": f"class-{k + 1}", **item})


def _check_names(game: Game) -> None:
    if not game.resources:
        raise GameError("resources is empty. Add at least one resource.")
    seen: set[str] = set()
    for place, player in players(game):
        if isinstance(player, FollowerClass):
            if player.name in seen:
                raise GameError(f"{place}.name repeats {shown(player.name)}. Give each class its own name.")
            seen.add(player.name)
        for action in player.actions:
            for name in action:
                if name not in game.resources:
                    raise GameError(
                        f"{place}.actions names the unknown resource {shown(name)}. "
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
            raise GameError(
                f"resources.{name}.{key} has {_entries(len(table.values))}, but up to {loads[name]} players "
                f'can use {name}.\nAdd {_entries(missing)}, or write {{"steps": [...]}} to hold the last one.'
            )


def _entries(count: int) -> str:
    return "1 entry" if count == 1 else f"{count} entries"


def _resource_document(resource: Resource) -> dict[str, Any]:
    document: dict[str, Any] = {} if resource.tail is None else {"from": resource.tail, "to": resource.head}
    document["cost"] = resource.cost._document()
    if resource.leader_cost != resource.cost:
        document["leader_cost"] = resource.leader_cost._document()
    return document


def _node_document(node: Node) -> dict[str, Any]:
    place = {} if node.x is None or node.y is None else {"x": json_of(node.x), "y": json_of(node.y)}
    return place if node.through else {**place, "through": False}


def _choices_document(player: Leader | FollowerClass) -> dict[str, Any]:
    if player.origin is not None:
        return {"origin": player.origin, "destination": player.destination}
    return {"actions": [action[0] if len(action) == 1 else list(action) for action in player.actions]}


def expect_game(game: object) -> Game:
    """Return `game` if it is one."""
    if not isinstance(game, Game):
        raise GameError(f"game is {shown(game)}, not a Game. Build one with read_game or Game.from_dict.")
    return game
