"""Players and load are shown apart, and so are cost and revenue. Never regenerate the fixtures."""

import csv
import json
from pathlib import Path

import pytest

import firstmover
from firstmover import (
    FollowerClass,
    Game,
    Leader,
    Polynomial,
    Resource,
    check,
    read_answer,
    read_game,
    write_answer,
)
from firstmover.cli.summary import print_answer
from firstmover.report import plot_loads

FIXTURES = Path(__file__).parents[2] / "fixtures" / "v3"
TRIP = {"origin": "s", "destination": "t"}
GAME = Game(
    {
        "bridge": Resource(Polynomial([0, 1]), tail="s", head="t", toll=3),
        "ring": Resource(8, tail="s", head="t"),
    },
    Leader(**TRIP),
    [FollowerClass("lorries", 3, weight=2, **TRIP)],
    unit=10,
)
BEST = firstmover.nash(GAME, workers=1)
"""Two lorries pay 4 + 3 on the bridge, and one 8 on the ring."""


def documents():
    answers = [firstmover.evaluate(GAME, "bridge"), firstmover.steer(GAME, {"lorries": 1})]
    answers += (
        ask(GAME) for ask in (firstmover.solve, firstmover.compare, firstmover.rank, firstmover.anarchy)
    )
    return [answer.to_dict() for answer in (*answers, BEST)]


def test_every_revenue_is_stated_and_checked(tmp_path):
    write_answer(firstmover.equilibria(GAME), path := tmp_path / "list.json")
    for document in (*documents(), json.loads(path.read_text())):
        start, *parts = (text := json.dumps(document)).split('"revenue": "')
        assert len(parts) == text.count('"loads"') and check(GAME, document) == []
        for k in range(len(parts)):
            tampered = '"revenue": "'.join([start, *parts[:k], "1" + parts[k], *parts[k + 1 :]])
            assert any("The revenue is" in problem for problem in check(GAME, json.loads(tampered)))


def test_a_game_without_tolls_has_no_such_key():
    assert "revenue" not in firstmover.nash(Game({"a": 1}, None, [FollowerClass("c", 1, ["a"])])).to_dict()


def test_pandas_tables():
    summary, resources, classes = BEST.tables()
    assert summary.loc[0, ["cost", "revenue"]].tolist() == [32, 12]
    columns = ["players", "vehicles", "load", "cost", "toll", "revenue"]
    assert resources[columns].values.tolist() == [[2, 20, 4, 4, 3, 12], [1, 10, 2, 8, 0, 0]]
    assert classes.loc[0, ["count", "weight", "total_cost", "highest_cost"]].tolist() == [3, 2, 32, 8]


def test_saved_tables(tmp_path, caplog):
    def first(name, *columns):
        row = next(csv.DictReader((tmp_path / f"{name}.csv").read_text("utf-8-sig").splitlines()))
        return [row[column] for column in columns]

    write_answer(BEST, tmp_path)
    assert first("result", "cost", "revenue", "revenue over vehicles") == ["32", "12", "120"]
    assert first("configuration", "count", "weight", "toll") == ["2", "2", "3"]
    assert first("loads", "players", "vehicles", "load", "toll") == ["2", "20", "4", "3"]
    assert first("link_flows", "vehicles", "flow", "time", "toll") == ["20", "40", "4", "3"]
    assert read_answer(tmp_path) == BEST and not caplog.text


def test_the_terminal_and_the_page(tmp_path, capsys):
    print_answer(GAME, BEST)
    out = " ".join(capsys.readouterr().out.split())
    assert "The total cost is 320" in out and "The tolls collect 120" in out
    assert "Link Vehicles Load Time Toll Revenue bridge 20 40 4 3 120" in out
    firstmover.write_report(GAME, BEST, page := tmp_path / "page.html")
    assert all(words in page.read_text("utf-8") for words in ("a load of 60", "Of which toll", "<dt>Revenue"))
    ax = plot_loads(GAME, BEST)
    assert (ax.get_xlabel(), [bar.get_width() for bar in ax.patches]) == ("Load", [40, 20])


@pytest.mark.parametrize("name", ["result", "plan", "no-equilibrium"])
def test_stored_answers_open_whole(name, tmp_path):
    game = read_game(FIXTURES / ("restless.json" if name == "no-equilibrium" else "game.json"))
    answer = read_answer(path := FIXTURES / f"{name}.json")
    assert check(game, answer) == [] and read_answer(path.with_suffix(".xlsx")) == answer
    write_answer(answer, tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text("utf-8")) == json.loads(path.read_text("utf-8"))
