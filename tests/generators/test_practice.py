"""The families from practice, and shuffling."""

from fractions import Fraction

import pytest

from firstmover import GameError, solve
from firstmover.bench.families import generate
from firstmover.bench.plan import grid
from firstmover.generators import backbone_game, practice_game, scale_game
from firstmover.generators.practice import FAMILIES, tiny_practice_game
from firstmover.generators.shuffle import shuffled_game

# resources, classes, followers in a class, and the leader's listed actions
USUAL = {
    "queues": (30, 40, 10, 15),
    "latencies": (20, 15, 20, 20),
    "dummy-latencies": (20 + 16 * 20, 15, 20, 20),
    "bundles": (25, 10, 10, 8),
    "grid": (40, 6, 10, 70),
    "venues": (20, 3, 2000, 10),
    "backbone": (24 * 22, 3, 1, 0),
    "stages": (16, 1, 3, 256),
    "jobs": (20, 15, 10, 10),
}


def value(game):
    return solve(game, method="enumerate").leader_cost


@pytest.mark.parametrize("family", USUAL)
def test_a_family_has_its_usual_dimensions_and_grows_with_the_size(family):
    half, game, double = (practice_game(family, size, 1) for size in (0.5, 1, 2))
    dimensions = len(game.resources), len(game.followers), game.followers[0].count, len(game.leader.actions)
    assert dimensions == USUAL[family]
    assert len(half.resources) < len(game.resources) < len(double.resources)
    assert half == practice_game(family, "1/2", 1)
    assert half.to_dict() | {"name": ""} != practice_game(family, "1/2", 2).to_dict() | {"name": ""}


def test_a_queue_fills_at_its_rate():
    for server in practice_game("queues").resources.values():
        rate = 1000 / server.cost(1) + 1
        assert 15 <= rate <= 42
        assert [server.cost(int(rate) + more) for more in (-2, -1, 0, 9)] == [500, 1000, 10**6, 10**6]


def test_a_backbone_splits_each_price_and_has_a_route_however_wide_it_is():
    for seed in range(5):
        for link in backbone_game(3, 12, 2, 95, seed).resources.values():
            assert 95 <= link.cost(1) <= 100
            assert link.cost(3) == Fraction(link.cost(1), 3)


def test_weights_on_a_backbone_change_neither_prices_nor_trips():
    plain, game = backbone_game(4, 3, seed=2), backbone_game(4, 3, seed=2, weights=(9, 9, 2))
    assert [group.weight for group in game.followers] == [9, 9, 2]
    assert [(g.origin, g.destination) for g in game.followers] == [
        (g.origin, g.destination) for g in plain.followers
    ]
    for name, link in game.resources.items():
        assert [load * link.cost(load) for load in range(1, 22)] == [plain.resources[name].cost(1)] * 21
    (source,) = grid("weighted-layered layers=4 width=3 first=9 second=9 third=2", "2")
    assert generate(source) == shuffled_game(game, 2)


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ((3, 1), "has 2 entries, but followers is 3"),
        ((3, 0, 1), r"weights\[1\] is 0"),
        ("3:1:1", "Write a list"),
        ((10**9, 1, 1), "too many costs"),
    ],
)
def test_bad_weights_on_a_backbone_are_refused(weights, message):
    with pytest.raises(GameError, match=message):
        backbone_game(4, 3, weights=weights)


def test_jobs_have_sizes_from_1_to_4():
    assert {group.weight for group in practice_game("jobs", 4).followers} == {1, 2, 3, 4}


@pytest.mark.parametrize("family", USUAL)
def test_shuffling_changes_the_names_but_not_the_value(family):
    game = tiny_practice_game(family, 3)
    other = shuffled_game(game, 1)
    assert not set(game.resources) & set(other.resources)
    assert value(game) == value(other)


def test_the_bench_knows_every_family():
    for family in FAMILIES:
        (source,) = grid(f"{family} percent=50", "7")
        assert generate(source) == shuffled_game(practice_game(family, 0.5, 7), 7)
    assert len(generate(grid("layered layers=3 width=2", "1")[0]).resources) == 8


def test_both_forms_of_latencies_are_one_game():
    for seed in range(3):
        assert value(tiny_practice_game("latencies", seed)) == value(
            tiny_practice_game("dummy-latencies", seed)
        )


def test_the_scale_game_keeps_its_costs_under_extra_costs_and_capacities_that_bind():
    plain, game = (
        scale_game(8, 2, 4, 200, seed=1),
        scale_game(8, 2, 4, 200, seed=1, extra_costs=True, capacities=True),
    )
    assert [r.cost for r in game.resources.values()] == [r.cost for r in plain.resources.values()]
    assert all(len(player.extra_cost) == 4 for player in (game.leader, *game.followers))
    loads = solve(game, workers=1).loads
    assert any(loads[name] == resource.capacity for name, resource in game.resources.items())
