"""Rules for any actions and any number of classes, which compare each action with each alternative."""

from ....engines.compiler import subroutine
from ..layout import Shape
from .leader import CHEAPEST, affordable_presence
from .state import CULPRIT, SLACK, WORK, State, at_most, drop, greatest, least, narrow
from .tables import INFINITE, Tables

# Rows of `per_option`, `per_resource` and `per_slot`.
STAY, JOIN, TOP = 0, 1, 2
LEAST_STAY, GREATEST_JOIN, LIGHTEST, HEAVIEST, MARK, STAY_CAP, JOIN_FLOOR = range(3, 10)
JOIN_TOTAL = 0
# `grid[SLACKS, s, i]` is how far i's stay can rise (if slot s holds i) or its join fall (if not) before s's
# followers deviate.
SLACKS = 0


@subroutine
def price_resources(shape: Shape, tables: Tables, state: State) -> bool:
    """The least stay and greatest join of each option and resource, and the range of each load."""
    one, price, facts = tables.one, tables.price, state.per_resource
    for i in range(len(state.size)):
        first, bottom = shape.option_start[i], state.low[tables.presences + i]
        least_stay, greatest_join, lightest, heaviest = INFINITE, -INFINITE, INFINITE, 0
        for k in range(first + state.size[i] - 1, first - 1, -1):
            o = state.live[k]
            dearer = tables.leader_price[o] - facts[CHEAPEST, i]
            top = affordable_presence(dearer, state.register[SLACK], bottom, state.high[tables.presences + i])
            if top < bottom:
                drop(state, i, first, k)
                continue
            stay = least(one, price[0, o], price[1, o], bottom, top)
            join = greatest(one, price[1, o], price[2, o], bottom, top) + tables.error * one
            state.per_option[STAY, o], state.per_option[JOIN, o], state.per_option[TOP, o] = stay, join, top
            if shape.load[o] > 0:
                least_stay = min(least_stay, stay)
            greatest_join = max(greatest_join, join)
            lightest, heaviest = min(lightest, shape.load[o]), max(heaviest, shape.load[o])
        if state.size[i] == 0:
            return False
        facts[LEAST_STAY, i], facts[GREATEST_JOIN, i] = least_stay if heaviest else 0, greatest_join
        facts[LIGHTEST, i], facts[HEAVIEST, i], facts[MARK, i] = lightest, heaviest, -1
        facts[STAY_CAP, i], facts[JOIN_FLOOR, i] = INFINITE, -INFINITE
        state.register[WORK] += 8 * state.size[i]
    return True


@subroutine
def close_unstable_actions(shape: Shape, tables: Tables, state: State) -> bool:
    """Nobody plays an action that is worse than an alternative even at the kindest prices."""
    stay, join, mark = (
        state.per_resource[LEAST_STAY],
        state.per_resource[GREATEST_JOIN],
        state.per_resource[MARK],
    )
    start, member, total = shape.member_start, shape.member, state.per_slot[JOIN_TOTAL]
    for t in range(len(shape.class_size)):
        first, last = shape.slot_start[t], shape.slot_start[t + 1]
        for s in range(first, last):
            total[s] = 0
            for k in range(start[s], start[s + 1]):
                total[s] += join[member[k]]
        for s in range(first, last):
            if state.high[tables.counts + s] == 0:
                continue
            slacks, paid = state.grid[SLACKS, s], 0
            for i in range(len(slacks)):
                slacks[i] = INFINITE
            for k in range(start[s], start[s + 1]):
                mark[member[k]] = s
                paid += stay[member[k]]
            state.register[WORK] += len(slacks) // 4 + 3 * (start[last] - start[first])
            for other in range(first, last):
                slack, shared = total[other] - paid, 0
                for k in range(start[other], start[other + 1]):
                    if mark[member[k]] == s:
                        slack += stay[member[k]] - join[member[k]]
                        shared += 1
                if slack < 0:
                    if not narrow(state, tables.counts + s, state.low[tables.counts + s], 0):
                        state.register[CULPRIT] = len(state.size) + t
                        return False
                    break
                for k in range(start[other], start[other + 1]):
                    if mark[member[k]] != s:
                        slacks[member[k]] = min(slacks[member[k]], slack)
                for k in range(start[s], start[s + 1]):
                    if shared == 0 or not holds(shape, other, member[k]):
                        slacks[member[k]] = min(slacks[member[k]], slack)
        if not _place_whole_class(shape, tables, state, t):
            state.register[CULPRIT] = len(state.size) + t
            return False
    return True


@subroutine
def holds(shape: Shape, slot: int, resource: int) -> bool:
    """Whether a slot's action holds a resource."""
    found = False
    for k in range(shape.member_start[slot], shape.member_start[slot + 1]):
        found |= shape.member[k] == resource
    return found


@subroutine
def _place_whole_class(shape: Shape, tables: Tables, state: State, t: int) -> bool:
    """A class's counts sum to its size."""
    first, last = tables.counts + shape.slot_start[t], tables.counts + shape.slot_start[t + 1]
    unplaced, surplus = shape.class_size[t], -shape.class_size[t]
    for v in range(first, last):
        unplaced -= state.low[v]
        surplus += state.high[v]
    placed = unplaced >= 0 and surplus >= 0
    for v in range(first, last):
        placed = placed and narrow(state, v, state.high[v] - surplus, state.low[v] + unplaced)
    return placed


@subroutine
def apply_price_limits(shape: Shape, tables: Tables, state: State, i: int) -> bool:
    """Keep the loads and presences at which resource i's stay and join meet the limits found for them."""
    one, price, error, first = tables.one, tables.price, tables.error, shape.option_start[i]
    stay_cap, join_floor = state.per_resource[STAY_CAP, i], state.per_resource[JOIN_FLOOR, i]
    hull_low, hull_high = one, 0
    for k in range(first + state.size[i] - 1, first - 1, -1):
        o = state.live[k]
        bottom, top = state.low[tables.presences + i], state.per_option[TOP, o]
        if shape.load[o] > 0:
            bottom, top = at_most(one, price[0, o], price[1, o], stay_cap, bottom, top)
        if bottom <= top:
            bottom, top = at_most(one, -price[1, o] - error, -price[2, o] - error, -join_floor, bottom, top)
        if bottom > top:
            drop(state, i, first, k)
        else:
            hull_low, hull_high = min(hull_low, bottom), max(hull_high, top)
    return state.size[i] > 0 and narrow(state, tables.presences + i, hull_low, hull_high)
