import random
from fractions import Fraction

import numpy as np
import pytest
from networks import ALL_KINDS, explicit, floor_technique, grid, random_network, searched

from firstmover import FollowerClass, Game, Leader, Polynomial, Resource, Steps
from firstmover.checker import audit
from firstmover.methods.core.contract import Total
from firstmover.methods.core.problem import Problem
from firstmover.methods.floor import envelopes
from firstmover.methods.floor.bounding import totals
from firstmover.methods.special.enumeration import configurations
from firstmover.model.game import derived_game
from firstmover.model.parts import Controlled, altered


def steered(game, sent):
    """The followers with an idle leader, and `sent(group)` of each class under control."""
    classes = [
        part
        for c in game.followers
        for part in (altered(c, count=c.count - sent(c)), Controlled.of(c, f"{c.name}!", sent(c)))
    ]
    return derived_game({**game.resources, "idle": Resource(0)}, Leader(["idle"]), classes, game.nodes)


def total_of(game, sign=1, only_controlled=False):
    return Total(frozenset(c.name for c in game.followers if not (only_controlled and c.selfish)), sign)


def enumerated_total(game, total):
    problem = Problem(explicit(game))
    audits = (audit(game, problem.profile({0: Fraction(1)}, each)) for each in configurations(problem))
    return min(total.of(found) for found in audits if not found.problems)


QUESTIONS = [
    (lambda c: 0, 1, False),
    (lambda c: 0, -1, False),
    (lambda c: c.count, 1, False),
    (lambda c: 1, 1, False),
    (lambda c: 1, 1, True),
]


@pytest.mark.parametrize("kind", ALL_KINDS)
def test_the_total_lies_between_bound_and_incumbent(kind):
    hits = 0
    for seed in range(10):
        sent, sign, only_controlled = QUESTIONS[seed % 5]
        game = steered(random_network(seed, kind, links=7, crowd=3, richer=seed % 2), sent)
        total = total_of(game, sign, only_controlled)
        search, truth = searched(floor_technique, game, seed=seed, total=total), enumerated_total(game, total)
        assert search.lower <= truth <= search.upper
        hits += search.upper == truth
    assert hits >= 7


@pytest.mark.parametrize(("sent", "sign"), [(lambda c: 0, 1), (lambda c: 0, -1), (lambda c: c.count, 1)])
def test_a_town_is_bounded_closely(sent, sign):
    game = steered(grid(4, count=10**4), sent)
    search = searched(floor_technique, game, total=total_of(game, sign))
    assert search.upper - search.lower < abs(search.upper) / 200


def test_half_of_pigous_drivers_suffice_for_the_optimum():
    # 50 take the road at 100 and 50 the one that costs its load: 5,000 + 2,500.
    roads = {"wide": Resource(100, tail=0, head=1), "narrow": Resource(Polynomial([0, 1]), tail=0, head=1)}
    game = steered(Game(roads, None, [FollowerClass("cars", 100, origin=0, destination=1)]), lambda c: 50)
    search = searched(floor_technique, game, total=total_of(game), steps=90)
    assert search.lower == search.upper == 7500


def town_with(change):
    """Everyone is under control, and `change(k, link)` gives the keywords that alter the kth link."""
    town = grid(4, count=200)
    links = {name: altered(link, **change(k, link)) for k, (name, link) in enumerate(town.resources.items())}
    return steered(Game(links, town.leader, town.followers), lambda c: c.count)


@pytest.mark.parametrize(
    "change",
    [
        lambda k, link: {"capacity": 110 if k % 2 else None},
        lambda k, link: {"cost": Steps([link.cost(x) * (1 + Fraction(x * k % 3, 50)) for x in range(600)])},
        lambda k, link: {"cost": Polynomial([link.cost(0) + 200_000, -4000, 20])},
    ],
    ids=["capacities", "noise", "valleys"],
)
def test_envelopes_bound_an_optimum_that_marginal_costs_do_not(monkeypatch, change):
    def gap():
        search = searched(floor_technique, game, total=total_of(game), steps=150)
        return 1 - search.lower / search.upper

    game = town_with(change)
    assert 0 <= gap() < Fraction(1, 20)
    monkeypatch.setattr(totals, "_ENVELOPE_TURNS", 0)
    assert gap() > Fraction(1, 15)


def test_an_envelope_has_the_slopes_of_the_best_chords():
    rng = random.Random(0)
    for _ in range(50):
        values = [rng.randint(0, 30) for _ in range(rng.randint(2, 9))]
        places, slopes = envelopes._slopes(range(len(values)), values)
        for x in range(len(values) - 1):
            steepest = max(
                min((values[b] - values[a]) / (b - a) for b in range(x + 1, len(values)))
                for a in range(x + 1)
            )
            assert np.interp(x + 0.5, places, slopes) == pytest.approx(steepest)
