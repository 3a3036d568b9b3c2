"""A problem's exact prices, listed for every load that an equilibrium can have."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .index import Index
from .problem import Problem

MAX_OPTIONS = 400_000

Windows = Sequence[tuple[int, int]]
"""For each resource, the least and the greatest load."""


class PriceLists(NamedTuple):
    """What a follower pays on each option, and after moving onto it: alone, and beside the leader.

    The joins list all options for each of the followers' weights in turn.
    """

    stay: list[int]
    stay_beside: list[int]
    join: list[int]
    join_beside: list[int]

    def span(self) -> tuple[int, int]:
        """The least and the greatest price."""
        return min(map(min, self)), max(map(max, self))


class Layout:
    """The index, and each option's prices in the units of the problem."""

    def __init__(
        self, problem: Problem, windows: Windows | None = None, checkpoint: Callable[[], None] = lambda: None
    ) -> None:
        """Every equilibrium must lie within the `windows`. By default they hold every load."""
        self.problem = problem
        self.windows = windows = windows or [(0, load) for load in problem.greatest_load]
        self.index = Index(problem, windows)
        self.extra = [
            e - least for group in problem.classes for least in [min(group.extra)] for e in group.extra
        ]
        """Each slot's extra cost, above the least of its class."""
        self.prices = prices = PriceLists([], [], [], [])
        self.leader_prices: list[int] = []
        options, full = self.index.options, list[int]()
        prices.join.extend([0] * (options * len(problem.weights)))
        prices.join_beside.extend(prices.join)
        for i, (low, high) in enumerate(windows):
            checkpoint()
            shared, first, count = i in problem.leader_resources, len(prices.stay), high + 1 - low
            alone = beside = _prices(problem, i, low, high, False)
            if shared:
                beside = _prices(problem, i, low, high, True)
            prices.stay.extend(alone[:count])
            prices.stay_beside.extend(beside[:count])
            for start, w in zip(range(first, len(prices.join), options), problem.weights, strict=True):
                for column, own, side in ((prices.join, alone, False), (prices.join_beside, beside, True)):
                    if w > 1:
                        own = _prices(problem, i, low + w - 1, high + w - 1, side)
                    column[start : start + count] = own[1:]
                if problem.is_full(i, high, w):
                    full += range(start + max(0, problem.greatest_load[i] - w + 1 - low), start + count)
            self.leader_prices += (
                problem.leader_cost.over(i, low + problem.weight, high + problem.weight)
                if shared
                else [0] * count
            )
        forbidding = self._forbidding_price() if full else 0
        for option in full:
            prices.join[option] = prices.join_beside[option] = forbidding

    def _forbidding_price(self) -> int:
        """Dear enough that no move onto a full resource gains, but no dearer, which would cost precision."""
        (least, most), extra = self.prices.span(), max(self.extra, default=0)
        if self.problem.singleton_followers:
            return most + extra + 1
        longest = max(len(action) for group in self.problem.classes for action in group.actions)
        return longest * (max(most, 0) - min(least, 0)) + extra + 1

    def options(self, resource: int) -> slice:
        """Where a resource's options lie."""
        return slice(self.index.option_start[resource], self.index.option_start[resource + 1])


def _prices(problem: Problem, i: int, low: int, high: int, beside: bool) -> list[int]:
    """The prices from `low` to one past `high`. Where there is no such place, any other price will do."""
    if not (greatest := problem.greatest_load[i]):
        return [0] * (high + 2 - low)
    possible = problem.prices(i, min(low, greatest), min(high + 1, greatest), beside)
    return possible + possible[-1:] * (high + 2 - low - len(possible))


def count_options(problem: Problem) -> int:
    """How many pairs of a resource and a load there are, once for each weight."""
    return (sum(problem.greatest_load) + len(problem.names)) * len(problem.weights)
