"""`enumerate`: try every configuration, each with its exact best commitment. The oracle of the tests."""

from collections.abc import Callable, Iterator
from itertools import islice
from math import comb

from ...model.game import has_routes
from ..core.commitment import Finish, offer_best_total
from ..core.contract import UNLISTED, Search, Task
from ..core.problem import Problem

_BATCH_PRICES = 1000


def obstacle(task: Task) -> str | None:
    """Enumeration applies whenever the actions are listed."""
    return UNLISTED if has_routes(task.game) else None


def run(task: Task, search: Search) -> None:
    """Visit every configuration."""
    for _ in technique(task, search):
        search.checkpoint()


def technique(task: Task, search: Search) -> Iterator[float]:
    """The same, with a pause after each configuration, or for a total after each batch."""
    problem, total = task.problem, task.total
    remaining = configurations(problem, search.checkpoint)
    size = 1 + _BATCH_PRICES // _prices(problem) if total else 1
    while batch := [Finish(problem, configuration) for configuration in islice(remaining, size)]:
        if total:
            offer_best_total(batch, search, total)
        else:
            batch[0].offer(search)
        yield 1e-4 * len(batch)
    search.prove_optimal()


def count_configurations(problem: Problem, cap: int) -> int:
    """How many configurations there are, or `cap` if there are more."""
    total = 1
    for group in problem.classes:
        bars = min(len(group.actions) - 1, group.size)
        total *= comb(group.size + len(group.actions) - 1, bars) if bars < 64 else cap
        if total >= cap:
            return cap
    return total


def is_within(problem: Problem, work: int) -> bool:
    """Whether enumeration would look at fewer than `work` prices."""
    return count_configurations(problem, work) * _prices(problem) < work


def _prices(problem: Problem) -> int:
    return len(problem.names) + sum(len(group.actions) for group in problem.classes)


def configurations(
    problem: Problem, checkpoint: Callable[[], None] = lambda: None
) -> Iterator[list[dict[int, int]]]:
    """Every way to spread each class over its actions within the capacities, turned like an odometer."""
    spreads = [{0: group.size} for group in problem.classes]
    while True:
        if not problem.has_capacities or problem.fits(problem.loads(spreads)):
            yield [dict(spread) for spread in spreads]
        else:
            checkpoint()
        for spread, group in zip(spreads, problem.classes, strict=True):
            first = min(spread)
            moved = spread.pop(first)
            if first == len(group.actions) - 1:
                spread[0] = moved
                continue
            spread[first + 1] = spread.get(first + 1, 0) + 1
            if moved > 1:
                spread[0] = moved - 1
            break
        else:
            return
