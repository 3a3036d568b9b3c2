"""The soak reaches what it is meant to, notices a false bound, and resumes."""

import sys
from itertools import count

import soak
import soak_trials
from soak import Tally
from soak_games import sample


def test_every_trial_compares_something_and_agrees():
    networks = (number for number in count() if sample(number).source == "network")
    for name in soak_trials.TRIALS:
        tally = Tally(next(networks) if name in ("routes", "network totals") else 0)
        while not tally.comparisons and tally.games.total() < 100:
            assert tally.add_game([name], boost=1000) == []
        assert tally.comparisons, name


def test_the_techniques_of_auto_are_reached():
    names = ["tree", "linear", "level", "local", "equilibrium", "clause-learning", "knapsack", "range"]
    others = {"probing", "summed bound", "chain bound", "reallocation", "seating walk"}
    tally, wanted = Tally(), {f"{name} search" for name in names} | others
    while not wanted <= set(tally.comparisons) and tally.games.total() < 1000:
        assert tally.add_game(["technique"]) == []
    assert wanted <= set(tally.comparisons)


def test_a_mid_size_game_agrees_with_itself():
    tally = Tally(suite="middle")
    assert tally.add_game(["solve"]) == []
    assert tally.comparisons["solve"] == 1


def test_a_mid_size_game_is_certified():
    tally = Tally(3, "certificates")
    assert tally.add_game(boost=2) == []
    assert tally.proofs["certificate"] == tally.comparisons["survivor"] == 1


def test_a_bound_above_the_value_is_a_disagreement(monkeypatch):
    monkeypatch.setattr(soak_trials, "enumerated", lambda *_: -(10**30))
    assert "tree search by" in Tally().add_game(["tree"])[0]


def test_a_resumed_run_has_the_tally_of_a_whole_one(tmp_path, monkeypatch):
    def run(games, name):
        arguments = ["--games", str(games), "--only", "tree", "--record", str(tmp_path / name)]
        monkeypatch.setattr(sys, "argv", ["soak.py", *arguments])
        assert not soak.main()
        tally = Tally.read(tmp_path / name)
        return tally.games, tally.comparisons

    run(3, "parts.json")
    assert run(8, "parts.json") == run(8, "whole.json")
