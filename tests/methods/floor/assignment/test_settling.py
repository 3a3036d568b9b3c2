import numpy as np
from networks import actions_of, grid, random_network

from firstmover import FollowerClass, Game, Polynomial, Resource, Steps
from firstmover.methods.floor.assignment.curves import Curves
from firstmover.methods.floor.assignment.settling import Assignment
from firstmover.methods.floor.network import Network


def test_compiled_best_responses_agree_with_the_routes_written_out():
    for seed in range(60):
        game, rng = random_network(seed, nodes=6, links=16, crowd=5), np.random.default_rng(seed)
        network = Network(game, lambda: None)
        (assignment := Assignment(network, 1)).settle(5)
        stay, join = rng.integers(0, 9, (2, len(game.resources))).tolist()
        full = rng.random(len(stay)) < 0.2
        extras = [
            {i: int(rng.integers(-min(stay[i], join[i]), 5)) for i in range(0, 16, 2)}
            for _ in network.classes
        ]
        found = assignment.exact_responses(stay, {1: join}, extras, 1 - full)
        for group, own, flows, response in zip(
            network.classes, extras, assignment.flows(), found, strict=True
        ):
            routes = [tuple(map(network.graph.number.get, action)) for action in actions_of(game, group)]
            prices = {
                (source, target): sum(
                    (stay[i] if i in source else np.inf if full[i] else join[i]) + own.get(i, 0)
                    for i in target
                )
                for source in flows
                for target in routes
            }
            saving = max(prices[source, source] - price for (source, _), price in prices.items())
            assert response == (min(prices.values()), saving)


def test_fractions_are_rounded_without_losing_a_follower():
    assignment = Assignment(Network(grid(5, count=7), lambda: None), 1)
    assignment.reprice(tilt=1)
    assert assignment.settle(50, gap=1e-4)
    assert (assignment.loads() % 1).any()
    assignment.round_flows(0.99)
    assert not (assignment.loads() % 1).any()
    assert [sum(own.values()) for own in assignment.flows()] == [7, 7, 7]


def test_an_aversion_spreads_each_class_and_leaves_the_loads():
    links = {name: Resource(Polynomial([0, 1]), tail="s", head="t") for name in "ab"}
    classes = [FollowerClass(name, 8, origin="s", destination="t") for name in "xy"]
    assignment = Assignment(Network(Game(links, None, classes), lambda: None), 1)
    assignment.place([{(0,): 8}, {(1,): 8}])
    assignment.reprice(aversion=np.full(2, 8.0))
    assignment.settle(50, gap=1e-9)
    assert np.allclose([[own[(0,)], own[(1,)]] for own in assignment.flows()], 4, atol=0.01)


def test_curves_follow_costs_whose_terms_cancel():
    # 1 + (x − 500)^12 / 10^24, whose terms reach 10^11 where its value is 1.
    terms = np.polynomial.polynomial.polypow(np.array([-500, 1], object), 12)
    costs = [Polynomial([f"{a + 10**24 * (k == 0)}/{10**24}" for k, a in enumerate(terms)]), Steps([4, 1, 7])]
    curves, found = Curves(costs, [520, 520], lambda: None), np.zeros(2)
    for load in (1, 2, 30, 480, 500, 520):
        curves.fill(np.full(2, float(load)), found)
        assert np.allclose(found, [float(cost(load)) for cost in costs], rtol=0.02)
