"""The least or the greatest total cost, when some followers are controlled and the others settle.

`nash` controls nobody, the social optimum everybody, and `steer` some.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from ....methods import portfolio
from ....methods.core.contract import Stopped, running
from ....methods.core.layout import count_options
from ....methods.core.schedule import Job, next_slice
from ....methods.tree.layouts import Layouts
from ....model.costs import roughness
from ....model.game import has_routes
from ...derived.metered import Metered
from ...running.optimum import Optimum, never
from ...running.turns import Work, together
from . import fleet
from .relaxation import social_optimum
from .state import TotalState


class TotalSearch(TotalState):
    """The search, by whichever parts suit the game and the method."""

    def work(self, enough: Callable[[], bool] = never) -> Work:
        """`auto` takes the task as it is. Other methods take games derived from it."""
        parts = [super().work(enough)] if self.session.method == "auto" or has_routes(self.split) else []
        if not has_routes(self.split):
            if self.only_controlled:
                parts.append(fleet.every_placement(self))
            elif not parts:
                parts.append(self._by_observer())
            if self.session.method == "auto" and self.sign > 0 and self._gains_from_optimum():
                parts.append(self._from_social_optimum())
        with suppress(Stopped):
            for _ in together(parts):
                if self.close_enough or enough():
                    return
                yield None
        self.session.root.checkpoint()

    def further_jobs(self) -> Sequence[list[Job]]:
        """The techniques that need a leader, in the game whose leader pays the total."""
        if self.only_controlled:
            return ()
        setup = 4 * self._audit_seconds + 1e-5 * count_options(self.task.problem)
        return [[Job("observer's search", self._observed_jobs(), setup, faith=0.3)]]

    @cached_property
    def _audit_seconds(self) -> float:
        return 3e-5 * sum(len(action) for group in self.task.problem.classes for action in group.actions)

    def _observed_jobs(self) -> Iterator[float]:
        metered = self._metered()
        search = Optimum(self.session, metered.game)
        search.task = replace(search.task, workers=1)
        (jobs,) = portfolio.tabulating(search.task, search, Layouts(search.task.problem, self.checkpoint))
        while jobs and not search.solved:
            before = search.upper
            self._pass_down(search, metered)
            try:
                seconds = next_slice(jobs, search)
            except Stopped:
                self.checkpoint()
                seconds = 0.0
            self._pass_up(search, metered)
            yield seconds + self._audit_seconds * (search.upper != before)

    def _by_observer(self) -> Work:
        """An ordinary search, in the game whose leader pays the total."""
        metered = self._metered()
        search = Optimum(self.session, metered.game)
        for _ in search.work():
            self._pass_up(search, metered)
            yield None
        self._pass_up(search, metered)

    def _metered(self) -> Metered:
        assert self.task.total is not None
        return Metered(self.split, self.task.total, self.checkpoint)

    def _pass_down(self, search: Optimum, metered: Metered) -> None:
        if self.incumbent and self._beats(search.upper, metered):
            search.offer(metered.profile(self.incumbent[0].followers))

    def _pass_up(self, search: Optimum, metered: Metered) -> None:
        profile, lower, upper, exact = search.finding()
        if profile and (self.upper is None or upper + metered.offset < self.upper):
            self.place(metered.original(profile))
        self.raise_bound(lower + metered.offset, exact)
        self.adopt_absence(search)

    def _beats(self, cost: Fraction | None, metered: Metered) -> bool:
        return cost is None or (self.upper is not None and self.upper < cost + metered.offset)

    def _gains_from_optimum(self) -> bool:
        """For singleton followers it is exact at any size. A fleet's plans start from it."""
        problem = self.task.problem
        if (
            portfolio.direct_method(self.task)
            or problem.weighted
            or any(problem.refunds)
            or any(map(roughness, problem.cost.forms))
        ):
            return False
        return problem.singleton_followers or len({group.selfish for group in problem.classes}) > 1

    def _from_social_optimum(self) -> Work:
        """No configuration costs less than the social optimum, which also shows where to send a fleet."""
        followers, bound = yield from social_optimum(self.session, self.whole)
        if not self.only_controlled:
            with running("priced bound"):
                self.raise_bound(bound)
        if followers is not None and self.control.counts:
            yield from fleet.improve(self, followers)
