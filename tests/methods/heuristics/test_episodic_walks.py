"""The repairing, the smoothed and the seating walk, each alone, against enumeration."""

import math
from itertools import combinations

import pytest
from support import KINDS, new_search, random_game, value

from firstmover import FollowerClass, Game, Resource
from firstmover.generators import atlas_game, general_game
from firstmover.methods.core.commitment import Finish
from firstmover.methods.core.fitting import first_fit
from firstmover.methods.core.layout import Layout
from firstmover.methods.heuristics.local_search.repair import RepairingWalk
from firstmover.methods.heuristics.local_search.seating import SeatingWalk
from firstmover.methods.heuristics.local_search.smoothed import SmoothedWalk
from firstmover.methods.heuristics.local_search.tables import WalkTables


def walked(kind, game, slices, work):
    """The cost of its best find. Each must be an equilibrium under the commitment that it was found for."""
    task, search = new_search(game, mixed=False)
    layout = Layout(task.problem)
    walk = kind(tables := WalkTables(layout, False), layout.index.counts(first_fit(task.problem)))
    best = math.inf
    for seed in range(slices):
        if (cost := walk.run(seed, 0.5 if kind is SeatingWalk else 8, best - 1e-12, work)) < best:
            best, finish = cost, Finish(task.problem, layout.index.configuration(walk.counts))
            assert finish.best_deviation({list(walk.share).index(1): 1}) is None
            finish.offer(search)
            assert tables.scaled(search.upper) <= cost + 1e-9
            if kind is not SmoothedWalk:
                walk.start_from(walk.counts)
    return search.upper


@pytest.mark.parametrize("kind", [RepairingWalk, SmoothedWalk])
def test_it_finds_most_pure_optima(kind):
    games = [random_game(seed, KINDS[seed % 3], richer=seed % 2) for seed in range(40)]
    pairs = [(walked(kind, game, 12, 1_000_000), value(game, "pure")) for game in games]
    assert all(found >= best for found, best in pairs)
    assert sum(found == best for found, best in pairs) >= 34


@pytest.mark.parametrize(("increasing", "most"), [(True, 39), (False, 32)])
def test_seating_finds_most_pure_optima_of_singleton_followers(increasing, most):
    games = [
        random_game(seed, KINDS[seed % 3], singleton=True, increasing=increasing, size=1, richer=seed % 2)
        for seed in range(40)
    ]
    pairs = [(walked(SeatingWalk, game, 20, 1_000_000), value(game, "pure")) for game in games]
    assert all(found >= best for found, best in pairs)
    assert sum(found == best for found, best in pairs) >= most


def test_repairing_reaches_equilibria_far_from_the_usual_loads():
    """Fifty small classes on bundles with steep costs, where shaking and settling stay above 180."""
    assert walked(RepairingWalk, atlas_game(55), 60, 5_000_000) < 175


def test_smoothing_reaches_rare_loads_of_rugged_costs():
    """The tree's first bound on this game is 98, which needs five given loads at once."""
    assert walked(SmoothedWalk, general_game(20, 60, 5, 103), 100, 10_000_000) == 98


@pytest.mark.parametrize("kind", [RepairingWalk, SmoothedWalk])
def test_a_slice_stays_near_its_budget_among_many_actions(kind):
    """Comparing all pairs of these 1,820 actions would take 20 million units of work."""
    names = [f"r{i}" for i in range(16)]
    actions = [list(action) for action in combinations(names, 4)]
    resources = {name: Resource([(7 * i + 5 * x * x) % 23 for x in range(9)]) for i, name in enumerate(names)}
    problem = new_search(Game(resources, actions[:3], [FollowerClass("all", 8, actions)]))[0].problem
    layout = Layout(problem)
    walk = kind(tables := WalkTables(layout, False), layout.index.counts(first_fit(problem)))
    for seed in range(20):
        walk.run(seed, 8, min(tables.bounds) + 0.01, 100_000)
        assert 0 < walk.work < 2_000_000
