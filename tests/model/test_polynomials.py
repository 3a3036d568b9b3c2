import random
from itertools import pairwise

from firstmover.model.polynomials import difference, horner, tabulate, turning_points


def with_roots(roots, sign=1):
    """The roots are given in halves."""
    product = [sign]
    for root in roots:
        product = [2 * a - root * b for a, b in zip([0, *product], [*product, 0], strict=True)]
    return product


def test_the_difference_of_a_cube():
    assert difference([7, 0, 0, 1]) == [1, 3, 3]
    assert difference([7]) == []


def test_a_table_by_differences_holds_each_value():
    rng = random.Random(0)
    for _ in range(500):
        p = [rng.choice([0, rng.randint(-(10**20), 10**20)]) for _ in range(rng.randint(0, 6))]
        first = rng.choice([0, 1, 7, 10**12])
        last = first + rng.randint(-2, 80)
        assert tabulate(p, first, last) == [horner(p, x) for x in range(first, last + 1)]


def test_all_steps_between_turning_points_are_of_one_kind():
    rng = random.Random(0)
    for _ in range(1500):
        roots = rng.choices(rng.choices(range(-4, 50), k=5), k=rng.randint(0, 8))  # with repeats
        p = with_roots(roots, rng.choice([-1, 1]))
        low = rng.randint(0, 8)
        high = low + rng.choice([0, 1, 2, 3, 10, 25])
        turns = turning_points(p, low, high)
        assert (turns[0], turns[-1]) == (low, high)
        for left, right in pairwise(turns):
            values = [horner(p, x) for x in range(left, right + 1)]
            assert len({(a < b, a > b) for a, b in pairwise(values)}) == 1


def test_a_flat_step_is_a_stretch_of_its_own():
    assert turning_points([0, 41, -1], 1, 300) == [1, 20, 21, 300]  # 420 at both 20 and 21
    assert turning_points([0, -135901, 903, -2], 1, 299) == [1, 150, 151, 299]  # it falls on both sides


def test_whole_roots_of_the_step_are_found_wherever_they_lie():
    rng = random.Random(1)
    for _ in range(500):
        step = with_roots(
            rng.choices([0, 2, 4, 6, 7, 20, 22, 36, 38, 40], k=rng.randint(1, 3)), rng.choice([-1, 1])
        )
        sums = [[0, 12], [0, -6, 6], [0, 2, -6, 4], [0, 0, 3, -6, 3]]  # 12 times the sums of k-th powers
        p = [sum(a * own[k] for a, own in zip(step, sums, strict=False) if k < len(own)) for k in range(5)]
        kinds = [((d := horner(step, x)) > 0, d < 0) for x in range(1, 20)]
        changes = [x for x, (before, after) in enumerate(pairwise(kinds), 2) if before != after]
        assert turning_points(p, 1, 20) == [1, *changes, 20]


def test_double_roots_far_apart_are_found_exactly():
    roots = [10**3, 10**9, 10**14]
    turns = turning_points(with_roots([2 * root for root in roots] * 2), 1, 10**15)
    assert len(turns) == 7 and turns[1::2] == roots
