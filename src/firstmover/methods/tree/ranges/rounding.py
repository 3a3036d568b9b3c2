"""From counts that need not be whole to a profile that fits, for the followers to settle from."""

from fractions import Fraction

import numpy as np

from ....model.profile import Profile
from .box import Array
from .model import RangeModel

PARTS = 16
"""Probabilities are rounded to multiples of one over this."""


def rounded(model: RangeModel, counts: Array, probabilities: Array) -> Profile | None:
    """Round down, and place the rest by largest remainder where there is room. None if there is none."""
    problem, weights = model.problem, model.slot_weight
    whole = weights * np.floor(np.clip(counts, 0, model.size.max()) / weights + 1e-6).astype(np.int64)
    room = np.array(problem.greatest_load) - np.bincount(model.member, whole[model.holder], model.resources)
    waiting = (model.size - np.add.reduceat(whole, model.slot_start[:-1])).tolist()
    if min(waiting) < 0 or room.min() < 0:
        return None
    actions, rooms = [action for group in problem.classes for action in group.actions], [*map(int, room)]
    order, classes = np.lexsort((whole - counts, -weights)).tolist(), model.slot_class.tolist()
    for most in (1, max(waiting)):
        for slot in order:
            if waiting[t := classes[slot]]:
                w = problem.classes[t].weight
                count = min([most * w, waiting[t], *(rooms[i] for i in actions[slot])]) // w * w
                whole[slot], waiting[t] = whole[slot] + count, waiting[t] - count
                for i in actions[slot]:
                    rooms[i] -= count
    model.spent += 3e-4 + 2e-6 * len(actions)
    if any(waiting):
        return None
    parts = np.rint(PARTS * probabilities / probabilities.max()).astype(int).tolist()
    strategy = {b: Fraction(part, sum(parts)) for b, part in enumerate(parts) if part > 0}
    return problem.profile(strategy, model.index.configuration(whole.tolist()))
