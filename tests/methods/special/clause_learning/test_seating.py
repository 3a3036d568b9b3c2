"""The matching search against enumeration, one box at a time."""

import random

import pytest
from support import new_search

from firstmover import FollowerClass, Game, Polynomial, Resource
from firstmover.methods.core.commitment import Finish
from firstmover.methods.core.layout import Layout
from firstmover.methods.special.clause_learning import seating
from firstmover.methods.special.clause_learning.box import Box
from firstmover.methods.special.clause_learning.rows import Rows
from firstmover.methods.special.enumeration import configurations


def crowded(seed):
    """Classes of several followers on five sites with near-equal slopes, so that many equilibria exist."""
    rng, sites = random.Random(seed), list("abcde")
    resources = {name: Resource(Polynomial([rng.randint(0, 4), rng.randint(2, 3)])) for name in sites}
    extra = [{name: rng.randint(0, 2) * (seed % 2) for name in sites} for _ in range(5)]
    classes = [
        FollowerClass(f"c{t}", rng.randint(2, 5), rng.sample(sites, 2), extra_cost=extra[t]) for t in range(5)
    ]
    return Game(resources, ["a"], classes)


@pytest.mark.parametrize("loose_first", [False, True])
@pytest.mark.parametrize("budget", [1e-9, 1])
@pytest.mark.parametrize("seed", range(12))
def test_a_load_is_refuted_exactly_when_no_equilibrium_has_it(seed, budget, loose_first, monkeypatch):
    """With the tiny budget, each slice is one conflict and forgets the activities."""
    monkeypatch.setattr(seating, "RESTART", 1)
    task, search = new_search(crowded(seed), mixed=False)
    problem = task.problem
    finishes = [Finish(problem, each) for each in configurations(problem)]
    prices = {finish.action_costs[0] for finish in finishes if not finish.best_deviation({0: 1})}
    rows = Rows(Layout(problem))
    for load, price in enumerate(rows.price[0]):
        box = Box(rows, 0, price, price, pure=True)
        box.low[0] = box.high[0] = load
        one = seating.Seating(box, problem.greatest_load)
        one.slices, one.effort = int(loose_first), 0
        while not one.refuted and one.configuration is None:
            one.run(budget, search)
        assert one.refuted == (price not in prices)
        for found in filter(None, [one.guess, one.configuration]):
            finish = Finish(problem, found)
            assert finish.best_deviation({0: 1}) is None
            assert finish.action_costs[0] == price or (found is one.guess and finish.action_costs[0] < price)
