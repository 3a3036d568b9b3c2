"""Load windows: ranges that hold every equilibrium of singleton followers with increasing costs.

Each class's level (see `class_levels`) is first bounded by its distance from one known equilibrium.
With few classes the bounds are then tightened by counting. Nothing loops over players or loads.
"""

from collections.abc import Callable

from ...problem import Problem
from . import has_windows
from .class_levels import Box, ClassLevels
from .distance import near_an_equilibrium
from .probing import Probes

MAX_PROBED_CLASSES = 8


def load_windows(problem: Problem, checkpoint: Callable[[], None] = lambda: None) -> list[tuple[int, int]]:
    """For each resource, the least and greatest follower load of any equilibrium under any commitment.

    The windows may be wider than that, never narrower, and hold every load unless the game `has_windows`.
    The followers must fit.
    """
    if not problem.classes or not has_windows(problem):
        return [(0, load) for load in problem.greatest_load]
    model = ClassLevels(problem)
    box = _narrowed(model, near_an_equilibrium(problem, model, checkpoint))
    if len(problem.classes) <= MAX_PROBED_CLASSES:
        probes = Probes(model, checkpoint)
        for rising in (False, True):
            for t in range(len(problem.classes)):
                box = _narrowed(model, probes.shaved(box, t, rising, rising))
    return box.windows


def _narrowed(model: ClassLevels, box: Box) -> Box:
    narrow = model.narrowed(box, by_hall=False)
    assert narrow is not None, "The load windows lost every equilibrium."
    return narrow
