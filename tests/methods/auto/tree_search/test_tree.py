"""The compiled branch and bound, against enumeration."""

from contextlib import suppress
from fractions import Fraction
from itertools import accumulate, islice

import numpy as np
import pytest
from support import (
    CASES,
    EXPECTED,
    KINDS,
    new_search,
    random_game,
    run_technique,
    tree_technique,
    value,
    whole_windows,
)

from firstmover import FollowerClass, Game, Polynomial, Resource, read_game
from firstmover.generators import class_game
from firstmover.methods.auto.layout import Layout
from firstmover.methods.auto.tree_search import search as tree_search
from firstmover.methods.auto.tree_search import tables as tree_tables
from firstmover.methods.auto.tree_search.certificate import finish_leaf
from firstmover.methods.auto.tree_search.dive import LEAF, dive
from firstmover.methods.auto.tree_search.nogoods import NogoodStore
from firstmover.methods.auto.tree_search.state import ABOVE, AT_MOST, new_state
from firstmover.methods.auto.tree_search.tables import FixedPoint
from firstmover.methods.commitment import Finish
from firstmover.methods.contract import Stopped, Task
from firstmover.methods.enumeration import configurations

both_rule_sets = pytest.mark.parametrize("by_thresholds", [False, True], ids=["pairwise", "thresholds"])
both_commitments = pytest.mark.parametrize("mixed", [True, False], ids=["mixed", "pure"])


def games(kind, by_thresholds, count):
    return [
        random_game(seed, kind, singleton=by_thresholds or None, size=seed % 8 == 0) for seed in range(count)
    ]


def assert_solves(game, by_thresholds, mixed):
    search = run_technique(tree_technique(by_thresholds), game, mixed)
    assert search.lower == search.upper == value(game, "mixed" if mixed else "pure")


def optimum(finish, mixed):
    if mixed:
        solution = finish.best_mixed()
        cost = None if solution.point is None else solution.value
    else:
        cost = None if (b := finish.best_pure()) is None else Fraction(finish.action_costs[b])
    return None if cost is None else cost / finish.problem.leader_cost.scale


def flat(problem, configuration):
    return [
        counts.get(a, 0)
        for group, counts in zip(problem.classes, configuration, strict=True)
        for a in range(len(group.actions))
    ]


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
    monkeypatch.setattr(tree_tables, "PRICE_BITS", 3)
    monkeypatch.setattr(tree_tables, "PROBABILITY_BITS", 3)
    monkeypatch.setattr(tree_search, "MAX_QUEUED", 3)
    for name in ("SHORTEST_DIVE", "LONGEST_DIVE", "DIVE_LIMIT"):
        monkeypatch.setattr(tree_search, name, 0)
    for game in games(kind, by_thresholds, 12)[1:]:
        assert_solves(game, by_thresholds, mixed=True)


@both_rule_sets
@both_commitments
@pytest.mark.parametrize("kind", KINDS)
def test_no_rule_drops_an_equilibrium_below_the_cutoff(kind, mixed, by_thresholds):
    """Not just the best one: every equilibrium survives all the rules, under a cutoff just above its cost."""
    tried = 0
    for game in games(kind, by_thresholds, 12):
        problem = Task(game).problem
        layout = Layout(problem, whole_windows(problem))
        fixed = FixedPoint(layout, mixed, by_thresholds, None)
        tables = fixed.tables
        state = new_state(layout.shape, tables, 0)
        root = state.node.copy()
        for configuration in islice(configurations(problem), 400):
            if (cost := optimum(Finish(problem, configuration), mixed)) is None:
                continue
            counts = flat(problem, configuration)
            path = [
                (kind, tables.counts + s, n - kind) for s, n in enumerate(counts) for kind in (AT_MOST, ABOVE)
            ]
            state.node[:] = root
            cutoff = fixed.units(cost + Fraction(1, 10**40))
            outcome, _ = dive(
                *(layout.shape, tables, state, NogoodStore(layout.shape).packed(), np.array(path), cutoff),
                *(10**12, 10**12, *tree_search.rule_set(by_thresholds)),
            )
            assert outcome == LEAF
            assert state.low[tables.counts : tables.exceptions].tolist() == counts
            tried += 1
    assert tried >= 12


@pytest.mark.parametrize("kind", KINDS)
def test_a_nogood_covers_its_leaf_and_nothing_that_beats_the_incumbent(kind):
    widened = 0
    for game in games(kind, False, 12)[1:]:
        task, search = new_search(game)
        search.checkpoint = lambda: None
        problem = task.problem
        layout = Layout(problem, whole_windows(problem))
        tables = FixedPoint(layout, True, False, None).tables
        finishes = [Finish(problem, configuration) for configuration in islice(configurations(problem), 150)]
        costs = [optimum(finish, True) for finish in finishes]
        values = [np.array([0] * tables.counts + flat(problem, finish.configuration)) for finish in finishes]
        for leaf in range(0, len(finishes), 7):
            conditions, covered = finish_leaf(layout, tables, values[leaf], search)
            inside = [
                k
                for k, finish in enumerate(finishes)
                if all(
                    values[k][~c] > 0 if c < 0 else covered[layout.options(c).start + finish.loads[c]]
                    for c in conditions
                )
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
