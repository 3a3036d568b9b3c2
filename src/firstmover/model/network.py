"""Network games: which links a trip can use, and whether it can be made at all."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from .errors import GameError, shown
from .parts import FollowerClass, Leader, Node, Resource

Player = Leader | FollowerClass


def check_network(
    resources: Mapping[str, Resource], nodes: Mapping[str, Node], players: Mapping[str, Player]
) -> None:
    """Refuse a trip that no route serves."""
    onward = _neighbours(resources, forwards=True)
    reached: dict[str, set[str]] = {}
    for place, player in players.items():
        if player.origin is None:
            continue
        if player.origin not in reached:
            reached[player.origin] = _reach(onward, nodes, player.origin, None)
        if player.destination not in reached[player.origin]:
            raise GameError(
                f"{place} has no route from {shown(player.origin)} to {shown(player.destination)}. "
                "Check both node names and the direction of the links."
            )


def link_users(
    resources: Mapping[str, Resource], nodes: Mapping[str, Node], players: Iterable[Player]
) -> Counter[str]:
    """For each link, the travellers who can get to it from their origin and on to their destination."""
    onward, back = _neighbours(resources, forwards=True), _neighbours(resources, forwards=False)
    users: Counter[str] = Counter()
    for player in players:
        start, end = player.origin, player.destination
        if start is None or end is None:
            continue
        tails = {n for n in _reach(onward, nodes, start, end) if _passable(nodes, n)} - {end} | {start}
        heads = {n for n in _reach(back, nodes, end, start) if _passable(nodes, n)} - {start} | {end}
        for name, link in resources.items():
            if link.tail in tails and link.head in heads and link.tail != link.head:
                users[name] += player.count if isinstance(player, FollowerClass) else 1
    return users


def _passable(nodes: Mapping[str, Node], node: str) -> bool:
    return node not in nodes or nodes[node].through


def _neighbours(resources: Mapping[str, Resource], forwards: bool) -> dict[str, list[str]]:
    neighbours = defaultdict(list)
    for link in resources.values():
        if link.tail is not None and link.head is not None:
            neighbours[link.tail if forwards else link.head].append(link.head if forwards else link.tail)
    return neighbours


def _reach(
    neighbours: dict[str, list[str]], nodes: Mapping[str, Node], start: str, end: str | None
) -> set[str]:
    seen, frontier = {start}, [start]
    while frontier:
        for node in neighbours.get(frontier.pop(), ()):
            if node not in seen:
                seen.add(node)
                if node != end and _passable(nodes, node):
                    frontier.append(node)
    return seen
