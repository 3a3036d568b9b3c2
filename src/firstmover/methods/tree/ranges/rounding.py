"""From a point of a relaxation to a profile that fits, for the followers to settle from."""

from fractions import Fraction

import numpy as np

from ....model.profile import Profile
from ...core.rounding import SECONDS_PER_SLOT, whole_counts
from .box import Array
from .model import RangeModel

PARTS = 16
"""Probabilities are rounded to multiples of one over this."""


def rounded(model: RangeModel, counts: Array, probabilities: Array) -> Profile | None:
    """None if the followers who are left over find no room."""
    problem, index = model.problem, model.index
    menus = [group.actions for group in problem.classes]
    model.spent += 3e-4 + SECONDS_PER_SLOT * index.slots
    whole = whole_counts(counts, menus, [*index.class_size], [*index.class_weight], problem.greatest_load)
    if whole is None:
        return None
    parts = np.rint(PARTS * probabilities / probabilities.max()).astype(int).tolist()
    strategy = {b: Fraction(part, sum(parts)) for b, part in enumerate(parts) if part > 0}
    return problem.profile(strategy, index.configuration(whole))
