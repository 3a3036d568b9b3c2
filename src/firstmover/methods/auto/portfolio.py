"""`auto`: choose the techniques that suit a game, and share the time among them."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from ...model.game import Game, has_routes
from .. import enumeration, greedy
from ..contract import Search, Task
from . import clause_learning, knapsack_search
from .best_responses import first_equilibria
from .compiled import MAX_OPTIONS, Compiled, by_thresholds, comparisons, options
from .schedule import Job, run_workers, take_turns

ENUMERATION_WORK = 30_000
"""Up to this many prices, trying every configuration is quicker than loading compiled code."""
LAST_RESORT = 10**7
"""If the tree search fails, enumeration goes on with fewer configurations than this."""
CROWDED = 20_000
"""From this many options, the bound for routes serves games with listed actions too."""
SLOW_COMPARISONS = 20_000
"""From this many comparisons a round the tree seldom closes, and the other techniques get most time."""


def obstacle(task: Task) -> str | None:
    """`auto` applies to every game."""
    return None


def run(task: Task, search: Search) -> None:
    """Take a direct method if one fits. Otherwise find an equilibrium, then run the portfolio."""
    if has_routes(task.game):
        take_turns([Job("route search", _route_search(task, search))], search)
    elif greedy.obstacle(task) is None:
        greedy.run(task, search)
    elif enumeration.is_within(task.problem, ENUMERATION_WORK):
        enumeration.run(task, search)
    else:
        responses = first_equilibria(task, search)
        take_turns([Job("best-response search", islice(responses, 1))], search)
        compiled = Compiled(search)
        schedules = [_compiled_jobs(task, search, compiled, worker) for worker in range(task.workers)]
        schedules[0].append(Job("best-response search", responses, share=0.05, due=0.5))
        _add_exact_jobs(task, search, schedules)
        run_workers(schedules, search)


def _route_search(task: Task, search: Search) -> Iterator[float]:
    from ..route_search.routes import technique

    yield from technique(task, search)


def _compiled_jobs(task: Task, search: Search, compiled: Compiled, worker: int) -> list[Job]:
    seed = (task.seed + 7919 * worker) % (2**31 - 2)
    jobs = [Job("tree search", compiled.tree_search(seed))]
    if worker == 0 and enumeration.count_configurations(task.problem, LAST_RESORT) < LAST_RESORT:
        jobs[0].successor = Job("enumeration", enumeration.technique(task, search))
    if options(task.problem) <= MAX_OPTIONS:
        slow_tree = comparisons(task.problem) > SLOW_COMPARISONS and not task.problem.increasing
        share = 0.1 if by_thresholds(task.problem) else 3 if slow_tree else 0.7
        jobs.insert(0, Job("local search", compiled.local_search(seed), share))
    return jobs


def _add_exact_jobs(task: Task, search: Search, schedules: list[list[Job]]) -> None:
    """Increasing costs allow more techniques. They join the last worker once the tree has had a try."""
    problem, jobs = task.problem, schedules[-1]
    if problem.increasing and not problem.singleton_followers and options(problem) > CROWDED:
        jobs.insert(0, Job("route search", _route_search(task, search), share=4))
    if knapsack_search.suits(task):
        jobs.append(Job("knapsack search", knapsack_search.technique(task, search), share=2, due=0.05))
    if clause_learning.suits(task):
        learning = Job("clause-learning search", clause_learning.technique(task, search), share=4, due=0.3)
        if by_thresholds(problem):
            learning.share, learning.due = 0.5, 3
        elif comparisons(problem) > SLOW_COMPARISONS:
            for job in jobs:
                job.due += 2
            learning.share, learning.due = 20, 0
        jobs.append(learning)


def warm_up() -> None:
    """Compile the kernels, or load them from the disk cache, so that no later search waits for them."""

    def trial(action: list[str]) -> Search:
        game = Game({"a": 1, "b": 2, "c": 3}, ["a", "b"], [{"count": 2, "actions": [action, "b"]}])
        return Search(Task(game), math.inf, Fraction(0))

    list(islice(Compiled(trial(["a"])).local_search(0), 3))
    next(Compiled(trial(["a"])).tree_search(0))
    next(Compiled(trial(["a", "c"])).tree_search(0))
    clause_learning.warm_up(trial(["a"]))
