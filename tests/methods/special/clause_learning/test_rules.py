"""Each rule keeps every configuration that enumeration shows to be of use."""

import random
from fractions import Fraction

import pytest
from range_witnesses import finished
from support import KINDS, new_search, random_game

from firstmover.generators import random_formula, sat_game
from firstmover.methods.core.commitment import Finish
from firstmover.methods.core.layout import Layout
from firstmover.methods.special.clause_learning.box import Box
from firstmover.methods.special.clause_learning.relaxation import Relaxation
from firstmover.methods.special.clause_learning.rows import Rows
from firstmover.methods.special.enumeration import configurations
from firstmover.methods.tree.finishing import finish_leaf


def games(kind, count):
    for seed in range(count):
        task, search = new_search(random_game(seed, kind, increasing=True, richer=seed % 2))
        yield (
            Rows(Layout(task.problem)),
            search,
            [Finish(task.problem, each) for each in configurations(task.problem)],
        )


@pytest.mark.parametrize("kind", KINDS)
def test_boxes_and_relaxations_hold_every_equilibrium(kind):
    mixtures = 0
    for rows, _, finishes in games(kind, 40):
        finished(Box.limit_all(rows))
        for finish in finishes:
            best = finish.best_mixed()
            for b in best.point or ():
                price, pure = finish.action_costs[b], len(best.point) == 1
                upper = best.value + Fraction(1, 10**30)
                cheapest = price == min(finish.action_costs[c] for c in best.point)
                box = Box(rows, b, price, price, pure, upper if cheapest else None)
                assert finished(box.narrow())
                assert all(
                    low <= v <= high for low, v, high in zip(box.low, finish.loads, box.high, strict=True)
                )
                if not pure:
                    mixtures += 1
                    relaxation = Relaxation(box, upper)
                    for counts, variables in zip(finish.configuration, relaxation.count, strict=True):
                        for a, count in counts.items():
                            relaxation.model.row({variables[a]: 1}, count, count)
                    assert relaxation.model.solve(10, bool).values
    assert mixtures


@pytest.mark.parametrize("pure", [0, None])
@pytest.mark.parametrize("kind", KINDS)
def test_a_nogood_removes_its_configuration_and_none_that_is_better(kind, pure):
    def cost(finish):
        if pure is None:
            solution = finish.best_mixed()
            return solution.value if solution.point else None
        return None if finish.best_deviation({0: 1}) else finish.action_costs[0]

    def covers(nogood, finish):
        used = all(finish.configuration[t].get(a) for t, a in nogood.used)
        return used and all(covered[finish.loads[i]] for i, covered in nogood.loads.items())

    for rows, search, finishes in games(kind, 25):
        search.checkpoint, costs = lambda: None, list(map(cost, finishes))
        for finish in random.Random(0).choices(finishes, k=6):
            nogood = finish_leaf(rows.layout, finish.configuration, pure, search)
            assert covers(nogood, finish)
            for other, own in zip(finishes, costs, strict=True):
                if own is not None and covers(nogood, other):
                    assert own >= search.upper * rows.problem.leader_cost.scale


def test_caps_that_sum_to_the_number_of_followers_are_all_tight():
    # 34 clauses and 8 variables give 42 followers, and as many resources that then hold exactly one.
    task, _ = new_search(sat_game(random_formula(8), one_leader_action=True))
    rows = Rows(Layout(task.problem))
    price = min(rows.price[task.problem.leader_actions[0][0]])
    box = Box(rows, 0, price, price, pure=True)
    assert finished(box.narrow())
    assert sum(low == high == 1 for low, high in zip(box.low, box.high, strict=True)) == 42
