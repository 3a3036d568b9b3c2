"""A quick proof, in 64-bit integers, that a traveller has no cheaper route. Doubts go to `roads`."""

from array import array
from collections.abc import Collection, Mapping, Sequence
from itertools import accumulate
from typing import Any

_BITS = 58
"""All the shortened prices together stay below 2 to this power."""
FAR = 2**61


class Sieve:
    """Prices lose their last `shift` bits: upwards on a traveller's own links, and downwards on the others.

    The links that two routes share drop out of their difference, so no gain is made smaller. If no route is
    cheaper at these prices, then none is at the true ones.
    """

    def __init__(
        self,
        ends: Mapping[str, tuple[int, int]],
        closed: Sequence[bool],
        stay: Mapping[str, int],
        join: Mapping[str, int],
        full: Collection[str],
        rebates: Mapping[str, int],
        most_extra: int,
    ) -> None:
        """No extra cost lies below a link's rebate, and no class's sum in size to over `most_extra`."""
        size = most_extra + sum([abs(stay.get(name, 0)) + abs(join[name]) for name in ends])
        self.shift = shift = max(0, size.bit_length() - _BITS)
        self.number, self.end = {name: i for i, name in enumerate(ends)}, -1
        stays = [-(-stay.get(name, join[name]) >> shift) for name in ends]
        joins = [FAR if name in full else join[name] >> shift for name in ends]
        floors = [
            min(a, b) + (rebates.get(name, 0) >> shift) for name, a, b in zip(ends, stays, joins, strict=True)
        ]
        self.stay, self.join = array("q", stays), array("q", joins)
        turned = [(head, tail) for tail, head in ends.values()]
        self.back = Dijkstra(turned, closed, floors, array("q", [0]) * len(closed))
        self.onward = Dijkstra(list(ends.values()), closed, joins, self.back.distance)

    def clears(self, start: int, end: int, action: tuple[str, ...], extra: dict[str, int]) -> bool:
        """Whether the route is surely a cheapest. Calls in a row with the same `end` share one tree."""
        if end != self.end:
            self.back.reaches(end, -1, FAR)
            self.end = end
        paid, slack = 0, self.shift > 0
        changed = [self.number[name] for name in action]
        for i in changed:
            self.onward.price[i] = self.stay[i]
        for name, cost in extra.items():
            if name in self.number:
                i, surcharge = self.number[name], cost >> self.shift
                self.onward.price[i] += surcharge
                changed.append(i)
        for i in changed[: len(action)]:
            self.onward.price[i] += slack if extra else 0
            paid += self.onward.price[i]
        cleared = not self.onward.reaches(start, end, paid)
        for i in changed:
            self.onward.price[i] = self.join[i]
        return cleared


class Dijkstra:
    """Shortest paths that pass no `closed` node, and take a price below 0 as 0.

    `guide` holds distances to the goal at prices no higher, which makes the search A*.
    """

    def __init__(
        self, ends: Sequence[tuple[int, int]], closed: Sequence[bool], prices: Sequence[int], guide: Any
    ) -> None:
        leaving: list[list[int]] = [[] for _ in closed]
        for i, (tail, _) in enumerate(ends):
            leaving[tail].append(i)
        self.start = array("i", accumulate(map(len, leaving), initial=0))
        self.link = array("i", [i for links in leaving for i in links])
        self.head, self.closed = array("i", [head for _, head in ends]), array("i", closed)
        self.price, self.guide, self.distance = array("q", prices), guide, array("q", [FAR]) * len(closed)
        self.reached, self.reached_count = array("i", [0]) * len(closed), 0
        self.heap_key, self.heap_node = array("q", [0]) * (len(ends) + 1), array("i", [0]) * (len(ends) + 1)

    def reaches(self, root: int, goal: int, limit: int) -> bool:
        """Whether a path from `root` to `goal` costs less than `limit`. With no goal, find every distance."""
        far = FAR
        for j in range(self.reached_count):
            self.distance[self.reached[j]] = far
        self.distance[root], self.reached[0], self.reached_count, self.heap_size = 0, root, 1, 0
        self._push(self.guide[root], root)
        while self.heap_size:
            key, node = self.heap_key[0], self.heap_node[0]
            self._drop_least()
            if node == goal:
                return True
            if key > self.distance[node] + self.guide[node] or (self.closed[node] and node != root):
                continue
            for j in range(self.start[node], self.start[node + 1]):
                head, total = self.head[self.link[j]], self.distance[node] + max(0, self.price[self.link[j]])
                if total < self.distance[head] and total + self.guide[head] < limit:
                    if self.distance[head] == far:
                        self.reached[self.reached_count] = head
                        self.reached_count += 1
                    self.distance[head] = total
                    self._push(total + self.guide[head], head)
        return False

    def _push(self, key: int, node: int) -> None:
        at = self.heap_size
        self.heap_size += 1
        while at and self.heap_key[(at - 1) >> 1] > key:
            self.heap_key[at], self.heap_node[at] = (
                self.heap_key[(at - 1) >> 1],
                self.heap_node[(at - 1) >> 1],
            )
            at = (at - 1) >> 1
        self.heap_key[at], self.heap_node[at] = key, node

    def _drop_least(self) -> None:
        self.heap_size -= 1
        at, child = 0, 1
        while child < self.heap_size:
            child += self.heap_key[child + 1] < self.heap_key[child]
            if self.heap_key[self.heap_size] <= self.heap_key[child]:
                break
            self.heap_key[at], self.heap_node[at] = self.heap_key[child], self.heap_node[child]
            at, child = child, 2 * child + 1
        self.heap_key[at], self.heap_node[at] = self.heap_key[self.heap_size], self.heap_node[self.heap_size]
