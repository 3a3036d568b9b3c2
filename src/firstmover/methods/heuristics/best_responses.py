"""A first equilibrium at once, by exact best responses."""

from collections.abc import Callable
from itertools import count
from math import inf

from ..core.commitment import Finish
from ..core.contract import Search, Task
from ..core.fitting import first_fit
from ..core.ladders import turns
from ..core.problem import Configuration, Problem
from ..tree.load_windows.filling import equilibrium, has_preferences

SECONDS_PER_PRICE = 2e-7
CYCLING_SECONDS = 0.02
"""Where the moves may never end, they are given up after so many nominal seconds."""
SMALL_CLASS = 8
"""So few followers move one at a time, which is quicker than finding how many would move together."""


class _Impatient(Exception):
    """The work allowed is done."""


def first_equilibrium(task: Task, search: Search, seconds: float = inf) -> bool:
    """Let the followers settle under her cheapest action. False if so many nominal seconds do not do."""
    problem = task.problem
    seconds = seconds if task.has_equilibria else min(seconds, CYCLING_SECONDS)
    costs, fills = problem.action_costs([0] * len(problem.names)), _fills(problem)
    size = sum(len(action) for group in problem.classes for action in group.actions)
    step, steps = 1e-5 + SECONDS_PER_PRICE * size / (1 if fills else max(1, len(problem.classes))), count()

    def checkpoint() -> None:
        search.checkpoint()
        if next(steps) * step > seconds:
            raise _Impatient

    try:
        if fills:
            configuration = equilibrium(problem, costs.index(min(costs)), checkpoint)
        else:
            configuration = settle(
                problem, costs.index(min(costs)), first_fit(problem, search.checkpoint), checkpoint
            )
    except _Impatient:
        return False
    Finish(problem, configuration).offer(search)
    return True


def _fills(problem: Problem) -> bool:
    """Whether filling applies and is the quicker way. With extra costs it needs a path for each class."""
    followers = sum(group.size for group in problem.classes)
    few = has_preferences(problem) and followers <= SMALL_CLASS * len(problem.classes)
    return problem.singleton_followers and problem.increasing and not (few or problem.weighted)


def settle(
    problem: Problem, action: int, start: Configuration, checkpoint: Callable[[], None]
) -> Configuration:
    """Move followers to their best responses until none gains. Only a potential makes sure that this ends.

    The leader plays `action`. Controlled players stay where they `start`, which must fit the capacities.
    """
    configuration = [dict(counts) for counts in start]
    crowd = _Crowd(problem, set(problem.leader_actions[action]), problem.loads(configuration), checkpoint)
    moved = True
    while moved:
        moved = False
        for group, counts in zip(problem.classes, configuration, strict=True):
            waiting = list(counts) if group.selfish else []
            while waiting:
                checkpoint()
                source = waiting.pop()
                held, prices = group.actions[source], crowd.joins[group.weight].copy()
                for i in held:
                    prices[i] = crowd.stay[i]
                offers = zip(group.actions, group.extra, strict=True)
                totals = [sum(map(prices.__getitem__, other), extra) for other, extra in offers]
                target = totals.index(min(totals))
                if totals[target] == totals[source]:
                    continue
                left, entered = set(held) - set(group.actions[target]), set(group.actions[target]) - set(held)
                saved = group.extra[source] - group.extra[target]
                movers = crowd.sure_movers(left, entered, saved, counts[source], group.weight)
                counts[target], moved = counts.get(target, 0) + movers, True
                counts[source] -= movers
                if counts[source]:
                    waiting.append(source)
                else:
                    del counts[source]
                for i in left | entered:
                    crowd.add(i, group.weight * (movers if i in entered else -movers))
    return configuration


class _Crowd:
    """The loads, and their prices with the leader on the `occupied` resources."""

    def __init__(
        self, problem: Problem, occupied: set[int], loads: list[int], checkpoint: Callable[[], None]
    ) -> None:
        self.checkpoint = checkpoint
        self.problem, self.occupied, self.loads = problem, occupied, loads
        self.stay, self.joins = [0] * len(loads), {weight: [0] * len(loads) for weight in problem.weights}
        for i in range(len(loads)):
            self.add(i, 0)

    def add(self, i: int, followers: int) -> None:
        """Change a load."""
        self.loads[i] = load = self.loads[i] + followers
        self.stay[i] = self.problem.price(i, load, i in self.occupied)
        for weight, join in self.joins.items():
            join[i] = self.problem.price(i, load + weight, i in self.occupied)

    def sure_movers(self, left: set[int], entered: set[int], saved_extra: int, most: int, w: int) -> int:
        """A number of followers of weight w who each gain by this move in turn, given that the first does."""
        loads, movers = self.loads, 1
        most = min([most, *((self.problem.greatest_load[i] - loads[i]) // w for i in entered)])
        while most > SMALL_CLASS and (more := 2 * movers) <= most:
            saved = sum(min(self._prices(i, loads[i] - (more - 1) * w, loads[i])) for i in left) + saved_extra
            if saved <= sum(max(self._prices(i, loads[i] + w, loads[i] + more * w)) for i in entered):
                break
            movers = more
        return movers

    def _prices(self, i: int, first: int, last: int) -> list[int]:
        self.checkpoint()
        beside = i in self.occupied
        return [self.problem.price(i, load, beside) for load in turns(self.problem, i, first, last, beside)]
