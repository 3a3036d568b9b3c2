"""Shaving keeps every equilibrium, and removes loads that the rules alone leave."""

import random
from fractions import Fraction

import numpy as np
import pytest
from range_witnesses import alone, finished, search_for, task_for

from firstmover import FollowerClass, Game, Leader, Resource, Steps
from firstmover.generators import atlas_game
from firstmover.methods.core.commitment import Finish
from firstmover.methods.special.enumeration import configurations
from firstmover.methods.tree.ranges.model import RangeModel
from firstmover.methods.tree.ranges.shaving import BoxShaving


def sparse_game(rng):
    """Few users to a resource, so that a supposition spreads. Costs are steep, flat, falling or rough."""
    names, length = [f"r{i}" for i in range(rng.randint(5, 8))], rng.choice([1, 1, 2, 3])
    rises = rng.choice([(0, 9), (0, 1), (-3, 9), (-4, 0), (20, 21)])
    weighted, extras, capacities = (rng.random() < 0.3 for _ in range(3))

    def player():
        actions = sorted({tuple(sorted(rng.sample(names, rng.randint(1, length)))) for _ in range(3)})
        used = sorted({name for action in actions for name in action})
        return {"actions": actions, "extra_cost": {name: extras * rng.randint(0, 6) for name in used}}

    sizes = rng.choice([[1] * 7, [2] * 4, [6, 4, 1], [20, 3]])
    classes = [
        FollowerClass(f"c{t}", size, weight=rng.randint(1, 1 + 2 * weighted), **player())
        for t, size in enumerate(sizes)
    ]
    resources = {}
    for name in names:
        steps = np.cumsum([rng.randint(*rises) for _ in range(20)]) + rng.randint(0, 9)
        needed = sum(group.count * group.weight for group in classes if name in group.actions[0])
        capacity = needed + rng.randint(1, 2) if capacities and rng.random() < 0.5 else None
        resources[name] = Resource(Steps(steps.tolist()), capacity=capacity)
    return Game(resources, Leader(**player(), weight=rng.choice([1, 3])), classes)


@pytest.mark.parametrize("objective", ["worst", "pure", "fleet"])
def test_shaving_keeps_every_equilibrium(objective):
    gained = 0
    for seed in range(60):
        task = task_for(sparse_game(random.Random(f"{objective} {seed}")), objective)
        model, problem = RangeModel(task, search_for(task)), task.problem
        model.aim_below(box := model.root(0), model.cutoff + Fraction(10**4))
        holds = model.narrow(box)
        bits = model.bits(box)
        holds = holds and finished(BoxShaving(model).shave(box, 1.0))
        gained += holds and model.bits(box) < bits
        resource, first, last = model.cells.place[box.cells].T
        for configuration in configurations(problem):
            if (finish := Finish(problem, configuration)).best_deviation({0: 1}) is None:
                loads, counts = np.array(finish.loads)[resource], model.index.counts(configuration)
                assert holds and ((first <= loads) & (loads <= last)).sum() == model.resources
                assert (box.count[0] <= counts).all() and (counts <= box.count[1]).all()
    assert gained > 15


def test_shaving_bounds_the_worst_equilibrium_of_a_sparse_game():
    """Fifty classes of 10,000 with capacities. The linear program alone leaves a gap of over a quarter."""
    search = alone(task_for(atlas_game(34), "worst"), "range search", seconds=2.5)
    assert search.lower > Fraction(105, 100) * search.upper


def test_the_rule_for_disjoint_actions_narrows_as_far_as_the_one_for_any():
    compared = 0
    for seed in range(120):
        task, boxes = task_for(sparse_game(random.Random(seed)), "pure"), []
        for general in (False, True):
            model = RangeModel(task, search_for(task))
            if general:
                compared += any(model.index.disjoint)
                np.asarray(model.index.disjoint)[:] = 0
            model.aim_below(box := model.root(0), model.cutoff)
            boxes.append(model.narrow(box) and (model.cells.place[box.cells].tolist(), box.count.tolist()))
        assert boxes[0] == boxes[1]
    assert compared > 60
