"""Capacities, extra costs, the weight and the unit in tables."""

import csv
from fractions import Fraction

import openpyxl
import pytest
from support import random_game

from firstmover import (
    FollowerClass,
    Game,
    GameError,
    Leader,
    Polynomial,
    Resource,
    read_game,
    read_result,
    solve,
    write_game,
    write_result,
)
from firstmover.model.answer import about

FILES = {
    "costs": "resource,Max users,cost\nnear,3,1\nfar,unlimited,2\n",
    "leader": "actions,weight\nnear,2\nfar,\n",
    "followers": "class,count,actions\nnorth,2,near | far\nsouth,1,far\n",
}
GAME = Game(
    {"near": Resource(1, capacity=3), "far": 2},
    Leader(["near", "far"], weight=2, extra_cost={"far": 4}),
    [
        FollowerClass("north", 2, ["near", "far"], extra_cost={"near": 1.5, "far": 6}),
        FollowerClass("south", 1, ["far"], extra_cost={"far": -2}),
    ],
)


@pytest.fixture(params=["tables", "tables.xlsx"])
def path(request, tmp_path):
    return tmp_path / request.param


@pytest.mark.parametrize(
    "text",
    [
        "class,near,far\nleader,0,4\nnorth,1.5,6\nsouth,,-2",
        "Latency in ms\n\n;far;near;notes\nnorth;6;1,5;measured\nsouth;-2;n/a\nLeader;4;0",
        ",,Server\n,Class \\ server,near,far\n,north,1.5,6\n,south,-,(2)\n,The leader,0,4",
        "NEAR,FAR,CLASS\n0,4,leader\n1.5,6,North\n,-2,South",
        "\tnorth\tsouth\tleader\nnear\t1.5\t\t0\nfar\t6\t-2\t4",
        "Resource,Class,Extra cost (ms)\nfar,leader,4\nnear,north,1.5\nfar,north,6\nfar,south,-2",
    ],
)
@pytest.mark.parametrize("name", ["extra_cost", "Extra costs"])
def test_layouts_of_extra_costs(read, caplog, name, text):
    assert read(**{name: text}) == GAME
    assert not caplog.text


def test_gaps_and_totals_in_a_matrix_are_reported(read, caplog):
    game = read(extra_cost="class,near,far,Average\nnorth,,6,6\nsouth,,1,1\nTotal,0,7,7")
    assert [dict(group.extra_cost) for group in game.followers] == [{"far": 6}, {"far": 1}]
    assert all(
        words in caplog.text for words in ("cell B2 is empty", "leaves out the leader", "row 4", "cell D1")
    )


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (
            {"extra_cost": "class,near,fat\nnorth,1,2"},
            "cell C1 names the unknown resource 'fat'. Did you mean 'far'",
        ),
        ({"extra_cost": "class,near\nnort,1"}, "cell A2 names the unknown class 'nort'"),
        (
            {"extra_cost": "class,near\nnorth,1\nnorth,2"},
            "cell B3 repeats the cost of 'near' for the class 'north'",
        ),
        ({"extra_cost": "class,near,near\nnorth,1,2"}, "cell C2 repeats"),
        ({"extra_cost": "class,near\nnorth,n/a"}, "cell B2 is 'n/a', but the class 'north' can use 'near'"),
        ({"extra_cost": "class,near,far\nnorth,1,000"}, "ambiguous"),
        ({"extra_cost": "class,near\nnorth,1,2"}, "cell C2 is '2', under no header"),
        ({"extra_cost": "class,near\n,1"}, "cell A2 is empty. Name"),
        ({"extra_cost": "1,2\n3,4"}, "has no header that names a resource.*firstmover template"),
        (
            {"extra_cost": "class,near\nleader,1", "leader": "actions"},
            "names the leader, but the game has none",
        ),
        (
            {
                "extra_cost": ",near,far\nnear,1,2\nfar,3,4",
                "followers": "class,count,actions\nnear,1,far\nfar,1,far",
            },
            "cell A1 does not say",
        ),
        ({"costs": "resource,capacity,cost\nnear,2.5,1"}, "cell B2 is '2.5'. Write a whole number"),
        (
            {"costs": "resource,capacity,paid by,cost\nnear,2,,1\nnear,3,leader,1"},
            "cell B3 gives 'near' another capacity",
        ),
        ({"leader": "actions,weight\nnear,0"}, "cell B2 is '0'. Write a whole number from 1"),
        ({"leader": "actions,weight\nnear,2\nfar,3"}, "cell B3 gives the leader another weight"),
        ({"game": "unit\n0"}, "game.csv, row 2: unit is 0"),
    ],
)
def test_doubtful_cells_are_refused(read, files, message):
    with pytest.raises(GameError, match=message):
        read(**files)


def assert_reads_back(game, path, caplog):
    write_game(game, path)
    assert read_game(path).to_dict() == game.to_dict()
    assert not caplog.text


def test_games_read_back_over_each_other(path, caplog):
    for game in (*(random_game(seed, "fraction", richer=True) for seed in range(6)), GAME, random_game(0)):
        assert_reads_back(game, path, caplog)


@pytest.mark.parametrize(
    "names",
    [
        [
            "leader",
            "leader*",
            "Leader",
            "Total",
            "notes",
            "=1+1",
            "a + b",
            " a",
            "a\xa0b",
            "a b",
            "007",
            "1-2",
            "x",
        ],
        ["class", "resource", "extra cost", "cost"],
        ["Leader", "a", "A"],
        [f"{k}" for k in range(110)],
    ],
)
def test_classes_and_resources_of_the_same_awkward_names_read_back(path, caplog, names):
    classes = [
        FollowerClass(a, 1, [a, names[k - 1]], extra_cost={a: Fraction(k, 3)}) for k, a in enumerate(names)
    ]
    leader = Leader(names[:2], extra_cost={names[0]: "1.234"})
    game = Game(dict.fromkeys(names, Resource(1, 2, capacity=0)), leader, classes, unit="5/2")
    assert_reads_back(game, path, caplog)


def sheet(path, name):
    if path.is_dir():
        return list(csv.reader((path / f"{name}.csv").read_text("utf-8").splitlines()))
    return [
        ["" if cell is None else str(cell) for cell in row]
        for row in openpyxl.load_workbook(path)[name].values
    ]


def test_a_result_shows_capacities_and_extra_costs(path):
    write_result(result := about(GAME, solve(GAME, method="enumerate", workers=1)), path)
    assert sheet(path, "loads") == [["resource", "load", "capacity"], ["near", "2", "3"], ["far", "1", ""]]
    assert sheet(path, "configuration")[1:] == [["north", "near", "2", "1.5"], ["south", "far", "1", "-2"]]
    assert read_result(path) == result


def test_a_result_on_a_network_shows_each_links_flow_and_time(path):
    links = {
        "in": Resource(Polynomial([1, 2]), tail="a", head="b"),
        "out": Resource(Polynomial([4, 1]), tail="b", head="a"),
    }
    game = Game(links, Leader(["in"], weight=2), [FollowerClass("cars", 3, ["in"])], unit=100)
    write_result(result := about(game, solve(game, method="enumerate", workers=1)), path)
    assert [row[:6] for row in sheet(path, "link_flows")] == [
        ["link", "from", "to", "flow", "leader flow", "time"],
        ["in", "a", "b", "300", "200", "11"],  # 1 + 2 × (3 + 2)
        ["out", "b", "a", "0", "0", "5"],
    ]
    assert sheet(path, "configuration")[1][:4] == ["cars", "in", "3", "300"]
    assert read_result(path) == result
