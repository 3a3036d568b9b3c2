"""`tolls` against brute force, and what it promises beside the total."""

import json
import random
from fractions import Fraction

import pytest
from networks import explicit, grid, random_network
from support import CASES, KINDS
from toll_oracle import is_equilibrium, least_revenue, least_total, play_of, toll_games, totals_under

from firstmover import FollowerClass, Game, GameError, Polynomial, Resource, check, read_game, tolls
from firstmover.solving.questions.tolling import search
from firstmover.solving.running import session
from firstmover.solving.running.watching import watched_by

EXPECTED = json.loads((CASES / "version-3" / "expected.json").read_text())
OPTIONS = {"time_limit": 120, "workers": 1}


def pigou(count=10, toll=0):
    """All take the road that costs its load, and pay `count`. Half should take the other."""
    resources = {"short": Resource(Polynomial([0, 1]), toll=toll), "long": count}
    return Game(resources, None, [FollowerClass("drivers", count, ["short", "long"])])


def expect_truth(game, on, answer, listed=None):
    listed = listed or game
    truth, untolled = least_total(listed, on), totals_under(listed, {})
    assert (answer.status, answer.cost) == ("no-equilibrium" if truth is None else "optimal", truth)
    assert answer.baseline.status == ("optimal" if untolled else "no-equilibrium")
    assert answer.baseline.cost == min(untolled, default=None)
    assert not check(game, answer) and not [note for note in answer.notes if "leader" not in note]
    if truth is not None:
        play = play_of(listed, answer.followers)
        assert is_equilibrium(listed, play, answer.tolls) and set(answer.tolls) <= set(on)
        own = sum(part.toll * answer.loads[name] for name, part in game.resources.items())
        assert answer.revenue == own + least_revenue(listed, play, on)
        assert (answer.worst.status, answer.worst.cost) == (
            "optimal",
            max(totals_under(listed, answer.tolls)),
        )
        assert answer.cost != answer.baseline.cost or not answer.tolls


@pytest.mark.parametrize("name", [name for name, values in EXPECTED.items() if "tolls" in values])
@pytest.mark.parametrize("method", ["auto", "enumerate"])
def test_the_cases(name, method):
    game = read_game(CASES / "version-3" / name)
    for key, on in (("tolls", None), ("tolls_on_r0", ["r0"])):
        answer = tolls(game, on, method=method, **OPTIONS)
        assert (answer.status, answer.cost) == ("optimal", Fraction(EXPECTED[name][key]))
        assert answer.baseline.cost == Fraction(EXPECTED[name]["best"])


@pytest.mark.parametrize("kind", KINDS)
def test_it_agrees_with_brute_force(kind, monkeypatch):
    for k, (game, on) in enumerate(toll_games(kind, 8)):
        monkeypatch.setattr(search, "TINY", 0 if k % 4 == 3 else 10**6)
        expect_truth(game, on, tolls(game, on, **OPTIONS))


def test_small_networks_agree_with_brute_force():
    for seed in range(10):
        game = random_network(seed, richer=seed % 2)
        on = random.Random(seed).sample(list(game.resources), 3)
        expect_truth(game, on, tolls(game, on, **OPTIONS), explicit(game))


def test_without_a_list_of_routes_the_bounds_hold(monkeypatch):
    monkeypatch.setattr(session, "listed", lambda *_: None)
    for seed in range(6):
        game = random_network(seed, "increasing", richer=seed % 2)
        on = random.Random(seed).sample(list(game.resources), 3)
        answer = tolls(game, on, tolerance=Fraction(1, 2), time_limit=2, workers=1)
        assert answer.lower_bound <= least_total(explicit(game), on) <= answer.upper_bound
        assert answer.status == "unknown" or not check(game, answer)


@pytest.mark.parametrize("tiny", [0, 10**6])
def test_tolls_may_or_may_not_give_weighted_followers_an_equilibrium(tiny, monkeypatch):
    monkeypatch.setattr(search, "TINY", tiny)
    game = read_game(CASES / "version-3" / "two-players-no-equilibrium.json")
    game = Game({**game.resources, "idle": 1}, None, game.followers)
    statuses = set()
    for on in ([], ["idle"], *([name] for name in game.resources)):
        expect_truth(game, on, answer := tolls(game, on, **OPTIONS))
        statuses.add(answer.status)
    assert statuses == {"optimal", "no-equilibrium"}


def test_the_answer_to_pigous_example():
    """With five on each road, one who moved to the short one would pay 6. So 4 more keeps her away."""
    document = tolls(pigou(), **OPTIONS).to_dict()
    assert (document["format"], document["version"], document["resource"]) == ("firstmover-tolls", 1, None)
    assert (document["tolls"], document["revenue"], document["cost"]) == ({"short": "4"}, "20", "75")
    assert [document[part]["cost"] for part in ("baseline", "worst")] == ["91", "76"]


def test_a_link_id_may_be_a_number():
    game = Game({"203": Polynomial([0, 1]), "207": 10}, None, [FollowerClass("cars", 10, ["203", "207"])])
    assert tolls(game, on=[203]).tolls == {"203": 4}


def test_they_are_added_to_the_games_own():
    answer = tolls(pigou(toll=1), "short", **OPTIONS)
    assert (answer.tolls, answer.revenue, answer.cost) == ({"short": 3}, 20, 75)
    assert tolls(pigou(toll=8), **OPTIONS).tolls == {"long": 3}


def test_a_crowd_gets_a_proof_from_rounded_tolls_too(monkeypatch):
    monkeypatch.setattr(search.exact, "MAX_COLUMNS", 0)
    rng, names = random.Random(0), [f"r{i}" for i in range(8)]
    costs = {name: Polynomial([rng.randint(0, 60), rng.randint(1, 9)]) for name in names}
    game = Game(costs, None, [FollowerClass("c", 60, names)])
    answer = tolls(game, **OPTIONS)
    assert answer.status == "optimal" and answer.cost < answer.baseline.cost
    assert all(toll.denominator == 1 for toll in answer.tolls.values())


def test_nine_nodes_meet_the_published_figures():
    """Hearn and Ramana's optimum is 2253.918, and their least revenue 887.57. A vehicle is 100 players."""
    game = read_game(CASES / "practice" / "nine-nodes.json")
    answer = tolls(game, tolerance=Fraction(1, 20), **OPTIONS)
    assert float(answer.cost) == pytest.approx(225_391.8, rel=1e-5)
    assert float(answer.revenue) == pytest.approx(88_757, rel=1e-2)
    assert all(10**5 % toll.denominator == 0 for toll in answer.tolls.values())
    assert not check(game, answer)


def test_ctrl_c_keeps_the_best_tolls():
    def interrupt(parts):
        if None not in (costs := [part.upper_bound for part in parts.values()]) and costs[0] < costs[1]:
            raise KeyboardInterrupt

    game = grid(6, 500)
    with watched_by(interrupt):
        answer = tolls(game, **OPTIONS)
    assert answer.interrupted and answer.cost < answer.baseline.cost
    assert answer.worst.cost == answer.cost and not check(game, answer)


def test_a_part_that_fails_leaves_a_note(monkeypatch):
    monkeypatch.setattr(search, "TINY", 0)
    monkeypatch.setattr(search.Descent, "_marginal_tolls", lambda _: 1 / 0)
    answer = tolls(pigou(), **OPTIONS)
    assert (answer.status, answer.cost) == ("optimal", 75)
    assert answer.notes[0].startswith("The descent stopped (ZeroDivisionError")


def test_a_crowd_on_a_network_gets_the_bound_of_the_social_optimum(monkeypatch):
    monkeypatch.setattr(session, "listed", lambda *_: None)
    links = {
        name: Resource(part.cost, tail="s", head="t", toll=7) for name, part in pigou(1000).resources.items()
    }
    game = Game(links, None, [FollowerClass("drivers", 1000, origin="s", destination="t")])
    answer = tolls(game, tolerance=Fraction(1, 100), **OPTIONS)
    assert answer.cost == 500 * 500 + 500 * 1000 and answer.tolls == {"short": 499}
    assert 0.9999 * answer.cost < answer.lower_bound and answer.provenance.bound_by == "summed bound"


@pytest.mark.parametrize("columns", [0, 80])
def test_if_highs_fails_the_revenue_is_exact_or_a_note_says_that_it_is_not(columns, monkeypatch):
    monkeypatch.setattr(search.exact, "MAX_COLUMNS", columns)
    monkeypatch.setattr("firstmover.engines.highs_growing.GrowingProgram.solve", lambda *_: None)
    monkeypatch.setattr(session, "listed", lambda *_: None)
    long = 1000 + Fraction(1, 3**30)
    links = {"a": Resource(Polynomial([0, 1]), tail="s", head="t"), "b": Resource(long, tail="s", head="t")}
    game = Game(links, None, [FollowerClass("drivers", 1000, origin="s", destination="t")])
    answer = tolls(game, tolerance=Fraction(1, 100), **OPTIONS)
    assert (answer.tolls == {"a": long - answer.loads["a"] - 1}) == bool(columns)
    assert any(note.startswith("Lower tolls may") for note in answer.notes) != bool(columns)


def test_with_no_time_there_are_only_bounds():
    answer = tolls(pigou(), time_limit=0)
    assert [part.status for part in (answer, answer.baseline, answer.worst)] == ["unknown"] * 3
    assert answer.lower_bound <= 75 <= answer.upper_bound and (answer.tolls, answer.revenue) == ({}, None)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"on": ["shorts"]}, "on names the unknown resource 'shorts'. Did you mean 'short'"),
        ({"on": [["short"]]}, "on names the unknown resource"),
        ({"on": 3}, "on is 3"),
        ({"method": "greedy"}, "Use one of: auto, enumerate"),
    ],
)
def test_bad_arguments(options, words):
    with pytest.raises(GameError, match=words):
        tolls(pigou(), **options)
