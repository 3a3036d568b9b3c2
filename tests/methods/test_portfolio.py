"""`auto` as a whole, kept from enumerating, and its first equilibria and local search."""

import math
import random
from contextlib import suppress
from fractions import Fraction
from itertools import islice

import pytest
from support import KINDS, new_search, random_game, value

from firstmover import FollowerClass, Game, Polynomial, Resource, check, solve
from firstmover.generators import class_game, general_game, scale_game
from firstmover.methods import portfolio
from firstmover.methods.core.contract import Search, Stopped
from firstmover.methods.heuristics import local_search
from firstmover.methods.heuristics.best_responses import first_equilibrium
from firstmover.methods.tree import SharedTree
from firstmover.methods.tree.layouts import Layouts


@pytest.fixture(autouse=True)
def never_enumerate(monkeypatch):
    monkeypatch.setattr(portfolio, "ENUMERATION_WORK", 0)


def proved(game, commitment="mixed", **options):
    result = solve(game, commitment, time_limit=300, **{"workers": 1, **options})
    assert (result.status, result.proof, result.notes) == ("optimal", "exact", ())
    assert check(game, result) == []
    return result


def disguised(game, seed, factor=1):
    """The same game with new names, everything reordered, and every cost multiplied by `factor`."""
    rng = random.Random(seed)

    def shuffled(items):
        return rng.sample(list(items), len(items))

    new = {name: f"x{k}" for k, name in enumerate(shuffled(game.resources))}

    def actions(player):
        return [[new[name] for name in shuffled(action)] for action in shuffled(player.actions)]

    resources = {
        new[name]: Resource(*([factor * c for c in cost.values] for cost in (part.cost, part.leader_cost)))
        for name, part in shuffled(game.resources.items())
    }
    classes = [FollowerClass(f"y{t}", g.count, actions(g)) for t, g in enumerate(shuffled(game.followers))]
    return Game(resources, actions(game.leader), classes)


@pytest.mark.parametrize("commitment", ["mixed", "pure"])
@pytest.mark.parametrize("kind", KINDS)
def test_agrees_with_enumeration(kind, commitment):
    for seed in range(100, 115):
        game = random_game(seed, kind, richer=seed % 2)
        assert proved(game, commitment, workers=1 + seed % 3).leader_cost == value(game, commitment)


@pytest.mark.parametrize("factor", [1, Fraction(7, 3), 10**21, Fraction(1, 10**12)])
def test_values_survive_renaming_and_scale_with_the_costs(factor):
    for seed, game in enumerate(
        [class_game(10, 3, 10, 1), class_game(16, 2, 8, 2), general_game(7, 14, 2, 3)]
    ):
        assert proved(disguised(game, seed, factor)).leader_cost == factor * proved(game).leader_cost


@pytest.mark.parametrize("seed", range(3))
def test_mid_sized_games_agree_with_the_baseline(seed):
    for game, method in [
        (class_game(8, 2, 4, seed), "class-milp"),
        (general_game(6, 6, 2, seed), "general-milp"),
    ]:
        baseline = solve(game, method=method, workers=1)
        assert baseline.status == "optimal"
        assert proved(game).leader_cost == baseline.leader_cost


def test_one_worker_and_one_seed_repeat_exactly():
    for game in (general_game(10, 15, 2, 1), class_game(30, 4, 30, 3)):
        first, second = (proved(game, seed=5) for _ in range(2))
        assert (first.leader_strategy, first.followers) == (second.leader_strategy, second.followers)


def test_a_stopped_search_keeps_its_equilibrium_and_a_valid_bound():
    game = general_game(25, 75, 5, 1)
    result = solve(game, time_limit=1, workers=2)
    assert result.status == "feasible"
    assert result.lower_bound < result.leader_cost
    assert check(game, result) == []


def test_a_failed_technique_is_reported_and_the_others_go_on(monkeypatch):
    def broken(*_):
        raise MemoryError("no room")
        yield

    monkeypatch.setattr(local_search, "technique", broken)
    game = general_game(6, 10, 2, 4)
    result = solve(game, workers=1, time_limit=300)
    assert result.status == "optimal"
    assert result.notes == (
        "The local search stopped (MemoryError: no room). Its incumbent and bound are kept.",
    )


def test_enumeration_takes_over_when_the_tree_search_fails(monkeypatch):
    def broken(self, seed):
        raise RuntimeError("broken")
        yield

    monkeypatch.setattr(SharedTree, "technique", broken)
    game = general_game(6, 5, 2, 4)
    result = solve(game, workers=1, time_limit=300)
    assert (result.status, result.leader_cost) == ("optimal", value(game))
    assert len(result.notes) == 1


def test_a_million_followers():
    result = proved(scale_game(20, 3, 10, 10**6, 2, 1))
    assert sum(result.loads.values()) == 10**6


def test_best_responses_move_crowds_at_once():
    resources = {
        "a": Polynomial([0, 1]),
        "b": Polynomial([10**9, -3, Fraction(1, 10**8)]),
        "c": Polynomial([5, 2]),
    }
    game = Game(resources, ["a"], [FollowerClass("all", 10**9, [["a", "b"], ["b", "c"], "c", "a"])])
    task, search = new_search(game)
    assert first_equilibrium(task, search)
    assert search.incumbent[1].problems == ()


@pytest.mark.parametrize("mixed", [True, False])
def test_local_search_alone_finds_most_optima(mixed):
    found = 0
    for seed in range(40):
        game = random_game(seed, KINDS[seed % 3], richer=seed % 2)
        task, search = new_search(game, mixed)
        with suppress(Stopped):
            list(islice(local_search.technique(Layouts(task.problem, search.checkpoint), search, 0), 20))
        best = value(game, "mixed" if mixed else "pure")
        assert search.upper >= best
        found += search.upper == best
    assert found >= 34


def test_a_search_goes_on_with_its_tree_in_its_next_turn():
    class Brief(Search):
        """Each turn ends after a few slices of work."""

        slices = 0

        @property
        def turn_over(self):
            self.slices += 1
            return self.slices % 4 == 0 and self._kept is not None

    game = general_game(8, 16, 2, 3)
    task, parent = new_search(game)
    search, turns = Brief(task, math.inf, parent.lower, parent), 0
    with suppress(Stopped):
        while turns < 10_000:
            portfolio.run(task, search)
            turns += 1
    assert turns > 1
    assert search.lower == search.upper == proved(game).leader_cost


def test_dives_reach_leaves_when_counts_are_large():
    assert sum(proved(scale_game(200, 4, 100, 10**6, 4, 101)).loads.values()) == 10**6


def test_a_few_heavy_followers_are_enumerated(monkeypatch):
    """They have 6³ configurations, and each resource has millions of loads."""
    monkeypatch.setattr(portfolio, "ENUMERATION_WORK", 1000)
    costs = {name: Polynomial([0, 10**6 * slope, 1]) for slope, name in enumerate("abc", 1)}
    jobs = [FollowerClass(f"{size}", 2, list(costs), weight=size) for size in (300_007, 500_009, 700_001)]
    game = Game(costs, ["a", "b"], jobs)
    assert proved(game).leader_cost == value(game, "mixed")
