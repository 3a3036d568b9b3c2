"""Files of version 1 open for ever. Never regenerate these fixtures."""

from fractions import Fraction
from pathlib import Path

import pytest

from firstmover import (
    FollowerClass,
    Game,
    Leader,
    Node,
    Polynomial,
    Resource,
    Steps,
    check,
    read_game,
    read_result,
)

FIXTURES = Path(__file__).parents[1] / "fixtures" / "v1"
GAME = Game(
    {
        "1-2": Resource(Polynomial([1, Fraction(1, 3), Fraction(1, 2)]), tail="1", head="2"),
        "2-3": Resource(Steps([1, Fraction(5, 2)]), 4, tail="2", head="3"),
        "1-3": Resource([3, 5, Fraction(22, 3), 9], tail="1", head="3"),
        "=toll": Fraction(-7, 2),
        "ferry + bus": 10**21 + 3,
    },
    Leader(origin="1", destination="3"),
    [
        FollowerClass("cars", 3, origin="1", destination="3"),
        FollowerClass("vélos", 2, [["2-3", "=toll"], "ferry + bus"]),
    ],
    "Café crossing",
    {"1": Node(0, 0, through=False), "2": Node(Fraction(3, 2), -1), "3": Node()},
)

pytestmark = pytest.mark.parametrize("suffix", [".json", ".xlsx", ""])


def test_the_game_opens_whole(suffix):
    assert read_game(FIXTURES / f"game{suffix}") == GAME


def test_the_result_opens_whole(suffix):
    result = read_result(FIXTURES / f"result{suffix}")
    assert (result.status, result.proof, result.method) == ("optimal", "exact", "enumerate")
    assert (result.commitment, result.ties, result.seconds) == ("mixed", "optimistic", 0.023261)
    assert result.leader_cost == result.lower_bound == result.upper_bound == 5
    assert result.leader_strategy == ((("1-3",), 1),)
    assert [(p.follower_class, p.action, p.count) for p in result.followers] == [
        ("cars", ("1-2", "2-3"), 2),
        ("cars", ("1-3",), 1),
        ("vélos", ("2-3", "=toll"), 2),
    ]
    assert result.loads == {"1-2": 2, "2-3": 4, "1-3": 1, "=toll": 2, "ferry + bus": 0}
    assert check(GAME, result) == []
