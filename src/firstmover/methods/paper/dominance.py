"""Keep the undominated rows of a table."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .sweep import sweep


def undominated(groups: NDArray, costs: NDArray, burdens: NDArray, checkpoint: Callable[[], None]) -> NDArray:
    """The rows for which no other row of the same group is as low in cost and in every burden.

    Of equal rows one is kept. Sorted by cost and then by total burden, a row comes after all that
    dominate it, so it is enough to compare it with the rows kept so far.
    """
    if len(costs) < 2:
        return np.arange(len(costs))
    order = np.arange(len(costs), dtype=np.int64)
    for key in (burdens.sum(axis=1, dtype=np.int64), costs, *_packed(groups)):
        checkpoint()
        order = order[np.argsort(key[order], kind="stable")]
    groups, burdens = groups[order], np.ascontiguousarray(burdens[order], dtype=np.int32)
    opens_group = np.concatenate([[True], (groups[1:] != groups[:-1]).any(axis=1)]).view(np.uint8)
    row = first = kept = 0
    while row < len(order):
        checkpoint()
        row, first, kept = sweep(burdens, order, opens_group, row, first, kept)
    return order[:kept]


def _packed(groups: NDArray) -> list[NDArray]:
    """The columns, folded into as few 62-bit keys as will hold them."""
    keys: list[NDArray] = []
    room = 0
    for column in groups.T:
        bits = int(column.max()).bit_length()
        if not keys or bits > room:
            keys.append(np.zeros(len(column), dtype=np.int64))
            room = 62
        keys[-1] = keys[-1] << bits | column
        room -= bits
    return keys
