"""`firstmover tolls`."""

import json

import pytest

from firstmover import FollowerClass, Game, Polynomial, write_game
from firstmover.cli.process import run


@pytest.fixture
def ask(tmp_path, capsys):
    costs = {"a": Polynomial([0, 1]), "b": 10, "a,b": 20}
    write_game(Game(costs, None, [FollowerClass("c", 10, list(costs))]), path := tmp_path / "game.json")
    return lambda *words: (run(["tolls", str(path), "--workers", "1", *words]), *capsys.readouterr())


@pytest.mark.parametrize(
    ("words", "on", "tolls"),
    [
        ([], [], {"a": "4"}),
        (["--on", "b"], ["b"], {}),
        (["--on", "b", "a"], ["b", "a"], {"a": "4"}),
        (["--on", "b", "--on", "a"], ["b", "a"], {"a": "4"}),
        (["--on", "b, a"], ["b", "a"], {"a": "4"}),
        (["--on", "a,b"], ["a,b"], {}),
    ],
)
def test_the_ways_to_name_resources(ask, words, on, tolls):
    status, out, _ = ask("--json", *words)
    assert (status, json.loads(out)["on"], json.loads(out)["tolls"]) == (0, on, tolls)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["a"], "Write --on before"),
        (["--on", "c"], "unknown resource 'c'"),
        (["--on", ""], "unknown resource ''"),
        (["--method", "greedy"], "auto, enumerate"),
    ],
)
def test_mistakes(ask, words, message):
    status, _, error = ask(*words)
    assert status == 2 and message in " ".join(error.split())
