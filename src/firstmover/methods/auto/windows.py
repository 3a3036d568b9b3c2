"""Load windows: ranges that hold every equilibrium of singleton followers with increasing costs.

Each class's level (see `class_levels`) is first bounded by its distance from one known equilibrium.
With few classes the bounds are then tightened by counting. Nothing loops over players or loads.
"""

from collections.abc import Callable
from functools import cache

from ..ladders import least_level
from ..problem import Problem
from .class_levels import ClassLevels, Levels
from .filling import fill

_DISTANCE_WORK = 200_000
_MAX_PROBED_CLASSES = 12
_PROBE_WORK = 4_000_000
_NODES_PER_PROBE = 200


def load_windows(problem: Problem, checkpoint: Callable[[], None] = lambda: None) -> list[tuple[int, int]]:
    """For each resource, the least and greatest follower load of any equilibrium under any commitment.

    The windows may be wider than that, never narrower. The followers' actions must be singletons and
    their costs increasing.
    """
    if not problem.classes:
        return [(0, 0)] * len(problem.names)
    model = ClassLevels(problem)
    box = _Box(model, *_near_an_equilibrium(problem, model, checkpoint), checkpoint)
    if len(problem.classes) <= _MAX_PROBED_CLASSES:
        for tighten in (box.raise_low, box.lower_high):
            for t in range(len(problem.classes)):
                tighten(t)
    return _windows(model, box.low, box.high)


def _near_an_equilibrium(
    problem: Problem, model: ClassLevels, checkpoint: Callable[[], None]
) -> tuple[list[int], list[int]]:
    """A class's levels in two equilibria are fewer than 2·min(classes, resources) steps apart.

    A step leads from x to the greatest ceiling of a resource whose load costs at most x. Were they
    further apart, some step (x, y] between them would hold no level of either equilibrium. Take the
    classes that are at most x in the first and above y in the second, and the resources that they use in
    the first. In the second each of those holds more followers, at a cost above x, so only classes above
    y are there. These were at most x in the first, as the resource was open to them below y. So the same
    classes would have more followers in the second than in the first.
    """
    used = [i for i, top in enumerate(model.greatest) if top]
    floors = [min(model.ladders[i].cost(1) for i in own) for own in model.own]
    ceilings = [min(model.ceiling(i, model.greatest[i]) for i in own) for own in model.own]
    steps = 2 * min(len(model.own), len(used)) - 1
    if steps * len(used) > _DISTANCE_WORK:
        return floors, ceilings

    def up(x: int) -> int:
        return max([x, *(model.ceiling(i, load) for i in used if (load := model.allowed(i, x)))])

    def down(x: int) -> int:
        loads = ((i, max(1, model.forced(i, x))) for i in used)
        return min([x, *(model.ladders[i].cost(v) for i, v in loads if model.ceiling(i, v) >= x)])

    @cache
    def walk(step: Callable[[int], int], level: int) -> int:
        for _ in range(steps):
            checkpoint()
            before, level = level, step(level)
            if level == before:
                break
        return level

    configuration = fill(problem, (), checkpoint)
    loads = problem.loads(configuration)
    lows = highs = [
        max(model.ladders[own[a]].cost(loads[own[a]]) for a in counts)
        for own, counts in zip(model.own, configuration, strict=True)
    ]
    if len(set(lows)) * steps * len(used) > _DISTANCE_WORK:
        lows, highs = [min(lows)] * len(lows), [max(highs)] * len(highs)
    return (
        [max(floor, walk(down, level)) for floor, level in zip(floors, lows, strict=True)],
        [min(ceiling, walk(up, level)) for ceiling, level in zip(ceilings, highs, strict=True)],
    )


class _Box:
    """Bounds on each class's level, tightened by refuting that a level lies near one of its bounds."""

    def __init__(
        self, model: ClassLevels, low: list[int], high: list[int], checkpoint: Callable[[], None]
    ) -> None:
        self.model, self.low, self.high, self.checkpoint = model, low, high, checkpoint
        links = sum(map(len, model.own)) + 8 * len(low) ** 2
        self._nodes = max(len(low), min(_NODES_PER_PROBE, _PROBE_WORK // (20 * len(low) * links)))

    def raise_low(self, t: int) -> None:
        """Raise the lower bound of class t past every level that is refuted as its greatest."""
        level = self._first(t, lambda x: not self._refuted(_with(tuple(self.high), t, x), rising=False))
        assert level is not None
        self.low[t] = level

    def lower_high(self, t: int) -> None:
        """Lower the upper bound of class t below a level that is refuted as its least."""
        level = self._first(t, lambda x: self._refuted(_with(tuple(self.low), t, x), rising=True))
        if level is not None:
            self.high[t] = level - 1

    def _first(self, t: int, holds: Callable[[int], bool]) -> int | None:
        ladders = [self.model.ladders[i] for i in self.model.own[t]]
        return least_level(ladders, lambda level, _: holds(level), (self.low[t], self.high[t]))

    def _refuted(self, corner: Levels, rising: bool) -> bool:
        """Whether no equilibrium lies beyond `corner`: every way to mend its counts leaves the box."""
        sign = 1 if rising else -1
        done: list[Levels] = []
        budget = self._nodes

        def closed(levels: Levels) -> bool:
            nonlocal budget
            if any(all(sign * (a - b) >= 0 for a, b in zip(levels, old, strict=True)) for old in done):
                return True
            self.checkpoint()
            budget -= 1
            moves = self.model.rises(levels) if rising else self.model.falls(levels)
            if moves is None or budget < 0:
                return False
            for t, level in moves.items():
                if self.low[t] <= level <= self.high[t] and not closed(_with(levels, t, level)):
                    return False
            done.append(levels)
            return True

        return closed(corner)


def _with(levels: Levels, t: int, level: int) -> Levels:
    return (*levels[:t], level, *levels[t + 1 :])


def _windows(model: ClassLevels, low: list[int], high: list[int]) -> list[tuple[int, int]]:
    """The loads that the levels force and allow, narrowed by counting followers.

    A resource holds no more than the classes that can use it. It holds at least what a class, or all
    classes together, cannot put elsewhere, and at most what the other resources leave.
    """
    least = model.least_loads(low)
    most, supply = [0] * len(least), [0] * len(least)
    places: list[dict[int, int]] = [{} for _ in low]
    for t, i, load in model.places(high, least):
        places[t][i] = load
        most[i] = max(most[i], load)
        supply[i] += model.sizes[t]
    most = list(map(min, most, supply))
    total = sum(model.sizes)
    for size, room in [*zip(model.sizes, places, strict=True), (total, dict(enumerate(most)))]:
        spare = sum(room.values()) - size
        for i, load in room.items():
            least[i] = max(least[i], load - spare)
    spare = total - sum(least)
    return [(a, min(b, a + spare)) for a, b in zip(least, most, strict=True)]
