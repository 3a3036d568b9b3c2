import copy
import itertools
import pickle
import re
from fractions import Fraction

import numpy as np
import pytest

from firstmover import FollowerClass, Game, GameError, Leader, Polynomial, Resource, Steps
from firstmover.model import errors, size
from firstmover.model.game import greatest_loads


def document():
    return {
        "format": "firstmover-game",
        "version": 1,
        "resources": {
            "gpu": {"cost": [1, "5/2", 4], "leader_cost": {"polynomial": [0, 1]}},
            "cpu": {"cost": {"steps": [0, 2]}},
        },
        "leader": {"actions": ["gpu", ["gpu", "cpu"]]},
        "followers": [{"name": "jobs", "count": 2, "actions": ["gpu", "cpu"]}],
    }


def test_objects_and_the_document_give_the_same_game():
    game = Game(
        {"gpu": Resource(np.array([1, 2.5, 4]), Polynomial([0, 1])), "cpu": Steps(x for x in (0, 2))},
        Leader(["gpu", ("gpu", "cpu", "gpu"), ["cpu", "gpu"]]),  # a repeat counts once
        [FollowerClass("jobs", np.int8(2), np.array(["gpu", "cpu"]))],
    )
    assert game == Game.from_dict(document())
    assert game.to_dict() == document()
    assert greatest_loads(game) == {"gpu": 3, "cpu": 3}


def test_from_tables_names_resources_by_row():
    cost = np.array([[1, 2, 3], [0.1, 0.2, 0.3]], dtype=np.float32)
    game = Game.from_tables(cost, np.arange(2), [(2, [0, [0, 1]])], leader_cost=2 * cost, names=["a", "b"])
    assert game.resources["b"].cost(3) == Fraction(3, 10)
    assert game.resources["a"].leader_cost(2) == 4
    assert game.leader.actions == (("a",), ("b",))
    assert game.followers == (FollowerClass("class-1", 2, ["a", ["a", "b"]]),)


def test_a_data_frame_gives_its_rows_and_not_its_column_labels():
    class Frame:
        def __iter__(self):
            return iter([0, 1])

        def to_numpy(self):
            return np.array([[5, 6], [7, 8]])

    assert Game.from_tables(Frame(), [0], []).resources["r1"].cost(2) == 8


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"leader": [2]}, "leader.actions[0] names row 2. Use whole numbers from 0 to 1"),
        ({"leader": [-1]}, "names row -1"),
        ({"leader": [True, False]}, "names row true"),
        ({"leader": [[[0]]]}, "names row a list"),
        ({"leader": 0}, "leader.actions is 0. Write a list"),
        ({"followers": [(1, [0], 2, 2)]}, "followers[0] has 4 entries. Write a pair"),
        ({"followers": [(1, [0], "x")]}, "followers[0].weight is 'x'. Write a whole number from 1"),
        ({"followers": [3]}, "followers[0] is 3"),
        ({"names": ["a", "a"]}, "distinct names"),
        ({"names": [["a"], "b"]}, "names[0] is a list"),
        ({"cost": [{1, 2}, [1]]}, "resources.r0.cost is a set"),
    ],
)
def test_bad_tables(change, message):
    with pytest.raises(GameError, match=re.escape(message)):
        Game.from_tables(**{"cost": [[1, 2], [3, 4]], "leader": [0], "followers": [], **change})


def test_a_game_cannot_change():
    source = document()
    game = Game.from_dict(source)
    source["resources"]["gpu"]["cost"][0] = 99
    game.to_dict()["followers"].clear()
    for part, name in [(game, "name"), (game.followers[0], "count"), (game.resources["gpu"].cost, "values")]:
        with pytest.raises(AttributeError):
            setattr(part, name, None)
    with pytest.raises(TypeError):
        game.resources["new"] = Resource(1)
    assert game.to_dict() == document()


def test_copies_are_equal_and_hash_alike():
    game = Game.from_dict(document())
    assert {game, pickle.loads(pickle.dumps(game)), copy.deepcopy(game)} == {game}
    assert str(pickle.loads(pickle.dumps(GameError("a\nb")))) == "a\nb"


DROP = object()
BAD = [
    ("format", DROP, 'The top level has no "format"'),
    ("format", "firstmover-result", "format is 'firstmover-result'"),
    ("version", 4, "newer than version 3, which this release reads. Upgrade"),
    ("version", True, "version is true"),
    ("folowers", [], "unknown key 'folowers'. Did you mean 'followers'?"),
    ("followers", DROP, 'The game has no "followers"'),
    ("followers", {}, "followers is an object. Write a list"),
    ("name", 3, "name is 3. Write a name"),
    ("resources", {}, "resources is empty"),
    ("resources", [], "resources is an empty list"),
    ("resources/", {"cost": 1}, "A key of resources is ''"),
    ("resources/\ud800", {"cost": 1}, "surrogate"),
    ("resources/gpu", 4, "resources.gpu is 4. Write an object"),
    ("resources/\x1b[2J", {}, 'resources.\\x1b[2J has no "cost"'),
    ("resources/gpu/cost", [1], "resources.gpu.cost has 1 entry, but up to 3 players can use gpu.\nAdd 2"),
    ("resources/gpu/leader_cost", [1, 2], "resources.gpu.leader_cost has 2 entries"),
    ("resources/gpu/leader_cost", [1, None, 3], "resources.gpu.leader_cost[1] is null"),
    ("resources/gpu/cost", "1/0", "resources.gpu.cost is '1/0', a division by zero"),
    ("resources/gpu/cost", {}, "resources.gpu.cost needs exactly one key"),
    ("resources/gpu/cost", {"step": [1]}, "Did you mean 'steps'?"),
    ("resources/cpu/cost/steps", [], "resources.cpu.cost.steps is empty"),
    ("resources/gpu/cost", {"polynomial": [1] * 66}, "cost.polynomial has degree 65, but the limit is 64"),
    ("resources/gpu/from", "x", "resources.gpu.to is missing"),
    ("nodes", {"x": {"x": 1}}, "nodes.x.y is missing"),
    ("nodes", {"x": {"through": "no"}}, "nodes.x.through is 'no'. Write true or false"),
    ("leader", {}, "leader.actions is missing"),
    ("leader", {"origin": "x"}, "leader.destination is missing"),
    ("leader", {"origin": "x", "destination": "x"}, "the origin itself"),
    ("leader/origin", "x", "Keep one of the two forms"),
    ("leader/actions", [], "leader.actions is empty"),
    ("leader/actions", "gpu", "leader.actions is 'gpu'. Write a list"),
    ("leader/actions", [[]], "leader.actions[0] is an empty action"),
    ("leader/actions", ["gpuu"], "leader.actions names the unknown resource 'gpuu'. Did you mean 'gpu'?"),
    ("followers/0/count", -1, "followers[0].count is -1. Write a whole number"),
    ("followers/0/count", 1.5, "followers[0].count is 1.5"),
    ("followers", [{"name": "x", "count": 1, "actions": ["cpu"]}] * 2, "followers[1].name repeats 'x'"),
    ("followers", [{"count": 10**15, "actions": ["cpu"]}] * 2, "2,000,000,000,000,000 players in all"),
]


@pytest.mark.parametrize(("path", "value", "message"), BAD, ids=range(len(BAD)))
def test_a_bad_document_names_the_place_and_the_cause(path, value, message):
    parent = bad = document()
    *steps, key = path.split("/")
    for step in steps:
        parent = parent[int(step) if step.isdigit() else step]
    parent[key] = value
    if value is DROP:
        del parent[key]
    with pytest.raises(GameError, match=re.escape(message)):
        Game.from_dict(bad)


def test_an_endless_cost_table_is_refused(monkeypatch):
    monkeypatch.setattr(errors, "MAX_ENTRIES", 100)
    with pytest.raises(GameError, match="steps has more than 100 entries"):
        Steps(itertools.count())


def test_costs_and_actions_both_count_towards_the_size(monkeypatch):
    monkeypatch.setattr(size, "MAX_ENTRIES", 11)  # 3 + 2 + 2 numbers, and 3 + 2 resources in actions
    with pytest.raises(GameError, match="The game has at least 12 cost numbers"):
        Game.from_dict(document())


def test_fair_cost_sharing_fits_the_limit_on_the_common_denominator():
    shares = Steps(Fraction(1, load) for load in range(1, 10_001))
    assert Game({"a": shares}, ["a"]).resources["a"].cost(10**6) == Fraction(1, 10_000)
