"""The time limit covers the whole command. The clock is a stand-in."""

import math
from pathlib import Path
from types import SimpleNamespace

import pytest
from networks import grid

from firstmover import FollowerClass, Game, solve
from firstmover.cli import timing
from firstmover.cli.process import run

DEMO = str(Path(__file__).parents[2] / "examples" / "charging.json")


@pytest.mark.parametrize(
    ("limit", "unread", "reserve", "left"),
    [
        (30, 29, 4, 24),  # 2 s have passed, one of them in reading
        (30, 29, 100, 15),
        (1, 0.9, 0.3, 0.5),
        (1, 0.1, 0.3, 0.1),
        (0.05, 0.05, 0.3, 0.05),
        (0, 0, 0.3, 0),
        (math.inf, math.inf, 0.3, math.inf),
    ],
)
def test_the_search_gets_what_is_left_but_half_at_least(limit, unread, reserve, left, monkeypatch):
    monkeypatch.setattr(timing, "began", lambda: 100)
    monkeypatch.setattr(timing, "time", SimpleNamespace(monotonic=lambda: 102))
    assert timing.search_seconds(limit, unread, reserve) == left


def test_the_reserve_grows_with_the_answer_and_its_outputs():
    town = grid(3)
    trips = [FollowerClass(f"c{k}", 1, origin="0,0", destination="2,2") for k in range(2000)]
    city = Game(town.resources, town.leader, trips)
    asked = [
        (town, 1, None),
        (city, 1, None),
        (city, 1, Path("a.json")),
        (city, 1, Path("a")),
        (city, 3, Path("a")),
    ]
    reserves = [timing.delivery_seconds(game, cases, False, output, False) for game, cases, output in asked]
    assert reserves == sorted(set(reserves)) and reserves[0] < 0.5 and reserves[-1] > 3


def test_start_up_and_the_reports_ranking_come_out_of_the_limit(monkeypatch, tmp_path):
    limits = []

    def solve_game(game, *_, time_limit, **__):
        limits.append(time_limit)
        return solve(game)

    monkeypatch.setattr("firstmover.cli.solve.solve_game", solve_game)
    monkeypatch.setattr("firstmover.cli.asking.write_report", lambda *given: limits.append(given[-1]) or True)
    arguments = ["solve", DEMO, "--ties", "pessimistic", "--time-limit", "1000"]
    assert run(arguments, spent=100) == run([*arguments, "--report", str(tmp_path / "page.html")]) == 0
    late, no_ranking, reported, ranking = limits
    assert 500 < late < 900 < reported < 1000 - ranking and (no_ranking, ranking) == (0, 3)
