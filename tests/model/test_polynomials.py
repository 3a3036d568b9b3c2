import random
from itertools import pairwise

from firstmover.model.polynomials import difference, horner, turning_points


def with_roots(roots, sign=1):
    """The roots are given in halves."""
    product = [sign]
    for root in roots:
        product = [2 * a - root * b for a, b in zip([0, *product], [*product, 0], strict=True)]
    return product


def test_the_difference_of_a_cube():
    assert difference([7, 0, 0, 1]) == [1, 3, 3]
    assert difference([7]) == []


def test_values_are_monotone_between_turning_points():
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
            assert left < right and values in (sorted(values), sorted(values, reverse=True))


def test_double_roots_far_apart_are_found_exactly():
    roots = [10**3, 10**9, 10**14]
    turns = turning_points(with_roots([2 * root for root in roots] * 2), 1, 10**15)
    assert len(turns) == 7 and turns[1::2] == roots
