"""Questions about a network give exact answers when its routes are listed, and valid bounds otherwise."""

import pytest

import firstmover
from firstmover import FollowerClass, Game, GameError, Leader, Polynomial, Resource
from firstmover.methods.route_search import expand
from firstmover.solving.questions import pessimistic

LINKS = {"s-a": [0, 1], "s-b": [4], "a-b": [0], "a-t": [4], "b-t": [0, 1]}
TRIP = {"origin": "s", "destination": "t"}
BRAESS = Game(
    {name: Resource(Polynomial(cost), tail=name[0], head=name[2]) for name, cost in LINKS.items()},
    Leader(**TRIP),
    [FollowerClass("drivers", 3, **TRIP)],
)


def answers(game):
    both = firstmover.evaluate(game, {("s-a", "a-t"): "1/3", ("s-b", "b-t"): "2/3"}, time_limit=1, workers=1)
    ways = firstmover.compare(game, time_limit=1, workers=1)
    alone = [firstmover.nash(game, what, time_limit=1, workers=1) for what in ("total", "s-a")]
    return [
        both.best,
        both.worst,
        ways.mixed,
        ways.safest,
        ways.uncommitted_best,
        ways.uncommitted_worst,
        *alone,
    ]


@pytest.mark.parametrize("leader_routes", [1, 300])
def test_bounds_without_listed_routes(leader_routes, monkeypatch):
    truths = answers(BRAESS)
    assert {result.status for result in truths} == {"optimal"}
    monkeypatch.setattr(expand, "MAX_ROUTES", 1)
    monkeypatch.setattr(pessimistic, "MAX_ROUTES", leader_routes)
    for result, truth in zip(answers(BRAESS), truths, strict=True):
        assert result.lower_bound <= truth.lower_bound <= result.upper_bound


def test_a_strategy_must_be_a_route():
    with pytest.raises(GameError, match="links of a route"):
        firstmover.evaluate(BRAESS, ["s-a", "b-t"])
