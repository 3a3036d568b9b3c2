"""Certificates reach the enumerated value, never pass it, and are complete whenever the work stops."""

import copy
from contextlib import suppress
from fractions import Fraction

import pytest
from certified import TINY, certificate, seeded
from crowd_games import crowd_game
from fuzz import slots
from networks import grid
from soak_games import ALL_VERSION_3, sample

from firstmover import Game, GameError, solve
from firstmover.generators import class_game, general_game, scale_game
from firstmover.methods.floor.bounding.actions import ActionBounds
from firstmover.methods.proving import anchors, cuts
from firstmover.methods.proving.refuting import FalseBound
from firstmover.verify import Rejection, verify


def enumerated(game, commitment):
    return solve(game, commitment, method="enumerate", workers=1)


@pytest.mark.parametrize("first", [0, ALL_VERSION_3])
def test_small_games_are_certified_at_their_value_and_not_above(first, games=50):
    for number in range(first, first + games):
        game, commitment = sample(number).game, seeded(number).choice(["mixed", "mixed", "pure"])
        result = enumerated(game, commitment)
        verdict = verify(game.to_dict(), certificate(game, result))
        assert verdict.commitment == commitment
        assert verdict.no_equilibrium == (result.status == "no-equilibrium"), number
        if not verdict.no_equilibrium:
            assert verdict.bound == result.leader_cost, number
            with pytest.raises(FalseBound):
                certificate(game, result, goal=result.leader_cost + TINY)


def test_crowds_are_certified(games=15):
    for number in range(games):
        game = Game.from_dict(crowd_game(number))
        result = solve(game, workers=1)
        assert verify(game.to_dict(), certificate(game, result)).bound == result.leader_cost, number


@pytest.mark.parametrize(
    "game",
    [
        class_game(30, 2, 30, 3),
        general_game(5, 15, 3, 1),
        general_game(15, 45, 1, 2),
        scale_game(8, 3, 4, 10**9),
    ],
    ids=lambda game: game.name,
)
def test_games_beyond_enumeration_are_certified(game):
    result = solve(game, workers=1)
    assert verify(game.to_dict(), certificate(game, result)).bound == result.leader_cost


def test_work_that_stops_leaves_a_weaker_proof(monkeypatch):
    monkeypatch.setattr(anchors, "HEAD_START", 0)
    monkeypatch.setattr(anchors, "WEAKER_SHARE", 0.999)
    result = solve(game := general_game(5, 15, 3, 2), workers=1)
    bounds = [
        verify(game.to_dict(), certificate(game, result, ticks=n)).bound for n in (0, 300, 3000, 12_000)
    ]
    assert bounds[0] < max(bounds) <= result.leader_cost and min(bounds) == bounds[0]


@pytest.mark.parametrize("commitment", ["mixed", "pure"])
def test_cuts_and_rising_targets_prove_a_weaker_bound(monkeypatch, commitment):
    monkeypatch.setattr(anchors.AnchorProofs, "_whole", lambda _: iter(()))
    result = solve(game := scale_game(8, 3, 4, 1000), commitment, workers=1)
    lines = certificate(game, result, ticks=4000)
    assert {"summed", "below"} <= {step[0] for step in lines[1:]}
    assert result.leader_cost * Fraction(9, 10) < verify(game.to_dict(), lines).bound <= result.leader_cost


def test_a_network_carries_the_summed_bound():
    result = solve(game := grid(6), workers=1, tolerance="1/20")
    lines = certificate(game, result)
    assert "summed" in [step[0] for step in lines[1:]] and "list_routes" not in lines[0]
    assert (
        Fraction(995, 1000) * result.lower_bound <= verify(game.to_dict(), lines).bound <= result.lower_bound
    )


@pytest.mark.parametrize(
    "shortfall, runs", [(0, 1), (cuts.LEAST_GAIN / 2, cuts.ATTEMPTS), (Fraction(1, 10), 1)]
)
def test_only_a_summed_bound_that_falls_just_short_is_run_again(monkeypatch, shortfall, runs):
    result, calls = solve(game := grid(6), workers=1, tolerance="1/20"), []

    def improve(bounds, _):
        calls.append(bounds)
        bounds.search.raise_bound(result.lower_bound * (1 - shortfall))
        yield

    monkeypatch.setattr(ActionBounds, "improve", improve)
    certificate(game, result)
    assert len(calls) == runs


def test_a_changed_game_never_gets_a_false_bound(games=40):
    accepted = rejected = 0
    for number in range(games):
        game, rng = sample(number).game, seeded(number)
        lines = certificate(game, enumerated(game, commitment := rng.choice(["mixed", "pure"])))
        for _ in range(6):
            document = copy.deepcopy(game.to_dict())
            numbers = [
                (part, key) for part, key in slots(document) if type(part[key]) is int and key != "version"
            ]
            for part, key in rng.sample(numbers, min(len(numbers), 3)):
                part[key] += rng.choice([-1, 1] if key in ("count", "weight") else [-20, -3, -1, 1, 3])
            with suppress(GameError):
                changed = enumerated(Game.from_dict(document), commitment)
                try:
                    bound = verify(document, lines).bound
                except Rejection:
                    rejected += 1
                else:
                    accepted += 1
                    assert changed.leader_cost is None or bound <= changed.leader_cost, number
    assert accepted > games and rejected > games / 4
