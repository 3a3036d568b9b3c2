"""Best-first search over boxes of levels. The tree search closes each box whose windows are narrow."""

from collections.abc import Generator, Iterator, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from ...contract import Search, Task
from ..load_windows.class_levels import ClassLevels
from ..load_windows.corners import Corners
from ..load_windows.distance import level_limits
from ..load_windows.level_box import LevelBox
from ..load_windows.probing import Probes
from .closing import close
from .leader import LeaderRanges

MAX_OPEN_WORDS = 20_000_000
NARROW_WIDTH = 8
"""At first the tree search gets windows of so many loads on average."""
GROWTH, MAX_NARROW = 1.5, 20_000
"""Each set of windows that closes with no gain lets the next be wider, up to this many loads in all."""
PROBE_NODES = 40
"""For each pair of classes."""
GLANCE = 0.02
"""The nominal seconds that the tree search gets for an incumbent from a probe."""


class OpenBox(NamedTuple):
    """The equilibria in `box` at which `action` is the cheapest that she plays. She pays at least that.

    The least bound goes first, and then the newest.
    """

    bound: int
    age: int
    action: int
    box: LevelBox


class BoxSearch:
    """Every equilibrium that beats the incumbent lies in some open box."""

    def __init__(self, task: Task, search: Search) -> None:
        self.search, self.problem = search, task.problem
        self.model = ClassLevels(self.problem, *level_limits(self.problem, search.checkpoint))
        self.leader, self.corners = LeaderRanges(task), Corners(self.model)
        self.probes = Probes(self.model, search.checkpoint)
        self._open: list[OpenBox] = []
        self._ages = count(0, -1)
        self._narrow_size = float(NARROW_WIDTH * len(self.problem.names))
        index = self.model.index
        self._node_seconds = 2e-5 + index.slots * (5e-7 + 2**index.classes / index.classes * 1e-8)

    def explore(self) -> Iterator[float]:
        """Split boxes until none can beat the incumbent, or too many are open."""
        root = yield from self._root()
        for action in range(len(self.problem.leader_actions)):
            self._push(self.leader.least(root, action), action, root.copy())
        words = 200 + 2 * len(self.model.prices.first)
        while self._open and self._may_improve(self._open[0].bound):
            self.search.checkpoint()
            self.search.raise_bound_below_incumbent(
                Fraction(self._open[0].bound, self.problem.leader_cost.scale)
            )
            if len(self._open) * words > MAX_OPEN_WORDS:
                return
            yield from self._expand(heappop(self._open))
            yield 2 * self._node_seconds
        self.search.prove_optimal()

    def _root(self) -> Generator[float, None, LevelBox]:
        """Raise each level roughly, once for all of the leader's actions."""
        box = self.model.whole
        holds = self.model.narrow(box)
        for t, group in enumerate(self.problem.classes):
            before = self.probes.nodes
            box = self.probes.shaved(box, t, False, self.corners.split_high, group.size // 50)
            holds = holds and self.model.narrow(box)
            yield (self.probes.nodes - before) * self._node_seconds
        assert holds, "The level search lost every equilibrium."
        return box

    def _expand(self, node: OpenBox) -> Iterator[float]:
        """Bisect the loads that the action's cost depends on, with a probe at each step. Then the rest."""
        bound, _, action, box = node
        self.model.prices.presence = self.leader.presences(box, action, bound, self._upper)
        if not self.model.narrow(box):
            return
        if (least := self.leader.least(box, action)) > bound:
            return self._push(least, action, box)
        if box.size() > self._narrow_size and (i := self.leader.vaguest(box, action)) is not None:
            runs = box.runs(i)
            if (yield from self._survives_probe(node)):
                for part in box.by_load(i, (runs[0][0] + runs[-1][1]) // 2):
                    self._push(max(bound, self.leader.least(part, action)), action, part)
        elif parts := self._split(box):
            for part in reversed(parts):
                self._push(bound, action, part)
        else:
            before = self.search.upper

            yield from close(self.search, box.windows(), bound)
            if self.search.upper == before and self._narrow_size < MAX_NARROW:
                self._narrow_size *= GROWTH

    def _split(self, box: LevelBox) -> Sequence[LevelBox]:
        """Nothing if the box is narrow."""
        if box.size() <= self._narrow_size:
            return ()
        return self.corners.split_high(box) or self.corners.split_low(box) or box.by_widest()

    def _survives_probe(self, node: OpenBox) -> Generator[float, None, bool]:
        """Dive for narrow windows, and forget the splits. Windows that may halve the gap get a glance."""
        for nodes, box in enumerate(self.probes.dive(node.box, self._split)):
            yield self._node_seconds
            if box and (
                self._upper is None or 2 * self.leader.least(box, node.action) < node.bound + self._upper
            ):
                yield from self._glance(box, node.bound)
            if box or nodes > PROBE_NODES * len(self.problem.classes) ** 2:
                return True
        return False

    def _glance(self, box: LevelBox, floor: int) -> Iterator[float]:
        spent = 0.0
        for seconds in close(self.search, box.windows(), floor):
            yield seconds
            if (spent := spent + seconds) > GLANCE:
                return

    @property
    def _upper(self) -> Fraction | None:
        upper = self.search.upper
        return None if upper is None else upper * self.problem.leader_cost.scale

    def _may_improve(self, bound: int) -> bool:
        return (upper := self._upper) is None or bound < upper

    def _push(self, bound: int, action: int, box: LevelBox) -> None:
        if self._may_improve(bound):
            heappush(self._open, OpenBox(bound, next(self._ages), action, box))
