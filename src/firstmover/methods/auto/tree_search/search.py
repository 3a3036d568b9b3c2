"""The open nodes, best bound first, shared by any number of threads."""

import heapq
import threading
import time
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from ...contract import Search
from ..layout import Integers, Layout
from .certificate import finish_leaf
from .dive import LEAF, PAUSED, REFUTED, dive
from .nogoods import Nogoods, NogoodStore
from .state import WORK, State, new_state
from .tables import FixedPoint

WORK_PER_SECOND = 5e8
SHORTEST_DIVE, LONGEST_DIVE, DIVE_LIMIT = 0.001, 0.03, 0.1
MAX_QUEUED = 1_000_000
"""Past this many open nodes the search goes depth first, which takes no more memory."""

Path = tuple[Any, int, int, int] | None
"""The parent's path, then the decision that leads from there."""


class Node(NamedTuple):
    """An open node. Among equal bounds the shallowest goes first, so that dives differ early."""

    bound: int
    depth: int
    number: int
    path: Path


def rule_set(by_thresholds: bool) -> tuple[bool | None, bool | None]:
    """The last two arguments of `dive`."""
    return (True, None) if by_thresholds else (None, True)


class Tree:
    """Hybrid best-first search: take the open node with the least bound, dive briefly, keep what is left.

    A node that a thread is diving from stays in `_diving` until its remains are queued. If that thread
    fails, the node is never cleared, so nothing is proved that was not searched.
    """

    def __init__(self, layout: Layout, search: Search, by_thresholds: bool) -> None:
        self._layout, self._search = layout, search
        self._fixed = FixedPoint(layout, search.task.mixed, by_thresholds, search.upper)
        self._numbers = count()
        self._queue = [Node(0, 0, next(self._numbers), None)]
        self._stack: list[Node] = []
        self._diving: set[Node] = set()
        self._nogoods = NogoodStore(layout.shape)
        self._lock = threading.Lock()
        self._spent = 0.0
        self._broken = False

    def steps(self, seed: int) -> Iterator[float]:
        """Work on the tree until it is exhausted. Each thread runs its own copy of this."""
        state = new_state(self._layout.shape, self._fixed.tables, seed)
        root = state.node.copy()
        while not self._broken:
            self._search.checkpoint()
            with self._lock:
                node, nogoods = self._take(), self._nogoods.packed()
                if not self._diving:
                    self._search.prove_optimal()
                    return
            if node is None:
                time.sleep(SHORTEST_DIVE)
                yield SHORTEST_DIVE
                continue
            state.node[:] = root
            try:
                seconds = self._explore(node, state, nogoods)
            except Exception:
                self._broken = True
                raise
            yield seconds

    def _take(self) -> Node | None:
        if self._queue and self._queue[0].bound >= self._fixed.units(self._search.upper):
            self._queue.clear()
        node = self._stack.pop() if self._stack else heapq.heappop(self._queue) if self._queue else None
        if node:
            self._diving.add(node._replace(path=None))
        return node

    def _explore(self, node: Node, state: State, nogoods: Nogoods) -> float:
        shape, tables = self._layout.shape, self._fixed.tables
        seconds = min(LONGEST_DIVE, max(SHORTEST_DIVE, self._spent / 200))
        outcome, reached = dive(
            *(shape, tables, state, nogoods, _decisions(node.path), self._fixed.units(self._search.upper)),
            *(
                int(seconds * WORK_PER_SECOND),
                int(DIVE_LIMIT * WORK_PER_SECOND),
                *rule_set(tables.by_thresholds),
            ),
        )
        seconds = int(state.register[WORK]) / WORK_PER_SECOND + 1e-4
        cut_short = outcome == PAUSED and seconds > DIVE_LIMIT
        nogood = finish_leaf(self._layout, tables, state.low, self._search) if outcome == LEAF else None
        with self._lock:
            if nogood:
                self._nogoods.add(nogood)
                seconds += 5e-4 + 3e-7 * len(shape.load)
            if outcome != REFUTED:
                self._reopen(node, state.trail[: reached + 1].tolist(), cut_short)
            self._diving.remove(node._replace(path=None))
            self._spent += seconds
            if remaining := [*self._diving, *self._stack, *self._queue[:1]]:
                self._search.raise_bound_below_incumbent(self._fixed.cost(min(remaining).bound))
        return seconds

    def _reopen(self, start: Node, trail: list[list[int]], cut_short: bool) -> None:
        """Queue what a dive left. One that was cut short goes on at once, or no deep leaf is ever reached."""
        bound, depth, _, path = start
        nodes = []
        for kind, subject, value, before, untried in trail[:-1]:
            bound, depth = max(bound, before), depth + 1
            if untried:
                nodes.append(Node(bound, depth, next(self._numbers), (path, kind ^ 1, subject, value)))
            path = (path, kind, subject, value)
        nodes.append(Node(max(bound, trail[-1][3]), depth, next(self._numbers), path))
        for node in nodes:
            if len(self._queue) < MAX_QUEUED and not self._stack and not (cut_short and node is nodes[-1]):
                heapq.heappush(self._queue, node)
            else:
                self._stack.append(node)


def _decisions(path: Path) -> Integers:
    rows = []
    while path:
        rows.append(path[1:])
        path = path[0]
    return np.array(rows, dtype=np.int64).reshape(-1, 3)
