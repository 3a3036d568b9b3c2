"""Each part of a game from and to the form that a game file holds."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from .costs import FORM_KEYS
from .errors import GameError, expect_name, expect_object, shown, within
from .numbers import json_of
from .parts import FollowerClass, Leader, Node, Resource

_CHOICES = ["actions", "origin", "destination", "extra_cost"]
RESOURCE_KEYS = ["leader_cost", "capacity", "toll", "from", "to", "geometry"]
LEADER_KEYS = [*_CHOICES, "weight"]


def read_named(items: Any, place: str, build: Any) -> Mapping[str, Any]:
    """An object of resources or of nodes."""
    if not isinstance(items, Mapping):
        raise GameError(f"{place} is {shown(items)}. Write an object with a key for each name.")
    return MappingProxyType(
        {
            expect_name(name, f"A key of {place}"): build(item, f"{place}.{name}")
            for name, item in items.items()
        }
    )


def read_resource(item: Any, place: str) -> Resource:
    """A resource, its file form or just its cost."""
    if isinstance(item, Resource):
        return item
    if not isinstance(item, Mapping) or any(key in item for key in FORM_KEYS):
        item = {"cost": item}
    expect_object(item, place, ["cost"], RESOURCE_KEYS)
    with within(place):
        ends = {"tail": item.get("from"), "head": item.get("to")}
        options = {key: item.get(key) for key in ("leader_cost", "capacity", "toll", "geometry")}
        return Resource(item["cost"], **options, **ends)


def read_node(item: Any, place: str) -> Node:
    """A node or its file form."""
    if isinstance(item, Node):
        return item
    expect_object(item, place, optional=["x", "y", "through"])
    if any(item.get(axis, 0) is None for axis in "xy"):  # pandas writes NaN as null
        item = {**item, "x": None, "y": None}
    with within(place):
        return Node(**item)


def read_leader(item: Any) -> Leader | None:
    """A leader, her file form or just her actions."""
    if item is None or isinstance(item, Leader):
        return item
    form = (
        expect_object(item, "leader", optional=LEADER_KEYS)
        if isinstance(item, Mapping)
        else {"actions": item}
    )
    with within("leader"):
        return Leader(**form)


def read_follower_class(item: Any, k: int) -> FollowerClass:
    """Class number k or its file form."""
    if isinstance(item, FollowerClass):
        return item
    expect_object(item, f"followers[{k}]", ["count"], ["name", *_CHOICES, "weight"])
    with within(f"followers[{k}]"):
        return FollowerClass(**{"name": f"class-{k + 1}", **item})


def resource_document(resource: Resource) -> dict[str, Any]:
    """A resource as a game file holds it."""
    document: dict[str, Any] = {} if resource.tail is None else {"from": resource.tail, "to": resource.head}
    document["cost"] = resource.cost._document()
    if resource.leader_cost != resource.cost:
        document["leader_cost"] = resource.leader_cost._document()
    if resource.capacity is not None:
        document["capacity"] = resource.capacity
    if resource.toll:
        document["toll"] = json_of(resource.toll)
    if resource.geometry:
        document["geometry"] = [list(point) for point in resource.geometry]
    return document


def node_document(node: Node) -> dict[str, Any]:
    """A node as a game file holds it."""
    place = {} if node.x is None or node.y is None else {"x": json_of(node.x), "y": json_of(node.y)}
    return place if node.through else {**place, "through": False}


def player_document(player: Leader | FollowerClass) -> dict[str, Any]:
    """The leader or a class as a game file holds it."""
    document: dict[str, Any] = {}
    if isinstance(player, FollowerClass):
        document.update(name=player.name, count=player.count)
    if player.origin is not None:
        document.update(origin=player.origin, destination=player.destination)
    else:
        document["actions"] = [action[0] if len(action) == 1 else list(action) for action in player.actions]
    if player.weight != 1:
        document["weight"] = player.weight
    if player.extra_cost:
        document["extra_cost"] = {name: json_of(cost) for name, cost in player.extra_cost.items()}
    return document
