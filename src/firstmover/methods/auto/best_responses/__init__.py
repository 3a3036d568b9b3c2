"""A first equilibrium at once, by exact best responses."""

from collections.abc import Iterator

from ....model.costs import cost_range
from ...commitment import Finish
from ...contract import Search, Task
from ...fitting import first_fit
from ...problem import Configuration, Problem
from ..load_windows.filling import equilibrium

SECONDS_PER_PRICE = 2e-7


def first_equilibria(task: Task, search: Search) -> Iterator[float]:
    """Let the followers settle under each pure commitment in turn, the most promising first."""
    problem = task.problem
    actions = range(len(problem.leader_actions))
    size = sum(len(action) for group in problem.classes for action in group.actions)
    order = sorted(actions, key=problem.action_costs([0] * len(problem.names)).__getitem__)
    configuration: Configuration = first_fit(problem, search.checkpoint)
    while order:
        b = order.pop(0)
        if not problem.plain:
            configuration = moved = [dict(counts) for counts in configuration]
            while move := Finish(problem, moved).best_deviation({b: 1}):
                search.checkpoint()
                moved[move.group][move.source] -= 1
                moved[move.group][move.target] = moved[move.group].get(move.target, 0) + 1
        elif problem.singleton_followers and problem.increasing:
            configuration = equilibrium(problem, b, search.checkpoint)
        else:
            configuration = settle(problem, b, configuration, search)
        finish = Finish(problem, configuration)
        finish.offer(search)
        order.sort(key=finish.action_costs.__getitem__)
        yield 1e-4 + 100 * size * SECONDS_PER_PRICE


def settle(problem: Problem, action: int, start: Configuration, search: Search) -> Configuration:
    """Move followers to their best responses until none gains. Rosenthal's potential falls at each move."""
    configuration = [dict(counts) for counts in start]
    crowd = problem.loads(configuration)
    for i in problem.leader_actions[action]:
        crowd[i] += 1
    stay = [problem.cost(i, load) for i, load in enumerate(crowd)]
    join = [problem.cost(i, load + 1) for i, load in enumerate(crowd)]
    moved = True
    while moved:
        moved = False
        for group, counts in zip(problem.classes, configuration, strict=True):
            waiting = list(counts)
            while waiting:
                search.checkpoint()
                source = waiting.pop()
                held, prices = group.actions[source], join.copy()
                for i in held:
                    prices[i] = stay[i]
                totals = [sum(map(prices.__getitem__, other)) for other in group.actions]
                target = totals.index(min(totals))
                if totals[target] == totals[source]:
                    continue
                left, entered = set(held) - set(group.actions[target]), set(group.actions[target]) - set(held)
                movers, moved = _sure_movers(problem, crowd, left, entered, counts[source]), True
                counts[target] = counts.get(target, 0) + movers
                counts[source] -= movers
                if counts[source]:
                    waiting.append(source)
                else:
                    del counts[source]
                for i in left | entered:
                    crowd[i] += movers if i in entered else -movers
                    stay[i], join[i] = problem.cost(i, crowd[i]), problem.cost(i, crowd[i] + 1)
    return configuration


def _sure_movers(problem: Problem, crowd: list[int], left: set[int], entered: set[int], most: int) -> int:
    """A number of followers who each gain by the same move, one after another, given that the first does."""
    forms, movers = problem.cost.forms, 1
    while most > 8 and (more := 2 * movers) <= most:
        saved = sum(cost_range(forms[i], crowd[i] - more + 1, crowd[i])[0] for i in left)
        if saved <= sum(cost_range(forms[i], crowd[i] + 1, crowd[i] + more)[1] for i in entered):
            break
        movers = more
    return movers
