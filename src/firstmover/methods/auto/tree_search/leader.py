"""Rules on the leader's side: her probabilities sum to one, and her cost must beat the cutoff."""

from ....engines.compiler import subroutine
from ..layout import Shape
from .state import BOUND, LOAD_IS, SLACK, WORK, State, narrow, propose
from .tables import INFINITE, Tables

# Rows of `per_resource` and `per_action` that these rules keep.
CHEAPEST, LOW_SUM, HIGH_SUM, PREMIUM = 0, 1, 2, 13
COST, SHARE = 0, 1


@subroutine
def link_probabilities(shape: Shape, tables: Tables, state: State) -> bool:
    """Probabilities sum to one, and a resource's presence is the sum over the actions that hold it."""
    one, actions, low, high = tables.one, tables.presences, state.low, state.high
    low_sum, high_sum = state.per_resource[LOW_SUM], state.per_resource[HIGH_SUM]
    for i in range(len(low_sum)):
        low_sum[i] = high_sum[i] = 0
    low_total = high_total = 0
    for b in range(actions):
        if not tables.mixed and not narrow(state, b, one * (low[b] > 0), one * (high[b] == one)):
            return False
        low_total += low[b]
        high_total += high[b]
        for k in range(shape.action_start[b], shape.action_start[b + 1]):
            low_sum[shape.action_member[k]] += low[b]
            high_sum[shape.action_member[k]] += high[b]
    for i in range(len(low_sum)):
        bottom = max(low_sum[i], one - high_total + high_sum[i])
        if not narrow(state, actions + i, bottom, min(high_sum[i], one - low_total + low_sum[i])):
            return False
    for b in range(actions):
        bottom, top = one - high_total + high[b], one - low_total + low[b]
        for k in range(shape.action_start[b], shape.action_start[b + 1]):
            i = shape.action_member[k]
            bottom = max(bottom, low[actions + i] - high_sum[i] + high[b])
            top = min(top, high[actions + i] - low_sum[i] + low[b])
        if not narrow(state, b, bottom, top):
            return False
    state.register[WORK] += 8 * (len(low_sum) + len(shape.action_member))
    return True


@subroutine
def bound_cost(shape: Shape, tables: Tables, state: State, cutoff: int) -> bool:
    """Price each action at its cheapest live loads, and fill the probability from the cheapest action up.

    No commitment in the node costs less. Moving probability from an action to one that is dearer by d
    costs d for each unit, so the slack to the cutoff caps how far each probability can be from this fill.
    For the same reason, presence on a resource past its actions' lower ends costs at least its premium.
    """
    cheapest, cost, share = state.per_resource[CHEAPEST], state.per_action[COST], state.per_action[SHARE]
    premium = state.per_resource[PREMIUM]
    for i in range(len(cheapest)):
        first, price = shape.option_start[i], 0
        if state.high[tables.presences + i] > 0:
            price = INFINITE
            for k in range(first, first + state.size[i]):
                price = min(price, tables.leader_price[state.live[k]])
        cheapest[i], premium[i] = price, INFINITE if state.high[tables.presences + i] > 0 else 0
    bound, left = 0, tables.one
    for b in range(len(cost)):
        cost[b], share[b] = tables.base[b], state.low[b]
        for k in range(shape.action_start[b], shape.action_start[b + 1]):
            cost[b] += cheapest[shape.action_member[k]]
        left -= share[b]
        if left < 0:
            return False
        bound += cost[b] * share[b]
    marginal = 0
    while left > 0:
        b = _cheapest_with_room(state, -1)
        if b < 0:
            return False
        added = min(left, state.high[b] - share[b])
        share[b] += added
        left -= added
        marginal = cost[b]
        bound += marginal * added
        state.register[WORK] += len(cost)
    slack = cutoff - bound
    state.register[BOUND], state.register[SLACK] = bound, slack
    if slack <= 0:
        return False
    first = _cheapest_with_room(state, -1)
    second = _cheapest_with_room(state, first)
    for b in range(len(cost)):
        start, end = shape.action_start[b], shape.action_start[b + 1]
        for k in range(start, end):
            i = shape.action_member[k]
            premium[i] = min(premium[i], max(0, cost[b] - marginal) // (end - start))
        other = second if b == first else first
        bottom, top = state.low[b], state.high[b]
        if other >= 0 and cost[other] > cost[b]:
            bottom = share[b] - slack // (cost[other] - cost[b]) - 1
        if cost[b] > marginal:
            top = share[b] + slack // (cost[b] - marginal) + 1
        if not tables.mixed and cost[b] * tables.one >= cutoff:
            top = 0
        if not narrow(state, b, bottom, top):
            return False
    return True


@subroutine
def _cheapest_with_room(state: State, skip: int) -> int:
    cost, share, best = state.per_action[COST], state.per_action[SHARE], -1
    for b in range(len(cost)):
        if b != skip and share[b] < state.high[b] and (best < 0 or cost[b] < cost[best]):
            best = b
    return best


@subroutine
def affordable_presence(dearer: int, slack: int, low: int, high: int) -> int:
    """The greatest presence on an option that costs the leader `dearer` more than the bound assumed.

    Her cost is at least the bound plus dearer·presence, which must stay below the cutoff.
    """
    if dearer * high < slack:
        return high
    return -1 if dearer * low >= slack else slack // dearer + 1


@subroutine
def branch_on_cheap_load(shape: Shape, tables: Tables, state: State) -> bool:
    """Propose to fix a load that the bound counts on, cheapest action first."""
    cost, share, best, chosen = state.per_action[COST], state.per_action[SHARE], INFINITE, -1
    for b in range(len(cost)):
        if share[b] == 0 or cost[b] >= best:
            continue
        for k in range(shape.action_start[b], shape.action_start[b + 1]):
            i = shape.action_member[k]
            first, lowest, highest, option = shape.option_start[i], INFINITE, 0, 0
            for position in range(first, first + state.size[i]):
                price = tables.leader_price[state.live[position]]
                highest = max(highest, price)
                if price < lowest:
                    lowest, option = price, state.live[position]
            if lowest < highest:
                best, chosen = cost[b], option
                propose(state, LOAD_IS, i, shape.load[option])
                break
    return chosen >= 0


@subroutine
def widest_probability(tables: Tables, state: State) -> int:
    """The action with the widest interval among those that the bound uses, or −1 if all are points."""
    share, best, widest = state.per_action[SHARE], -1, 1
    for b in range(len(share)):
        if share[b] > 0 and state.high[b] - state.low[b] > widest:
            best, widest = b, state.high[b] - state.low[b]
    return best
