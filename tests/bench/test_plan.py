"""Grids, presets and methods become the right runs."""

from collections import Counter

import pytest

from firstmover import GameError, write_game
from firstmover.bench.families import file_source, find_games
from firstmover.bench.plan import PRESETS, grid, plan
from firstmover.generators import class_game, general_game


def test_a_grid_is_a_product_with_multiples_of_the_resources():
    games = grid("classes resources=3, 10 classes=2 followers-per-class=0.2r,r,7", "4..5")
    cells = [(3, 1), (3, 3), (3, 7), (10, 2), (10, 10), (10, 7)]
    assert [(g["resources"], g["followers_per_class"]) for g in games] == cells * 2
    assert [game["seed"] for game in games] == [4] * 6 + [5] * 6


def test_the_paper_preset_is_the_papers_testbed():
    games = [game for item in PRESETS["paper"].grids.items() for game in grid(*item)]
    sizes = {"classes": 10 * 4 * 3 * 20, "general": 5 * 3 * 5 * 20, "sat": 6 * 10, "partition": 8 * 10}
    assert Counter(game["family"] for game in games) == sizes


def test_the_baseline_is_the_milp_that_fits_and_no_run_is_planned_twice(tmp_path):
    write_game(class_game(4, 1, 2), tmp_path / "a.json")
    write_game(general_game(4, 2, 2), tmp_path / "b.json")
    files = find_games([tmp_path])
    games = [file_source(*item) for item in files.items()] + grid("sat variables=4,4", "1")
    runs = plan(games, ["baseline"], 1, files=files)
    assert [run.method for run in runs] == ["class-milp", "general-milp", "general-milp"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no family"),
        ("clases", "Did you mean 'classes'"),
        ("sat", 'has no "variables"'),
        ("sat variables=4 size=2", "unknown key 'size'"),
        ("sat variables=4 variables=5", "repeats a parameter"),
        ("sat variables=2r", "variables holds '2r'"),
        ("sat variables=9..4", "variables holds '9..4'"),
        ("sat variables=1..9999999999999999", "more than 100,000 games"),
        ("general resources=1..99 followers=1..99 action_size=1..99", "more than 100,000 games"),
    ],
)
def test_a_bad_grid_is_refused(text, message):
    with pytest.raises(GameError, match=message):
        grid(text, "1")
