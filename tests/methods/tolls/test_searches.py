"""Each search for tolls alone, with no incumbent to hide a false bound."""

from itertools import islice

import pytest
from support import KINDS
from toll_oracle import least_revenue, least_total, play_of, plays, toll_games, total
from toll_parts import conditions_of, prepared

from firstmover import FollowerClass, Game, Polynomial, Resource
from firstmover.engines.cpsat import Model
from firstmover.methods.tolls import complete
from firstmover.methods.tolls.descent import Descent
from firstmover.methods.tolls.exact import ExactTolls
from firstmover.methods.tolls.program import TollProgram


@pytest.mark.parametrize(("kind", "bits"), [*((kind, 30) for kind in KINDS), (KINDS[0], 3)])
def test_the_integer_program_proves_the_least_total(kind, bits, monkeypatch):
    monkeypatch.setattr("firstmover.methods.tolls.program.BITS", bits)
    for game, on in [*toll_games(kind, 2), *toll_games(kind, 2, stubborn=True)]:
        (search, setting), truth = prepared(game, on), least_total(game, on)
        for _ in search.finished(complete.by_integer_program(setting, search.best)):
            assert truth is None or search.best.lower <= truth
        assert search.best.solved and search.best.upper == truth


@pytest.mark.parametrize("kind", KINDS)
def test_cuts_keep_just_the_configurations_that_tolls_sustain(kind):
    """Long numbers are rounded, and then some others stay too."""
    for game, on in toll_games(kind, 2, stubborn=True):
        setting, sustained, left = prepared(game, on)[1], set(), set()
        program = TollProgram(Model(), setting)
        for play in plays(game):
            if least_revenue(game, play, on) is None:
                program.cut(ExactTolls(conditions_of(setting, play)).refutation)
            else:
                sustained.add(total(game, play))
        while values := program.model.solve(10, lambda: False).values:
            program.forbid(configuration := program.configuration(values))
            left.add(total(game, play_of(game, setting.problem.profile({}, configuration).followers)))
        assert left >= sustained if kind in ("huge", "close") else left == sustained


def test_enumeration_goes_on_after_a_batch(monkeypatch):
    monkeypatch.setattr(complete, "_BATCH", 3)
    for game, on in toll_games("plain", 6):
        search, setting = prepared(game, on)
        list(search.finished(complete.by_enumeration(setting, search.best)))
        assert search.best.solved and search.best.upper == least_total(game, on)


@pytest.mark.parametrize("kind", KINDS)
def test_the_descent_offers_only_equilibria(kind):
    for game, on in toll_games(kind, 2):
        search, setting = prepared(game, on)
        list(islice(search.finished(Descent(setting, search.best).plans()), 40))
        assert search.best.upper is None or search.best.upper >= least_total(game, on)


def test_the_descent_finds_a_toll_that_is_not_the_marginal_one():
    """Only a may be tolled. Both roads cost their load, and b 600 more, so 650 of 1,000 should take a.

    That takes a toll of 300, while a follower there delays the others by 650.
    """
    costs = {"a": Polynomial([0, 1]), "b": Polynomial([600, 1])}
    search, setting = prepared(Game(costs, None, [FollowerClass("c", 1000, ["a", "b"])]), ["a"])
    list(search.finished(Descent(setting, search.best).plans()))
    assert search.best.upper == 650 * 650 + 350 * 950
    assert search.best.incumbent[0].tolls == {"a": 950 - 651}


@pytest.mark.parametrize("order", ["ab", "ba"])
def test_the_descent_gives_a_full_resource_to_those_who_gain_most(order):
    resources = {"fast": Resource(1, capacity=50), "a": 2, "b": 10}
    game = Game(resources, None, [FollowerClass(name, 50, ["fast", name]) for name in order])
    search, setting = prepared(game, resources)
    list(search.finished(Descent(setting, search.best).plans()))
    assert search.best.upper == 50 * 1 + 50 * 2
