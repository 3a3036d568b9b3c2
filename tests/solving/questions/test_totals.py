"""`nash`, `anarchy` and `steer`, and each part of their search alone, against the definitions."""

import random
from contextlib import suppress
from fractions import Fraction

import definitions
import pytest
from definitions import mixture, small_games
from support import KINDS

from firstmover import (
    FollowerClass,
    Game,
    GameError,
    Polynomial,
    Resource,
    Steps,
    anarchy,
    check,
    nash,
    steer,
)
from firstmover.generators import class_game
from firstmover.methods import portfolio
from firstmover.methods.core.contract import Stopped
from firstmover.methods.special.totals import boxes
from firstmover.solving.derived import metered
from firstmover.solving.questions import nash as nash_module
from firstmover.solving.questions.totals.relaxation import social_optimum
from firstmover.solving.questions.totals.search import TotalSearch
from firstmover.solving.running.session import Session

PIGOU = Game({"wide": 4, "narrow": Polynomial([0, 1])}, None, [FollowerClass("cars", 4, ["wide", "narrow"])])


def proved(game, answer):
    assert (answer.status, check(game, answer)) == ("optimal", [])
    return answer.cost


def some_control(game, seed):
    rng = random.Random(seed)
    return {group.name: rng.randint(0, group.count) for group in game.followers}


@pytest.mark.parametrize("kind", KINDS)
def test_nash(kind, monkeypatch):
    for k, game in enumerate(small_games(kind, 9)):
        monkeypatch.setattr(nash_module, "MAX_LISTED_COSTS", 100 * (k % 2))
        monkeypatch.setattr(metered, "MAX_LISTED_COSTS", 100 * (k % 2))
        answer, found = nash(game, workers=1), list(definitions.equilibria(game, {}))
        assert proved(game, answer) == min(definitions.total(game, {}, *each) for each in found)
        assert sum(cost.total for cost in answer.class_costs.values()) == answer.cost
        for name, resource in game.resources.items():
            least = min(resource.cost(loads[name]) if loads[name] else 0 for _, loads in found)
            assert proved(game, nash(Game(game.resources, None, game.followers), name, workers=1)) == least


@pytest.mark.parametrize("kind", KINDS)
def test_anarchy_and_steer(kind, monkeypatch):
    for k, game in enumerate(small_games(kind, 9)):
        monkeypatch.setattr(portfolio, "ENUMERATION_WORK", 1000 * (k % 2))
        strategy = mixture(game, random.Random(k)) if k % 3 == 1 else None
        options = {"strategy": strategy, "method": "enumerate" if k % 4 == 3 else "auto", "workers": 1}
        answer, control = anarchy(game, **options), some_control(game, k)
        costs = tuple(proved(game, part) for part in (answer.optimum, answer.best, answer.worst))
        assert (costs, check(game, answer)) == (definitions.anarchy(game, strategy), [])
        assert answer.price_of_anarchy == (costs[2] / costs[0] if costs[0] > 0 else None)
        steered = [steer(game, control, whose, **options) for whose in ("total", "controlled")]
        assert tuple(proved(game, each) for each in steered) == definitions.steered(game, control, strategy)
        assert sum(p.count for p in steered[0].controlled) == sum(control.values())


def begun(game, control, **options):
    return TotalSearch(
        Session(Game(game.resources, None, game.followers), "auto", None, 1, 0, ()), control, **options
    )


def run(work):
    with suppress(Stopped):
        for _ in work:
            pass


@pytest.mark.parametrize("kind", KINDS)
def test_the_boxes_alone(kind):
    for k, game in enumerate(small_games(kind, 10, singleton=True, size=int(kind == "plain"))):
        control = some_control(game, k)
        _, best, worst = definitions.anarchy(game)
        values = [definitions.steered(game, control)[0], best, -worst]
        for search, value in zip(
            (begun(game, control), begun(game, {}), begun(game, {}, sign=-1)), values, strict=True
        ):
            assert boxes.suits(search.task)
            run(boxes.technique(search.task, search))
            assert search.lower == search.upper == value or (kind == "huge" and search.upper is None)


@pytest.mark.parametrize("kind", KINDS)
def test_the_social_optimum_bounds_and_starts_a_fleet(kind):
    for k, game in enumerate(small_games(kind, 8)):
        control = some_control(game, k)
        for only_controlled, value in enumerate(definitions.steered(game, control)):
            search = begun(game, control, only_controlled=only_controlled)
            run(search._from_social_optimum())
            assert search.lower <= value and (search.upper >= value if any(control.values()) else True)


def test_the_bound_is_tight_for_convex_singleton_games_of_any_size(monkeypatch):
    monkeypatch.setattr(portfolio, "ENUMERATION_WORK", 0)
    for seed in range(12):
        rng, names = random.Random(seed), list("abcde")
        size = 10 ** rng.choice([1, 6, 12])
        resources = {
            name: Resource(Polynomial([rng.randint(0, 9) for _ in range(3)]), capacity=None) for name in names
        }
        classes = [
            FollowerClass(f"c{t}", size, rng.sample(names, 3), extra_cost={rng.choice(names): 0})
            for t in range(3)
        ]
        search = begun(Game(resources, None, classes), dict.fromkeys(["c0", "c1", "c2"], size))
        with pytest.raises(StopIteration) as end:
            work = social_optimum(search.session, search.whole)
            while True:
                next(work)
        followers, bound = end.value.value
        search.place(followers)
        assert search.upper == bound


def test_the_price_of_anarchy_of_affine_costs_is_five_halves():
    # Christodoulou and Koutsoupias (2005): player i takes {h_i, g_i}, or {g_i+1, h_i−1, h_i+1}.
    resources = {f"{kind}{i}": Polynomial([0, 1]) for kind in "gh" for i in range(3)}
    players = [
        FollowerClass(
            f"p{i}", 1, [[f"h{i}", f"g{i}"], [f"g{(i + 1) % 3}", f"h{(i - 1) % 3}", f"h{(i + 1) % 3}"]]
        )
        for i in range(3)
    ]
    document = anarchy(Game(resources, None, players)).to_dict()
    assert (document["price_of_anarchy"], document["price_of_stability"]) == ("5/2", "1")


def test_a_class_game_too_large_to_enumerate():
    game = class_game(12, 2, 12, 1)
    answer, steered = anarchy(game, workers=1), steer(game, 0.3, workers=1)
    assert proved(game, answer.optimum) <= proved(game, steered) <= proved(game, answer.best)
    assert answer.best.cost < proved(game, answer.worst)


def test_a_share_is_rounded_down():
    # Two cars on each road cost 2·4 + 2·2. With one sent the wide way the others all take the narrow one.
    assert [steer(PIGOU, share).cost for share in (0, 0.49, "1/2", 1)] == [13, 13, 12, 12]
    assert steer(PIGOU, Fraction(3, 4), "controlled").cost == 3 * 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (({"vans": 1},), "unknown class"),
        (({"cars": 5},), "from 0 to 4"),
        (({"cars": -1},), "cars"),
        (({"cars": 0.5},), "whole"),
        ((1.5,), "from 0 to 1"),
        (("most",), "share"),
        ((None,), "a count for each class"),
        ((0.5, "mine"), "minimise"),
    ],
)
def test_a_bad_control_is_refused(arguments, message):
    with pytest.raises(GameError, match=message):
        steer(PIGOU, *arguments)


def test_a_commitment_needs_a_leader():
    with pytest.raises(GameError, match='no "leader"'):
        anarchy(PIGOU, "wide")


def test_the_objective_of_nash():
    game = Game({"total": Steps([2, 3]), "b": 7}, None, [FollowerClass("c", 2, ["total", "b"])])
    assert [nash(game, what).cost for what in ("total", "resource:total", "b")] == [6, 3, 0]
    assert nash(Game({"a": 1})).cost == 0
    with pytest.raises(GameError, match="neither"):
        nash(game, "c")


@pytest.mark.parametrize("order", [1, -1])
def test_controlled_classes_differ_by_a_resource_that_only_the_others_make_dear(order):
    resources = {"a": Steps([0, 100]), "b": 10, "x": Steps([0, 0, 0, 50]), "y": 0}
    fleet = [FollowerClass(name, 1, [["a", name], ["b"]]) for name in "xy"[::order]]
    game = Game(resources, None, [*fleet, FollowerClass("others", 3, ["x"])])
    assert proved(game, steer(game, {"x": 1, "y": 1}, "controlled", workers=1)) == 10
