"""From fractions to whole numbers, keeping their proportions or their sum."""

from collections.abc import Mapping
from fractions import Fraction
from math import lcm
from typing import TypeVar

Key = TypeVar("Key")


def over_one_denominator(numbers: Mapping[Key, Fraction | int]) -> tuple[dict[Key, int], int]:
    """The numerators over the least common denominator, and that denominator."""
    scale = lcm(*{number.denominator for number in numbers.values()})
    return {key: number.numerator * (scale // number.denominator) for key, number in numbers.items()}, scale


def largest_remainders(amounts: Mapping[Key, int], unit: int, total: int) -> dict[Key, int]:
    """Round each amount / unit down, and then the largest remainders up, until the sum is `total`.

    Ties go to earlier keys. The total must lie between the sums of rounding all down and all up.
    """
    counts = {key: amount // unit for key, amount in amounts.items()}
    for key in sorted(amounts, key=lambda key: -(amounts[key] % unit))[: total - sum(counts.values())]:
        counts[key] += 1
    return counts
