"""A network game with few players, as exact tables by link and by the set of players on it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import lcm

from ....model.costs import numbers_of
from ....model.game import players
from ....model.parts import FollowerClass, Leader
from ....model.profile import Choice, Placement, Profile
from ...core.contract import Task
from ...core.graph import Graph, Route, Trip
from ...core.problem import NO_REFUNDS


def count_travellers(task: Task) -> int | None:
    """How many players take one route each, or None unless all have trips, bar a leader with one action."""
    leader, classes = task.game.leader, [group for group in task.game.followers if group.count]
    if leader is None or len(leader.actions) > 1 or any(group.origin is None for group in classes):
        return None
    return sum(group.count for group in classes) + (leader.origin is not None and not task.mixed)


class Travellers:
    """The players who take one route each: every follower, and a leader with a trip who may not mix.

    A leader who may mix is the `mixer`. A set of travellers is a mask of bits. The objective, times `scale`,
    is `constant`, plus each link's `toll`, plus the mixer's expected `fare`. Prices share that scale.
    """

    def __init__(self, task: Task, checkpoint: Callable[[], None]) -> None:
        game = task.game
        assert game.leader is not None
        self.task, self.leader, self.graph = task, game.leader, Graph(game)
        self.followers = [group for group in game.followers for _ in range(group.count)]
        self._loads = [0]
        """Of each set of followers."""
        for group in self.followers:
            self._loads += [load + group.weight for load in self._loads]
        self.players: list[FollowerClass | Leader] = list(self.followers)
        self.mixer = self.graph.trip(self.leader) if task.mixed else None
        if self.leader.origin is not None and not task.mixed:
            self.players.append(self.leader)
        self.trips = [trip for player in self.players if (trip := self.graph.trip(player))]
        self.links = [usable_links(self.graph, trip) for trip in self.trips]
        self.mixer_links = usable_links(self.graph, self.mixer) if self.mixer else []
        self.able = dict.fromkeys(self.mixer_links, 0)
        """By link that anyone can use: the travellers who can."""
        for k, links in enumerate(self.links):
            for i in links:
                self.able[i] = self.able.get(i, 0) | 1 << k
        self._resources = list(game.resources.values())
        self._fixed = {i for action in self.graph.actions(self.leader) for i in action}
        self._read_costs(checkpoint)

    def _read_costs(self, checkpoint: Callable[[], None]) -> None:
        read = {i: self._resources[i] for i in self.able.keys() | self._fixed}
        numbers = [n for r in read.values() for cost in (r.cost, r.leader_cost) for n in numbers_of(cost)]
        numbers += [n for _, player in players(self.task.game) for n in player.extra_cost.values()]
        refunds = self.task.total.refunds if self.task.total else NO_REFUNDS
        numbers += refunds.values()
        self.scale = scale = lcm(*{number.denominator for number in numbers})

        def scaled(number: Fraction) -> int:
            return number.numerator * (scale // number.denominator)

        def extra(player: FollowerClass | Leader) -> dict[int, int]:
            return {self.graph.number[name]: scaled(cost) for name, cost in player.extra_cost.items()}

        self._extra, hers = [extra(group) for group in self.followers], extra(self.leader)
        self._refund = {self.graph.number[name]: scaled(toll) for name, toll in refunds.items()}
        self._cost: dict[int, dict[int, tuple[int, int]]] = {}
        self._fare: dict[int, dict[int, int]] = {}
        weight = self.leader.weight
        for i, resource in read.items():
            checkpoint()
            able = self.able.get(i, 0)
            loads = {load for users, load in enumerate(self._loads) if users | able == able}
            self._cost[i] = {
                v: (scaled(resource.cost(v)), scaled(resource.cost(v + weight))) for v in loads if v
            }
            self._fare[i] = {v: scaled(resource.leader_cost(v + weight)) + hers.get(i, 0) for v in loads}
        self.constant = 0 if self.task.total else sum(self._fare[i][0] for i in self._fixed)

    def _load(self, users: int) -> int:
        return self._loads[users & (len(self._loads) - 1)]

    def sets_on(self, link: int) -> Iterator[int]:
        """Every set of travellers who can use the link and fit on it, the empty one included."""
        able, capacity = self.able[link], self._resources[link].capacity
        for users in range(able + 1):
            if users | able == able and (capacity is None or self._load(users) <= capacity):
                yield users

    def price(self, follower: int, link: int, users: int, with_mixer: bool = False) -> int | None:
        """What she pays on a link beside `users`, whether or not she is one of them. None if it is full."""
        load, capacity = self._load(users | 1 << follower), self._resources[link].capacity
        if capacity is not None and load > capacity:
            return None
        beside = with_mixer or link in self._fixed or users >> len(self.followers) > 0
        return self._cost[link][load][beside] + self._extra[follower].get(link, 0)

    def toll(self, link: int, users: int) -> int:
        """What these users of a link add to the objective."""
        if total := self.task.total:
            paid = sum(
                group.weight * (self.price(k, link, users) or 0)
                for k, group in enumerate(self.followers)
                if users >> k & 1 and group.name in total.payers
            )
            return total.sign * (paid - self._refund.get(link, 0) * self._load(users))
        if link in self._fixed:
            return self.fare(link, users) - self.fare(link, 0)
        return self.fare(link, users) if users >> len(self.followers) else 0

    def fare(self, link: int, users: int) -> int:
        """What the leader pays on a link beside these users."""
        return self._fare[link][self._load(users)]

    def profile(self, routes: Sequence[Route], mixture: Mapping[Route, Fraction]) -> Profile:
        """Each traveller on her route, and the mixer, if there is one, on her `mixture`."""
        named = self.graph.named
        if self.mixer:
            strategy = tuple(Choice(named(route), share) for route, share in mixture.items())
        else:
            strategy = (Choice(self.leader.actions[0] if self._fixed else named(routes[-1]), Fraction(1)),)
        taken = [(group.name, route) for group, route in zip(self.followers, routes, strict=False)]
        placements = (Placement(name, named(r), taken.count((name, r))) for name, r in dict.fromkeys(taken))
        return Profile(strategy, tuple(placements))


def usable_links(graph: Graph, trip: Trip) -> list[int]:
    """The links that lie on a walk from the origin to the destination. Without cycles, each is on a route."""

    def reached(start: int, end: int, neighbours: list[list[tuple[int, int]]]) -> set[int]:
        seen, frontier = {start}, [start]
        while frontier:
            for _, node in neighbours[frontier.pop()]:
                if node not in seen and node != end and graph.through[node]:
                    seen.add(node)
                    frontier.append(node)
        return seen

    tails = reached(trip.origin, trip.destination, graph.leaving)
    heads = reached(trip.destination, trip.origin, graph.entering)
    return [i for i, (tail, head) in graph.ends.items() if tail in tails and head in heads and tail != head]
