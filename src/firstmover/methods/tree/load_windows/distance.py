"""First bounds on the levels. With increasing costs they lie a few steps from those of any configuration."""

from collections.abc import Callable

from ...core.ladders import ladder, turns
from ...core.problem import Configuration, Problem
from .filling import fill

MAX_WORK = 2_000_000

Levels = list[int]


def level_limits(problem: Problem, checkpoint: Callable[[], None]) -> tuple[Levels, Levels]:
    """The least and the greatest level of each class, in any equilibrium under any commitment.

    Each step of `_Steps` turns some levels into new ones, and fewer classes of the equilibrium lie beyond the
    new ones, on fewer resources. So none does after as many steps as there are classes, or resources. A
    resource that can fill up has no ceiling, and then the steps may lead as far as the plain limits: who gets
    its places is not a matter of price.
    """
    prices = [_extreme_prices(problem, i) for i in range(len(problem.names))]
    lowest, highest = (problem.cheapest(list(map(end, prices)).__getitem__) for end in (min, max))
    count = min(len(problem.classes), sum(map(bool, problem.greatest_load)))
    if not problem.increasing or count * sum(len(group.actions) for group in problem.classes) > MAX_WORK:
        return lowest, highest
    steps = _Steps(problem, fill(problem, (), checkpoint))
    low: Levels = []
    high: Levels = []
    for _ in range(count):
        checkpoint()
        low, high = list(map(max, lowest, steps.down(low))), list(map(min, highest, steps.up(high)))
    return low, high


def _extreme_prices(problem: Problem, i: int) -> list[int]:
    """Among them are the least and the greatest price of staying on a resource, or of joining it."""
    greatest = problem.greatest_load[i]
    return [
        problem.price(i, load, beside)
        for beside in (False, True)
        for load in (*turns(problem, i, 1, max(1, greatest), beside), greatest + 1)
    ]


class _Steps:
    """Steps away from one configuration, which is how the followers stand "now"."""

    def __init__(self, problem: Problem, configuration: Configuration) -> None:
        self.problem, self.loads = problem, problem.loads(configuration)
        self.uses = [
            {group.actions[a][0]: group.extra[a] for a in counts}
            for group, counts in zip(problem.classes, configuration, strict=True)
        ]
        self.alone = [ladder(problem, i) for i in range(len(problem.names))]
        self.beside = [ladder(problem, i, True) for i in range(len(problem.names))]

    def up(self, levels: Levels) -> Levels:
        """The highest ceiling that a class meets where it is now, if the loads grow as far as `levels` allow.

        If a class is higher still, each resource that it uses now has grown, and beyond what the classes
        within `levels` bear. So if the same classes were above both, they would have gained followers.
        With no levels, no class counts as within.
        """
        borne: dict[int, int] = {}
        for level, group in zip(levels, self.problem.classes, strict=False):
            for (i,), extra in zip(group.actions, group.extra, strict=True):
                borne[i] = max(borne.get(i, level - extra), level - extra)
        loads = list(self.loads)
        for i, price in borne.items():
            loads[i] = self.alone[i].up_to(price, loads[i])
        return [
            max(self.beside[i].cost(loads[i] + 1) + extra for i, extra in own.items()) for own in self.uses
        ]

    def down(self, levels: Levels) -> Levels:
        """A class's cheapest stay, if each load shrinks until all its present users are below `levels`.

        If a class is lower still, each resource that it then uses has shrunk, and only classes below `levels`
        use that resource now. So if the same classes were below both, they would have lost followers.
        With no levels, every class counts as below.
        """
        least: dict[int, int] = {}
        for level, own in zip(levels, self.uses, strict=False):
            for i, extra in own.items():
                least[i] = min(least.get(i, level - extra), level - extra)
        loads = list(self.loads)
        for i, price in least.items():
            loads[i] = self.beside[i].up_to(price - 1, 0, loads[i])
        stays = [rungs.cost(max(1, load)) for rungs, load in zip(self.alone, loads, strict=True)]
        return self.problem.cheapest(stays.__getitem__)
