"""From counts that need not be whole to a configuration that fits the capacities."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from .graph import Route

SECONDS_PER_SLOT = 2e-6


def whole_counts(
    counts: Any, menus: Sequence[Sequence[Route]], sizes: Sequence[int], weights: Sequence[int], room: Any
) -> list[int] | None:
    """Round down, and place the rest by largest remainder where there is `room`. None if there is none.

    The `counts` are by slot and the `sizes` by class, both in units of load.
    """
    actions, classes = [*chain.from_iterable(menus)], np.repeat(range(len(menus)), [*map(len, menus)])
    steps = np.array(weights)[classes]
    rounded = steps * np.floor(np.clip(counts, 0, max(sizes)) / steps + 1e-6).astype(np.int64)
    whole, owners, waiting, rooms = rounded.tolist(), classes.tolist(), list(sizes), [*map(int, room)]
    for slot in np.flatnonzero(rounded).tolist():
        waiting[owners[slot]] -= whole[slot]
        for i in actions[slot]:
            rooms[i] -= whole[slot]
    if min(waiting) < 0 or min(rooms) < 0:
        return None
    order = np.lexsort((rounded - counts, -steps)).tolist()
    for most in (1, max(waiting)):
        for slot in order:
            if waiting[t := owners[slot]]:
                w = weights[t]
                count = min([most * w, waiting[t], *(rooms[i] for i in actions[slot])]) // w * w
                whole[slot], waiting[t] = whole[slot] + count, waiting[t] - count
                for i in actions[slot]:
                    rooms[i] -= count
    return None if any(waiting) else whole
