"""A NetworkX graph as a network game. The graph is only read, so NetworkX is never imported."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, Literal, TypeVar

from ..model.costs import as_cost
from ..model.errors import GameError, expect_list, shown, suggestion
from ..model.game import Game
from ..model.numbers import exact, is_missing, whole
from ..model.parts import ExtraCosts, FollowerClass, Leader, Node, Resource, altered, as_capacity
from .graph_demand import Trips
from .notes import warn

Attribute = str | Callable[[Mapping[str, Any]], Any]
_Edges = Mapping[str, Mapping[str, Any]]
_Player = TypeVar("_Player", Leader, FollowerClass)


def game_from_graph(
    graph: Any,
    leader: Any = None,
    followers: Any = (),
    *,
    cost: Attribute = "cost",
    leader_cost: Attribute = "leader_cost",
    capacity: Attribute | Literal[False] | None = None,
    extra_cost: Attribute | Mapping[Any, Attribute] | None = None,
    leader_extra_cost: Attribute | None = None,
    weight: Any = None,
    unit: Any = 1,
) -> Game:
    """Build a game with a link for each edge, or one each way if the graph is undirected.

    `leader` is a pair (origin, destination) of nodes. `followers` maps such pairs to counts, or lists triples
    (origin, destination, count). A `Leader` and `FollowerClass` objects also serve. Nodes may have the
    attributes `pos`, or `x` and `y`, for the map, and `through=False` if no route may pass them.

    `cost`, `leader_cost`, `capacity` and the extra costs each name an edge attribute, or are functions of an
    edge's attributes. `extra_cost` holds for every class, or maps a class's name or trip to its own.
    `weight` is what the leader adds to a load.
    """
    if not all(hasattr(graph, name) for name in ("is_directed", "edges", "nodes")):
        raise GameError(f"graph is {shown(graph)}. Give a NetworkX graph, such as a DiGraph.")
    if twins := [name for name, count in Counter(map(str, graph.nodes)).items() if count > 1]:
        raise GameError(f"Two nodes of the graph are both written {shown(twins[0])}. Rename one.")
    edges = list(graph.edges(data=True))
    if not graph.is_directed():
        edges += [(head, tail, data) for tail, head, data in edges if tail != head]
    ends = [(str(tail), str(head)) for tail, head, _ in edges]
    links = {name: data for name, (*_, data) in zip(link_names(ends), edges, strict=True)}
    nodes = {str(node): _node(node, data) for node, data in graph.nodes(data=True)}
    _note_unused(links, capacity=capacity, extra_cost=extra_cost, leader_extra_cost=leader_extra_cost)
    trips = Trips(graph.nodes)
    classes = trips.classes(followers, ends, nodes)
    return Game(
        _resources(links, ends, cost, leader_cost, capacity),
        _leader(trips.leader(leader), weight, links, leader_extra_cost),
        _with_extra_costs(classes, trips, links, extra_cost),
        str(graph.name) or None,
        {name: node for name, node in nodes.items() if node != Node()},
        unit=unit,
    )


def link_names(ends: Iterable[tuple[str, str]]) -> list[str]:
    """TAIL-HEAD for each link. A name that is taken, as by a parallel link, gets #2, #3 and so on."""
    names: dict[str, None] = {}
    uses: Counter[str] = Counter()
    for tail, head in ends:
        name = base = f"{tail}-{head}"
        while name in names:
            uses[base] += 1
            name = f"{base}#{uses[base] + 1}"
        names[name] = None
    return list(names)


def _note_unused(links: _Edges, **arguments: Any) -> None:
    """Such an attribute counts only on request, as a road's capacity is seldom a limit on followers."""
    for key, given in arguments.items():
        if given is None and any(key in data for data in links.values()):
            advice = f'Pass {key}="{key}"'
            if key == "capacity":
                advice += " if it is the most followers that a link admits, or capacity=False"
            warn(f'The edges\' attribute "{key}" is not used. {advice}.')


def _values(links: _Edges, key: Any, argument: str, needed: bool = True) -> dict[str, Any]:
    """What an attribute or a function gives on each edge, less None and NaN."""
    values = {}
    for name, data in links.items():
        try:
            value = key(data) if callable(key) else data.get(key)
        except Exception as error:
            raise _failure(name, data, argument, error) from error
        if value is not None and (argument == "cost" or not is_missing(value)):
            values[name] = value
    if needed and not callable(key) and not any(key in data for data in links.values()):
        known = dict.fromkeys(str(name) for data in links.values() for name in data)
        raise GameError(f"No edge has the attribute {shown(key)}. Check {argument}. {suggestion(key, known)}")
    return values


def _failure(name: str, data: Mapping[str, Any], argument: str, error: Exception) -> GameError:
    if isinstance(error, KeyError) and error.args and error.args[0] not in list(data):
        return GameError(
            f"Edge {name}: {argument} fails for want of {shown(error.args[0])}. Give the edge that attribute."
        )
    return GameError(
        f"Edge {name}: {argument} fails ({type(error).__name__}: {error}). Give the name of an attribute, or "
        "a function that takes an edge's attributes. For a cost, it may return a function of the load."
    )


def _resources(
    links: _Edges, ends: list[tuple[str, str]], cost: Attribute, own: Attribute, capacity: Any
) -> dict[str, Resource]:
    theirs = _values(links, cost, "cost", needed=False)
    hers = _values(links, own, "leader_cost", needed=own not in ("leader_cost", None))
    limits = {} if capacity is None or capacity is False else _values(links, capacity, "capacity")
    resources = {}
    for (name, data), (tail, head) in zip(links.items(), ends, strict=True):
        if name not in theirs:
            raise _no_cost(name, data, cost)
        resources[name] = Resource(
            as_cost(theirs[name], f"Edge {name}: cost"),
            as_cost(hers[name], f"Edge {name}: leader_cost") if name in hers else None,
            tail=tail,
            head=head,
            capacity=as_capacity(limits.get(name), f"Edge {name}: capacity"),
        )
    return resources


def _no_cost(name: str, data: Mapping[str, Any], cost: Attribute) -> GameError:
    if callable(cost):
        return GameError(f"Edge {name} has no cost: the function returned None. Return one for every edge.")
    others = ", ".join(shown(key) for key in list(data)[:8] if key != cost)
    return GameError(
        f"Edge {name} has no cost: it lacks the attribute {shown(cost)}. Give it one, or name another with "
        + (f"cost=. It has {others}." if others else "cost=.")
    )


def _extra_costs(links: _Edges, key: Attribute, argument: str) -> ExtraCosts:
    values = _values(links, key, argument)
    return ExtraCosts({name: exact(value, f"Edge {name}: {argument}") for name, value in values.items()})


def _leader(leader: Leader | None, weight: Any, links: _Edges, extra: Attribute | None) -> Leader | None:
    if leader is None:
        if weight is not None or extra is not None:
            raise GameError("weight and leader_extra_cost are the leader's, but there is none. Give leader.")
        return None
    if weight is not None:
        if isinstance(weight, str) and any(weight in data for data in links.values()):
            raise GameError(
                f"weight is what the leader adds to a load. For edges' costs, write cost={weight!r}."
            )
        if leader.weight != 1:
            raise GameError("The Leader has a weight already. Leave out one of the two.")
        leader = altered(leader, weight=whole(weight, "weight", least=1))
    return leader if extra is None else _charged(leader, _extra_costs(links, extra, "leader_extra_cost"))


def _with_extra_costs(
    classes: list[FollowerClass], trips: Trips, links: _Edges, extra: Any
) -> list[FollowerClass]:
    if extra is None:
        return classes
    if not isinstance(extra, Mapping):
        costs = _extra_costs(links, extra, "extra_cost")
        return [_charged(group, costs) for group in classes]
    by_name = {group.name: group for group in classes}
    for key, attribute in extra.items():
        costs = _extra_costs(links, attribute, "extra_cost")
        trip = None if isinstance(key, str) else trips.ends(key, "A key of extra_cost")
        if not (
            chosen := [g for g in by_name.values() if g.name == key or (g.origin, g.destination) == trip]
        ):
            raise GameError(
                f"extra_cost names {key!r}, which is no class or trip. {suggestion(key, by_name)}"
            )
        by_name |= {group.name: _charged(group, costs) for group in chosen}
    return list(by_name.values()) if len(by_name) == len(classes) else classes  # the game refuses twins


def _charged(player: _Player, costs: ExtraCosts) -> _Player:
    """The player with these extra costs, on top of any that she has."""
    own: ExtraCosts = player.extra_cost
    if own:
        costs = ExtraCosts(
            {name: own.get(name, 0) + costs.get(name, Fraction(0)) for name in (*own.named, *costs)}
        )
    return altered(player, extra_cost=costs)


def _node(node: Any, data: Mapping[str, Any]) -> Node:
    place = f"Node {node}"
    point = [data[key] for key in ("x", "y") if key in data]
    if "pos" in data:
        point = expect_list(data["pos"], f"{place}: pos", "coordinates")
    x, y = (exact(value, f"{place}: a coordinate") for value in point[:2]) if point[1:] else (None, None)
    if (through := data.get("through", True)) not in (True, False):
        raise GameError(f"{place}: through is {shown(through)}. Write True or False.")
    return Node(x, y, bool(through))
