"""The answer of `tolls` in files, tables, words and maps, and what `check` makes of a changed one."""

import csv
import json
from copy import deepcopy
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from matplotlib.figure import Figure

from firstmover import (
    FollowerClass,
    Game,
    GameError,
    Node,
    Polynomial,
    Resource,
    check,
    read_answer,
    read_game,
    tolls,
    write_answer,
)
from firstmover.report import plot_map
from firstmover.summaries.answers import summarise

TESTS = Path(__file__).parents[2]
GAME = Game(
    {
        "lane": Resource(Polynomial([0, 1]), tail="s", head="t", toll=1),
        "ring": Resource(10, tail="s", head="t"),
    },
    None,
    [FollowerClass("cars", 10, origin="s", destination="t")],
    nodes={"s": Node("8.5", "47.4"), "t": Node("8.6", "47.5")},
    unit=10,
)
ANSWER = tolls(GAME, ["lane"], workers=1)
"""Five take each road. A sixth on the lane would pay 6 + 1, so 3 more keeps her on the ring."""


@pytest.mark.parametrize("name", ["tolls.json", "tolls.xlsx"])
def test_stored_answers_open_whole(name):
    stored = read_answer(TESTS / "fixtures" / "v3" / name)
    assert (stored.tolls, stored.on, stored.cost, stored.revenue) == ({"lane": 3}, ("lane",), 75, 20)
    assert (stored.baseline.cost, stored.worst.cost, check(GAME, stored)) == (84, 76, [])


@pytest.mark.parametrize("name", ["answer.json", "answer"])
def test_every_list_of_resources_and_every_part_comes_back(name, tmp_path):
    answers = [ANSWER, ANSWER.baseline, ANSWER.worst, replace(ANSWER, on=None), tolls(GAME, [], workers=1)]
    for answer in answers:
        write_answer(answer, tmp_path / name, GAME)
        again = read_answer(tmp_path / name)
        assert (again, again.role, check(GAME, again)) == (answer, answer.role, [])


def test_tables_and_maps_show_the_whole_toll_of_each_case(tmp_path):
    write_answer(ANSWER, tmp_path / "map.geojson")
    features = json.loads((tmp_path / "map.geojson").read_text())["features"]
    assert [feature["properties"]["toll"] for feature in features] == [4, 0]
    write_answer(ANSWER, tmp_path / "tables")
    loads = csv.DictReader((tmp_path / "tables" / "loads.csv").read_text("utf-8-sig").splitlines())
    lane = {row["case"]: row["toll"] for row in loads if row["resource"] == "lane"}
    assert lane == {"": "4", "baseline": "1", "worst": "4"}
    summary, resources, _ = ANSWER.tables()
    assert summary.loc[0, ["cost", "revenue", "baseline", "worst"]].tolist() == [75, 20, 84, 76]
    assert resources[["cost", "toll", "revenue"]].values.tolist() == [[5, 4, 20], [10, 0, 0]]


def test_the_plot_colours_the_tolled_links():
    ax = plot_map(GAME, ANSWER, Figure().add_subplot(), colour="toll")
    free, tolled = ax.collections
    assert (len(free.get_segments()), tolled.get_array().tolist()) == (1, [4])
    untolled = Game({"a": Resource(1, tail="s", head="t")}, None, [FollowerClass("c", 1, ["a"])])
    with pytest.raises(GameError, match="No link has a toll"):
        plot_map(untolled, tolls(untolled), Figure().add_subplot(), colour="toll")


def test_the_summary_has_the_saving_the_revenue_the_risk_and_exact_tolls():
    summary = summarise(GAME, ANSWER)
    assert summary.headline.startswith("Tolling 1 link saves 90 (10.71%) over doing nothing")
    assert summary.caveats[0] == "The tolls collect 200, of which 150 comes from those that are added."
    assert summary.caveats[1].endswith("In their worst the cost is 760.")
    assert "no tolls on the 1 allowed link give a lower total cost" in summary.proof[0]
    for toll, text in ((Fraction(12_345_678, 10**7), "1.2345678"), (Fraction(10, 3), "10/3")):
        assert summarise(GAME, replace(ANSWER, tolls={"lane": toll})).overview[0].rows(1)[0][1] == text
    assert "in the worst equilibrium under these tolls" in summarise(None, ANSWER.worst).headline


def test_a_game_that_no_tolls_settle():
    game = read_game(TESTS / "cases" / "version-3" / "two-players-no-equilibrium.json")
    assert "no pure equilibrium under any tolls on the 0 allowed" in summarise(game, tolls(game, [])).headline
    assert "So there is no saving to state." in " ".join(summarise(game, tolls(game)).caveats)


@pytest.mark.parametrize(
    ("part", "change", "words"),
    [
        (None, {"tolls": {"lane": "2"}}, "would save 1"),
        (None, {"tolls": {"lane": "7/2"}}, "The revenue is"),
        (None, {"tolls": {"lane": "3", "ring": "-1"}}, "negative"),
        (None, {"tolls": {"lane": "3", "tunnel": "1"}}, "no resource 'tunnel'"),
        (None, {"on": ["ring"]}, "is not in on"),
        (None, {"resource": "lane"}, "minimise the total"),
        (None, {"cost": "95"}, "The cost is 75"),
        ("baseline", {"tolls": {"lane": "3"}}, "baseline: Tolls are stated"),
        ("worst", {"tolls": {"lane": "4"}}, "not those of the answer"),
        ("worst", {"role": "baseline"}, "The role is not worst"),
    ],
)
def test_check_finds_a_change(part, change, words):
    document = deepcopy(ANSWER.to_dict())
    (document[part] if part else document).update(change)
    assert words in " ".join(check(GAME, document))


def test_check_sets_the_parts_against_each_other():
    worse = replace(ANSWER.worst, baseline=ANSWER.baseline, worst=replace(ANSWER, baseline=None, worst=None))
    assert "is refuted by the equilibrium shown in" in " ".join(check(GAME, worse))


def test_another_game_is_refused():
    with pytest.raises(GameError, match="tolls a resource that the game lacks"):
        ANSWER.tables(Game({"a": 1}, None, [FollowerClass("cars", 10, ["a"])]))
