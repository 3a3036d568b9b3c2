"""Network games: which links a trip can use, and whether it can be made at all."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from .costs import Cost, numbers_of, turning_loads
from .errors import GameError, shown
from .numbers import rounded
from .parts import FollowerClass, Leader, Node, Resource

Player = Leader | FollowerClass
Pair = tuple[str, str]
"""The tail and head of a link, or the origin and destination of a trip."""
_BATCH = 8192


def check_network(
    resources: Mapping[str, Resource], nodes: Mapping[str, Node], players: Mapping[str, Player]
) -> None:
    """Refuse a trip that no route serves, and a link that pays its travellers."""
    if any(player.origin is not None for player in players.values()):
        _check_trips(resources, nodes, players)
        _check_signs(resources, nodes, players)


def link_users(
    resources: Mapping[str, Resource], nodes: Mapping[str, Node], players: Iterable[Player]
) -> Counter[str]:
    """For each link, the weight of the travellers who can get to it and on to their destination.

    Trips spread through the network in batches, each as one bit of an integer.
    """
    sizes: Counter[Pair] = Counter()
    for player in players:
        if player.origin is not None and player.destination is not None:
            sizes[player.origin, player.destination] += _size(player)
    users: Counter[str] = Counter()
    if not sizes:
        return users
    links, trips = _links(resources), list(sizes)
    onward, back = _Spread(links.values(), nodes), _Spread([link[::-1] for link in links.values()], nodes)
    for first in range(0, len(trips), _BATCH):
        batch = trips[first : first + _BATCH]
        starts, ends = (_bits(places) for places in zip(*batch, strict=True))
        tails, heads = onward.present(starts, ends), back.present(ends, starts)
        digits = [
            sum(1 << k for k, trip in enumerate(batch) if sizes[trip] >> place & 1)
            for place in range(max(map(sizes.__getitem__, batch)).bit_length())
        ]
        for name, (tail, head) in links.items():
            if tail != head and (able := tails[tail] & heads[head]):
                users[name] += sum(
                    [(able & digit).bit_count() << place for place, digit in enumerate(digits)]
                )
    return users


def stranded(links: Iterable[Pair], nodes: Mapping[str, Node], trips: Iterable[Pair]) -> set[Pair]:
    """The trips that no route serves."""
    links, destinations = list(links), defaultdict(set)
    for origin, destination in trips:
        destinations[origin].add(destination)
    spread, origins, lost = _Spread(links, nodes), list(destinations), set()
    for first in range(0, len(origins), _BATCH):
        starts = _bits(origins[first : first + _BATCH])
        present, arriving = spread.present(starts, {}), defaultdict[str, int](int)
        for tail, head in links:
            arriving[head] |= present[tail]
        lost |= {(a, b) for a, bit in starts.items() for b in destinations[a] if not arriving[b] & bit}
    return lost


class _Spread:
    """Carries sets of trips along the links, into the nodes that may be passed."""

    def __init__(self, links: Iterable[Pair], nodes: Mapping[str, Node]) -> None:
        self.onward: dict[str, list[str]] = {}
        for tail, head in links:
            self.onward.setdefault(tail, [])
            self.onward.setdefault(head, [])
            if head not in nodes or nodes[head].through:
                self.onward[tail].append(head)
        self.order = list(self._breadth_first())

    def present(self, starts: Mapping[str, int], ends: Mapping[str, int]) -> Mapping[str, int]:
        """For each node, the trips that can get there and go on.

        Sweeps run against the breadth-first order and with it in turn. The first gathers the trips near the
        root and the second hands them out, so a road network needs only a few.
        """
        present, pending, order = defaultdict(int, starts), starts.keys() & self.onward.keys(), self.order
        while pending:
            order = order[::-1]
            for first in order if 8 * len(pending) > len(order) else list(pending):
                if first in pending:
                    pending.remove(first)
                    for other in self.onward[first]:
                        new = present[first] & ~ends[other] if other in ends else present[first]
                        if (new := new | present[other]) != present[other]:
                            present[other] = new
                            pending.add(other)
        return present

    def _breadth_first(self) -> Iterator[str]:
        seen = set()
        for root in self.onward:
            queue = [] if root in seen else [root]
            seen.add(root)
            for node in queue:
                yield node
                queue += [other for other in dict.fromkeys(self.onward[node]) if other not in seen]
                seen.update(self.onward[node])


def _check_trips(
    resources: Mapping[str, Resource], nodes: Mapping[str, Node], players: Mapping[str, Player]
) -> None:
    links = _links(resources).values()
    known = {node for link in links for node in link}
    trips = {
        place: (player.origin, player.destination)
        for place, player in players.items()
        if player.origin is not None and player.destination is not None
    }
    lost = stranded(links, nodes, trips.values())
    for place, trip in trips.items():
        if trip not in lost:
            continue
        for key, node in zip(("origin", "destination"), trip, strict=True):
            if node not in known:
                raise GameError(
                    f"{place}.{key} is {shown(node)}, but no link starts or ends there, so the trip has "
                    'no route. Check the name against the "from" and "to" of the resources.'
                )
        raise GameError(
            f"{place} has no route from {shown(trip[0])} to {shown(trip[1])}: the destination is "
            "unreachable. Check the direction of the links, and the nodes that routes may not pass through."
        )


def _check_signs(
    resources: Mapping[str, Resource], nodes: Mapping[str, Node], players: Mapping[str, Player]
) -> None:
    """With a negative cycle, finding a cheapest simple route is NP-hard, so even a check would be."""
    leader = next((player for player in players.values() if isinstance(player, Leader)), None)
    links, weight = _links(resources), leader.weight if leader else 0
    keys = ("cost", "leader_cost") if leader and leader.origin is not None else ("cost",)
    rebates: dict[tuple[str, str], tuple[Fraction, str]] = {}
    for place, player in players.items():
        for name, extra in player.extra_cost.items() if player.origin is not None else ():
            key = "leader_cost" if player is leader else "cost"
            if name in links and extra < rebates.get((name, key), (0,))[0]:
                rebates[name, key] = extra, place
    everyone = sum(_size(player) for player in players.values() if player is not leader) + weight
    loads: Mapping[str, int] = {}
    for name, key in ((name, key) for name in links for key in keys):
        cost, low = getattr(resources[name], key), weight if key == "leader_cost" else 1
        extra, place = rebates.get((name, key), (Fraction(0), ""))
        subsidy = min(resources[name].toll, Fraction(0))
        if not (extra or subsidy) and (
            (key == "leader_cost" and cost is resources[name].cost)
            or all(number.numerator >= 0 for number in numbers_of(cost))
        ):
            continue
        if cost(_cheapest_load(cost, low, everyone)) + extra + subsidy >= 0:
            continue
        loads = loads or greatest_loads_of(resources, nodes, list(players.values()))
        if (least := cost(load := _cheapest_load(cost, low, loads[name]))) < 0:
            raise GameError(
                f"resources.{name}.{key} is {rounded(least)} at load {load}, but a link's cost may not "
                'be negative in a game with trips. Raise it to 0 or more, or list the routes as "actions".'
            )
        if least + extra < 0:
            raise GameError(
                f"{place}.extra_cost.{name} is {rounded(extra)} and the link costs {rounded(least)} at load "
                f"{load}, but a traveller's total on a link may not be negative. Raise the extra cost to "
                f'{rounded(-least)} or more, or list the routes as "actions".'
            )
        if least + extra + subsidy < 0:
            raise GameError(
                f"resources.{name}.toll is {rounded(subsidy)} and the link may cost {rounded(least + extra)} "
                f"at load {load}, but a traveller's total on a link may not be negative. Raise the toll to "
                f'{rounded(-least - extra)} or more, or list the routes as "actions".'
            )


def _cheapest_load(cost: Cost, low: int, high: int) -> int:
    return min(turning_loads(cost, low, max(low, high)), key=cost)


def greatest_loads_of(
    resources: Mapping[str, Resource], nodes: Mapping[str, Node], players: Sequence[Player]
) -> dict[str, int]:
    """The greatest load of each resource: the followers who can use it and fit, and the leader's weight."""

    def users(among: Sequence[Player]) -> Counter[str]:
        counts = link_users(resources, nodes, among)
        for player in among:
            for name in {name for action in player.actions for name in action}:
                counts[name] += _size(player)
        return counts

    followers = users([player for player in players if isinstance(player, FollowerClass)])
    leader = users([player for player in players if isinstance(player, Leader)])
    return {
        name: leader[name] + (followers[name] if r.capacity is None else min(followers[name], r.capacity))
        for name, r in resources.items()
    }


def _size(player: Player) -> int:
    return player.weight * (player.count if isinstance(player, FollowerClass) else 1)


def _links(resources: Mapping[str, Resource]) -> dict[str, Pair]:
    return {
        name: (r.tail, r.head) for name, r in resources.items() if r.tail is not None and r.head is not None
    }


def _bits(places: Sequence[str]) -> dict[str, int]:
    trips: dict[str, int] = defaultdict(int)
    for k, node in enumerate(places):
        trips[node] |= 1 << k
    return dict(trips)
