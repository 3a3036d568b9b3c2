"""Capacities, extra costs, the leader's weight, the unit, and functions as costs."""

import copy
import math
import pickle
import re
from fractions import Fraction

import pytest

from firstmover import FollowerClass, Game, GameError, Leader, Resource, Table
from firstmover.model.game import greatest_loads

DOCUMENT = {
    "format": "firstmover-game",
    "version": 2,
    "unit": 10,
    "resources": {"near": {"cost": [2, 3, 5, 9, 14], "capacity": 3}, "far": {"cost": {"polynomial": [1, 1]}}},
    "leader": {"actions": ["near", "far"], "weight": 2, "extra_cost": {"far": 4}},
    "followers": [{"name": "north", "count": 5, "actions": ["near", "far"], "extra_cost": {"near": -1}}],
}
GAME = Game.from_dict(DOCUMENT)


def changed(path, value):
    document = part = copy.deepcopy(DOCUMENT)
    *keys, last = path.split(".")
    for key in keys:
        part = part[int(key) if key.isdigit() else key]
    part[last] = value
    return document


def test_the_keys_are_keyword_arguments_and_survive_copies():
    game = Game(
        {"near": Resource([2, 3, 5, 9, 14], capacity=3), "far": {"polynomial": [1, 1]}},
        Leader(["near", "far"], weight=2, extra_cost={"far": 4}),
        [FollowerClass("north", 5, ["near", "far"], extra_cost={"near": -1, "far": 0})],
        unit=10,
    )
    assert game.to_dict() == DOCUMENT
    assert len({GAME, game, copy.deepcopy(game), pickle.loads(pickle.dumps(game))}) == 1


def test_a_capacity_lowers_the_greatest_load_and_a_weight_raises_it():
    assert greatest_loads(GAME) == {"near": 3 + 2, "far": 5 + 2}


@pytest.mark.parametrize("capacity", [None, math.inf, math.nan])
def test_defaults_are_written_as_version_1(capacity):
    game = Game({"a": Resource(1, capacity=capacity)}, Leader(["a"], weight=1, extra_cost={"a": 0}), unit=1)
    assert game.to_dict() == Game({"a": 1}, ["a"]).to_dict()
    assert game.to_dict()["version"] == 1


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("version", 1, 'version is 1, but "capacity" is a key of version 2'),
        ("version", 4, "Upgrade firstmover"),
        ("unit", 0, "unit is 0"),
        *[
            ("resources.near.capacity", value, "Write a whole number from 0")
            for value in (-1, 2.5, True, "many", [3])
        ],
        ("resources.near.capacity", 4, "near.cost has 5 entries, but the load of near can reach 6"),
        ("leader.weight", 3, 'Add 1 entry, give it a lower "capacity"'),
        *[("leader.weight", value, "Write a whole number from 1") for value in (0, 1.5, None)],
        ("leader.extra_cost", [0, 4], "leader.extra_cost is a list. Write an object"),
        ("leader.extra_cost.fa", 0, "leader.extra_cost names the unknown resource 'fa'. Did you mean 'far'?"),
        ("followers.0.extra_cost.far", "slow", "followers[0].extra_cost.far is 'slow', not a finite number"),
        ("followers.0.weight", 2, 'a class\'s "weight" is a key of version 3'),
    ],
)
def test_a_bad_key_names_the_place_and_the_cause(path, value, message):
    with pytest.raises(GameError, match=re.escape(message)):
        Game.from_dict(changed(path, value))


def with_near(resource):
    return Game({**GAME.resources, "near": resource}, GAME.leader, GAME.followers)


def test_a_function_is_tabulated_once_over_the_possible_loads():
    asked = []
    game = with_near(Resource(lambda load: asked.append(load) or Fraction(1, 6 - load), capacity=3))
    near = game.resources["near"]
    assert near.cost == near.leader_cost == Table(["1/5", "1/4", "1/3", "1/2", 1])
    assert game == Game.from_dict(game.to_dict()) == pickle.loads(pickle.dumps(game))
    assert asked == [1, 2, 3, 4, 5]


def test_the_leader_may_have_a_function_of_her_own():
    near = with_near(Resource(lambda load: load / 10, lambda load: -load, capacity=0)).resources["near"]
    assert (near.cost, near.leader_cost) == (Table(["1/10", "1/5"]), Table([-1, -2]))


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda load: 1 / (6 - load), "resources.near.cost fails at load 6 (ZeroDivisionError"),
        (lambda load: math.inf if load > 6 else 1, "resources.near.cost at load 7 is 'inf'"),
        (lambda load: None, "resources.near.cost at load 1 is null"),
    ],
)
def test_a_function_that_fails_is_named_with_the_load(function, message):
    with pytest.raises(GameError, match=re.escape(message)):
        with_near(function)


def test_a_function_is_not_tabulated_over_too_many_loads():
    with pytest.raises(GameError, match=r"resources\.a\.cost is a function.* give the resources a capacity"):
        Game({"a": float}, ["a"], [FollowerClass("crowd", 10**9, ["a"])])
