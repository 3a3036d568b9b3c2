"""Costs in fixed point, rounded so that no equilibrium is ever lost."""

from fractions import Fraction
from math import ceil
from typing import NamedTuple

import numpy as np

from ..layout import Integers, Layout

WORD_BITS = 59
PRICE_BITS = 44
PROBABILITY_BITS = 26
INFINITE = 2**61


class Tables(NamedTuple):
    """What the kernels read. A probability p is held as p·`one`, and so is an expected cost.

    The search's variables are intervals, numbered: the probability of each leader action; from
    `presences`, the leader's probability of being on each resource; from `thresholds`, one for each
    class; and then the whole numbers: from `counts`, the followers on each slot; from `exceptions`,
    whether each slot is its class's exception; from `modes`, whether each class has one.
    """

    price: Integers
    """As `Layout.prices`, rounded down. The true price lies at most `error` above."""
    leader_price: Integers
    """Rounded down, less the resource's cheapest."""
    base: Integers
    """For each leader action, its cheapest conceivable cost less that of the cheapest action."""
    spread: int
    """The distance from the least price to the greatest."""
    one: int
    error: int
    mixed: bool
    by_thresholds: bool
    presences: int
    thresholds: int
    counts: int
    exceptions: int
    modes: int


class FixedPoint:
    """The tables of one layout, and the way between the leader's costs and the kernels' units."""

    def __init__(self, layout: Layout, mixed: bool, by_thresholds: bool, upper: Fraction | None) -> None:
        problem, shape = layout.problem, layout.shape
        longest = max(
            int(np.diff(starts).max(initial=1)) for starts in (shape.member_start, shape.action_start)
        )
        room = WORD_BITS - longest.bit_length()
        price_bits = min(PRICE_BITS, room - 8) if mixed else room - 2
        price, error = _follower_prices(layout, mixed, price_bits)

        cheapest = np.minimum.reduceat(layout.leader_prices, shape.option_start[:-1])
        extra = layout.leader_prices - np.repeat(cheapest, np.diff(shape.option_start))
        floors = [sum(cheapest[i] for i in action) for action in problem.leader_actions]
        self._floor, self._scale = min(floors), problem.leader_cost.scale
        base = np.array(floors, dtype=object) - self._floor
        if upper is not None:  # Lowering a leader's cost only weakens bounds, and frees bits for the rest.
            cap = max(1, ceil(upper * self._scale - self._floor)) << 20
            extra, base = np.minimum(extra, np.array(cap, object)), np.minimum(base, np.array(cap, object))
        leader_bits = max(extra.max(), base.max()).bit_length()
        self._shift = max(0, leader_bits - price_bits)

        used = max(int(np.abs(price).max()).bit_length(), leader_bits - self._shift)
        one = 1 << (min(PROBABILITY_BITS, room - used) if mixed else 2)
        presences = len(problem.leader_actions)
        thresholds = presences + len(problem.names)
        counts = thresholds + len(problem.classes)
        exceptions = counts + len(shape.slot_class)
        self.tables = Tables(
            price,
            (extra >> self._shift).astype(np.int64),
            (base >> self._shift).astype(np.int64),
            *(int(np.ptp(price)), one, error, mixed, by_thresholds),
            *(presences, thresholds, counts, exceptions, exceptions + len(shape.slot_class) * by_thresholds),
        )

    def units(self, cost: Fraction | None) -> int:
        """The fewest units that are worth at least `cost`."""
        if cost is None:
            return INFINITE
        return min(INFINITE, ceil((cost * self._scale - self._floor) * self.tables.one / (1 << self._shift)))

    def cost(self, units: int) -> Fraction:
        """What `units` are worth."""
        return (Fraction(units << self._shift, self.tables.one) + self._floor) / self._scale


def _follower_prices(layout: Layout, mixed: bool, bits: int) -> tuple[Integers, int]:
    """Followers who pick one resource only compare costs, so shift them, or rank them if nothing mixes."""
    prices = layout.prices
    if layout.problem.singleton_followers:
        prices = prices - prices.min()
        if not mixed and prices.max().bit_length() > bits:
            prices = np.unique(prices.ravel(), return_inverse=True)[1].reshape(prices.shape).astype(object)
    shift = max(0, max(prices.max(), -prices.min()).bit_length() - bits)
    return (prices >> shift).astype(np.int64), int(shift > 0)
