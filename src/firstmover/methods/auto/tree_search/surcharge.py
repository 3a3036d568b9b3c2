"""Some loads hold only if the leader spends probability on them. Charge her for those that counting needs."""

from ....engines.compiler import subroutine
from ..layout import Shape
from .counting import HIGH, LOW, NEED, ROOM, SPARE, SURPLUS
from .state import BOUGHT, BOUGHT_LOAD, BOUND, SLACK, WORK, State
from .tables import INFINITE
from .thresholds import SURCHARGE, USERS

# Rows of `per_resource`.
LEAST_SURCHARGE, VARIES = 4, 5


@subroutine
def charge_for_counting(shape: Shape, state: State) -> bool:
    """Raise the bound by each resource's least surcharge, and by the cheapest way to meet Hall's condition.

    Surcharges add up over resources. If a set of classes misses the condition by d followers when every
    resource pays its least, dearer loads must make up those d, at no less than the best rate on offer.
    """
    facts, register, total, varied = state.per_resource, state.register, 0, False
    for i in range(len(state.size)):
        first, lowest, highest = shape.option_start[i], INFINITE, 0
        for k in range(first, first + state.size[i]):
            surcharge = state.per_option[SURCHARGE, state.live[k]]
            lowest, highest = min(lowest, surcharge), max(highest, surcharge)
        facts[LEAST_SURCHARGE, i], facts[VARIES, i] = lowest, lowest < highest
        total, varied = total + lowest, varied or lowest < highest
        if total >= register[SLACK]:
            return False
    dearest = -1
    for group in range(1, 1 << len(shape.class_size) if varied else 1):
        for side in (NEED, ROOM):
            missing, rate, i, option = _shortfall(shape, state, group, side)
            if missing > 0 and rate > (register[SLACK] - total) // missing:
                return False
            if missing > 0 and missing * rate > dearest:
                dearest, register[BOUGHT], register[BOUGHT_LOAD] = missing * rate, i, shape.load[option]
    register[BOUND] += total + max(dearest, 0)
    return total + dearest < register[SLACK]


@subroutine
def _shortfall(shape: Shape, state: State, group: int, side: int) -> tuple[int, int, int, int]:
    """By how much the loads of least surcharge miss one side of the condition, and the best remedy."""
    facts, grid = state.per_resource, state.grid
    missing = -state.per_class[SPARE if side == NEED else SURPLUS, group]
    rate, resource, option = INFINITE, 0, 0
    for i in range(len(state.size)):
        if not facts[VARIES, i]:
            continue
        first, free = shape.option_start[i], INFINITE
        for paying in (False, True):
            for k in range(first, first + state.size[i]):
                o = state.live[k]
                extra = state.per_option[SURCHARGE, o] - facts[LEAST_SURCHARGE, i]
                if (extra > 0) != paying:
                    continue
                users, load = state.per_option[USERS, o], shape.load[o]
                if side == NEED:
                    strain = max(grid[LOW, group, i], load - grid[HIGH, users & ~group, i])
                else:
                    strain = -min(grid[HIGH, users & group, i], load - grid[LOW, users & ~group, i])
                if not paying:
                    free = min(free, strain)
                elif strain < free and extra // (free - strain) < rate:
                    rate, resource, option = extra // (free - strain), i, o
        missing += free - (grid[NEED, group, i] if side == NEED else -grid[ROOM, group, i])
        state.register[WORK] += 3 * state.size[i]
    return missing, rate, resource, option
