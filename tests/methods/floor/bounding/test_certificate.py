import random
from fractions import Fraction

import numpy as np
import pytest
from networks import ALL_KINDS, actions_of, explicit, random_network

from firstmover import FollowerClass, Game, Polynomial, Power, Resource, Steps
from firstmover.checker import audit
from firstmover.methods.core.commitment import Finish
from firstmover.methods.core.problem import Problem
from firstmover.methods.floor.assignment.settling import Assignment
from firstmover.methods.floor.bounding.certificate import Certificate, Proposal, link_terms
from firstmover.methods.floor.bounding.link_terms import LinkTerms, Term
from firstmover.methods.floor.network import Network
from firstmover.methods.special.enumeration import configurations


def stable_loads(game):
    """The loads in each equilibrium under any commitment at all."""
    problem = Problem(explicit(game))
    for configuration in configurations(problem):
        if Finish(problem, configuration).best_mixed().point is not None:
            yield audit(game, problem.profile({0: Fraction(1)}, configuration)).loads


def any_proposal(game, assignment, rng):
    """Near an equilibrium and its prices, where the bound is tight, or anywhere."""
    assignment.settle(20)
    network, loads, flows = assignment.network, assignment.loads(), assignment.flows()
    for t, group in enumerate(network.classes):
        if rng.random() < 0.3:
            routes = [tuple(map(network.graph.number.get, a)) for a in actions_of(game, group)]
            chosen = rng.choices(routes, k=4)
            flows[t] = {route: group.count * chosen.count(route) / 4 for route in chosen}
    factors = np.array([rng.choice([1, 1, 1, 1, 1, 1, 0, 2]) for _ in loads])
    premiums = np.abs(assignment.slopes(loads + 1)) * rng.choice([0, 1, 1])
    pull = rng.choice([Fraction(1, 32), Fraction(1, 2), Fraction(3)])
    return Proposal(pull, assignment.costs(np.maximum(1, loads)) * factors, premiums, flows)


@pytest.mark.parametrize("kind", ALL_KINDS)
def test_any_proposal_bounds_every_action_in_every_equilibrium(kind):
    tight = 0
    for seed in range(16):
        game, rng = random_network(seed, kind, crowd=4, links=7, richer=seed % 2), random.Random(seed)
        network, leader = Network(game, lambda: None), game.leader
        if network.fillable:
            continue
        assignment, all_loads = Assignment(network, 1), list(stable_loads(game))
        beside = [(0, leader.weight)] * len(game.resources)
        for _ in range(3):
            proposal = any_proposal(game, assignment, rng)
            certificate = Certificate(proposal, 0, assignment, link_terms(assignment), beside, Fraction(0))
            for action in actions_of(game, leader):
                weights = [certificate.weight(network.graph.number[name], beside[0]) for name in action]
                least = min(
                    sum(game.resources[name].leader_cost(loads[name] + leader.weight) for name in action)
                    for loads in all_loads
                )
                bound = (certificate.base + sum(weights)) * certificate.unit
                assert bound <= least
                tight += least - bound <= abs(least) / 4
    assert tight


@pytest.mark.parametrize("kind", ALL_KINDS)
def test_a_presence_cut_holds_under_each_best_commitment(kind):
    tested = 0
    for seed in range(1, 24, 2):
        game, rng = random_network(seed, kind, crowd=4, links=7, richer=True), random.Random(seed)
        network, leader, problem = Network(game, lambda: None), game.leader, Problem(explicit(game))
        if network.fillable:
            continue
        proposal = any_proposal(game, assignment := Assignment(network, 1), rng)
        absent = [[0]] * len(game.resources)
        certificate = Certificate(proposal, 0, assignment, link_terms(assignment), absent, Fraction(0))
        weights = {
            name: certificate.weight(i, [leader.weight]) * certificate.unit + leader.extra_cost.get(name, 0)
            for name, i in network.graph.number.items()
        }
        for configuration in configurations(problem):
            if point := Finish(problem, configuration).best_mixed().point:
                profile = problem.profile(point, configuration)
                expected = sum(p * weights[name] for action, p in profile.leader_strategy for name in action)
                assert certificate.base * certificate.unit + expected <= audit(game, profile).leader_cost
                tested += 1
    assert tested


@pytest.mark.parametrize("shift", [-2, 0, 30])
def test_a_term_is_never_below_its_least_value(shift):
    rng = random.Random(shift)
    costs = [
        Steps([4, -1, 7, 2, 2, 90]),
        Polynomial([3, -9, "1/2"]),
        Polynomial([0, 900, -60, 1, "1/700"]),
        Steps([5]),
        Power(factor=7, scale=9, exponent=2.5),
        Power(factor="1e-8", exponent=0.5),
    ]
    for _ in range(150):
        cost, hers, beside = rng.choice(costs), rng.choice(costs), rng.choice([0, 3])
        game = Game(
            {"a": Resource(cost, hers)},
            {"actions": ["a"], "weight": 3},
            [FollowerClass(f"c{w}", 20 // w, ["a"], weight=w) for w in (1, 4)],
        )
        scale = Fraction(2) ** shift
        term = Term(
            rng.randint(-1, 3),
            ((1, rng.randint(0, 30)), (4, rng.randint(0, 30))),
            int(rng.randint(-99, 999) * scale),
            int(9 * scale),
            rng.randint(0, 9),
        )
        truth = min(
            scale * cost(x + beside) * (term.slope * x - sum(n for _, n in term.reference))
            - term.price * x
            - sum(
                n * max(w * term.premium, scale * (cost(x + beside + w) - cost(x + beside)))
                for w, n in term.reference
            )
            + term.own * scale * hers(x + 3)
            for x in range(41)
        )
        terms = LinkTerms(Network(game, lambda: None), shift)
        assert truth - 800 - scale / 10**6 <= terms.least(0, term, beside, 0) <= truth
        assert terms.least(0, term, beside, 10**12) <= truth
