"""What is left for one resource: cells, each a run of loads with a range for the leader's presence.

At load x and presence q, a follower there pays the *stay* (1 − q)·cost(x) + q·cost(x + the leader's weight).
One of weight w who moves there pays the *join*: the stay at x + w, or the game's barrier if she does not fit.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from .costs import first_where
from .game import ONE, PlainResource
from .shares import NoneLeft

NARROW = 16
"""A run of fewer loads is taken load by load."""
NOTHING = 1, 0

Line = tuple[int, int]
"""A price at presence 0, and its slope."""
Range = tuple[int, int]


@dataclass(slots=True)
class LoadCell:
    """It never changes. Every price is monotone over its loads, so those at its two ends enclose the rest."""

    first: int
    last: int
    low: int
    high: int
    least_stay: Line
    most_stay: Line
    most_join: dict[int, Line]
    """By weight."""
    hers: Range
    """What the leader pays there."""

    def at(self, low: int, high: int) -> "LoadCell":
        """The same loads with other presences."""
        prices = self.least_stay, self.most_stay, self.most_join, self.hers
        return LoadCell(self.first, self.last, low, high, *prices)


def at_most(base: int, slope: int, limit: int, low: int, high: int) -> Range:
    """The presences q from `low` to `high` with base + slope·q ≤ limit, rounded outwards."""
    kind, harsh = (low, high) if slope > 0 else (high, low)
    if low > high or base + slope * kind > limit:
        return NOTHING
    if base + slope * harsh <= limit:
        return low, high
    return (low, -((base - limit) // slope)) if slope > 0 else ((base - limit) // -slope, high)


class Tariffs:
    """Makes the cells of one resource."""

    def __init__(self, resource: PlainResource, barrier: int) -> None:
        self.resource, self.barrier = resource, barrier

    def cell(self, first: int, last: int, low: int, high: int) -> LoadCell:
        """Nobody stays at load 0, so there the stay is lower than any price."""
        resource, joins, hers = self.resource, {}, (0, 0)
        least, most = self.lines(first, last) if first else ((-self.barrier, 0),) * 2
        for w in resource.weights:
            fits = resource.capacity is None or last + w <= resource.capacity
            joins[w] = self.lines(first + w, last + w)[1] if fits else (self.barrier, 0)
        if shift := resource.shift:
            a, b = resource.her_cost(first + shift), resource.her_cost(last + shift)
            hers = (a, b) if a < b else (b, a)
        return LoadCell(first, last, low, high, least, most, joins, hers)

    def lines(self, first: int, last: int) -> tuple[Line, Line]:
        """One below the stays at these loads, and one above them."""
        cost, shift = self.resource.cost, self.resource.shift
        a, b = cost(first), cost(last)
        c, d = (cost(first + shift), cost(last + shift)) if shift else (a, b)
        if a > b:
            a, b = b, a
        if c > d:
            c, d = d, c
        return (a, (c - a) // ONE), (b, (d - b) // ONE)

    def run(self, first: int, last: int, low: int, high: int) -> list[LoadCell]:
        """The cells of a run of loads, which may be empty."""
        if last - first + 1 >= NARROW:
            return [self.cell(first, last, low, high)]
        return [self.cell(load, load, low, high) for load in range(first, last + 1)]

    def stretches(self) -> Iterator[Range]:
        """All loads, cut after 0, wherever a price turns, and where a weight stops fitting."""
        r = self.resource
        shifts = {w + beside for w in (0, *r.weights) for beside in (0, r.shift)}
        cuts = {turn - shift for turn in r.turns for shift in shifts} | {t - r.shift for t in r.her_turns}
        cuts |= set() if r.capacity is None else {r.capacity - w for w in r.weights}
        ends = sorted({-1, 0, r.most, *(cut for cut in cuts if 0 < cut < r.most)})
        return ((before + 1, last) for before, last in pairwise(ends))


class Domain:
    """The live cells of a resource in order, and the kindest prices that they allow. It never changes."""

    def __init__(self, tariffs: Tariffs, cells: list[LoadCell]) -> None:
        if not cells:
            raise NoneLeft
        self.tariffs, self.cells, self.lightest, self.heaviest = (
            tariffs,
            cells,
            cells[0].first,
            cells[-1].last,
        )
        self.low, self.high = min([c.low for c in cells]), max([c.high for c in cells])
        self.hers = min([c.hers[0] for c in cells]), max([c.hers[1] for c in cells])
        self.stay = min([least_stay(c) for c in cells if c.first], default=tariffs.barrier)
        """The least, if anyone is there."""
        self.join = {
            w: max(
                [
                    base + slope * (c.high if slope > 0 else c.low)
                    for c in cells
                    for base, slope in [c.most_join[w]]
                ]
            )
            for w in tariffs.resource.weights
        }
        """The greatest, by weight."""
        self._rooms: dict[int, int] = {}

    def where(self, fit: Callable[[LoadCell], Range]) -> "Domain":
        """What is left if `fit` gives the presences that a cell allows.

        A cell of several loads first loses the longest run at each end that `fit` rules out as a whole.
        """
        kept = []
        for old in self.cells:
            for cell in (old,) if old.first == old.last else self._trimmed(old, fit):
                low, high = fit(cell)
                if low <= high:
                    kept.append(cell if low == cell.low and high == cell.high else cell.at(low, high))
        changed = len(kept) != len(self.cells) or any(
            a is not b for a, b in zip(kept, self.cells, strict=True)
        )
        return Domain(self.tariffs, kept) if changed else self

    def _trimmed(self, old: LoadCell, fit: Callable[[LoadCell], Range]) -> list[LoadCell]:
        def lives(first: int, last: int) -> bool:
            low, high = fit(self.tariffs.cell(first, last, old.low, old.high))
            return low <= high

        first = first_where(lambda x: lives(old.first, x), old.first, old.last)
        last = -first_where(lambda x: lives(-x, old.last), -old.last, -first)
        return (
            [old]
            if (first, last) == (old.first, old.last)
            else self.tariffs.run(first, last, old.low, old.high)
        )

    def among(self, runs: list[Range]) -> "Domain":
        """What is left if the load lies in one of some runs, which ascend and do not overlap."""
        kept, k = [], 0
        for cell in self.cells:
            while k < len(runs) and runs[k][0] <= cell.last:
                first, last = max(cell.first, runs[k][0]), min(cell.last, runs[k][1])
                whole = (first, last) == (cell.first, cell.last)
                kept += [cell] if whole else self.tariffs.run(first, last, cell.low, cell.high)
                if runs[k][1] > cell.last:
                    break
                k += 1
        return self if kept == self.cells else Domain(self.tariffs, kept)

    def room(self, cap: int) -> int:
        """No greater load has a stay of at most `cap`."""
        if cap not in self._rooms:
            cell = next((cell for cell in reversed(self.cells) if least_stay(cell) <= cap), self.cells[0])

            def bears(back: int) -> bool:
                base, slope = self.tariffs.lines(-back, cell.last)[0]
                return base + slope * (cell.low if slope > 0 else cell.high) <= cap

            if least_stay(cell) > cap:
                return 0
            self._rooms[cap] = -first_where(bears, -cell.last, -cell.first - 1)
        return self._rooms[cap]


def least_stay(cell: LoadCell) -> int:
    """At any of the cell's loads and presences."""
    base, slope = cell.least_stay
    return base + slope * (cell.low if slope > 0 else cell.high)
