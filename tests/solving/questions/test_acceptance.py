"""A game that `solve` accepts is accepted by every question: no derived game is validated as input."""

import random
from itertools import islice

import pytest
from support import CASES

import firstmover
from firstmover import FollowerClass, Game, Leader, Polynomial, Resource, Steps, check, read_game, solve
from firstmover.model.game import has_routes
from firstmover.model.limits import MAX_COUNT, MAX_DEGREE, MAX_DIGITS
from firstmover.solving.questions.describe import describe

LONGEST = 10**MAX_DIGITS - 1
NAMES = ["#", "#0", "##+#", "total", "_", "c (controlled)", "c"]
"""Names like those that derived games make up."""


def game_at_the_limits(seed):
    """Each game meets a few limits on input, which a total, a shift or one more player would pass."""
    rng = random.Random(seed)
    crowd = rng.random() < 0.3
    costs = [
        0,
        Steps([0, 3]),
        Steps([5, -1]),
        Polynomial([-1, 1]),
        LONGEST,
        f"1/{LONGEST}",
        Steps([-LONGEST, 1]),
    ]
    costs += [Polynomial([rng.randint(0, 1)] * MAX_DEGREE + [1])] * 2
    names, sizes = rng.sample(NAMES, 3), [MAX_COUNT // 2] * 2 if crowd else [rng.randint(0, 2), 2]

    def choices():
        extra = {names[0]: rng.choice([0, 0, -1, LONGEST])}
        return {
            "actions": [names[0], rng.sample(names[1:], 1 if crowd else rng.randint(1, 2))],
            "extra_cost": extra,
        }

    capacities = [None, rng.choice([None, 0, 1]), rng.choice([None, MAX_COUNT])]
    return Game(
        {
            name: Resource(rng.choice(costs), rng.choice([None, *costs]), capacity=capacity)
            for name, capacity in zip(names, capacities, strict=True)
        },
        Leader(**choices(), weight=rng.choice([1, 1, MAX_COUNT])),
        [
            FollowerClass(name, size, **choices())
            for name, size in zip(rng.sample(NAMES, 2), sizes, strict=True)
        ],
    )


def answers(game, **options):
    """The limit only keeps a hard game from being searched for long."""
    yield firstmover.nash(game, **options)
    yield firstmover.nash(game, f"resource:{next(iter(game.resources))}", **options)
    yield firstmover.anarchy(game, **options)
    for whose in ("total", "controlled"):
        yield firstmover.steer(game, 0.5, whose, **options)
    if game.leader:
        yield (result := solve(game, **options))
        yield solve(game, ties="pessimistic", **options)
        yield firstmover.compare(game, **options)
        if result.leader_strategy:
            yield firstmover.evaluate(game, result, **options)
    if not has_routes(game):
        yield from islice(firstmover.equilibria(game, **options), 2)


def assert_accepted(game):
    assert describe(game).size["resources"] == len(game.resources)
    for answer in answers(game, time_limit=0.3, workers=1):
        assert [problem for problem in check(game, answer) if "holds no" not in problem] == []
        assert answer.to_dict() and len(answer.tables().summary) == 1


@pytest.mark.parametrize("seed", range(16))
def test_a_game_at_the_limits_on_input(seed):
    assert_accepted(game_at_the_limits(seed))


@pytest.mark.parametrize("name", ["degree-64", "most-followers", "zero-at-load-1"])
def test_a_game_that_was_once_refused(name):
    assert_accepted(read_game(CASES / "faults" / f"{name}.json"))


@pytest.mark.parametrize(("name", "total"), [("degree-64", 2 * 2**64), ("zero-at-load-1", 0)])
def test_the_total_of_a_game_that_was_once_refused(name, total):
    assert firstmover.nash(read_game(CASES / "faults" / f"{name}.json"), workers=1).cost == total
