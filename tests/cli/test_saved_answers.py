"""`-o`, `check` and `report` serve every question."""

import json
from pathlib import Path

import pytest
from exhibits import DEMO, PIGOU, roads

from firstmover import read_answer, write_game
from firstmover.cli.process import run

QUESTIONS = {
    "solve": "The leader should commit to",
    "evaluate --strategy 1-3": "Every equilibrium costs her",
    "compare": "Safest pure commitment",
    "rank --noise 0.1 --draws 2": "Her actions, cheapest first",
    "steer --total-share 1/2 --max-detour 1": "with detours of at most 100%",
    "nash": "in the best equilibrium found",
    "equilibria": "missed no equilibrium",
    "anarchy": "The price of anarchy is",
    "tolls": "A map of the network, with the toll on each link",
    "steer --share 1/2": "Steering 200 of 400 vehicles",
}


@pytest.fixture
def ask(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("firstmover.report.page._image", lambda plot: "plot")
    write_game(roads()[0], "game.json")

    def command(line, game="game.json"):
        name, *options = line.split()
        return run([name, game, *options]), *capsys.readouterr()

    return command


@pytest.mark.parametrize("name", ["answer.json", "answer.xlsx", "answer"])
@pytest.mark.parametrize("question", QUESTIONS)
def test_an_answer_is_saved_checked_and_shown_without_a_search(ask, monkeypatch, question, name):
    status, out, _ = ask(f"{question} --workers 1 --json -o {name}")
    assert (status, read_answer(name).to_dict()) == (0, json.loads(out))
    monkeypatch.delattr("firstmover.solving.running.session.Session.run")
    assert ask(f"check {name}")[0] == 0
    assert ask(f"report {name} -o page.html") == (0, "", "Wrote page.html.\n")
    assert QUESTIONS[question] in Path("page.html").read_text("utf-8")


@pytest.mark.parametrize("question", QUESTIONS)
def test_every_question_writes_a_map(ask, question):
    assert ask(f"{question} --workers 1 -o map.geojson")[0] == 0
    features = json.loads(Path("map.geojson").read_text())["features"]
    assert sum(f["properties"]["flow"] for f in features if f["properties"]["from"] == "1") == 400


@pytest.mark.parametrize("question", QUESTIONS)
def test_an_answer_that_found_nothing_has_a_page(ask, question):
    assert ask(f"{question} --time-limit 0 -o answer.xlsx")[0] == 3
    assert ask("report answer.xlsx -o page.html")[0] == 0
    assert 'class="scene"' not in Path("page.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "words"),
    [("a.csv", "name a folder"), ("a.geojson", "No link has coordinates"), ("old", "the answer of nash")],
)
def test_an_output_that_cannot_take_the_answer_is_refused_before_the_search(ask, name, words):
    write_game(PIGOU, "game.json")
    ask("nash -o old")
    status, out, err = ask(f"anarchy -o {name}")
    assert (status, out) == (2, "") and words in err
    assert sorted(path.name for path in Path().iterdir()) == ["game.json", "old"]


def test_a_list_is_printed_whole_although_it_cannot_be_saved(ask, monkeypatch):
    write_game(PIGOU, "game.json")
    monkeypatch.setattr("firstmover.formats.answers.MAX_ROWS", 1)
    status, out, err = ask("equilibria --json -o list.xlsx")
    assert (status, json.loads(out)["count"]) == (2, 2) and "Write .json" in err


def test_a_page_is_refused_for_an_answer_that_fails_the_check(ask):
    ask("nash -o answer")
    text = (summary := Path("answer/result.csv")).read_text()
    summary.write_text(text.replace(",16.5,16.5,0,", ",12,16.5,0,"))
    assert ask("check answer")[0] == 1
    status, _, err = ask("report answer -o page.html")
    assert status == 2 and "answer: The answer does not fit this game. The status is optimal" in err
    assert not Path("page.html").exists()


def test_report_names_each_mistake_and_replaces_no_input(ask):
    write_game(DEMO, "other.json")
    ask("nash -o answer.json")
    Path("saved").write_text(text := Path("answer.json").read_text())
    for line, game, words in [
        ("answer.json -o page.html", "other.json", "does not fit this game"),
        ("game.json -o page.html", "answer.json", "the game comes before"),
        ("missing.json -o page.html", "game.json", "no such file"),
        ("answer.json -o page.pdf", "game.json", "A report is an HTML file"),
        ("saved -o saved", "game.json", "the answer itself"),
        ("answer.json", "game.json", "--output"),
    ]:
        status, _, err = ask(f"report {line}", game)
        assert status == 2 and words in err, err
    assert Path("saved").read_text() == text


def test_a_saved_ranking_gives_a_page_its_chart_without_a_search(ask, monkeypatch):
    for question in ("solve", "rank", "nash"):
        ask(f"{question} -o {question}.json")
    monkeypatch.delattr("firstmover.solving.running.session.Session.run")
    for options, has_chart in (("", False), ("--ranking rank.json", True)):
        assert ask(f"report solve.json -o page.html {options}")[0] == 0
        assert ('id="candidates"' in Path("page.html").read_text("utf-8")) == has_chart
    assert "Give one of rank" in ask("report solve.json --ranking nash.json -o page.html")[2]
    assert "this is one of nash" in ask("report nash.json --ranking rank.json -o page.html")[2]
