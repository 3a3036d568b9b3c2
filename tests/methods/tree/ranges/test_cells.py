"""A cell's brackets hold at each of its loads."""

import random
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from firstmover import FollowerClass, Game, Leader, Polynomial, Power, Steps
from firstmover.methods.core.problem import Problem
from firstmover.methods.tree.ranges.cells import (
    ABOVE,
    BELOW,
    HER_BELOW,
    HERS,
    JOIN,
    LARGEST,
    LEAST_RISE,
    MOST_RISE,
    STAY,
    Cells,
)


def random_cost(rng):
    factor = rng.choice([1, 1, Fraction(1, 7**20), 10**15])
    if rng.random() < 0.3:
        return Power(factor=factor * rng.randint(1, 90), scale=40, exponent=rng.choice([0.3, 1, 1.5, 4.446]))
    if rng.random() < 0.4:
        return Steps([factor * rng.randint(-50, 50) for _ in range(rng.choice([2, 30, 150]))])
    return Polynomial([factor * Fraction(rng.randint(-90, 90), 40**k) for k in range(rng.randint(2, 6))])


@pytest.mark.parametrize("seed", range(40))
def test_brackets_hold(seed):
    rng = random.Random(seed)
    leader = Leader(["a"], weight=rng.choice([1, 7]))
    crowd = [FollowerClass(f"c{w}", 60 // w, ["a", "b"], weight=w) for w in (1, 5)]
    problem = Problem(Game({"a": random_cost(rng), "b": [1] * 120}, leader, crowd))
    cells = Cells(problem, [rng.randint(0, 120)] * len(problem.names))
    numbers = cells.around(0, rng.randint(0, 120))
    _, first, last = cells.place[numbers].T
    numbers = cells.halved(numbers, (first < last) & (np.arange(len(numbers)) % 2 == 0))
    assert [x for _, a, b in cells.place[numbers] for x in range(a, b + 1)] == list(range(121))
    cost = problem.game.resources["a"].cost
    for number in numbers:
        (_, first, last), chords = cells.place[number].tolist(), cells.chords[number]
        for load in range(first, last + 1):
            share = Fraction(load - first, max(1, last - first))
            chord = [a + share * (b - a) for a, b in pairwise(chords)]
            hers = cost(load + leader.weight) / cells.her_unit
            assert chord[HERS] - chords[HER_BELOW] <= hers
            assert cells.her_span[number, 0] <= hers <= cells.her_span[number, 1]
            for side, added in enumerate([0, leader.weight]):
                stay, *joins = (cost(x + added) / cells.unit for x in (max(1, load), load + 1, load + 5))
                assert -chords[BELOW] <= stay - chord[STAY + 2 * side] <= chords[ABOVE]
                for join, (start,) in zip(joins, cells.joins - JOIN, strict=True):
                    assert join - chord[start + JOIN + 2 * side] <= chords[ABOVE]
                    assert (
                        not load
                        or chords[start + LEAST_RISE + side] <= join - stay <= chords[start + MOST_RISE]
                    )
                limits = cells.limits[number].reshape(3, 2, 2)[:, side].tolist()
                for price, (least, most) in zip([stay, *joins], limits, strict=True):
                    assert least <= max(price, -LARGEST) and min(price, LARGEST) <= most


def test_halving_many_cells_can_be_stopped():
    cells = Cells(Problem(Game({"a": Polynomial([0, 1])}, ["a"], [FollowerClass("c", 4000, ["a"])])), [0])
    numbers, known = cells.around(0, 0), []
    while (wide := cells.place[numbers, 1] < cells.place[numbers, 2]).any():
        numbers = cells.halved(numbers, wide, lambda: known.append(len(cells)))
    assert cells.place[numbers, 1].tolist() == list(range(4001))
    assert max(after - before for before, after in pairwise(known)) <= 500
