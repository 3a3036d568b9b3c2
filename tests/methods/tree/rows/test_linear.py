"""The linear search, against enumeration."""

from fractions import Fraction
from itertools import islice

import pytest
from support import KINDS, enumerated, random_game, run_technique, with_controlled

from firstmover.generators.practice import practice_game, tiny_practice_game
from firstmover.methods.core.commitment import Finish
from firstmover.methods.core.contract import Task
from firstmover.methods.core.layout import Layout
from firstmover.methods.special.enumeration import configurations
from firstmover.methods.tree import fixed_point, rows, shaving
from firstmover.methods.tree import search as tree_search
from firstmover.methods.tree.dive import COUNT_TEST, Diver
from firstmover.methods.tree.layouts import Layouts
from firstmover.methods.tree.rows import memory
from firstmover.methods.tree.rows.guide import LinearDiver
from firstmover.methods.tree.rules.nogoods import NogoodStore

both_commitments = pytest.mark.parametrize("mixed", [True, False], ids=["mixed", "pure"])
IS_CHEAPEST = 11


def technique(task, search):
    return rows.shared_tree(search, Layouts(task.problem, search.checkpoint)).technique(task.seed)


def games(kind, count):
    """The rows hold for any costs, so only half of these increase."""
    for seed in range(count):
        game = random_game(seed, kind, increasing=seed % 4 < 2, size=seed % 8 == 0, richer=seed % 2)
        yield with_controlled(game) if seed % 5 == 4 else game


def assert_solves(game, mixed):
    search = run_technique(technique, game, mixed)
    assert search.lower == search.upper == enumerated(game, mixed)


@both_commitments
@pytest.mark.parametrize("kind", KINDS)
def test_agrees_with_enumeration(kind, mixed):
    for game in games(kind, 20):
        assert_solves(game, mixed)


@both_commitments
@pytest.mark.parametrize("family", ["queues", "latencies", "dummy-latencies", "bundles", "grid", "stages"])
def test_agrees_with_enumeration_on_games_from_practice(family, mixed):
    for seed in range(4):
        assert_solves(tiny_practice_game(family, seed), mixed)


@pytest.mark.parametrize("kind", KINDS)
def test_coarse_rounding_shaving_pauses_and_forgetting_lose_nothing(kind, monkeypatch):
    monkeypatch.setattr(fixed_point, "PRICE_BITS", 3)
    monkeypatch.setattr(memory, "MAX_BYTES", 0)
    monkeypatch.setattr(shaving, "DELAY", -1e9)
    for name in ("SHORTEST_DIVE", "LONGEST_DIVE", "DIVE_LIMIT"):
        monkeypatch.setattr(tree_search, name, 0)
    for game in islice(games(kind, 10), 1, None):
        assert_solves(game, mixed=True)


@both_commitments
@pytest.mark.parametrize("kind", KINDS)
def test_no_row_cuts_off_an_equilibrium_below_the_cutoff(kind, mixed):
    """Every equilibrium survives, with a valid bound, as its counts are decided one by one."""
    tried = 0
    for game in games(kind, 10):
        problem = Task(game).problem
        layout = Layout(problem)
        fixed = fixed_point.FixedPoint(layout, mixed, None)
        diver = LinearDiver(layout.index, fixed.costs, NogoodStore(layout), False, 0)
        for configuration in islice(configurations(problem), 200):
            finish = Finish(problem, configuration)
            if mixed and (solution := finish.best_mixed()).point is not None:
                cost = solution.value
            elif not mixed and (b := finish.best_pure()) is not None:
                cost = Fraction(finish.action_costs[b])
            else:
                continue
            cost, tried = cost / problem.leader_cost.scale, tried + 1
            anchor = finish.action_costs.index(min(finish.action_costs))
            path = (None, IS_CHEAPEST, anchor, 0) if mixed and tried % 2 else None
            for s, count in enumerate(layout.index.counts(configuration)):
                assert not diver.refutes(path, fixed.units(cost + Fraction(1, 10**40)))
                assert fixed.cost(diver.bound) <= cost
                path = (path, COUNT_TEST, s, count), COUNT_TEST + 1, s, count - 1
    assert tried >= 10


def test_the_summed_conditions_bound_a_crowd_far_better_than_the_rules_alone():
    layout = Layout(Task(practice_game("bundles", 1, 1)).problem)
    fixed, bounds = fixed_point.FixedPoint(layout, False, None), []
    for kind in (Diver, LinearDiver):
        diver = kind(layout.index, fixed.costs, NogoodStore(layout), False, 0)
        assert not diver.refutes((None, 1, 0, 2), fixed.units(None))  # she plays her first action
        bounds.append(fixed.cost(diver.bound))
    assert bounds[1] > 1.5 * bounds[0]
