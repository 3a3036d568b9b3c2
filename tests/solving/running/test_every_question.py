"""What all questions share: the tolerance, the bounds that they show as they run, and the provenance."""

import _thread
import json
import time
from fractions import Fraction
from functools import partial

import pytest
from exhibits import DEMO
from networks import grid

import firstmover
from firstmover import Game, GameError, check, read_answer, write_answer
from firstmover.cli.live import _parts_text
from firstmover.model.result import Progress
from firstmover.solving.answers.cases import is_unknown
from firstmover.solving.running.watching import watched_by

ROADS = grid(6)
ROUTE = firstmover.solve(ROADS, "pure", tolerance=1, workers=1)


def questions(strategy):
    return {
        "solve": firstmover.solve,
        "evaluate": partial(firstmover.evaluate, strategy=strategy),
        "compare": firstmover.compare,
        "rank": partial(firstmover.rank, top=2),
        "nash": firstmover.nash,
        "anarchy": firstmover.anarchy,
        "steer": partial(firstmover.steer, control=0.5, max_detour=0.1),
        "tolls": firstmover.tolls,
    }


NAMES = list(questions(None))


@pytest.mark.parametrize("name", NAMES)
def test_a_tolerance_ends_a_search_that_would_not_end(name):
    ask = questions(ROUTE)[name]
    start, answer = time.monotonic(), ask(ROADS, tolerance=10**9, time_limit=30, workers=1)
    assert time.monotonic() - start < 15 and check(ROADS, answer) == []
    with pytest.raises(GameError, match="tolerance is -1"):
        ask(ROADS, tolerance=-1)


def test_the_tolerance_holds_for_each_part():
    answer = firstmover.anarchy(ROADS, tolerance="1/2", time_limit=20, workers=1)
    for part in (answer.optimum, answer.best, answer.worst):
        assert 0 <= part.upper_bound - part.lower_bound <= part.cost / 2


@pytest.mark.parametrize("name", NAMES[1:])
def test_the_bounds_are_shown_and_kept_on_ctrl_c(name):
    shown = []

    def watch(parts):
        early = parts.keys() - {"safest"}  # which waits for half of the time on a network
        if not shown and parts and all(parts[key].upper_bound is not None for key in early):
            shown.extend(parts[key] for key in early)
            _thread.interrupt_main()

    with watched_by(watch):
        answer = questions(ROUTE)[name](ROADS, time_limit=30, workers=1)
    assert all(part.lower_bound <= part.upper_bound for part in shown)
    assert answer.interrupted and not is_unknown(answer)
    assert check(ROADS, answer) == []


def test_the_live_line_names_each_part_and_counts_vehicles():
    parts = {"plan": Progress(1, Fraction(2), Fraction(3)), "baseline": Progress(1, Fraction(4), None)}
    assert _parts_text(parts, 10) == "plan 20 to 30   baseline from 40"


@pytest.mark.parametrize("path", ["answer.json", "answer.xlsx"])
@pytest.mark.parametrize("name", NAMES)
def test_an_answer_says_where_it_came_from(name, path, tmp_path):
    answer = questions("Harbour")[name](DEMO, seed=7, workers=1)
    own = answer.to_dict()["provenance"]
    assert [own[key] for key in ("version", "seed", "workers")] == [firstmover.__version__, 7, 1]
    assert own["game"].startswith("sha256:") and own["bound_by"]
    write_answer(answer, tmp_path / path)
    assert read_answer(tmp_path / path).to_dict() == answer.to_dict()


@pytest.mark.parametrize("name", NAMES)
def test_an_answer_without_provenance_stays_without(name, tmp_path):
    text = json.dumps(questions("Harbour")[name](DEMO, workers=1).to_dict())
    early = json.loads(text, object_hook=lambda own: {k: v for k, v in own.items() if k != "provenance"})
    (tmp_path / "early.json").write_text(json.dumps(early))
    write_answer(read_answer(tmp_path / "early.json"), tmp_path / "early")
    assert "seed" not in (tmp_path / "early" / "result.csv").read_text()
    assert read_answer(tmp_path / "early").to_dict() == early


def test_the_digest_tells_games_apart_and_the_bound_is_credited():
    same, other = Game.from_dict(DEMO.to_dict()), Game(DEMO.resources, DEMO.leader, DEMO.followers[1:])
    results = [firstmover.solve(game, method="enumerate") for game in (DEMO, same, other)]
    first, second, third = (result.to_dict()["provenance"] for result in results)
    assert first["game"] == second["game"] != third["game"]
    assert first["bound_by"] == "enumerate"
