"""The compiled depth-first search below one open node."""

from ....engines.compiler import lean_kernel, outline, subroutine
from ..layout import Integers, Shape
from .branching import choose
from .counting import count_by_sets
from .deviations import close_unstable_actions, price_resources
from .leader import bound_cost, link_probabilities
from .nogoods import Nogoods, enforce_nogoods, select_nogoods
from .separation import separate_loads
from .state import (
    ABOVE,
    ACTIVE_NOGOODS,
    AT_MOST,
    BOUGHT,
    BOUND,
    CHANGED,
    CULPRIT,
    IN_NOGOOD,
    KIND,
    LOAD_AT_MOST,
    LOAD_IS,
    MAX_DEPTH,
    PRICE_AT_MOST,
    SETTLING,
    SUBJECT,
    VALUE,
    WORK,
    State,
    drop,
    narrow,
)
from .support import support_loads
from .surcharge import charge_for_counting
from .tables import INFINITE, Tables
from .thresholds import filter_by_thresholds

REFUTED, PAUSED, LEAF = range(3)
PATIENT_ROUNDS, NARROW_RANGE = 30, 100


@lean_kernel
def dive(
    shape: Shape,
    tables: Tables,
    state: State,
    nogoods: Nogoods,
    path: Integers,
    cutoff: int,
    budget: int,
    limit: int,
    by_thresholds: bool | None,
    by_pairs: bool | None,
) -> tuple[int, int]:
    """Search for a cost below `cutoff`, from the root in `state.node` and the decisions in `path`.

    Returns the outcome and a depth. What is left to search is the node at the end of `trail[:depth]` and
    the untried opposites along it. At a LEAF `state.low` holds a configuration that survived every rule,
    and the depth is where the details began, so that its nogood steers them from the start. The search
    pauses at the first backtrack past `budget` units of work, or anywhere past `limit`.

    One of `by_thresholds` and `by_pairs` is None, so that Numba compiles only the rules in use.
    """
    register, trail, node = state.register, state.trail, state.node
    register[WORK] = register[ACTIVE_NOGOODS] = 0
    for k in range(len(path)):
        if not _apply(shape, tables, state, nogoods, path[k, 0], path[k, 1], path[k, 2]):
            return REFUTED, 0
    select_nogoods(shape, state, nogoods)
    depth, settled, alive = 0, MAX_DEPTH, True
    while True:
        register[CULPRIT] = -1
        alive = alive and _propagate(shape, tables, state, nogoods, cutoff, by_thresholds, by_pairs)
        if depth > 0 and trail[depth - 1, 0] <= ABOVE and trail[depth - 1, 1] < tables.counts:
            v = trail[depth - 1, 1]
            state.bite[v] += 0.1 * ((not alive) - state.bite[v])
        if alive:
            trail[depth, 3] = register[BOUND]
            if depth == len(state.stack) or (depth > 0 and register[WORK] > limit):
                return PAUSED, depth
            if not choose(shape, tables, state, nogoods):
                return LEAF, min(depth, settled)
            if register[SETTLING]:
                settled = min(settled, depth)
            trail[depth, 0], trail[depth, 1], trail[depth, 2] = (
                register[KIND],
                register[SUBJECT],
                register[VALUE],
            )
            trail[depth, 4] = 1
            for k in range(len(node)):
                state.stack[depth, k] = node[k]
        else:
            if register[CULPRIT] >= 0:
                state.failures[register[CULPRIT]] += 1
            depth -= 1
            while depth >= 0 and not trail[depth, 4]:
                depth -= 1
            if depth < 0:
                return REFUTED, 0
            settled = settled if settled <= depth else MAX_DEPTH
            trail[depth, 0] ^= 1
            trail[depth, 4] = 0
            if register[WORK] > budget:
                trail[depth + 1, 3] = trail[depth, 3]
                return PAUSED, depth + 1
            for k in range(len(node)):
                node[k] = state.stack[depth, k]
        alive = _apply(shape, tables, state, nogoods, trail[depth, 0], trail[depth, 1], trail[depth, 2])
        depth += 1


@outline
def _propagate(
    shape: Shape,
    tables: Tables,
    state: State,
    nogoods: Nogoods,
    cutoff: int,
    by_thresholds: bool | None,
    by_pairs: bool | None,
) -> bool:
    """Run the rules until they have nothing to add. False if the node holds nothing below the cutoff.

    Wide ranges of loads can shrink by a few values a round, and are then better left to branching.
    """
    rounds = 0
    while True:
        rounds += 1
        state.register[CHANGED], state.register[BOUGHT] = 0, -1
        if not (
            enforce_nogoods(shape, state, nogoods)
            and bound_cost(shape, tables, state, cutoff)
            and link_probabilities(shape, tables, state)
        ):
            return False
        alive = True
        if by_thresholds is not None:
            alive = filter_by_thresholds(shape, tables, state) and count_by_sets(shape, tables, state)
            if alive and tables.mixed and not state.register[CHANGED]:
                return charge_for_counting(shape, state)
        if by_pairs is not None:
            alive = (
                price_resources(shape, tables, state)
                and close_unstable_actions(shape, tables, state)
                and support_loads(shape, tables, state)
                and separate_loads(shape, tables, state)
            )
        if not alive or not state.register[CHANGED]:
            return alive
        if rounds >= PATIENT_ROUNDS:
            for size in state.size:
                if size > NARROW_RANGE:
                    return True


@subroutine
def _apply(
    shape: Shape, tables: Tables, state: State, nogoods: Nogoods, kind: int, subject: int, value: int
) -> bool:
    """Take a decision. Both halves of a real variable keep the point where it is split."""
    if kind <= ABOVE:
        low = value + (subject >= tables.counts) if kind == ABOVE else -INFINITE
        return narrow(state, subject, low, value if kind == AT_MOST else INFINITE)
    first, test = shape.option_start[subject], kind & ~1
    for k in range(first + state.size[subject] - 1, first - 1, -1):
        o = state.live[k]
        if test == LOAD_IS:
            passes = shape.load[o] == value
        elif test == IN_NOGOOD:
            passes = nogoods.covered[value, o]
        elif test == LOAD_AT_MOST:
            passes = shape.load[o] <= value
        else:
            passes = tables.price[(test - PRICE_AT_MOST) // 2, o] <= value
        if passes == (kind & 1):
            drop(state, subject, first, k)
    return state.size[subject] > 0
