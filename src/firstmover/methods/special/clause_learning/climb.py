"""The order of work: each action's prices are refuted from the cheapest up, and all at once."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil

from ...core.contract import Search
from .box import Box
from .question import SLICE, Questions
from .rows import Rows

PAUSE = 0.02
"""Shorter steps of a question are taken together, until a new incumbent may have made it needless."""
RUNGS = 24
"""About the most ranges into which one action's prices are split."""
EQUALS = 6
"""This many actions get equal time. The next as many get a quarter of that, then a ninth, and so on."""


@dataclass
class Climb:
    """No equilibrium that beats the incumbent has `action` as its cheapest, at a price below `rungs[0]`.

    The last rung lies above every price that is still of interest.
    """

    action: int
    rungs: list[int]
    work: dict[int, Iterator[float]] = field(default_factory=dict)
    """The question under way for each ceiling."""
    spent: dict[int, float] = field(default_factory=dict)

    def lower_top(self, top: int) -> None:
        """Lose interest in the prices from `top` up."""
        if top < self.rungs[-1]:
            self.rungs[bisect_left(self.rungs, top) :] = [top]

    def skip(self, bound: int) -> None:
        """Another technique's bound tells where to look: the next lowest range ends there."""
        if self.rungs[1] <= bound < self.rungs[-1] and self.rungs[1] - 1 not in self.work:
            self.rungs[1 : bisect_left(self.rungs, bound + 2)] = [bound + 1]

    def ceilings(self) -> list[int]:
        """The lowest range raises the bound. The whole range finds incumbents, and ends the climb."""
        return sorted({self.rungs[1] - 1, self.rungs[-1] - 1})

    def turns(self, ceiling: int) -> float:
        """The turns that a question has had. The lowest range's count double: the whole may cover it."""
        return self.spent.get(ceiling, 0.0) // SLICE * (1 + (ceiling < self.rungs[-1] - 1)) + 1

    def advance(self, questions: Questions, ceiling: int) -> float:
        """Do one slice of the question for `ceiling`, and return its nominal seconds."""
        self.work = {key: slices for key, slices in self.work.items() if key in self.ceilings()}
        if ceiling not in self.work:
            self.work[ceiling] = questions.settle(self.action, self.rungs[0], ceiling)
        seconds, incumbent = 0.0, questions.search.incumbent
        for step in self.work[ceiling]:
            questions.search.checkpoint()
            if (seconds := seconds + step) > PAUSE or questions.search.incumbent is not incumbent:
                break
        else:
            del self.work[ceiling], self.rungs[: bisect_left(self.rungs, ceiling + 1)]
        self.spent[ceiling] = self.spent.get(ceiling, 0.0) + seconds
        return seconds


def climb(search: Search) -> Iterator[float]:
    """The leader's cost is an average of her support's prices, so the lowest unrefuted price is a bound."""
    questions, problem = Questions(search), search.task.problem
    scale = problem.leader_cost.scale
    if problem.singleton_followers:
        yield from Box.limit_all(questions.rows)
    climbs = [Climb(b, _rungs(questions.rows, b)) for b in range(len(problem.leader_actions))]
    while True:
        search.checkpoint()
        if (upper := questions.upper) is not None:
            climbs = [each for each in climbs if search.anchor_bound(each.action) * scale < upper]
            for each in climbs:
                each.lower_top(ceil(upper))
        search.raise_anchor_bounds({each.action: Fraction(each.rungs[0], scale) for each in climbs})
        climbs = sorted((each for each in climbs if len(each.rungs) > 1), key=lambda each: each.rungs[0])
        if not climbs:
            return search.prove_optimal()
        for each in () if questions.seated else climbs:  # matchings refute the low ranges at once
            each.skip(questions.lower(each.action))
        search.raise_bound(Fraction(climbs[0].rungs[0], scale))
        _, place, _, ceiling = min(
            (each.turns(ceiling) * (place // EQUALS + 1) ** 2, place, -ceiling, ceiling)
            for place, each in enumerate(climbs[: EQUALS**2])
            for ceiling in each.ceilings()
        )
        yield climbs[place].advance(questions, ceiling)


def _rungs(rows: Rows, action: int) -> list[int]:
    """The action's lowest prices, a spread of the rest, and one above them all. Any split is valid."""
    extra = rows.problem.leader_extra[action]
    rungs, top = [extra], extra + 1
    for i in rows.problem.leader_actions[action]:
        prices = _thinned(set(rows.price[i]))
        rungs = _thinned({rung + price for rung in rungs for price in prices})
        top += max(rows.price[i])
    return [*rungs, top]


def _thinned(prices: set[int]) -> list[int]:
    ordered, half = sorted(prices), RUNGS // 2
    return ordered[:half] + ordered[half :: max(1, ceil(len(ordered) / half) - 1)]
