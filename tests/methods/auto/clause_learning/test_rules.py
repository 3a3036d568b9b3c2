"""Each rule keeps every configuration that enumeration shows to be of use."""

import random
from fractions import Fraction

import pytest
from support import KINDS, new_search, random_game

from firstmover.generators import random_formula, sat_game
from firstmover.methods.auto.clause_learning.box import Box
from firstmover.methods.auto.clause_learning.cuts import mixed_cut, pure_cut
from firstmover.methods.auto.clause_learning.relaxation import Relaxation
from firstmover.methods.auto.clause_learning.tables import Tables
from firstmover.methods.commitment import Finish
from firstmover.methods.enumeration import configurations


def games(kind, count):
    for seed in range(count):
        task, search = new_search(random_game(seed, kind, increasing=True))
        yield (
            Tables(task.problem),
            search,
            [Finish(task.problem, each) for each in configurations(task.problem)],
        )


def passes(finish, cut):
    unused = any(not finish.configuration[t].get(a) for t, a in cut.unused)
    return unused or any(finish.loads[i] in loads for i, loads in cut.loads)


@pytest.mark.parametrize("kind", KINDS)
def test_boxes_and_relaxations_hold_every_equilibrium(kind):
    mixtures = 0
    for tables, search, finishes in games(kind, 40):
        for finish in finishes:
            best = finish.best_mixed()
            for b in best.point or ():
                price, pure = finish.action_costs[b], len(best.point) == 1
                box = Box(tables, b, price, price, pure)
                assert box.narrow(search)
                assert all(
                    low <= v <= high for low, v, high in zip(box.low, finish.loads, box.high, strict=True)
                )
                if not pure:
                    mixtures += 1
                    relaxation = Relaxation(box, best.value + Fraction(1, 10**30))
                    for counts, variables in zip(finish.configuration, relaxation.count, strict=True):
                        for a, count in counts.items():
                            relaxation.model.row({variables[a]: 1}, count, count)
                    assert relaxation.model.solve(10, bool).values
    assert mixtures


@pytest.mark.parametrize("kind", KINDS)
def test_a_cut_removes_its_configuration_and_none_that_is_better(kind):
    for tables, _, finishes in games(kind, 25):
        solutions = [finish.best_mixed() for finish in finishes]
        for k in random.Random(0).choices(range(len(finishes)), k=6):
            finish, own = finishes[k], solutions[k]
            cut = mixed_cut(tables, finish, own.value)
            assert not passes(finish, cut)
            for other, solution in zip(finishes, solutions, strict=True):
                if solution.point and (not own.point or solution.value < own.value):
                    assert passes(other, cut)
            cut, unstable = pure_cut(tables, finish, 0), finish.best_deviation({0: 1})
            assert not passes(finish, cut)
            for other in finishes:
                if not other.best_deviation({0: 1}) and (
                    unstable or other.action_costs[0] < finish.action_costs[0]
                ):
                    assert passes(other, cut)


def test_caps_that_sum_to_the_number_of_followers_are_all_tight():
    # 34 clauses and 8 variables give 42 followers, and as many resources that then hold exactly one.
    task, search = new_search(sat_game(random_formula(8), one_leader_action=True))
    tables = Tables(task.problem)
    price = min(tables.price[task.problem.leader_actions[0][0]])
    box = Box(tables, 0, price, price, pure=True)
    assert box.narrow(search)
    assert sum(low == high == 1 for low, high in zip(box.low, box.high, strict=True)) == 42
