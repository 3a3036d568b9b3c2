"""A rational number times a rational power, rounded down exactly."""

from contextlib import suppress
from decimal import Context
from fractions import Fraction
from math import floor, log, log10

from .errors import GameError
from .limits import MAX_DIGITS

_LOW_DEGREE, _SHORT_BITS = 10, 8000
"""Within both, a root of an integer is quicker than a logarithm in decimals."""


class FlooredPower:
    """x ↦ ⌊factor · (x / scale)^exponent⌋. Floating point decides it wherever its error cannot matter."""

    def __init__(self, factor: Fraction, scale: Fraction, exponent: Fraction) -> None:
        self._exact, self._reals = (factor, scale, exponent), None
        with suppress(OverflowError):
            self._reals = float(factor), float(scale), float(exponent)

    def __call__(self, load: int) -> int:
        factor, scale, exponent = self._exact
        if self._reals and min(self._reals) > 1e-200:
            times, unit, p = self._reals
            try:
                z = load / unit
                value, doubt = times * z**p, (p * (3 + abs(log(z))) + 8) * 2.0**-50
                if min(z, z**p) > 1e-200 and floor(value * (1 - doubt)) == floor(value * (1 + doubt)):
                    return floor(value)
            except (OverflowError, ValueError):
                pass
        return floor_of_power(factor, load / scale, exponent)


def floor_of_power(factor: Fraction, base: Fraction, exponent: Fraction) -> int:
    """⌊factor · base^exponent⌋, for a factor and a base from 0 up, and a positive exponent."""
    if not (factor and base):
        return 0
    if (digits := magnitude(factor, base, exponent)) < -1:
        return 0
    if digits > MAX_DIGITS:
        raise GameError(f"At that load the power has more than {MAX_DIGITS:,} digits, which is the limit.")
    (a, b), (x, y), (m, n) = (number.as_integer_ratio() for number in (factor, base, exponent))
    if n <= _LOW_DEGREE and n * max(a, b).bit_length() + m * max(x, y).bit_length() <= _SHORT_BITS:
        return _floor_of_root(a**n * x**m // (b**n * y**m), n)
    if (top := _whole_root(x, n)) and (bottom := _whole_root(y, n)):
        return int(a * top**m // (b * bottom**m))
    return _floor_of_irrational(factor, base, exponent, floor(digits) + 25)


def magnitude(factor: Fraction, base: Fraction, exponent: Fraction) -> float:
    """The decimal logarithm of factor · base^exponent, however far that is from the range of a float."""
    first, second = (log10(number.numerator) - log10(number.denominator) for number in (factor, base))
    return first + float(exponent) * second


def _floor_of_irrational(factor: Fraction, base: Fraction, exponent: Fraction, digits: int) -> int:
    """The value is no whole number, so enough digits always decide it."""
    while True:
        context = Context(prec=digits)
        times, number, power = (context.divide(*x.as_integer_ratio()) for x in (factor, base, exponent))
        near = Fraction(context.multiply(times, context.power(number, power)))
        error = near / 10 ** (digits - 10)  # no logarithm of a game's number, times its exponent, nears 10^8
        if floor(near - error) == floor(near + error):
            return floor(near)
        digits *= 2


def _whole_root(number: int, degree: int) -> int | None:
    """The root of a positive number, if it is whole."""
    if degree >= number.bit_length():
        return 1 if number == 1 else None
    root = _floor_of_root(number, degree)
    return root if root**degree == number else None


def _floor_of_root(number: int, degree: int) -> int:
    """Newton's method in integers, from above."""
    root = 1 << -(-number.bit_length() // degree) if number else 0
    while root and (lower := ((degree - 1) * root + number // root ** (degree - 1)) // degree) < root:
        root = lower
    return root
