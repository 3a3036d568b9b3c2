"""Where to split a node. Any choice is sound, so everything here is a matter of speed."""

from ....engines.compiler import outline, subroutine
from ..layout import Shape
from .deviations import HEAVIEST, JOIN, LIGHTEST, STAY
from .leader import SHARE, branch_on_cheap_load, widest_probability
from .nogoods import Nogoods, branch_on_nogood
from .state import (
    ABOVE,
    AT_MOST,
    BOUGHT,
    BOUGHT_LOAD,
    BOUND,
    LOAD_AT_MOST,
    LOAD_IS,
    PRICE_AT_MOST,
    SETTLING,
    SLACK,
    State,
    draw,
    propose,
)
from .tables import INFINITE, Tables

COARSE_WIDTH, CORNER_WIDTH, FINE_WIDTH = 0.25, 0.04, 0.001
"""How far a probability is bisected: with pairwise rules, near 1, and with thresholds."""
TIE_BITS = 14
"""A bound this close to the cutoff is taken for a tie. Smaller boxes never break one; nogoods do."""
WIDE_COUNT = 16
"""A count with a wider range is mostly tried at its top, since bisecting each would make dives too deep."""
SETTLED_WEIGHT = 6
"""A threshold is left alone once the loads that it could still decide amount to so few resources."""


@outline
def choose(shape: Shape, tables: Tables, state: State, nogoods: Nogoods) -> bool:
    """Propose a decision, or return False at a leaf. SETTLING is set once only the details are left."""
    state.register[SETTLING] = 0
    b = widest_probability(tables, state)
    if not tables.mixed and b >= 0:
        return propose(state, ABOVE, b, tables.one // 2)
    if branch_on_cheap_load(shape, tables, state):
        return True
    width = (state.high[b] - state.low[b]) / tables.one if b >= 0 else 0.0
    if tables.by_thresholds:
        if tables.mixed and state.register[BOUGHT] >= 0:
            return propose(state, LOAD_IS, state.register[BOUGHT], state.register[BOUGHT_LOAD])
        tied = state.register[SLACK] < state.register[BOUND] >> TIE_BITS
        if not tied and _branch_on_box(shape, tables, state, b, width):
            return True
    elif b >= 0 and width > min(COARSE_WIDTH, CORNER_WIDTH + 0.7 * (1 - state.high[b] / tables.one)):
        return propose(state, ABOVE, b, (state.low[b] + state.high[b]) // 2)
    elif _branch_on_resource(shape, tables, state):
        return True
    state.register[SETTLING] = 1
    if branch_on_nogood(shape, state, nogoods):
        return True
    for v in range(tables.modes, len(state.low)):
        if state.low[v] < state.high[v]:
            return propose(state, AT_MOST, v, 0)
    for v in range(tables.exceptions, tables.modes):
        if state.low[v] < state.high[v]:
            return propose(state, ABOVE, v, 0)
    return _branch_on_load(shape, state) or _branch_on_count(shape, tables, state)


@subroutine
def _branch_on_box(shape: Shape, tables: Tables, state: State, b: int, width: float) -> bool:
    """Decide who is on the leader's resources, then halve the vaguest threshold or probability.

    A threshold is as vague as the share of live loads whose stay or join lies inside its interval. One whose
    splits have refuted nothing lately would only multiply the work, and waits. The more actions are
    mixed, the coarser their probabilities stay, so that the number of boxes does not grow.
    """
    for i in range(len(state.size)):
        if state.size[i] == 1 and state.low[tables.presences + i] > 0:
            for u in range(shape.user_start[i], shape.user_start[i + 1]):
                v = tables.counts + shape.user[u]
                if state.low[v] == 0 < state.high[v]:
                    return propose(state, ABOVE, v, 0)
    best, chosen, cut = 0.0, -1, 0
    for t in range(len(shape.class_size)):
        low, high = state.low[tables.thresholds + t], state.high[tables.thresholds + t]
        count, total, weight = 0, 0.0, 0.0
        for s in range(shape.slot_start[t], shape.slot_start[t + 1]):
            i = shape.member[s]
            first = shape.option_start[i]
            for k in range(first, first + state.size[i]):
                o = state.live[k]
                stay, join = state.per_option[STAY, o] - 1, state.per_option[JOIN, o] + 1
                if low < join < high:
                    count, total, weight = count + 1, total + (join - low), weight + 1 / state.size[i]
                if low < stay < high and shape.load[o] > 0 and state.high[tables.counts + s] > 0:
                    count, total, weight = count + 1, total + (stay - low), weight + 1 / state.size[i]
        score = weight / (shape.slot_start[t + 1] - shape.slot_start[t])
        score *= (0.03 + state.bite[tables.thresholds + t]) ** 2
        if weight > SETTLED_WEIGHT and score > best:
            best, chosen = score, t
            cut = min(max(low + int(total / count), low + 1), high - 1)
    support = 0
    for share in state.per_action[SHARE]:
        support += share > 0
    if width > max(FINE_WIDTH ** (1 / max(1, support - 1)), 3 * best):
        return propose(state, ABOVE, b, (state.low[b] + state.high[b]) // 2)
    return chosen >= 0 and propose(state, AT_MOST + (draw(state, 3) == 0), tables.thresholds + chosen, cut)


@subroutine
def _branch_on_resource(shape: Shape, tables: Tables, state: State) -> bool:
    """Split a troublesome resource's loads by size, stay or join, whichever varies most."""
    best = 0.0
    for i in range(len(state.size)):
        if state.size[i] == 1:
            continue
        lightest, heaviest = state.per_resource[LIGHTEST, i], state.per_resource[HEAVIEST, i]
        score = state.failures[i] * (heaviest - lightest) * (1 + 0.15 * tables.spread)
        if score > best:
            best = score
            propose(state, LOAD_AT_MOST, i, (lightest + heaviest) // 2)
        first, present = shape.option_start[i], 2 * state.low[tables.presences + i] > tables.one
        for joining in range(2):
            row, lowest, highest = present + joining, INFINITE, -INFINITE
            for k in range(first, first + state.size[i]):
                price = tables.price[row, state.live[k]]
                lowest, highest = min(lowest, price), max(highest, price)
            score = state.failures[i] * (highest - lowest) * (1 + joining / 2)
            if score > best:
                best = score
                propose(state, PRICE_AT_MOST + 2 * row + joining, i, (lowest + highest) // 2)
    return best > 0


@subroutine
def _branch_on_load(shape: Shape, state: State) -> bool:
    best, i = 0.0, -1
    for other in range(len(state.size)):
        if state.size[other] > 1 and state.failures[other] / state.size[other] > best:
            best, i = state.failures[other] / state.size[other], other
    if i < 0:
        return False
    first, lightest, heaviest = shape.option_start[i], INFINITE, 0
    for k in range(first, first + state.size[i]):
        lightest, heaviest = (
            min(lightest, shape.load[state.live[k]]),
            max(heaviest, shape.load[state.live[k]]),
        )
    return propose(state, LOAD_AT_MOST + draw(state, 2), i, (lightest + heaviest) // 2)


@subroutine
def _branch_on_count(shape: Shape, tables: Tables, state: State) -> bool:
    best = 0.0
    for t in range(len(shape.class_size)):
        choices = v = 0
        for other in range(tables.counts + shape.slot_start[t], tables.counts + shape.slot_start[t + 1]):
            if state.low[other] < state.high[other]:
                choices, v = choices + 1, other
        if choices and state.failures[len(state.size) + t] / choices > best:
            best = state.failures[len(state.size) + t] / choices
            greedy = state.high[v] - state.low[v] > WIDE_COUNT and draw(state, 8) > 0
            propose(state, ABOVE, v, state.high[v] - 1 if greedy else (state.low[v] + state.high[v]) // 2)
    return best > 0
