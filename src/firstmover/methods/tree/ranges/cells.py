"""Cells: runs of one resource's loads, each with brackets on its prices. They are halved on demand.

The loads 0 and the greatest are cells of their own. A cell of one load is exact but for the rounding to our
unit.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import isqrt
from typing import Any

import numpy as np

from ...core.brackets import Bracket, Curve
from ...core.problem import Problem
from .box import Array

UNIT_BITS = 30
"""A typical price has so many bits in our unit."""
LARGEST = 2**42
"""In the 64-bit `limits`, this stands for every greater number."""
_BATCH = 500
"""So many cells are bracketed between checkpoints."""

# The columns of `Cells.chords`. Each price has its value at both ends, and for followers, then beside her.
# The columns from `JOIN` on are repeated for each of the followers' weights.
STAY, HERS, BELOW, ABOVE, HER_BELOW, JOIN, LEAST_RISE, MOST_RISE = 0, 4, 6, 7, 8, 9, 13, 15
PER_WEIGHT = 7


class Cells:
    """Every cell made so far, by number. Prices count in `unit`, and the leader's in `her_unit`."""

    def __init__(self, problem: Problem, loads: Sequence[int]) -> None:
        """The units suit the prices at these loads."""
        self.problem, weight = problem, problem.weight
        tops = [load + weight + problem.weights[-1] + 1 for load in problem.greatest_load]
        self.shift = _shift(
            [problem.price(i, load) for i, load in enumerate(loads) if load],
            [extra for group in problem.classes for extra in group.extra],
        )
        self.her_shift = _shift(
            [problem.leader_price(i, loads[i]) for i in problem.leader_resources], problem.leader_extra
        )
        self.unit = Fraction(2) ** self.shift / problem.cost.scale
        self.her_unit = Fraction(2) ** self.her_shift / problem.leader_cost.scale
        self._curves = [Curve(problem.cost, i, top, Fraction(2) ** -self.shift) for i, top in enumerate(tops)]
        self._hers = {
            i: Curve(problem.leader_cost, i, tops[i], Fraction(2) ** -self.her_shift)
            for i in problem.leader_resources
        }
        self._numbers: dict[tuple[int, int, int], int] = {}
        self.place = np.zeros((0, 3), np.int64)
        """Each cell's resource, first load and last load."""
        self.joins = JOIN + PER_WEIGHT * np.arange(len(problem.weights))[:, None]
        """Where each weight's columns start."""
        self.chords = np.zeros((0, JOIN + PER_WEIGHT * len(self.joins)), object)
        self.reals = np.zeros(self.chords.shape)
        """Exactly, and in floating point."""
        self.her_span = np.zeros((0, 2), object)
        self.limits = np.zeros((0, 4 + 4 * len(self.joins)), np.int64)
        """For the stay and then each join: the least and the greatest, alone and then beside her."""

    def __len__(self) -> int:
        return len(self._numbers)

    def around(self, i: int, load: int) -> Array:
        """Cells that cover a resource, and grow with their distance from one load."""
        greatest, finest = self.problem.greatest_load[i], max(isqrt(load), load >> 5)

        def cover(first: int, last: int) -> Iterator[tuple[int, int, int]]:
            if last - first < max(finest, first - load, load - last, 1):
                yield i, first, last
            else:
                yield from cover(first, (first + last) // 2)
                yield from cover((first + last) // 2 + 1, last)

        inner = cover(1, greatest - 1) if greatest > 1 else ()
        return self._numbered([(i, 0, 0), *inner, *[(i, greatest, greatest)] * (greatest > 0)])

    def halved(self, cells: Array, chosen: Array, checkpoint: Callable[[], None] = lambda: None) -> Array:
        """The cells in order, with each of the `chosen`, which must hold several loads, in two halves."""
        halves = [
            half
            for i, first, last in self.place[cells[chosen]].tolist()
            for half in ((i, first, (first + last) // 2), (i, (first + last) // 2 + 1, last))
        ]
        finer, places = np.repeat(cells, 1 + chosen), np.flatnonzero(np.repeat(chosen, 1 + chosen))
        for start in range(0, len(halves), _BATCH):
            checkpoint()
            finer[places[start : start + _BATCH]] = self._numbered(halves[start : start + _BATCH])
        return finer

    def _numbered(self, places: Sequence[tuple[int, int, int]]) -> Array:
        start = len(self)
        if new := [place for place in places if place not in self._numbers]:
            chords, her_spans, limits = zip(*(self._bracket(*place) for place in new), strict=True)
            exact = np.array(chords, object)
            self.place, self.chords = _stored(self.place, start, new), _stored(self.chords, start, exact)
            self.reals = _stored(self.reals, start, np.clip(exact, -(2**200), 2**200))
            self.her_span = _stored(self.her_span, start, np.array(her_spans, object))
            self.limits = _stored(self.limits, start, np.clip(np.array(limits, object), -LARGEST, LARGEST))
            self._numbers.update(zip(new, range(start, start + len(new)), strict=True))
        return np.array([self._numbers[place] for place in places], np.int64)

    def _bracket(self, i: int, first: int, last: int) -> tuple[list[int], tuple[int, int], list[int]]:
        weight, hers = self.problem.weight, self._hers.get(i)
        alone = beside = self._side(i, first, last, 0)
        her_ends, her_error, her_span = [0, 0], 0, (0, 0)
        if hers:
            beside, loads = self._side(i, first, last, weight), (first + weight, last + weight)
            her_ends, her_error, her_span = [*map(hers.at, loads)], hers.shape(*loads)[0], hers.span(*loads)
        below, above = max(alone[0].below, beside[0].below), max([price.above for price in alone + beside])
        chords, limits = [*alone[0].ends, *beside[0].ends, *her_ends, below, above, her_error], list[int]()
        for one, other in zip(alone, beside, strict=True):
            limits += one.span + other.span
            if one is not alone[0]:
                chords += [
                    *one.ends,
                    *other.ends,
                    one.rise[0],
                    other.rise[0],
                    max(one.rise[1], other.rise[1]),
                ]
        return chords, her_span, limits

    def _side(self, i: int, first: int, last: int, added: int) -> list[Bracket]:
        """The stay and each join. On an empty resource the cost at load 1 stands in for the stay."""
        curve, low, high = self._curves[i], max(1, first) + added, max(1, last) + added
        prices = [stay := curve.bracket(low, high)]
        for w in self.problem.weights:
            join, rise = curve.bracket(first + added + w, last + added + w), stay.rise if first else (0, 0)
            if first and w > 1:
                rise = join.span[0] - stay.span[1], join.span[1] - stay.span[0]
                if first < last:
                    _, _, least, most = curve.shape(low, high + w - 1)
                    rise = max(rise[0], w * least), min(rise[1], w * most)
            prices.append(Bracket(join.ends, join.span, join.below, join.above, rise))
        return prices


def _shift(prices: Sequence[int], extras: Sequence[int]) -> int:
    """The unit leaves room for every extra cost, and for the prices of most resources."""
    sizes = sorted(map(abs, prices)) or [0]
    typical = max(sizes[len(sizes) // 2], sizes[-1] >> 6, max(map(abs, extras), default=0) >> 10, 1)
    return typical.bit_length() - UNIT_BITS


def _stored(table: Array, start: int, rows: Any) -> Array:
    """The table with these rows from `start` on. It doubles when it is full."""
    if start + len(rows) > len(table):
        table = np.concatenate(
            [table[:start], np.zeros((start + 2 * len(rows), table.shape[1]), table.dtype)]
        )
    table[start : start + len(rows)] = rows
    return table
