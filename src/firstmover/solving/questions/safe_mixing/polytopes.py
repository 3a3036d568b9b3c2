"""Convex sets of commitments, and the exact linear programs over them."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import chain, count
from math import gcd
from typing import NamedTuple

from ....engines.simplex import minimise
from ....methods.core.graph import Checkpoint
from ....model.rounding import largest_remainders, over_one_denominator
from .threats import Point, Row, Threat, at

_PIVOTS_BETWEEN_CHECKPOINTS = 16


class Polytope(NamedTuple):
    """The commitments that make each `broken` gain positive, and no `held` one.

    Each of them has equilibria that cost it all of `costs`, so its worst case is at least their greatest.
    """

    costs: tuple[Row, ...]
    broken: tuple[Row, ...] = ()
    held: tuple[Row, ...] = ()
    spent: frozenset[Row] = frozenset()
    """Gains that are positive nowhere in the polytope where its bound is below the cutoff."""

    def least(self, checkpoint: Checkpoint) -> tuple[Fraction, Point] | None:
        """That bound at its least over the polytope and its edge, and where. None if both are empty."""
        limits = [*self.held, *map(_negated, self.broken)]
        return _minimax([(cost, 1) for cost in self.costs], limits, checkpoint)

    def deepest(self, target: Fraction, checkpoint: Checkpoint) -> Point | None:
        """Where the bound is at most `target`: the point furthest from any broken threat, if there is one.

        A polytope is convex, so if `target` is above its least bound, None means that the polytope is empty.
        """
        limits = [tuple(c * target.denominator - target.numerator for c in cost) for cost in self.costs]
        lines = [(_negated(gain), _span(gain)) for gain in self.broken]
        found = _minimax(lines or [(cost, 1) for cost in self.costs], [*limits, *self.held], checkpoint)
        return found[1] if found and (not lines or found[0] < 0) else None

    def shortest_near(self, point: Point, target: Fraction) -> Point:
        """The shortest fractions that keep half of the point's depth, with a bound of at most `target`."""
        depth = self._depth(point)
        for total in chain(range(1, 11), (step * 10**k for k in count(1) for step in (2, 5, 10))):
            if total >= sum(point):
                break
            near = _rounded(point, total)
            if (
                all(at(cost, near) <= target * total for cost in self.costs)
                and 2 * self._depth(near) >= depth
            ):
                return _in_lowest_terms(near)
        return point

    def _depth(self, point: Point) -> Fraction:
        """So much probability must move before a broken threat is an equilibrium again."""
        return min(
            (Fraction(at(gain, point), _span(gain)) for gain in self.broken), default=Fraction(0)
        ) / sum(point)

    def firmest(self, threats: Sequence[Threat], point: Point) -> Threat:
        """Of these equilibria at a point, the one that takes most probability to break. It cuts off most."""
        total = sum(point)

        def distance(gain: Row) -> float:
            return -(here := at(gain, point)) / (max(gain) * total - here)

        def firmness(threat: Threat) -> float:
            return min((distance(gain) for gain in threat.gains if gain not in self.spent), default=1)

        return max(threats, key=firmness)

    def split(
        self, threat: Threat, cutoff: Fraction, checkpoint: Checkpoint
    ) -> list[tuple[Fraction, "Polytope"]]:
        """The parts in which a worst case may cost less than `cutoff`, each with its bound.

        A commitment either breaks the threat, by a first deviation that gains, or has it as an equilibrium.
        A deviation whose part is dropped need not be held in the later ones: where it gains, the bound of
        this polytope is at least `cutoff` already.
        """
        held, spent, parts = self.held, set(self.spent), []
        for gain in threat.gains:
            if gain not in spent:
                spent.add(gain)
                part = Polytope(self.costs, (*self.broken, gain), held)
                if (found := part.least(checkpoint)) and found[0] < cutoff:
                    parts.append((found[0], part._replace(spent=frozenset(spent - {gain}))))
                    held += (gain,)
        part = Polytope((*self.costs, threat.cost), self.broken, held, frozenset(spent))
        if (found := part.least(checkpoint)) and found[0] < cutoff:
            parts.append((found[0], part))
        return parts


def _minimax(
    lines: Sequence[tuple[Row, int]], limits: Sequence[Row], checkpoint: Checkpoint
) -> tuple[Fraction, Point] | None:
    """The least, over commitments that make no limit positive, of the greatest line over its divisor.

    With z for its excess over a base, (x, z) / (1 + z) lies on a simplex, where the last share rises with z.
    All rows are homogeneous, so they carry over. That share is 1 only if no commitment is allowed.
    """
    base, size = max(min(row) // divisor for row, divisor in lines), len(lines[0][0])
    rows = [(*(a - base * divisor for a in row), -divisor) for row, divisor in reversed(lines)]
    rows += [(*row, 0) for row in reversed(limits)]
    pivots = count()

    def violated(weights: Mapping[int, int]) -> tuple[int, Row] | None:
        if next(pivots) % _PIVOTS_BETWEEN_CHECKPOINTS == 0:
            checkpoint()
        point = tuple(weights.get(b, 0) for b in range(size + 1))
        return next(((k, row) for k, row in enumerate(rows) if at(row, point) > 0), None)

    solution = minimise([0] * size + [1], violated)
    if solution.point is None or solution.value == 1:
        return None
    weights, _ = over_one_denominator(solution.point)
    point = tuple(weights.get(b, 0) for b in range(size))
    return base + solution.value / (1 - solution.value), _in_lowest_terms(point)


def _rounded(point: Point, total: int) -> Point:
    """The nearest point with this sum, by largest remainders."""
    amounts = {b: weight * total for b, weight in enumerate(point)}
    return tuple(largest_remainders(amounts, sum(point), total).values())


def _in_lowest_terms(point: Point) -> Point:
    divisor = gcd(*point)
    return tuple(weight // divisor for weight in point)


def _negated(row: Row) -> Row:
    return tuple(-value for value in row)


def _span(row: Row) -> int:
    return max(row) - min(row) or 1
