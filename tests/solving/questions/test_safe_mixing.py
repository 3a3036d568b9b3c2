"""Pessimistic ties with mixed commitments, the tolerance, and the risk of an optimistic commitment."""

import random
from fractions import Fraction

import pytest
from definitions import mixture, outcomes, safest, safest_mixture, small_games
from support import KINDS

from firstmover import FollowerClass, Game, GameError, Resource, check, solve
from firstmover.generators import class_game, general_game
from firstmover.model.parts import altered
from firstmover.solving.questions.risk import risk

DESKS = Game(dict.fromkeys("ab", Resource(1, [0, 2])), ["a", "b"], [FollowerClass("c", 1, ["a", "b"])])


def guaranteed(game, result, tolerance=Fraction(1, 10_000)):
    """The commitment's true worst case, which the result must state, within its tolerance."""
    worst = max(outcomes(game, dict(result.leader_strategy)))
    assert (result.leader_cost, result.upper_bound, check(game, result)) == (worst, worst, [])
    assert worst - result.lower_bound <= tolerance * max(1, abs(worst))
    return worst


@pytest.mark.parametrize("kind", KINDS)
def test_the_exact_infimum_for_two_actions(kind):
    for k, game in enumerate(small_games(kind, 16)):
        if len(game.leader.actions) > 1:
            game = Game(game.resources, altered(game.leader, actions=game.leader.actions[:2]), game.followers)
            result = solve(game, ties="pessimistic", method=["auto", "enumerate"][k % 3 == 0], workers=1)
            assert result.lower_bound <= safest_mixture(game) <= guaranteed(game, result)


@pytest.mark.parametrize("kind", KINDS)
def test_no_commitment_is_safer_than_the_bound(kind):
    for k, game in enumerate(small_games(kind, 8)):
        result, rng = solve(game, ties="pessimistic", workers=1), random.Random(k)
        assert guaranteed(game, result) <= safest(game)
        assert all(result.lower_bound <= max(outcomes(game, mixture(game, rng))) for _ in range(4))


def test_an_attained_optimum_is_proved():
    result = solve(DESKS, ties="pessimistic")
    assert (result.status, result.leader_cost, safest(DESKS)) == ("optimal", 1, 2)
    assert [share for _, share in result.leader_strategy] == [Fraction(1, 2)] * 2


@pytest.mark.parametrize("tolerance", ["1/10", 0.01, None])
def test_an_open_edge_is_approached_with_short_fractions(tolerance):
    # The follower pays 3p on a and 1 on b, where p is the leader's probability of a. So she may be on a up to
    # p = 1/3. The leader pays 9 on a, and on c 0, or 99 beside the follower. So 9p is best just past 1/3.
    resources = {"a": Resource([0, 3], 9), "b": 1, "c": Resource(0, [0, 99])}
    game = Game(resources, ["a", "c"], [FollowerClass("f", 1, [["a", "c"], ["b"]])])
    result = solve(game, ties="pessimistic", tolerance=tolerance)
    allowed = Fraction(str(tolerance or "1/10000"))
    assert (result.status, result.lower_bound) == ("feasible", 3)
    assert guaranteed(game, result, allowed) > 3 and "tolerance" in result.notes[0]
    p = dict(result.leader_strategy)["a",]
    assert p.denominator <= 20 / allowed and p - Fraction(1, 3) >= allowed / 20


def test_games_too_large_to_enumerate():
    for game in (class_game(8, 2, 8, 1), general_game(5, 15, 2, 1)):
        result = solve(game, ties="pessimistic", workers=1)
        assert result.gap <= 1e-4 and check(game, result) == []
        assert solve(game).leader_cost <= result.upper_bound <= solve(game, "pure", "pessimistic").leader_cost


@pytest.mark.parametrize(("commitment", "ties"), [("mixed", "optimistic"), ("pure", "pessimistic")])
def test_a_tolerance_stops_a_search_with_valid_bounds(commitment, ties):
    game = class_game(12, 3, 12, 2)
    value = solve(game, commitment, ties, workers=1).leader_cost
    result = solve(game, commitment, ties, workers=1, tolerance=1)
    assert result.status == "feasible" and result.lower_bound <= value <= result.upper_bound


@pytest.mark.parametrize("tolerance", [-0.1, "tight", float("nan"), float("inf"), True, [1]])
def test_a_bad_tolerance_is_refused(tolerance):
    with pytest.raises(GameError, match="tolerance"):
        solve(DESKS, tolerance=tolerance)


def test_the_risk_is_the_worst_equilibrium_of_the_commitment():
    for game in small_games("ties", 12):
        result = solve(game, workers=1)
        truth = max(outcomes(game, dict(result.leader_strategy)))
        worst, hurried = risk(game, result, None), risk(game, result, 0)
        assert (worst.status, worst.leader_cost, check(game, worst)) == ("optimal", truth, [])
        assert (
            result.leader_cost == hurried.leader_cost == hurried.lower_bound <= truth <= hurried.upper_bound
        )
    assert risk(DESKS, solve(DESKS, ties="pessimistic"), 1) is None
