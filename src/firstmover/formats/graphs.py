"""A NetworkX graph as a network game. The graph is only read, so NetworkX is never imported."""

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, Literal, TypeVar

from ..model.costs import as_cost
from ..model.errors import GameError, shown, suggestion
from ..model.game import Game
from ..model.numbers import exact, is_infinite, whole
from ..model.parts import ExtraCosts, FollowerClass, Leader, Node, Resource, altered, as_capacity
from .graph_attributes import Attribute, Attributes, settle_attributes
from .graph_demand import Trips
from .graph_places import graph_nodes, shaped_links
from .ledger import Ledger
from .places import system_of

_Player = TypeVar("_Player", Leader, FollowerClass)


def game_from_graph(
    graph: Any,
    leader: Any = None,
    followers: Any = (),
    *,
    cost: Attribute = "cost",
    leader_cost: Attribute | Literal[False] = "leader_cost",
    capacity: Attribute | Literal[False] | None = None,
    extra_cost: Attribute | Mapping[Any, Attribute] | Literal[False] | None = None,
    leader_extra_cost: Attribute | Literal[False] | None = None,
    toll: Attribute | Literal[False] | None = None,
    weight: Any = None,
    unit: Any = 1,
) -> Game:
    """Build a game with a link for each edge, or one each way if the graph is undirected.

    `leader` is a pair (origin, destination) of nodes. `followers` maps such pairs to counts, or lists triples
    (origin, destination, count), each perhaps with the class's weight as a fourth entry. A `Leader` and
    `FollowerClass` objects also serve. Nodes may have the attribute `through=False` if no route may pass
    them. The map takes the nodes' `pos`, or `x` and `y`, the edges' `geometry` and the graph's `crs`.

    `cost`, `leader_cost`, `capacity`, `toll` and the extra costs each name an edge attribute, or are
    functions of an edge's attributes. `extra_cost` holds for every class, or maps a class's name or trip to
    its own. `weight` is what the leader adds to a load. A warning names an unused attribute that seems meant
    for one of these arguments, unless that argument is False.
    """
    if not all(hasattr(graph, name) for name in ("is_directed", "edges", "nodes")):
        raise GameError(f"graph is {shown(graph)}. Give a NetworkX graph, such as a DiGraph.")
    if twins := [name for name, count in Counter(map(str, graph.nodes)).items() if count > 1]:
        raise GameError(f"Two nodes of the graph are both written {shown(twins[0])}. Rename one.")
    edges = list(graph.edges(data=True))
    forward = len(edges)
    if not graph.is_directed():
        edges += [(head, tail, data) for tail, head, data in edges if tail != head]
    ends = [(str(tail), str(head)) for tail, head, _ in edges]
    ledger, facts = Ledger(), getattr(graph, "graph", {})
    data = {name: data for name, (*_, data) in zip(link_names(ends), edges, strict=True)}
    links = Attributes(data, facts.get("edge_default"))
    sites = Attributes({str(node): own for node, own in graph.nodes(data=True)}, facts.get("node_default"))
    nodes, trips = graph_nodes(sites, ledger), Trips(graph.nodes, ledger)
    optional = {
        "leader_cost": None if leader_cost == "leader_cost" else leader_cost,
        "capacity": capacity,
        "extra_cost": extra_cost,
        "leader_extra_cost": leader_extra_cost,
        "toll": toll,
    }
    try:
        classes = trips.classes(followers, ends, nodes)
        resources = _resources(links, ends, cost, leader_cost, capacity, toll)
        game = Game(
            shaped_links(resources, links, forward, nodes, ledger),
            _leader(trips.leader(leader), weight, links, leader_extra_cost),
            _with_extra_costs(classes, trips, links, extra_cost),
            str(graph.name) or None,
            {name: node for name, node in nodes.items() if node != Node()},
            unit=unit,
            crs=system_of(facts.get("crs")),
        )
        settle_attributes(graph, links, sites, [key for key, x in optional.items() if x is not None], ledger)
    finally:  # a guess may explain an error
        ledger.report()
    return game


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


def _is_unset(argument: Any) -> bool:
    return argument is None or argument is False


def _resources(
    links: Attributes, ends: list[tuple[str, str]], cost: Attribute, own: Any, capacity: Any, toll: Any
) -> dict[str, Resource]:
    theirs = links.of_edges(cost, "cost", needed=False)
    hers = {} if _is_unset(own) else links.of_edges(own, "leader_cost", needed=own != "leader_cost")
    limits = {} if _is_unset(capacity) else links.of_edges(capacity, "capacity")
    tolls = {} if _is_unset(toll) else _amounts(links, toll, "toll")
    resources = {}
    for (name, data), (tail, head) in zip(links.data.items(), ends, strict=True):
        if name not in theirs:
            raise _no_cost(name, data, cost)
        resources[name] = Resource(
            as_cost(_finite(theirs[name], name, "cost"), f"Edge {name}: cost"),
            as_cost(_finite(hers[name], name, "leader_cost"), f"Edge {name}: leader_cost")
            if name in hers
            else None,
            tail=tail,
            head=head,
            capacity=as_capacity(limits.get(name), f"Edge {name}: capacity"),
            toll=tolls.get(name),
        )
    return resources


def _finite(value: Any, name: str, argument: str) -> Any:
    if is_infinite(value):
        raise GameError(
            f"Edge {name}: {argument} is inf, not a finite number. To close the road, remove the edge from "
            "the graph. To close it to followers alone, give it a finite cost and a capacity of 0."
        )
    return value


def _no_cost(name: str, data: Mapping[str, Any], cost: Attribute) -> GameError:
    if callable(cost):
        return GameError(f"Edge {name} has no cost: the function returned None. Return one for every edge.")
    others = ", ".join(shown(key) for key in list(data)[:8] if key != cost)
    return GameError(
        f"Edge {name} has no cost: it lacks the attribute {shown(cost)}. Give it one, or name another with "
        + (f"cost=. It has {others}." if others else "cost=.")
    )


def _amounts(links: Attributes, key: Attribute, argument: str) -> ExtraCosts:
    values = links.of_edges(key, argument).items()
    return ExtraCosts(
        {name: exact(_finite(x, name, argument), f"Edge {name}: {argument}") for name, x in values}
    )


def _leader(leader: Leader | None, weight: Any, links: Attributes, extra: Any) -> Leader | None:
    extra = None if _is_unset(extra) else extra
    if leader is None:
        if weight is not None or extra is not None:
            raise GameError("weight and leader_extra_cost are the leader's, but there is none. Give leader.")
        return None
    if weight is not None:
        if isinstance(weight, str) and weight in links.held:
            raise GameError(
                f"weight is what the leader adds to a load. For edges' costs, write cost={weight!r}."
            )
        if leader.weight != 1:
            raise GameError("The Leader has a weight already. Leave out one of the two.")
        leader = altered(leader, weight=whole(weight, "weight", least=1))
    return leader if extra is None else _charged(leader, _amounts(links, extra, "leader_extra_cost"))


def _with_extra_costs(
    classes: list[FollowerClass], trips: Trips, links: Attributes, extra: Any
) -> list[FollowerClass]:
    if _is_unset(extra):
        return classes
    if not isinstance(extra, Mapping):
        costs = _amounts(links, extra, "extra_cost")
        return [_charged(group, costs) for group in classes]
    by_name = {group.name: group for group in classes}
    for key, attribute in extra.items():
        costs = _amounts(links, attribute, "extra_cost")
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
