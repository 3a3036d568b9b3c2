"""The whole technique against enumeration, CP-SAT against the matching search, and a SAT solver."""

import random
from fractions import Fraction

import pytest
from pysat.solvers import Minisat22
from support import KINDS, enumerated, random_game, run_technique

from firstmover import FollowerClass, Game, Resource
from firstmover.engines import cpsat
from firstmover.generators import random_formula, sat_game
from firstmover.methods.core.contract import GaveUp, Task
from firstmover.methods.special import clause_learning
from firstmover.methods.special.clause_learning import box, climb, question, relaxation, seating


def left_open(box):
    yield 0.0
    return True


SETTINGS = {
    "as shipped": [],
    "rough numbers": [(relaxation, "GREATEST_COST", 3), (relaxation, "RESOLUTION", 2), (climb, "RUNGS", 2)],
    "no narrowing": [(box.Box, "narrow", left_open)],
    "matchings": [],
    "no matchings": [(question, "MAX_DEFINITIONS", -1)],
    "matchings alone": [(box.Box, "narrow", left_open)],
}


def neighbourhoods(seed, sites=12, users=45):
    """Sites on a ring, and users who reach a few neighbouring ones."""
    rng = random.Random(seed)
    resources = {f"s{i}": {"polynomial": [rng.randint(0, 3), rng.randint(2, 5)]} for i in range(sites)}
    starts = [rng.randrange(sites) for _ in range(users)]
    classes = [
        FollowerClass(f"u{k}", 1, [f"s{(start + step) % sites}" for step in rng.sample(range(5), 3)])
        for k, start in enumerate(starts)
    ]
    return Game(resources, ["s0", "s1", "s5"], classes)


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("kind", KINDS)
def test_it_proves_the_value_that_enumeration_finds(kind, setting, monkeypatch):
    for change in SETTINGS[setting]:
        monkeypatch.setattr(*change)
    for seed in range(6):
        singleton = True if "matchings" in setting else None
        game = random_game(
            f"{setting}{seed}",
            kind,
            singleton=singleton,
            increasing=seed < 4,
            size=seed % 2,
            richer=seed % 3 > 0,
        )
        for mixed in (True, False):
            search = run_technique(clause_learning.technique, game, mixed)
            assert search.lower == search.upper == enumerated(game, mixed), (seed, mixed)
            assert search.is_exact


@pytest.mark.parametrize("seed", range(6))
def test_the_matching_search_agrees_with_cp_sat_on_larger_games(seed, monkeypatch):
    monkeypatch.setattr(seating, "RESTART", 1)
    monkeypatch.setattr(seating, "LEARNT_WORDS", 60)
    values = set()
    for most in (10**9, -1):
        monkeypatch.setattr(question, "MAX_DEFINITIONS", most)
        search = run_technique(clause_learning.technique, neighbourhoods(seed), mixed=False)
        values |= {search.lower, search.upper}
    assert len(values) == 1


@pytest.mark.parametrize("one_leader_action", [False, True])
def test_formulas_are_decided_as_a_sat_solver_decides_them(one_leader_action):
    answers, epsilon = set(), Fraction(1, 100)
    for seed in range(12):
        formula = random_formula(6 + seed % 4, seed)
        with Minisat22(bootstrap_with=formula.clauses) as solver:
            satisfiable = solver.solve()
        search = run_technique(clause_learning.technique, sat_game(formula, epsilon, one_leader_action))
        assert search.solved
        assert search.upper == epsilon if satisfiable else search.lower >= 1
        answers.add(satisfiable)
    assert answers == {True, False}


def test_one_worker_repeats_its_run():
    first, second = (run_technique(clause_learning.technique, neighbourhoods(0)) for _ in range(2))
    assert first.incumbent[0] == second.incumbent[0]


def test_it_suits_small_models_whose_costs_dip_little():
    def task(count, cost):
        return Task(
            Game({"a": Resource(cost), "b": Resource(1)}, ["a"], [FollowerClass("f", count, ["a", "b"])])
        )

    assert clause_learning.suits(task(2, [1, 2, 2]))
    assert clause_learning.suits(task(2, [1, 2, "1.999"]))
    assert not clause_learning.suits(task(2, [1, 2, 1]))
    assert not clause_learning.suits(task(10**6, {"polynomial": [0, 1]}))


def test_it_gives_up_when_the_engine_fails(monkeypatch):
    monkeypatch.setattr(cpsat, "LIMIT", 2)
    with pytest.raises(GaveUp, match="CP-SAT"):
        run_technique(clause_learning.technique, sat_game(random_formula(5)))
