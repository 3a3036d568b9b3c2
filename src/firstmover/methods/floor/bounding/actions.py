"""Bound the leader's cost: one certificate after another, each aimed at her action with the weakest bound.

A certificate gives a *cut*: a base, and a weight on each resource. There are two kinds.

- An anchor cut lets her be present or absent anywhere. Under any commitment, each action costs at least the
  base plus its weights. A mixture costs no less than its cheapest action, so each action takes its best cut.
- A presence cut charges her presence where she pays. A commitment costs at least the base plus its expected
  weights, since each resource's least term is concave in the presence. That is far stronger if she is heavy.
  A pure commitment takes its best cut, but a mixture may escape them all, so there each cut stands alone.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from heapq import heappop, heappush
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from ....model.costs import cost_range
from ...core.bounds import shortened
from ...core.contract import Search
from ...core.graph import Route, Trip
from ..assignment.settling import Assignment, Vector
from ..leader import Leading
from .certificate import Certificate, Proposal, link_terms
from .saddle import Aim, Saddle

_PLAIN_TURNS = 2
"""After so many for one action, the reference is hedged."""
_TURNS = 7
"""Once the weakest action has had so many, more would add little."""
_STEPS = 3
_MIXTURES = 12
_STRICT_PULL = 0.25
"""So weak that no follower is worth moving. It can prove an equilibrium in which all have a margin."""
_EXPANSIONS = 50_000
_TOLERANCE = Fraction(1, 1000)
"""The share of the gap that a certificate may give away to save time."""
_PRECISION = 2**60


class RouteCut(NamedTuple):
    """In multiples of the step."""

    weights: Mapping[int, int]
    base: int


class ActionBounds:
    """Cuts are in multiples of `step`. They cover the `corridor`: no other action beats the incumbent."""

    def __init__(self, leading: Leading, assignment: Assignment, search: Search) -> None:
        assert search.upper is not None
        self.leading, self.search, self.network = leading, search, assignment.network
        self.graph, self.trip = self.network.graph, self.network.graph.trip(leading.leader)
        self.saddle, self.terms = Saddle(assignment), link_terms(assignment)
        self.actions = self.graph.actions(leading.leader)
        self.corridor = {i for action in self.actions for i in action} or set(self.graph.ends)
        self.mixes = search.task.mixed and len(self.actions) != 1
        self._hers = set(self.corridor)
        always = set.intersection(*map(set, self.actions)) if self.actions else set()
        self.beside = [
            [0] * (i not in always) + [self.network.weight] * (i in self.corridor)
            for i in range(len(self.network.most))
        ]
        self.size = size = abs(search.upper) + 1 / Fraction(leading.scale)
        self.step = Fraction(2) ** (size.numerator.bit_length() - size.denominator.bit_length()) / _PRECISION
        self.cuts: list[RouteCut] = []
        self.aimed_at: dict[Route, None] = {}
        """The actions that have had the weakest bound, and so may be her best."""
        self._best: dict[int, int] = {}
        """Listed actions keep their best bounds in place of the cuts."""

    def improve(self, route: Route) -> Iterator[None]:
        """Raise the bound, with a pause after each piece of work. The equilibrium has her on `route`."""
        self._add(self._least_costs())
        self._publish()
        if not self.saddle.applies:
            return
        pull = max(1.0, float(np.median(self.saddle.settled[list(route)])) / 8)
        if self.mixes and self.network.weight > 1:
            yield from self._bound_mixtures()
        for first_pull in (pull, _STRICT_PULL):
            self._prove(self.saddle.plain(self._aim({route: 1}, first_pull)))
            yield
        aims, turns = dict[Route, Aim](), Counter[Route]()
        while (weakest := self._publish()) and turns[weakest] < _TURNS:
            turns[weakest] += 1
            aim = aims.setdefault(weakest, self._aim({weakest: 1}, pull))
            for _ in range(_STEPS if turns[weakest] > 1 or len(aims) == 1 else 1):
                yield
                proposal = self.saddle.step(aim, hedged=turns[weakest] > _PLAIN_TURNS)
            self._add(self._cut(proposal))
            pull = aim.pull

    def _bound_mixtures(self) -> Iterator[None]:
        """Fictitious play: each presence cut is aimed at the mixture of the actions that were weakest.

        The pull is of the order of her weight, which is the load that is in doubt.
        """
        played = Counter[Route]()
        for _ in range(_MIXTURES):
            aim = self._aim(played, pull := 2.0 * self.network.weight)
            for _ in range(2):
                yield
                aim.pull = pull
                proposal = self.saddle.step(aim)
            cut = self._presence_cut(proposal, self._hers)
            played[route := self.graph.cheapest(self.leading.leader, cut.weights.get)] += 1
            self._raise(bound := (cut.base + sum(cut.weights[i] for i in route)) * self.step)
            if bound < self.search.lower - self._gap():
                return

    def _prove(self, proposal: Proposal) -> None:
        """Add its cut, and again while the gap that is left may be only what the last one gave away."""
        gap = None
        while self._publish() and (gap is None or self._gap() < 2 * _TOLERANCE * gap):
            gap = self._gap()
            self._add(self._cut(proposal))

    def _gap(self) -> Fraction:
        """Held to the incumbent's size, since a first bound may lie orders of magnitude below it."""
        assert self.search.upper is not None
        return min(self.search.upper - self.search.lower, self.size)

    def _aim(self, commitment: Mapping[Route, int], pull: float) -> Aim:
        self.aimed_at.update(dict.fromkeys(commitment))
        presence: Vector = self.leading.presence(commitment) if commitment else 0 * self.saddle.settled
        return Aim(0, partial(self.leading.harm, presence), presence, pull)

    def _least_costs(self) -> RouteCut:
        """Whatever the followers do, she pays at least each resource's least cost."""
        costs, weight = {}, self.network.weight
        for i in self.corridor:
            self.network.checkpoint()
            costs[i] = cost_range(self.leading.costs[i], weight, weight + self.network.most[i])[0]
        return self._anchor_cut(costs, Fraction(0))

    def _cut(self, proposal: Proposal) -> RouteCut:
        if not self.mixes:
            return self._presence_cut(proposal, self.corridor)
        certificate = self._certificate(proposal, self.beside)
        weights = {i: certificate.weight(i, self.beside[i]) * certificate.unit for i in self.corridor}
        return self._anchor_cut(weights, certificate.base * certificate.unit)

    def _certificate(self, proposal: Proposal, beside: Sequence[Sequence[int]]) -> Certificate:
        return Certificate(proposal, 0, self.saddle.rival, self.terms, beside, _TOLERANCE * self._gap())

    def _anchor_cut(self, costs: Mapping[int, Fraction], base: Fraction) -> RouteCut:
        """On a trip she never pays less than nothing, so a weight need not be less."""
        weights = {i: self._steps(i, cost) for i, cost in costs.items()}
        return RouteCut(
            {i: max(0, w) for i, w in weights.items()} if self.trip else weights, floor(base / self.step)
        )

    def _presence_cut(self, proposal: Proposal, resources: Iterable[int]) -> RouteCut:
        """Shortest paths need weights from 0 up, so on a trip the base takes in those that are negative."""
        certificate = self._certificate(proposal, [[0]] * len(self.beside))
        present, unit = [self.network.weight], certificate.unit
        weights = {i: self._steps(i, certificate.weight(i, present) * unit) for i in resources}
        rebates = {i: weight for i, weight in weights.items() if self.trip and weight < 0}
        return RouteCut(
            weights | dict.fromkeys(rebates, 0),
            floor(certificate.base * unit / self.step) + sum(rebates.values()),
        )

    def _steps(self, i: int, cost: Fraction) -> int:
        """With her extra cost."""
        return floor((cost + self.leading.extra.get(i, 0)) / self.step)

    def _add(self, cut: RouteCut) -> None:
        """Keep a cut, and drop the links through which it leaves no route below the incumbent."""
        self.cuts.append(cut)
        if self.trip and self.search.upper is not None:
            behind = self.graph.distances_from(self.trip.origin, cut.weights)
            ahead = self.graph.distances_to(self.trip.destination, cut.weights)
            limit = self.search.upper / self.step - cut.base
            self.corridor = {
                i
                for i in self.corridor
                if (tail := self.graph.ends[i][0]) in behind
                and (head := self.graph.ends[i][1]) in ahead
                and behind[tail] + cut.weights[i] + ahead[head] < limit
            }

    def _publish(self) -> Route:
        """Raise the bound, and return the weakest action, or () if there is none to aim at."""
        if not self.trip:
            return self._publish_listed()
        least, route = self._weakest_route(self.trip)
        if least is None:
            self.search.prove_optimal()
        else:
            self._raise(self._whole(least))
        return route

    def _whole(self, steps: int) -> Fraction:
        """An action's cost is a whole multiple of 1/scale, so a bound on it rounds up."""
        return Fraction(ceil(steps * self.step * self.leading.scale), self.leading.scale)

    def _raise(self, bound: Fraction) -> None:
        self.search.raise_bound_below_incumbent(shortened(bound, self.search.upper))

    def _publish_listed(self) -> Route:
        """The weakest action is that with the least bound by any technique."""
        search, raised = self.search, {}
        while self.cuts:
            cut = self.cuts.pop()
            self.network.spend(1e-7 * sum(map(len, self.actions), 50 * len(self.actions)))
            for b, action in enumerate(self.actions):
                if (bound := cut.base + sum(cut.weights[i] for i in action)) > self._best.get(b, bound - 1):
                    self._best[b], raised[b] = bound, shortened(self._whole(bound), search.upper)
        search.raise_anchor_bounds(raised)
        self._raise(self._whole(min(self._best.values())))
        return self.actions[min(self._best, key=lambda b: (search.anchor_bound(b), self._best[b]))]

    def _weakest_route(self, trip: Trip) -> tuple[int | None, Route]:
        """Best-first search. A partial route's key adds the shortest way on, so it bounds any extension.

        If the search is cut short, the least key still holds, and its route is completed as one to aim at.
        """
        graph, cuts = self.graph, self.cuts
        aheads = [
            graph.distances_to(trip.destination, {i: c.weights[i] for i in self.corridor}) for c in cuts
        ]
        frontier: list[tuple[int, int, Route, int, list[int]]] = []
        frontier.append((0, 0, (), trip.origin, [cut.base for cut in cuts]))
        for _ in range(_EXPANSIONS):
            self.network.checkpoint()
            self.network.spend(2e-6 * len(cuts))
            key, _, route, node, paid = heappop(frontier)
            if node == trip.destination:
                return key, route
            seen = {node, *(graph.ends[i][0] for i in route)}
            for link, head in graph.leaving[node]:
                passable = graph.through[head] or head == trip.destination
                if link in self.corridor and head not in seen and head in aheads[0] and passable:
                    totals = [total + cut.weights[link] for total, cut in zip(paid, cuts, strict=True)]
                    key = max(total + ahead[head] for total, ahead in zip(totals, aheads, strict=True))
                    heappush(frontier, (key, -len(route), (*route, link), head, totals))
            if not frontier:
                return None, ()
        key, _, route, node, _ = frontier[0]
        return key, route + graph.shortest(Trip(node, trip.destination), cuts[-1].weights.get)
