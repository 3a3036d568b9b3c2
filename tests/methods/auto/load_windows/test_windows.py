import random
from fractions import Fraction
from itertools import accumulate

import pytest
from support import KINDS, random_game

from firstmover import Game, Polynomial
from firstmover.checker import audit
from firstmover.methods.auto.load_windows import windows
from firstmover.methods.auto.load_windows.filling import equilibrium
from firstmover.methods.commitment import Finish
from firstmover.methods.enumeration import configurations, count_configurations
from firstmover.methods.problem import Problem


def uneven_game(seed):
    """Long tables with flat stretches, and slopes that differ by many orders of magnitude."""
    rng = random.Random(seed)
    names = [f"r{i}" for i in range(rng.randint(2, 5))]
    classes = [
        {"count": rng.randint(1, 12), "actions": rng.sample(names, min(len(names), rng.choice([1, 2, 2, 3])))}
        for _ in range(rng.randint(1, 4))
    ]

    def table():
        slope, flat = rng.choice([1, 1, 2, 3, 7, 50, 10**9]), rng.choice([0, 0, 0.5, 0.9])
        rises = [0 if rng.random() < flat else slope * rng.randint(1, 2) for _ in range(50)]
        return list(accumulate(rises, initial=rng.randint(-5, 20)))

    leader = [rng.sample(names, rng.randint(1, 2)) for _ in range(rng.randint(1, 3))]
    return Game({name: table() for name in names}, leader, classes)


def large_game(seed, followers, degree, resources=40):
    rng = random.Random(seed)
    names = [f"r{i}" for i in range(resources)]
    costs = {n: Polynomial([rng.randint(0, 99), *[0] * (degree - 1), rng.randint(1, 9)]) for n in names}
    classes = [{"count": followers // 4, "actions": rng.sample(names, resources // 2)} for _ in range(4)]
    return Game(costs, rng.sample(names, resources // 2), classes)


def assert_windows_hold(game):
    problem = Problem(game)
    found = windows.load_windows(problem)
    for configuration in configurations(problem):
        loads = problem.loads(configuration)
        if not all(low <= load <= high for load, (low, high) in zip(loads, found, strict=True)):
            assert Finish(problem, configuration).best_mixed().point is None


def assert_filling_is_stable(game):
    problem = Problem(game)
    for action in range(min(3, len(problem.leader_actions))):
        profile = problem.profile({action: Fraction(1)}, equilibrium(problem, action))
        assert audit(game, profile).problems == ()


@pytest.mark.parametrize("kind", KINDS)
def test_small_games(kind):
    for seed in range(15):
        game = random_game(seed, kind, singleton=True, increasing=True)
        assert_windows_hold(game)
        assert_filling_is_stable(game)


@pytest.mark.parametrize(
    "limits", [{}, {"_MAX_PROBED_CLASSES": 0}, {"_DISTANCE_WORK": 0}, {"_DISTANCE_WORK": 30}]
)
def test_flat_stretches_and_unequal_slopes(limits, monkeypatch):
    for name, limit in limits.items():
        monkeypatch.setattr(windows, name, limit)
    for seed in range(60):
        game = uneven_game(f"{limits}{seed}")
        assert_filling_is_stable(game)
        if count_configurations(Problem(game), 300) < 300:
            assert_windows_hold(game)


@pytest.mark.parametrize("degree", [1, 4])
def test_windows_stay_narrow_among_a_trillion_followers(degree):
    game = large_game(1, 10**12, degree)
    problem = Problem(game)
    found = windows.load_windows(problem)
    assert max(high - low for low, high in found) < 40
    assert_filling_is_stable(game)
    loads = problem.loads(equilibrium(problem, 0))
    assert all(low <= load <= high for load, (low, high) in zip(loads, found, strict=True))


def test_no_followers():
    problem = Problem(Game({"a": 1}, ["a"]))
    assert windows.load_windows(problem) == [(0, 0)]
    assert equilibrium(problem, 0) == []
