"""A rational number times a rational power, rounded down exactly."""

from contextlib import suppress
from decimal import ROUND_FLOOR, Context
from fractions import Fraction
from math import floor, log


def floor_of_power(factor: Fraction, base: Fraction, exponent: Fraction) -> int:
    """⌊factor · base^exponent⌋, for a factor and a base from 0 up, and a positive exponent.

    An irrational value is no whole number, so enough digits always decide it.
    """
    if not (factor and base):
        return 0
    with suppress(OverflowError, ValueError):
        z, p = float(base), float(exponent)
        value, doubt = float(factor) * z**p, (p * (2 + abs(log(z))) + 8) * 2.0**-50
        if z**p > 1e-200 and floor(value * (1 - doubt)) == floor(value * (1 + doubt)):
            return floor(value)
    top, bottom = (_root(part, exponent.denominator) for part in base.as_integer_ratio())
    if top and bottom:
        return floor(factor * Fraction(top, bottom) ** exponent.numerator)
    digits = 40
    while True:
        context = Context(prec=digits)
        times, number, power = (context.divide(*x.as_integer_ratio()) for x in (factor, base, exponent))
        near = Fraction(context.multiply(times, context.power(number, power)))
        error = near / 10 ** (digits - 10)  # no logarithm of a game's number, times its exponent, nears 10^8
        if floor(near - error) == floor(near + error):
            return floor(near)
        digits *= 2


def _root(number: int, degree: int) -> int | None:
    """The root of a positive number, if it is whole."""
    if degree >= number.bit_length():
        return 1 if number == 1 else None
    context = Context(prec=20 + number.bit_length() // 3, rounding=ROUND_FLOOR)
    root = round(Fraction(context.power(number, context.divide(1, degree))))
    return root if root**degree == number else None
