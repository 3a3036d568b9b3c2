"""The checker reads a game as the model does, stands alone, and refuses damaged or hostile files."""

import ast
import gzip
import json
import shutil
import subprocess
import sys
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest
from certified import certificate, document_of, header, seeded
from fuzz import mutate_bytes, mutate_json
from soak_games import ALL_VERSION_3, sample

import firstmover.verify
from firstmover import Game, GameError, Polynomial, Power, solve
from firstmover.formats.json_text import parse_json
from firstmover.generators import general_game
from firstmover.verify import Rejection, steps, text, verify
from firstmover.verify.__main__ import main
from firstmover.verify.costs import PlainCost
from firstmover.verify.game import PlainGame

FOLDER = Path(firstmover.verify.__file__).parent
TWO = document_of({"a": Polynomial([0, 1]), "b": Polynomial([0, "3/2"])}, ["a"], (2, ["a", "b"]))
PROOF = [header(2), ["leader"], ["moves", 0], ["count", [0], [[0, 1], [1, 1]]], ["closed"]]


def as_text(lines):
    return "".join(json.dumps(line) + "\n" for line in lines).encode()


@pytest.fixture
def run(tmp_path, capsys):
    def run(data, game=None):
        (tmp_path / "game.json").write_bytes(game or json.dumps(TWO).encode())
        (tmp_path / "proof").write_bytes(data)
        status = main([str(tmp_path / "game.json"), str(tmp_path / "proof")])
        out, err = capsys.readouterr()
        return status, (err or out).splitlines()[-1]

    return run


def test_it_imports_only_itself_and_the_standard_library():
    for path in FOLDER.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert node.level == 1 or node.module.split(".")[0] in sys.stdlib_module_names, path
            elif isinstance(node, ast.Import):
                assert {alias.name for alias in node.names} <= sys.stdlib_module_names, path


def test_a_copy_of_the_folder_runs_alone(tmp_path):
    shutil.copytree(FOLDER, tmp_path / "verify")
    (tmp_path / "game.json").write_text(json.dumps(TWO))
    (tmp_path / "proof.gz").write_bytes(gzip.compress(as_text([header("3/2"), *PROOF[1:]])))
    command = [sys.executable, "-E", "-S", "-m", "verify", "game.json", "proof.gz"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout.splitlines()[-1] == "3/2"


def test_links_shapes_and_a_coordinate_system_are_read_and_change_nothing(run):
    road = {"from": "home", "to": "work"}
    links = {
        "a": {**TWO["resources"]["a"], **road, "geometry": [[0, 0], [0.5, 1e-7], [1, 0]]},
        "b": {**TWO["resources"]["b"], **road, "geometry": "LINESTRING (0 0, 1 0)"},
    }
    mapped = {**TWO, "version": 3, "resources": links, "crs": "EPSG:3735"}
    for document in (mapped, Game.from_dict(mapped).to_dict()):
        assert run(as_text(PROOF), json.dumps(document).encode()) == (0, "2")


def test_powers_are_rounded_as_the_model_rounds_them():
    rng = seeded("powers")
    for _ in range(300):
        numbers = {
            "base": rng.choice([0, "1.5", -2]),
            "factor": rng.choice([0, 1, "0.15", "1/3", 10**25]),
            "scale": rng.choice([1, 4, 9, "2.5", 1000]),
            "exponent": rng.choice(["1/2", "3/2", 4, "4.446", "1/3", "0.1234567890123456", "63.5"]),
        }
        cost, _ = PlainCost({"power": numbers}, 0).scaled(2 * 10**9, 10**6)
        load = rng.choice([1, 4, 8, 9, 16, 36, 1000, 8000, rng.randint(1, 10**6)])
        assert Fraction(cost(load), 2 * 10**9) == Power(**numbers)(load), (numbers, load)


def test_a_cost_is_monotone_between_its_turns():
    rng = seeded("turns")
    for _ in range(300):
        numbers = [1]
        for root in rng.choices(range(-2, 45), k=rng.randint(1, 6)):
            numbers = [
                2 * a - (2 * root + rng.randint(0, 1)) * b
                for a, b in zip([0, *numbers], [*numbers, 0], strict=True)
            ]
        form = rng.choice([{"polynomial": numbers}, {"steps": rng.choices(range(3), k=rng.randint(1, 50))}])
        cost, turns = PlainCost(form, 0).scaled(1, 40)
        for first, last in pairwise([1, *turns, 40]):
            values = [cost(load) for load in range(first, last + 1)]
            assert values in (sorted(values), sorted(values, reverse=True)), form


def expect_same(game, plain):
    names = list(game.resources)
    for (name, part), own in zip(game.resources.items(), plain.resources, strict=True):
        assert own.ends == (None if part.tail is None else (part.tail, part.head))
        assert own.capacity == part.capacity or (own.capacity is None and own.most <= part.capacity), name
        for load in range(1, min(5, own.most + own.shift) + 1):
            costs = plain.cost_of(own.cost(load)), plain.cost_of(own.her_cost(load))
            assert costs == (part.cost(load) + part.toll, part.leader_cost(load) + part.toll)
    for player, own in zip([game.leader, *game.followers], [plain.leader, *plain.classes], strict=True):
        assert [{names[e] for e in action} for action in own.listed] == [set(a) for a in player.actions]
        assert {names[e]: plain.cost_of(cost) for e, cost in own.extra.items() if cost} == player.extra_cost
        assert (own.count, own.weight) == (getattr(player, "count", 1), player.weight)
        assert (own.trip or (None, None)) == (player.origin, player.destination)
    assert plain.roads.closed == {name for name, node in game.nodes.items() if not node.through}


def test_every_spelling_is_read_as_the_model_reads_it():
    data = b"""{"format": "firstmover-game", "version": 3.0, "resources": {
      "a": {"cost": [1.5, " 7 / 2 ", "1e1", 4, ".5"], "leader_cost": null, "capacity": "Inf", "toll": -0.25},
      "b": {"cost": {"power": {"exponent": 0.5}}, "capacity": 2.0, "from": 1, "to": "2", "toll": null},
      "c": {"cost": "+3.", "leader_cost": {"steps": [1, 2]}, "capacity": NaN}, "d": {"cost": []}},
      "nodes": {"2": {"through": false}},
      "leader": {"actions": ["a", ["c", "a", "c"], ["a", "c"], ["a"]], "extra_cost": {"c": 0, "a": "1/3"}},
      "followers": [{"count": "2", "weight": 2, "actions": ["a", "b"], "extra_cost": null},
                    {"count": 0, "origin": "1", "destination": 2, "actions": null}]}"""
    expect_same(Game.from_dict(parse_json(data.decode())), PlainGame(text.parse(data), False, lambda: None))


@pytest.mark.filterwarnings("ignore")
def test_a_mutated_game_is_read_as_the_model_reads_it_or_refused(games=250):
    compared, files = 0, [json.dumps(sample(ALL_VERSION_3 + k).game.to_dict()).encode() for k in range(40)]
    for number in range(games):
        rng = seeded(number)
        data = mutate_json(rng.choice(files), rng)
        with suppress(Rejection, GameError, UnicodeError):
            plain = PlainGame(text.parse(data), False, lambda: None)
            expect_same(Game.from_dict(parse_json(data.decode())), plain)
            compared += 1
    assert compared > games / 10


def test_a_mutated_certificate_is_rejected_or_true(run, files=40):
    result = solve(game := general_game(5, 15, 3, 1), workers=1)
    lines, document, statuses = certificate(game, result), json.dumps(game.to_dict()).encode(), set()
    assert {"split", "mixture"} <= {step[0] for step in lines[1:]}
    for number in range(files):
        rng, own = seeded(number), as_text(lines).split(b"\n")
        k = rng.randrange(len(lines))
        own[k] = mutate_json(own[k], rng)
        data = b"\n".join(own)
        status, said = run(
            rng.choice([data, data, mutate_bytes(gzip.compress(data, mtime=0), rng)]), document
        )
        assert said.startswith("Rejected. Line ") if status else Fraction(said) <= result.leader_cost
        statuses.add(status)
    assert statuses == {0, 1}


def test_a_cut_file_is_rejected(run):
    data, packed = as_text(PROOF), gzip.compress(as_text(PROOF))
    assert run(data) == run(packed) == (0, "2")
    for whole in (data[:-1], packed):
        assert {run(whole[:end])[0] for end in range(0, len(whole), 3)} == {1}


START = as_text(PROOF[:1])
HOSTILE = {
    "nesting": (START + b"[" * 10**5, "Line 2 fails: it is not valid JSON, or is nested too deeply"),
    "long integer": (START + b'["below", ' + b"9" * 10**5 + b"]", "Line 2"),
    "long text": (START + b'["below", "' + b"9" * 10**5 + b'"]', "Line 2, the step 'below', fails: a number"),
    "exponent": (START + b'["below", 1e999999999]', "is not a finite number"),
    "not a number": (START + b'["below", NaN]', "is not a finite number"),
    "division by zero": (START + b'["below", "1/00"]', "is not a finite number"),
    "repeated key": (START[:-2] + b', "bound": 1}', "Line 1 fails: an object repeats a key"),
    "newer": (as_text([header(1) | {"version": 2, "new": 1}]), "Line 1 fails: its version is not 1"),
    "one long line": (
        gzip.compress(START + b" " * (text.MAX_LINE_BYTES + 9), 1),
        "Line 2 fails: it is longer",
    ),
    "idle steps": (gzip.compress(START + b'["leader"]\n' * 10**5), "narrow nothing"),
    "idle cutoffs": (gzip.compress(START + b'["below", 2]\n["below", 3]\n' * 10**5), "narrow nothing"),
    "repeated work": (START + b'["moves"' + b",0" * 10**5 + b"]", "repeats an entry"),
    "idle splits": (gzip.compress(START + b'["split", "anchor", 0]\n' * 10**5), "narrow nothing"),
    "endless splits": (
        gzip.compress(START + b'["split", "probability", 0, 1]\n' * 10**5),
        "too much is open",
    ),
    "terminal codes": (START + b'["\\u001b[2J"]', "the step '\\x1b[2J'"),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_a_hostile_file_is_refused_by_its_line(run, name):
    status, said = run(HOSTILE[name][0])
    assert status == 1 and HOSTILE[name][1] in said


def test_sizes_and_time_are_limited(run, monkeypatch):
    with pytest.raises(Rejection, match="has taken over"):
        verify(TWO, PROOF, seconds=-1)
    monkeypatch.setattr(steps, "MAX_OPEN_CELLS", 0)
    with pytest.raises(Rejection, match="too much is open"):
        verify(TWO, [header(2), ["split", "load", 0, [[0, 1]]], ["split", "load", 1, [[0, 1]]]])
    monkeypatch.setattr(text, "MAX_BYTES", len(START) + 20)
    assert "Line 3 fails: the file has over" in run(gzip.compress(as_text(PROOF)))[1]


def test_missing_files_and_bad_games_are_named(run, tmp_path, capsys):
    short = TWO | {"resources": {"a": {"cost": [1, 2]}, "b": {"cost": 1}}}
    assert "The game fails: a table of costs misses" in run(as_text(PROOF), json.dumps(short).encode())[1]
    assert "the key 'tax' is unknown" in run(as_text(PROOF), json.dumps(TWO | {"tax": 1}).encode())[1]
    assert main([str(tmp_path / "game.json"), str(tmp_path / "none")]) == 1
    assert main([str(tmp_path / "none"), str(tmp_path / "proof")]) == 1
    assert capsys.readouterr().err.count("cannot be read") == 2
