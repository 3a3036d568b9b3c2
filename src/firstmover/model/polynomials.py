"""Polynomials with integer coefficients, the constant first, at whole numbers."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise


def horner(coefficients: Sequence[int], x: int) -> int:
    """The value at x."""
    total = 0
    for a in reversed(coefficients):
        total = total * x + a
    return total


def tabulate(coefficients: Sequence[int], first: int, last: int) -> list[int]:
    """The values from `first` to `last`. A long run is the running sum of its differences."""
    if len(coefficients) == 1:
        return [coefficients[0]] * (last + 1 - first)
    if last - first <= len(coefficients) ** 2 or not coefficients:
        return [horner(coefficients, x) for x in range(first, last + 1)]
    steps = tabulate(difference(coefficients), first, last - 1)
    return list(accumulate(steps, initial=horner(coefficients, first)))


def difference(coefficients: Sequence[int], step: int = 1) -> list[int]:
    """The polynomial p(x + step) − p(x)."""
    return [new - old for new, old in zip(_shifted(coefficients, step), coefficients[:-1], strict=False)]


def turning_points(coefficients: Sequence[int], low: int, high: int) -> list[int]:
    """Whole numbers from `low` ≥ 0 to `high`, both included, between which all steps are of one kind.

    From one of them to the next, the value rises at every step, falls at every step, or never changes. So
    the first step of a stretch tells the direction of all the others.
    """
    slopes = coefficients[1:]
    if high - low < 2 or all(a >= 0 for a in slopes) or all(a <= 0 for a in slopes):
        return sorted({low, high})
    rise = difference(coefficients)
    starts = sorted({x for x in _near_roots(rise, low, high - 1) if x < high})
    kinds = [(step > 0) - (step < 0) for step in (horner(rise, x) for x in starts)]
    changes = (x for x, (before, after) in zip(starts[1:], pairwise(kinds), strict=True) if before != after)
    return [low, *changes, high]


def _near_roots(coefficients: Sequence[int], low: int, high: int) -> Iterator[int]:
    """`low`, and every later number up to `high` at which the sign (+, 0 or −) may differ from the last.

    By Descartes' rule, the open interval holds no root if the signs of `_signs` never change, and exactly one
    if they change once. Otherwise it is halved. Only intervals near a root are, so few remain at each depth.
    """
    signs = _signs(coefficients, low, high)
    changes = sum(a != b for a, b in pairwise(signs))
    if changes > 1:
        middle = (low + high) // 2
        yield from _near_roots(coefficients, low, middle)
        yield from _near_roots(coefficients, middle + 1, high)
        return
    yield from (low, low + 1, high)
    if changes:
        side, inside = 1 if signs[-1] else -1, range(low + 1, high)
        root = low + 1 + bisect_left(inside, True, key=lambda x: side * horner(coefficients, x) >= 0)
        yield from (root, root + 1)


def _signs(coefficients: Sequence[int], low: int, high: int) -> list[bool]:
    """Which nonzero coefficients of (1 + t)^n · p((low + high·t) / (1 + t)) are positive.

    As t runs from 0 to infinity, the argument of p runs from `low` to `high`.
    """
    on_unit_interval = [a * (high - low) ** k for k, a in enumerate(_shifted(coefficients, low))]
    return [a > 0 for a in reversed(_shifted(on_unit_interval[::-1], 1)) if a]


def _shifted(coefficients: Sequence[int], by: int) -> list[int]:
    """The polynomial p(x + by): the remainders of dividing again and again by x − by."""
    step = None if by == 1 else lambda total, a: total * by + a
    quotient, remainders = list(reversed(coefficients)), []
    while quotient:
        quotient = list(accumulate(quotient, step))
        remainders.append(quotient.pop())
    return remainders
