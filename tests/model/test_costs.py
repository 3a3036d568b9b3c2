import random
from fractions import Fraction
from itertools import pairwise

import pytest

from firstmover import Constant, Polynomial, Steps, Table
from firstmover.model.costs import as_cost, cost_range, is_increasing, turning_loads


@pytest.mark.parametrize(
    ("form", "kind", "costs"),
    [
        ("7/2", Constant, ["7/2", "7/2", "7/2"]),
        ([1, 2.5, "10/3"], Table, [1, "5/2", "10/3"]),
        ({"steps": [0, 2]}, Steps, [0, 2, 2]),
        ({"polynomial": [1, "1/2", -1]}, Polynomial, ["1/2", -2, "-13/2"]),  # 1 + x/2 − x²
    ],
)
def test_each_form_gives_its_costs(form, kind, costs):
    cost = as_cost(form, "cost")
    assert type(cost) is kind
    assert [cost(load) for load in (1, 2, 3)] == [Fraction(c) for c in costs]


def random_cost(rng):
    numbers = [Fraction(rng.randint(-3, 3), rng.choice([1, 1, 2, 3])) for _ in range(rng.randint(1, 6))]
    if (kind := rng.randrange(5)) < 4:
        numbers = sorted(numbers) if rng.random() < 0.4 else numbers
        return [Constant(numbers[0]), Steps(numbers), Table(numbers), Polynomial(numbers)][kind]
    product = [Fraction(rng.choice([-1, 1]))]  # roots among the loads make it turn there
    for root in (Fraction(rng.randint(0, 50), 2) for _ in numbers):
        product = [a - root * b for a, b in zip([0, *product], [*product, 0], strict=True)]
    return Polynomial(product)


def test_shape_questions_agree_with_trying_every_load():
    rng = random.Random(0)
    for _ in range(1500):
        cost, low = random_cost(rng), rng.randint(1, 8)
        high = low + rng.choice([0, 1, 2, 3, 10, 25])
        costs = [None, *map(cost, range(1, high + 1))]
        assert cost_range(cost, low, high) == (min(costs[low:]), max(costs[low:]))
        assert is_increasing(cost, high) == all(a <= b for a, b in pairwise(costs[1:]))
        assert is_increasing(cost, high, strictly=True) == all(a < b for a, b in pairwise(costs[1:]))
        turns = turning_loads(cost, low, high)
        assert (turns[0], turns[-1]) == (low, high)
        for left, right in pairwise(turns):
            stretch = costs[left : right + 1]
            assert left < right and stretch in (sorted(stretch), sorted(stretch, reverse=True))


def test_shape_questions_do_not_visit_every_load():
    valley = Polynomial([10**24, -2 * 10**12, 1])  # (x − 10^12)²
    assert cost_range(valley, 1, 10**15) == (0, (10**15 - 10**12) ** 2)
    assert not is_increasing(valley, 10**15)
    assert is_increasing(Steps([1, 2]), 10**15)
    assert not is_increasing(Steps([1, 2]), 10**15, strictly=True)
