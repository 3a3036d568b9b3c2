import pytest

from firstmover import read_game, solve
from firstmover.cli.process import run
from firstmover.formats.tables.template import EXAMPLE


@pytest.mark.parametrize(
    ("arguments", "path"),
    [("", "my-game.xlsx"), ("a.xlsx", "a.xlsx"), ("-o b.xlsx", "b.xlsx"), ("csv", "csv")],
)
def test_the_template_is_a_game_and_replaces_nothing(tmp_path, monkeypatch, capsys, caplog, arguments, path):
    monkeypatch.chdir(tmp_path)
    assert run(["template", *arguments.split()]) == 0
    assert (read_game(path), caplog.text) == (EXAMPLE, "")
    assert run(["template", *arguments.split()]) == 2
    assert "exists already" in capsys.readouterr().err


def test_the_example_can_be_solved():
    assert solve(EXAMPLE, workers=1).status == "optimal"


@pytest.mark.parametrize("arguments", ["a.json", "a.xlsx -o b.xlsx"])
def test_bad_usage_writes_nothing(tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(tmp_path)
    assert run(["template", *arguments.split()]) == 2
    assert not list(tmp_path.iterdir())
