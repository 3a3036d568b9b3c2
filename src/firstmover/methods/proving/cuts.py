"""`summed` steps: run the summed bound again, and keep the proposals that raise the checked bound."""

import json
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from ...verify.case import Case
from ...verify.game import ONE, PlainPlayer
from ...verify.leader import action_costs, route_cuts
from ...verify.steps import cut_of, narrow
from ...verify.summed import least_value
from ...verify.text import MAX_BYTES, MAX_LINE_BYTES, expect, text_of
from ..core.contract import GaveUp, Search, Stopped
from .narrowing import Step

if TYPE_CHECKING:
    from ..floor.bounding.certificate import Proposal
    from ..floor.bounding.cuts import RouteCut

PROPOSING_SHARE = 0.4
"""Of the time that is left. The rest is for checking the proposals."""
LEAST_GAIN = Fraction(1, 5000)
"""A cut that raises the bound by a smaller share is not worth its time, unless it reaches the goal."""
ATTEMPTS = 3
"""Each run of the summed bound ends a little differently, so one that falls just short is repeated."""


class Found(NamedTuple):
    """A proposal, with the kind, the base and the weights of the cut that the summed bound made of it."""

    proposal: "Proposal"
    kind: str
    base: Fraction
    weights: dict[int, Fraction]
    least: Fraction | None
    """Over all actions, for a cut that must stand alone."""


class Cuts:
    """The cuts of a case. Costs are in the game's unit."""

    def __init__(self, case: Case) -> None:
        self.case, self._steps, self._bytes = case.copy(), list[Step](), 0
        self._alone: tuple[int, Step] = -case.game.barrier, []

    def floors(self) -> list[int]:
        """The least that she pays with each listed action as the anchor."""
        return [
            max(*own, self._alone[0]) for own in zip(action_costs(self.case), self.case.floors, strict=True)
        ]

    def bound(self) -> int:
        """The least that she pays."""
        return max(self._weakest()[0], self._alone[0])

    def closing(self, bound: Fraction | int) -> list[Step]:
        """Steps that leave nothing below a bound, of a case whose anchors all have floors that reach it."""
        return [self._alone[1]] if self._alone[0] >= bound else [*self._steps, ["leader"]]

    def _weakest(self) -> tuple[int, tuple[int, ...]]:
        case, game, her = self.case, self.case.game, self.case.game.leader
        if her.trip:
            value, route = game.roads.weakest(her.trip, route_cuts(case))
            return game.rounded_up(value), route
        costs = action_costs(case)
        return min((max(costs[b], case.floors[b]), tuple(her.listed[b])) for b in case.anchors)

    def improve(self, found: Search, clock: Search) -> Iterator[None]:
        """Add the cut that does most for the weakest action, while there is one. Pause after each."""
        game, goal = self.case.game, Fraction(self.case.cutoff, self.case.game.unit)
        proposed = _proposed(found, clock, goal)
        alone = [(own.least, own) for own in proposed if own.least is not None]
        if alone and (best := max(alone, key=lambda pair: pair[0]))[0] > game.cost_of(self.bound()):
            step = self._step(best[1])
            self._alone = least_value(game, cut_of(self.case, step[1:])[0]), step
            yield
        proposed = [own for own in proposed if own.least is None]
        while proposed:
            least, action = self._weakest()
            values = [own.base + sum(own.weights.get(e, 0) for e in action) for own in proposed]
            value, bound = max(values), game.cost_of(max(least, self._alone[0]))
            if value <= min(bound + LEAST_GAIN * abs(bound), goal - game.cost_of(game.grain)):
                return
            narrow(self.case, step := self._step(proposed.pop(values.index(value))), goal)
            self._steps.append(step)
            yield

    def _step(self, found: Found) -> Step:
        proposal, flows = found.proposal, iter(found.proposal.reference or ())
        reference = [_shares(group, next(flows)) if group.count else [] for group in self.case.game.classes]
        numbers = ([f"{x:.12g}" for x in own.tolist()] for own in (proposal.prices, proposal.premiums))
        step = ["summed", found.kind, text_of(proposal.pull), *numbers, reference]
        self._bytes += (size := len(json.dumps(step)))
        expect(size <= MAX_LINE_BYTES and self._bytes <= MAX_BYTES / 2, "its cuts would be too long")
        return step


def _shares(group: PlainPlayer, flows: Mapping[tuple[int, ...], float]) -> list[list[Any]]:
    total = sum(flows.values())
    shares = [
        [list(route) if group.trip else group.listed.index(frozenset(route)), int(ONE * (flow / total))]
        for route, flow in sorted(flows.items(), key=lambda item: -item[1])
        if flow > 0
    ]
    shares[0][1] = ONE - sum(share for _, share in shares[1:])  # type: ignore[misc]
    return shares


def _proposed(found: Search, clock: Search, goal: Fraction) -> list[Found]:
    from ..floor.bounding.actions import ActionBounds
    from ..floor.commitments import Commitments

    proposed: list[Found] = []

    def record(proposal: "Proposal", cut: "RouteCut", step: Fraction) -> None:
        least = cut.of(bounds.cutter.weakest(cut)) * step if bounds.mixes and cut.share == 1 else None
        kind = "presence" if cut.share == 1 else text_of(cut.share) if cut.share else "anchor"
        weights = {e: weight * step for e, weight in cut.weights.items()}
        proposed.append(Found(proposal, kind, cut.base * step, weights, least))

    if found.incumbent:
        again = Search(found.task, time.monotonic() + PROPOSING_SHARE * clock.remaining, found.floor, clock)
        again.incumbent = found.incumbent
        with suppress(Stopped, GaveUp, ArithmeticError):
            start = Commitments(found.task, again)
            bounds = ActionBounds(start.leading, start.assignment, again, record)
            for _ in range(ATTEMPTS):
                for _ in bounds.improve(max(start.weights, key=start.weights.__getitem__)):
                    if again.lower >= goal:
                        break
                if not 0 < goal - again.lower < LEAST_GAIN * abs(goal):
                    break
    return proposed
