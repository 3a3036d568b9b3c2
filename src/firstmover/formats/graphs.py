"""A NetworkX graph as a network game. The graph is only read, so NetworkX is never imported."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from ..model.costs import as_cost
from ..model.errors import GameError, expect_list, shown
from ..model.game import Game
from ..model.numbers import exact, whole
from ..model.parts import FollowerClass, Leader, Node, Resource

Attribute = str | Callable[[Mapping[str, Any]], Any]


def game_from_graph(
    graph: Any,
    leader: Any = None,
    followers: Any = (),
    *,
    cost: Attribute = "cost",
    leader_cost: Attribute = "leader_cost",
) -> Game:
    """Build a game with a link for each edge, or one each way if the graph is undirected.

    `leader` is a pair (origin, destination) of nodes. `followers` maps such pairs to counts, or lists triples
    (origin, destination, count). A `Leader` and `FollowerClass` objects also serve. `cost` and `leader_cost`
    name an edge attribute that holds any cost form, or are functions of an edge's attributes. Nodes may have
    the attributes `pos`, or `x` and `y`, for the map, and `through=False` if no route may pass them.
    """
    if not all(hasattr(graph, name) for name in ("is_directed", "edges", "nodes")):
        raise GameError(f"graph is {shown(graph)}. Give a NetworkX graph, such as a DiGraph.")
    if twins := [name for name, count in Counter(map(str, graph.nodes)).items() if count > 1]:
        raise GameError(f"Two nodes of the graph are both written {shown(twins[0])}. Rename one.")
    edges = list(graph.edges(data=True))
    if not graph.is_directed():
        edges += [(head, tail, data) for tail, head, data in edges if tail != head]
    chosen = isinstance(leader_cost, str) and leader_cost != "leader_cost"
    if chosen and not any(leader_cost in data for *_, data in edges):
        raise GameError(f"No edge has the attribute {shown(leader_cost)}. Check leader_cost.")
    names = link_names((str(tail), str(head)) for tail, head, _ in edges)
    nodes = {str(node): _node(node, data) for node, data in graph.nodes(data=True)}
    return Game(
        {name: _link(name, edge, cost, leader_cost) for name, edge in zip(names, edges, strict=True)},
        leader if leader is None or isinstance(leader, Leader) else _trip(graph, leader, "leader", 2)[0],
        list(_classes(graph, followers)),
        str(graph.name) or None,
        {name: node for name, node in nodes.items() if node != Node()},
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


def _link(name: str, edge: tuple[Any, Any, Mapping[str, Any]], cost: Attribute, own: Attribute) -> Resource:
    tail, head, data = edge
    theirs, hers = (key(data) if callable(key) else data.get(key) for key in (cost, own))
    if theirs is None:
        raise GameError(f'Edge {name} has no cost. Give it the attribute "cost", or name another with cost=.')
    return Resource(
        as_cost(theirs, f"Edge {name}: cost"),
        None if hers is None else as_cost(hers, f"Edge {name}: leader_cost"),
        tail=str(tail),
        head=str(head),
    )


def _node(node: Any, data: Mapping[str, Any]) -> Node:
    place = f"Node {node}"
    point = [data[key] for key in ("x", "y") if key in data]
    if "pos" in data:
        point = expect_list(data["pos"], f"{place}: pos", "coordinates")
    x, y = (exact(value, f"{place}: a coordinate") for value in point[:2]) if point[1:] else (None, None)
    if (through := data.get("through", True)) not in (True, False):
        raise GameError(f"{place}: through is {shown(through)}. Write True or False.")
    return Node(x, y, bool(through))


def _classes(graph: Any, followers: Any) -> Iterator[Any]:
    if isinstance(followers, Mapping):
        followers = [
            (*expect_list(key, "A key of followers", "two nodes"), n) for key, n in followers.items()
        ]
    seen: Counter[str] = Counter()
    for k, item in enumerate(expect_list(followers, "followers", "triples (origin, destination, count)")):
        if isinstance(item, FollowerClass):
            yield item
            continue
        trip, count = _trip(graph, item, f"followers[{k}]", 3)
        seen[name := "{origin}:{destination}".format(**trip)] += 1
        name += f"#{seen[name]}" if seen[name] > 1 else ""
        yield {"name": name, "count": whole(count, f"followers[{k}].count"), **trip}


def _trip(graph: Any, item: Any, place: str, size: int) -> tuple[dict[str, str], Any]:
    """The trip in its file form, and the item's last entry."""
    parts = ", ".join(("origin", "destination", "count")[:size])
    if len(entries := expect_list(item, place, parts)) != size:
        raise GameError(f"{place} has {len(entries)} entries. Write ({parts}).")
    for node in entries[:2]:
        if node not in graph:
            name = shown(node if isinstance(node, str | int) else repr(node))
            raise GameError(
                f"{place} names {name}, which is no node of the graph. Check its spelling and type."
            )
    return {"origin": str(entries[0]), "destination": str(entries[1])}, entries[-1]
