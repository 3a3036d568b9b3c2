"""No rule or split loses an equilibrium, and each rejects a false step."""

from collections import Counter
from fractions import Fraction
from itertools import islice

import definitions
import pytest
from certified import Survivor, document_of, header, seeded
from crowd_games import crowd_game
from networks import explicit, random_network
from soak_games import ALL_VERSION_3, sample, with_version_3

from firstmover import Game, Polynomial, solve
from firstmover.verify import Rejection, cells, verify
from firstmover.verify.case import whole_game
from firstmover.verify.game import ONE, PlainGame
from firstmover.verify.steps import narrow

RULES = ["leader", "moves", "loads", "occupants", "count", "summed", "split", "rejected mixture"]


def some_equilibria(game, listed, rng, **options):
    """The optimum, where every inequality is tight, and some equilibria under a random commitment."""
    result = solve(game, rng.choice(["mixed", "pure"]), method="enumerate", workers=1)
    if result.followers is not None:
        yield Survivor.of(game, result, rng, **options)
    strategy = definitions.mixture(listed, rng)
    for play, _ in islice(definitions.equilibria(listed, strategy), 1):
        placements = [(group.name, a, 1) for group, own in definitions.by_class(listed, play) for a in own]
        yield Survivor(game, strategy, placements, True, rng, **options)


@pytest.mark.parametrize("first, width", [(0, cells.NARROW), (500, 2), (ALL_VERSION_3, 2)])
def test_an_equilibrium_survives_any_steps(monkeypatch, first, width, games=20):
    monkeypatch.setattr(cells, "NARROW", width)
    used = Counter()
    for number in range(first, first + games):
        game, listed, *_ = sample(number)
        for survivor in some_equilibria(game, listed, seeded(number)):
            used += survivor.walk(50)
    assert all(used[rule] for rule in RULES), used


def test_an_equilibrium_of_a_crowd_survives_any_steps(games=20):
    used = Counter()
    for number in range(games):
        game, rng = Game.from_dict(crowd_game(number)), seeded(number)
        used += Survivor.of(game, solve(game, rng.choice(["mixed", "pure"]), workers=1), rng).walk(60)
    assert all(used[rule] for rule in RULES if rule != "occupants"), used


def test_a_cut_holds_for_routes_that_are_not_listed(games=20):
    used = Counter()
    for number in range(games):
        rng = seeded(number)
        game = random_network(number, rng.choice(["increasing", "polynomial", "negative"]), richer=number % 2)
        game = with_version_3(game, rng) if number % 3 == 0 else game
        for survivor in some_equilibria(game, explicit(game), rng, list_routes=False):
            used += survivor.walk(40)
    assert used["summed"] > games / 2 and used["rejected moves"]


# Two followers take one of a and b each, so she pays 2 on a. Only with both on b would she pay 1.
TWO = document_of({"a": Polynomial([0, 1]), "b": Polynomial([0, "3/2"])}, ["a"], (2, ["a", "b"]))
REFERENCE = [[[0, ONE // 2], [1, ONE // 2]]]
CLOSED = ["closed"]
ON_B = ["split", "count", 0, 1, 1]
PROOFS = {
    "moves": [["leader"], ["moves", 0], ["loads", 0, 1], ["moves", 0], ["loads", 0, 1], ["moves", 0], CLOSED],
    "loads": [["leader"], ["loads", 0], ["moves", 0], ["loads", 1], CLOSED],
    "count": [["leader"], ["moves", 0], ["count", [0], [[0, 1], [1, 1]]], CLOSED],
    "occupants": [["leader"], ["count", [0], [[0, 1], [1, 1]]], ["occupants", 1], CLOSED],
    "mixture": [
        ["leader"],
        ["loads", 0],
        ["count", [0], [[0, 1], [1, 1]]],
        ["mixture", 0, [[0, 1, 0, 1]]],
        CLOSED,
    ],
    "summed": [["summed", "presence", "3.5", ["3.5", "4.5"], [1, 0], [[[0, ONE]]]], ["leader"], CLOSED],
}


@pytest.mark.parametrize("rule", PROOFS)
def test_each_rule_proves_the_value_and_no_more(rule):
    assert verify(TWO, [header(2), *PROOFS[rule]]).bound == 2
    with pytest.raises(Rejection, match=r"Line \d, the step '(closed|mixture)', fails"):
        verify(TWO, [header("2.001"), *PROOFS[rule]])


@pytest.mark.parametrize(
    "steps, reason",
    [
        ([["leader"], CLOSED], "may still hold"),
        ([["below", 1], ["leader"], CLOSED], "below the bound"),
        ([["mixture", 0, []], CLOSED], "leaves a commitment"),
        ([["mixture", 0, [[0, 1, 0, 1]]], CLOSED], "may have no follower"),
        ([["mixture", -1, []], CLOSED], "from 0 up"),
        ([["split", "count", 0, 0, 0], ["mixture", 0, [[0, 1, 0, -1]]]], "from 0 up"),
        ([["summed", "anchor", 1, [0, 0], [0, 0], [[[0, ONE // 2]]]]], "do not sum"),
        ([["summed", "anchor", 1, [0, 0], [0, 0], [[[0, 2 * ONE], [1, -ONE]]]]], "from 0 up"),
        ([["summed", "anchor", -1, [0, 0], [0, 0], REFERENCE]], "from 1 up"),
        ([["split", "load", 0, [[1, 2], [0, 0]]]], "do not ascend"),
        ([["split", "load", 0, [[2, 1]]]], "ends before"),
        ([["split", "load", 0, [[1, 2]]], ["leader"], CLOSED], "has not ended"),
        ([["moves", -1]], "does not have"),
        ([["loads", True]], "does not have"),
        ([*PROOFS["count"], CLOSED], "already ended"),
    ],
)
def test_a_false_step_is_rejected(steps, reason):
    with pytest.raises(Rejection, match=reason):
        verify(TWO, [header(2), *steps])


def test_a_presence_cut_bounds_single_actions_only_if_she_cannot_mix():
    """The cut holds for a only if she is surely there, and its value for c is below the cutoff."""
    game = TWO | {"resources": TWO["resources"] | {"c": {"cost": "3/2"}}, "leader": {"actions": ["a", "c"]}}
    cut = ["summed", "presence", "3.5", ["3.5", "4.5", 0], [1, 0, 0], [[[0, ONE]]]]
    for mixed, raised in ((False, True), (True, False)):
        case = whole_game(PlainGame(game, False, lambda: None), mixed, Fraction(2))
        narrow(case, cut, Fraction(2))
        assert (case.floors[0] == 2 * case.game.unit) == raised


@pytest.mark.parametrize("path", [[0], [1, 0], [0, 2, 0, 1], [0, 1, 1], [3, 4], [5], []])
def test_a_reference_must_hold_routes(path):
    ends = ["sm", "mt", "ms", "sz", "zt"]
    resources = {f"{a}{b}": {"from": a, "to": b, "cost": {"polynomial": [1, 1]}} for a, b in ends} | {"x": 1}
    trip = {"origin": "s", "destination": "t"}
    game = Game(resources, trip, [{"count": 2, **trip}], nodes={"z": {"through": False}}).to_dict()

    def proof(route):
        return [header(4), ["summed", "anchor", 1, [0] * 6, [0] * 6, [[[route, ONE]]]], ["leader"], CLOSED]

    assert verify(game, proof([0, 1])).bound == 4
    with pytest.raises(Rejection, match="no route"):
        verify(game, proof(path))
