"""The SAT reduction, both ways, against an independent SAT solver."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest
from pysat.solvers import Minisat22

from firstmover import Game, GameError, solve
from firstmover.generators import Formula, class_game, random_formula, sat_answer, sat_game
from firstmover.generators.sat import formula_of


def is_satisfiable(clauses):
    with Minisat22() as solver:
        for clause in clauses:
            solver.add_clause(list(clause))
        return solver.solve()


def assert_decided(formula, epsilon=Fraction(1, 100), one_leader_action=False, **options):
    game = sat_game(formula, epsilon, one_leader_action)
    result = solve(game, workers=1, time_limit=900, **options)  # a first run also compiles
    found, assignment = sat_answer(game, result)
    assert found is is_satisfiable(formula.clauses)
    if found:
        assert result.leader_cost == epsilon
        assert is_satisfiable([*formula.clauses, *([u if true else -u] for u, true in assignment.items())])
    else:
        assert result.lower_bound >= 1 and assignment is None
    return found


def test_odd_clauses_keep_the_reduction_right():
    """Empty, unit and long clauses, tautologies and repeats, by enumeration."""
    answers = []
    for seed in range(40):
        rng = random.Random(seed)
        variables = rng.randint(1, 2)
        literals = [sign * u for u in range(1, variables + 1) for sign in (1, -1)]
        sizes = rng.choices([0, 1, 1, 1, 1, 2, 4], k=rng.randint(0, 4 - variables))
        formula = Formula(variables, tuple(tuple(rng.choices(literals, k=size)) for size in sizes))
        epsilon = Fraction(rng.choice([1, 50, 99]), 100)
        answers.append(assert_decided(formula, epsilon, seed % 2 == 0, method="enumerate"))
    assert 5 < sum(answers) < 35


@pytest.mark.parametrize(("variables", "seed"), [(4, 0), (5, 1), (6, 2), (9, 3), (12, 4)])
def test_auto_finds_assignments_of_random_formulas(variables, seed):
    formulas = (random_formula(variables, 100 * seed + k) for k in range(100))
    formula = next(f for f in formulas if is_satisfiable(f.clauses))
    assert assert_decided(formula, one_leader_action=seed % 2 == 1)


@pytest.mark.parametrize(("variables", "one_leader_action"), [(4, False), (6, True), (9, True)])
def test_auto_refutes_random_formulas(variables, one_leader_action):
    formulas = (random_formula(variables, k) for k in range(100))
    formula = next(f for f in formulas if not is_satisfiable(f.clauses))
    assert not assert_decided(formula, one_leader_action=one_leader_action)


def test_the_game_has_the_sizes_of_the_proof():
    formula = random_formula(20, 0)
    assert len(formula.clauses) == 85 and all(len(set(map(abs, c))) == 3 for c in formula.clauses)
    game = sat_game(formula)
    assert len(game.resources) == 85 + 3 * 20 + 1
    assert game.followers[0].count == 85 + 20
    assert (
        game.leader.actions == game.followers[0].actions and len(game.leader.actions) == 3 * 85 + 2 * 20 + 1
    )
    assert sat_game(formula, one_leader_action=True).leader.actions == (("w",),)
    assert formula_of(game) == formula


def test_a_weak_or_pessimistic_bound_refutes_nothing():
    game = sat_game([[1], [-1]])
    result = solve(game, "pure", method="enumerate")
    assert sat_answer(game, result) == (False, None)
    assert sat_answer(game, replace(result, status="feasible", lower_bound=Fraction(1, 100))) == (None, None)
    assert sat_answer(game, replace(result, ties="pessimistic")) == (None, None)


def test_another_game_or_result_is_refused():
    game = sat_game([[1], [-1]])
    result = solve(game, method="enumerate")
    edited = game.to_dict()
    edited["resources"]["x1"]["cost"] = 0
    for other in (Game.from_dict(edited), class_game(4, 1, 2)):
        with pytest.raises(GameError, match="not the reduction"):
            sat_answer(other, result)
    with pytest.raises(GameError, match="does not fit this game"):
        sat_answer(sat_game([[1]]), result)


@pytest.mark.parametrize(
    ("formula", "epsilon", "message"),
    [
        ([[1]], 1, "0 < ε < 1"),
        ([[1]], 0, "0 < ε < 1"),
        ([[1, 0]], 0.5, "Clause 1 holds the literal 0"),
        (Formula(1, ((1,), (-2,))), 0.5, "Clause 2 holds the literal -2"),
        ([1, 2], 0.5, "Clause 1 is 1. Write a list of literals"),
        ([[10**12]], 0.5, "smaller game"),
    ],
)
def test_numbers_outside_the_theorem_are_refused(formula, epsilon, message):
    with pytest.raises(GameError, match=message):
        sat_game(formula, epsilon)
