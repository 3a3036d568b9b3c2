"""`summed` steps: run the summed bound again, and keep those of its proposals that raise the checked bound."""

import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ...verify.case import Case
from ...verify.game import ONE, PlainPlayer
from ...verify.leader import action_costs, route_cuts
from ...verify.steps import narrow
from ...verify.text import text_of
from ..core.contract import GaveUp, Search, Stopped
from .narrowing import Step

if TYPE_CHECKING:
    from ..floor.bounding.certificate import Proposal

PROPOSING_SHARE = 0.4
"""Of the time that is left. The rest is for checking the proposals."""
LEAST_GAIN = Fraction(1, 5000)
"""A cut that raises the bound by a smaller share is not worth its time, unless it reaches the goal."""


class Cuts:
    """The cuts that `steps` add to a case."""

    def __init__(self, case: Case) -> None:
        self.case, self.steps = case.copy(), list[Step]()

    def floors(self) -> list[int]:
        """The least that each listed action costs her."""
        return list(map(max, action_costs(self.case), self.case.floors))

    def weakest(self) -> tuple[int, tuple[int, ...]]:
        """The least bound on any action that may be the anchor, and that action's resources."""
        game, her = self.case.game, self.case.game.leader
        if her.trip:
            value, route = game.roads.weakest(her.trip, route_cuts(self.case))
            return game.rounded_up(value), route
        floors = self.floors()
        return min((floors[b], tuple(her.listed[b])) for b in self.case.anchors)

    def improve(self, found: Search, clock: Search) -> Iterator[None]:
        """Add the proposal that does most for the weakest action, while there is one. Pause after each."""
        game, goal = self.case.game, Fraction(self.case.cutoff, self.case.game.unit)
        proposals = _proposals(found, clock, goal)
        while proposals:
            least, action = self.weakest()
            values = [base + sum(weights.get(e, 0) for e in action) for _, base, weights in proposals]
            value, bound = max(values), game.cost_of(least)
            if value <= min(bound + LEAST_GAIN * abs(bound), goal - game.cost_of(game.grain)):
                return
            step = self._step(proposals.pop(values.index(value))[0])
            narrow(self.case, step, goal)
            self.steps.append(step)
            yield

    def _step(self, proposal: "Proposal") -> Step:
        flows = iter(proposal.reference or ())
        reference = [_shares(group, next(flows)) if group.count else [] for group in self.case.game.classes]
        prices, premiums = (
            [f"{x:.12g}" for x in own.tolist()] for own in (proposal.prices, proposal.premiums)
        )
        return ["summed", text_of(proposal.pull), prices, premiums, reference]


def _shares(group: PlainPlayer, flows: Mapping[tuple[int, ...], float]) -> list[list[Any]]:
    total = sum(flows.values())
    shares = [
        [list(route) if group.trip else group.listed.index(frozenset(route)), int(ONE * (flow / total))]
        for route, flow in sorted(flows.items(), key=lambda item: -item[1])
        if flow > 0
    ]
    shares[0][1] = ONE - sum(share for _, share in shares[1:])  # type: ignore[misc]
    return shares


def _proposals(
    found: Search, clock: Search, goal: Fraction
) -> list[tuple["Proposal", Fraction, dict[int, Fraction]]]:
    """Each with the base and the weights that the summed bound has found for it."""
    from ..floor.bounding.actions import ActionBounds, RouteCut
    from ..floor.commitments import Commitments

    proposals = []

    class RecordedBounds(ActionBounds):
        def _cut(self, proposal: "Proposal") -> RouteCut:
            cut = super()._cut(proposal)
            proposals.append(
                (proposal, cut.base * self.step, {e: w * self.step for e, w in cut.weights.items()})
            )
            return cut

    if found.incumbent and found.task.has_equilibria:
        again = Search(found.task, time.monotonic() + PROPOSING_SHARE * clock.remaining, found.floor, clock)
        again.incumbent = found.incumbent
        with suppress(Stopped, GaveUp):
            start = Commitments(found.task, again)
            route = max(start.weights, key=start.weights.__getitem__)
            for _ in RecordedBounds(start.leading, start.assignment, again).improve(route):
                if again.lower >= goal:
                    break
    return proposals
