"""Every question on the small games whose values are known by enumeration."""

import json
from fractions import Fraction

import pytest
from support import CASES

import firstmover
from firstmover import GameError, check, read_game, solve
from firstmover.solving.questions.describe import describe

FOLDER = CASES / "version-2"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())


def named(prefix):
    return pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith(prefix)])


@named("richer")
def test_every_value(name):
    game = read_game(FOLDER / f"{name}.json")
    ways, prices = firstmover.compare(game, workers=1), firstmover.anarchy(game, workers=1)
    listed, control = list(firstmover.equilibria(game)), {game.followers[0].name: 1}
    answers = {"mixed": ways.mixed, "pure": ways.pure, "pessimistic": ways.safest}
    answers |= {key: getattr(prices, key) for key in ("optimum", "best", "worst")}
    answers |= {f"steer_{key}": firstmover.steer(game, control, key) for key in ("total", "controlled")}
    assert {answer.status for answer in answers.values()} == {"optimal"}
    values = {key: str(answer.upper_bound) for key, answer in answers.items()}
    assert {**values, "equilibria": len(listed)} == EXPECTED[name]
    assert check(game, [*answers.values(), ways, prices, *listed]) == []


@named("safe")
def test_safe_mixing(name):
    game, expected = read_game(FOLDER / f"{name}.json"), EXPECTED[name]
    infimum = Fraction(expected["pessimistic_mixed"])
    assert solve(game, "pure", "pessimistic").leader_cost == Fraction(expected["pessimistic"])
    result = solve(game, ties="pessimistic", workers=1)
    assert result.lower_bound <= infimum <= result.upper_bound == result.leader_cost
    assert result.upper_bound - result.lower_bound <= max(1, abs(result.upper_bound)) / 10_000
    exact = solve(game, ties="pessimistic", tolerance=0, time_limit=None, workers=1)
    assert (exact.lower_bound, exact.status == "optimal") == (infimum, expected["attained"])


@named("no-room")
@pytest.mark.parametrize(
    "ask",
    [
        solve,
        lambda game: solve(game, ties="pessimistic"),
        lambda game: solve(game, "pure", "pessimistic", "enumerate"),
        lambda game: firstmover.evaluate(game, game.leader.actions[0]),
        firstmover.compare,
        firstmover.nash,
        firstmover.equilibria,
        firstmover.anarchy,
        lambda game: firstmover.steer(game, 0.5),
        describe,
        lambda game: check(game, solve(game, time_limit=0)),
    ],
)
def test_no_room_is_an_error_that_names_the_clash(name, ask):
    with pytest.raises(GameError, match=r"no room for .*c\d.* capacity of r\d"):
        ask(read_game(FOLDER / f"{name}.json"))


@named("no-room")
def test_no_room_is_unknown_until_it_is_decided(name):
    assert solve(read_game(FOLDER / f"{name}.json"), time_limit=0).status == "unknown"
