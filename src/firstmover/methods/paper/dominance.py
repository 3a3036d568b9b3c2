"""Keep the undominated rows of a table."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ...engines.compiler import kernel

_COMPARISONS_PER_SLICE = 5_000_000


def undominated(groups: NDArray, costs: NDArray, burdens: NDArray, checkpoint: Callable[[], None]) -> NDArray:
    """The rows for which no other row of the same group is as low in cost and in every burden.

    Of equal rows one is kept. Sorted by cost and then by total burden, a row comes after all that
    dominate it, so it is enough to compare it with the rows kept so far.
    """
    if len(costs) < 2:
        return np.arange(len(costs))
    order = np.arange(len(costs))
    for key in (burdens.sum(axis=1, dtype=np.int64), costs, *_packed(groups)):
        checkpoint()
        order = order[np.argsort(key[order], kind="stable")]
    groups, burdens = groups[order], np.ascontiguousarray(burdens[order])
    opens_group = np.concatenate([[True], (groups[1:] != groups[:-1]).any(axis=1)])
    row = first = kept = 0
    while row < len(order):
        checkpoint()
        row, first, kept = _sweep(burdens, order, opens_group, row, first, kept)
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


@kernel
def _sweep(
    burdens: NDArray, order: NDArray, opens_group: NDArray, row: int, first: int, kept: int
) -> tuple[int, int, int]:
    """Go on from `row` for one slice of work. Survivors move to the front; this group's start at `first`."""
    work = 0
    while row < len(order) and work < _COMPARISONS_PER_SLICE:
        if opens_group[row]:
            first = kept
        dominated = False
        for other in range(kept - 1, first - 1, -1):
            work += 1
            dominated = True
            for k in range(burdens.shape[1]):
                if burdens[other, k] > burdens[row, k]:
                    dominated = False
                    break
            if dominated:
                break
        if not dominated:
            for k in range(burdens.shape[1]):
                burdens[kept, k] = burdens[row, k]
            order[kept] = order[row]
            kept += 1
        row += 1
    return row, first, kept
