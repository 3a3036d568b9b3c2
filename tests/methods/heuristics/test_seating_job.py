"""The seating walk as `auto` runs it, on a table of the likely loads."""

from contextlib import suppress
from fractions import Fraction
from itertools import islice

from support import new_search

from firstmover import FollowerClass, Game, Polynomial, Resource
from firstmover.generators import atlas_game
from firstmover.methods.core.commitment import Finish
from firstmover.methods.core.contract import Stopped
from firstmover.methods.heuristics import local_search
from firstmover.methods.heuristics.best_responses import first_equilibrium


def test_it_reaches_an_optimum_that_needs_many_loads_to_change():
    """Clause learning proves this bound for 200 classes on a ring. The other walks stay at 68.07."""
    task, search = new_search(atlas_game(603), mixed=False)
    assert first_equilibrium(task, search)
    steps = islice(local_search.seating_job(search, 0).steps, 400)
    assert any(search.upper == Fraction(1809562, 28561) for _ in steps)


def test_an_incumbent_beyond_its_table_does_not_stop_it():
    """Prices are flat, so every configuration is an equilibrium. She is best off alone on `r0`."""
    names = [f"r{i}" for i in range(10)]
    resources = {name: Resource(Polynomial([1]), Polynomial([0, 1])) for name in names}
    task, search = new_search(Game(resources, ["r0"], [FollowerClass("all", 200, names)]), mixed=False)
    Finish(task.problem, [dict.fromkeys(range(10), 20)]).offer(search)
    steps = local_search.seating_job(search, 0).steps
    next(steps)
    assert search.upper > 2
    Finish(task.problem, [{0: 1, 1: 199}]).offer(search)
    assert search.upper == 2
    with suppress(Stopped):
        list(islice(steps, 50))
    assert search.upper == 1


def test_it_ends_at_once_without_an_incumbent():
    _, search = new_search(atlas_game(603))
    assert list(local_search.seating_job(search, 0).steps) == []
