"""What we write as tables reads back the same, and harms nothing."""

import csv
import dataclasses
import random
import re
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from support import KINDS, random_game

from firstmover import (
    FollowerClass,
    Game,
    GameError,
    Leader,
    Node,
    Resource,
    Steps,
    read_game,
    read_result,
    solve,
    write_game,
    write_result,
)

EXAMPLES = Path(__file__).parents[3] / "examples"
NAMES = [
    *(
        "=1+1",
        "+a",
        "-b",
        "@c",
        "=A1",
        "a;=b",
        "'d",
        '"e"',
        "a,b",
        "a;b",
        "a + b",
        "a|b",
        "a",
        "b",
        "c+",
        "[a]",
    ),
    *(
        " a",
        "a ",
        " ",
        "a\tb",
        "a\nb",
        "a\r\nb",
        "\0",
        "\ufeff",
        "\xa0",
        "\\",
        "]",
        "[]",
        "\\u{41}",
        "_x000D_",
    ),
    *("007", "7", "1.0", "1e5", "1-2", "10/3", "MAR1", "2024-01-02", "TRUE", "5%", "#N/A", "é", "東京", "🚗"),
    *("resource", "count", "actions", "continued", "x005F_", "a[1]", "\uffff"),
]


@pytest.fixture(params=["tables", "tables.xlsx"])
def path(request, tmp_path):
    return tmp_path / request.param


def assert_reads_back(game, path):
    write_game(game, path)
    assert list(read_game(path).resources) == list(game.resources)
    assert read_game(path).to_dict() == game.to_dict()


def game_of_names(names):
    links = {name: Resource(1, 2, tail=name, head=names[k - 1]) for k, name in enumerate(names)}
    classes = [FollowerClass(name, 1, [name, [names[k - 1], name]]) for k, name in enumerate(names)]
    leader = Leader(origin=names[1], destination=names[0])
    return Game(links, leader, classes, names[0], {name: Node(-1.5, "1/3") for name in names})


@pytest.mark.parametrize("kind", KINDS)
def test_games_and_results_read_back(path, kind):
    assert_reads_back(game := random_game(2, kind), path)
    write_result(result := solve(game, method="enumerate", workers=1), path)
    assert read_result(path) == result


def test_a_result_with_no_profile_reads_back(path):
    result = solve(random_game(0), method="enumerate", workers=1)
    nothing = dict.fromkeys(["leader_cost", "leader_strategy", "followers", "loads"])
    write_result(result, path)
    write_result(unknown := dataclasses.replace(result, status="unknown", seconds=1 / 7, **nothing), path)
    assert read_result(path) == unknown


def test_awkward_names_read_back(path):
    assert_reads_back(game_of_names(NAMES), path)


def test_random_names_read_back(path):
    rng = random.Random(0)
    names = {"".join(rng.choices("ab1 +|[]\\\"',;=\n\t_é", k=rng.randint(1, 5))) for _ in range(200)}
    assert_reads_back(game_of_names(sorted(names)), path)


@pytest.mark.parametrize("name", ["resource", "count", "actions", "name", "format", "a;b", "a,b", "a\tb"])
def test_a_name_is_never_taken_for_a_header_or_a_separator(tmp_path, name):
    assert_reads_back(Game({name: 1, "z": 2}, [name], [FollowerClass(name, 1, [name])], name), tmp_path)


def test_awkward_numbers_read_back(path):
    numbers = ["1.234", "-1.234", "1234.567", "1/3", "-10/3", "1e1000", "1e-1000", 2**53 + 1, 10**15, "9.3"]
    numbers += [123456789012, "0.1234567890123", "1e-7", Fraction(10**1999 + 1, 10**1999 + 3), "1/2024"]
    assert_reads_back(Game({"a": Steps(numbers)}, ["a"], [FollowerClass("c", 10**15, ["a"])]), path)


def test_lists_longer_than_a_row_or_a_cell_read_back(path):
    resources = {f"{'link' * 25}-{k}": k for k in range(400)}
    game = Game({**resources, "long": Resource(Steps(range(2100)), range(1001))}, [list(resources), "long"])
    assert_reads_back(game, path)
    write_result(result := solve(Game(resources, [list(resources)]), method="enumerate", workers=1), path)
    assert read_result(path) == result


def test_nothing_of_an_older_game_survives(path):
    write_game(game_of_names(["a", "b"]), path)
    assert_reads_back(Game({"unused": [], "a": 1}, None, [FollowerClass("c", 0, ["a"])], ""), path)


def test_names_stay_text_in_a_workbook(tmp_path):
    write_game(game_of_names(NAMES), tmp_path / "g.xlsx")
    book = openpyxl.load_workbook(tmp_path / "g.xlsx")
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert {"=A1", "007", "1-2"} <= {cell.value for cell in book["costs"]["A"]}


@pytest.mark.parametrize("separator", ",;")
def test_no_csv_cell_starts_a_formula(tmp_path, separator):
    write_game(game_of_names(NAMES), tmp_path)
    for file in tmp_path.iterdir():
        rows = csv.reader(file.read_text(encoding="utf-8-sig").splitlines(), delimiter=separator)
        assert not [cell for row in rows for cell in row if re.match(r"\s*([=+@]|-\D)", cell)]


def test_other_files_in_the_folder_are_kept(tmp_path):
    others = {"notes.csv": "mine", "nodes.txt": "to do"}
    for name, text in others.items():
        (tmp_path / name).write_text(text)
    assert_reads_back(game := random_game(0), tmp_path)
    write_result(solve(game, method="enumerate", workers=1), tmp_path)
    assert read_game(tmp_path) == game
    assert {name: (tmp_path / name).read_text() for name in others} == others


@pytest.mark.parametrize("name", ["costs.csv", "Nodes.CSV", "game.csv"])
def test_a_strangers_file_with_one_of_our_names_is_not_replaced(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(GameError, match=f"already holds {name}"):
        write_game(random_game(0), tmp_path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_a_name_too_long_for_a_cell_is_refused_and_not_cut(path):
    with pytest.raises(GameError, match=r"Write \.json instead"):
        write_game(Game({"a" * 140_000: 1}), path)
    assert not path.exists()


def test_both_examples_hold_one_game():
    game = read_game(EXAMPLES / "tables")
    assert game == read_game(EXAMPLES / "tables.xlsx")
    assert game.resources["edge north"].cost(2) == 2 + Fraction(3, 2) * 2
