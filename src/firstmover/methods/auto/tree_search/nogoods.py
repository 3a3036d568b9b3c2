"""Nogoods: sets of conditions under which no commitment beats the incumbent. `certificate` derives them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....engines.compiler import subroutine
from ...contract import GaveUp
from ..layout import Integers, Shape
from .state import ACTIVE_NOGOODS, AT_MOST, OUTSIDE_NOGOOD, WORK, State, drop, narrow, propose

FALSE, OPEN, TRUE = 0, 1, 2
MAX_BYTES = 400_000_000

Nogood = tuple[list[int], NDArray[np.bool_]]
"""Its conditions, and the options that they cover."""


class Nogoods(NamedTuple):
    """Condition i ≥ 0 says that resource i's option is `covered`, and ~v says that variable v is positive."""

    start: Integers
    condition: Integers
    covered: NDArray[np.bool_]
    active: Integers
    """Scratch: the nogoods that can still bite below the node where a dive began."""


class NogoodStore:
    """The nogoods so far. It only grows, so a dive may go on with an older packing."""

    def __init__(self, shape: Shape) -> None:
        self._count = 0
        self._start, self._condition = np.zeros(1, np.int64), np.zeros(0, np.int64)
        self._covered = np.zeros((8, len(shape.load)), dtype=np.bool_)

    def add(self, nogood: Nogood) -> None:
        """Keep one more."""
        if self._count == len(self._covered):
            if 2 * self._covered.nbytes > MAX_BYTES:
                raise GaveUp(f"its nogoods would pass {MAX_BYTES // 10**6} MB")
            self._covered = np.concatenate([self._covered, np.zeros_like(self._covered)])
        self._covered[self._count] = nogood[1]
        self._condition = np.concatenate([self._condition, np.array(nogood[0], np.int64)])
        self._start = np.append(self._start, len(self._condition))
        self._count += 1

    def packed(self) -> Nogoods:
        """The arrays for one dive."""
        return Nogoods(self._start, self._condition, self._covered, np.empty_like(self._start))


@subroutine
def _truth(shape: Shape, state: State, nogoods: Nogoods, n: int, condition: int) -> int:
    if condition < 0:
        return TRUE if state.low[~condition] > 0 else OPEN if state.high[~condition] > 0 else FALSE
    first = shape.option_start[condition]
    covered = nogoods.covered[n, state.live[first]]
    for k in range(first + 1, first + state.size[condition]):
        if nogoods.covered[n, state.live[k]] != covered:
            return OPEN
    return TRUE if covered else FALSE


@subroutine
def _open_conditions(shape: Shape, state: State, nogoods: Nogoods, n: int) -> tuple[int, int]:
    """How many conditions are open and the first of them, or a count of −1 if one is false."""
    count = first = 0
    for k in range(nogoods.start[n], nogoods.start[n + 1]):
        truth = _truth(shape, state, nogoods, n, nogoods.condition[k])
        state.register[WORK] += 8
        if truth == FALSE:
            return -1, 0
        if truth == OPEN:
            first = first if count else nogoods.condition[k]
            count += 1
    return count, first


@subroutine
def select_nogoods(shape: Shape, state: State, nogoods: Nogoods) -> None:
    """Keep the nogoods with no false condition, newest first."""
    count = 0
    for n in range(len(nogoods.start) - 2, -1, -1):
        if _open_conditions(shape, state, nogoods, n)[0] >= 0:
            nogoods.active[count] = n
            count += 1
    state.register[ACTIVE_NOGOODS] = count


@subroutine
def enforce_nogoods(shape: Shape, state: State, nogoods: Nogoods) -> bool:
    """A nogood's conditions cannot all hold, so the last open one is false."""
    for position in range(state.register[ACTIVE_NOGOODS]):
        n = nogoods.active[position]
        count, condition = _open_conditions(shape, state, nogoods, n)
        if count == 0:
            return False
        if count == 1 and condition < 0:
            narrow(state, ~condition, state.low[~condition], state.low[~condition])
        elif count == 1:
            first = shape.option_start[condition]
            for k in range(first + state.size[condition] - 1, first - 1, -1):
                if nogoods.covered[n, state.live[k]]:
                    drop(state, condition, first, k)
    return True


@subroutine
def branch_on_nogood(shape: Shape, state: State, nogoods: Nogoods) -> bool:
    """Propose to escape a nogood now, rather than meet it again under every choice that it ignores."""
    for position in range(state.register[ACTIVE_NOGOODS]):
        n = nogoods.active[position]
        count, condition = _open_conditions(shape, state, nogoods, n)
        if count > 0 and condition < 0:
            return propose(state, AT_MOST, ~condition, 0)
        if count > 0:
            return propose(state, OUTSIDE_NOGOOD, condition, n)
    return False
