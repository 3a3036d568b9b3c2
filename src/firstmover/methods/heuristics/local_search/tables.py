"""A layout's prices in floating point, which all the walks of one search read."""

from fractions import Fraction
from itertools import pairwise

from ...core.buffers import integers, reals
from ...core.layout import Layout


class WalkTables:
    """Prices are scaled to about 1. The layout's loads must begin at 0."""

    def __init__(self, layout: Layout, mixed: bool) -> None:
        self.problem, self.index, self.mixed = (problem := layout.problem), layout.index, mixed
        least, most = layout.prices.span()
        shift = least if problem.singleton_followers else 0
        unit = max(1, most - shift, shift - least, max(layout.extra, default=0))
        self.prices = [reals([(price - shift) / unit for price in column]) for column in layout.prices]
        self.extra = reals([cost / unit for cost in layout.extra])
        self._her_unit = max(1, *map(abs, problem.leader_extra), max(map(abs, layout.leader_prices)))
        self.leader_price = reals([price / self._her_unit for price in layout.leader_prices])
        self.leader_extra = reals([cost / self._her_unit for cost in problem.leader_extra])
        hers, starts = layout.leader_prices, layout.index.option_start
        self.cheapest = integers([hers.index(min(hers[a:b]), a) for a, b in pairwise(starts)])
        prices = [self.leader_price[o] for o in self.cheapest]
        actions = zip(problem.leader_actions, self.leader_extra, strict=True)
        self.bounds = reals([sum([prices[i] for i in action], extra) for action, extra in actions])
        """By action: as a pure commitment, it cannot beat a target below this."""
        self.followers = sum(group.size for group in problem.classes)

    def scaled(self, cost: Fraction) -> float:
        """A cost of the leader, as the walks count it."""
        return float(cost * self.problem.leader_cost.scale / self._her_unit)
