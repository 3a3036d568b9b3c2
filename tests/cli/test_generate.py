"""`firstmover generate`, and the way back through files alone."""

import json

import pytest

from firstmover import generators as g
from firstmover import read_game
from firstmover.cli.process import run


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("command", "game"),
    [
        ("classes --resources 6 --classes 3 --followers-per-class 2 --seed 4", g.class_game(6, 3, 2, 4)),
        ("general --resources 6 --followers 4 --action-size 3 --seed 4", g.general_game(6, 4, 3, 4)),
        ("sat --variables 5 --epsilon 1/8 --one-leader-action", g.sat_game(g.random_formula(5), "1/8", True)),
        ("partition --size 8 --unsolvable", g.partition_game(*g.random_partition(8, solvable=False))),
        ("partition --items 2,3,4,5,6,7,8,9,10,12 --k 4", g.partition_game([*range(2, 11), 12], 4)),
        ("scale --resources 8 --followers 1000 --degree 4", g.scale_game(8, 4, 4, 1000, 4)),
        ("practice bundles --size 0.5 --seed 4", g.practice_game("bundles", 0.5, 4)),
        ("backbone --layers 4 --width 3 --followers 2 --least-price 90", g.backbone_game(4, 3, 2, 90)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_command_writes_the_generators_game(command, game):
    assert run(["generate", *command.split(), "-o", "game.json"]) == 0
    assert read_game("game.json") == game


def answer(capsys, source, game="game.json", options="--time-limit 900"):
    assert run(f"generate {source} -o {game}".split()) == 0
    run(f"solve {game} --workers 1 -o result.json {options}".split())
    capsys.readouterr()
    status = run(f"generate answer {game} result.json --json".split())
    return status, json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("game", ["game.json", "game.xlsx"])
def test_a_formula_comes_back_as_its_assignment(tmp_path, capsys, game):
    (tmp_path / "f.cnf").write_text("p cnf 2 2\n-1 0\n1 2 0\n")
    status, document = answer(capsys, "sat --cnf f.cnf", game, "--method enumerate")
    assert (status, document["answer"], document["assignment"]) == (0, True, [-1, 2])
    assert run(["generate", "answer", game, "result.json"]) == 0
    assert capsys.readouterr().out.endswith("\n-1 2\n")


def test_items_come_back_as_their_subset(capsys):
    status, document = answer(capsys, "partition --items 2,2,2,20,5,6,7,8")
    assert (status, document["answer"]) == (0, True)
    assert document["subset"] in ([2, 2, 2, 20], [5, 6, 7, 8])


def test_an_undecided_result_exits_3(capsys):
    status, document = answer(capsys, "partition --size 8 --unsolvable", options="--time-limit 0")
    assert (status, document["answer"]) == (3, None)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("sat", "either --cnf"),
        ("sat --cnf missing.cnf", "missing.cnf: There is no such file"),
        ("sat --variables 5 --epsilon 2", "0 < ε < 1"),
        ("partition --size 8 --k 4", "either --items"),
        ("partition --items 2,x", "Item 2 is 'x'"),
        ("classes --resources 0", "resources is 0"),
        ("practice queue", "Did you mean 'queues'"),
        ("practice grid --size 0", "size is '0'"),
        ("practice stages --size 10000", "Ask for a smaller game"),
        ("backbone --layers 1", "layers is 1"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(tmp_path, capsys, command, message):
    assert run(["generate", *command.split(), "-o", "game.json"]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
