"""`solve` and `check` with a certificate, in Python and as commands."""

import gzip
import json
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest
from support import CASES
from typer.testing import CliRunner

from firstmover import GameError, check, nash, read_game, solve, write_game, write_result
from firstmover.cli.commands import app
from firstmover.formats import certificates
from firstmover.generators import general_game
from firstmover.methods.proving import Prover
from firstmover.verify.__main__ import main

GAME, VALUE = general_game(5, 15, 3, 1), Fraction(3983, 69)
"""Its best commitment mixes."""


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_game(GAME, "game.json")

    def run(line):
        done = CliRunner().invoke(app, line.split(), catch_exceptions=False)
        return done.exit_code, " ".join(done.stdout.split())

    return run


def test_an_optimum_is_certified_and_confirmed(run, tmp_path, capsys):
    status, said = run(
        "solve game.json --certificate proof.jsonl.gz -o result.json --report page.html --workers 1"
    )
    assert (
        status == 0
        and "Certified optimal" in said
        and "Certified optimal" in (tmp_path / "page.html").read_text("utf-8")
    )
    assert (
        json.loads(gzip.decompress((tmp_path / "proof.jsonl.gz").read_bytes()).splitlines()[0])["bound"]
        == "3983/69"
    )
    assert "Certified optimal" in run("check game.json result.json --certificate proof.jsonl.gz")[1]
    status, said = run("check game.json result.json --certificate proof.jsonl.gz --json")
    assert (status, json.loads(said)["certified_bound"], json.loads(said)["confirmed"]) == (
        0,
        "3983/69",
        True,
    )
    assert main(["game.json", "proof.jsonl.gz"]) == 0 and capsys.readouterr().out.split()[-1] == "3983/69"


def test_a_false_optimum_is_not_confirmed(run, caplog):
    assert solve(GAME, certificate="proof", workers=1).certified_bound == VALUE
    forged = replace(solve(GAME, "pure", workers=1), commitment="mixed")
    problems = check(GAME, forged, certificate="proof")
    assert (problems, problems.certified_bound, problems.confirmed) == ([], VALUE, False)
    assert "only a weaker bound" in caplog.text
    write_result(forged, "result.json")
    assert "weaker bound" in run("check game.json result.json --certificate proof")[1]


def test_a_pure_certificate_confirms_no_mixed_result(run):
    pure = solve(GAME, "pure", certificate="proof", workers=1)
    assert check(GAME, pure.to_dict(), certificate="proof").confirmed
    problems = check(GAME, replace(pure, commitment="mixed"), certificate="proof")
    assert "only pure" in problems[0] and problems.certified_bound is None


def test_a_damaged_certificate_fails_the_check(run, tmp_path):
    write_result(solve(GAME, certificate=tmp_path / "proof", workers=1), "result.json")
    (tmp_path / "proof").write_text((tmp_path / "proof").read_text().replace("3983/69", "58", 1))
    status, said = run("check game.json result.json --certificate proof --json")
    assert status == 1 and json.loads(said)["certified_bound"] is None and "rejected. Line" in said


def test_no_equilibrium_is_certified(run):
    write_game(read_game(CASES / "version-3" / "two-players-no-equilibrium.json"), "none.json")
    status, said = run("solve none.json --certificate proof -o result.json")
    assert status == 4 and "proves that no mixed commitment has an equilibrium" in said
    assert "proves that no mixed" in run("check none.json result.json --certificate proof")[1]


def test_no_time_and_ctrl_c_leave_a_true_certificate(run, monkeypatch):
    assert solve(GAME, time_limit=0, certificate="proof").certified_bound == 12
    assert main(["game.json", "proof"]) == 0

    def press(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("firstmover.solving.running.certifying.supervise", lambda *_: True)
    monkeypatch.setattr(Prover, "prove", press)
    result = solve(GAME, certificate="proof", workers=1)
    assert (result.interrupted, result.leader_cost, result.certified_bound) == (True, VALUE, 12)
    assert check(GAME, result, certificate="proof").certified_bound == 12


def test_bad_requests_are_refused_before_any_work(run, tmp_path):
    for options, reason in [
        ({"certificate": "proof", "ties": "pessimistic"}, "only optimistic"),
        ({"certificate": "missing/proof"}, "does not exist"),
        ({"certificate": "."}, "is a folder"),
        ({"certificate": 3}, "not the name of a file"),
    ]:
        with pytest.raises(GameError, match=reason):
            solve(GAME, **options)
    with pytest.raises(GameError, match="the game itself"):
        run("solve game.json --certificate game.json")
    with pytest.raises(GameError, match="no such file"):
        check(GAME, solve(GAME, workers=1), certificate="proof")
    with pytest.raises(GameError, match="only an answer of solve"):
        check(GAME, nash(GAME, time_limit=0), certificate="game.json")
    assert [path.name for path in tmp_path.iterdir()] == ["game.json"]


def test_a_failed_write_does_not_lose_the_answer(run, tmp_path, monkeypatch):
    def fail(path, _):
        raise GameError(f"{path}: The disk is full.")

    monkeypatch.setattr(certificates, "write_atomic", fail)
    status, said = run("solve game.json --certificate proof -o result.json --workers 1")
    assert status == 2 and "Certified" not in said and (tmp_path / "result.json").exists()


def test_a_search_without_one_imports_none_of_this():
    code = (
        "import sys, firstmover as f; g = f.generators.class_game(5, 2, 5); f.check(g, f.solve(g));"
        "print([m for m in sys.modules if m.startswith('firstmover.') and ('verify' in m or 'proving' in m)])"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"
