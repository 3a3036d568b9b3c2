"""Hall's condition over sets of classes: every follower has a place, and every load has its followers."""

from ....engines.compiler import outline, subroutine
from ..layout import Shape
from .state import CULPRIT, WORK, State, drop, narrow
from .tables import INFINITE, Tables
from .thresholds import USERS

# Layers of `grid` and rows of `per_class`, all indexed by a set of classes.
NEED, ROOM, LOW, HIGH = 0, 1, 2, 3
SPARE, SURPLUS, LIGHTEST, HEAVIEST = 2, 3, 4, 5


@outline
def count_by_sets(shape: Shape, tables: Tables, state: State) -> bool:
    """For each set of classes, the followers that loads need from it must exist, and its own must fit.

    A load needs from a set what the other classes cannot bring, and has room for what they need not
    bring. What is left over, either way, limits how far any one resource can be from its extreme.
    """
    classes, resources = len(shape.class_size), len(state.size)
    spare, surplus = state.per_class[SPARE], state.per_class[SURPLUS]
    for group in range(1 << classes):
        size = 0
        for t in range(classes):
            size += shape.class_size[t] * (group >> t & 1)
        spare[group], surplus[group] = size, -size
    for i in range(resources):
        _tally(shape, tables, state, i)
    for group in range(1 << classes):
        if spare[group] < 0 or surplus[group] < 0:
            return False
    for i in range(resources):
        if not _filter(shape, tables, state, i):
            state.register[CULPRIT] = i
            return False
    return True


@subroutine
def _tally(shape: Shape, tables: Tables, state: State, i: int) -> None:
    """Over resource i's live loads, the least that it needs from each set and the most it has room for."""
    grid, sets, first = state.grid, 1 << len(shape.class_size), shape.option_start[i]
    lightest, heaviest = state.per_class[LIGHTEST], state.per_class[HEAVIEST]
    for group in range(sets):
        grid[NEED, group, i], lightest[group], heaviest[group] = INFINITE, INFINITE, -1
        grid[ROOM, group, i] = grid[LOW, group, i] = grid[HIGH, group, i] = 0
    for u in range(shape.user_start[i], shape.user_start[i + 1]):
        s = shape.user[u]
        bit = 1 << shape.slot_class[s]
        for group in range(sets):
            if group & bit:
                grid[LOW, group, i] += state.low[tables.counts + s]
                grid[HIGH, group, i] += state.high[tables.counts + s]
    for k in range(first, first + state.size[i]):
        users, load = state.per_option[USERS, state.live[k]], shape.load[state.live[k]]
        lightest[users], heaviest[users] = min(lightest[users], load), max(heaviest[users], load)
    for users in range(sets):
        if heaviest[users] >= 0:
            state.register[WORK] += 4 * sets
            for group in range(sets):
                need = max(grid[LOW, group, i], lightest[users] - grid[HIGH, users & ~group, i])
                room = min(grid[HIGH, users & group, i], heaviest[users] - grid[LOW, (sets - 1) & ~group, i])
                grid[NEED, group, i] = min(grid[NEED, group, i], need)
                grid[ROOM, group, i] = max(grid[ROOM, group, i], room)
    for group in range(sets):
        state.per_class[SPARE, group] -= grid[NEED, group, i]
        state.per_class[SURPLUS, group] += grid[ROOM, group, i]
    state.register[WORK] += 16 * sets + 6 * state.size[i]


@subroutine
def _filter(shape: Shape, tables: Tables, state: State, i: int) -> bool:
    """Resource i gets from a set at most its need plus the spare, and at least its room less the surplus."""
    grid, sets, first = state.grid, 1 << len(shape.class_size), shape.option_start[i]
    spare, surplus = state.per_class[SPARE], state.per_class[SURPLUS]
    lightest, heaviest = state.per_class[LIGHTEST], state.per_class[HEAVIEST]
    for users in range(sets):
        lightest[users] = -1
    for k in range(first + state.size[i] - 1, first - 1, -1):
        users, load = state.per_option[USERS, state.live[k]], shape.load[state.live[k]]
        if lightest[users] < 0:
            bottom, top = 0, INFINITE
            for group in range(sets):
                fewest = grid[ROOM, group, i] - surplus[group]
                top = min(top, grid[NEED, group, i] + spare[group] + grid[HIGH, users & ~group, i])
                bottom = max(bottom, max(fewest, 0) + grid[LOW, (sets - 1) & ~group, i])
                if grid[HIGH, users & group, i] < fewest:
                    top = -1
            lightest[users], heaviest[users] = bottom, min(top, grid[HIGH, users, i])
            state.register[WORK] += 6 * sets
        if not lightest[users] <= load <= heaviest[users]:
            drop(state, i, first, k)
    if state.size[i] == 0:
        return False
    for u in range(shape.user_start[i], shape.user_start[i + 1]):
        s = shape.user[u]
        bit = 1 << shape.slot_class[s]
        bottom = max(grid[NEED, bit, i], grid[ROOM, bit, i] - surplus[bit])
        top = min(grid[ROOM, bit, i], grid[NEED, bit, i] + spare[bit])
        for rest in range(1, sets):
            if not rest & bit:
                both = rest | bit
                bottom = max(bottom, grid[ROOM, both, i] - surplus[both] - grid[ROOM, rest, i])
                top = min(top, grid[NEED, both, i] + spare[both] - grid[NEED, rest, i])
        if not narrow(state, tables.counts + s, bottom, top):
            return False
    return True
