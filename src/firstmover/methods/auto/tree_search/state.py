"""A node of the search: the live loads of each resource, and an interval for each variable."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....engines.compiler import subroutine
from ..layout import Integers, Shape
from .tables import INFINITE, Tables

MAX_DEPTH = 600
STACK_ENTRIES = 20_000_000

# Entries of `State.register`.
CHANGED, WORK, BOUND, SLACK, CULPRIT, RANDOM, ACTIVE_NOGOODS, KIND, SUBJECT, VALUE, SETTLING = range(11)
BOUGHT, BOUGHT_LOAD = 11, 12

# A decision is (kind, subject, value), and kind ^ 1 is its opposite. The subject of the first pair is a
# variable, and of the others a resource. PRICE_AT_MOST + 2k compares row k of the prices.
AT_MOST, ABOVE, LOAD_IS, LOAD_IS_NOT, IN_NOGOOD, OUTSIDE_NOGOOD, LOAD_AT_MOST, LOAD_ABOVE, PRICE_AT_MOST = (
    range(9)
)


class State(NamedTuple):
    """One thread's node, its stack and its scratch space. `low`, `high` and `size` are views of `node`."""

    node: Integers
    low: Integers
    high: Integers
    size: Integers
    live: Integers
    """The first `size[i]` entries of resource i's piece are live. Restoring sizes undoes drops."""
    register: Integers
    stack: Integers
    trail: Integers
    """For each depth: the decision, the bound before it, and whether its opposite is still to try."""
    failures: NDArray[np.float64]
    """How often each resource's rules, and then each class's, have failed. Branching prefers those."""
    bite: NDArray[np.float64]
    """For each probability and threshold, how often a split of it has lately failed at once on one side."""
    per_option: Integers
    per_resource: Integers
    per_action: Integers
    per_class: Integers
    per_slot: Integers
    grid: Integers
    """Room for a few values on each resource for each slot or class, or for each set of classes."""


def new_state(shape: Shape, tables: Tables, seed: int) -> State:
    """A state at the root of the search."""
    resources, classes, slots = len(shape.option_start) - 1, len(shape.class_size), len(shape.slot_class)
    variables = tables.modes + classes * tables.by_thresholds
    node = np.zeros(2 * variables + resources, np.int64)
    low, high, size = node[:variables], node[variables : 2 * variables], node[2 * variables :]
    high[: tables.presences] = tables.one
    high[tables.presences + shape.action_member] = tables.one
    low[tables.thresholds : tables.counts] = tables.price.min() * tables.one
    high[tables.thresholds : tables.counts] = (tables.price.max() + tables.error) * tables.one
    high[tables.counts : tables.exceptions] = shape.class_size[shape.slot_class]
    high[tables.exceptions :] = 1
    size[:] = np.diff(shape.option_start)
    register = np.zeros(BOUGHT_LOAD + 1, np.int64)
    register[RANDOM] = seed + 1
    rows = 1 << classes if tables.by_thresholds else slots
    depth = max(2, min(MAX_DEPTH, STACK_ENTRIES // len(node)))
    return State(
        *(node, low, high, size, np.arange(len(shape.load), dtype=np.int64), register),
        np.zeros((depth, len(node)), np.int64),
        np.zeros((depth + 1, 5), np.int64),
        np.ones(resources + classes),
        np.full(tables.counts, 0.25),
        np.zeros((4, len(shape.load)), np.int64),
        np.zeros((14, resources), np.int64),
        np.zeros((2, tables.presences), np.int64),
        np.zeros((6, max(classes, rows)), np.int64),
        np.zeros((1, slots), np.int64),
        np.zeros((4 if tables.by_thresholds else 2, rows, resources), np.int64),
    )


@subroutine
def narrow(state: State, variable: int, low: int, high: int) -> bool:
    """Intersect a variable's interval with [low, high], and return whether anything is left.

    A change to a real variable asks for another round of rules only if it is large, so rounds end.
    """
    old_low, old_high = state.low[variable], state.high[variable]
    if low <= old_low and high >= old_high:
        return True
    low, high = max(low, old_low), min(high, old_high)
    state.low[variable], state.high[variable] = low, high
    if high - low <= old_high - old_low - ((old_high - old_low) >> 4):
        state.register[CHANGED] = 1
    return low <= high


@subroutine
def drop(state: State, resource: int, first: int, position: int) -> None:
    """Drop the option at `position` of `live`. Loops that drop must run from the last position down."""
    state.size[resource] -= 1
    last = first + state.size[resource]
    state.live[position], state.live[last] = state.live[last], state.live[position]
    state.register[CHANGED] = 1


@subroutine
def expected(one: int, without: int, with_leader: int, presence: int) -> int:
    """A cost when the leader is there with probability `presence`."""
    return without * one + (with_leader - without) * presence


@subroutine
def least(one: int, without: int, with_leader: int, low: int, high: int) -> int:
    """The least expected cost over an interval of presence."""
    return expected(one, without, with_leader, low if with_leader >= without else high)


@subroutine
def greatest(one: int, without: int, with_leader: int, low: int, high: int) -> int:
    """The greatest expected cost over an interval of presence."""
    return expected(one, without, with_leader, high if with_leader >= without else low)


@subroutine
def at_most(one: int, without: int, with_leader: int, limit: int, low: int, high: int) -> tuple[int, int]:
    """The part of [low, high] where the expected cost is at most `limit`, rounded outwards."""
    if limit >= INFINITE or greatest(one, without, with_leader, low, high) <= limit:
        return low, high
    if least(one, without, with_leader, low, high) > limit:
        return one + 1, -1
    room, slope = limit - without * one, with_leader - without
    return (low, -(-room // slope)) if slope > 0 else (room // slope, high)


@subroutine
def propose(state: State, kind: int, subject: int, value: int) -> bool:
    """Name the next decision. Its opposite is tried second."""
    state.register[KIND], state.register[SUBJECT], state.register[VALUE] = kind, subject, value
    return True


@subroutine
def draw(state: State, below: int) -> int:
    """A pseudo-random number from 0 up to `below`."""
    state.register[RANDOM] = state.register[RANDOM] * 48271 % 2147483647
    return state.register[RANDOM] % below
