"""The open nodes, best bound first, shared by any number of threads."""

import heapq
import math
import threading
import time
from collections.abc import Iterator
from itertools import count
from operator import itemgetter
from typing import NamedTuple

from ..core.contract import Search
from ..core.layout import Layout
from .dive import Diver, Path
from .finishing import Nogood, finish_leaf
from .fixed_point import FixedPoint
from .rules.nogoods import NogoodStore
from .shaving import WORK_PER_SECOND, Shaving

SHORTEST_DIVE, LONGEST_DIVE, DIVE_LIMIT = 0.001, 0.06, 0.1
FULL_DIVES, USED = 32, 0.2
"""One dive in so many has no horizon. The others should use this share of their budget."""
SCOUT_EVERY, SCOUT_FROM, MAX_SCOUTED = 4, 0.5, 20_000
"""After so many nominal seconds, one dive in so many starts from the shallowest node of a short queue."""
MAX_QUEUED = 1_000_000
"""Past this many open nodes the search goes depth first, which takes no more memory."""


class OpenNode(NamedTuple):
    """Among equal bounds the shallowest goes first, so that dives differ early."""

    bound: int
    depth: int
    number: int
    path: Path


class _Horizon:
    """A dive leaves the nodes whose bounds lie far above its start, since they hold no gap open."""

    def __init__(self) -> None:
        self._share, self._dives = 0.1, 0

    def beyond(self, bound: int, cutoff: int) -> int:
        """Some dives have none, or no leaf would ever be reached."""
        self._dives += 1
        return cutoff if self._dives % FULL_DIVES == 1 else bound + int(self._share * (cutoff - bound))

    def adapt(self, applied: bool, left_some: bool, used: float) -> None:
        """Widen it while dives end early, because each must find its way from the root again."""
        if applied and left_some:
            self._share = min(0.99, max(0.002, self._share * (1.05 if used < USED else 0.95)))


class Tree:
    """Hybrid best-first search: take the open node with the least bound, dive briefly, keep what is left.

    A node that a thread is diving from stays in `_diving` until its remains are queued. If that thread
    fails, the node is never cleared, so nothing is proved that was not searched.
    """

    def __init__(
        self, layout: Layout, search: Search, by_thresholds: bool, diver: type[Diver] = Diver
    ) -> None:
        self._diver, self._scout_from = diver, SCOUT_FROM if diver is Diver else math.inf
        self._layout, self._search, self._by_thresholds = layout, search, by_thresholds
        self._fixed = FixedPoint(layout, search.task.mixed, search.upper)
        self._numbers = count()
        self._queue = [OpenNode(0, 0, next(self._numbers), None)]
        self._stack: list[OpenNode] = []
        self._diving: set[OpenNode] = set()
        self._nogoods = NogoodStore(layout)
        self._lock = threading.Lock()
        self._spent, self._horizon, self._taken = 0.0, _Horizon(), 0
        self._broken = False

    def steps(self, seed: int) -> Iterator[float]:
        """Work on the tree until it is exhausted. Each thread runs its own copy of this."""
        with self._lock:
            diver = self._diver(
                self._layout.index, self._fixed.costs, self._nogoods, self._by_thresholds, seed
            )
        shaving = Shaving(diver, probing=self._diver is not Diver)
        while not self._broken:
            self._search.checkpoint()
            shaved = 0.0
            while shaving.is_due(cutoff := self._fixed.units(self._search.upper), self._spent):
                shaved += shaving.advance(cutoff)
                if diver.exhausted:
                    return self._search.prove_optimal()
                self._search.raise_bound_below_incumbent(self._fixed.cost(shaving.bound))
                if shaved > LONGEST_DIVE:
                    yield shaved
                    shaved = 0.0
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
            yield shaved + seconds

    def _take(self) -> OpenNode | None:
        if self._queue and self._queue[0].bound >= self._fixed.units(self._search.upper):
            self._queue.clear()
        self._taken += 1
        if self._stack or not self._queue:
            node = self._stack.pop() if self._stack else None
        elif self._taken % SCOUT_EVERY or self._spent <= self._scout_from or len(self._queue) > MAX_SCOUTED:
            node = heapq.heappop(self._queue)
        else:
            node = self._shallowest()
        if node:
            self._diving.add(node._replace(path=None))
        return node

    def _shallowest(self) -> OpenNode:
        """The least bound may hold nothing, or hide it well. Dives from high in the tree find incumbents."""
        cutoff = self._fixed.units(self._search.upper)
        self._queue[:] = [node for node in self._queue if node.bound < cutoff] or self._queue[:1]
        node = min(self._queue, key=itemgetter(1, 0))
        self._queue.remove(node)
        heapq.heapify(self._queue)
        return node

    def _explore(self, node: OpenNode, diver: Diver) -> float:
        budget = min(LONGEST_DIVE, max(SHORTEST_DIVE, self._spent / 100)) * WORK_PER_SECOND
        cutoff = self._fixed.units(self._search.upper)
        horizon = self._horizon.beyond(node.bound, cutoff)
        left = diver.dive(node.path, cutoff, int(budget), int(DIVE_LIMIT * WORK_PER_SECOND), horizon)
        self._horizon.adapt(horizon < cutoff, bool(left), diver.node.work / max(1, budget))
        seconds = diver.node.work / WORK_PER_SECOND + 1e-4
        cut_short = not diver.at_leaf and seconds > DIVE_LIMIT
        nogood = self._finish(diver) if diver.at_leaf else None
        with self._lock:
            if nogood:
                self._nogoods.add(nogood)
                index, rounds = self._layout.index, len(nogood.used)  # each compares all the actions again
                seconds += 5e-4 + 3e-7 * (index.options + rounds * len(index.member))
            self._reopen(node, left, cut_short)
            self._diving.remove(node._replace(path=None))
            self._spent += seconds
            if remaining := [*self._diving, *self._stack, *self._queue[:1]]:
                self._search.raise_bound_below_incumbent(self._fixed.cost(min(remaining).bound))
        return seconds

    def _finish(self, diver: Diver) -> Nogood:
        probabilities = list(diver.node.probability.low)
        pure = None if self._search.task.mixed else probabilities.index(max(probabilities))
        return finish_leaf(
            self._layout, self._layout.index.configuration(diver.node.count.low), pure, self._search
        )

    def _reopen(self, start: OpenNode, left: list[tuple[int, int, Path]], cut_short: bool) -> None:
        """Queue what a dive left. One that was cut short goes on at once, or no deep leaf is ever reached."""
        for place, (bound, depth, path) in enumerate(left, 1):
            node = OpenNode(max(start.bound, bound), start.depth + depth, next(self._numbers), path)
            if len(self._queue) < MAX_QUEUED and not self._stack and not (cut_short and place == len(left)):
                heapq.heappush(self._queue, node)
            else:
                self._stack.append(node)
