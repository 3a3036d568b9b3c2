"""Classes that share an origin and a weight, and so a tree of shortest paths, with their known routes."""

from array import array
from collections.abc import Mapping, Sequence
from itertools import accumulate, chain
from typing import Any

from cython.cimports.libc.math import INFINITY, floor

from ...core.graph import Route


class Bundle:
    """The fields are described in `bundle.pxd`."""

    def __init__(
        self, members: list[int], origin: int, kind: int, weight: float, destinations: Any, sizes: Any
    ) -> None:
        self.members, self.classes, self.origin, self.kind = members, len(members), origin, kind
        self.weight, self.destination, self.size = weight, destinations, sizes

    def copy(self) -> "Bundle":
        """A bundle that shares only the arrays that are replaced whole and never written."""
        other = Bundle(self.members, self.origin, self.kind, self.weight, self.destination, self.size)
        other.extra_start, other.extra_link = self.extra_start, self.extra_link
        other.extra_cost = self.extra_cost
        other.route_start, other.link_start, other.link = self.route_start, self.link_start, self.link
        other.flow, other.surcharge, other.offer = self.flow.copy(), self.surcharge, self.offer
        other.saving, other.idle = self.saving, self.idle
        return other

    def charge(self, extras: Sequence[Mapping[int, float]]) -> None:
        """Set each class's extra cost on each link. It counts from the next scan."""
        self.extra_start = array("i", accumulate(map(len, extras), initial=0))
        self.extra_link = array("i", chain.from_iterable(extras))
        self.extra_cost = array("d", chain.from_iterable([costs.values() for costs in extras]))

    def place(self, flows: Sequence[Mapping[Route, float]]) -> None:
        """Set each class's routes and the followers on them."""
        routes = list(chain.from_iterable(flows))
        nothing = array("d", [0]) * len(routes)
        self.replace(
            array("i", accumulate(map(len, flows), initial=0)),
            array("i", accumulate(map(len, routes), initial=0)),
            array("i", chain.from_iterable(routes)),
            [array("d", chain.from_iterable([own.values() for own in flows])), *[nothing] * 4],
        )

    def replace(self, route_start: Any, link_start: Any, link: Any, by_route: Sequence[Any]) -> None:
        """Take over new arrays."""
        self.route_start, self.link_start, self.link = route_start, link_start, link
        self.flow, self.surcharge, self.offer, self.saving, self.idle = by_route

    def used(self, unused: bool = False) -> list[dict[Route, float]]:
        """Each class's routes that have followers, and perhaps its `unused` ones."""
        links, flows = memoryview(self.link).tolist(), []
        for k in range(self.classes):
            own = {}
            for r in range(self.route_start[k], self.route_start[k + 1]):
                if unused or self.flow[r] > 0:
                    own[tuple(links[self.link_start[r] : self.link_start[r + 1]])] = self.flow[r]
            flows.append(own)
        return flows

    def responses(self) -> list[tuple[float, float]]:
        """For each class in the last scan, the least price of a best response, and the greatest saving."""
        found = []
        for k in range(self.classes):
            offer, saving = INFINITY, 0.0
            for r in range(self.route_start[k], self.route_start[k + 1]):
                if self.flow[r] > 0:
                    offer, saving = min(offer, self.offer[r]), max(saving, self.saving[r])
            found.append((offer, saving))
        return found

    def add_to(self, loads: Any) -> None:
        """Add its followers to the loads."""
        for r in range(self.route_start[self.classes]):
            if self.flow[r] > 0:
                for j in range(self.link_start[r], self.link_start[r + 1]):
                    loads[self.link[j]] += self.flow[r]

    def crowd(self, k: int, aversion: Any, prices: Any) -> None:
        """Price the links of class k's routes at their `aversion` times its weight and its share on them."""
        self.clear(k, prices)
        for r in range(self.route_start[k], self.route_start[k + 1]):
            if self.flow[r] > 0:
                share = self.weight * self.flow[r] / self.size[k]
                for j in range(self.link_start[r], self.link_start[r + 1]):
                    prices[self.link[j]] += share * aversion[self.link[j]]

    def clear(self, k: int, prices: Any) -> None:
        """Undo `crowd`."""
        for j in range(self.link_start[self.route_start[k]], self.link_start[self.route_start[k + 1]]):
            prices[self.link[j]] = 0

    def round_flows(self, offset: float) -> None:
        """Make the flows whole, by rounding each class's running total down after adding `offset` < 1."""
        for k in range(self.classes):
            total = placed = 0.0
            for r in range(self.route_start[k], self.route_start[k + 1]):
                total += self.flow[r]
                self.flow[r] = min(self.weight * floor(total / self.weight + offset), self.size[k]) - placed
                placed += self.flow[r]
