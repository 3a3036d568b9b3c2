"""The rules at nodes that still hold many configurations, which is where they narrow and not just check."""

import random
from fractions import Fraction
from itertools import islice

import pytest
from support import KINDS, random_game, with_controlled

from firstmover.methods.core.commitment import Finish
from firstmover.methods.core.contract import Task
from firstmover.methods.core.layout import Layout
from firstmover.methods.special.enumeration import configurations
from firstmover.methods.tree.dive import Diver
from firstmover.methods.tree.fixed_point import FixedPoint
from firstmover.methods.tree.rows.guide import LinearDiver
from firstmover.methods.tree.rules.nogoods import NogoodStore

PROBABILITY_AT_MOST, COUNT_AT_MOST, LOAD_AT_MOST = 0, 4, 16
"""The next number is the opposite test."""
RULES = {"pairwise": (Diver, False), "thresholds": (Diver, True), "linear": (LinearDiver, False)}


def equilibria(problem, mixed):
    """Each configuration that some commitment makes stable, with the best such commitment and its cost."""
    for configuration in islice(configurations(problem), 600):
        finish = Finish(problem, configuration)
        if mixed and (solution := finish.best_mixed()).point is not None:
            yield finish, solution.point, solution.value
        elif not mixed and (b := finish.best_pure()) is not None:
            yield finish, {b: 1}, Fraction(finish.action_costs[b])


def path_above(rng, counts, loads, shares):
    """A few decisions that are all true of one equilibrium, and mostly only just."""
    path = None
    for _ in range(rng.choice([0, 1, 2, 3, 5, 8])):
        test, values = rng.choice(
            [(COUNT_AT_MOST, counts), (LOAD_AT_MOST, loads), (PROBABILITY_AT_MOST, shares)]
        )
        subject, loose = rng.randrange(len(values)), rng.choice([0, 0, 0, 1])
        if rng.random() < 0.5:
            path = path, test, subject, -(-values[subject] // 1) + loose
        else:
            path = path, test + 1, subject, values[subject] // 1 - 1 - loose
    return path


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("mixed", [True, False], ids=["mixed", "pure"])
@pytest.mark.parametrize("kind", KINDS)
def test_every_equilibrium_below_the_cutoff_stays_inside_each_of_its_ancestors(kind, mixed, rules):
    rng, (diver_type, by_thresholds), narrowed = random.Random(0), RULES[rules], 0
    for seed in range(14):
        game = random_game(
            seed, kind, singleton=by_thresholds or None, increasing=seed % 3 == 0, size=1, richer=seed % 2
        )
        problem = Task(with_controlled(game) if seed % 5 == 4 else game).problem
        layout = Layout(problem)
        fixed = FixedPoint(layout, mixed, None)
        diver = diver_type(layout.index, fixed.costs, NogoodStore(layout), by_thresholds, 0)
        for finish, strategy, cost in islice(equilibria(problem, mixed), 25):
            cost /= problem.leader_cost.scale
            counts, node = layout.index.counts(finish.configuration), diver.node
            shares = [strategy.get(b, 0) * fixed.costs.one for b in range(layout.index.actions)]
            for _ in range(6):
                path = path_above(rng, counts, finish.loads, shares)
                assert not diver.refutes(path, fixed.units(cost + Fraction(1, 10**40)))
                assert fixed.cost(diver.bound) <= cost
                for ranges, values in ((node.count, counts), (node.probability, shares)):
                    assert all(ranges.low[k] <= value <= ranges.high[k] for k, value in enumerate(values))
                live = [[layout.index.load[o] for o in node.options(i)] for i in range(len(finish.loads))]
                assert all(load in own for load, own in zip(finish.loads, live, strict=True))
                narrowed += len(live) < sum(map(len, live)) < layout.index.options
    assert narrowed > 20
