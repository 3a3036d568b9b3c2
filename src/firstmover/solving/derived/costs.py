"""Arithmetic on cost forms. A result is never longer than its parts, however many players there are."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import zip_longest
from math import lcm

from ...model.costs import Cost, Polynomial, Power, Steps, derived_cost, numbers_of
from ...model.parts import altered

ZERO = Fraction(0)


def steps(values: Iterable[Fraction]) -> Cost:
    """These costs from load 1 on, with the last one held."""
    return derived_cost(Steps, tuple(values) or (ZERO,))


def polynomial(coefficients: Iterable[Fraction]) -> Cost:
    """The polynomial with these coefficients, from the constant up."""
    return derived_cost(Polynomial, tuple(coefficients))


def shifted(cost: Cost, by: int) -> Cost:
    """x ↦ cost(x + by), for `by` from −1 up. A list of costs has no load 0, and repeats load 1 there."""
    numbers = numbers_of(cost)
    if not by or len(numbers) <= 1:
        return cost
    if isinstance(cost, Power):
        return altered(cost, _terms=tuple((times, shift + by) for times, shift in cost._terms))
    if not isinstance(cost, Polynomial):
        return steps((numbers[0], *numbers) if by < 0 else numbers[min(by, len(numbers) - 1) :])
    scale = lcm(*(a.denominator for a in numbers))
    integers = [a.numerator * (scale // a.denominator) for a in numbers]
    for low in range(len(integers) - 1):  # Horner's scheme, once for each coefficient
        for k in range(len(integers) - 2, low - 1, -1):
            integers[k] += by * integers[k + 1]
    return polynomial(Fraction(a, scale) for a in integers)


def scaled(cost: Cost, factor: Fraction | int, plus: Fraction | int = 0) -> Cost:
    """x ↦ factor·cost(x) + plus."""
    if factor == 1 and not plus:
        return cost
    if isinstance(cost, Power):
        terms = tuple((factor * times, shift) for times, shift in cost._terms)
        return altered(cost, base=factor * cost.base + plus, _terms=terms)
    numbers = [factor * number for number in numbers_of(cost) or (ZERO,)]
    if isinstance(cost, Polynomial):
        return polynomial([numbers[0] + plus, *numbers[1:]])
    return steps([number + plus for number in numbers] if plus else numbers)


def expected(cost: Cost, presence: Fraction, weight: int) -> Cost:
    """What each of x followers pays when a leader of this weight is beside them with this probability."""
    beside = shifted(cost, weight)
    if presence == 1 or beside is cost:
        return beside
    if isinstance(cost, Power) and isinstance(beside, Power):
        sides = ((1 - presence, cost), (presence, beside))
        return altered(cost, _terms=tuple((p * times, by) for p, side in sides for times, by in side._terms))
    pairs = zip_longest(numbers_of(cost), numbers_of(beside), fillvalue=numbers_of(beside)[-1])
    return (polynomial if isinstance(cost, Polynomial) else steps)(a + presence * (b - a) for a, b in pairs)


def marginal(cost: Cost) -> Cost:
    """x ↦ x·cost(x) − (x − 1)·cost(x − 1): what the xth follower adds to the cost of all.

    For a power it is only near that.
    """
    if isinstance(cost, Power):
        return altered(cost, factor=cost.factor * (1 + cost.exponent))
    numbers = numbers_of(cost)
    if isinstance(cost, Polynomial):
        total = polynomial([ZERO, *numbers])
        pairs = zip(numbers_of(total), numbers_of(shifted(total, -1)), strict=True)
        return polynomial([a - b for a, b in pairs][:-1])
    return steps(x * cost(x) - (x - 1) * cost(x - 1) for x in range(1, len(numbers) + 2))
