import random
import time
from fractions import Fraction
from itertools import islice
from math import ceil

import numpy as np
import pytest
from networks import ALL_KINDS, actions_of, explicit, random_network

from firstmover import FollowerClass, Game, Polynomial, Power, Resource, Steps
from firstmover.generators import atlas_game
from firstmover.methods.core.commitment import Finish
from firstmover.methods.core.contract import Search, Task
from firstmover.methods.core.problem import Problem
from firstmover.methods.floor.assignment.settling import Assignment
from firstmover.methods.floor.bounding.actions import ActionBounds
from firstmover.methods.floor.bounding.certificate import Certificate, Proposal, link_terms
from firstmover.methods.floor.bounding.cuts import Cutter
from firstmover.methods.floor.bounding.link_terms import LinkTerms, Term
from firstmover.methods.floor.commitments import Commitments
from firstmover.methods.floor.leader import Leading
from firstmover.methods.floor.network import Network
from firstmover.methods.special.enumeration import configurations


def equilibria(game):
    """Each configuration that some commitment holds, under its best one, with her cost and her actions'."""
    problem = Problem(explicit(game))
    for configuration in configurations(problem):
        if point := (finish := Finish(problem, configuration)).best_mixed().point:
            costs = [Fraction(cost, problem.leader_cost.scale) for cost in finish.action_costs]
            yield point, costs, sum(p * costs[b] for b, p in point.items())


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
def test_the_cuts_of_any_proposal_hold_in_every_equilibrium(monkeypatch, kind):
    tight, step = 0, Fraction(1, 2**40)
    for seed in range(24):
        game, rng = random_network(seed, kind, crowd=4, links=7, richer=seed % 2), random.Random(seed)
        found, listed = list(equilibria(game)), explicit(game).leader.actions
        network = Network(explicit(game) if seed % 3 == 0 else game, lambda: None)
        if network.fillable:
            continue
        assignment = Assignment(network, 1)
        routes = [tuple(map(network.graph.number.get, action)) for action in listed]
        hers = {i for route in routes for i in route} if seed % 3 == 0 else range(len(network.most))
        for share in (0, Fraction(1, 16), Fraction(1, 2)):
            proposal = any_proposal(game, assignment, rng)
            certificate = Certificate(proposal, 0, assignment, link_terms(assignment), Fraction(0))
            cutter = Cutter(Leading(assignment), hers, step, assignment.loads())
            monkeypatch.setattr(cutter, "_share", lambda *_, share=share: Fraction(share))
            presence = cutter.presence_cut(certificate, hers, Fraction(1))
            anchor = cutter.anchor_cut(certificate, hers, Fraction(1))
            for point, costs, paid in found:
                assert sum(p * presence.of(routes[b]) for b, p in point.items()) * step <= paid
                for b in point:
                    limit = anchor.share * paid + (1 - anchor.share) * costs[b]
                    assert anchor.of(routes[b]) * step <= limit
                    tight += limit - anchor.of(routes[b]) * step <= abs(limit) / 4
    assert tight


def crowded_network(weight=1, capacity=None):
    """Two ways from s to t that each begin with a choice of links."""
    ends = {"a": "sm", "b": "sm", "c": "mt", "d": "sn", "e": "nt", "f": "nt"}
    links = {
        name: {"from": tail, "to": head, "cost": {"polynomial": [5 + k, "1/100"]}}
        for k, (name, (tail, head)) in enumerate(ends.items())
    }
    links["a"]["capacity"], trip = capacity, {"origin": "s", "destination": "t"}
    return Game(links, trip | {"weight": weight}, [{"count": 10_000, **trip}])


def summed_gap(game, mixed=True, steps=None):
    search = Search(Task(game, mixed), time.monotonic() + 60, Fraction(0))
    list(islice(Commitments(search.task, search).bounding(), steps))
    return 1 - search.lower / search.upper


def test_a_capacity_that_binds_leaves_a_bound():
    """Her least cost is about 12, and the optimum about 90."""
    assert summed_gap(crowded_network(capacity=1000)) < Fraction(1, 4)


def test_the_first_pull_suits_a_heavy_leader_whose_route_is_empty():
    """Its costs are flat without her. By those slopes the pull would be 10^7, and the gap a half."""
    assert summed_gap(atlas_game(1727), mixed=False, steps=4) < Fraction(1, 4)


def test_a_heavy_leader_is_not_counted_on_every_link_at_once(monkeypatch):
    """Without the presence cuts that stand alone, only the anchor cuts raise the bound."""
    cut = ActionBounds._cut
    monkeypatch.setattr(ActionBounds, "_cut", lambda self, proposal, broad=False: cut(self, proposal))
    assert summed_gap(crowded_network(weight=1500)) < Fraction(1, 50)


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
        terms = LinkTerms(Network(game, lambda: None), shift, [rng.randint(0, 45)])
        assert truth - 800 - scale / 10**6 <= terms.least(0, term, beside, 0) <= truth
        for tolerance in (10, 10**4, 10**12):
            least = terms.least(0, term, beside, ceil(tolerance * scale))
            assert truth - 800 - 2 * tolerance * scale <= least <= truth
