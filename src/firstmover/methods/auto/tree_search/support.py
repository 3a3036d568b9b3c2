"""Rules that count who can and who must be on a resource, from the slacks that `deviations` finds."""

from ....engines.compiler import outline, subroutine
from ..layout import Shape
from .deviations import (
    GREATEST_JOIN,
    HEAVIEST,
    JOIN,
    JOIN_FLOOR,
    LEAST_STAY,
    LIGHTEST,
    SLACKS,
    STAY,
    STAY_CAP,
    apply_price_limits,
)
from .state import CULPRIT, WORK, State, drop, narrow
from .tables import INFINITE, Tables

# Rows of `per_class`, indexed by the classes that can use the resource at hand.
CAN, MUST, SIZE, TOLERATED, REQUIRED, FIRST_USER = range(6)
BEST_SLACK = 1


@outline
def support_loads(shape: Shape, tables: Tables, state: State) -> bool:
    """Run this module's rules on every resource."""
    for i in range(len(state.size)):
        if not _support_resource(shape, tables, state, i):
            state.register[CULPRIT] = i
            return False
    for i in range(len(state.size)):
        if not apply_price_limits(shape, tables, state, i):
            state.register[CULPRIT] = i
            return False
    return _sum_loads(shape, tables, state)


@subroutine
def _support_resource(shape: Shape, tables: Tables, state: State, i: int) -> bool:
    """A load needs that many followers who tolerate its stay, and no more than that who want its join."""
    facts, rows, slacks = state.per_resource, state.per_class, state.grid[SLACKS]
    low, high = state.low[tables.counts :], state.high[tables.counts :]
    classes, u, end = 0, shape.user_start[i], shape.user_start[i + 1]
    can_total = must_total = 0
    while u < end:
        t = shape.slot_class[shape.user[u]]
        rows[FIRST_USER, classes] = u
        low_on = high_on = low_off = high_off = 0
        on = off = -1
        for s in range(shape.slot_start[t], shape.slot_start[t + 1]):
            holding = u < end and shape.user[u] == s
            u += holding
            if high[s] == 0:
                continue
            if holding:
                low_on, high_on, on = low_on + low[s], high_on + high[s], max(on, slacks[s, i])
                if low[s]:
                    facts[STAY_CAP, i] = min(facts[STAY_CAP, i], facts[LEAST_STAY, i] + slacks[s, i])
            else:
                low_off, high_off, off = low_off + low[s], high_off + high[s], max(off, slacks[s, i])
                if low[s]:
                    facts[JOIN_FLOOR, i] = max(facts[JOIN_FLOOR, i], facts[GREATEST_JOIN, i] - slacks[s, i])
        size = rows[SIZE, classes] = shape.class_size[t]
        rows[CAN, classes], rows[MUST, classes] = min(high_on, size - low_off), max(low_on, size - high_off)
        rows[TOLERATED, classes] = facts[LEAST_STAY, i] + on if on >= 0 else -INFINITE
        rows[REQUIRED, classes] = facts[GREATEST_JOIN, i] - off if off >= 0 else INFINITE
        can_total += rows[CAN, classes]
        must_total += rows[MUST, classes]
        state.register[WORK] += 3 * (shape.slot_start[t + 1] - shape.slot_start[t]) + state.size[i]
        classes += 1
    first = shape.option_start[i]
    for k in range(first + state.size[i] - 1, first - 1, -1):
        o = state.live[k]
        stay, join, can, must, stranded = state.per_option[STAY, o], state.per_option[JOIN, o], 0, 0, False
        for c in range(classes):
            able = rows[CAN, c] if stay <= rows[TOLERATED, c] else 0
            bound = rows[MUST, c] if join >= rows[REQUIRED, c] else rows[SIZE, c]
            can, must, stranded = can + able, must + bound, stranded | (bound > able)
        if stranded or not must <= shape.load[o] <= can:
            drop(state, i, first, k)
    if state.size[i] == 0:
        return False
    _keep_occupants(shape, tables, state, i, classes, can_total - facts[LIGHTEST, i])
    return _fit_counts(shape, tables, state, i, classes, can_total, must_total)


@subroutine
def _keep_occupants(shape: Shape, tables: Tables, state: State, i: int, classes: int, spare: int) -> None:
    """All but `spare` of the followers who can be on i are there, so no other resource may tempt more away.

    Rank those followers by how far j's join can fall before they leave: it cannot fall past rank `spare`.
    """
    facts, rows, slacks, best = (
        state.per_resource,
        state.per_class,
        state.grid[SLACKS],
        state.grid[BEST_SLACK],
    )
    if facts[LIGHTEST, i] == 0 or spare > 6 * facts[LIGHTEST, i]:
        return
    resources = len(state.size)
    for c in range(classes):
        for j in range(resources):
            best[c, j] = -1
        for u in range(
            rows[FIRST_USER, c], rows[FIRST_USER, c + 1] if c + 1 < classes else shape.user_start[i + 1]
        ):
            s = shape.user[u]
            if state.high[tables.counts + s] > 0:
                for j in range(resources):
                    best[c, j] = max(best[c, j], slacks[s, j])
                for k in range(shape.member_start[s], shape.member_start[s + 1]):
                    best[c, shape.member[k]] = INFINITE
    state.register[WORK] += 2 * classes * resources
    for j in range(resources):
        first, top, floor = shape.option_start[j], facts[GREATEST_JOIN, j], facts[JOIN_FLOOR, j]
        if state.size[j] == 1 and state.low[tables.presences + j] < state.high[tables.presences + j]:
            floor = max(floor, top - _ranked(state, classes, j, spare))
        elif state.size[j] > 1:
            lowest = INFINITE
            for k in range(first, first + state.size[j]):
                if state.per_option[JOIN, state.live[k]] >= floor:
                    lowest = min(lowest, state.per_option[JOIN, state.live[k]])
            if _tempted(state, classes, j, top - lowest) > spare:
                floor = max(floor, top - _ranked(state, classes, j, spare))
        facts[JOIN_FLOOR, j] = floor


@subroutine
def _tempted(state: State, classes: int, j: int, fall: int) -> int:
    total = 0
    for c in range(classes):
        total += state.per_class[CAN, c] * (state.grid[BEST_SLACK, c, j] < fall)
    return total


@subroutine
def _ranked(state: State, classes: int, j: int, spare: int) -> int:
    """The greatest fall of j's join that tempts at most `spare` followers."""
    allowed, refused = 0, INFINITE
    if _tempted(state, classes, j, refused) <= spare:
        return refused
    for c in range(classes):
        fall = state.grid[BEST_SLACK, c, j]
        if allowed < fall < refused:
            state.register[WORK] += 2 * classes
            if _tempted(state, classes, j, fall) <= spare:
                allowed = fall
            else:
                refused = fall
    return allowed


@subroutine
def _fit_counts(
    shape: Shape, tables: Tables, state: State, i: int, classes: int, can: int, must: int
) -> bool:
    """The classes' shares of resource i add up to its load."""
    rows, low, high = state.per_class, state.low, state.high
    room, spare = state.per_resource[HEAVIEST, i] - must, can - state.per_resource[LIGHTEST, i]
    for c in range(classes):
        if rows[CAN, c] - rows[MUST, c] <= min(room, spare) and rows[SIZE, c] == 1:
            continue
        most, fewest = rows[MUST, c] + room, rows[CAN, c] - spare
        u, end = rows[FIRST_USER, c], rows[FIRST_USER, c + 1] if c + 1 < classes else shape.user_start[i + 1]
        t, low_on, high_on = shape.slot_class[shape.user[u]], 0, 0
        for k in range(u, end):
            low_on += low[tables.counts + shape.user[k]]
            high_on += high[tables.counts + shape.user[k]]
        for s in range(shape.slot_start[t], shape.slot_start[t + 1]):
            v = tables.counts + s
            if u < end and shape.user[u] == s:
                u += 1
                fits = narrow(state, v, fewest - high_on + high[v], most - low_on + low[v])
            else:
                fits = narrow(state, v, low[v], rows[SIZE, c] - fewest)
            if not fits:
                return False
    return True


@subroutine
def _sum_loads(shape: Shape, tables: Tables, state: State) -> bool:
    """The loads add up to the sizes of the actions played."""
    facts, spare, surplus = state.per_resource, 0, 0
    for t in range(len(shape.class_size)):
        shortest, longest = len(state.size), 0
        for s in range(shape.slot_start[t], shape.slot_start[t + 1]):
            if state.high[tables.counts + s] > 0:
                length = shape.member_start[s + 1] - shape.member_start[s]
                shortest, longest = min(shortest, length), max(longest, length)
        spare += shape.class_size[t] * longest
        surplus -= shape.class_size[t] * shortest
    for i in range(len(state.size)):
        spare -= facts[LIGHTEST, i]
        surplus += facts[HEAVIEST, i]
    for i in range(len(state.size)):
        first = shape.option_start[i]
        for k in range(first + state.size[i] - 1, first - 1, -1):
            if not facts[HEAVIEST, i] - surplus <= shape.load[state.live[k]] <= facts[LIGHTEST, i] + spare:
                drop(state, i, first, k)
        if state.size[i] == 0:
            return False
    return True
