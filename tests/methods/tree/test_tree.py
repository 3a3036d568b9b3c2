"""The compiled branch and bound, against enumeration."""

import random
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate, islice

import pytest
from support import (
    CASES,
    EXPECTED,
    KINDS,
    enumerated,
    new_search,
    random_game,
    run_technique,
    tree_technique,
    with_controlled,
)

from firstmover import FollowerClass, Game, Polynomial, Resource, read_game
from firstmover.generators import class_game, general_game
from firstmover.generators.practice import tiny_practice_game
from firstmover.methods.core.commitment import Finish
from firstmover.methods.core.contract import Stopped, Task
from firstmover.methods.core.layout import Layout
from firstmover.methods.special.enumeration import configurations
from firstmover.methods.tree import fixed_point, leaves
from firstmover.methods.tree import search as tree_search
from firstmover.methods.tree.dive import Diver
from firstmover.methods.tree.finishing import finish_leaf
from firstmover.methods.tree.fixed_point import FixedPoint
from firstmover.methods.tree.rules.nogoods import NogoodStore
from firstmover.model.game import derived_game
from firstmover.model.parts import altered

both_rule_sets = pytest.mark.parametrize("by_thresholds", [False, True], ids=["pairwise", "thresholds"])
both_commitments = pytest.mark.parametrize("mixed", [True, False], ids=["mixed", "pure"])


COUNT_AT_MOST, COUNT_ABOVE, LOAD_IS = 4, 5, 12


def games(kind, by_thresholds, count):
    """Every other one has the keys of version 2, and every fifth a controlled player."""
    for seed in range(count):
        game = random_game(seed, kind, singleton=by_thresholds or None, size=seed % 8 == 0, richer=seed % 2)
        yield with_controlled(game) if seed % 5 == 4 else game


def assert_solves(game, by_thresholds, mixed):
    search = run_technique(tree_technique(by_thresholds), game, mixed)
    assert search.lower == search.upper == enumerated(game, mixed)


def optimum(finish, mixed):
    if mixed:
        solution = finish.best_mixed()
        cost = None if solution.point is None else solution.value
    else:
        cost = None if (b := finish.best_pure()) is None else Fraction(finish.action_costs[b])
    return None if cost is None else cost / finish.problem.leader_cost.scale


@both_commitments
@pytest.mark.parametrize("name", EXPECTED)
def test_known_values(name, mixed):
    game = read_game(CASES / name)
    for by_thresholds in {False, Task(game).problem.singleton_followers}:
        search = run_technique(tree_technique(by_thresholds), game, mixed)
        assert search.lower == search.upper == Fraction(EXPECTED[name]["mixed" if mixed else "pure"])


@both_rule_sets
@both_commitments
@pytest.mark.parametrize("kind", KINDS)
def test_agrees_with_enumeration(kind, mixed, by_thresholds):
    for game in games(kind, by_thresholds, 25):
        assert_solves(game, by_thresholds, mixed)


@both_rule_sets
@pytest.mark.parametrize("kind", KINDS)
def test_coarse_rounding_and_constant_pauses_lose_nothing(kind, by_thresholds, monkeypatch):
    monkeypatch.setattr(fixed_point, "PRICE_BITS", 3)
    monkeypatch.setattr(fixed_point, "PROBABILITY_BITS", 3)
    monkeypatch.setattr(tree_search, "MAX_QUEUED", 3)
    for name in ("SHORTEST_DIVE", "LONGEST_DIVE", "DIVE_LIMIT"):
        monkeypatch.setattr(tree_search, name, 0)
    for game in islice(games(kind, by_thresholds, 12), 1, None):
        assert_solves(game, by_thresholds, mixed=True)


@both_rule_sets
@both_commitments
@pytest.mark.parametrize("kind", KINDS)
def test_no_rule_drops_an_equilibrium_below_the_cutoff(kind, mixed, by_thresholds):
    """Not just the best one: every equilibrium survives all the rules, under a cutoff just above its cost."""
    tried = 0
    for game in games(kind, by_thresholds, 12):
        problem = Task(game).problem
        layout = Layout(problem)
        fixed = FixedPoint(layout, mixed, None)
        diver = Diver(layout.index, fixed.costs, NogoodStore(layout), by_thresholds, 0)
        for configuration in islice(configurations(problem), 400):
            if (cost := optimum(Finish(problem, configuration), mixed)) is None:
                continue
            counts, path = layout.index.counts(configuration), None
            for s, count in enumerate(counts):
                path = (path, COUNT_AT_MOST, s, count), COUNT_ABOVE, s, count - 1
            assert diver.dive(path, fixed.units(cost + Fraction(1, 10**40)), 10**12, 10**12)
            assert diver.at_leaf
            assert list(diver.node.count.low) == counts
            tried += 1
    assert tried >= 12


@pytest.mark.parametrize("kind", KINDS)
def test_a_nogood_covers_its_leaf_and_nothing_that_beats_the_incumbent(kind):
    widened = 0
    for game in islice(games(kind, False, 12), 1, None):
        task, search = new_search(game)
        search.checkpoint = lambda: None
        problem = task.problem
        layout = Layout(problem)
        finishes = [Finish(problem, configuration) for configuration in islice(configurations(problem), 150)]
        costs = [optimum(finish, True) for finish in finishes]
        for leaf in range(0, len(finishes), 7):
            nogood = finish_leaf(layout, finishes[leaf].configuration, None, search)
            inside = [
                k
                for k, finish in enumerate(finishes)
                if all(finish.configuration[t].get(a) for t, a in nogood.used)
                and all(covered[finish.loads[i]] for i, covered in nogood.loads.items())
            ]
            assert leaf in inside
            assert all(costs[k] is None or costs[k] >= search.upper for k in inside)
            widened += len(inside) > 1
    assert widened


@both_commitments
@pytest.mark.parametrize("classes", [1, 2, 3])
def test_the_two_rule_sets_agree_on_games_large_enough_to_split_thresholds(classes, mixed):
    for seed in range(25):
        game = class_game(16, classes, 3 + seed % 4, seed)
        pairwise, thresholds = (run_technique(tree_technique(rules), game, mixed) for rules in (False, True))
        assert pairwise.lower == pairwise.upper == thresholds.lower == thresholds.upper


def test_a_flat_face_of_optimal_commitments_is_not_bisected_for_ever():
    task, search = new_search(class_game(16, 3, 6, 15))
    with suppress(Stopped):
        for spent in accumulate(tree_technique(by_thresholds=True)(task, search)):
            assert spent < 5  # nominal seconds: counted work, not a clock
    assert search.solved


def test_a_dive_stays_short_when_wide_ranges_of_loads_shrink_slowly():
    lines = {"a": ([5, 2], [7, -1]), "b": ([6, 1], [7, 1]), "c": ([6, 1], [3, 1]), "d": ([0, 1], [4, -1])}
    game = Game(
        {name: Resource(*map(Polynomial, pair)) for name, pair in lines.items()},
        ["a", "b", "c"],
        [
            FollowerClass("x", 10_000, ["c", "b", ["a", "d"]]),
            FollowerClass("y", 10_000, ["d", ["c", "a"], ["c", "b"]]),
        ],
    )
    slices = []
    with suppress(Stopped):
        slices.extend(islice(tree_technique(by_thresholds=False)(*new_search(game)), 10))
    assert max(slices) < 0.3  # nominal seconds: counted work, not a clock


@pytest.mark.parametrize("kind", KINDS)
def test_the_leaves_are_the_equilibria_each_once(kind):
    for game in games(kind, False, 15):
        leader = altered(game.leader, actions=game.leader.actions[:1])
        problem = Task(derived_game(game.resources, leader, game.followers)).problem
        counts = Layout(problem).index.counts
        stable = [c for c in configurations(problem) if Finish(problem, c).best_deviation({0: 1}) is None]
        assert sorted(map(counts, leaves(problem, lambda: None))) == sorted(map(counts, stable))


@pytest.mark.parametrize("kind", KINDS)
def test_dives_from_the_shallowest_nodes_lose_nothing(kind, monkeypatch):
    for name in ("SHORTEST_DIVE", "LONGEST_DIVE", "SCOUT_FROM"):
        monkeypatch.setattr(tree_search, name, 0)
    for game in games(kind, False, 10):
        assert_solves(game, by_thresholds=False, mixed=True)


def test_rounding_hits_the_loads_that_branching_on_counts_misses():
    task, search = new_search(general_game(20, 60, 3, 103))
    with suppress(Stopped):
        for spent in accumulate(tree_technique(by_thresholds=False)(task, search)):
            assert spent < 5  # nominal seconds: counted work, not a clock
    assert search.solved


def test_the_separation_keeps_a_mixture_when_counts_overfill_a_class():
    """Other rules can place more followers than a class has. Shares once went negative, and then infinite."""
    for seed in (2, 17, 26, 28, 29):
        layout = Layout(Task(tiny_practice_game("grid", seed)).problem)
        fixed, rng = FixedPoint(layout, True, None), random.Random(seed)
        diver = Diver(layout.index, fixed.costs, NogoodStore(layout), False, 0)
        for _ in range(300):
            path = None
            for i in rng.sample(range(layout.index.resources), 3):
                path = path, LOAD_IS, i, rng.randint(0, 4)
            diver.refutes(path, fixed.units(None))
            assert all(
                0 <= share <= max(layout.index.class_size) + 1e-6 for share in diver.rules.separation.share
            )
