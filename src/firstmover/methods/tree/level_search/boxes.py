"""Best-first search over boxes of levels. The tree search closes each box whose windows are narrow."""

from collections.abc import Generator, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ...core.contract import Search, Task
from ...core.frontier import BestFirst
from ..load_windows.class_levels import ClassLevels
from ..load_windows.corners import Corners
from ..load_windows.distance import level_limits
from ..load_windows.level_box import LevelBox
from ..load_windows.probing import MAX_SHAVED_CLASSES, Probes
from .closing import close
from .leader import LeaderRanges

MAX_OPEN_WORDS = 20_000_000
NARROW_WIDTH, MAX_WIDTH, GROWTH = 8, 200, 1.1
"""The tree search gets windows of so many loads on average: at first, at most, and more by each step."""
QUICK, SLOW = 0.005, 0.04
"""In nominal seconds, for closing one set of windows."""
PROBE_NODES = 40
"""For each pair of classes."""
GLANCE_WIDTH, GLANCE = 1.5, 0.02
"""The windows and the nominal seconds that the tree search gets just to find an incumbent."""


class OpenBox(NamedTuple):
    """The equilibria in `box` at which `action` is the cheapest that she plays. She pays at least that."""

    bound: int
    action: int
    box: LevelBox


class BoxSearch:
    """Every equilibrium that beats the incumbent lies in some open box."""

    def __init__(self, task: Task, search: Search) -> None:
        self.search, self.problem = search, task.problem
        self.model = ClassLevels(self.problem, *level_limits(self.problem, search.checkpoint))
        self.leader, self.corners = LeaderRanges(task), Corners(self.model)
        self.probes = Probes(self.model, search.checkpoint)
        self._open = BestFirst[int, OpenBox](search, self.problem.leader_cost.scale)
        self._width: float = NARROW_WIDTH
        index = self.model.index
        self._node_seconds = 1.2e-5 + index.slots * (3e-7 + 2**index.classes / index.classes * 6e-9)

    def explore(self) -> Iterator[float]:
        """Split boxes until none can beat the incumbent, or too many are open."""
        root = yield from self._root()
        for action in range(len(self.problem.leader_actions)):
            self._push(self.leader.least(root, action), action, root.copy())
        words = 200 + 2 * len(self.model.prices.first)
        for _, node in self._open.nodes(MAX_OPEN_WORDS // words):
            yield from self._expand(node)
            yield 2 * self._node_seconds

    def _root(self) -> Generator[float, None, LevelBox]:
        """Raise each level roughly, once for all of the leader's actions."""
        box, classes = self.model.whole, self.problem.classes
        holds = self.model.narrow(box)
        for t, group in enumerate(classes if len(classes) <= MAX_SHAVED_CLASSES else ()):
            before = self.probes.nodes
            box = self.probes.shaved(box, t, False, self.corners.split_high, group.size // 50)
            holds = holds and self.model.narrow(box)
            yield (self.probes.nodes - before) * self._node_seconds
        assert holds, "The level search lost every equilibrium."
        return box

    def _expand(self, node: OpenBox) -> Iterator[float]:
        """Bisect the loads that the action's cost depends on, with a probe at each step. Then the rest."""
        bound, action, box = node
        self.model.prices.presence = self.leader.presences(box, action, bound, self._open.cutoff)
        if not self.model.narrow(box):
            return
        if (least := self.leader.least(box, action)) > bound:
            return self._push(least, action, box)
        if not self._is_narrow(self._width, box) and (i := self.leader.vaguest(box, action)) is not None:
            runs = box.runs(i)
            if (yield from self._survives_probe(node)):
                for part in box.by_load(i, (runs[0][0] + runs[-1][1]) // 2):
                    self._push(max(bound, self.leader.least(part, action)), action, part)
        elif parts := self._split(self._width, box):
            for part in reversed(parts):
                self._push(bound, action, part)
        else:
            yield from self._close(node)

    def _close(self, node: OpenBox) -> Iterator[float]:
        """The tree's time grows steeply with the windows, so it decides how wide the next ones are."""
        spent = 0.0
        for seconds in close(self.search, node.box.windows(), node.bound):
            spent += seconds
            yield seconds
        if spent < QUICK:
            self._width = min(MAX_WIDTH, self._width * GROWTH)
        elif spent > SLOW:
            self._width = max(min(self._width, GLANCE_WIDTH), self._width / GROWTH**4)

    def _is_narrow(self, width: float, box: LevelBox) -> bool:
        return box.size() <= width * len(self.problem.names)

    def _split(self, width: float, box: LevelBox) -> Sequence[LevelBox]:
        """Nothing if the box is narrow."""
        if self._is_narrow(width, box):
            return ()
        return self.corners.split_high(box) or self.corners.split_low(box) or box.by_widest()

    def _survives_probe(self, node: OpenBox) -> Generator[float, None, bool]:
        """Whether a probe fails to refute the box. If it may halve the gap, look there for an incumbent."""
        if (box := (yield from self._probe(node.box, NARROW_WIDTH))) is None:
            return False
        cutoff = self._open.cutoff
        if cutoff is None or 2 * self.leader.least(box, node.action) < node.bound + cutoff:
            yield from self._glance(node)
        return True

    def _probe(self, start: LevelBox, width: float) -> Generator[float, None, LevelBox | None]:
        """Dive for a narrow box, forgetting the splits. Returns `start` itself if that takes too long."""
        for nodes, box in enumerate(self.probes.dive(start, partial(self._split, width))):
            yield self._node_seconds
            if box or nodes > PROBE_NODES * len(self.problem.classes) ** 2:
                return box or start
        return None

    def _glance(self, node: OpenBox) -> Iterator[float]:
        """Under a pure commitment the rules are nearly exact, so a narrow box often has an equilibrium."""
        self.model.prices.presence, spent = self.leader.committed(node.action), 0.0
        box = yield from self._probe(node.box, GLANCE_WIDTH)
        for seconds in close(self.search, box.windows(), node.bound) if box and box is not node.box else ():
            yield seconds
            if (spent := spent + seconds) > GLANCE:
                return

    def _push(self, bound: int, action: int, box: LevelBox) -> None:
        self._open.push(bound, OpenBox(bound, action, box))
