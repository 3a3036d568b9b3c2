"""The knapsack search, whole and rule by rule, against enumeration and the K-PARTITION closed form."""

import random
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, islice, product

import pytest
from support import KINDS, new_search, random_game, run_technique, value, with_controlled

from firstmover import FollowerClass, Game, Resource
from firstmover.generators import partition_game, partition_value, random_partition
from firstmover.methods.core.commitment import Finish
from firstmover.methods.special.knapsack_search import packing, suits, technique, tree
from firstmover.methods.special.knapsack_search.counting import hall_filter, place
from firstmover.methods.special.knapsack_search.levels import (
    fit_box_to_options,
    fit_options_to_box,
    split_box,
)
from firstmover.methods.special.knapsack_search.options import Empty, has_at_most, users, whole_game
from firstmover.methods.special.knapsack_search.packing import Move, cheapest_moves, pack
from firstmover.methods.special.knapsack_search.relaxation import beat_incumbent, relax, sum_to_one


def increasing_game(seed, kind, size=0):
    return random_game(
        seed, kind, singleton=True, singleton_leader=True, increasing=True, size=size, richer=seed % 2 == 1
    )


def guarded_game(seed):
    """The leader wants "near" to herself. Each thrifty follower then needs a resource of her own, which the
    lavish ones avoid only if the leader is there often enough. Those probabilities compete for a sum of 1.
    """
    rng = random.Random(seed)
    names = [f"r{i}" for i in range(rng.randint(3, 4))]

    def resource():
        costs = [rng.randint(0, 1), rng.randint(6, 9), rng.randint(11, 20)]
        return Resource({"steps": costs}, {"steps": [rng.randint(20, 40), rng.randint(1, 30), 50]})

    resources = {name: resource() for name in names}
    resources |= {"near": Resource(5, {"steps": [0, 60]}), "far": Resource(10)}
    followers = [
        FollowerClass("thrifty", rng.randint(1, 2), [*names, "near"]),
        FollowerClass("lavish", len(names) + rng.randint(0, 1), [*names, "far"]),
    ]
    return Game(resources, [*names, "near"], followers)


@cache
def guarded_value(seed):
    return value(guarded_game(seed))


def disguised(game, rng):
    """The same singleton game under other names and in another order."""
    order = rng.sample(list(game.resources), len(game.resources))
    names = {name: f"q{i}" for i, name in enumerate(order)}

    def actions(player):
        return rng.sample([names[name] for (name,) in player.actions], len(player.actions))

    classes = rng.sample(game.followers, len(game.followers))
    return Game(
        {names[name]: game.resources[name] for name in order},
        actions(game.leader),
        [FollowerClass(f"k{t}", group.count, actions(group)) for t, group in enumerate(classes)],
    )


def outcome(work):
    try:
        while True:
            next(work)
    except StopIteration as end:
        return end.value


def assert_proved(game, expected):
    assert suits(new_search(game)[0])
    search = run_technique(technique, game)
    assert (search.lower, search.upper, search.is_exact) == (expected, expected, True)


@pytest.mark.parametrize("kind", KINDS)
def test_agrees_with_enumeration(kind):
    for seed in range(40):
        game = increasing_game(seed, kind, size=int(seed % 8 == 0))
        assert_proved(game, value(game))


@pytest.mark.parametrize("cells", [packing.MAX_CELLS, 4])
def test_agrees_with_enumeration_where_packing_raises_the_bound(monkeypatch, cells):
    gains = []

    def watched(problem, domains, relaxation):
        found = yield from pack(problem, domains, relaxation)
        gains.append(found.bound > relaxation.bound)
        return found

    monkeypatch.setattr(tree, "pack", watched)
    monkeypatch.setattr(packing, "MAX_CELLS", cells)
    for seed in range(15):
        assert_proved(guarded_game(seed), guarded_value(seed))
    assert sum(gains) >= 5


def equilibria(problem):
    """Each stable configuration's least cost, (load, classes, probability) by resource, and levels."""
    spreads = [combinations_with_replacement(range(len(g.actions)), g.size) for g in problem.classes]
    for picks in product(*spreads):
        counts = [{a: actions.count(a) for a in actions} for actions in picks]
        if not problem.fits(problem.loads(counts)):
            continue
        solution = Finish(problem, counts).best_mixed()
        if solution.point is None:
            continue
        chance = {problem.leader_actions[b][0]: p for b, p in solution.point.items()}
        used = [
            {g.actions[a][0]: g.extra[a] for a in actions}
            for g, actions in zip(problem.classes, picks, strict=True)
        ]
        plays, stay = [], []
        for i, load in enumerate(problem.loads(counts)):
            p = chance.get(i, 0)
            plays.append((load, sum(1 << t for t, resources in enumerate(used) if i in resources), p))
            stay.append((1 - p) * problem.price(i, load) + p * problem.price(i, load, True))
        yield (
            solution.value,
            plays,
            [max(stay[i] + extra for i, extra in resources.items()) for resources in used],
        )


def holds(region, plays, levels):
    return all(
        any((o.load, o.present) == (load, present) and o.low <= p <= o.high for o in domain)
        for domain, (load, present, p) in zip(region.domains, plays, strict=True)
    ) and all(
        lower <= level and (level, True) <= upper
        for lower, level, upper in zip(region.lowers, levels, region.uppers, strict=True)
    )


@pytest.mark.parametrize("kind", [*KINDS, "guarded"])
def test_no_rule_loses_an_equilibrium_on_the_way_to_its_leaf(kind):
    for seed in range(4 if kind == "guarded" else 10):
        game = guarded_game(seed) if kind == "guarded" else increasing_game(seed, kind)
        problem = new_search(game)[0].problem
        size = whole_game(problem).size
        assert has_at_most(problem, size) and not has_at_most(problem, size - 1)
        for cost, plays, levels in islice(equilibria(problem), 5):
            parts = [whole_game(problem)]
            while parts:
                (region,) = [part for part in parts if holds(part, plays, levels)]
                region = fit_options_to_box(fit_box_to_options(region, users(problem)), users(problem))
                domains = sum_to_one(hall_filter(problem, region.domains))
                relaxation = relax(domains)
                region = region._replace(domains=beat_incumbent(domains, relaxation, cost + Fraction(1, 99)))
                assert holds(region, plays, levels)
                assert relaxation.bound <= outcome(pack(problem, region.domains, relaxation)).bound <= cost
                undecided = [i for i, domain in enumerate(region.domains) if len(domain) > 1]
                parts = undecided and (
                    split_box(region, users(problem)) or tree.split_resource(region, undecided[0], 0)
                )
            placed = place(problem, [option for (option,) in region.domains])
            assert Finish(problem, placed).best_mixed().value == cost


@pytest.mark.parametrize("exact", [True, False])
def test_the_table_is_exact_when_it_fits_and_a_lower_bound_when_not(monkeypatch, exact):
    if not exact:
        monkeypatch.setattr(packing, "MAX_CELLS", 12)
        monkeypatch.setattr(packing, "MAX_COST", 7)
    rng = random.Random(0)

    def move():
        return Move(rng.randint(0, 3), Fraction(rng.randint(0, 9), 6), Fraction(rng.randint(0, 20), 7))

    for _ in range(200):
        moves = [[move() for _ in range(rng.randint(1, 3))] for _ in range(4)]
        needed, budget = rng.randint(0, 8), Fraction(rng.randint(0, 30), 5)
        totals = [Move(*map(sum, zip(*choice, strict=True))) for choice in product(*moves)]
        costs = [total.cost for total in totals if total.room >= needed and total.weight <= budget]
        if costs:
            cost, chosen = outcome(cheapest_moves(moves, needed, budget))
            assert cost <= min(costs)
            if exact:
                room, weight, paid = map(sum, zip(*chosen, strict=True))
                assert room >= needed and weight <= budget and cost == paid == min(costs)
        elif exact:
            with pytest.raises(Empty):
                outcome(cheapest_moves(moves, needed, budget))


@pytest.mark.parametrize("solvable", [True, False])
@pytest.mark.parametrize("size", [8, 20, 60, 160])
def test_partition_games_reach_the_closed_form(size, solvable):
    items, k = random_partition(size, seed=size, solvable=solvable)
    assert_proved(disguised(partition_game(items, k), random.Random(size)), partition_value(items, k))


def test_a_partition_game_whose_items_share_no_divisor():
    # X = 387 = 2 mod 7, and the subsets sum to 0, 1, 3 or 4 mod 7.
    items = [7 * n for n in (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14)] + [15, 24]
    assert partition_value(items, 8) == 774 - Fraction(386, 8)
    assert_proved(partition_game(items, 8), 774 - Fraction(386, 8))


def test_a_polynomial_may_fall_beyond_the_possible_loads():
    resources = {"a": Resource({"polynomial": [0, 6, -1]}), "b": Resource(9, 20)}
    game = Game(resources, ["a", "b"], [FollowerClass("all", 2, ["a", "b"])])
    assert_proved(game, value(game))


def test_a_tree_that_outgrows_its_memory_leaves_a_valid_bound(monkeypatch):
    monkeypatch.setattr(tree, "MAX_OPEN_OPTIONS", 40)
    searches = [run_technique(technique, guarded_game(seed)) for seed in range(10)]
    assert not all(search.solved for search in searches)
    assert all(search.lower <= guarded_value(seed) for seed, search in enumerate(searches))


def test_suits_only_small_increasing_singleton_games_with_mixed_commitments():
    def task(cost=(1, 2, 3), leader=("a", "b"), actions=("a", "b"), count=2, mixed=True):
        resources = {"a": Resource(cost), "b": Resource({"polynomial": [0, 1]})}
        return new_search(Game(resources, leader, [FollowerClass("all", count, actions)]), mixed)[0]

    assert suits(task())
    assert not suits(task(mixed=False))
    assert not suits(new_search(with_controlled(task().game))[0])
    assert not suits(task(cost=(3, 2, 1)))
    assert not suits(task(leader=[["a", "b"]]))
    assert not suits(task(actions=[["a", "b"], "a"]))
    assert not suits(task(cost={"polynomial": [0, 2]}, count=10**6))
