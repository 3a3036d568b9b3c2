import random

import pytest

from firstmover.checker.sieve import Sieve

ENDS = {"a": (0, 1), "b": (0, 1), "c": (1, 2), "d": (1, 2), "e": (0, 2)}
ROUTES = [("a", "c"), ("a", "d"), ("b", "c"), ("b", "d"), ("e",)]


@pytest.mark.parametrize("size", [1, 2**58, 10**40])
def test_no_gain_is_rounded_away(size):
    rng, verdicts = random.Random(size), set()
    for _ in range(300):
        stay, join = (
            {name: size * rng.randint(2, 4) + rng.randint(0, 40) for name in ENDS} for _ in range(2)
        )
        extra = {
            name: size * rng.randint(-1, 1) + rng.randint(0, 40)
            for name in rng.sample("abcde", rng.randint(0, 3))
        }
        full, own = rng.sample("abcde", rng.randint(0, 1)), rng.choice(ROUTES)
        paid = {
            route: sum((stay if name in own else join)[name] + extra.get(name, 0) for name in route)
            for route in ROUTES
            if all(name in own or name not in full for name in route)
        }
        rebates = {name: min(0, cost) for name, cost in extra.items()}
        sieve = Sieve(ENDS, [False] * 3, stay, join, full, rebates, sum(map(abs, extra.values())))
        cleared, content = sieve.clears(0, 2, own, extra), paid[own] == min(paid.values())
        assert cleared == content if size == 1 else cleared <= content
        verdicts.add(cleared)
    assert verdicts == {True, False}
