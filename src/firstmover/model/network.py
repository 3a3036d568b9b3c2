"""Network games: which links a trip can use, and whether it can be made at all."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence

from .costs import numbers_of, turning_loads
from .errors import GameError, shown
from .numbers import rounded
from .parts import FollowerClass, Leader, Node, Resource

Player = Leader | FollowerClass
_Neighbours = dict[str, list[str]]
_BATCH = 4096


def check_network(
    resources: Mapping[str, Resource], nodes: Mapping[str, Node], players: Mapping[str, Player]
) -> None:
    """Refuse a trip that no route serves, and a negative link cost in a game with trips."""
    if any(player.origin is not None for player in players.values()):
        _check_trips(resources, nodes, players)
        _check_signs(resources, nodes, list(players.values()))


def link_users(
    resources: Mapping[str, Resource], nodes: Mapping[str, Node], players: Iterable[Player]
) -> Counter[str]:
    """For each link, the travellers who can get to it from their origin and on to their destination.

    Trips spread through the network in batches, each as one bit of an integer.
    """
    onward, back = _neighbours(resources, forwards=True), _neighbours(resources, forwards=False)
    trips = [(p.origin, p.destination, _size(p)) for p in players if p.origin and p.destination]
    users: Counter[str] = Counter()
    for first in range(0, len(trips), _BATCH):
        origins, destinations, sizes = zip(*trips[first : first + _BATCH], strict=True)
        starts, ends = _bits(origins), _bits(destinations)
        tails, heads = _spread(onward, nodes, starts, ends), _spread(back, nodes, ends, starts)
        digits = [
            sum(1 << k for k, size in enumerate(sizes) if size >> place & 1)
            for place in range(max(sizes).bit_length())
        ]
        for name, link in resources.items():
            if link.tail is not None and link.head is not None and link.tail != link.head:
                able = tails[link.tail] & heads[link.head]
                users[name] += sum((able & digit).bit_count() << place for place, digit in enumerate(digits))
    return users


def _check_trips(
    resources: Mapping[str, Resource], nodes: Mapping[str, Node], players: Mapping[str, Player]
) -> None:
    onward = _neighbours(resources, forwards=True)
    known = set(onward).union(*onward.values())
    reached: dict[str, set[str]] = {}
    for place, player in players.items():
        if player.origin is None:
            continue
        for key, node in (("origin", player.origin), ("destination", player.destination)):
            if node not in known:
                raise GameError(
                    f"{place}.{key} is {shown(node)}, but no link starts or ends there, so the trip has "
                    'no route. Check the name against the "from" and "to" of the resources.'
                )
        if player.origin not in reached:
            reached[player.origin] = reachable(onward, nodes, player.origin)
        if player.destination not in reached[player.origin]:
            raise GameError(
                f"{place} has no route from {shown(player.origin)} to {shown(player.destination)}: the "
                "destination is unreachable. Check the direction of the links, and the nodes that routes "
                "may not pass through."
            )


def reachable(onward: _Neighbours, nodes: Mapping[str, Node], start: str) -> set[str]:
    """The nodes at which a route from `start` can end. `onward` lists each node's successors."""
    seen, frontier = {start}, [start]
    while frontier:
        for node in onward.get(frontier.pop(), ()):
            if node not in seen:
                seen.add(node)
                if _passable(nodes, node):
                    frontier.append(node)
    return seen


def _check_signs(resources: Mapping[str, Resource], nodes: Mapping[str, Node], players: list[Player]) -> None:
    """With a negative cycle, finding a cheapest simple route is NP-hard, so even a check would be."""
    leader_travels = any(isinstance(player, Leader) and player.origin is not None for player in players)
    suspects = [
        (name, key, getattr(link, key))
        for name, link in resources.items()
        for key in (("cost", "leader_cost") if leader_travels else ("cost",))
        if link.tail is not None and any(number < 0 for number in numbers_of(getattr(link, key)))
    ]
    if not suspects:
        return
    users = link_users(resources, nodes, players)
    for player in players:
        users.update(dict.fromkeys((name for action in player.actions for name in action), _size(player)))
    for name, key, cost in suspects:
        load = min(turning_loads(cost, 1, max(1, users[name])), key=cost)
        if cost(load) < 0:
            raise GameError(
                f"resources.{name}.{key} is {rounded(cost(load))} at load {load}, but a link's cost may not "
                'be negative in a game with trips. Raise it to 0 or more, or list the routes as "actions".'
            )


def _size(player: Player) -> int:
    return player.count if isinstance(player, FollowerClass) else 1


def _passable(nodes: Mapping[str, Node], node: str) -> bool:
    return node not in nodes or nodes[node].through


def _neighbours(resources: Mapping[str, Resource], forwards: bool) -> _Neighbours:
    neighbours = defaultdict(list)
    for link in resources.values():
        if link.tail is not None and link.head is not None:
            neighbours[link.tail if forwards else link.head].append(link.head if forwards else link.tail)
    return neighbours


def _bits(places: Sequence[str]) -> Counter[str]:
    trips: Counter[str] = Counter()
    for k, node in enumerate(places):
        trips[node] |= 1 << k
    return trips


def _spread(
    neighbours: _Neighbours, nodes: Mapping[str, Node], starts: Counter[str], ends: Counter[str]
) -> Counter[str]:
    """For each node, the trips that can get there and go on."""
    present, queue, queued = starts.copy(), deque(starts), set(starts)
    while queue:
        queued.remove(node := queue.popleft())
        for other in neighbours.get(node, ()):
            if _passable(nodes, other) and (new := present[node] & ~(present[other] | ends[other])):
                present[other] |= new
                if other not in queued:
                    queued.add(other)
                    queue.append(other)
    return present
