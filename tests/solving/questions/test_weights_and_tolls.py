"""Every question on games with weights, tolls and powers, against the definitions."""

import json
import random
from fractions import Fraction
from functools import cache
from itertools import islice

import definitions
import pytest
from networks import explicit, random_network
from soak_games import with_version_3
from support import CASES, KINDS
from weighted_games import restless_game

import firstmover
from firstmover import FollowerClass, Game, GameError, Leader, Polynomial, Power, Resource, check, read_game
from firstmover.methods import portfolio
from firstmover.model.existence import why_equilibria_exist
from firstmover.model.parts import altered
from firstmover.solving.questions import equilibria as listing
from firstmover.solving.questions import uncommitted

FOLDER = CASES / "version-3"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())
OPTIONS = {"workers": 1, "time_limit": 120}


@cache
def games():
    """Every kind of cost, on networks too, and games in which some action has no equilibrium."""
    rng = random.Random(3)
    listed = [game for kind in KINDS for game in islice(definitions.small_games(kind, 6), 3, None)]
    networks = [random_network(k, kind, links=6, richer=k % 2) for k, kind in enumerate(KINDS[:5])]
    drawn = [with_version_3(game, rng) for game in listed + networks] + [restless_game(rng) for _ in range(6)]
    return [(game, explicit(game)) for game in drawn]


@pytest.fixture
def each(monkeypatch):
    """A game, the same with its routes listed, and a generator. `auto` is made to search every other."""

    def cases():
        for k, (game, listed) in enumerate(games()):
            for module in (portfolio, listing):
                monkeypatch.setattr(module, "ENUMERATION_WORK", 1000 * (k % 2))
            yield game, listed, random.Random(k)

    return cases()


def value(answer):
    """The proved value, or None if there is proved to be no equilibrium."""
    assert answer.status in ("optimal", "no-equilibrium") and answer.proof == "exact"
    return answer.upper_bound if answer.status == "optimal" else None


def with_two_actions(listed):
    return Game(listed.resources, altered(listed.leader, actions=listed.leader.actions[:2]), listed.followers)


@pytest.mark.parametrize("name", [name for name in EXPECTED if "mixed" in EXPECTED[name]])
def test_every_known_value(name):
    game = read_game(FOLDER / name)
    prices, listed = firstmover.anarchy(game, **OPTIONS), firstmover.equilibria(game)
    answers = {
        "mixed": firstmover.solve(game, **OPTIONS),
        "pure": firstmover.solve(game, "pure", **OPTIONS),
        "pessimistic": firstmover.solve(game, "pure", "pessimistic", **OPTIONS),
        **{key: getattr(prices, key) for key in ("optimum", "best", "worst")},
    }
    values = {key: None if value(answer) is None else str(value(answer)) for key, answer in answers.items()}
    assert {**values, "equilibria": len(list(listed))} == EXPECTED[name] and listed.complete
    assert value(firstmover.nash(game, **OPTIONS)) == value(prices.best)
    assert check(game, [*answers.values(), prices]) == []


def test_the_price_of_anarchy_nears_the_golden_ratio_squared():
    prices = firstmover.anarchy(read_game(FOLDER / "golden-anarchy.json"), **OPTIONS)
    assert prices.price_of_anarchy == Fraction(150050, 57314)


def test_solve(each):
    for game, listed, _ in each:
        pure, safest = (
            firstmover.solve(game, "pure", ties, **OPTIONS) for ties in ("optimistic", "pessimistic")
        )
        assert (value(pure), value(safest)) == (definitions.best_pure(listed), definitions.safest(listed))
        assert check(game, [pure, safest]) == []
        if len(listed.leader.actions) > 1:
            two = with_two_actions(listed)
            mixed = firstmover.solve(two, **OPTIONS)
            assert value(mixed) == definitions.best_mixture(two) and check(two, mixed) == []


def test_safe_mixing_is_exact_or_refused(each):
    for two in (with_two_actions(listed) for _, listed, _ in each if len(listed.leader.actions) > 1):
        if not why_equilibria_exist(two):
            with pytest.raises(GameError, match=r"safest mixed commitment cannot .* --commitment pure"):
                firstmover.solve(two, ties="pessimistic", **OPTIONS)
            continue
        result = firstmover.solve(two, ties="pessimistic", **OPTIONS)
        assert result.lower_bound <= definitions.safest_mixture(two) <= result.upper_bound
        assert result.upper_bound == max(definitions.outcomes(two, dict(result.leader_strategy)))
        assert result.upper_bound - result.lower_bound <= max(1, abs(result.upper_bound)) / 10_000


def test_evaluate_and_equilibria(each):
    for game, listed, rng in each:
        strategy = definitions.mixture(listed, rng)
        answer = firstmover.evaluate(game, strategy, **OPTIONS)
        assert (value(answer.best), value(answer.worst)) == definitions.extremes(listed, strategy)
        found = list(firstmover.equilibria(game, strategy, **OPTIONS))
        assert sorted((item.cost, item.revenue or 0) for item in found) == sorted(
            (definitions.total(listed, strategy, play, loads), definitions.revenue(listed, loads))
            for play, loads in definitions.equilibria(listed, strategy)
        )
        assert check(game, [answer, *found]) == []


def test_compare(each, monkeypatch):
    for game, listed, rng in each:
        monkeypatch.setattr(uncommitted, "ENUMERATION_WORK", rng.choice([0, 0, 10**6]))
        ways, alone = firstmover.compare(game, **OPTIONS), definitions.without_commitment(listed)
        assert (value(ways.pure), value(ways.safest)) == (
            definitions.best_pure(listed),
            definitions.safest(listed),
        )
        assert ways.uncommitted_exists == bool(alone) and check(game, ways) == []
        if alone:
            assert (value(ways.uncommitted_best), value(ways.uncommitted_worst)) == (min(alone), max(alone))
        assert (ways.safest_mixed is None) == any("was not sought" in note for note in ways.mixed.notes)


def test_rank(each):
    for game, listed, rng in each:
        worst, top = rng.random() < 0.5, rng.choice([None, 1, 2])
        ranking = firstmover.rank(game, "pessimistic" if worst else "optimistic", top=top, **OPTIONS)
        truth = {frozenset(b): definitions.extremes(listed, {b: 1})[worst] for b in listed.leader.actions}
        in_order = sorted(truth.values(), key=lambda cost: (cost is None, cost or 0))[:top]
        assert [value(row) for row in ranking.actions] == in_order
        assert [truth[frozenset(row.action)] for row in ranking.actions] == in_order
        assert ranking.status == ("no-equilibrium" if in_order[0] is None else "optimal")
        assert check(game, ranking) == []


def test_anarchy_and_nash(each):
    for game, listed, rng in each:
        strategy = definitions.mixture(listed, rng) if rng.random() < 0.3 else None
        prices = firstmover.anarchy(game, strategy, **OPTIONS)
        assert tuple(map(value, (prices.optimum, prices.best, prices.worst))) == definitions.anarchy(
            listed, strategy
        )
        assert sum(own.total for own in prices.optimum.class_costs.values()) == prices.optimum.cost
        name, method = rng.choice(list(game.resources)), rng.choice(["auto", "enumerate"])
        one, total = firstmover.nash(game, name, method=method, **OPTIONS), firstmover.nash(game, **OPTIONS)
        loads = [loads[name] for _, loads in definitions.equilibria(listed, None)]
        assert value(one) == definitions.least(game.resources[name].cost(x) if x else 0 for x in loads)
        assert value(total) == definitions.anarchy(listed)[1]
        assert check(game, [prices, one, total]) == []


def test_steer_with_its_baseline_its_worst_case_and_a_limit(each):
    for game, listed, rng in each:
        control, own = {c.name: rng.randint(0, c.count) for c in game.followers}, rng.random() < 0.5
        strategy = definitions.mixture(listed, rng) if rng.random() < 0.3 else None
        limit, whose = rng.choice([None, None, 0, Fraction(1, 4)]), "controlled" if own else "total"
        try:
            plan = firstmover.steer(game, control, whose, max_detour=limit, strategy=strategy, **OPTIONS)
        except GameError as error:
            assert "max_detour needs costs from 0 up" in str(error)
            continue
        plans = [
            (fleet, costs[own], paying)
            for fleet, *costs, paying in definitions.plans(listed, control, strategy)
        ]

        def best(detour, plans=plans):
            allowed = (
                cost
                for _, cost, paying in plans
                if detour is None or all(paid <= max(least, (1 + detour) * least) for paid, least in paying)
            )
            return definitions.least(allowed)

        assert (value(plan), value(plan.baseline)) == (best(limit), best(0))
        sent = [
            sorted(
                sorted(p.action)
                for p in plan.controlled or ()
                if p.follower_class == c.name
                for _ in range(p.count)
            )
            for c in game.followers
        ]
        same = [
            cost for fleet, cost, _ in plans if [sorted(map(sorted, actions)) for actions in fleet] == sent
        ]
        assert value(plan.worst) == (None if plan.cost is None else max(same))
        assert check(game, plan) == []


def test_an_action_loses_the_draws_in_which_it_has_no_equilibrium():
    game = read_game(FOLDER / "some-actions-1.json")
    ranking = firstmover.rank(game, noise="0.3", draws=12, **OPTIONS)
    usable = [row for row in ranking.actions if row.status == "optimal"]
    assert ranking.draws == ranking.proved_draws == 12 and len(usable) < len(ranking.actions)
    assert 0 < sum(row.best_in for row in usable) <= 1 and check(game, ranking) == []


def test_noise_leaves_tolls_as_they_are():
    game = Game({"a": Resource(0, toll=10), "b": 100}, ["a", "b"], [FollowerClass("c", 1, ["a", "b"])])
    assert firstmover.rank(game, noise="0.5", draws=5, **OPTIONS).actions[0].mean_cost == 10


def test_a_toll_sways_and_is_paid_but_is_no_part_of_a_total_or_of_a_resources_cost():
    resources = {"narrow": Resource(Polynomial([0, 1]), toll=3), "wide": 8}
    game = Game(resources, Leader(["narrow"]), [FollowerClass("lorries", 3, ["narrow", "wide"], weight=2)])
    best = firstmover.nash(game, **OPTIONS)  # two pay 4 + 3, and the third would pay 6 + 3
    assert (best.loads, best.cost, best.revenue) == ({"narrow": 4, "wide": 2}, 4 * 4 + 2 * 8, 3 * 4)
    assert best.class_costs["lorries"] == (32, Fraction(7 + 7 + 8, 3), 8)
    assert firstmover.nash(game, "narrow", **OPTIONS).cost == 4
    assert firstmover.steer(game, {"lorries": 1}, "controlled", **OPTIONS).cost == 2 * 7
    result = firstmover.solve(game, **OPTIONS)  # one stays beside her, as a second is indifferent
    assert (result.leader_cost, result.revenue) == (3 + 3, 3 * 2)


def test_a_fleet_of_everyone_pays_its_tolls_in_the_baseline_too():
    game = Game({"a": Resource(1, toll=2)}, None, [FollowerClass("c", 1, ["a"])])
    plan = firstmover.steer(game, 1, "controlled", **OPTIONS)
    assert (plan.cost, plan.baseline.cost, plan.worst.cost, check(game, plan)) == (3, 3, 3, [])


@pytest.mark.parametrize("base", [0, 5, -5])
def test_nash_on_a_power(base):
    curve = Power(base=base, exponent="3/2")
    game = Game({"a": curve, "b": curve(4)}, None, [FollowerClass("c", 9, ["a", "b"])])
    assert value(firstmover.nash(game, "a", **OPTIONS)) == curve(3)


def test_whether_weighted_followers_fit_is_decided():
    def packed(*weights):
        bins = {name: Resource(1, capacity=7) for name in "ab"}
        return Game(
            bins, None, [FollowerClass(f"c{k}", 1, ["a", "b"], weight=w) for k, w in enumerate(weights)]
        )

    assert firstmover.nash(packed(3, 3, 2, 2, 2, 2), **OPTIONS).loads == {"a": 7, "b": 7}
    with pytest.raises(GameError, match="no room"):
        firstmover.nash(packed(5, 5, 4), **OPTIONS)
    assert firstmover.nash(packed(5, 5, 4), time_limit=0).status == "unknown"
