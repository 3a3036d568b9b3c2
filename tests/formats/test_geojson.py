"""An answer on a network as a map."""

import json

import pytest
from exhibits import DEMO, NAMES, PIGOU, hostile, roads

from firstmover import (
    FollowerClass,
    Game,
    GameError,
    Node,
    Resource,
    anarchy,
    equilibria,
    nash,
    read_answer,
    steer,
    write_answer,
)

TOWN = {"s": Node("-96.7", "43.6"), "t": Node("-96.8", "43.5")}


def placed(game, nodes):
    return Game(game.resources, game.leader, game.followers, nodes=nodes, unit=game.unit)


@pytest.fixture
def mapped(tmp_path):
    def written(answer, game=None):
        write_answer(answer, tmp_path / "map.geojson", game)
        return json.loads((tmp_path / "map.geojson").read_text("utf-8"))

    return written


def test_each_link_is_a_line_with_its_flows_and_time(mapped, caplog):
    collection = mapped(steer(placed(PIGOU, TOWN), {"cars": 3}))
    lane, ring = collection["features"]
    assert (collection["type"], collection["longitude_latitude"], caplog.text) == (
        "FeatureCollection",
        True,
        "",
    )
    assert lane == {
        "type": "Feature",
        "id": "lane",
        "geometry": {"type": "LineString", "coordinates": [[-96.7, 43.6], [-96.8, 43.5]]},
        "properties": {
            **{"link": "lane", "from": "s", "to": "t"},
            **{"flow": 200, "controlled_flow": 100, "leader_flow": 0, "time": 2, "toll": 0},
        },
    }
    assert (ring["properties"]["controlled_flow"], ring["properties"]["time"]) == (200, 4)


def test_the_leader_has_her_own_flow_and_adds_to_the_time(mapped):
    figures = {f["id"]: f["properties"] for f in mapped(roads()[1])["features"]}
    assert [figures["2-3"][key] for key in ("flow", "leader_flow", "time")] == [200, 100, 3]
    assert [figures["3-1"][key] for key in ("flow", "leader_flow", "time")] == [0, 0, 1]


def test_an_answer_of_several_cases_still_has_one_feature_a_link(mapped):
    lane, _ = (feature["properties"] for feature in mapped(anarchy(placed(PIGOU, TOWN)))["features"])
    assert [lane[f"{case}_flow"] for case in ("optimum", "best", "worst")] == [200, 300, 400]
    assert (lane["case"], lane["flow"]) == ("optimum", 200)


def test_a_long_list_is_cut_with_a_warning(mapped, caplog):
    links = {name: Resource(1, tail="s", head="t") for name in "ab"}
    game = Game(links, None, [FollowerClass("c", 30, ["a", "b"])], nodes=TOWN)
    properties = mapped(equilibria(game))["features"][0]["properties"]
    assert "equilibrium_10_flow" in properties and "equilibrium_11_flow" not in properties
    assert "only the first 10 equilibria" in caplog.text


@pytest.mark.parametrize(
    ("x", "y", "words"),
    [(690309, "1976022.5", "reach ±1976022.5"), ("43.6", "-96.7", "may be swapped"), (3, 4, "whole numbers")],
)
def test_other_coordinates_are_written_unchanged_and_named(mapped, caplog, x, y, words):
    collection = mapped(nash(placed(PIGOU, {"s": Node(0, 0), "t": Node(x, y)})))
    assert collection["features"][0]["geometry"]["coordinates"][1] == [float(x), float(y)]
    assert not collection["longitude_latitude"]
    assert words in caplog.text and "longitude and latitude" in caplog.text


def test_names_stay_text_and_a_link_without_a_place_keeps_its_figures(mapped, caplog):
    game, result = hostile()
    features = mapped(result, placed(game, dict(zip(NAMES, TOWN.values(), strict=False))))["features"]
    assert [feature["id"] for feature in features] == NAMES
    assert [feature["geometry"] is None for feature in features] == [True, False, True]
    assert features[0]["properties"]["time"] is None  # beyond the range of a float
    assert "no line for 2 links" in caplog.text and '"x"' in caplog.text


def test_an_answer_that_found_nothing_has_no_figures(mapped):
    features = mapped(nash(placed(PIGOU, TOWN), time_limit=0))["features"]
    assert [feature["properties"]["flow"] for feature in features] == [None, None]


def test_what_cannot_be_mapped_says_what_to_give(mapped, tmp_path):
    write_answer(nash(PIGOU), tmp_path / "answer.json")
    saved = read_answer(tmp_path / "answer.json")
    for answer, words in [(nash(PIGOU), "--nodes"), (nash(DEMO), "no links"), (saved, r"path, game\)")]:
        with pytest.raises(GameError, match=words):
            mapped(answer)
    assert not (tmp_path / "map.geojson").exists()
    assert len(mapped(saved, placed(PIGOU, TOWN))["features"]) == 2
    with pytest.raises(GameError, match="only written"):
        read_answer(tmp_path / "map.geojson")


def test_a_link_has_its_own_line_its_id_and_its_toll(mapped, caplog):
    bend = [[-96.7, 43.6], [-96.75, 43.62], [-96.8, 43.5]]
    links = {
        "7": Resource(2, tail="s", head="t", geometry=bend, toll=1.5),
        "7 reverse": Resource(2, tail="t", head="s", geometry=bend[::-1]),
    }
    features = mapped(nash(Game(links, None, [FollowerClass("c", 1, ["7"])])))["features"]
    assert [feature["geometry"]["coordinates"] for feature in features] == [bend, bend[::-1]]
    assert [(f["properties"]["link_id"], f["properties"]["toll"]) for f in features] == [("7", 1.5), ("7", 0)]
    assert not caplog.text


def test_a_projection_is_named_in_the_file_and_in_a_warning(mapped, caplog):
    nodes = {"s": Node(1523373, 1003235), "t": Node(1523873, 1003225)}
    collection = mapped(nash(Game(PIGOU.resources, None, PIGOU.followers, nodes=nodes, crs="EPSG:3735")))
    assert collection["crs"] == {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3735"}}
    assert not collection["longitude_latitude"]
    assert "not longitude and latitude: they reach ±1523873. They are in 'EPSG:3735'" in caplog.text


def test_the_tolls_of_an_answer_come_on_top_of_those_of_the_game(mapped):
    links = {name: Resource(2, tail="s", head="t", toll=1) for name in "ab"}
    answer = nash(Game(links, None, [FollowerClass("c", 1, ["a"])], nodes=TOWN))
    vars(answer)["tolls"] = {"a": 3}
    assert [feature["properties"]["toll"] for feature in mapped(answer)["features"]] == [4, 1]


def test_weights_show_the_load_and_the_vehicles_apart_and_the_time_has_no_toll(mapped):
    links = {"a": Resource({"polynomial": [0, 1]}, tail="s", head="t", toll=5)}
    game = Game(links, None, [FollowerClass("lorries", 3, ["a"], weight=2)], nodes=TOWN, unit=10)
    figures = mapped(nash(game))["features"][0]["properties"]
    assert [figures[key] for key in ("flow", "vehicles", "time", "toll")] == [60, 30, 6, 5]
