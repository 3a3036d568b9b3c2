"""Can the followers' live actions produce loads within the live ranges, even in fractions?"""

from ....engines.compiler import outline, subroutine
from ..layout import Shape
from .deviations import HEAVIEST, LIGHTEST
from .state import WORK, State, drop, narrow
from .tables import INFINITE, Tables

# Rows of `per_resource`, `per_slot` and `per_class`.
POINT, WEIGHT, CORNER = 10, 11, 12
SLOT_WEIGHT = CLASS_WEIGHT = 0
UNIT, MAX_WEIGHT = 1024, 2**20
FEWEST_STEPS, MOST_STEPS = 3, 10


@outline
def separate_loads(shape: Shape, tables: Tables, state: State) -> bool:
    """Look for weights on the resources under which the followers' lightest choices outweigh all live loads.

    For any weights, the weighted load of an equilibrium is at least the former and at most the latter,
    and the room between the two limits every departure from either. The weights come from Frank and
    Wolfe's method, which walks a mixture of configurations towards the ranges.
    """
    facts = state.per_resource
    for step in range(MOST_STEPS):
        room = distance = 0
        for i in range(len(state.size)):
            nearest = min(max(facts[POINT, i], UNIT * facts[LIGHTEST, i]), UNIT * facts[HEAVIEST, i])
            weight = facts[WEIGHT, i] = min(max(facts[POINT, i] - nearest, -MAX_WEIGHT), MAX_WEIGHT)
            room += weight * facts[HEAVIEST if weight > 0 else LIGHTEST, i]
            distance += abs(weight)
        if distance < UNIT // 8 and step >= FEWEST_STEPS:
            break
        room -= _lightest_configuration(shape, tables, state)
        if room < 0 or not _spend_room(shape, tables, state, room):
            return False
        for i in range(len(state.size)):
            facts[POINT, i] += (UNIT * facts[CORNER, i] - facts[POINT, i]) // (step + 2)
    return True


@subroutine
def _lightest_configuration(shape: Shape, tables: Tables, state: State) -> int:
    """The weight of the configuration with every unplaced follower on her lightest live action."""
    low, high = state.low[tables.counts :], state.high[tables.counts :]
    weight, corner, total = state.per_resource[WEIGHT], state.per_resource[CORNER], 0
    for i in range(len(corner)):
        corner[i] = 0
    state.register[WORK] += 2 * len(shape.member)
    for t in range(len(shape.class_size)):
        lightest, chosen, unplaced = INFINITE, 0, shape.class_size[t]
        for s in range(shape.slot_start[t], shape.slot_start[t + 1]):
            if high[s] == 0:
                continue
            own = 0
            for k in range(shape.member_start[s], shape.member_start[s + 1]):
                own += weight[shape.member[k]]
                corner[shape.member[k]] += low[s]
            state.per_slot[SLOT_WEIGHT, s] = own
            total, unplaced = total + own * low[s], unplaced - low[s]
            if own < lightest and low[s] < high[s]:
                lightest, chosen = own, s
        state.per_class[CLASS_WEIGHT, t] = lightest
        if unplaced > 0:
            if lightest == INFINITE:
                return INFINITE
            total += lightest * unplaced
            for k in range(shape.member_start[chosen], shape.member_start[chosen + 1]):
                corner[shape.member[k]] += unplaced
    return total


@subroutine
def _spend_room(shape: Shape, tables: Tables, state: State, room: int) -> bool:
    """Rule out each action and load that alone would take more than the room."""
    facts = state.per_resource
    for s in range(len(shape.slot_class)):
        v = tables.counts + s
        extra = state.per_slot[SLOT_WEIGHT, s] - state.per_class[CLASS_WEIGHT, shape.slot_class[s]]
        if state.low[v] < state.high[v] and extra > room:
            narrow(state, v, state.low[v], state.low[v])
    for i in range(len(state.size)):
        weight, first = facts[WEIGHT, i], shape.option_start[i]
        if abs(weight) * (facts[HEAVIEST, i] - facts[LIGHTEST, i]) <= room:
            continue
        end, lightest, heaviest = facts[HEAVIEST if weight > 0 else LIGHTEST, i], INFINITE, 0
        for k in range(first + state.size[i] - 1, first - 1, -1):
            load = shape.load[state.live[k]]
            if weight * (end - load) > room:
                drop(state, i, first, k)
            else:
                lightest, heaviest = min(lightest, load), max(heaviest, load)
        if state.size[i] == 0:
            return False
        facts[LIGHTEST, i], facts[HEAVIEST, i] = lightest, heaviest
    return True
