"""The compiled loop of `dominance`."""

from numpy.typing import NDArray

COMPARISONS_PER_SLICE = 5_000_000


def sweep(
    burdens: NDArray, order: NDArray, opens_group: NDArray, row: int, first: int, kept: int
) -> tuple[int, int, int]:
    """Go on from `row` for one slice of work. Survivors move to the front; this group's start at `first`."""
    work = 0
    while row < len(order) and work < COMPARISONS_PER_SLICE:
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
