import random

import pytest

from firstmover.engines.simplex import minimise


def dot(row, point):
    return sum(row[b] * x for b, x in point.items())


@pytest.mark.parametrize("spread", [1, 20, 10**25])
def test_every_answer_carries_its_own_proof(spread):
    """A feasible point whose value matches a dual bound is optimal, whatever solver found it."""
    outcomes = set()
    for seed in range(400):
        rng = random.Random(seed)
        size = rng.randint(1, 7)
        cost = [rng.randint(-spread, spread) for _ in range(size)]
        factors = [rng.choice([1, 6]) for _ in range(rng.randint(0, 8))]
        rows = [[factor * rng.randint(-spread, spread) for _ in range(size)] for factor in factors]

        def violated(weights, rows=rows, rng=rng):
            broken = [(k, row) for k, row in enumerate(rows) if dot(row, weights) > 0]
            return rng.choice(broken) if broken else None

        found = minimise(cost, violated)
        assert all(m > 0 for m in found.multipliers.values())
        mixture = [sum(m * rows[k][b] for k, m in found.multipliers.items()) for b in range(size)]
        outcomes.add(found.point is None)
        if found.point is None:
            assert min(mixture) > 0
        else:
            assert sum(found.point.values()) == 1 and min(found.point.values()) > 0
            assert all(dot(row, found.point) <= 0 for row in rows)
            assert dot(cost, found.point) == found.value and found.cost_weight > 0
            assert all(
                found.cost_weight * (c - found.value) + m >= 0 for c, m in zip(cost, mixture, strict=True)
            )
    assert outcomes == {True, False}
