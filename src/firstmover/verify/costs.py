"""The cost forms: the exact value at a load, and the loads at which a cost turns."""

from collections.abc import Callable, Sequence
from decimal import Context
from fractions import Fraction
from functools import lru_cache, partial
from itertools import pairwise
from math import comb, floor
from typing import Any

from .text import MAX_DIGITS, Exact, expect, fields, items, number

GRAINS = 10**9
"""A power is rounded down to a multiple of one over this."""
MAX_DEGREE = 64


class PlainCost:
    """A cost as a game file gives it, with the resource's toll added."""

    def __init__(self, value: Any, toll: Exact) -> None:
        self.is_table = isinstance(value, list)
        if not isinstance(value, dict):
            value = {"steps": (value or [0]) if self.is_table else [value]}
        expect(len(fields(value, "", "steps polynomial power")) == 1, "a cost has one form")
        ((self.form, body),) = value.items()
        if self.form == "power":
            body = {"base": 0, "factor": 1, "scale": 1} | fields(body, "exponent", "base factor scale")
            self.power = factor, scale, exponent = [number(body[k]) for k in ("factor", "scale", "exponent")]
            expect(factor >= 0 < scale and 0 < exponent <= MAX_DEGREE, "a power's numbers are out of range")
            body = [body["base"], f"1/{GRAINS}"]
        self.numbers = [number(entry) for entry in items(body)]
        expect(self.numbers, "a cost needs a number")
        expect(self.form == "steps" or len(body) <= MAX_DEGREE + 1, f"the greatest degree is {MAX_DEGREE}")
        if toll:
            tolled = len(body) if self.form == "steps" else 1
            self.numbers[:tolled] = [entry + toll for entry in self.numbers[:tolled]]

    def scaled(self, unit: int, top: int) -> tuple[Callable[[int], int], list[int]]:
        """`unit` times the cost, by load. Also the loads that cut 1 to `top` into monotone stretches."""
        values = [entry.numerator * (unit // entry.denominator) for entry in self.numbers]
        if self.form == "steps":
            last = len(values)
            return lambda load: values[load - 1 if load < last else -1], _table_turns(values[:top])
        if self.form == "polynomial":
            return lru_cache(512)(partial(_value, values)), _polynomial_turns(values, top)
        return lru_cache(512)(lambda load: values[0] + values[1] * _grains(load, *self.power)), []


def first_where(test: Callable[[int], bool], low: int, high: int) -> int:
    """The first number from `low` to `high` that passes, or `high` + 1. After it, all must pass."""
    middle = low
    while low <= high:
        low, high = (low, middle - 1) if test(middle) else (middle + 1, high)
        middle = (low + high) // 2
    return low


def _table_turns(values: Sequence[int]) -> list[int]:
    steps = [(load, now < then) for load, (now, then) in enumerate(pairwise(values), 1) if now != then]
    return [load for (_, rose), (load, rises) in pairwise(steps) if rose != rises]


def _value(coefficients: Sequence[int], x: int) -> int:
    total = 0
    for coefficient in reversed(coefficients):
        total = total * x + coefficient
    return total


def _polynomial_turns(own: Sequence[int], top: int) -> list[int]:
    """p turns where p(x + 1) − p(x) changes sign, which is at most once between that polynomial's turns."""
    if all(a >= 0 for a in own[1:]) or all(a <= 0 for a in own[1:]):
        return []
    rise = [sum(comb(j, k) * own[j] for j in range(k + 1, len(own))) for k in range(len(own) - 1)]

    def changed(start: int, x: int) -> bool:
        return (_value(rise, x) < 0) != (_value(rise, start) < 0)

    stretches = pairwise([1, *_polynomial_turns(rise, top), top])
    return [first_where(partial(changed, a), a, b) for a, b in stretches if changed(a, b)]


def _grains(load: int, factor: Exact, scale: Exact, exponent: Exact) -> int:
    """⌊GRAINS · factor · (load / scale)^exponent⌋.

    A decimal estimate has 20 more digits than the whole part. That decides unless it lies very near a whole
    number k, and then (k / (GRAINS · factor))^b ≤ (load / scale)^a does, for the exponent a / b.
    """
    times, base, (a, b) = Fraction(GRAINS * factor), Fraction(load) / scale, exponent.as_integer_ratio()
    if b == 1 or not times:
        return floor(times * base**a) if times else 0
    digits = 40
    while True:
        context = Context(prec=digits)
        near = [context.divide(*part.as_integer_ratio()) for part in (times, base, exponent)]
        value = context.multiply(near[0], context.power(near[1], near[2]))
        if value.adjusted() + 20 < digits:
            break
        expect((digits := value.adjusted() + 30) < 2000, "a power's value has too many digits")
    estimate = Fraction(value) if value.adjusted() >= -1 else Fraction(0)
    if (k := round(estimate)) == 0 or abs(estimate - k) > Fraction(1, 10**10):
        return floor(estimate)
    sides = (k / times, b), (base, a)
    size = sum((max(side.as_integer_ratio()).bit_length() - 1) * power for side, power in sides)
    expect(size < 100 * MAX_DIGITS, "a power's value is too near a rounding step to decide")
    return k if (k / times) ** b <= base**a else k - 1
