"""The keys of version 2, and labelled arrays, in `Game.from_tables`."""

import re
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from firstmover import FollowerClass, Game, GameError, Leader, Resource

COST = pd.DataFrame([[1, 2, 3], [4, 5, 6]], ["a", "b"], [1, 2, 3])
ARGUMENTS = {
    "cost": COST.to_numpy(),
    "leader": [0, 1],
    "followers": [(1, [0, 1]), (0, [1])],
    "names": ["a", "b"],
    "capacity": [1, None],
    "extra_cost": [[-1, 2], [0, 7]],
    "leader_extra_cost": [0, 0.5],
    "weight": 2,
}
GAME = Game(
    {"a": Resource([1, 2, 3], capacity=1), "b": [4, 5, 6]},
    Leader(["a", "b"], weight=2, extra_cost={"b": "1/2"}),
    [
        FollowerClass("class-1", 1, ["a", "b"], extra_cost={"a": -1, "b": 2}),
        FollowerClass("class-2", 0, ["b"], extra_cost={"b": 7}),
    ],
)


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"cost": COST, "leader_cost": COST.loc[["b", "a"]]},
        {"cost": COST.rename(columns=lambda load: f"load {load}")},
        {"capacity": np.array([1, np.inf])},
        {"capacity": pd.Series([1, None])},
        {"capacity": pd.Series([1, None], dtype="Int64")},
        {"capacity": pd.Series({"b": None, "a": 1})},
        {"capacity": pd.Series({"first": 1, "second": None})},
        {"capacity": {"a": 1}},
        {"capacity": {0: 1}},
        {"cost": COST.set_axis(["x", "y"]), "capacity": pd.Series({"y": None, "x": 1})},
        {"cost": COST.set_axis([1, 0]), "capacity": pd.Series([None, 1])},
        {"extra_cost": np.array([[-1, 2], [np.nan, 7]])},
        {"extra_cost": pd.DataFrame({"b": [2, 7], "a": [-1, None]})},
        {"extra_cost": pd.DataFrame([[-1, 2], [0, 7]])},
        {"extra_cost": [{"b": 2, "a": -1}, {"b": 7}]},
        {"leader_extra_cost": pd.Series({"b": 0.5})},
    ],
)
def test_each_entry_goes_to_its_resource(change):
    assert Game.from_tables(**ARGUMENTS | change) == GAME


def test_the_labels_that_sorting_leaves_are_no_row_numbers(caplog):
    servers = pd.DataFrame({"name": ["b", "a"], "places": [None, 1]}).sort_values("name")
    assert Game.from_tables(**ARGUMENTS | {"names": servers["name"], "capacity": servers["places"]}) == GAME
    assert not caplog.text
    assert Game.from_tables(**ARGUMENTS | {"capacity": servers["places"]}) == GAME
    assert "capacity is read by position" in caplog.text


def test_matching_by_mere_numbers_is_told(caplog):
    cost = COST.reset_index(drop=True)
    assert Game.from_tables(**ARGUMENTS | {"cost": cost, "leader_cost": cost[::-1]}) == GAME
    assert "leader_cost is matched to cost by its index" in caplog.text


def test_columns_of_different_types_keep_their_digits():
    frame = pd.DataFrame({1: [2**60 + 1], 2: np.float32([0.1])})
    assert Game.from_tables(frame, [0], []).resources["r0"].cost.values == (2**60 + 1, Fraction(1, 10))


def test_a_row_may_be_any_cost():
    game = Game.from_tables([np.poly1d([3, 10]), lambda load: load**2, 5], [0], [(2, [1, 2])])
    assert [resource.cost(2) for resource in game.resources.values()] == [16, 4, 5]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cost": COST[[3, 2, 1]]}, "cost has a column for each load, but their labels do not count 1, 2, 3"),
        ({"cost": COST.assign(capacity=2)}, "their labels include 'capacity'"),
        ({"cost": COST.loc[["b", "a"]]}, "names has the labels of cost's rows in another order"),
        ({"cost": np.poly1d([1, 2])}, "cost is a function or a polynomial"),
        ({"leader_cost": COST.set_axis(["b", "c"])}, "leader_cost has the label 'c', which is no resource"),
        ({"cost": {(1, 2, 3), (4, 5, 6)}}, "cost is a set"),
        ({"names": {"a", "b"}}, "names is a set"),
        ({"capacity": [1]}, "capacity has 1 entry. Give one to each of the 2 resources"),
        ({"capacity": [1, 1.5]}, "resources.b.capacity is 1.5. Write a whole number from 0"),
        ({"capacity": np.poly1d([1, 2])}, "capacity is a function or a polynomial"),
        ({"capacity": pd.Series({"a": 1, "c": 2})}, "capacity has the label 'c', which is no resource"),
        ({"capacity": pd.Series([1, 2], ["a", "a"])}, "capacity labels two entries 'a'"),
        ({"extra_cost": [[1, 2]]}, "Give each class a row: 2 in all"),
        ({"extra_cost": [[np.nan, 2], [0, 7]]}, "followers[0].extra_cost.a is 'nan'"),
        ({"extra_cost": pd.DataFrame([[1, 2], [3, 4]], ["a", "b"])}, "a row for each resource"),
        ({"leader": None}, "yet she has a weight or extra costs"),
    ],
)
def test_what_is_unclear_is_refused(change, message):
    with pytest.raises(GameError, match=re.escape(message)):
        Game.from_tables(**ARGUMENTS | change)


@pytest.mark.parametrize("toll", [[np.nan, 2.5], {"far": "5/2"}, pd.Series({"far": 2.5, "near": 0})])
def test_tolls_and_the_weights_of_classes(toll):
    game = Game.from_tables(
        [range(1, 10)] * 2, [0], [(2, [0, 1], 3), (1, [1])], names=["near", "far"], toll=toll, weight=2
    )
    assert [resource.toll for resource in game.resources.values()] == [0, 2.5]
    assert [player.weight for player in (game.leader, *game.followers)] == [2, 3, 1]
