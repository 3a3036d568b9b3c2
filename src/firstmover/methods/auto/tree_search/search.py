"""The open nodes, best bound first, shared by any number of threads."""

import heapq
import threading
import time
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from ...contract import Search
from ..certificate import Nogood, finish_leaf
from ..layout import Layout
from .dive import Diver, Path
from .fixed_point import FixedPoint
from .nogoods import NogoodStore

WORK_PER_SECOND = 5e8
SHORTEST_DIVE, LONGEST_DIVE, DIVE_LIMIT = 0.001, 0.03, 0.1
MAX_QUEUED = 1_000_000
"""Past this many open nodes the search goes depth first, which takes no more memory."""


class OpenNode(NamedTuple):
    """Among equal bounds the shallowest goes first, so that dives differ early."""

    bound: int
    depth: int
    number: int
    path: Path


class Tree:
    """Hybrid best-first search: take the open node with the least bound, dive briefly, keep what is left.

    A node that a thread is diving from stays in `_diving` until its remains are queued. If that thread
    fails, the node is never cleared, so nothing is proved that was not searched.
    """

    def __init__(self, layout: Layout, search: Search, by_thresholds: bool) -> None:
        self._layout, self._search, self._by_thresholds = layout, search, by_thresholds
        self._fixed = FixedPoint(layout, search.task.mixed, search.upper)
        self._numbers = count()
        self._queue = [OpenNode(0, 0, next(self._numbers), None)]
        self._stack: list[OpenNode] = []
        self._diving: set[OpenNode] = set()
        self._nogoods = NogoodStore(layout)
        self._lock = threading.Lock()
        self._spent = 0.0
        self._broken = False

    def steps(self, seed: int) -> Iterator[float]:
        """Work on the tree until it is exhausted. Each thread runs its own copy of this."""
        with self._lock:
            diver = Diver(self._layout.index, self._fixed.costs, self._nogoods, self._by_thresholds, seed)
        while not self._broken:
            self._search.checkpoint()
            with self._lock:
                node = self._take()
                if not self._diving:
                    self._search.prove_optimal()
                    return
                if diver.rules.nogoods.known < self._nogoods.count:
                    diver.rules.nogoods.learn(self._nogoods)
            if node is None:
                time.sleep(SHORTEST_DIVE)
                yield SHORTEST_DIVE
                continue
            try:
                seconds = self._explore(node, diver)
            except Exception:
                self._broken = True
                raise
            yield seconds

    def _take(self) -> OpenNode | None:
        if self._queue and self._queue[0].bound >= self._fixed.units(self._search.upper):
            self._queue.clear()
        node = self._stack.pop() if self._stack else heapq.heappop(self._queue) if self._queue else None
        if node:
            self._diving.add(node._replace(path=None))
        return node

    def _explore(self, node: OpenNode, diver: Diver) -> float:
        budget = min(LONGEST_DIVE, max(SHORTEST_DIVE, self._spent / 200)) * WORK_PER_SECOND
        cutoff = self._fixed.units(self._search.upper)
        left = diver.dive(node.path, cutoff, int(budget), int(DIVE_LIMIT * WORK_PER_SECOND))
        seconds = diver.node.work / WORK_PER_SECOND + 1e-4
        cut_short = not diver.at_leaf and seconds > DIVE_LIMIT
        nogood = self._finish(diver) if diver.at_leaf else None
        with self._lock:
            if nogood:
                self._nogoods.add(nogood)
                seconds += 5e-4 + 3e-7 * self._layout.index.options
            self._reopen(node, left, cut_short)
            self._diving.remove(node._replace(path=None))
            self._spent += seconds
            if remaining := [*self._diving, *self._stack, *self._queue[:1]]:
                self._search.raise_bound_below_incumbent(self._fixed.cost(min(remaining).bound))
        return seconds

    def _finish(self, diver: Diver) -> Nogood:
        probabilities = list(diver.node.probability.low)
        pure = None if self._search.task.mixed else probabilities.index(max(probabilities))
        return finish_leaf(self._layout, self._layout.configuration(diver.node.count.low), pure, self._search)

    def _reopen(self, start: OpenNode, left: list[tuple[int, int, Path]], cut_short: bool) -> None:
        """Queue what a dive left. One that was cut short goes on at once, or no deep leaf is ever reached."""
        for place, (bound, depth, path) in enumerate(left, 1):
            node = OpenNode(max(start.bound, bound), start.depth + depth, next(self._numbers), path)
            if len(self._queue) < MAX_QUEUED and not self._stack and not (cut_short and place == len(left)):
                heapq.heappush(self._queue, node)
            else:
                self._stack.append(node)
