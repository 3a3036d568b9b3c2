"""Small networks: list the routes as actions, so that every method applies."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from ...model.game import Game, has_routes
from ...model.parts import Action, FollowerClass, Leader
from .graph import Graph, Route, Trip

MAX_ROUTES = 300
"""For one class, or for the leader."""
MAX_TOTAL_ROUTES = 3000
MAX_TOTAL_LINKS = 200_000
"""Summed over all routes, which keeps long ones in check."""


def listed(game: Game) -> Game | None:
    """The same game with each trip's simple routes as its actions, or None if they are too many."""
    if not has_routes(game):
        return game
    graph = Graph(game)
    routes_left, links_left = MAX_TOTAL_ROUTES, MAX_TOTAL_LINKS
    actions: dict[Leader | FollowerClass, list[Action]] = {}
    for player in (game.leader, *game.followers):
        if player is not None and (trip := graph.trip(player)):
            if (routes := _at_most(graph, trip, min(MAX_ROUTES, routes_left))) is None:
                return None
            routes_left -= len(routes)
            links_left -= sum(map(len, routes))
            if links_left < 0:
                return None
            actions[player] = routes
    leader = Leader(actions[game.leader]) if game.leader in actions else game.leader
    followers = [FollowerClass(c.name, c.count, actions[c]) if c in actions else c for c in game.followers]
    return Game(game.resources, leader, followers, game.name, game.nodes)


def with_leader_routes(game: Game, limit: int) -> Game | None:
    """The same game with the leader's routes as her actions, or None if there are more than `limit`."""
    graph = Graph(game)
    if game.leader is None or not (trip := graph.trip(game.leader)):
        return game
    if (routes := _at_most(graph, trip, limit)) is None:
        return None
    return Game(game.resources, Leader(routes), game.followers, game.name, game.nodes)


def simple_routes(graph: Graph, trip: Trip) -> Iterator[Route]:
    """Every simple route, by depth-first search with the blocking of Johnson's cycle search (1975).

    A node from which the search failed stays blocked until one of its successors is released, since until
    then it would fail again. So no dead end is searched twice, and each route takes linear time.
    """
    blocked = {trip.origin}
    waiting: dict[int, set[int]] = defaultdict(set)
    route: list[int] = []
    found = 0
    stack = [(trip.origin, iter(graph.leaving[trip.origin]), found)]
    while stack:
        node, onward, found_before = stack[-1]
        for link, head in onward:
            if head == trip.destination:
                found += 1
                yield (*route, link)
            elif head not in blocked and graph.through[head]:
                blocked.add(head)
                route.append(link)
                stack.append((head, iter(graph.leaving[head]), found))
                break
        else:
            stack.pop()
            del route[-1:]
            if found > found_before:
                _release(node, blocked, waiting)
            else:
                for _, head in graph.leaving[node]:
                    waiting[head].add(node)


def _release(node: int, blocked: set[int], waiting: dict[int, set[int]]) -> None:
    pending = [node]
    while pending:
        if (node := pending.pop()) in blocked:
            blocked.remove(node)
            pending.extend(waiting.pop(node, ()))


def _at_most(graph: Graph, trip: Trip, limit: int) -> list[Action] | None:
    routes = list(islice(simple_routes(graph, trip), limit + 1))
    return [graph.named(route) for route in routes] if len(routes) <= limit else None
