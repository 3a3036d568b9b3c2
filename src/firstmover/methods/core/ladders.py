"""Increasing costs as sorted sequences that are searched by bisection and never listed."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate

from ...model.costs import turning_loads
from .problem import Problem


class Ladder:
    """One resource's follower costs at the loads 1 to `top`, as exact integers that never fall."""

    def __init__(self, cost: Callable[[int], int], top: int) -> None:
        self.cost: Callable[[int], int] = cache(cost)
        self.top = top
        self._loads = range(1, top + 1)

    def up_to(self, level: int, least: int = 0, most: int | None = None) -> int:
        """How many loads cost at most `level`, given that the answer lies from `least` to `most`."""
        return bisect_right(self._loads, level, least, self.top if most is None else most, key=self.cost)


def ladder(problem: Problem, resource: int, beside: bool = False) -> Ladder:
    """The prices of every place on a resource, with or without the leader."""
    cost, shift = (
        problem.cost.of(resource),
        problem.weight * (beside and resource in problem.leader_resources),
    )
    top = problem.greatest_load[resource]
    return Ladder(
        lambda load: cost(load + shift) if 0 < load <= top else problem.price(resource, load, beside), top
    )


def turns(problem: Problem, resource: int, first: int, last: int, beside: bool) -> list[int]:
    """Possible loads from `first` to `last`, between which the price falls at every step or at none."""
    shift = problem.weight if beside and resource in problem.leader_resources else 0
    return [load - shift for load in turning_loads(problem.cost.forms[resource], first + shift, last + shift)]


def water_level(ladders: Sequence[Ladder], followers: int, checkpoint: Callable[[], None]) -> int:
    """The least cost at which the ladders together hold `followers`, who are at least one.

    Each probe is the weighted median of the ladders' medians, which discards a quarter of the costs
    left. So the number of probes is logarithmic in the number of loads, however large the costs are.
    """
    below, above, found = [0] * len(ladders), [rungs.top for rungs in ladders], None
    while below != above:
        checkpoint()
        spans = zip(ladders, below, above, strict=True)
        medians = sorted((rungs.cost((a + b + 1) // 2), b - a) for rungs, a, b in spans if a < b)
        weights = list(accumulate(weight for _, weight in medians))
        level = medians[bisect_left(weights, (weights[-1] + 1) // 2)][0]
        counts = [rungs.up_to(level, a, b) for rungs, a, b in zip(ladders, below, above, strict=True)]
        if sum(counts) >= followers:
            found = level
            above = [
                rungs.up_to(level - 1, a, b) if a < b and rungs.cost(b) == level else b
                for rungs, a, b in zip(ladders, below, counts, strict=True)
            ]
        else:
            below = counts
    assert found is not None
    return found


def top_up(least: Sequence[int], most: Sequence[int], total: int) -> list[int]:
    """Loads between `least` and `most` that sum to `total`, with the early resources filled first."""
    loads, spare = [], total - sum(least)
    for low, high in zip(least, most, strict=True):
        loads.append(min(high, low + spare))
        spare -= loads[-1] - low
    return loads
