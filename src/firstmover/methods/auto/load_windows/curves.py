"""One resource's prices, cut into monotone pieces that are searched by bisection and never listed."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ...ladders import turns
from ...problem import Problem

ANY_PRESENCE = (False, True)
_REMEMBERED = 4096

Price = Callable[[int], int]


class Piece(NamedTuple):
    """The loads `first` to `last`, over which `stay` and `ceiling` are monotone.

    Whatever the leader's presence, `stay` is at most what a follower there pays, and `ceiling` is at least
    both that and what one would pay to join. If the piece `falls`, joining always costs less than staying.
    """

    first: int
    last: int
    falls: bool
    stay: Price
    ceiling: Price

    def between(self, first: int, last: int) -> "Piece":
        """The part of the piece from `first` to `last`. It may be empty."""
        return Piece(max(first, self.first), min(last, self.last), self.falls, self.stay, self.ceiling)


Pieces = tuple[Piece, ...]
"""The loads that are left to a resource, in rising order."""


def monotone_pieces(problem: Problem, resource: int, presences: Iterable[bool] = ANY_PRESENCE) -> Pieces:
    """Every load of a resource, under any mixture of these `presences` of the leader.

    An empty resource has a stay below all prices, and a full one a ceiling above them. Where the price
    falls without the leader and rises with her, or the reverse, both bounds are held constant.
    """
    sides = sorted({beside and resource in problem.leader_resources for beside in presences})
    greatest, empty, price = problem.greatest_load[resource], -problem.full_price, problem.price
    alone, shared = sides[0], sides[-1]

    @lru_cache(_REMEMBERED)
    def prices(load: int) -> tuple[int, int]:
        one = price(resource, load, alone) if load else empty
        other = price(resource, load, shared) if load and shared != alone else one
        return (one, other)

    @lru_cache(_REMEMBERED)
    def stay(load: int) -> int:
        return min(prices(load))

    @lru_cache(_REMEMBERED)
    def ceiling(load: int) -> int:
        return max(*prices(load), *prices(load + 1))

    def directions(load: int) -> tuple[bool, bool]:
        now, more = prices(load), prices(load + 1)
        return more[0] < now[0], more[1] < now[1]

    starts = [0]
    if greatest and not problem.increasing:
        for load in sorted(
            {load for beside in sides for load in turns(problem, resource, 1, greatest, beside)}
        ):
            if directions(load) != directions(starts[-1]):
                starts.append(load)
    pieces = []
    for first, end in pairwise([*starts, greatest + 1]):
        falls, also_falls = directions(first)
        if falls == also_falls:
            pieces.append(Piece(first, end - 1, falls, stay, ceiling))
        else:
            least, most = min(stay(first), stay(end - 1)), max(ceiling(first), ceiling(end - 1))
            pieces.append(Piece(first, end - 1, False, _constant(least), _constant(most)))
    return tuple(pieces)


def bearable(pieces: Pieces, floor: int, cap: int) -> Pieces:
    """The loads with a ceiling of at least `floor`, and a stay of at most `cap`."""
    kept = []
    for piece in pieces:
        first, last, falls, stay, ceiling = piece
        cheap, dear = (last, first) if falls else (first, last)
        if ceiling(dear) < floor or stay(cheap) > cap:
            continue
        if ceiling(cheap) < floor or stay(dear) > cap:
            loads = range(last, first - 1, -1) if falls else range(first, last + 1)
            if not (
                loads := loads[bisect_left(loads, floor, key=ceiling) : bisect_right(loads, cap, key=stay)]
            ):
                continue
            piece = piece.between(*sorted((loads[0], loads[-1])))
        kept.append(piece)
    return tuple(kept)


def between(pieces: Pieces, first: int, last: int) -> Pieces:
    """The loads from `first` to `last`."""
    if first <= pieces[0].first and pieces[-1].last <= last:
        return pieces
    parts = (piece.between(first, last) for piece in pieces)
    return tuple(part for part in parts if part.first <= part.last)


def greatest_load(pieces: Pieces, cap: int) -> int:
    """The greatest load with a stay of at most `cap`, or 0."""
    for first, last, falls, stay, _ in reversed(pieces):
        if stay(last) <= cap:
            return last
        if not falls and stay(first) <= cap:
            return first - 1 + bisect_right(range(first, last + 1), cap, key=stay)
    return 0


def least_load(pieces: Pieces, floor: int) -> int:
    """The least load with a ceiling of at least `floor`, or else the greatest load."""
    for first, last, falls, _, ceiling in pieces:
        if ceiling(first) >= floor:
            return first
        if not falls and ceiling(last) >= floor:
            return first + bisect_left(range(first, last + 1), floor, key=ceiling)
    return pieces[-1].last


def cheapest_stay(pieces: Pieces) -> int | None:
    """The least that a follower there can pay, or None if nobody can be there."""
    stays = [piece.stay(piece.last if piece.falls else piece.first or 1) for piece in pieces if piece.last]
    return min(stays) if stays else None


def highest_ceiling(pieces: Pieces) -> int:
    """The greatest ceiling of any load."""
    return max([piece.ceiling(piece.first if piece.falls else piece.last) for piece in pieces])


def _constant(price: int) -> Price:
    return lambda _: price
