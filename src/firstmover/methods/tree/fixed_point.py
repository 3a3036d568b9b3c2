"""Costs in fixed point, rounded so that no equilibrium is ever lost."""

from fractions import Fraction
from math import ceil

from ..core.layout import Layout, PriceLists
from .costs import Costs

WORD_BITS = 59
"""No action's expected cost has more bits, so that the few that a rule adds up fit in 64."""
PRICE_BITS = 44
PROBABILITY_BITS = 26
NO_CUTOFF = 2**61


class FixedPoint:
    """The costs of one layout, and the way between the leader's costs and the kernels' units."""

    def __init__(self, layout: Layout, mixed: bool, upper: Fraction | None) -> None:
        problem = layout.problem
        actions = [*problem.leader_actions, *(a for group in problem.classes for a in group.actions)]
        room = WORD_BITS - (max(map(len, actions)) + any(layout.extra)).bit_length()
        bits = min(PRICE_BITS, room - 8) if mixed else room - 2
        prices, extra, error = _follower_prices(layout, mixed, bits)

        rows = [layout.leader_prices[layout.options(i)] for i in range(len(problem.names))]
        cheapest = list(map(min, rows))
        above = [price - least for row, least in zip(rows, cheapest, strict=True) for price in row]
        lowest = [
            sum((cheapest[i] for i in action), own)
            for action, own in zip(problem.leader_actions, problem.leader_extra, strict=True)
        ]
        self._least, self._scale = min(lowest), problem.leader_cost.scale
        base = [cost - self._least for cost in lowest]
        dearest = max(max(above), max(base))
        if upper is not None:  # Lowering a leader's cost only weakens bounds, and frees bits for the rest.
            dearest = min(dearest, max(1, ceil(upper * self._scale - self._least)) << 20)
        self._shift = shift = max(0, dearest.bit_length() - bits)
        above, base = ([min(cost, dearest) >> shift for cost in costs] for costs in (above, base))

        used = max(_size(prices, extra), dearest >> shift).bit_length()
        one = 1 << (min(PROBABILITY_BITS, room - used) if mixed else 2)
        self.costs = Costs(prices, extra, error, above, base, one, mixed)

    def units(self, cost: Fraction | None) -> int:
        """The fewest units that are worth at least `cost`."""
        if cost is None:
            return NO_CUTOFF
        units = ceil((cost * self._scale - self._least) * self.costs.one / (1 << self._shift))
        return max(0, min(NO_CUTOFF, units))

    def cost(self, units: int) -> Fraction:
        """What `units` are worth."""
        return (Fraction(units << self._shift, self.costs.one) + self._least) / self._scale


def _follower_prices(layout: Layout, mixed: bool, bits: int) -> tuple[PriceLists, list[int], int]:
    """The prices and extra costs in so many bits, and by how much the sum of one of each may fall short.

    Followers who pick one resource only compare costs, so shift them, or rank them if nothing is added.
    """
    prices, extra = layout.prices, layout.extra
    if layout.problem.singleton_followers:
        least, most = prices.span()
        if not mixed and not any(extra) and (most - least).bit_length() > bits:
            rank = {price: k for k, price in enumerate(sorted(set().union(*prices)))}
            prices = PriceLists(*([rank[price] for price in column] for column in prices))
        else:
            prices = PriceLists(*([price - least for price in column] for column in prices))
    if (shift := _size(prices, extra).bit_length() - bits) <= 0:
        return prices, extra, 0
    rounded = PriceLists(*([price >> shift for price in column] for column in prices))
    return rounded, [cost >> shift for cost in extra], 1 + any(extra)


def _size(prices: PriceLists, extra: list[int]) -> int:
    return max(*map(abs, prices.span()), max(extra, default=0))
