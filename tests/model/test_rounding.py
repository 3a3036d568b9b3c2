"""Fractions as whole numbers."""

from fractions import Fraction

from firstmover.model.rounding import largest_remainders, over_one_denominator


def test_one_denominator_is_the_least():
    numbers = {"a": Fraction(1, 4), "b": Fraction(-5, 6), "c": 2}
    assert over_one_denominator(numbers) == ({"a": 3, "b": -10, "c": 24}, 12)
    assert over_one_denominator({}) == ({}, 1)


def test_the_largest_remainders_are_rounded_up_and_ties_go_to_the_earlier():
    # 1.5 + 2.7 + 0.5 + 1.3 = 6, and rounding down leaves 2 to give.
    assert largest_remainders({"a": 15, "b": 27, "c": 5, "d": 13}, 10, 6) == {"a": 2, "b": 3, "c": 0, "d": 1}
