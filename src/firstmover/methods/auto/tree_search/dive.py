"""The depth-first search below one open node."""

from typing import Any

import cython
from cython.cimports.firstmover.methods.auto.arithmetic import INFINITE

from ..buffers import filled
from ..index import Index
from .branching import Branching
from .costs import Costs
from .node import Node
from .nogoods import NogoodStore
from .rules import Rules

Path = tuple[Any, int, int, int] | None
"""The parent's path, then the test, subject and value of the decision that leads from there."""


class Diver:
    """One thread's node, rules and trail. With `disjointly`, no two leaves hold the same configuration."""

    def __init__(
        self,
        index: Index,
        costs: Costs,
        store: NogoodStore,
        by_thresholds: bool,
        seed: int,
        disjointly: bool = False,
    ) -> None:
        self.node = Node(index, costs, by_thresholds)
        self.rules = Rules(self.node, store, by_thresholds)
        self.branching, self.disjointly, self.at_leaf = Branching(self.rules, seed), disjointly, False
        depths = self.node.depths + 1
        self._test, self._subject, self._value = filled(depths), filled(depths), filled(depths)
        self._bound, self._untried = filled(depths), filled(depths)

    def dive(self, path: Path, cutoff: int, budget: int, limit: int) -> list[tuple[int, int, Path]]:
        """Search below `path` for a cost under `cutoff`, and return what is left: bounds, depths and paths.

        Nothing is left of a refuted node. Otherwise there are the untried opposites along the way, and last
        the node to go on from. The search pauses at the first backtrack past `budget` units of work, anywhere
        past `limit`, or `at_leaf`. Then `node` holds a configuration that survived every rule, and the last
        node is where the details began, so that the leaf's nogood steers them from the start.
        """
        self.node.restore(self.node.depths)
        self.node.work, self.at_leaf, step = 0, False, path
        while step:
            if not self.rules.decide(step[1], step[2], step[3]):
                return []
            step = step[0]
        reached = self._unlocked_search(cutoff, budget, limit)
        left: list[tuple[int, int, Path]] = []
        bound = 0
        for depth in range(reached):
            test, subject, value = self._test[depth], self._subject[depth], self._value[depth]
            bound = max(bound, self._bound[depth])
            if self._untried[depth]:
                left.append((bound, depth + 1, (path, test ^ 1, subject, value)))
            path = (path, test, subject, value)
        if reached >= 0:
            left.append((max(bound, self._bound[reached]), reached, path))
        return left

    def _unlocked_search(self, cutoff: int, budget: int, limit: int) -> int:
        with cython.nogil:
            return self._search(cutoff, budget, limit)

    def _search(self, cutoff: int, budget: int, limit: int) -> int:
        """Returns the depth to go on from, or −1 if nothing is left."""
        self.rules.nogoods.select()
        depth, settled, alive = 0, INFINITE, True
        while True:
            self.node.culprit = -1
            alive = alive and self.rules.propagate(cutoff)
            if depth:
                self.branching.observe(self._test[depth - 1], self._subject[depth - 1], alive)
            if alive:
                self._bound[depth] = self.rules.leader.bound
                if depth == self.node.depths or (depth > 0 and self.node.work > limit):
                    return depth
                if not (self.branching.choose_disjointly() if self.disjointly else self.branching.choose()):
                    self.at_leaf = True
                    return min(depth, settled)
                if self.branching.settling:
                    settled = min(settled, depth)
                self._test[depth], self._subject[depth] = self.branching.test, self.branching.subject
                self._value[depth], self._untried[depth] = self.branching.value, True
                self.node.save(depth)
            else:
                depth = self._backtrack(depth)
                if depth < 0:
                    return -1
                if self.node.work > budget:
                    self._bound[depth + 1] = self._bound[depth]
                    return depth + 1
                settled = settled if settled <= depth else INFINITE
                self.node.restore(depth)
            alive = self.rules.decide(self._test[depth], self._subject[depth], self._value[depth])
            depth += 1

    def _backtrack(self, depth: int) -> int:
        """Turn round the last decision whose opposite is untried, and return its depth or −1."""
        depth -= 1
        while depth >= 0 and not self._untried[depth]:
            depth -= 1
        if depth >= 0:
            self._test[depth] ^= 1
            self._untried[depth] = False
        return depth
