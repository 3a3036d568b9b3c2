"""One question: is there a better equilibrium in which the leader plays this action at these prices?"""

from collections.abc import Generator, Iterator
from fractions import Fraction

from ...commitment import Finish
from ...contract import GaveUp, Search
from ...problem import Problem
from .box import Box
from .cuts import Cut, mixed_cut, pure_cut
from .tables import Tables

SLICE = 0.5
"""Nominal seconds for a slice of the matching search, and for the first call of CP-SAT."""
SEATING_FROM = 100
"""Singleton followers get the matching search once their classes list this many actions."""
MAX_SEATED = 5000
"""It handles followers one by one, and no more than this many."""
MAX_DEFINITIONS = 1_000_000
"""The most triples of a class, a resource and a load that it links by clauses."""


class Questions:
    """Asks the questions of one task, and keeps the cuts that serve all of them."""

    def __init__(self, search: Search) -> None:
        self.search, self.problem = search, search.task.problem
        self.tables = Tables(self.problem)
        self.cuts: list[Cut] = []
        self.calls = 0
        self.seated = _suits_seating(self.problem)

    @property
    def upper(self) -> Fraction | None:
        """The incumbent's cost in the units of prices."""
        upper = self.search.upper
        return None if upper is None else upper * self.problem.leader_cost.scale

    def settle(self, action: int, floor: int, ceiling: int) -> Iterator[float]:
        """Offer better equilibria until the answer is no: first for pure commitments, then for the rest."""
        mixes = self.search.task.mixed and len(self.problem.leader_actions) > 1
        for pure in (True, False)[: 1 + mixes]:
            box = Box(self.tables, action, floor, ceiling, pure)
            still_open = box.narrow(self.search)
            yield box.effort
            if still_open and self.seated:
                still_open = yield from self._seat(box)
            if still_open:
                yield from self._relax(box, action)

    def _seat(self, box: Box) -> Generator[float, None, bool]:
        """Search the box with matchings. Returns whether a configuration was found."""
        from .seating import Seating

        seating = Seating(box, self._incumbent_loads() or box.high)
        while not seating.refuted and seating.configuration is None:
            yield seating.run(SLICE, self.search)
        if seating.configuration is not None:
            Finish(self.problem, seating.configuration).offer(self.search)
            yield 0.0
        return not seating.refuted

    def _incumbent_loads(self) -> list[int]:
        if self.search.incumbent is None:
            return []
        loads = dict.fromkeys(self.problem.names, 0)
        for placement in self.search.incumbent[0].followers:
            for name in placement.action:
                loads[name] += placement.count
        return list(loads.values())

    def _relax(self, box: Box, action: int) -> Iterator[float]:
        """Offer and cut off solutions of the relaxation, until it has none.

        Probabilities enter the model only once a solution shows that they are needed.
        """
        from ....engines.cpsat import EngineError
        from .relaxation import Relaxation

        search, budget, refined = self.search, SLICE, False
        cuts = [] if box.pure else self.cuts
        while True:
            self.calls += 1
            try:
                relaxation = Relaxation(box, self.upper if refined else None)
                for cut in cuts:
                    relaxation.add(cut)
                seed, workers = search.task.seed + self.calls, search.task.workers
                outcome = relaxation.model.solve(budget, lambda: search.stopped, seed, workers)
            except EngineError as error:
                raise GaveUp(str(error)) from error
            if outcome.values is None:
                budget *= 3
            else:
                finish = Finish(self.problem, relaxation.configuration(outcome.values))
                finish.offer(search)
                refined = not box.pure
                cuts.append(
                    mixed_cut(self.tables, finish, self.upper, search.checkpoint)
                    if refined
                    else pure_cut(self.tables, finish, action)
                )
            yield outcome.seconds
            if outcome.refuted:
                return


def _suits_seating(problem: Problem) -> bool:
    listed = [action[0] for group in problem.classes for action in group.actions]
    return (
        problem.singleton_followers
        and len(listed) >= SEATING_FROM
        and sum(group.size for group in problem.classes) <= MAX_SEATED
        and sum(problem.greatest_load[i] for i in listed) <= MAX_DEFINITIONS
        and sum(problem.greatest_load) * len(problem.names) <= 10 * MAX_DEFINITIONS
    )
