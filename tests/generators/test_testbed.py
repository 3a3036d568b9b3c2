"""The random families: their shape, and that a seed means the same game everywhere."""

import hashlib
import json
from collections import Counter

import pytest

from firstmover import GameError
from firstmover import generators as g
from firstmover.generators.draws import Draws
from firstmover.model.costs import is_increasing

PINNED = {
    "classes": (lambda: g.class_game(10, 3, 5, 1), "2c0fd8a32551d3d7"),
    "general": (lambda: g.general_game(10, 20, 3, 1), "621eaed2b7345c75"),
    "sat": (lambda: g.sat_game(g.random_formula(9, 1)), "7726228b65dcaf3c"),
    "yes": (lambda: g.partition_game(*g.random_partition(20, 1)), "e957a59307a5e547"),
    "no": (lambda: g.partition_game(*g.random_partition(20, 1, solvable=False)), "b1e1250208c92cc0"),
    "scale": (lambda: g.scale_game(20, 4, 10, 10**6, 4, 1), "5b7189cc205e3479"),
    "symmetric": (lambda: g.symmetric_game(20, 10**9, 1, 1), "6cd86dbbc7aa0cdd"),
}


def digest(game):
    return hashlib.sha256(json.dumps(game.to_dict()).encode()).hexdigest()[:16]


@pytest.mark.parametrize("family", PINNED)
def test_a_seed_keeps_its_game_for_ever(family):
    make, pinned = PINNED[family]
    assert digest(make()) == pinned


def test_seeds_differ_even_in_sign():
    assert len({g.class_game(6, 2, 3, seed) for seed in (-1, 0, 1, 2**70)}) == 4


def test_a_class_game_is_as_the_paper_describes():
    game = g.class_game(11, 3, 20, 0)
    assert [group.count for group in game.followers] == [20, 20, 20]
    assert {len(player.actions) for player in (game.leader, *game.followers)} == {5}
    costs = [c for r in game.resources.values() for c in (*r.cost.values, *r.leader_cost.values)]
    top = 61 * 11 * 3  # n counts the leader
    assert 1 <= min(costs) < 0.01 * top and 60 * 11 * 3 < max(costs) <= top
    assert all(r.cost != r.leader_cost for r in game.resources.values())


@pytest.mark.parametrize(("resources", "size", "actions"), [(10, 3, 5), (5, 4, 2), (5, 5, 1), (1, 1, 1)])
def test_a_general_game_has_half_as_many_actions_as_resources_or_all_there_are(resources, size, actions):
    game = g.general_game(resources, 15, size, 0)
    assert [group.count for group in game.followers] == [1] * 15
    for player in (game.leader, *game.followers):
        assert [len(action) for action in player.actions] == [size] * actions
    assert max(max(r.cost.values) for r in game.resources.values()) <= 16 * resources


def test_subsets_are_uniform():
    draws = Draws("test")
    counts = Counter(draws.subset(2, 5) for _ in range(5000))
    assert len(counts) == 10 and all(420 < count < 580 for count in counts.values())


def test_a_scale_game_changes_only_its_counts_with_the_followers():
    few, many = (g.scale_game(10, 4, 5, n, 4, 0) for n in (10, 10**9))
    assert [group.count for group in few.followers] == [3, 3, 2, 2]
    assert (few.resources, few.leader) == (many.resources, many.leader)
    assert all(is_increasing(r.cost, 10**9, strictly=True) for r in many.resources.values())
    symmetric = g.symmetric_game(7, 100)
    assert symmetric.leader.actions == symmetric.followers[0].actions and len(symmetric.leader.actions) == 7


def test_the_leader_of_a_scale_game_has_no_resource_to_herself():
    game = g.scale_game(100, 4, 50, 1000, 1, 1)
    assert len(game.leader.actions) == 50
    assert set(game.leader.actions) <= {action for group in game.followers for action in group.actions}


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: g.class_game(0, 1, 1), "resources is 0"),
        (lambda: g.class_game(5, 1.5, 1), "classes is 1.5"),
        (lambda: g.class_game(5, 1, 1, "a"), "seed is 'a'"),
        (lambda: g.class_game(10**6, 4, 10**6), "Ask for a smaller game"),
        (lambda: g.general_game(5, 5, 6), "action_size is 6. Give a whole number from 1 to 5"),
        (lambda: g.scale_game(5, 4, 2, 3), "followers is 3"),
        (lambda: g.random_formula(2), "variables is 2"),
        (lambda: g.random_formula(10**9), "Ask for a smaller game"),
        (lambda: g.random_partition(7), "size is 7"),
    ],
)
def test_bad_arguments_are_named(make, message):
    with pytest.raises(GameError, match=message):
        make()
