"""Tables, plots and the benchmarks page, from made-up records."""

import sys
from importlib import import_module
from pathlib import Path

import pytest
from support import value

from firstmover.bench.plan import PRESETS, grid
from firstmover.bench.plots import running_times
from firstmover.bench.records import Record, journal
from firstmover.cli.process import run
from firstmover.generators import atlas_game, partition_value, random_partition
from firstmover.generators.practice import FAMILIES, tiny_practice_game

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"
OPEN = {"status": "feasible", "lower_bound": "5", "gap": 0.5}
NOTHING = {"status": "unknown", "leader_cost": None, "lower_bound": "0", "gap": None, "first_seconds": None}


def record(game, seed=1, method="auto", **changes):
    figures = {"status": "optimal", "leader_cost": "10", "lower_bound": "10", "gap": 0.0, "seconds": 0.1}
    figures |= {"first_seconds": 0.01, "startup_seconds": 0.9, "peak_mb": 100}
    source = grid(game, str(seed))[0] if isinstance(game, str) else game
    return Record(game=source, method=method, **figures | changes)


def classes(resources, count):
    return f"classes resources={resources} classes={count} followers_per_class=r"


def save(path, records):
    with journal(path) as (_, append):
        for item in records:
            append(item)
    return str(path)


def test_the_report_sets_our_cell_under_the_papers(tmp_path, capsys):
    game = classes(90, 4)
    records = [
        record(game, 1),
        record(game, 2, **OPEN),
        record(game, 3, **NOTHING),
        record(game, 4, **NOTHING),
    ]
    assert run(["bench", "report", save(tmp_path / "r.jsonl", records)]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    paper = lines.index("4 paper 0.00 (100) 0.43 (100) 0.90 (90) 0.97 (45) 0.99 (10)")
    assert lines[paper + 1] == "auto, 60 s 0.25 (50)"  # the mean of 0 and 0.5, in two games of four
    assert any(line.startswith("auto, 60 s 4 1 2 0.25 45 ") for line in lines)  # (0.1 + 3 × 60) / 4 seconds


def test_a_bound_above_another_runs_equilibrium_fails_the_report(tmp_path, capsys):
    records = [record(classes(10, 2)), record(classes(10, 2), 1, "class-milp", leader_cost="9", **OPEN)]
    assert run(["bench", "report", save(tmp_path / "r.jsonl", records)]) == 1
    assert "auto gives the bound 10, but class-milp found an equilibrium of cost 9" in capsys.readouterr().out


def test_the_quick_preset_fills_all_eight_plots():
    games = [game for item in PRESETS["quick"].grids.items() for game in grid(*item)]
    records = [record(game, seconds=k + 1) for k, game in enumerate(games)]
    times = [list(axes.lines[0].get_ydata()) for axes in running_times(records).axes]
    assert times == [[1, 4], [2, 5], [3, 6], [15, 16], [7, 10], [8, 11], [9, 12], [13, 14]]


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(BENCHMARKS)

    def call(name, *arguments):
        monkeypatch.setattr(sys, "argv", [name, *map(str, arguments)])
        return import_module(name).main()

    return call


def test_the_published_page_is_up_to_date(script):
    assert script("page", "--check") is None


def page_of(script, folder, suites):
    for name, records in suites.items():
        save(folder / f"{name}.jsonl", records)
    script("page", "--records", folder, "--docs", folder)
    return (folder / "benchmarks.md").read_text()


def test_the_page_says_what_was_run_and_names_every_wrong_answer(tmp_path, script):
    right = str(partition_value(*random_partition(20, 1)))
    scale = "scale resources=100 classes=4 actions_per_class=50 degree=1 followers="
    suites = {
        "table1.a": [record(classes(10, 1), 101, **OPEN, time_limit=5)],
        "table1.b": [record(classes(10, 1), 101, **OPEN, time_limit=20), record(classes(90, 3), **NOTHING)],
        "worst-cases": [
            record("partition size=20 solvable=1", leader_cost=right, lower_bound=right),
            record("partition size=20 solvable=0"),
            record({"family": "file", "name": "uf50-01.cnf", "digest": "0"}),
        ],
        "dynamic-program": [record(classes(10, 2), method="dynamic-program", seconds=70)],
        "scale": [record(scale + "10000"), record(scale + "1000000", seconds=2)],
    }
    (tmp_path / "networks.md").write_text("## Road networks\n\nAs written.\n")
    page = page_of(script, tmp_path, suites)
    for phrase in [
        "have no records: `atlas`, `practice`,",
        "| 1 | 10 | 0.00 | 100% | 0/1 | 1/1 | 0.5 | 0.01 | 20 | 100 |",
        "The runs that left a gap had 20 s. 104 of the suite's 105 runs",
        "solvable=0`: a proved value differs from the closed form",
        "`uf50-01.cnf`: unsatisfiable, but it is satisfiable",
        "70 s on a limit of 60 s",
        "## Road networks\n\nAs written.\n",
    ]:
        assert phrase in page
    assert "solvable=1`" not in page
    assert (tmp_path / "images" / "scale.png").read_bytes().startswith(b"\x89PNG")
    save(tmp_path / "scale.jsonl", [record(scale + "1000")])
    with pytest.raises(SystemExit, match="does not match"):
        script("page", "--records", tmp_path, "--docs", tmp_path, "--check")


def test_the_page_compares_runs_game_by_game(tmp_path, script):
    game, grid_game = classes(10, 2), "grid percent=100"
    suites = {
        "practice": [
            record(grid_game, 1, time_limit=2),
            record(grid_game, 2, time_limit=2, **OPEN),
            record(grid_game, 2, seconds=9.9),
        ],
        "growth": [
            record("grid percent=50"),
            record("grid percent=50", 1, "cp-sat", commitment="pure", leader_cost="9", **OPEN),
            record("grid percent=200", **NOTHING),
        ],
        "baseline": [
            *(record(game, seed) for seed in (1, 2)),
            *(record(game, seed, "command", seconds=0.5) for seed in (1, 2)),
            *(record(game, seed, "class-milp", seconds=s) for seed, s in [(1, 12), (2, 48)]),
        ],
        "start-up": [record(game, 1, "command", seconds=0.3), record(game, 1, "import-numpy", **NOTHING)],
        "atlas": [record("atlas", 1), record("atlas", 2, **OPEN), record("atlas", 3, **NOTHING)],
    }
    page = page_of(script, tmp_path, suites)
    for phrase in [
        "| `grid` | 2/2 | 2/2 | 0.25 | 0 | 5 | 9.9 | 100 |",
        "| `grid` | `auto` | 0.1 s | no equilibrium |\n| `grid` | CP-SAT | gap 0.5 | not run |",
        "CP-SAT found an equilibrium below our bound",
        "| Class games that take the MILP over 10 s | 2 | 240 | 48 |",  # √(12 × 48) is 24 s
        "| 1/1 | 0.3 | 0.1 | 3 | 3 |",
        "| All | 1/3 | 2/3 | 0.5 | 1 | 0.01 | 100 |",  # the gaps are 0, 0.5 and 1
        *(f"| `{atlas_game(seed).name.split()[0]}` | " for seed in (1, 2, 3)),
    ]:
        assert phrase in page


@pytest.mark.parametrize("family", FAMILIES)
def test_the_plain_model_finds_the_best_pure_commitment(family, script):
    game = tiny_practice_game(family, 1)
    assert import_module("plain_model").solve_plainly(game, 600) == (value(game, "pure"),) * 2


def test_a_longer_limit_skips_what_is_proved_until_it_is_forgotten(tmp_path, script, capsys):
    save(
        tmp_path / "table1.jsonl",
        [record(classes(10, 1), s, time_limit=5, **f) for s, f in [(101, {}), (102, OPEN)]],
    )
    options = ["table1", "--records", tmp_path, "--where", "resources=10", "--where", "classes=1"]

    def left():
        script("run", *options, "--seeds", "101,102", "--time-limit", 9, "--list")
        return [line.split("seed=")[1] for line in capsys.readouterr().out.splitlines()]

    assert left() == ["102: auto, 9 s"]
    script("run", *options, "--seeds", "102", "--forget")
    assert left() == ["102: auto, 9 s"]
    script("run", *options, "--forget")
    assert left() == ["101: auto, 9 s", "102: auto, 9 s"]


def test_a_part_of_a_suite_skips_what_another_part_holds(tmp_path, script, capsys):
    save(tmp_path / "table1.a.jsonl", [record(classes(10, 1), 101)])
    where = ["--where", "resources=10", "--where", "classes=1,2", "--seeds", "101"]
    script("run", "table1", "--records", tmp_path, "--part", "b", "--list", *where)
    assert (
        capsys.readouterr().out
        == "classes resources=10 classes=2 followers_per_class=10 seed=101: auto, 60 s\n"
    )
