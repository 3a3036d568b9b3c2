"""The K-PARTITION reduction, both ways, against its closed form."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest

from firstmover import GameError, solve
from firstmover.generators import (
    class_game,
    partition_answer,
    partition_game,
    partition_value,
    random_partition,
)
from firstmover.generators.partition import partition_of

PATIENCE = 900  # a first run also compiles


def own_items(seed):
    """Items with no planted answer, and a K that may be less than half of them."""
    rng = random.Random(seed)
    items = [rng.randint(2, 40) for _ in range(rng.randint(8, 11))]
    items[0] += sum(items) % 2
    return items, rng.randint(4, len(items) // 2)


def test_the_closed_form_agrees_with_trying_every_subset():
    for items, k in map(own_items, range(40)):
        best = max(sum(subset) for subset in combinations(items, k) if 2 * sum(subset) <= sum(items))
        assert partition_value(items, k) == sum(items) - Fraction(best, k)


@pytest.mark.parametrize("size", [8, 9, 20, 160])
@pytest.mark.parametrize("solvable", [True, False])
def test_random_items_have_the_answer_asked_for(size, solvable):
    items, k = random_partition(size, 3, solvable=solvable)
    assert (len(items), k) == (size, size // 2) and all(2 <= item <= 100 for item in items)
    assert (partition_value(items, k) == sum(items) - Fraction(sum(items), 2 * k)) is solvable
    assert partition_of(partition_game(items, k)) == (items, k)


@pytest.mark.parametrize(
    ("items", "k"),
    [
        *(random_partition(n, n, solvable=yes) for n in (8, 20) for yes in (True, False)),
        *map(own_items, range(4)),
    ],
)
def test_auto_meets_the_closed_form_and_gives_the_subset(items, k):
    game = partition_game(items, k)
    result = solve(game, workers=1, time_limit=PATIENCE)
    assert (result.status, result.leader_cost) == ("optimal", partition_value(items, k))
    exists, positions, subset = partition_answer(game, result)
    assert exists is (result.leader_cost == sum(items) - Fraction(sum(items), 2 * k))
    if exists:
        assert subset == tuple(items[i] for i in positions)
        assert (len(set(positions)), 2 * sum(subset)) == (k, sum(items))
    else:
        assert (
            partition_answer(game, replace(result, status="feasible", lower_bound=Fraction(0))).exists is None
        )


def test_a_pure_commitment_refutes_nothing():
    game = partition_game(*random_partition(8, 0))
    assert partition_answer(game, solve(game, "pure", workers=1, time_limit=PATIENCE)).exists is not False


def test_another_game_is_refused():
    game = class_game(4, 1, 2)
    with pytest.raises(GameError, match="not a K-PARTITION reduction"):
        partition_answer(game, solve(game, method="enumerate"))


@pytest.mark.parametrize(
    ("items", "k", "message"),
    [
        ([2] * 6, 3, "Give 8 items or more"),
        ([2] * 8, 3, "K is 3"),
        ([2] * 9, 5, "Give K from 4 to 4"),
        ([2] * 7 + [3], 4, "an odd number"),
        ([2] * 7 + [16], 4, "Item 8 is 16, more than half"),
        ([2] * 6 + [1, 1], 4, "Item 7 is 1.*Double every item"),
        ([2] * 7 + [0], 4, "Item 8 is 0"),
        ([2] * 7 + [2.5], 4, "Item 8 is 2.5"),
    ],
)
def test_numbers_outside_the_theorem_are_refused(items, k, message):
    for function in (partition_game, partition_value):
        with pytest.raises(GameError, match=message):
            function(items, k)
