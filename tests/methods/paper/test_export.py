from fractions import Fraction

import highspy
import pytest
from support import CASES, random_game, value

from firstmover import FollowerClass, Game, GameError, Leader, Power, Resource, read_game, write_milp

SUFFIXES = [".mps", ".lp"]


def optimum(path):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return pytest.approx(highs.getObjectiveValue(), abs=1e-3)


def two_resources(cost, leader_cost=(5, 9), names=("a", "b")):
    resources = {name: Resource(cost, leader_cost) for name in names}
    return Game(resources, names, [FollowerClass(names[0], 1, names)], name=names[1])


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("kind", ["plain", "negative", "fraction", "falling"])
@pytest.mark.parametrize("richer", [False, True])
def test_the_written_file_has_the_games_value(richer, kind, suffix, tmp_path):
    path = tmp_path / f"model{suffix}"
    for seed, (formulation, commitment) in enumerate(
        [("class-milp", "mixed"), ("class-milp", "pure"), ("general-milp", "mixed"), (None, "pure")]
    ):
        singleton = formulation == "class-milp"
        game = random_game(seed, kind, singleton=singleton, singleton_leader=singleton, richer=richer)
        assert write_milp(game, path, formulation, commitment) == []
        assert float(value(game, commitment)) == optimum(path)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize(("commitment", "expected"), [("mixed", 104 / 11), ("pure", 10)])
def test_a_pure_commitment_has_binary_probabilities(commitment, expected, suffix, tmp_path):
    write_milp(read_game(CASES / "plain-1.json"), tmp_path / f"m{suffix}", commitment=commitment)
    assert expected == optimum(tmp_path / f"m{suffix}")


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("name", ["all-zero.json", "no-followers.json"])
def test_degenerate_games(name, suffix, tmp_path):
    game = read_game(CASES / name)
    assert write_milp(game, tmp_path / f"m{suffix}") == []
    assert float(value(game)) == optimum(tmp_path / f"m{suffix}")


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_names_cannot_break_the_file(suffix, tmp_path):
    path = tmp_path / f"m{suffix}"
    write_milp(two_resources([1, 2], names=("x\nEnd\r\nENDATA\\* <= 1", "é€\0" * 500)), path)
    assert optimum(path) == 5
    lines = path.read_text("ascii").splitlines()
    assert max(map(len, lines)) <= 255
    assert any("resource 1: x%0AEnd" in line for line in lines)


def test_a_small_network_is_written_with_its_routes(tmp_path):
    links = {name: Resource([1, 5], tail=name[0], head=name[1]) for name in ("st", "su", "ut")}
    game = Game(
        links, Leader(origin="s", destination="t"), [FollowerClass("c", 1, origin="s", destination="t")]
    )
    write_milp(game, tmp_path / "m.lp")
    assert optimum(tmp_path / "m.lp") == 1


@pytest.mark.parametrize(
    "game",
    [
        two_resources([1, 10**21]),
        two_resources([1, 1 + Fraction(1, 10**12)]),
        two_resources([1, 2], [1, 10**9]),
        two_resources([1, 2], [10**20, 2 * 10**20]),
        two_resources([1, 2], ["1/1000000000", "2/1000000000"]),
    ],
)
def test_bad_scaling_is_reported_and_stands_in_the_file(game, tmp_path):
    (warning,) = write_milp(game, tmp_path / "m.mps")
    assert "badly scaled" in warning and warning in (tmp_path / "m.mps").read_text()


def test_the_scale_of_the_followers_costs_does_no_harm(tmp_path):
    assert write_milp(two_resources([10**400, 2 * 10**400]), tmp_path / "m.lp") == []
    assert optimum(tmp_path / "m.lp") == 5


@pytest.mark.parametrize(
    ("game", "name", "options", "message"),
    [
        (two_resources([1, 2]), "m.txt", {}, r"\.mps or \.lp"),
        (two_resources([1, 2]), "m.lp", {"formulation": "clas-milp"}, "Did you mean 'class-milp'"),
        (two_resources([1, 2]), "m.lp", {"commitment": "random"}, "commitment is"),
        (two_resources([1, 10**400]), "m.lp", {}, "beyond 1e300"),
        (Game({"a": 1, "b": 1}, [["a", "b"]]), "m.lp", {"formulation": "class-milp"}, "Use general-milp"),
        (Game({"a": 1}, ["a"], [FollowerClass("c", 10**9, ["a"])]), "m.mps", {}, "the limit is"),
        (Game({"a": 1}), "m.lp", {}, "leader"),
    ],
)
def test_a_refusal_writes_nothing(game, name, options, message, tmp_path):
    with pytest.raises(GameError, match=message):
        write_milp(game, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("formulation", ["class-milp", "general-milp"])
@pytest.mark.parametrize("toll", [0, 2, "-3/2"])
def test_tolls_and_powers_are_in_the_model(formulation, toll, tmp_path):
    costs = {"a": Resource(Power(base=1, exponent=1.5), toll=toll), "b": Resource([2, 3, 7, 9], [6, 6, 7, 7])}
    game = Game(costs, ["a", "b"], [FollowerClass("c", 3, ["a", "b"])])
    write_milp(game, tmp_path / "m.lp", formulation)
    assert float(value(game)) == optimum(tmp_path / "m.lp")


def test_weighted_followers_are_refused(tmp_path):
    with pytest.raises(GameError, match="The weight of 'c' is 2, but the paper's MILPs count every follower"):
        write_milp(Game({"a": 1}, ["a"], [FollowerClass("c", 1, ["a"], weight=2)]), tmp_path / "m.lp")
    assert not list(tmp_path.iterdir())
