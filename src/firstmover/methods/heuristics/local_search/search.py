"""Drive the walks: set their heat, and finish what they find exactly."""

import math
import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import count

from ...core.commitment import Finish
from ...core.contract import Search
from ...core.layout import Layout
from ...core.problem import Configuration
from .aimed import AimedWalk
from .free import FreeWalk
from .walk import Walk

WORK_PER_SECOND = 8e8
SHORTEST_SLICE, LONGEST_SLICE = 0.0005, 0.01
TURNS_PER_FREE_WALK = 7
AIMED_HEAT, RESTART_CHANCE = 0.35, 0.1
FREE_HEAT = 0.6
"""As a share of the gap between the bounds."""


def local_search(layout: Layout, start: Configuration, search: Search, seed: int) -> Iterator[float]:
    """Improve the incumbent. The layout holds every load from 0, and `start` fits."""
    problem, rng = layout.problem, random.Random(seed)
    unit = max(1, *map(abs, problem.leader_extra), max(map(abs, layout.leader_prices)))
    in_units = Fraction(problem.leader_cost.scale, unit)
    free, aimed = (
        kind(layout, search.task.mixed, unit, layout.index.counts(start)) for kind in (FreeWalk, AimedWalk)
    )
    best, spent = math.inf, 0.0
    for turn in count():
        search.checkpoint()
        if (upper := search.upper) is not None:
            best = min(best, float(upper * in_units))
        gap = best - float(search.lower * in_units) if best < math.inf else 0.0
        walk: Walk
        if gap > 0 and turn % TURNS_PER_FREE_WALK:
            walk, heat = aimed, AIMED_HEAT
            if rng.random() < RESTART_CHANCE:
                walk.energy = math.inf
        else:
            walk, heat = free, FREE_HEAT * gap
        budget = int(min(LONGEST_SLICE, max(SHORTEST_SLICE, spent / 50)) * WORK_PER_SECOND)
        cost = walk.run(
            rng.getrandbits(31), heat * 2 ** rng.uniform(-1, 1), best - 1e-9 * gap - 1e-15, budget
        )
        seconds = walk.work / WORK_PER_SECOND + 5e-5
        if cost < best:
            best = cost
            Finish(problem, layout.index.configuration(walk.counts)).offer(search)
            free.move_to(walk, cost)
            seconds += 3e-4 + 1e-6 * layout.index.slots
        spent += seconds
        yield seconds
