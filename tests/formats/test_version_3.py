"""Files of version 3 open for ever. Never regenerate these fixtures."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from firstmover import FollowerClass, Game, Leader, Node, Polynomial, Power, Resource, read_game

FIXTURES = Path(__file__).parents[1] / "fixtures" / "v3"
GAME = Game(
    {
        "bridge": Resource(
            Power(base=2, factor="0.3", scale=Fraction(10, 3), exponent=1.5),
            toll="2.5",
            tail="town",
            head="port",
            geometry=[(2600000, 1200000), (2600350.25, 1200410.5), (2601000, 1200000)],
        ),
        "ring": Resource(Polynomial([4, 1]), Power(exponent="1/2"), tail="town", head="port", capacity=7),
        "ferry": Resource(9, toll=Fraction(-1, 3)),
    },
    Leader(origin="town", destination="port", weight=3),
    [
        FollowerClass("lorries", 2, origin="town", destination="port", weight=2),
        FollowerClass("cars", 3, ["bridge", "ring", "ferry"], extra_cost={"ring": 1}),
    ],
    "Lorries and a toll bridge",
    {"town": Node(2600000, 1200000), "port": Node(2601000, 1200000)},
    crs="EPSG:2056",
)


@pytest.mark.parametrize("name", ["game.json", "game.xlsx", "game"])
def test_the_game_opens_whole(name, caplog):
    assert read_game(FIXTURES / name) == GAME
    assert not caplog.text


def test_the_game_is_still_written_so():
    assert GAME.to_dict() == json.loads((FIXTURES / "game.json").read_text("utf-8"))


def test_a_network_that_was_converted_with_a_fitted_power_opens_unchanged():
    document = json.loads((path := FIXTURES.with_name("v2") / "fitted-power.json").read_text("utf-8"))
    assert read_game(path).to_dict() == document
    # The fit was within 0.1% of 10 × (1 + 0.15 × (400 / 100)^1.5).
    assert read_game(path).resources["1-2"].cost(200) == pytest.approx(22, rel=0.001)
