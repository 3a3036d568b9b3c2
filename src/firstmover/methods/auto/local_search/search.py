"""Drive the walk: set its heat, and finish what it finds exactly."""

import math
import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import count

import numpy as np

from ...commitment import Finish
from ...contract import Search
from ..layout import Layout
from .aim import aim
from .moves import ENERGY, WORK, Walk
from .walk import wander

WORK_PER_SECOND = 8e8
SHORTEST_SLICE, LONGEST_SLICE = 0.0005, 0.01
TURNS_PER_FREE_WALK = 7
AIMED_HEAT, RESTART_CHANCE = 0.35, 0.1
FREE_HEAT = 0.6
"""As a share of the gap between the bounds."""


def local_search(layout: Layout, search: Search, seed: int) -> Iterator[float]:
    """Improve the incumbent for as long as it is asked. The layout must hold every load from 0."""
    problem, shape, rng = layout.problem, layout.shape, random.Random(seed)
    unit = max(1, np.abs(layout.leader_prices).max())
    in_units = Fraction(problem.leader_cost.scale, unit)
    free, aimed = (_new_walk(layout, search.task.mixed, unit) for _ in range(2))
    best, spent = math.inf, 0.0
    for turn in count():
        search.checkpoint()
        if (upper := search.upper) is not None:
            best = min(best, float(upper * in_units))
        gap = best - float(search.lower * in_units) if best < math.inf else 0.0
        if gap > 0 and turn % TURNS_PER_FREE_WALK:
            step, walk, heat = aim, aimed, AIMED_HEAT
            if rng.random() < RESTART_CHANCE:
                walk.register[ENERGY] = math.inf
        else:
            step, walk, heat = wander, free, FREE_HEAT * gap
        budget = min(LONGEST_SLICE, max(SHORTEST_SLICE, spent / 50)) * WORK_PER_SECOND
        target = best - 1e-9 * gap - 1e-15
        cost = step(shape, walk, rng.getrandbits(31), heat * 2 ** rng.uniform(-1, 1), target, budget)
        seconds = walk.register[WORK] / WORK_PER_SECOND + 5e-5
        if cost < best:
            best = cost
            Finish(problem, layout.configuration(walk.counts[0])).offer(search)
            free.counts[1], free.share[1], free.register[ENERGY] = walk.counts[0], walk.share[0], cost
            seconds += 3e-4 + 1e-6 * len(shape.slot_class)
        spent += seconds
        yield float(seconds)


def _new_walk(layout: Layout, mixed: bool, leader_unit: int) -> Walk:
    problem, shape = layout.problem, layout.shape
    prices = layout.prices - layout.prices.min() * problem.singleton_followers
    resources, actions = len(problem.names), len(problem.leader_actions)
    counts, share = np.zeros((2, len(shape.slot_class)), np.int64), np.zeros((2, actions))
    counts[:, shape.slot_start[:-1]], share[:, 0] = shape.class_size, 1
    return Walk(
        (prices / max(1, np.abs(prices).max())).astype(np.float64),
        (layout.leader_prices / leader_unit).astype(np.float64),
        *(mixed, counts, share, np.full((2, resources), -1, np.int64), np.array([math.inf, 0])),
        *(np.zeros(resources, np.int64), np.zeros(resources), np.zeros(resources), np.zeros(resources)),
        *(np.zeros((3, resources)), np.zeros(actions)),
    )
