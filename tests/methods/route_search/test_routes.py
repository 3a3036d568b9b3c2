import random
from fractions import Fraction

import pytest
from networks import actions_of, explicit, grid, random_network
from support import KINDS, new_search, run_technique, value

from firstmover import FollowerClass, Game, Leader, Polynomial, Resource, Steps, solve
from firstmover.methods.bounds import cost_limits
from firstmover.methods.commitment import Finish
from firstmover.methods.contract import Stopped
from firstmover.methods.enumeration import configurations
from firstmover.methods.problem import Problem, ScaledCosts
from firstmover.methods.route_search import bounds, routes
from firstmover.methods.route_search.certificate import Certificate
from firstmover.methods.route_search.curves import curve_of
from firstmover.methods.route_search.graph import Graph
from firstmover.methods.route_search.prices import Prices, Tariff
from firstmover.methods.route_search.routes import technique
from firstmover.methods.route_search.traffic import Traffic

ALL_KINDS = [*KINDS, "polynomial"]


@pytest.mark.parametrize("kind", ALL_KINDS)
def test_the_value_lies_between_bound_and_incumbent(kind):
    hits = 0
    for seed in range(16):
        game, mixed = random_network(seed, kind, crowd=3), seed % 4 > 0
        search = run_technique(technique, game, mixed, seed)
        truth = value(explicit(game), "mixed" if mixed else "pure")
        assert search.lower <= truth <= search.upper
        hits += search.upper == truth
    assert hits >= 14


def placed(game, rng, settled):
    graph = Graph(game)
    tariff = Tariff(game, ScaledCosts([resource.cost for resource in game.resources.values()]).scale)

    def draw(player):
        return tuple(graph.number[name] for name in rng.choice(actions_of(game, player)))

    route = draw(game.leader)
    traffic = Traffic(game, graph, Prices(tariff, {route: 1}), lambda: None)
    traffic.restore([{draw(group): group.count} for group in game.followers], traffic.prices)
    if settled:
        traffic.settle()
    return traffic


def cheapest_ever(game):
    """For each action of the leader, its least cost in an equilibrium under any commitment at all."""
    problem, least = Problem(explicit(game)), {}
    for configuration in configurations(problem):
        finish = Finish(problem, configuration)
        if finish.best_mixed().point is not None:
            for action, cost in zip(problem.leader_actions, finish.action_costs, strict=True):
                least[action] = min(least.get(action, cost), cost)
    return {action: Fraction(cost, problem.leader_cost.scale) for action, cost in least.items()}


@pytest.mark.parametrize("kind", ALL_KINDS)
def test_a_certificate_holds_for_any_reference_prices_and_multiplier(kind):
    for seed in range(12):
        game, rng = random_network(seed, kind, crowd=4, links=7), random.Random(seed)
        traffic = placed(game, rng, settled=seed % 3 > 0)
        prices = [price * rng.choice([1, 1, 1, 1, 1, 1, 0, 2]) for price in traffic.stay]
        each, average = (Certificate(game, traffic, prices, traffic.loads, flag) for flag in (False, True))
        least, truth = cheapest_ever(game), value(explicit(game))
        for multiplier in (Fraction(1, 50), Fraction(1, 2), Fraction(30)):
            assert all(each.value(action, multiplier) <= cost for action, cost in least.items())
            bound = min(average.value(action, multiplier) for action in least)
            assert bound <= truth


@pytest.mark.parametrize("expansions", [1, 1000])
def test_bounds_hold_in_crowds_where_they_beat_free_flow(monkeypatch, expansions):
    monkeypatch.setattr(bounds, "_EXPANSIONS", expansions)
    stronger = 0
    for seed in range(15):
        game = random_network(seed, "polynomial", nodes=3, links=5, crowd=12)
        search = run_technique(technique, game)
        assert search.lower <= value(explicit(game)) <= search.upper
        stronger += search.lower > cost_limits(game)[0]
    assert stronger >= 4


def test_rounded_costs_are_polished(monkeypatch):
    monkeypatch.setattr(routes, "_ROUGH_SCALE", 2)
    for seed in range(20):
        game = random_network(seed, "close" if seed % 2 else "fraction")
        search = run_technique(technique, game)
        assert search.lower <= value(explicit(game)) <= search.upper


def test_curves_agree_with_their_costs():
    f, g = Steps([4, -1, 7, 2]), Polynomial([3, -9, "1/2"])
    curve = curve_of(f).rise().plus(curve_of(g), -2).times_excess(5)
    values = [(f(x + 1) - f(x) - 2 * g(x)) * (x - 5) for x in range(1, 30)]
    assert [curve.at(x) for x in range(1, 30)] == values
    assert all(curve.least(a, b) == min(values[a - 1 : b]) for a in range(1, 9) for b in range(a, 30))


def test_mixing_beats_every_pure_commitment():
    # The follower stays on b only while the leader is on a at least half the time, and b suits the leader.
    lanes = {
        "a": Resource([1, 5], [10, 20], tail=0, head=1),
        "b": Resource([2, 4], [30, 1], tail=0, head=1),
    }
    trip = {"origin": 0, "destination": 1}
    game = Game(lanes, Leader(**trip), [FollowerClass("car", 1, **trip)])
    assert run_technique(technique, game, mixed=False).upper == 10
    assert run_technique(technique, game).upper == value(explicit(game)) == Fraction(11, 2)


def test_a_town_gets_a_bound_far_above_free_flow_at_any_scale():
    game = grid(4, count=10**6)
    search = run_technique(technique, game)
    floor = cost_limits(game)[0]
    assert search.upper - search.lower < (search.upper - floor) / 20


def test_a_strict_equilibrium_is_proved_optimal():
    town = grid(5, count=4)
    resources = {
        name: Resource(Polynomial([2**k * 100, 1]), tail=link.tail, head=link.head)
        for k, (name, link) in enumerate(town.resources.items())
    }
    game = Game(resources, town.leader, town.followers)
    search = run_technique(technique, game)
    assert search.solved
    assert search.lower > cost_limits(game)[0]


def test_a_worst_case_is_bounded_through_negated_costs():
    for seed in range(12):
        game = random_network(seed, "increasing", crowd=3)
        resources = {
            name: Resource(r.cost, Steps(-v for v in r.leader_cost.values), tail=r.tail, head=r.head)
            for name, r in game.resources.items()
        }
        derived = Game(resources, [list(resources)], game.followers, nodes=game.nodes)
        search = run_technique(technique, derived)
        assert search.lower <= value(explicit(derived)) == search.upper


def test_falling_costs_move_a_billion_followers_in_bulk():
    lanes = {
        "a": Resource(Polynomial([2 * 10**9, -1]), tail=0, head=1),
        "b": Resource(Polynomial([0, 3]), tail=0, head=1),
    }
    game = Game(lanes, ["b"], [FollowerClass("cars", 10**9, origin=0, destination=1)])
    # Moving to b stops paying at 3·(x + 2) ≥ 10⁹ + x, and the leader then pays 3·(x + 1).
    assert run_technique(technique, game).upper == 3 * (5 * 10**8 - 2)


def test_a_seed_repeats_and_a_stop_is_heard():
    game = grid(3, count=20)
    assert len({run_technique(technique, game, seed=3).incumbent[0] for _ in range(2)}) == 1
    task, search = new_search(game)
    search.stop()
    with pytest.raises(Stopped):
        next(technique(task, search))


def test_solve_proves_small_networks_optimal():
    for seed in range(10):
        game = random_network(seed)
        result = solve(game, workers=1)
        assert (result.status, result.leader_cost) == ("optimal", value(explicit(game)))
