"""`rank`, against the definitions."""

import copy
import random
from fractions import Fraction
from itertools import pairwise

import definitions
import pytest
from definitions import small_games
from networks import all_routes, explicit, grid, random_network
from support import KINDS

from firstmover import (
    FollowerClass,
    Game,
    GameError,
    Leader,
    Resource,
    check,
    rank,
    read_answer,
    write_answer,
)
from firstmover.methods import portfolio
from firstmover.methods.core.graph import Graph
from firstmover.methods.networks import expand
from firstmover.methods.networks.cheapest_routes import cheapest_routes
from firstmover.solving.questions.ranking import search
from firstmover.solving.questions.ranking.noise import disturbed

TIES = {"optimistic": min, "pessimistic": max}
RISING = {"polynomial": [0, 1]}
SERVERS = Game(
    {"a": Resource(RISING), "b": Resource(RISING), "c": Resource(100, 9)},
    ["a", "b", "c"],
    [FollowerClass("jobs", 6, ["a", "b"])],
)


def values(game, ties):
    return {frozenset(b): TIES[ties](definitions.outcomes(game, {b: 1})) for b in game.leader.actions}


def assert_sound(game, answer, true):
    assert check(game, answer) == []
    left_out = dict(true)
    for row in answer.actions:
        assert row.lower_bound <= left_out.pop(frozenset(row.action)) <= row.upper_bound
    assert all(cost >= answer.rest_lower_bound for cost in left_out.values())
    if answer.status == "optimal":
        assert [row.cost for row in answer.actions] == sorted(true.values())[: len(answer.actions)]


@pytest.mark.parametrize("ties", TIES)
@pytest.mark.parametrize("kind", KINDS)
def test_each_row_and_the_rest_agree_with_enumeration(kind, ties, monkeypatch):
    for k, game in enumerate(small_games(kind, 8)):
        monkeypatch.setattr(portfolio, "ENUMERATION_WORK", 1000 * (k % 2))
        true = values(game, ties)
        for top in (None, 1, 2):
            answer = rank(game, ties, top=top, workers=1)
            assert (answer.status, len(answer.actions)) == ("optimal", min(top or len(true), len(true)))
            assert_sound(game, answer, true)


@pytest.mark.parametrize("ties", TIES)
@pytest.mark.parametrize("seed", range(8))
def test_routes_that_are_not_listed_are_bounded(seed, ties, monkeypatch):
    game = random_network(seed, richer=seed % 2 == 1)
    true = values(explicit(game), ties)
    assert_sound(game, whole := rank(game, ties, workers=1), true)
    assert whole.status == "optimal"
    for module in (expand, search):
        monkeypatch.setattr(module, "MAX_ROUTES", 0)
    monkeypatch.setattr(search, "_SPARE_ROUTES", 0)
    answer = rank(game, ties, top=1 + seed % 2, time_limit=0.4, workers=1)
    if answer.status != "unknown":
        assert_sound(game, answer, true)


@pytest.mark.parametrize("seed", range(30))
def test_every_route_comes_once_and_cheapest_first(seed):
    game, rng = random_network(seed, nodes=6, links=16), random.Random(seed)
    graph = Graph(game)
    prices = {i: Fraction(rng.randint(0, 6), rng.randint(1, 3)) for i in graph.ends}
    for player in (player for player in (game.leader, *game.followers) if player.origin is not None):
        found = list(cheapest_routes(graph, graph.trip(player), prices))
        assert sorted(graph.named(route) for _, route in found) == sorted(
            all_routes(game, player.origin, player.destination)
        )
        assert all(cost == sum(prices[i] for i in route) for cost, route in found)
        assert all(a[0] <= b[0] for a, b in pairwise(found))


def test_a_large_network_gets_its_most_promising_routes():
    game = grid(6)
    answer = rank(game, top=3, time_limit=2, workers=1)
    assert (len(answer.actions), check(game, answer)) == (3, [])
    assert answer.actions[0].cost is not None and answer.rest_lower_bound is not None


@pytest.mark.parametrize("ties", TIES)
@pytest.mark.parametrize("top", [None, 1])
def test_the_figures_with_noise_are_those_of_the_drawn_games(ties, top):
    game = Game(SERVERS.resources | {"c": Resource(100, "3.5")}, SERVERS.leader, SERVERS.followers)
    answer, rng = rank(game, ties, top=top, noise=0.2, draws=8, seed=3, workers=1), random.Random(3)
    drawn = [values(disturbed(game, Fraction(1, 5), rng), ties) for _ in range(8)]
    assert (answer.draws, answer.proved_draws, check(game, answer)) == (8, 8, [])
    for row in answer.actions:
        regrets = [costs[frozenset(row.action)] - min(costs.values()) for costs in drawn]
        assert (row.best_in, row.worst_regret) == (regrets.count(0) / 8, float(max(regrets)))
        assert row.mean_cost == float(sum(costs[frozenset(row.action)] for costs in drawn) / 8)
    assert 0 < answer.actions[0].best_in < 1


def test_draws_go_past_a_table_and_are_made_again_if_the_followers_do_not_fit():
    resources = {"a": Resource([1, 2, 3, 4, 5, 6], capacity=5), "b": Resource(list(range(1, 7)), capacity=5)}
    game = Game(resources, Leader(["a", "b"]), [FollowerClass("jobs", 10, ["a", "b"])])
    answer = rank(game, noise=0.3, draws=6, workers=1)
    assert answer.draws == 6 and "made again" in answer.notes[0]
    roomy = Game({"a": [1, 2, 3, 4, 5]}, ["a"], [FollowerClass("jobs", 4, ["a"])])
    assert rank(roomy, noise=0.9, workers=1).actions[0].best_in == 1


@pytest.mark.parametrize("name", ["ranking.json", "ranking.xlsx", "ranking"])
@pytest.mark.parametrize("options", [{"top": 2, "noise": 0.1, "draws": 3}, {"time_limit": 0}])
def test_a_ranking_comes_back(name, options, tmp_path):
    answer = rank(SERVERS, workers=1, **options)
    write_answer(answer, tmp_path / name)
    back = read_answer(tmp_path / name)
    assert (back, back.to_dict()) == (answer, answer.to_dict())
    assert list(back.tables(SERVERS).summary["action"]) == [row.action[0] for row in answer.actions]


@pytest.mark.parametrize(
    ("tamper", "words"),
    [
        (lambda d: d["actions"][0].update(cost="2"), "The cost is"),
        (lambda d: d["actions"][0].update(action=["c"]), "The cost is"),
        (lambda d: d["actions"][0].update(action=["a", "b"]), "not an action of the leader"),
        (lambda d: d["actions"][0].update(lower_bound="0"), "do not meet"),
        (lambda d: d["actions"][0].update(lower_bound="0", status="feasible"), "that of some action"),
        (lambda d: d["actions"].reverse(), "out of order"),
        (lambda d: d["actions"].insert(0, d["actions"][0]), "repeats"),
        (lambda d: d["actions"].pop(), "left out"),
        (lambda d: d.update(rest_lower_bound="1"), "allows a cheaper action"),
        (lambda d: d["actions"][2].update(best_in=0.5), "more than 1"),
        (lambda d: d["actions"][2].update(followers=None), "no equilibrium is shown"),
    ],
)
def test_a_tampered_ranking_is_rejected(tamper, words):
    document = copy.deepcopy(rank(SERVERS, noise=0.1, draws=2, workers=1).to_dict())
    tamper(document)
    assert words in " ".join(check(SERVERS, document))


@pytest.mark.parametrize(
    "options",
    [{"top": 0}, {"top": 1.5}, {"noise": 1}, {"noise": -0.1}, {"noise": "5%"}, {"draws": 0}, {"ties": "x"}],
)
def test_a_bad_argument_is_named(options):
    with pytest.raises(GameError, match=f"^{next(iter(options))} is"):
        rank(SERVERS, **options)


def test_draws_without_noise_get_a_note():
    game = Game({"a": 1}, ["a"])
    assert not rank(game).notes and "no noise is given" in rank(game, draws=5).notes[0]


def test_two_long_actions_that_read_alike_once_cut_are_not_named_alike():
    names = [f"r{k}" for k in range(10)]
    game = Game({name: k for k, name in enumerate(names)}, [names[:4] + names[5:], names[:5] + names[6:]])
    assert "Next comes another with the same ends, at a cost of 41" in rank(game)._repr_html_()
