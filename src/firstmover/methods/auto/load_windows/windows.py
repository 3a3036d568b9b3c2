"""Load windows: ranges that hold every equilibrium of singleton followers with increasing costs.

Each class's level (see `class_levels`) is first bounded by its distance from one known equilibrium.
With few classes the bounds are then tightened by counting. Nothing loops over players or loads.
"""

from collections.abc import Callable
from functools import cache

from ...ladders import least_level
from ...problem import Problem
from .class_levels import ClassLevels, Levels
from .filling import fill

_DISTANCE_WORK = 200_000
_MAX_PROBED_CLASSES = 8
_NODES_PER_CLASS_PAIR = 3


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
        for rising in (False, True):
            for t in range(len(problem.classes)):
                box.tighten(t, rising)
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

    def tighten(self, t: int, rising: bool) -> None:
        """Bisect for the levels of class t that are refuted as too high, if `rising`, or else too low."""

        def is_high(level: int, _: list[int]) -> bool:
            low, high = tuple(self.low), tuple(self.high)
            if rising and self._refuted(_with(low, t, level), high, rising):
                self.high[t] = level - 1
                return True
            if not rising and self._refuted(low, _with(high, t, level), rising):
                self.low[t] = level + 1
                return False
            return not rising

        ladders = [self.model.ladders[i] for i in self.model.own[t]]
        least_level(ladders, is_high, (self.low[t], self.high[t]), leaving=len(ladders) // 2)

    def _refuted(self, low: Levels, high: Levels, rising: bool) -> bool:
        """Whether a short search, branching on whether a remedy is taken, finds no levels in this box."""
        boxes = [(low, high)]
        for _ in range(_NODES_PER_CLASS_PAIR * len(low) ** 2):
            self.checkpoint()
            low, high = boxes.pop()
            remedies = (self.model.to_raise if rising else self.model.to_lower)(low, high)
            if remedies is None:
                return False
            if remedies:
                level, _, t = remedies[0]
                split = level if rising else level + 1
                halves = [(low, _with(high, t, split - 1)), (_with(low, t, split), high)]
                boxes += halves if rising else halves[::-1]
            elif not boxes:
                return True
        return False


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
