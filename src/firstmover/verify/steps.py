"""The steps of a proof, in the order of a depth-first walk through its cases."""

from fractions import Fraction
from typing import Any

from .case import Case, split
from .counting import count
from .followers import loads, moves, occupants
from .game import ONE
from .leader import Move, leader, mixture
from .routes import Cut
from .shares import NoneLeft
from .summed import summed, summed_cut
from .text import Rejection, expect, index, items, number, whole

MAX_IDLE_STEPS = 1000
MAX_OPEN_CASES, MAX_OPEN_CELLS = 10_000, 2_000_000


class ProofWalk:
    """Every equilibrium that costs her less than `bound` lies in an open case. The last is the present one.

    None stands for a case in which nothing is left. Steps do nothing there, and only such a case can close.
    """

    def __init__(self, case: Case, bound: Fraction) -> None:
        self.open: list[Case | None] = [case]
        self.bound, self._sizes, self._idle = bound, [0], 0

    def take(self, step: Any) -> None:
        """Check one step."""
        expect(self.open, "the proof has already ended")
        case, step = self.open[-1], items(step)
        if step == ["closed"]:
            expect(case is None, "it closes a case that may still hold an equilibrium")
            del self.open[-1], self._sizes[-1]
        elif step[:1] == ["split"]:
            first, second = split(case, step[1:]) if case else (None, None)
            self.open[-1:] = second, first
            self._sizes.append(self._sizes[-1])
            self._idle += not (first and second)
            if len(self._sizes) > 2 and second:
                self._sizes[-1] += cells_held(second, self.open[-3])
            expect(len(self.open) <= MAX_OPEN_CASES and self._sizes[-1] <= MAX_OPEN_CELLS, "too much is open")
        else:
            before = case and case.copy()
            try:
                if case:
                    narrow(case, step, self.bound)
            except NoneLeft:
                self.open[-1] = None
            self._idle = self._idle + 1 if self.open[-1] == before or step[:1] == ["below"] else 0
        expect(self._idle <= MAX_IDLE_STEPS, f"{MAX_IDLE_STEPS:,} steps have gone by that narrow nothing")


def cells_held(case: Case, before: Case | None) -> int:
    """About what a case holds that the one before it does not, in cells."""
    shared = {*map(id, (*before.domains, *before.terms))} if before else set()
    size = sum(len(domain.cells) for domain in case.domains if id(domain) not in shared)
    size += sum(len(terms) for terms in case.terms if id(terms) not in shared)
    return size + (len(case.domains) + len(case.terms) + len(case.floors) + len(case.cuts)) // 10


def narrow(case: Case, step: list[Any], bound: Fraction) -> None:
    """Apply a rule. It raises `NoneLeft` if the case holds no equilibrium."""
    game = case.game
    resources, classes = len(game.resources), len(game.classes)
    game.tick()
    if step[:1] in (["moves"], ["loads"], ["occupants"], ["count"], ["mixture"]):
        expect(not game.has_trips, "its rule needs the followers' routes to be listed")
    match step:
        case ["leader"]:
            leader(case)
        case ["moves", *named]:
            for t in _distinct([index(t, classes, "a class") for t in named]):
                game.tick()
                moves(case, t)
        case ["loads", *named]:
            for e in _distinct([index(e, resources, "a resource") for e in named]):
                game.tick()
                loads(case, e)
        case ["occupants", resource]:
            occupants(case, index(resource, resources, "a resource"))
        case ["count", named, pairs]:
            pairs = [items(pair, 2) for pair in items(pairs)]
            multipliers = {index(e, resources, "a resource"): whole(value, -ONE) for e, value in pairs}
            count(case, {index(t, classes, "a class") for t in items(named)}, multipliers)
        case ["mixture", own, rows]:
            expect(not game.leader.trip, "its rule needs the leader's routes to be listed")
            mixture(case, whole(own), _distinct([_multiplied_move(case, row) for row in items(rows)]))
        case ["summed", *arguments]:
            summed(case, *cut_of(case, arguments))
        case ["below", value]:
            expect((cutoff := number(value)) >= bound, "it assumes a cost below the bound to be proved")
            case.cutoff = Fraction(cutoff * game.unit)
        case _:
            raise Rejection("no step has that form")


def _distinct(entries: list[Any]) -> list[Any]:
    expect(len(set(entries)) == len(entries), "it repeats an entry")
    return entries


def cut_of(case: Case, arguments: list[Any]) -> tuple[Cut, bool]:
    """The cut of a `summed` step, and whether it is a presence cut."""
    game, (kind, pull, prices, premiums, reference) = case.game, items(arguments, 5)
    share = ONE if kind == "presence" else 0 if kind == "anchor" else number(kind) * ONE // 1
    expect(0 <= share <= ONE, "its kind is neither anchor, presence nor a share from 0 to 1")
    prices, premiums = (game.scaled(items(own, len(game.resources))) for own in (prices, premiums))
    choices = whole(number(pull) * ONE // 1, 1), prices, premiums, items(reference, len(game.classes))
    return summed_cut(case, share, *choices), share == ONE


def _multiplied_move(case: Case, row: Any) -> tuple[Move, int]:
    group, source, target, multiplier = items(row, 4)
    actions = len(case.game.classes[t := index(group, len(case.game.classes), "a class")].actions)
    return (t, index(source, actions, "an action"), index(target, actions, "an action")), whole(multiplier)
