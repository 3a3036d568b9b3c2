"""Swapped and mistaken arguments, on the command line and in Python."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from firstmover import Game, GameError, check, read_game, read_result, solve, write_game, write_result
from firstmover.cli.process import run

FIXTURES = Path(__file__).parents[1] / "fixtures" / "v1"
GAME, RESULT = read_game(FIXTURES / "game.json"), read_result(FIXTURES / "result.json")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda path: write_game(path, GAME), "not a Game"),
        (lambda path: write_game(RESULT, path), "not a Game"),
        (lambda path: write_game(GAME, None), "not the name of a file"),
        (lambda path: write_result(path, RESULT), "not a Result"),
        (lambda path: write_result(GAME, path), "not a Result"),
        (lambda path: check(RESULT, GAME), "not a Game"),
        (lambda path: check(GAME, "result.json"), "not a Result"),
        (lambda path: read_game(GAME.to_dict()), "not the name of a file"),
    ],
)
def test_a_mistaken_argument_is_named_and_replaces_no_file(tmp_path, call, words):
    (path := tmp_path / "kept.json").write_text("kept")
    with pytest.raises(GameError, match=words):
        call(path)
    assert path.read_text() == "kept"


def test_swapped_files_are_explained(capsys):
    assert run(["check", str(FIXTURES / "result.json"), str(FIXTURES / "game.json")]) == 2
    assert "the game comes before the result" in capsys.readouterr().err


def test_a_folder_without_costs_names_the_value_columns(tmp_path):
    with pytest.raises(GameError, match="resource, value 1, value 2"):
        read_game(tmp_path)


def test_a_rounded_cost_fails_the_check_with_the_difference_and_no_long_fraction():
    game = Game({"a": Fraction(1, 3) + Fraction(1, 10**200)}, ["a"], [])
    rounded = replace(solve(game), leader_cost=Fraction(1, 3) - Fraction(1, 10**200))
    assert check(game, rounded)[0] == "The leader pays about 0.333333, which is 2e-200 more than stated."
