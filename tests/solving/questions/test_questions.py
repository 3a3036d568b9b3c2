"""Every question against a brute force that knows only the definitions."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations_with_replacement, product

import pytest
from support import CASES, EXPECTED, KINDS, random_game

import firstmover
from firstmover import FollowerClass, Game, GameError, Polynomial, Resource, Steps, check, read_game, solve
from firstmover.methods import enumeration, greedy, registry
from firstmover.methods.auto import portfolio
from firstmover.methods.contract import GaveUp, Task
from firstmover.solving.questions import nash as nash_module
from firstmover.solving.questions import pessimistic, uncommitted

METHODS = ["auto", "enumerate"]


@pytest.fixture(autouse=True)
def no_compiler(monkeypatch):
    """These tests are about the reductions, so `auto` enumerates the derived games."""
    monkeypatch.setattr(portfolio, "ENUMERATION_WORK", 10**9)


@pytest.fixture(params=["enumeration", "prices", "watcher"])
def reduction(request, monkeypatch):
    """Force one way to find the equilibria without commitment."""
    if request.param != "enumeration":
        monkeypatch.setattr(uncommitted, "ENUMERATION_WORK", 0)
    if request.param == "watcher":
        monkeypatch.setattr(uncommitted, "MAX_LISTED_COSTS", 0)
    return request.param


def equilibria(game, strategy):
    """The loads of each equilibrium under a mapping of actions to probabilities."""

    def paid(action, loads):
        return sum(
            p * sum(game.resources[name].cost(loads[name] + (name in hers)) for name in action)
            for hers, p in (strategy or {(): 1}).items()
        )

    def stays(action, options, loads):
        moves = (paid(other, loads - Counter(action) + Counter(other)) for other in options)
        return paid(action, loads) <= min(moves)

    for play in product(*(combinations_with_replacement(c.actions, c.count) for c in game.followers)):
        loads = Counter(name for actions in play for action in actions for name in action)
        if all(
            stays(a, c.actions, loads) for c, own in zip(game.followers, play, strict=True) for a in set(own)
        ):
            yield loads


def price(game, action, loads):
    return sum(game.resources[name].leader_cost(loads[name] + 1) for name in action)


def outcomes(game, strategy):
    return [
        sum(p * price(game, b, loads) for b, p in strategy.items()) for loads in equilibria(game, strategy)
    ]


def safest(game):
    return min(max(outcomes(game, {b: 1})) for b in game.leader.actions)


def without_commitment(game):
    actions = game.leader.actions
    return [
        price(game, b, loads)
        for b in actions
        for loads in equilibria(game, {b: 1})
        if price(game, b, loads) == min(price(game, other, loads) for other in actions)
    ]


def small_games(kind, count):
    """Games of one kind, a third of them with polynomials, steps and constants in place of tables."""
    for seed in range(count):
        game, rng = random_game(seed, kind, increasing=seed % 4 == 1), random.Random(seed)

        def form(table, rng=rng):
            numbers = table.values[: rng.randint(1, 3)]
            return rng.choice([Polynomial(numbers), Polynomial([0, *numbers]), Steps(numbers), numbers[0]])

        costs = {name: Resource(form(r.cost), form(r.leader_cost)) for name, r in game.resources.items()}
        followers = [FollowerClass(c.name, min(c.count, 2), c.actions) for c in game.followers]
        yield Game(costs if seed % 3 == 2 else game.resources, game.leader, followers)


def mixture(game, rng):
    weights = {action: rng.randint(0, 3) for action in game.leader.actions}
    weights[rng.choice(game.leader.actions)] += 1
    return {action: Fraction(weight, sum(weights.values())) for action, weight in weights.items()}


def proved(game, result):
    assert (result.status, check(game, result)) == ("optimal", [])
    return result.leader_cost


@pytest.mark.parametrize("method", METHODS)
def test_known_pessimistic_values(method):
    for name, values in EXPECTED.items():
        game = read_game(CASES / name)
        result = solve(game, "pure", "pessimistic", method, workers=1)
        assert (proved(game, result), result.proof) == (Fraction(values["pessimistic"]), "exact"), name


@pytest.mark.parametrize("kind", KINDS)
def test_pessimistic_and_evaluate(kind):
    for k, game in enumerate(small_games(kind, 10)):
        result = solve(game, "pure", "pessimistic", METHODS[k % 2 == 0], workers=1)
        assert proved(game, result) == safest(game) == max(outcomes(game, dict(result.leader_strategy)))
        strategy = mixture(game, random.Random(k))
        answer, costs = firstmover.evaluate(game, strategy, workers=1), outcomes(game, strategy)
        assert (proved(game, answer.best), proved(game, answer.worst)) == (min(costs), max(costs))


@pytest.mark.parametrize("kind", KINDS)
def test_nash(kind):
    for game in small_games(kind, 9):
        found = list(equilibria(game, {}))
        total = min(sum(v * game.resources[name].cost(v) for name, v in loads.items()) for loads in found)
        answer = firstmover.nash(game, workers=1)
        assert (answer.status, answer.cost) == ("optimal", total)
        assert sum(cost.total for cost in answer.class_costs.values()) == total
        for name, resource in game.resources.items():
            least = min(resource.cost(loads[name]) if loads[name] else 0 for loads in found)
            answer = firstmover.nash(Game(game.resources, None, game.followers), name, workers=1)
            assert (answer.status, answer.cost) == ("optimal", least)


@pytest.mark.parametrize("kind", KINDS)
def test_compare(kind, reduction):
    for game in small_games(kind, 3 if reduction == "watcher" else 6):
        answer, costs = firstmover.compare(game, workers=1), without_commitment(game)
        assert proved(game, answer.mixed) == solve(game, method="enumerate").leader_cost
        assert proved(game, answer.pure) == min(min(outcomes(game, {b: 1})) for b in game.leader.actions)
        assert proved(game, answer.safest) == safest(game)
        assert answer.uncommitted_exists is bool(costs)
        if costs:
            assert proved(game, answer.uncommitted_best) == min(costs)
            assert proved(game, answer.uncommitted_worst) == max(costs)


def test_a_leader_who_seeks_company_has_no_equilibrium(reduction):
    game = Game(
        dict.fromkeys("ab", Resource([1, 2], [2, 1])), ["a", "b"], [FollowerClass("c", 1, ["a", "b"])]
    )
    answer = firstmover.compare(game)
    assert (answer.uncommitted_exists, answer.uncommitted_best, answer.uncommitted_worst) == (
        False,
        None,
        None,
    )
    assert firstmover.compare(game, time_limit=0).uncommitted_exists is None


@pytest.mark.parametrize("offers", [1, 2])
@pytest.mark.parametrize("kind", KINDS)
def test_bounds_hold_when_every_search_is_cut_short(kind, offers, monkeypatch):
    class Quitter:
        obstacle = staticmethod(enumeration.obstacle)

        @staticmethod
        def run(task, search):
            for configuration in enumeration.configurations(task.problem):
                enumeration.Finish(task.problem, configuration).offer(search)
                if len(search.history) >= offers:
                    raise GaveUp("Enough.")
            search.prove_optimal()

    monkeypatch.setattr(registry, "load", lambda name: Quitter)
    monkeypatch.setattr(uncommitted, "ENUMERATION_WORK", 0)
    for game in small_games(kind, 5):
        answer, costs = firstmover.compare(game, workers=1), without_commitment(game)
        assert answer.safest.lower_bound <= safest(game) <= answer.safest.upper_bound
        if answer.safest.leader_strategy:
            assert max(outcomes(game, dict(answer.safest.leader_strategy))) <= answer.safest.upper_bound
        assert answer.uncommitted_exists in (None, bool(costs))
        extremes = (
            [(answer.uncommitted_best, min(costs)), (answer.uncommitted_worst, max(costs))] if costs else []
        )
        strategy = mixture(game, random.Random(0))
        given, costs = firstmover.evaluate(game, strategy), outcomes(game, strategy)
        for result, truth in [*extremes, (given.best, min(costs)), (given.worst, max(costs))]:
            assert result.lower_bound <= truth <= result.upper_bound


def test_turns_that_expire_are_resumed(monkeypatch):
    monkeypatch.setattr(pessimistic, "_PLANNED_SECONDS", 0)
    monkeypatch.setattr(pessimistic, "_LEAST_TURN_SECONDS", 1e-5)
    for game in small_games("plain", 10):
        assert proved(game, solve(game, "pure", "pessimistic", "enumerate")) == safest(game)


def test_a_numeric_bound_marks_the_pessimistic_result(monkeypatch):
    monkeypatch.setattr(firstmover.methods.contract.Search, "is_exact", False)
    game = read_game(CASES / next(iter(EXPECTED)))
    assert solve(game, "pure", "pessimistic", "enumerate").proof == "numeric"


def one_class_game(seed, kind):
    """One class with increasing costs. The leader's actions and costs are her own half of the time."""
    base, rng = random_game(seed, kind, singleton=True, increasing=True, size=seed % 2), random.Random(seed)
    names, most = list(base.resources), sum(c.count for c in base.followers)

    def costs(resource):
        rising = [value + x * (seed % 3 == 0) for x, value in enumerate(resource.cost.values)]
        own = resource.leader_cost.values
        return Resource(rising, rng.sample(own, len(own)) if seed % 5 == 4 else own)

    def actions():
        return names if seed % 4 < 2 else rng.sample(names, rng.randint(1, len(names)))

    followers = [FollowerClass("c", rng.randint(0, min(4, most)), actions())]
    return Game({name: costs(r) for name, r in base.resources.items()}, actions(), followers)


@pytest.mark.parametrize("kind", KINDS)
def test_greedy(kind):
    for seed in range(20):
        game = one_class_game(seed, kind)
        for commitment in ("pure", "mixed") if greedy.obstacle(Task(game)) is None else ("pure",):
            truth = solve(game, commitment, method="enumerate").leader_cost
            assert proved(game, solve(game, commitment, method="greedy")) == truth
        worst = safest(game)
        assert proved(game, solve(game, "pure", "pessimistic", "greedy")) == worst
        if greedy.pure_is_safest(Task(game)):
            assert proved(game, solve(game, "mixed", "pessimistic")) == worst
            assert max(outcomes(game, mixture(game, random.Random(seed)))) >= worst


def test_greedy_leaves_mixing_to_others_when_the_leader_likes_company():
    game = Game(
        dict.fromkeys("ab", Resource([1, 2], [2, 1])), ["a", "b"], [FollowerClass("c", 1, ["a", "b"])]
    )
    assert solve(game).leader_cost == Fraction(3, 2) < solve(game, "pure", method="greedy").leader_cost
    with pytest.raises(GameError, match="leader costs that never fall"):
        solve(game, method="greedy")


def test_mixing_is_refused_with_pessimistic_ties_where_it_may_help():
    game = Game(dict.fromkeys("ab", Resource(1, [0, 2])), ["a", "b"], [FollowerClass("c", 1, ["a", "b"])])
    assert firstmover.evaluate(game, {"a": 0.5, "b": 0.5}).worst.leader_cost == 1 < safest(game)
    with pytest.raises(GameError, match=r"(?s)not be attained.*--commitment pure"):
        solve(game, ties="pessimistic")
    assert solve(Game(game.resources, ["a"], game.followers), ties="pessimistic").leader_cost == 2


@pytest.mark.parametrize("ties", ["optimistic", "pessimistic"])
def test_greedy_does_not_visit_followers(ties):
    # Rates 1, 2 and 3 share 11·10^12 players as 6 : 3 : 2, and each then costs 6·10^12.
    costs = {f"r{rate}": Polynomial([0, rate]) for rate in (1, 2, 3)}
    game = Game(costs, list(costs), [FollowerClass("all", 11 * 10**12 - 1, list(costs))])
    assert proved(game, solve(game, ties=ties, method="greedy")) == 6 * 10**12


def test_class_costs_and_the_forms_of_a_strategy():
    game = Game(
        {"a": [1, 4, 9, 9], "b": [3, 5, 9, 9]}, ["a", ["a", "b"]], [FollowerClass("c", 3, ["a", "b"])]
    )
    answer = firstmover.evaluate(game, "a")
    # One follower joins her on a and pays 4, and two pay 5 on b.
    assert answer.best_class_costs == answer.worst_class_costs == {"c": (14, Fraction(14, 3), 5)}
    listed = answer.to_dict()["strategy"]
    for form in (["a"], {"a": 1, ("b", "a"): 0}, [("a", "1")], listed, answer.best, answer.strategy):
        assert firstmover.evaluate(game, form).strategy == answer.strategy


@pytest.mark.parametrize(
    ("strategy", "message"),
    [
        ("c", "unknown resource"),
        ("b", "not an action of the leader"),
        ({"a": 0.333, ("a", "b"): 0.666}, "sum to 999/1000"),
        ({"a": 2, ("a", "b"): -1}, "from 0 to 1"),
        ([("a", 0.5), ("a", 0.5)], "twice"),
        ({"a": "half"}, "not a finite number"),
        ([1, 0], "pair"),
        ([], "empty"),
        (None, "strategy is"),
    ],
)
def test_a_bad_strategy_is_refused(strategy, message):
    with pytest.raises(GameError, match=message):
        firstmover.evaluate(Game({"a": 1, "b": 2}, ["a", ["a", "b"]]), strategy)


def test_the_objective_of_nash(monkeypatch):
    game = Game({"total": Steps([2, 3]), "b": 7}, None, [FollowerClass("c", 2, ["total", "b"])])
    assert [firstmover.nash(game, what).cost for what in ("total", "resource:total", "b")] == [6, 3, 0]
    assert firstmover.nash(Game({"a": 1})).cost == 0
    with pytest.raises(GameError, match="neither"):
        firstmover.nash(game, "c")
    monkeypatch.setattr(nash_module, "MAX_LISTED_COSTS", 1)
    with pytest.raises(GameError, match="load by load"):
        firstmover.nash(game)
