"""One question: is there a better equilibrium whose cheapest leader action is this, at these prices?"""

from collections.abc import Generator, Iterator
from fractions import Fraction
from math import ceil

from ...core.commitment import Finish
from ...core.contract import GaveUp, Search
from ...core.layout import Layout
from ...core.problem import Problem
from ...tree.finishing import Nogood, finish_leaf
from .box import Box
from .rows import Rows

SLICE = 0.5
"""Nominal seconds for a slice of the matching search, and for the first call of CP-SAT."""
MAX_DEFINITIONS = 50_000_000
"""The most pairs of an action and a threshold, before a box narrows them a hundredfold."""


class Questions:
    """Asks the questions of one task, and keeps the nogoods that serve all of them."""

    def __init__(self, search: Search) -> None:
        self.search, self.problem = search, search.task.problem
        self.rows = Rows(Layout(self.problem, checkpoint=search.checkpoint))
        self.nogoods: list[Nogood] = []
        self.calls = 0
        self._presolve = False
        """A refutation needs a run without presolve anyway, so that is the only one until it times out."""
        self.seated = _suits_seating(self.problem)

    @property
    def upper(self) -> Fraction | None:
        """The incumbent's cost in the units of prices."""
        upper = self.search.upper
        return None if upper is None else upper * self.problem.leader_cost.scale

    def lower(self, action: int) -> int:
        """Committing to it has no equilibrium at a lower price that beats the incumbent."""
        return ceil(self.search.anchor_bound(action) * self.problem.leader_cost.scale)

    def settle(self, action: int, lowest: int, highest: int) -> Iterator[float]:
        """Offer better equilibria until the answer is no: first for pure commitments, then for the rest."""
        mixes = self.search.task.mixed and len(self.problem.leader_actions) > 1
        if (lower := self.lower(action)) <= highest:
            yield from self._settle(action, lowest if self.seated else max(lowest, lower), highest, True)
        if mixes:
            yield from self._settle(action, lowest, highest, False)

    def _settle(self, action: int, lowest: int, highest: int, pure: bool) -> Iterator[float]:
        """A higher `lowest` tightens a mixed box, so one that the matchings leave open is halved."""
        box = Box(self.rows, action, lowest, highest, pure, self.upper)
        still_open = yield from box.narrow()
        if still_open and self.seated:
            still_open = yield from self._seat(box)
        if still_open and self.seated and not pure and len(prices := box.prices()) > 1:
            middle = prices[len(prices) // 2]
            yield from self._settle(action, prices[0], middle - 1, pure)
            yield from self._settle(action, middle, highest, pure)
        elif still_open:
            yield from self._relax(box, action)

    def _seat(self, box: Box) -> Generator[float, None, bool]:
        """Search the box with matchings. Returns whether a configuration was found."""
        from .seating import Seating

        seating = Seating(box, self._incumbent_loads() or box.high, self.search.checkpoint)
        while not seating.refuted and seating.configuration is None:
            guessed, seconds = seating.guess, seating.run(SLICE, self.search)
            if seating.guess is not guessed and seating.guess:
                Finish(self.problem, seating.guess).offer(self.search)
            yield seconds
        if seating.configuration is not None:
            Finish(self.problem, seating.configuration).offer(self.search)
            yield 0.0
        return not seating.refuted

    def _incumbent_loads(self) -> list[int]:
        if self.search.incumbent is None:
            return []
        return [self.search.incumbent[1].loads[name] for name in self.problem.names]

    def _relax(self, box: Box, action: int) -> Iterator[float]:
        """Offer and cut off solutions of the relaxation, until it has none.

        Probabilities enter the model only once a solution shows that they are needed.
        """
        from ....engines.cpsat import EngineError
        from .relaxation import Relaxation

        search, budget, refined = self.search, SLICE, False
        nogoods = [] if box.pure else self.nogoods
        while True:
            self.calls += 1
            try:
                relaxation = Relaxation(box, self.upper if refined else None)
                for nogood in nogoods:
                    relaxation.forbid(nogood)
                seed, workers = search.task.seed + self.calls, search.task.workers
                outcome = relaxation.model.solve(
                    budget, lambda: search.stopped or search.turn_over, seed, workers, self._presolve
                )
            except EngineError as error:
                raise GaveUp(str(error)) from error
            if outcome.values is None:
                budget *= 1 if search.turn_over else 3
                self._presolve |= not outcome.refuted
            else:
                configuration, refined = relaxation.configuration(outcome.values), not box.pure
                nogoods.append(
                    finish_leaf(self.rows.layout, configuration, action if box.pure else None, search)
                )
            yield outcome.seconds
            if outcome.refuted:
                return


def _suits_seating(problem: Problem) -> bool:
    listed = [[action[0] for action in group.actions] for group in problem.classes]
    return (
        problem.singleton_followers
        and not problem.weighted
        and sum(len(own) * sum(problem.greatest_load[i] for i in own) for own in listed) <= MAX_DEFINITIONS
    )
