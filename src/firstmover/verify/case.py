"""A case of a proof, and the ways to split it in two.

A case stands for the equilibria that cost the leader less than its cutoff and that lie in its ranges. Each
equilibrium comes with an *anchor*: one of the cheapest among the actions that she plays.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from .cells import Domain, Range, Tariffs
from .game import ONE, PlainGame
from .routes import Cut
from .shares import NoneLeft, Shares
from .text import Rejection, expect, index, items, number, whole

MAX_CELLS = 2_000_000


class ClassTerms(NamedTuple):
    """What is known of one class on one resource."""

    fewest: int
    most: int
    """How many of its followers are there."""
    cap: int
    """If one is there, the stay is at most this."""
    floor: int
    """If one is not, the join is at least this."""
    bar: int
    """The stay or the join is at least this."""


@dataclass
class Case:
    """A rule replaces the entries that it narrows, and leaves the others the same objects."""

    game: PlainGame
    mixed: bool
    cutoff: Fraction
    """In the game's unit."""
    domains: list[Domain]
    counts: list[Shares]
    terms: list[dict[int, ClassTerms]]
    levels: list[Range]
    """For each class, the most that any of its followers pays."""
    chances: Shares
    anchors: list[int]
    floors: list[int]
    """Each listed action costs her at least so much, if she plays it."""
    cuts: list[Cut]
    """So does a route its value under each of these."""

    def copy(self) -> "Case":
        """One that can be narrowed apart from this."""
        lists: dict[str, Any] = {name: own.copy() for name, own in vars(self).items() if type(own) is list}
        return replace(self, **lists)


def whole_game(game: PlainGame, mixed: bool, bound: Fraction) -> Case:
    """All equilibria that cost her less than `bound`."""
    domains, barrier, size = [], game.barrier, 0
    for resource in game.resources:
        tariffs, cells = Tariffs(resource, barrier), []
        for first, last in tariffs.stretches():
            game.tick()
            cells += tariffs.run(first, last, 0, ONE if resource.shift else 0)
            expect(size + len(cells) * (1 + len(resource.weights)) <= MAX_CELLS, "it has too many cells")
        size += len(cells) * (1 + len(resource.weights))
        domains.append(Domain(tariffs, cells))
    counts = [_unknown(len(group.actions), group.count) for group in game.classes]
    terms = [
        dict.fromkeys(c.holders, ClassTerms(0, c.count, barrier, -barrier, -barrier)) for c in game.classes
    ]
    levels, actions = [(-barrier, barrier)] * len(game.classes), range(len(game.leader.actions))
    leader = _unknown(len(actions), ONE), [*actions], [-barrier for _ in actions]
    mixed = mixed and len(actions) != 1
    return Case(game, mixed, bound * game.unit, domains, counts, terms, levels, *leader, [])


def _unknown(actions: int, total: int) -> Shares:
    """A trip has no listed actions, and no rule reads its shares."""
    return Shares([0] * (actions or 1), [total] * (actions or 1), total)


def split(case: Case, arguments: list[Any]) -> list[Case | None]:
    """Two cases that together hold all the equilibria of this one. None stands for one that holds none."""
    narrow, parts = _sides(case, arguments), list[Case | None]()
    for first in (True, False):
        try:
            narrow(part := case.copy(), first)
            parts.append(part)
        except NoneLeft:
            parts.append(None)
    return parts


def _sides(case: Case, arguments: list[Any]) -> Callable[[Case, bool], None]:
    game, actions = case.game, len(case.game.leader.actions)
    match arguments:
        case ["anchor", action]:
            b = index(action, actions, "an action")

            def narrow(part: Case, first: bool) -> None:
                part.anchors = [other for other in part.anchors if (other == b) == first]
                if not part.anchors:
                    raise NoneLeft

        case ["probability", action, value]:
            b, cut = index(action, actions, "an action"), number(value) * ONE // 1

            def narrow(part: Case, first: bool) -> None:
                part.chances = part.chances.confined([b], *((0, cut) if first else (cut, ONE)))

        case ["load", resource, runs]:
            e = index(resource, len(game.resources), "a resource")
            inside = [(whole(a), whole(b)) for a, b in (items(run, 2) for run in items(runs))]
            ends = [-1, *(end for run in inside for end in run), max(game.resources[e].most, 0) + 1]
            outside = [(a + 1, b - 1) for a, b in zip(ends[::2], ends[1::2], strict=True)]
            expect(all(a <= b for a, b in inside), "a run of loads ends before it starts")
            expect(all(a <= b + 1 for a, b in outside[:-1]), "the runs of loads do not ascend")

            def narrow(part: Case, first: bool) -> None:
                part.domains[e] = part.domains[e].among(inside if first else outside)

        case ["count", group, action, value]:
            t = index(group, len(game.classes), "a class")
            a, cut = index(action, len(game.classes[t].actions), "an action"), whole(value)

            def narrow(part: Case, first: bool) -> None:
                shares = part.counts[t]
                part.counts[t] = shares.confined([a], *((0, cut) if first else (cut + 1, shares.total)))

        case ["level", group, value]:
            t, (cut,) = index(group, len(game.classes), "a class"), game.scaled([value])
            expect(game.classes[t].is_singleton and game.classes[t].count, "that class has no level")

            def narrow(part: Case, first: bool) -> None:
                low, high = part.levels[t]
                part.levels[t] = low, high = (low, min(high, cut)) if first else (max(low, cut), high)
                if low > high:
                    raise NoneLeft

        case _:
            raise Rejection("no split has that form")
    return narrow
