"""The total cost of a few singleton classes, by branch and bound on what each class pays at most.

Call the dearest resource that a class uses its top. Let `first` be the stay there, and `second` the highest
stay on its other resources. The class is in equilibrium exactly if no join is below `first`, except that
on the top, which must not be below `second`. A box gives both numbers an interval. That leaves a condition on
each resource alone, so a dynamic program finds the least total in the box. If its configuration is no
equilibrium, the box is cut between the stay and the join of a move that gains.
"""

import heapq
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, product
from math import inf, prod
from typing import NamedTuple

from ...core.contract import Search, Task
from ...core.frontier import BestFirst
from ...core.problem import Configuration, Problem
from .sharing import LoadOption, Sharing

MAX_CLASSES = 6
MAX_WORK = 3 * 10**8
"""The entries that the dynamic program writes for one box. This many take about half a second."""
MAX_BOXES = 100_000
_CALL_ENTRIES = 1000
"""One call of NumPy takes as long as writing so many entries."""
_SECONDS_PER_ENTRY = 2e-9


class StayLimits(NamedTuple):
    """The intervals of one class. `second` is at most `first`, and is −∞ if it uses one resource."""

    first_low: float = -inf
    first_high: float = inf
    second_low: float = -inf
    second_high: float = inf

    def cut(self, stay: int, join: int) -> tuple["StayLimits", "StayLimits"]:
        """Two smaller parts, for a move that gains in a configuration that these intervals admit.

        A join below `first_low` is the top's, so the stay is another resource's, and `second` lies between.
        """
        middle = (stay + join - 1) // 2
        below = self._replace(second_high=min(middle, self.second_high))
        if join < self.first_low:
            return below, self._replace(second_low=middle + 1, first_low=max(middle + 1, self.first_low))
        return below._replace(first_high=middle), self._replace(first_low=middle + 1)


Box = dict[int, StayLimits]
"""The intervals of each selfish class."""


def suits(task: Task) -> bool:
    """Whether the followers are singletons of weight 1 whose whole costs count, and the tables are small."""
    problem = task.problem
    return (
        task.total is not None
        and all(group.name in task.total.payers for group in task.game.followers)
        and problem.singleton_followers
        and not (problem.weighted or task.total.refunds)
        and 1 <= len(problem.classes) <= MAX_CLASSES
        and _work(problem) <= MAX_WORK
    )


def _work(problem: Problem) -> int:
    entries = prod((group.size + 1) * (1 + group.selfish) for group in problem.classes)
    return (entries + _CALL_ENTRIES) * (sum(problem.greatest_load) + 8 * len(problem.names))


def technique(task: Task, search: Search) -> Iterator[float]:
    """Take the box with the least bound first. It ends at once if doubles cannot hold the totals exactly."""
    assert task.total is not None
    problem, prices = task.problem, _Prices(task.problem, task.total.sign)
    if not prices.fit_doubles():
        return
    sharing = Sharing(problem, task.total.sign, search.checkpoint)
    boxes = BestFirst[int, Box](search, problem.cost.scale, newest_first=False)
    seconds = _work(problem) * _SECONDS_PER_ENTRY
    whole = {t: StayLimits() for t, group in enumerate(problem.classes) if group.selfish}
    for box in chain([whole], (box for _, box in boxes.nodes(MAX_BOXES))):
        found = sharing.least([list(prices.options(i, box)) for i in range(len(problem.names))])
        if found and boxes.may_improve(found[0]):
            total, configuration = found
            if move := prices.best_move(configuration):
                t, stay, join = move
                for part in box[t].cut(stay, join):
                    boxes.push(total, box | {t: part})
            else:
                search.offer(problem.profile({0: Fraction(1)}, configuration))
        yield seconds


class _Prices:
    """The stay and the join at each load of each resource, before the extra cost of each class there."""

    def __init__(self, problem: Problem, sign: int) -> None:
        self.problem, self.sign = problem, sign
        self.stay = [
            [problem.price(i, v) for v in range(most + 1)] for i, most in enumerate(problem.greatest_load)
        ]
        self.join = [[*own[1:], inf] for own in self.stay]
        """The last load is the capacity, or else leaves nobody who could move there."""
        self.extra: list[dict[int, int]] = [{} for _ in problem.names]
        for t, group in enumerate(problem.classes):
            for (i,), extra in zip(group.actions, group.extra, strict=True):
                self.extra[i][t] = extra

    def fit_doubles(self) -> bool:
        dearest = max(abs(price) for own in self.stay for price in own)
        dearest += max((abs(extra) for own in self.extra for extra in own.values()), default=0)
        return 2 * dearest * sum(group.size for group in self.problem.classes) < 2**53

    def options(self, i: int, box: Box) -> Iterator[LoadOption]:
        """The loads of a resource that the box admits, each for every set of classes whose top it may be."""
        selfish = [(t, extra, box[t]) for t, extra in self.extra[i].items() if t in box]
        controlled = tuple(t for t in self.extra[i] if t not in box)
        for load, (stay, join) in enumerate(zip(self.stay[i], self.join[i], strict=True)):
            roles = []
            for t, extra, (first_low, first_high, second_low, second_high) in selfish:
                own: list[tuple[tuple[int, ...], tuple[int, ...]]] = []
                if join + extra >= first_low:
                    own.append(((t,) if stay + extra <= second_high else (), ()))
                if load and first_low <= stay + extra <= first_high and join + extra >= second_low:
                    own.append(((t,), (t,)))
                roles.append(own)
            for chosen in product(*roles):
                users = sum((own for own, _ in chosen), controlled)
                if users or not load:
                    yield LoadOption(
                        load, self.sign * load * stay, users, sum((top for _, top in chosen), ())
                    )

    def best_move(self, configuration: Configuration) -> tuple[int, int, int] | None:
        """The class, the stay and the join of the move that gains most, if any gains."""
        loads, moves = self.problem.loads(configuration), []
        for t, (group, counts) in enumerate(zip(self.problem.classes, configuration, strict=True)):
            joins = [(self.join[i][loads[i]] + self.extra[i][t], i) for (i,) in group.actions]
            cheapest = heapq.nsmallest(2, joins)
            for a in counts if group.selfish else ():
                (i,) = group.actions[a]
                stay = self.stay[i][loads[i]] + group.extra[a]
                moves += [(t, stay, int(join)) for join, j in cheapest if j != i and join < stay]
        return max(moves, key=lambda move: move[1] - move[2], default=None)
