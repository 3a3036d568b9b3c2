"""Iterated local search: auction the full resources off anew, and then descend by linear programs."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.graph import Route
from ..explorer import Explorer
from .linear_step import MAX_LINKS, LinearStep

_WALKS = 12
_DRIFT, _HOPELESS, _GAIN = 0.01, 0.15, 0.001
"""As shares of the objective: what a walk may lose in a turn, where it descends no more, and a real gain."""
_AUCTION_SCANS = 2


@dataclass
class _Walk:
    """An equilibrium under one action of the leader, with its objective in floating point."""

    action: Route
    value: float
    saved: Any
    turns: int = 0


class Reallocation:
    """It keeps a walk for each promising action. Other jobs use the assignment whenever it pauses."""

    def __init__(self, explorer: Explorer) -> None:
        self.explorer, self.assignment, self.random = explorer, explorer.assignment, explorer.random
        self._walks: dict[Route, _Walk] = {}

    def turns(self) -> Iterator[None]:
        """The better walks get more. It ends if no equilibrium that it has met fills a resource."""
        explorer, known, tried, filled = self.explorer, None, set[Route](), False
        for _ in explorer.attempts():
            if explorer.saved is not known:
                known, (best, *others) = explorer.saved, explorer.promising()
                for action in [best, *(action for action in others if action not in tried)]:
                    tried.add(action)
                    self.assignment.restore(known)
                    walk = self._settled(action)
                    filled |= bool(self.assignment.full().any())
                    if action not in self._walks or walk.value < self._walks[action].value:
                        self._walks[action] = walk
                    yield
            if not filled:
                return
            walks = sorted(self._walks.values(), key=lambda walk: walk.value)[:_WALKS]
            self._walks = {walk.action: walk for walk in walks}
            yield from self._advance(walks[min(len(walks) - 1, int(self.random.exponential(1.5)))])

    def _advance(self, walk: _Walk) -> Iterator[None]:
        self.assignment.restore(walk.saved)
        if walk.turns:
            self._auction(walk.action)
        size, walk.turns = abs(walk.value), walk.turns + 1
        found = self._settled(walk.action)
        links = sum(len(bundle.link) for bundle in self.assignment.bundles)
        if found.value < walk.value + _HOPELESS * size and links <= MAX_LINKS:
            found = yield from self._descend(found, _GAIN * size)
        if found.value < walk.value + _DRIFT * size * self.random.exponential():
            walk.value, walk.saved = found.value, found.saved
        yield

    def _descend(self, start: _Walk, gain: float) -> Generator[None, None, _Walk]:
        """Until two steps in a row have gained little."""
        explorer, best, failures = self.explorer, start, 0
        presence, sign = explorer.network.presence({start.action: 1}), explorer.sign
        while failures < 2:
            yield
            self.assignment.restore(best.saved)
            radius, slack = explorer.pick([0.03, 0.1, 0.3]), explorer.pick([1e-9, 0.01])
            step = LinearStep(self.assignment, presence, radius, slack)
            found = self._settled(best.action) if step.take(explorer.harm(presence), sign) else best
            failures = 0 if found.value < best.value - gain else failures + 1
            best = min(best, found, key=lambda walk: walk.value)
        return best

    def _auction(self, action: Route) -> None:
        """A falling price on some full resources gives them to those who gain most, under tolls for harm."""
        explorer, assignment, pick = self.explorer, self.assignment, self.explorer.pick
        presence, full = explorer.network.presence({action: 1}), self.assignment.full()
        if self.random.random() < 0.3:
            explorer.scatter(presence)
        costs = np.abs(assignment.costs(np.maximum(1, assignment.loads())))
        toll = np.sign(explorer.harm(presence)) * costs * self.random.uniform(0.5, 1.5, len(costs))
        toll *= pick([0.03, 0.1, 0.3, 1, 3, 10])
        mean_paid = costs @ assignment.loads() / sum(explorer.network.sizes)
        price = mean_paid * pick([0.1, 0.3, 1, 4]) * full
        price *= self.random.random(len(costs)) < pick([0.1, 0.3, 1])
        for share in np.linspace(1, 0, int(pick([3, 8]))):
            assignment.reprice(presence, toll + share**2 * price)
            assignment.settle(_AUCTION_SCANS)
        assignment.reprice(presence, toll / 4)
        assignment.settle(_AUCTION_SCANS)

    def _settled(self, action: Route) -> _Walk:
        """Let the followers settle, and offer the result if it may be the best yet."""
        explorer, presence = self.explorer, self.explorer.network.presence({action: 1})
        explorer.settle({action: 1})
        walk = _Walk(action, explorer.estimate(presence), self.assignment.saved())
        if walk.value < explorer.cost:
            explorer.finish({action: 1})
        return walk
