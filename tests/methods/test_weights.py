"""Every technique that takes weights, tolls and powers agrees with enumeration, also on there being none."""

import random
from collections import Counter

import pytest
from range_witnesses import Witness, with_good_incumbent
from weighted_games import compare_techniques, heavier, probed_around_the_optimum, tolled_task

from firstmover import FollowerClass, Game, Polynomial


@pytest.mark.parametrize("first", range(0, 160, 40))
def test_each_technique_alone(first):
    ran, restless = Counter(), 0
    for seed in range(first, first + 40):
        names, has_equilibrium = compare_techniques(seed)
        ran.update(names)
        restless += not has_equilibrium
    assert (
        restless and min(ran[name] for name in ("tree search", "range search", "probing", "summed bound")) > 5
    )


@pytest.mark.parametrize("seed", range(12))
def test_an_equilibrium_of_a_crowd_stays_in_its_box(seed):
    rng = random.Random(seed)
    names = [f"r{i}" for i in range(7)]
    actions = lambda: [rng.sample(names, 1 + seed % 2) for _ in range(4)]  # noqa: E731
    resources = {
        name: {
            "cost": Polynomial([rng.randint(0, 40), rng.randint(1, 9)]),
            "capacity": rng.choice([None, 40]),
        }
        for name in names[1:]
    }
    classes = [FollowerClass(f"c{t}", rng.randint(5, 30), [*actions(), ["r0"]]) for t in range(4)]
    game = heavier(Game({"r0": Polynomial([50, 9]), **resources}, actions(), classes), rng)
    search = with_good_incumbent(task := tolled_task(game, ["mixed", "pure", "best", "worst"][seed // 2 % 4]))
    assert Witness(search).descend(rng, 10) >= 0
    assert task.total or Witness(search).survives_probing()


@pytest.mark.parametrize(("mixed", "share"), [(False, 0.7), (True, 0.6)])
def test_probing_keeps_the_optimum_and_mostly_refutes_all_below(mixed, share):
    assert sum(probed_around_the_optimum(random.Random(seed), mixed) for seed in range(80)) > 80 * share
