"""The repairing walk alone, against enumeration."""

import math

from support import KINDS, new_search, random_game, value

from firstmover.generators import atlas_game
from firstmover.methods.core.commitment import Finish
from firstmover.methods.core.fitting import first_fit
from firstmover.methods.core.layout import Layout
from firstmover.methods.heuristics.local_search.repair import RepairingWalk
from firstmover.methods.heuristics.local_search.tables import WalkTables


def walked(game, slices, work):
    """The cost of its best find. Each must be an equilibrium under the commitment that it was found for."""
    task, search = new_search(game, mixed=False)
    layout = Layout(task.problem)
    walk = RepairingWalk(WalkTables(layout, False), layout.index.counts(first_fit(task.problem)))
    best = math.inf
    for seed in range(slices):
        if (cost := walk.run(seed, 8, best - 1e-12, work)) < best:
            best, finish = cost, Finish(task.problem, layout.index.configuration(walk.counts))
            assert finish.best_deviation({list(walk.share).index(1): 1}) is None
            finish.offer(search)
            walk.start_from(walk.counts)
    return search.upper


def test_it_finds_most_pure_optima():
    games = [random_game(seed, KINDS[seed % 3], richer=seed % 2) for seed in range(40)]
    pairs = [(walked(game, 12, 1_000_000), value(game, "pure")) for game in games]
    assert all(found >= best for found, best in pairs)
    assert sum(found == best for found, best in pairs) >= 34


def test_it_reaches_equilibria_far_from_the_usual_loads():
    """Fifty small classes on bundles with steep costs, where shaking and settling stay above 180."""
    assert walked(atlas_game(55), 60, 5_000_000) < 175
