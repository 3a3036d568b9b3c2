"""The tolls that sustain one configuration, against Fourier and Motzkin's elimination."""

import random
from fractions import Fraction

import pytest
from networks import explicit, random_network
from support import KINDS
from toll_oracle import is_equilibrium, least_revenue, plays, toll_games
from toll_parts import conditions_of, named, prepared, returned

from firstmover import FollowerClass, Game, Polynomial
from firstmover.methods.tolls import conditions as rows
from firstmover.methods.tolls import exact
from firstmover.methods.tolls.finish import Plan, least_tolls
from firstmover.methods.tolls.grid import GridTolls
from firstmover.solving.running import session


def some_plays(game, many=5):
    everything = list(plays(game))
    return random.Random(0).sample(everything, min(many, len(everything)))


def compare(setting, listed, play, on):
    """Whether some tolls sustain the play."""
    program = exact.ExactTolls(conditions := conditions_of(setting, play))
    truth = least_revenue(listed, play, on)
    assert (program.tolls is None) == (truth is None)
    if truth is not None:
        assert conditions.revenue(tolls := program.least()) == truth
        assert is_equilibrium(listed, play, named(setting, tolls))
        assert all(toll > 0 and name in on for name, toll in named(setting, tolls).items())
    for refutation in exact.refutations(conditions):
        assert truth is None and min(refutation.values()) > 0
        assert sum(times * row.slack for row, times in refutation.items()) < 0
        for k in range(len(setting.allowed)):
            assert sum(times * row.use({k: 1}) for row, times in refutation.items()) >= 0
    return truth is not None


@pytest.mark.parametrize("kind", KINDS)
def test_exact_tolls_collect_the_least(kind, monkeypatch):
    verdicts = set()
    for k, (game, on) in enumerate(toll_games(kind, 6)):
        monkeypatch.setattr(rows, "_FEW_SOURCES", 4 * (k % 2))
        setting = prepared(game, on)[1]
        verdicts |= {compare(setting, game, play, on) for play in some_plays(game)}
    assert verdicts == {True, False}


def test_shortest_paths_find_the_rows_of_a_network(monkeypatch):
    monkeypatch.setattr(session, "listed", lambda *_: None)
    verdicts = set()
    for seed in range(25):
        game = random_network(seed, nodes=5, links=10, richer=seed % 2)
        on = random.Random(seed).sample(list(game.resources), 3)
        setting, listed = prepared(game, on)[1], explicit(game)
        verdicts |= {compare(setting, listed, play, on) for play in some_plays(listed)}
    assert verdicts == {True, False}


@pytest.mark.parametrize("kind", ["ties", "fraction", "close"])
def test_rounded_tolls_sustain_exactly_and_collect_nearly_the_least(kind):
    step, found = Fraction(1, 10**4), 0
    for game, on in toll_games(kind, 7):
        setting = prepared(game, on)[1]
        for play in some_plays(game, 8):
            conditions, truth = conditions_of(setting, play), least_revenue(game, play, on)
            if (tolls := returned(GridTolls(conditions, step).least())) is not None:
                assert is_equilibrium(game, play, named(setting, tolls))
                assert truth <= conditions.revenue(tolls) <= truth + Fraction(1, 100)
                found += 1
            elif kind == "ties":
                assert truth is None
    assert found >= 5


def _triangle(count):
    """Each class stays on its free resource only if two of a, b and c cost 1 in all. So each costs a half."""
    classes = [FollowerClass(pair, count, [["free"], list(pair)]) for pair in ("ab", "bc", "ca")]
    payers = [FollowerClass(name, count, [[name]]) for name in "abc"]
    game = Game({"free": 1, "a": 0, "b": 0, "c": 0}, None, classes + payers)
    setting = prepared(game, "abc")[1]
    return game, setting, [(group, group.actions[0]) for group in game.followers for _ in range(count)]


@pytest.mark.parametrize(
    "known", [None, {1: Fraction(1), 2: Fraction(1)}, dict.fromkeys((1, 2, 3), Fraction(9))]
)
def test_a_vertex_between_the_steps_is_repaired(known):
    game, setting, play = _triangle(1)
    tolls = returned(GridTolls(conditions_of(setting, play), Fraction(1), known).least())
    assert is_equilibrium(game, play, named(setting, tolls))
    assert set(tolls.values()) == {1}


def test_a_crowd_keeps_exact_tolls_that_are_short():
    _, setting, play = _triangle(20)
    tolls = returned(least_tolls(Plan(conditions_of(setting, play))))
    assert named(setting, tolls) == dict.fromkeys("abc", Fraction(1, 2))


LONG = 1 + Fraction(1, 3**30)


@pytest.mark.parametrize(("slope", "toll"), [(Fraction(1, 100), Fraction(490_001, 10**6)), (0, LONG)])
def test_a_crowds_long_tolls_are_rounded_unless_a_tie_forbids_it(slope, toll):
    """Half of 100 stay on far if near would cost them as much: toll ≥ LONG − 51 × slope."""
    game = Game(
        {"near": Polynomial([0, slope]), "far": LONG}, None, [FollowerClass("c", 100, ["near", "far"])]
    )
    setting, (group,) = prepared(game, ["near"])[1], game.followers
    conditions = conditions_of(setting, [(group, ("near",)), (group, ("far",))] * 50)
    assert returned(least_tolls(Plan(conditions, exact.ExactTolls(conditions).tolls))) == {0: toll}


def test_a_toll_that_nobody_pays_is_no_higher_than_it_must_be():
    game = Game({"a": 1, "b": 5}, None, [FollowerClass("c", 1, ["a", "b"])])
    setting = prepared(game, "ab")[1]
    conditions = conditions_of(setting, [(game.followers[0], ("b",))])
    assert exact.ExactTolls(conditions).least() == {0: 4}
    assert returned(GridTolls(conditions, Fraction(1, 100)).least()) == {0: 4}
