"""Rules for singleton followers in a few classes, where a threshold replaces all pairwise comparisons.

In an equilibrium, let e be the dearest resource that a class uses. If joining e costs no less than staying,
the class has a threshold with stay ≤ threshold on the resources it uses and join ≥ threshold on all of
its resources. Otherwise e is the class's *exception*: the threshold is e's stay, every other resource has
join ≥ threshold, and every other used one has stay ≤ e's join.
"""

from ....engines.compiler import outline, subroutine
from ..layout import Shape
from .leader import CHEAPEST, LOW_SUM, PREMIUM, affordable_presence
from .state import CULPRIT, SLACK, WORK, State, at_most, drop, greatest, least, narrow
from .tables import INFINITE, Tables

# Rows of `per_option` and `per_class`.
STAY, JOIN, USERS, SURCHARGE = range(4)
STAY_CAP, JOIN_FLOOR = 0, 1


@outline
def filter_by_thresholds(shape: Shape, tables: Tables, state: State) -> bool:
    """Drop the loads that no thresholds in the box allow, and shrink the box to what the rest allow."""
    for t in range(len(shape.class_size)):
        if not _single_exception(shape, tables, state, t):
            return False
    for i in range(len(state.size)):
        if not _filter_resource(shape, tables, state, i):
            state.register[CULPRIT] = i
            return False
    return True


@subroutine
def _single_exception(shape: Shape, tables: Tables, state: State, t: int) -> bool:
    """A class has one exception or none. Its join caps the stay on every other used resource, and back."""
    low, high, one, price = state.low, state.high, tables.one, tables.price
    sure = possible = 0
    for s in range(shape.slot_start[t], shape.slot_start[t + 1]):
        sure += low[tables.exceptions + s]
        possible += high[tables.exceptions + s]
    if not narrow(state, tables.modes + t, sure, possible):
        return False
    stay_cap, join_floor = high[tables.thresholds + t], -INFINITE
    for s in range(shape.slot_start[t], shape.slot_start[t + 1]):
        flag, i = tables.exceptions + s, shape.member[s]
        if sure == high[tables.modes + t]:
            narrow(state, flag, low[flag], low[flag])
        elif possible == low[tables.modes + t]:
            narrow(state, flag, high[flag], high[flag])
        if low[flag] and not narrow(state, tables.counts + s, low[flag], shape.class_size[t]):
            return False
        if low[tables.counts + s] == 0 or low[flag] < high[flag]:
            continue
        bottom, top, first = low[tables.presences + i], high[tables.presences + i], shape.option_start[i]
        stay, join = INFINITE, -INFINITE
        for k in range(first, first + state.size[i]):
            o = state.live[k]
            stay = min(stay, least(one, price[0, o], price[1, o], bottom, top))
            join = max(join, greatest(one, price[1, o], price[2, o], bottom, top) + tables.error * one)
        if low[flag]:
            stay_cap = min(stay_cap, join)
        else:
            join_floor = max(join_floor, stay)
    state.per_class[STAY_CAP, t], state.per_class[JOIN_FLOOR, t] = stay_cap, join_floor
    return True


@subroutine
def _filter_resource(shape: Shape, tables: Tables, state: State, i: int) -> bool:
    """Find, for each load, the presences that the box allows and the classes that could be there."""
    low, high, one, price, error = state.low, state.high, tables.one, tables.price, tables.error
    first, presence = shape.option_start[i], tables.presences + i
    slack, cheapest, margin = state.register[SLACK], state.per_resource[CHEAPEST, i], error * one
    hull_low, hull_high, least_stay, greatest_join = one, 0, INFINITE, -INFINITE
    may_except, may_conform, may_use = 0, 0, 0
    state.register[WORK] += state.size[i] * (6 + 6 * (shape.user_start[i + 1] - shape.user_start[i])) + 20
    for k in range(first + state.size[i] - 1, first - 1, -1):
        o, bottom = state.live[k], low[presence]
        load, now, more, most = shape.load[o], price[0, o], price[1, o], price[2, o]
        top = affordable_presence(tables.leader_price[o] - cheapest, slack, bottom, high[presence])
        if top < bottom:
            drop(state, i, first, k)
            continue
        stay, join = least(one, now, more, bottom, top), greatest(one, more, most, bottom, top) + margin
        falls = load > 0 and greatest(one, now - more, more - most, bottom, top) + margin > 0
        dearest = greatest(one, now, more, bottom, top) + margin if falls else 0
        users = excepting = conforming = 0
        join_floor, any_cap, sure_cap = -INFINITE, -INFINITE, INFINITE
        for u in range(shape.user_start[i], shape.user_start[i + 1]):
            s = shape.user[u]
            t = shape.slot_class[s]
            floor, used = low[tables.thresholds + t], low[tables.counts + s] > 0
            cap = state.per_class[STAY_CAP, t] if load > 0 and high[tables.counts + s] > 0 else -INFINITE
            if join >= floor and not low[tables.exceptions + s] and (stay <= cap or not used):
                conforming |= 1 << t
            if (
                falls
                and high[tables.exceptions + s]
                and cap > -INFINITE
                and dearest >= floor
                and stay <= high[tables.thresholds + t]
                and join >= state.per_class[JOIN_FLOOR, t]
            ):
                excepting |= 1 << t
                cap, floor = high[tables.thresholds + t], min(floor, state.per_class[JOIN_FLOOR, t])
            elif not conforming >> t & 1:
                top = -1
                break
            join_floor = max(join_floor, floor)
            if stay <= cap:
                users |= 1 << t
                any_cap = max(any_cap, cap)
            if used:
                sure_cap = min(sure_cap, cap)
        if top >= 0 and load > 0:
            bottom, top = at_most(one, now, more, min(any_cap, sure_cap), bottom, top)
        if top >= bottom:
            bottom, top = at_most(one, -more - error, -most - error, -join_floor, bottom, top)
        if top < bottom:
            drop(state, i, first, k)
            continue
        stay, join = least(one, now, more, bottom, top), greatest(one, more, most, bottom, top) + margin
        state.per_option[STAY, o], state.per_option[JOIN, o], state.per_option[USERS, o] = stay, join, users
        forced = max(0, bottom - state.per_resource[LOW_SUM, i]) * state.per_resource[PREMIUM, i]
        state.per_option[SURCHARGE, o] = (tables.leader_price[o] - cheapest) * bottom + forced
        hull_low, hull_high = min(hull_low, bottom), max(hull_high, top)
        least_stay, greatest_join = (
            min(least_stay, stay),
            max(greatest_join, dearest if excepting else join, join),
        )
        may_except, may_conform, may_use = may_except | excepting, may_conform | conforming, may_use | users
    if state.size[i] == 0 or not narrow(state, presence, hull_low, hull_high):
        return False
    for u in range(shape.user_start[i], shape.user_start[i + 1]):
        s = shape.user[u]
        t = shape.slot_class[s]
        floor = least_stay if low[tables.counts + s] else -INFINITE
        if not (
            narrow(state, tables.exceptions + s, 1 - (may_conform >> t & 1), may_except >> t & 1)
            and narrow(
                state, tables.counts + s, low[tables.counts + s], shape.class_size[t] * (may_use >> t & 1)
            )
            and narrow(state, tables.thresholds + t, floor, greatest_join)
        ):
            return False
    return True
