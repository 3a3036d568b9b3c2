"""Best responses for one bundle: one tree from its origin, and a short guided search for each used route.

Prices are only added and compared. So if they are whole numbers whose sum is below 2^53, all is exact.
"""

from array import array
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import cython
from cython.cimports.libc.math import INFINITY

from ...core.graph import Graph
from .bundle import Bundle

PATIENCE = 3.0
"""A route is forgotten after so many scans without a follower."""


class Rates:
    """What a follower pays. The fields are described in `finder.pxd`."""

    def __init__(self, stay: Any, join: Any, toll: Any, floor: Any, aversion: Any, margin: float) -> None:
        self.stay, self.join, self.toll, self.floor = stay, join, toll, floor
        self.links, self.aversion, self.margin = len(stay), aversion, margin


class Finder:
    """One worker's scratch space. The fields are described in `finder.pxd`."""

    def __init__(self, graph: Graph) -> None:
        links, nodes = len(graph.names), len(graph.through)
        ends = [graph.ends.get(i, (0, 0)) for i in range(links)]
        self.tail, self.head = array("i", [end[0] for end in ends]), array("i", [end[1] for end in ends])
        self.leaving_start, self.leaving = _pieces(graph.leaving)
        self.entering_start, self.entering = _pieces(graph.entering)
        self.through, self.onward = array("i", graph.through), _zeros("i", nodes)
        self.distance, self.behind = _zeros("d", nodes), _zeros("d", nodes)
        self.seen, self.closed = _zeros("q", nodes), _zeros("q", nodes)
        self.extra, self.crowding, self.owned = _zeros("d", links), _zeros("d", links), _zeros("q", links)
        self.heap_key, self.heap_node = _zeros("d", links + 1), _zeros("i", links + 1)
        self.visit = self.owner = self.compared = 0
        self._make_room(16)

    def scan(self, bundle: Bundle, rates: Rates) -> None:
        """Add a best response to each used route that has a better one, and forget idle routes.

        A class with no route yet goes on its cheapest. No other follower moves.
        """
        self.bundle, self.rates, self.row = bundle, rates, bundle.kind * rates.links
        self.route_start = _zeros("i", bundle.classes + 1)
        while not self._unlocked_scan():
            self.extra[:] = 0
            self.crowding[:] = 0
            self._make_room(2 * len(self.flow))
        n = self.routes
        by_route = [self.flow[:n].copy(), self.surcharge[:n].copy(), self.offer[:n].copy()]
        by_route += [self.saving[:n].copy(), self.idle[:n].copy()]
        links = self.link[: self.link_start[n]].copy()
        bundle.replace(self.route_start, self.link_start[: n + 1].copy(), links, by_route)

    def _make_room(self, routes: int) -> None:
        self.link_start, self.link = _zeros("i", routes + 1), _zeros("i", 32 * routes)
        self.flow, self.surcharge = _zeros("d", routes), _zeros("d", routes)
        self.offer, self.saving, self.idle = _zeros("d", routes), _zeros("d", routes), _zeros("d", routes)

    def _unlocked_scan(self) -> bool:
        with cython.nogil:
            return self._scan()

    def _scan(self) -> bool:
        """Like the steps below, it returns False if the new routes need more room."""
        self.routes, self.regret, self.paid = 0, 0, 0
        if self.bundle.origin >= 0:
            self._grow_tree()
        for k in range(self.bundle.classes):
            for j in range(self.bundle.extra_start[k], self.bundle.extra_start[k + 1]):
                self.extra[self.bundle.extra_link[j]] = self.bundle.extra_cost[j]
            first = self.routes
            for r in range(self.bundle.route_start[k], self.bundle.route_start[k + 1]):
                if not self._keep(r):
                    return False
            if first == self.routes:
                self.owner += 1
                if self._search(self.bundle.destination[k], INFINITY) < INFINITY:
                    if not self._adopt(k):
                        return False
                    self.flow[first] = self.bundle.size[k]
            elif not self._respond_all(k, first):
                return False
            self.route_start[k + 1] = self.routes
            for j in range(self.bundle.extra_start[k], self.bundle.extra_start[k + 1]):
                self.extra[self.bundle.extra_link[j]] = 0
        return True

    def _keep(self, r: int) -> bool:
        """Copy one of the bundle's routes, unless it has been idle too long."""
        idle = 0.0 if self.bundle.flow[r] > 0 or self.bundle.origin < 0 else self.bundle.idle[r] + 1
        if idle > PATIENCE:
            return True
        if not self._has_room(self.bundle.link_start[r + 1] - self.bundle.link_start[r]):
            return False
        at = self.link_start[self.routes]
        for j in range(self.bundle.link_start[r], self.bundle.link_start[r + 1]):
            self.link[at] = self.bundle.link[j]
            at += 1
        self._close_route(at, self.bundle.flow[r], idle)
        return True

    def _respond_all(self, k: int, first: int) -> bool:
        """Respond from each used route of class k, whose routes start at `first`."""
        if self.rates.aversion is not None:
            self.bundle.crowd(k, self.rates.aversion, self.crowding)
        for r in range(first, self.routes):
            if self.flow[r] > 0 and not self._respond(k, r):
                return False
        if self.rates.aversion is not None:
            self.bundle.clear(k, self.crowding)
        return True

    def _respond(self, k: int, source: int) -> bool:
        """Price the best response of class k from the route `source`."""
        self.owner += 1
        for j in range(self.link_start[source], self.link_start[source + 1]):
            self.owned[self.link[j]] = self.owner
        best = paid = self._route_price(source)
        limit = paid - self.rates.margin * abs(paid)
        if self.bundle.origin < 0:
            self.compared += self.link_start[self.routes] - self.link_start[self.route_start[k]]
            for r in range(self.route_start[k], self.routes):
                best = min(best, self._route_price(r))
        elif self.distance[self.bundle.destination[k]] < limit:
            best = min(paid, self._search(self.bundle.destination[k], limit))
            if best < paid and not self._adopt(k):
                return False
        self.offer[source], self.saving[source] = best, paid - best
        self.regret += self.flow[source] * (paid - best)
        self.paid += self.flow[source] * abs(paid)
        return True

    def _adopt(self, k: int) -> bool:
        """Add the route that the last search found, unless class k has it."""
        if not self._has_room(1):
            return False
        at, node = self.link_start[self.routes], self.bundle.origin
        while node != self.bundle.destination[k]:
            if at == self.link.shape[0]:
                return False
            self.link[at] = self.onward[node]
            at, node = at + 1, self.head[self.onward[node]]
        self._close_route(at, 0, 0)
        for r in range(self.route_start[k], self.routes - 1):
            if self._is_same(r, self.routes - 1):
                self.idle[r] = 0
                self.routes -= 1
                break
        return True

    def _is_same(self, r: int, other: int) -> bool:
        length = self.link_start[r + 1] - self.link_start[r]
        if length != self.link_start[other + 1] - self.link_start[other]:
            return False
        j = 0
        while j < length and self.link[self.link_start[r] + j] == self.link[self.link_start[other] + j]:
            j += 1
        return j == length

    def _close_route(self, end: int, flow: float, idle: float) -> None:
        total = 0.0
        for j in range(self.link_start[self.routes], end):
            total += self.rates.toll[self.row + self.link[j]] + self.extra[self.link[j]]
        self.flow[self.routes], self.idle[self.routes], self.surcharge[self.routes] = flow, idle, total
        self.routes += 1
        self.link_start[self.routes] = end

    def _has_room(self, links: int) -> bool:
        return self.routes < self.flow.shape[0] and self.link_start[self.routes] + links <= self.link.shape[0]

    def _route_price(self, r: int) -> float:
        total = 0.0
        for j in range(self.link_start[r], self.link_start[r + 1]):
            total += self._price(self.link[j])
        return total

    def _price(self, i: int) -> float:
        price = self.rates.stay[i] if self.owned[i] == self.owner else self.rates.join[i]
        price += self.rates.toll[self.row + i] + self.extra[i] + self.crowding[i]
        return price if price > 0 or self.bundle.origin < 0 else 0.0

    def _grow_tree(self) -> None:
        """Dijkstra's algorithm at the floor prices, as far as the last destination."""
        self.visit += 1
        self.distance[:] = INFINITY
        waiting = 0
        for k in range(self.bundle.classes):
            waiting += self.seen[self.bundle.destination[k]] != self.visit
            self.seen[self.bundle.destination[k]] = self.visit
        self.distance[self.bundle.origin], self.heap_size = 0, 0
        self._push(0, self.bundle.origin)
        while self.heap_size and waiting:
            node = self._pop()
            if self.closed[node] == self.visit:
                continue
            self.closed[node], self.radius = self.visit, self.distance[node]
            waiting -= self.seen[node] == self.visit
            if self.through[node] or node == self.bundle.origin:
                for j in range(self.leaving_start[node], self.leaving_start[node + 1]):
                    i = self.leaving[j]
                    total = self.radius + self.rates.floor[self.row + i]
                    if total < self.distance[self.head[i]]:
                        self.distance[self.head[i]] = total
                        self._push(total, self.head[i])

    def _search(self, destination: int, limit: float) -> float:
        """The least price from the origin if it is below `limit`, or infinity. A* from the destination."""
        self.visit += 1
        self.behind[destination], self.seen[destination], self.heap_size = 0, self.visit, 0
        self._push(0, destination)
        while self.heap_size:
            node = self._pop()
            if node == self.bundle.origin:
                return self.behind[node]
            if self.closed[node] == self.visit:
                continue
            self.closed[node] = self.visit
            for j in range(self.entering_start[node], self.entering_start[node + 1]):
                i = self.entering[j]
                other = self.tail[i]
                if self.closed[other] != self.visit and (self.through[other] or other == self.bundle.origin):
                    total = self.behind[node] + self._price(i)
                    key = total + min(self.distance[other], self.radius)
                    if key < limit and (self.seen[other] != self.visit or total < self.behind[other]):
                        self.seen[other], self.behind[other], self.onward[other] = self.visit, total, i
                        self._push(key, other)
        return INFINITY

    def _push(self, key: float, node: int) -> None:
        at = self.heap_size
        self.heap_size += 1
        while at:
            parent = (at - 1) >> 1
            if self.heap_key[parent] <= key:
                break
            self.heap_key[at], self.heap_node[at] = self.heap_key[parent], self.heap_node[parent]
            at = parent
        self.heap_key[at], self.heap_node[at] = key, node

    def _pop(self) -> int:
        self.heap_size -= 1
        top, key, at, child = self.heap_node[0], self.heap_key[self.heap_size], 0, 1
        while child < self.heap_size:
            child += self.heap_key[child + 1] < self.heap_key[child]
            if key <= self.heap_key[child]:
                break
            self.heap_key[at], self.heap_node[at] = self.heap_key[child], self.heap_node[child]
            at, child = child, 2 * child + 1
        self.heap_key[at], self.heap_node[at] = key, self.heap_node[self.heap_size]
        return top


def _zeros(kind: str, count: int) -> Any:
    return array(kind, [0]) * count


def _pieces(neighbours: Sequence[Sequence[tuple[int, int]]]) -> tuple[Any, Any]:
    links = [link for pairs in neighbours for link, _ in pairs]
    return array("i", accumulate(map(len, neighbours), initial=0)), array("i", links)
