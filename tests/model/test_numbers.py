from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest

from firstmover import GameError
from firstmover.model.numbers import exact, json_of, rounded, text_of


@pytest.mark.parametrize(
    "tenth", [0.1, "0.1", " 1 / 10 ", "1e-1", ".1", Decimal("0.10"), np.float32(0.1), np.array(0.1)]
)
def test_a_tenth_is_exact(tenth):
    assert exact(tenth, "x") == Fraction(1, 10)


def test_numpy_integers_do_not_wrap():
    assert exact(np.int64(2**62), "x") * 4 == 2**64


@pytest.mark.parametrize("value", ["1e1000", "-1.5e-1000", "9" * 2000, Fraction(10**2000 - 1, 10**2000 - 3)])
def test_a_number_at_the_limits_is_read_back(value):
    number = exact(value, "x")
    assert exact(json_of(number), "x") == exact(text_of(number), "x") == number


@pytest.mark.parametrize(
    "make",
    [
        lambda: 10**2000,
        lambda: Fraction(1, 10**5000),
        lambda: "9" * 2001,
        lambda: "9" * 1500 + "e1000",
        lambda: "." + "3" * 1500 + "e-1000",
    ],
)
def test_a_number_that_could_not_be_read_back_is_refused(make):
    with pytest.raises(GameError, match="x has more than 2,000 digits"):
        exact(make(), "x")


@pytest.mark.parametrize(
    "value", [True, np.True_, None, 1j, float("inf"), np.nan, Decimal("NaN"), "", "1_0", "٣", "1/-2", b"1"]
)
def test_what_is_no_number_is_refused(value):
    with pytest.raises(GameError, match=r"^x is .*Write a finite number"):
        exact(value, "x")


def test_the_callers_decimal_precision_changes_nothing():
    with localcontext(prec=2):
        assert rounded(Fraction(1, 3)) == "0.333333"
        assert exact("1.2345e3", "x") == Fraction(2469, 2)
        with pytest.raises(GameError, match="exponents"):
            exact("1e1001", "x")


def test_json_holds_only_integers_that_every_reader_keeps():
    assert [json_of(Fraction(n)) for n in (2**53 - 1, 2**53, "1/3")] == [2**53 - 1, str(2**53), "1/3"]
