"""`auto`: the techniques that suit a game. `schedule` shares the time among them."""

from collections.abc import Iterator

from ..model.game import has_routes
from . import tree
from .core.contract import Method, PartSearch, Search, Task, running
from .core.layout import MAX_OPTIONS, count_options
from .core.names import (
    CLAUSE_LEARNING,
    ENUMERATION,
    EQUILIBRIUM_SEARCH,
    KNAPSACK_SEARCH,
    LEVEL_SEARCH,
    LINEAR_SEARCH,
    LOCAL_SEARCH,
    PROBING,
    SUMMED_BOUND,
    TREE_SEARCH,
)
from .core.problem import Problem
from .core.schedule import Job, next_slice, run_workers
from .expectations import (
    LIKELY,
    LONG_SHOT,
    RUNNER_UP,
    faith_in_tables,
    favourites,
    has_few,
    has_narrow_windows,
    is_crowded,
    needs_places,
    needs_rows,
)
from .floor import Floor
from .heuristics import local_search
from .heuristics.best_responses import first_equilibrium
from .networks import joint_routes
from .special import clause_learning, enumeration, greedy, knapsack_search, totals
from .tree import level_search, ranges, rows
from .tree.layouts import Layouts

ENUMERATION_WORK = 1000
"""Up to this many prices, trying every configuration is quicker than setting up a search."""
HEAVY_ENUMERATION = 100
"""This many times as many configurations are worth trying, if a few heavy followers make the loads many."""
LAST_RESORT = 10**7
"""If the tree search fails, enumeration goes on with fewer configurations than this."""
LIBRARY_SECONDS = 0.1
"""Loading NumPy."""
FLOOR_SECONDS = 0.04

Schedules = list[list[Job]]
"""The jobs of each worker."""


def obstacle(task: Task) -> str | None:
    """`auto` applies to every game."""
    return None


def run(task: Task, search: Search) -> None:
    """Take a direct method if one fits. Otherwise begin the portfolio, or go on with it."""
    if method := direct_method(task):
        with running("greedy" if method is greedy else ENUMERATION):
            method.run(task, search)
    else:
        for schedules in search.resumed(lambda: stages(task, search)):
            run_workers(schedules, search)


def direct_method(task: Task) -> Method | None:
    """The method that needs no search, if there is one."""
    if has_routes(task.game):
        return None
    if not task.total and greedy.obstacle(task) is None:
        return greedy
    return enumeration if enumeration.is_within(task.problem, ENUMERATION_WORK) else None


def stages(task: Task, search: Search) -> list[Schedules]:
    """First until there is an equilibrium, and then to the end."""
    floor = Floor(task, search)
    if has_routes(task.game):
        parts = {SUMMED_BOUND: floor.bounding(), EQUILIBRIUM_SEARCH: floor.trials()}
        jobs = [Job(name, steps, FLOOR_SECONDS, complete=False) for name, steps in parts.items()]
        jobs += _reallocation(task, floor)
        if joint_routes.suits(task):
            jobs.append(Job("joint-route search", joint_routes.technique(task, search), faith=1))
        return [[[Job(EQUILIBRIUM_SEARCH, floor.first())]], [jobs]]
    problem, layouts = task.problem, Layouts(task.problem, search.checkpoint)
    if task.total:
        schedules = [[totals.job(task, search)], *([] for _ in range(1, task.workers))]
    else:
        schedules = tabulating(task, search, layouts)
    if task.mixed and len(problem.leader_actions) > 1:
        pure = PartSearch(search, task.pure())
        steps = _in_turns(_trees(pure.task, pure, layouts)[0], pure)
        schedules[0].append(
            Job("pure search", steps, LIBRARY_SECONDS + 2 * tree.seconds(layouts), complete=False)
        )
    schedules[-1] += _for_any_size(task, search, floor)
    if _are_few_and_heavy(problem):  # with a second's head start, as the others' first slices are long
        schedules[0].insert(0, Job(ENUMERATION, enumeration.technique(task, search), faith=1, waited=-1))
    for jobs, further in zip(schedules, search.further_jobs(), strict=False):
        jobs += further
    return [[[Job(EQUILIBRIUM_SEARCH, _first(task, search, floor))]], schedules]


def _are_few_and_heavy(problem: Problem) -> bool:
    """The other techniques range over loads, most of which no configuration then has."""
    most = min(HEAVY_ENUMERATION * ENUMERATION_WORK, 10 * count_options(problem))
    return problem.weighted and enumeration.count_configurations(problem, most) < most


def _for_any_size(task: Task, search: Search, floor: Floor) -> list[Job]:
    """The techniques that hold no table of loads. They share the floor, so they share a thread."""
    problem = task.problem
    few = has_few(problem) and not task.total
    faith = LIKELY * (1.0 if task.total else 1 - faith_in_tables(problem))
    jobs = [
        Job(
            EQUILIBRIUM_SEARCH,
            floor.trials(),
            faith=RUNNER_UP * max(faith, LIKELY * is_crowded(problem)),
            complete=False,
        ),
        Job(
            SUMMED_BOUND,
            floor.bounding(),
            faith=LIKELY if task.total else RUNNER_UP * (not few),
            complete=False,
        ),
    ]
    if problem.classes and problem.singleton_followers and problem.all_selfish and not task.total:
        jobs.append(Job("chain bound", floor.chaining(), faith=faith, complete=False))
    jobs += _reallocation(task, floor, faith=RUNNER_UP * (not few))
    for rank, job in enumerate(ranges.jobs(task, search, floor.settle_from)):
        job.faith = faith * RUNNER_UP**rank
        jobs.append(job)
    for job in jobs:
        job.setup += FLOOR_SECONDS
        job.waited = LONG_SHOT * (1 if few else (1 - faith / LIKELY) ** 2 / 2)
        if job.name == PROBING and needs_places(problem):
            job.faith, job.steady = max(job.faith, LIKELY**2), True
            job.waited = min(job.waited, LONG_SHOT / 4)
    return jobs


def _reallocation(task: Task, floor: Floor, faith: float = 0.0) -> list[Job]:
    """It needs capacities, and followers who are all selfish."""
    game = task.game
    capacities = any(resource.capacity is not None for resource in game.resources.values())
    job = Job("reallocation", floor.reallocating(), LIBRARY_SECONDS, faith, complete=False)
    return [job] if capacities and all(group.selfish for group in game.followers) else []


def _first(task: Task, search: Search, floor: Floor) -> Iterator[float]:
    """Exact best responses are quicker than loading the floor, unless they take many steps."""
    if search.incumbent is None and not first_equilibrium(task, search, LIBRARY_SECONDS):
        yield from floor.first()


def _in_turns(jobs: list[Job], search: Search) -> Iterator[float]:
    """Some jobs as one technique, which ends when they have closed their own search."""
    while jobs and not search.solved:
        yield next_slice(jobs, search)


def tabulating(task: Task, search: Search, layouts: Layouts) -> Schedules:
    """The techniques that list the prices at every load, or at every load in a window."""
    problem, schedules = task.problem, _trees(task, search, layouts)
    if count_options(problem) <= MAX_OPTIONS:
        for worker, jobs in enumerate(schedules):
            steps = local_search.technique(layouts, search, _seed(task, worker))
            jobs.insert(0, Job(LOCAL_SEARCH, steps, layouts.seconds(), trickle=0.2, complete=False))
    if local_search.suits_seating(problem):
        schedules[0].append(local_search.seating_job(search, task.seed))
    if knapsack_search.suits(task):
        schedules[-1].append(Job(KNAPSACK_SEARCH, knapsack_search.technique(task, search), 0.02, sudden=True))
    if clause_learning.suits(task):
        steps, setup = clause_learning.technique(task, search), clause_learning.seconds(problem)
        schedules[-1].append(
            Job(CLAUSE_LEARNING, steps, setup, sudden=True, waited=LONG_SHOT * needs_rows(problem))
        )
    return _ranked(schedules, problem)


def _trees(task: Task, search: Search, layouts: Layouts) -> Schedules:
    problem, narrow = task.problem, has_narrow_windows(task.problem)
    schedules: Schedules = [[] for _ in range(task.workers)]
    if narrow or count_options(problem) <= MAX_OPTIONS:
        shared, setup = tree.shared_tree(search, layouts), tree.seconds(layouts)
        for worker, jobs in enumerate(schedules):
            jobs.append(Job(TREE_SEARCH, shared.technique(_seed(task, worker)), setup))
        if enumeration.count_configurations(problem, LAST_RESORT) < LAST_RESORT:
            schedules[0][0].successor = Job(ENUMERATION, enumeration.technique(task, search))
    if level_search.suits(task):
        schedules[0].append(
            Job(LEVEL_SEARCH, level_search.technique(task, search), waited=2 * LONG_SHOT * narrow)
        )
    if rows.suits(problem):
        shared = rows.shared_tree(search, layouts)
        setup, delay = rows.seconds(problem), LONG_SHOT * (not needs_rows(problem))
        for worker, jobs in enumerate(schedules):
            jobs.append(Job(LINEAR_SEARCH, shared.technique(worker), setup, waited=delay))
    return _ranked(schedules, problem)


def _ranked(schedules: Schedules, problem: Problem) -> Schedules:
    jobs = [job for own in schedules for job in own]
    names = [name for name in favourites(problem) if any(job.name == name for job in jobs)]
    for job in jobs:
        if job.name in names:
            job.faith = faith_in_tables(problem) * RUNNER_UP ** names.index(job.name)
        if job.name == TREE_SEARCH and has_narrow_windows(problem) and not has_few(problem):
            job.faith = max(job.faith, LIKELY)  # its tables are small in any crowd
    return schedules


def _seed(task: Task, worker: int) -> int:
    return (task.seed + 7919 * worker) % (2**31 - 2)
