"""Networks with cycles, or with too many joint places: an integer model for CP-SAT."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import ceil

from ....engines.cpsat import EngineError, Model
from ...core.contract import Search, Task
from ...core.graph import Route
from .levels import node_levels
from .travellers import Travellers

_FIRST_BUDGET = 2.0
"""Nominal seconds. It doubles whenever a solve neither finds nor refutes."""


def technique(task: Task, search: Search) -> Iterator[float]:
    """Find the best pure commitment. If the leader may mix, bound her cost as well."""
    travellers = Travellers(replace(task, mixed=False), search.checkpoint)
    mixes = task.mixed and travellers.leader.origin is not None
    try:
        for lenient in (False, True)[: 1 + mixes]:
            yield from _descend(Potentials(travellers, lenient, search), search, proves=lenient or not mixes)
    except EngineError:
        return  # its numbers are too long, and the floor goes on alone


def _descend(routes: "Potentials", search: Search, proves: bool) -> Iterator[float]:
    """Ask for a cheaper solution until there is none."""
    travellers, budget = routes.travellers, _FIRST_BUDGET
    best: Fraction | None = None
    while True:
        if search.upper is not None:
            best = search.upper if best is None else min(best, search.upper)
        if best is not None:
            routes.model.row(routes.objective, high=ceil(best * travellers.scale) - travellers.constant - 1)
        outcome = routes.model.solve(budget, lambda: search.stopped, search.task.seed)
        if outcome.refuted:
            break
        if outcome.values is None:
            budget *= 2
        else:
            paid = sum(toll * outcome.values[variable] for variable, toll in routes.objective.items())
            best = Fraction(travellers.constant + paid, travellers.scale)
            if not routes.lenient:
                search.offer(travellers.profile(routes.taken(outcome.values), {}))
        yield outcome.seconds
    if proves and best is not None:
        search.raise_bound_below_incumbent(best)
    elif proves and not search.task.has_equilibria:
        search.prove_optimal()


class Potentials:
    """A Boolean for each link and set of users, and for each follower a potential on each node.

    Along a link a potential rises by no more than her price there, so none of her routes costs less than its
    rise from origin to destination. She is content exactly if her own route costs at most some such rise.

    A `lenient` model bounds mixed commitments. The leader's route stands for the cheapest in her mixture, and
    a follower pays the lesser of the prices with and without her, and is offered the greater.
    """

    def __init__(self, travellers: Travellers, lenient: bool, search: Search) -> None:
        self.travellers, self.lenient, self.model = travellers, lenient, Model()
        self.sets: dict[int, dict[int, int]] = {}
        """By link and set of users: its variable."""
        self.objective: dict[int, int] = {}
        for link in travellers.able:
            search.checkpoint()
            self.sets[link] = {users: self.model.boolean() for users in travellers.sets_on(link)}
            self.model.row(dict.fromkeys(self.sets[link].values(), 1), 1, 1)
            self.objective |= {
                x: t for users, x in self.sets[link].items() if (t := travellers.toll(link, users))
            }
        self.model.minimise(self.objective)
        cyclic = node_levels(travellers) is None
        for k in range(len(travellers.players)):
            search.checkpoint()
            self._travel(k)
            if cyclic:
                self._forbid_cycles(k)
            if k < len(travellers.followers) and travellers.followers[k].selfish:
                self._keep_content(k)

    def taken(self, values: list[int]) -> list[Route]:
        """Each traveller's route in a solution."""
        routes, ends = [], self.travellers.graph.ends
        for k, (node, destination) in enumerate(self.travellers.trips):
            onward = {
                ends[i][0]: i for i in self.travellers.links[k] if any(values[x] for x in self._on(k, i))
            }
            route = []
            while node != destination:
                route.append(onward[node])
                node = ends[route[-1]][1]
            routes.append(tuple(route))
        return routes

    def _on(self, traveller: int, link: int) -> list[int]:
        """The variables that put her on the link."""
        return [x for users, x in self.sets[link].items() if users >> traveller & 1]

    def _travel(self, traveller: int) -> None:
        origin, destination = self.travellers.trips[traveller]
        balance: dict[int, dict[int, int]] = defaultdict(dict)
        for link in self.travellers.links[traveller]:
            for node, sign in zip(self.travellers.graph.ends[link], (1, -1), strict=True):
                balance[node] |= dict.fromkeys(self._on(traveller, link), sign)
        for node, terms in balance.items():
            supply = (node == origin) - (node == destination)
            self.model.row(terms, supply, supply)

    def _forbid_cycles(self, traveller: int) -> None:
        """Her nodes are numbered upwards along her links, so her one unit of flow is a simple route."""
        ends, links = self.travellers.graph.ends, self.travellers.links[traveller]
        nodes = dict.fromkeys(node for link in links for node in ends[link])
        rank = {node: self.model.integer(0, len(nodes)) for node in nodes}
        for link in links:
            used = self.model.boolean()
            self.model.row(dict.fromkeys(self._on(traveller, link), 1) | {used: -1}, 0, 0)
            self.model.row({rank[ends[link][1]]: 1, rank[ends[link][0]]: -1}, low=1, when=[used])

    def _keep_content(self, follower: int) -> None:
        ends, (origin, destination) = self.travellers.graph.ends, self.travellers.trips[follower]
        prices = {
            link: {x: self._price(follower, link, users) for users, x in self.sets[link].items()}
            for link in self.travellers.links[follower]
        }
        dearest: Counter[int] = Counter()
        for link, by_set in prices.items():
            dearest[ends[link][1]] = max(dearest[ends[link][1]], *(price or 0 for price in by_set.values()))
        most = dearest.total()
        potential = {node: self.model.integer(0, most) for node in dearest} | {
            origin: self.model.integer(0, 0)
        }
        paid = {potential[destination]: -1}
        for link, by_set in prices.items():
            rise = {potential[ends[link][1]]: 1, potential[ends[link][0]]: -1}
            self.model.row(rise | {x: -most if p is None else -p for x, p in by_set.items()}, high=0)
            paid |= {x: by_set[x] or 0 for x in self._on(follower, link)}
        self.model.row(paid, high=0)

    def _price(self, follower: int, link: int, users: int) -> int | None:
        """None if the link is full. A price below 0 is at an impossible load, and counts as 0."""
        leader = self.travellers.able[link] & (1 << len(self.travellers.followers)) if self.lenient else 0
        prices = [self.travellers.price(follower, link, both) for both in (users & ~leader, users | leader)]
        if prices[0] is None or prices[1] is None:
            return None
        return max(0, (min if users >> follower & 1 else max)(prices[0], prices[1]))
