"""The lazy list of equilibria."""

import random
from collections import Counter
from itertools import islice

import definitions
import pytest
from definitions import mixture, small_games
from support import KINDS

from firstmover import FollowerClass, Game, GameError, Steps, check, equilibria
from firstmover.solving.questions import equilibria as module


def key(placements):
    return sorted((name, sorted(action), count) for (name, action), count in placements)


@pytest.mark.parametrize("kind", KINDS)
def test_each_equilibrium_comes_once(kind, monkeypatch):
    monkeypatch.setattr(module, "ENUMERATION_WORK", 0)
    for k, game in enumerate(small_games(kind, 12)):
        strategy = mixture(game, random.Random(k)) if k % 3 else None
        listing = equilibria(game, strategy, method="enumerate" if k == 5 else "auto", workers=1)
        found = [key(((p.follower_class, p.action), p.count) for p in item.followers) for item in listing]
        truth = [
            key(Counter((c.name, a) for c, own in definitions.by_class(game, play) for a in own).items())
            for play, _ in definitions.equilibria(game, strategy)
        ]
        assert sorted(found) == sorted(truth) and listing.complete


def test_equal_classes_are_told_apart():
    game = Game(dict.fromkeys("ab", (1, 2)), None, [FollowerClass(name, 1, ["a", "b"]) for name in "xy"])
    assert [item.loads for item in equilibria(game)] == [{"a": 1, "b": 1}] * 2


@pytest.mark.parametrize("count", [1000, 10**15])
def test_a_list_too_long_to_hold_is_lazy(count):
    names = list("abcdefgh")
    game = Game(dict.fromkeys(names, Steps([1])), None, [FollowerClass("c", count, names)])
    listing = equilibria(game)
    some = list(islice(listing, 20))
    assert len({item.followers for item in some}) == 20 and not listing.complete
    assert check(game, some) == []


def test_a_list_that_time_ended_is_not_complete():
    listing = equilibria(Game({"a": 1}, None, [FollowerClass("c", 1, ["a"])]), time_limit=0)
    assert (list(listing), listing.complete) == ([], False)


def test_a_game_without_followers_has_one():
    assert [(item.followers, item.cost) for item in equilibria(Game({"a": 1}))] == [((), 0)]


def test_bad_input_is_refused_at_the_call():
    game = Game({"a": 1}, ["a"])
    with pytest.raises(GameError, match="unknown resource"):
        equilibria(game, "b")
    with pytest.raises(GameError, match="method"):
        equilibria(game, method="greedy")


def test_a_tolerance_changes_nothing_and_a_note_says_so():
    game = Game({"a": 1, "b": "1.01"}, None, [FollowerClass("c", 1, ["a", "b"])])
    loose, strict = (equilibria(game, tolerance=tolerance) for tolerance in ("0.5", 0))
    assert list(loose) == list(strict) and not strict.notes
    assert "tolerance changes nothing" in loose.notes[0]
