"""Reallocation alone, from the floor's first equilibrium."""

import random
from contextlib import suppress
from itertools import accumulate

import numpy as np
import pytest
from range_witnesses import search_for, task_for
from support import enumerated

from firstmover import FollowerClass, Game, Leader, Polynomial, Resource
from firstmover.methods.core.contract import Stopped
from firstmover.methods.core.rounding import whole_counts
from firstmover.methods.floor import Floor
from firstmover.methods.floor.assignment.settling import Assignment
from firstmover.methods.floor.network import Network
from firstmover.methods.floor.reallocation.linear_step import LinearStep

RISING = Polynomial([0, 1])


def reallocated(task, seconds):
    """The objective before and after."""
    floor = Floor(task, search := search_for(task))
    list(floor.first())
    first = search.upper
    with suppress(Stopped):
        for spent in accumulate(floor.reallocating()):
            if spent > seconds:
                break
    return first, search.upper


def contested(weight=1, capacity=6000):
    """Two classes want the free resource. Those of the second who find no place there crowd the leader."""
    resources = {"free": Resource(0, capacity=capacity), "far": Resource(RISING), "hers": Resource(RISING)}
    classes = [FollowerClass(name, 10_000, ["free", name], weight=weight) for name in ("far", "hers")]
    return Game(resources, Leader(["hers"]), classes)


@pytest.mark.parametrize("weight", [1, 3])
def test_one_step_hands_the_places_to_the_class_that_crowds_the_leader(weight):
    assignment, size = Assignment(Network(contested(weight), lambda: None), 1), 10_000 * weight
    assignment.place([{(0,): 6000, (1,): size - 6000}, {(2,): size}])
    presence = np.array([0, 0, 1.0])
    assert LinearStep(assignment, presence, radius=1, slack=0).take(presence, 0)
    assert assignment.flows() == [{(1,): size}, {(0,): 6000, (2,): size - 6000}]


def test_a_step_stops_where_a_holder_would_leave():
    """On the full resource they pay 7,000, so a move to hers must cost as much."""
    game = contested()
    game = Game(dict(game.resources) | {"free": Resource(7000, capacity=6000)}, game.leader, game.followers)
    assignment = Assignment(Network(game, lambda: None), 1)
    assignment.place([{(0,): 3000, (1,): 7000}, {(0,): 3000, (2,): 7000}])
    presence = np.array([0, 0, 1.0])
    assert LinearStep(assignment, presence, radius=1, slack=0).take(presence, 0)
    assert assignment.loads().tolist() == [6000, 7002, 6998]  # a mover would meet her, and pay 6,998 + 2


@pytest.mark.parametrize(
    ("objective", "value"),
    [("pure", 4001), ("best", 2 * 7000**2), ("worst", -(10_000**2) - 4000**2)],
)
def test_it_finds_the_ends_of_a_range_of_equilibria(objective, value):
    assert abs(reallocated(task_for(contested(), objective), 0.5)[1] - value) <= abs(value) / 1000


def test_on_a_network():
    ends = {"free": "mt", "far": "at", "hers": "bt", "a": "am", "b": "bm"}
    costs = {"free": 0, "far": RISING, "hers": RISING, "a": 0, "b": 0}
    links = {
        name: Resource(costs[name], capacity=6000 if name == "free" else None, tail=tail, head=head)
        for name, (tail, head) in ends.items()
    }
    classes = [FollowerClass(name, 10_000, origin=name, destination="t") for name in "ab"]
    assert reallocated(task_for(Game(links, Leader(["hers"]), classes), "pure"), 0.5)[1] == 4001


def test_it_ends_if_nothing_fills_up():
    game = Game(
        {"a": Resource(RISING, capacity=90), "b": RISING}, ["a"], [FollowerClass("c", 100, ["a", "b"])]
    )
    floor = Floor(task := task_for(game, "pure"), search_for(task))
    assert sum(floor.reallocating()) < 0.1


def test_it_mostly_reaches_what_enumeration_finds():
    gained = exact = 0
    for seed in range(20):
        rng, names = random.Random(seed), list("abcde")
        resources = {name: Resource(Polynomial([rng.randint(0, 9), rng.randint(1, 4)])) for name in names}
        resources |= {name: Resource(rng.randint(0, 3), capacity=rng.randint(3, 8)) for name in "de"}
        menus = [[[name], [rng.choice("de")], [rng.choice("abc"), rng.choice("de")]] for name in "abc"]
        game = Game(resources, ["a", "b"], [FollowerClass(f"c{t}", 5, menu) for t, menu in enumerate(menus)])
        (first, last), truth = reallocated(task_for(game, "pure"), 0.15), enumerated(game, mixed=False)
        assert truth <= last <= first
        gained, exact = gained + (last < first), exact + (last == truth)
    assert gained > 5
    assert exact > 16


def test_rounded_counts_are_whole_followers_who_fit():
    menus, placed = [[(0,), (1, 2)], [(0, 1), (2,), (3,)]], 0
    for seed in range(200):
        rng = np.random.default_rng(seed)
        weights = rng.integers(1, 4, 2).tolist()
        sizes = [7 * weight for weight in weights]
        counts = np.concatenate(
            [size * rng.dirichlet([1] * len(m)) for size, m in zip(sizes, menus, strict=True)]
        )
        holds = np.array([[i in action for menu in menus for action in menu] for i in range(4)])
        room = np.ceil(holds @ counts)
        if (whole := whole_counts(counts, menus, sizes, weights, room)) is not None:
            assert [sum(whole[:2]), sum(whole[2:])] == sizes
            assert not (np.array(whole) % np.repeat(weights, [2, 3])).any()
            assert (holds @ whole <= room).all()
            placed += 1
    assert 30 < placed < 200
