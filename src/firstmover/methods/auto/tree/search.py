"""The open nodes, best bound first, shared by any number of threads."""

import heapq
import threading
import time
from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np

from ...contract import GaveUp, Search
from ..layout import Layout
from .certificate import Nogood, finish_leaf
from .dive import LEAF, REFUTED, dive
from .nogoods import Nogoods
from .state import WORK, State, new_state
from .tables import FixedPoint

WORK_PER_SECOND = 5e8
SHORTEST_DIVE, LONGEST_DIVE, DIVE_LIMIT = 0.001, 0.03, 0.1
MAX_OPEN_NODES = 1_000_000
MAX_NOGOOD_BYTES = 200_000_000

Path = tuple[Any, int, int, int] | None
"""A node: its parent's path, then the decision that leads from there."""


class Tree:
    """Hybrid best-first search: take the open node with the least bound, dive briefly, keep what is left."""

    def __init__(self, layout: Layout, search: Search, by_thresholds: bool) -> None:
        self.layout, self.search = layout, search
        self.fixed = FixedPoint(layout, search.task.mixed, by_thresholds, search.upper)
        self._order = count()
        self._open: list[tuple[int, int, int, Path]] = [(0, 0, next(self._order), None)]
        self._diving: list[int] = []
        self._lock = threading.Lock()
        self._starts, self._conditions = [0], list[int]()
        self._covered = np.zeros((8, len(layout.shape.load)), dtype=np.bool_)
        self._nogoods = self._packed()
        self._spent = 0.0
        self.leaves = 0

    def steps(self, seed: int) -> Iterator[float]:
        """Work on the tree until it is exhausted. Each thread runs its own copy of this."""
        shape, tables = self.layout.shape, self.fixed.tables
        state = new_state(shape, tables, seed)
        self.state = state
        root = state.node.copy()
        while True:
            self.search.checkpoint()
            cutoff = self.fixed.units(self.search.upper)
            with self._lock:
                if self._open and self._open[0][0] >= cutoff:
                    self._open.clear()
                if not self._open and not self._diving:
                    self.search.prove_optimal()
                    return
                node = heapq.heappop(self._open) if self._open else None
                if node:
                    self._diving.append(node[0])
                nogoods = self._nogoods
            if node is None:
                time.sleep(SHORTEST_DIVE)
                yield SHORTEST_DIVE
                continue
            bound, depth, _, path = node
            state.node[:] = root
            seconds = min(LONGEST_DIVE, max(SHORTEST_DIVE, self._spent / 200))
            outcome, reached = dive(
                *(shape, tables, state, nogoods._replace(active=np.empty_like(nogoods.start)), _decisions(path)),
                *(cutoff, int(seconds * WORK_PER_SECOND), int(DIVE_LIMIT * WORK_PER_SECOND)),
            )
            spent = state.register[WORK] / WORK_PER_SECOND + 1e-4
            nogood = finish_leaf(self.layout, tables, state.low, self.search) if outcome == LEAF else None
            with self._lock:
                if nogood:
                    self.leaves += 1
                    self._learn(nogood)
                    spent += 5e-4 + len(shape.load) * 3e-7
                if outcome != REFUTED:
                    self._reopen(state, reached, bound, depth, path)
                self._diving.remove(bound)
                self._spent += spent
                self._publish_bound()
            yield spent

    def _reopen(self, state: State, reached: int, bound: int, depth: int, path: Path) -> None:
        for kind, subject, value, before, untried in state.trail[:reached].tolist():
            bound, depth = max(bound, before), depth + 1
            if untried:
                heapq.heappush(self._open, (bound, depth, next(self._order), (path, kind ^ 1, subject, value)))
            path = (path, kind, subject, value)
        heapq.heappush(self._open, (max(bound, int(state.trail[reached, 3])), depth, next(self._order), path))

    def _publish_bound(self) -> None:
        if bounds := self._diving + [node[0] for node in self._open[:1]]:
            self.search.raise_bound_below_incumbent(self.fixed.cost(min(bounds)))

    def _learn(self, nogood: Nogood) -> None:
        known = len(self._starts) - 1
        if known == len(self._covered):
            self._covered = np.concatenate([self._covered, np.zeros_like(self._covered)])
        self._covered[known] = nogood[1]
        self._conditions += nogood[0]
        self._starts.append(len(self._conditions))
        self._nogoods = self._packed()

    def _packed(self) -> Nogoods:
        starts = np.array(self._starts, dtype=np.int64)
        return Nogoods(starts, np.array(self._conditions, dtype=np.int64), self._covered, starts)


def _decisions(path: Path) -> Any:
    rows = []
    while path:
        rows.append(path[1:])
        path = path[0]
    return np.array(rows, dtype=np.int64).reshape(-1, 3)
