"""Bound the leader's cost by one cut after another: first for all her actions, and then for the weakest."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from heapq import heappop, heappush
from math import ceil, inf

from ...core.bounds import shortened
from ...core.contract import Search
from ...core.graph import Route, Trip
from ..assignment.curves import real
from ..assignment.settling import Assignment
from ..leader import Leading
from .certificate import Certificate, Proposal, link_terms
from .cuts import Cutter, RouteCut
from .saddle import Aim, Saddle

_PLAIN_TURNS = 2
"""After so many for one action, the reference is hedged."""
_TURNS, _SLIGHT = 7, Fraction(1, 200)
"""It ends once the weakest action has had so many, and the last have closed under this share of the gap."""
_STEPS = 3
_BROAD_CUTS, _BROAD_GAIN = 12, Fraction(1, 50)
"""They also end once two in a row close a smaller share of the gap."""
_STRICT_PULL = 0.25
"""So weak that no follower is worth moving. It can prove an equilibrium in which all have a margin."""
_EXPANSIONS = 50_000
_TOLERANCE = Fraction(1, 1000)
"""The share of the gap that a certificate may give away to save time."""
_PRECISION = 2**60

Recorder = Callable[[Proposal, RouteCut, Fraction], None]
"""Takes each cut with its proposal and its step."""


class ActionBounds:
    """Cuts are in multiples of `step`. They cover the `corridor`: no other anchor beats the incumbent."""

    def __init__(
        self, leading: Leading, assignment: Assignment, search: Search, record: Recorder | None = None
    ) -> None:
        assert search.upper is not None
        self.leading, self.search, self.network, self._record = leading, search, assignment.network, record
        self.graph, self.trip = self.network.graph, self.network.graph.trip(leading.leader)
        self.saddle, self.terms = Saddle(assignment), link_terms(assignment)
        self.actions = self.graph.actions(leading.leader)
        self.corridor = {i for action in self.actions for i in action} or set(self.graph.ends)
        self.mixes = search.task.mixed and len(self.actions) != 1
        self.size = size = abs(search.upper) + 1 / Fraction(leading.scale)
        self.step = Fraction(2) ** (size.numerator.bit_length() - size.denominator.bit_length()) / _PRECISION
        self.cutter = Cutter(leading, self.corridor, self.step, self.saddle.settled)
        self.cuts: list[RouteCut] = []
        self.aimed_at: dict[Route, None] = {}
        """The actions that have had the weakest bound, and so may be her best."""
        self._best: dict[int, int] = {}
        """Listed actions keep their best bounds in place of the cuts."""

    def improve(self, route: Route) -> Iterator[None]:
        """Raise the bound, with a pause after each piece of work. The equilibrium has her on `route`."""
        self._add(self.cutter.least_costs())
        self._publish()
        if not self.saddle.applies:
            return
        pull = self.saddle.broad_pull(route)
        plain, strict = (self.saddle.plain(self._aim({route: 1}, each)) for each in (pull, _STRICT_PULL))
        self._prove(plain, broad=False)
        yield from self._narrow_cuts(pull, most=1)
        yield
        self._prove(strict, broad=True)
        yield from self._broad_cuts()
        yield from self._narrow_cuts(self.saddle.broad_pull(route))

    def _prove(self, proposal: Proposal, broad: bool) -> None:
        """Add its cut, and again while the gap that is left may be only what the last one gave away."""
        gap = None
        while self._publish() and (gap is None or self._gap() < 2 * _TOLERANCE * gap):
            gap = self._gap()
            self._cut(self._certificate(proposal), broad)

    def _broad_cuts(self) -> Iterator[None]:
        """Fictitious play: each is aimed at the mixture of the actions that the earlier ones left weakest."""
        played, idle, weakest = Counter[Route](), 0, self._publish()
        while weakest and idle < 2 and played.total() < _BROAD_CUTS:
            played[weakest] += 1
            aim = self._aim(played, self.saddle.broad_pull(weakest))
            aim.most_pull = aim.pull
            for _ in range(2):
                yield
                proposal = self.saddle.step(aim)
            gap, alone = self._gap(), self._cut(self._certificate(proposal), broad=True)[1]
            weakest = self._publish()
            weakest = weakest and (alone or weakest)
            idle = idle + 1 if self._gap() > (1 - _BROAD_GAIN) * gap else 0

    def _narrow_cuts(self, pull: float, most: float = inf) -> Iterator[None]:
        """Each is aimed at the weakest action alone, and goes on from the last one that was."""
        aims, turns = dict[Route, Aim](), Counter[Route]()
        while (weakest := self._publish()) and turns.total() < most:
            aim = aims.setdefault(weakest, self._aim({weakest: 1}, pull))
            if turns[weakest] >= _TURNS and aim.gain * self.step <= _SLIGHT * self._gap():
                return
            turns[weakest] += 1
            for _ in range(_STEPS if turns[weakest] > 1 or len(aims) == 1 else 1):
                yield
                proposal = self.saddle.step(aim, hedged=turns[weakest] > _PLAIN_TURNS)
            bound = self._cut(certificate := self._certificate(proposal))[0].of(weakest)
            aim.review(bound, float(proposal.pull))
            if_pure = self.cutter.presence_cut(certificate, weakest, Fraction(1)).of(weakest)
            aim.escape = real(max(0, if_pure - bound) * self.step * proposal.pull)
            pull = aim.pull

    def _gap(self) -> Fraction:
        """Held to the incumbent's size, since a first bound may lie orders of magnitude below it."""
        assert self.search.upper is not None
        return min(self.search.upper - self.search.lower, self.size)

    def _aim(self, commitment: Mapping[Route, int], pull: float) -> Aim:
        self.aimed_at.update(dict.fromkeys(commitment))
        presence = self.network.presence(commitment)
        return Aim(0, partial(self.leading.harm, presence), presence, pull)

    def _certificate(self, proposal: Proposal) -> Certificate:
        return Certificate(proposal, 0, self.saddle.rival, self.terms, _TOLERANCE * self._gap())

    def _cut(self, certificate: Certificate, broad: bool = False) -> tuple[RouteCut, Route]:
        """Add its cut. A `broad` one also stands alone for mixtures, with this weakest action."""
        cutter, weakest, cuts = self.cutter, Route(), []
        if self.mixes and broad:
            cuts.append(alone := cutter.presence_cut(certificate, cutter.hers, Fraction(1)))
            self._raise(alone.of(weakest := cutter.weakest(alone)) * self.step)
        if self.mixes:
            cuts.append(cutter.anchor_cut(certificate, self.corridor, self.size))
        else:
            cuts.append(cutter.presence_cut(certificate, self.corridor, Fraction(1)))
        self._add(cuts[-1])
        if self._record:
            for cut in cuts:
                self._record(certificate.proposal, cut, self.step)
        return cuts[-1], weakest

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
            on_mixture = self.mixes and any(cut.share for cut in self.cuts)
            self._raise(least * self.step if on_mixture else self._whole(least))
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
                if (bound := cut.of(action)) > self._best.get(b, bound - 1):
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
