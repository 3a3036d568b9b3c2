import pickle
import random
from fractions import Fraction

import pytest

from firstmover import Game, GameError, Power
from firstmover.model.costs import is_increasing
from firstmover.model.powers import FlooredPower, floor_of_power
from firstmover.solving.derived.costs import expected, scaled, shifted


@pytest.mark.parametrize("seed", range(20))
def test_a_power_is_rounded_down_exactly(seed):
    draw = random.Random(seed)
    for _ in range(50):
        exponent = Fraction(draw.randint(1, 40), draw.choice([1, 2, 3, 10, 25]))
        base = Fraction(draw.randint(1, 30), draw.randint(1, 9)) ** draw.choice([1, exponent.denominator])
        factor = Fraction(draw.randint(1, 10 ** draw.randint(1, 30)), draw.choice([1, 7]))
        value, (m, n) = floor_of_power(factor, base, exponent), exponent.as_integer_ratio()
        assert FlooredPower(factor, Fraction(base.denominator), exponent)(base.numerator) == value
        assert (value / factor) ** n <= base**m < ((value + 1) / factor) ** n


def test_the_second_term_keeps_nine_decimals():
    cost = Power(base="1/3", factor=2, scale=4, exponent=1.5)
    assert cost(16) == Fraction(1, 3) + 2 * 8
    assert cost(8) == Fraction(1, 3) + Fraction("5.656854249")  # 2·√8 = 5.6568542494…


def test_a_power_survives_a_file_and_a_pickle():
    game = Game({"a": {"power": {"exponent": "3/2", "base": 2}}}, ["a"])
    assert game.resources["a"].cost(4) == 10
    assert game.to_dict()["version"] == 3
    assert Game.from_dict(game.to_dict()) == game == pickle.loads(pickle.dumps(game))


def test_derived_powers_have_the_values_that_they_stand_for():
    cost = Power(base=1, factor=3, scale=7, exponent="4.446")
    mixed = scaled(shifted(expected(cost, Fraction(1, 3), 5), -1), -2, 9)
    for x in range(1, 30):
        assert mixed(x) == 9 - 2 * (2 * cost(x - 1) + cost(x + 4)) / 3


def test_rounding_can_leave_a_power_flat():
    gentle = Power(scale=10**6, exponent=3)
    assert (
        gentle(1) == gentle(2) and is_increasing(gentle, 50) and not is_increasing(gentle, 50, strictly=True)
    )
    assert is_increasing(Power(exponent=0.5), 50, strictly=True)


@pytest.mark.parametrize(
    ("key", "value"), [("factor", -1), ("scale", 0), ("exponent", 0), ("exponent", 65), ("base", "x")]
)
def test_a_bad_number_is_named(key, value):
    with pytest.raises(GameError, match=f"resources.a.cost.power.{key} is"):
        Game({"a": {"cost": {"power": {"exponent": 2, key: value}}}}, ["a"])


@pytest.mark.parametrize(
    ("numbers", "message"),
    [
        ({"scale": "1e-400"}, "power.scale has more than 300 digits"),
        ({"factor": "1e400"}, "power.factor has more than 300 digits"),
        ({"exponent": 1 + Fraction(1, 10**400)}, "power.exponent has more than 300 digits"),
        ({"scale": "1e-4", "exponent": "63.51"}, r"cost reaches about 10\^445 at 1,001, the load of all"),
    ],
)
def test_a_power_that_would_take_too_long_is_refused(numbers, message):
    with pytest.raises(GameError, match=message):
        Game({"a": {"power": {"exponent": 1.5, **numbers}}}, ["a"], [{"count": 1000, "actions": ["a"]}])


def test_powers_at_the_limits():
    assert Power(scale="1e299", exponent="63.51")(10**15) == 0
    assert Power(exponent=1 + Fraction(1, 10**299))(7) == 7  # just above 7
    assert Power(exponent=1 - Fraction(1, 10**299))(7) == 7 - Fraction(1, 10**9)
    assert Power(exponent="9.99")(10**100) == 10**999
    with pytest.raises(GameError, match="more than 2,000 digits"):
        Power(exponent="63.51")(10**100)
