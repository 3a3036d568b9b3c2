"""An exact linear program over the probability simplex, with rows supplied on demand.

The programs here have a few columns and numbers of any size, and are solved thousands of times, so this
is a fraction-free dual simplex on Python integers. The lexicographic ratio test makes it finite whichever
violated row it is handed.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm
from typing import Generic, TypeVar

Label = TypeVar("Label", bound=Hashable)


@dataclass(frozen=True)
class Solution(Generic[Label]):
    """An optimum or a refutation, with the multipliers that prove it.

    If `point` is given, then cost_weight·(cost[b] − value) + Σ multiplier·row[b] ≥ 0 for every column b.
    If it is None, `cost_weight` is 0 and Σ multiplier·row[b] > 0 for every b.
    """

    point: dict[int, Fraction] | None
    value: Fraction
    cost_weight: int
    multipliers: dict[Label, int]


def minimise(
    cost: Sequence[int], violated: Callable[[Mapping[int, int]], tuple[Label, Sequence[int]] | None]
) -> Solution[Label]:
    """Minimise cost·x over x ≥ 0, Σx = 1 and rows of the form row·x ≤ 0.

    `violated` gets positive integer weights proportional to x, and returns a labelled row that x breaks.
    """
    divisors: dict[Label, int] = {}

    def in_lowest_terms(weights: Mapping[int, int]) -> tuple[Label, Sequence[int]] | None:
        common = gcd(*weights.values())
        if (found := violated({b: weight // common for b, weight in weights.items()})) is None:
            return None
        divisor = divisors[found[0]] = gcd(*found[1])
        return found[0], [a // divisor for a in found[1]]

    found = _dual_simplex(cost, in_lowest_terms)
    factor = lcm(*(divisors[label] for label in found.multipliers))
    multipliers = {label: m * factor // divisors[label] for label, m in found.multipliers.items()}
    return Solution(found.point, found.value, found.cost_weight * factor, multipliers)


def _dual_simplex(
    cost: Sequence[int], violated: Callable[[Mapping[int, int]], tuple[Label, Sequence[int]] | None]
) -> Solution[Label]:
    size = len(cost)
    start = min(range(size), key=lambda b: (cost[b], -b))
    # Each line reads: variable·scale = line[0] + Σ line[k]·(k-th nonbasic variable).
    nonbasic: list[tuple[int | None, Label | None]] = [(None, None)]
    nonbasic += [(b, None) for b in range(size) if b != start]
    basic = {start: [1] + [-1] * (size - 1)}
    objective = [cost[start]] + [cost[b] - cost[start] for b in range(size) if b != start]
    scale = 1
    while True:
        entering: tuple[int | None, Label | None]
        if (negative := next((b for b, line in basic.items() if line[0] < 0), None)) is not None:
            entering, pivot_line = (negative, None), basic[negative]
        else:
            weights = {b: line[0] for b, line in basic.items() if line[0]}
            if (found := violated(weights)) is None:
                point = {b: Fraction(weight, scale) for b, weight in sorted(weights.items())}
                return Solution(point, Fraction(objective[0], scale), scale, _duals(nonbasic, objective, 1))
            entering, row = (None, found[0]), found[1]
            pivot_line = [0 if b is None else -row[b] * scale for b, _ in nonbasic]
            for b, line in basic.items():
                if factor := row[b]:
                    pivot_line = [p - factor * a for p, a in zip(pivot_line, line, strict=True)]
        columns = [k for k in range(1, size) if pivot_line[k] > 0]
        if not columns:
            multipliers = _duals(nonbasic, pivot_line, -1)
            if entering[1] is not None:
                multipliers[entering[1]] = scale
            return Solution(None, Fraction(0), 0, multipliers)

        columns = _least_ratios(columns, objective, pivot_line)
        position = {b: k for k, (b, _) in enumerate(nonbasic)} if len(columns) > 1 else {}
        for b in range(size):
            if len(columns) == 1:
                break
            if b in basic:
                columns = _least_ratios(columns, basic[b], pivot_line)
            elif position[b] in columns:
                columns.remove(position[b])
        column = columns[0]

        if (leaving := nonbasic[column][0]) is not None:
            basic[leaving] = [scale * (k == column) for k in range(size)]
        if negative is not None:
            del basic[negative]
        basic = {b: _pivot(line, pivot_line, column, scale) for b, line in basic.items()}
        objective = _pivot(objective, pivot_line, column, scale)
        nonbasic[column], scale = entering, pivot_line[column]


def _least_ratios(columns: list[int], top: Sequence[int], bottom: Sequence[int]) -> list[int]:
    best = [columns[0]]
    for k in columns[1:]:
        difference = top[k] * bottom[best[0]] - top[best[0]] * bottom[k]
        if difference < 0:
            best = [k]
        elif difference == 0:
            best.append(k)
    return best


def _pivot(line: list[int], pivot_line: list[int], column: int, scale: int) -> list[int]:
    pivot, factor = pivot_line[column], line[column]
    result = [(a * pivot - factor * p) // scale for a, p in zip(line, pivot_line, strict=True)]
    result[column] = factor
    return result


def _duals(nonbasic: list[tuple[int | None, Label | None]], line: list[int], sign: int) -> dict[Label, int]:
    return {label: sign * a for (_, label), a in zip(nonbasic, line, strict=True) if label is not None and a}
