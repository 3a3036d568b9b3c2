"""One step of successive linear programming among the equilibria near an assignment. It only proposes.

Prices are replaced by their tangents, and each load stays within a trust region. Full resources stay full.
Followers may take any known route that is stable, or nearly, and a row keeps it so against its nearest
rivals. So the program may hand the places on a full resource to other classes, which no move can do.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from ....engines.highs_growing import GrowingProgram
from ....engines.highs_program import HighsProgram, RowTerms, total
from ...core.graph import Route
from ...core.rounding import SECONDS_PER_SLOT, whole_counts
from ..assignment.settling import Assignment, Vector

MAX_LINKS = 100_000
"""In all known routes. Beyond that, one program would keep the other jobs waiting for seconds."""
_RIVALS = 6
_TINY = 1e-7
"""A coefficient below this share of its row's greatest is left out."""
_MOST_SECONDS = 2
"""The nominal time after which HiGHS is given up."""
_SECONDS_PER_LINK, _SECONDS_PER_ROW, _SECONDS_PER_PIVOT = 1e-6, 1e-5, 3e-9
"""A pivot takes that long for each entry of the program."""
_ENTRIES_PER_ROW = 25
"""Pricing a row takes as long."""


class _Offer(NamedTuple):
    """A known route of one class, with its price to one who joins all of it, and its full resources."""

    join: float
    route: Route
    links: frozenset[int]
    full: frozenset[int]


class LinearStep:
    """The columns are the changes of the loads and then of the slots, as shares of a typical load."""

    def __init__(self, assignment: Assignment, presence: Vector, radius: float, slack: float) -> None:
        """Loads change by up to `radius`. A route may open if its regret is within `slack` of its price."""
        self.assignment, self.network, self._radius, self._slack = (
            assignment,
            assignment.network,
            radius,
            slack,
        )
        self.loads = loads = assignment.loads()
        self._unit = loads.sum() / max(1, np.count_nonzero(loads))

        def prices(more: int) -> Vector:
            alone = assignment.costs(np.maximum(1, loads + more))
            return alone + presence * (assignment.costs(loads + more + self.network.weight) - alone)

        self._stay = prices(0).tolist()
        self._joins = {w: prices(w).tolist() for w in self.network.weights}
        self._slopes = (self._unit * (prices(1) - prices(0))).tolist()
        self._program = HighsProgram()
        self._program.add_variables(len(loads), binary=False)
        self.menus = [self._add_class(t, flows) for t, flows in enumerate(assignment.flows(unused=True))]
        """For each class, the routes that have a column, with their followers."""

    def take(self, harm: Vector, sign: int) -> bool:
        """Lower `harm`·loads plus `sign` times the extra costs. False if the assignment stays as it is."""
        network, extras, count = self.network, self.assignment.extras, len(self.loads)
        slots = [(t, route) for t, menu in enumerate(self.menus) for route in menu]
        users: list[list[int]] = [[] for _ in range(count)]
        for column, (_, route) in enumerate(slots, count):
            for i in route:
                users[i].append(column)
        for i, columns in enumerate(users):
            self._program.equal(0, total(columns), total([i], -1))
        cost = np.append(harm, [sign and sign * sum([extras[t].get(i, 0) for i in a]) for t, a in slots])
        flows = np.array([self.menus[t][route] for t, route in slots]) / self._unit
        room = (self.assignment.capacity - self.loads) / self._unit
        lowest = np.where(room * self._unit < network.weights[0], 0, -self._radius)
        program = GrowingProgram(cost / (np.abs(cost).max() or 1), self._program)
        program.bound(np.append(lowest, -flows), np.append(np.minimum(room, self._radius), flows + np.inf))
        rows = len(self._program.lower)
        pivot_seconds = _SECONDS_PER_PIVOT * (len(self._program.values) + _ENTRIES_PER_ROW * rows)
        changes = program.solve(network.checkpoint, int(_MOST_SECONDS / pivot_seconds))
        network.spend(_SECONDS_PER_ROW * rows + pivot_seconds * program.pivots)
        return changes is not None and self._place(self._unit * (flows + changes[count:]))

    def _add_class(self, t: int, flows: dict[Route, float]) -> dict[Route, float]:
        self.network.checkpoint()
        weight, extras = self.network.classes[t].weight, self.assignment.extras[t]
        join, menu, room = self._joins[weight], {}, self.assignment.capacity - self.loads
        offers = sorted(
            _Offer(
                sum([join[i] + extras.get(i, 0) for i in route]),
                route,
                frozenset(route),
                frozenset([i for i in route if room[i] < weight]),
            )
            for route in flows
        )
        for offer in offers:
            rivals = self._rivals(offer, offers, join)
            if (nearest := next(rivals, None)) is None:
                menu[offer.route] = flows[offer.route]
            elif flows[offer.route] or nearest[0] >= -self._slack * abs(offer.join):
                menu[offer.route] = flows[offer.route]
                for margin, rival in (nearest, *islice(rivals, _RIVALS - 1)):
                    self._keep_stable(offer, rival, margin)
        self._program.equal(0, total(self._program.add_variables(len(menu), binary=False)))
        self.network.spend(_SECONDS_PER_LINK * sum(map(len, flows), 5 * len(flows)))
        return menu

    def _rivals(self, own: _Offer, offers: list[_Offer], join: list[float]) -> Iterator[tuple[float, _Offer]]:
        """The routes that a follower could move to, cheapest first, with what that would cost her."""
        for rival in offers:
            if rival is not own and rival.full <= own.full:
                spared = sum([join[i] - self._stay[i] for i in own.links - rival.links])
                yield rival.join - own.join + spared, rival

    def _keep_stable(self, own: _Offer, rival: _Offer, margin: float) -> None:
        """The row: what she would leave rises, beyond what she would join, by no more than the margin."""
        terms = [
            (i, self._slopes[i] if i in own.links else -self._slopes[i]) for i in own.links ^ rival.links
        ]
        sizes, margin = [abs(slope) for _, slope in terms], max(0, margin)
        if margin < self._radius * sum(sizes):
            top = max(sizes)
            row = RowTerms((i, slope / top) for i, slope in terms if abs(slope) > _TINY * top)
            self._program.at_most(margin / top, row)

    def _place(self, counts: Vector) -> bool:
        network, menus = self.network, [list(menu) for menu in self.menus]
        network.spend(SECONDS_PER_SLOT * (len(counts) + sum(map(len, network.menus))))
        weights = [group.weight for group in network.classes]
        if (whole := whole_counts(counts, menus, network.sizes, weights, network.most)) is None:
            return False
        placed = iter(whole)
        self.assignment.place([{route: next(placed) for route in menu} for menu in menus])
        return True
