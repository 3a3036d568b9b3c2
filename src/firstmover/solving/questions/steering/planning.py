"""The plan and its baseline, which share the time and what they find."""

import time
from collections.abc import Mapping
from copy import copy
from fractions import Fraction

from ....model.game import has_routes
from ...running.finding import Finding
from ...running.session import Session
from ...running.turns import Work, together
from ..totals.search import TotalSearch
from ..totals.state import TotalState
from .limited import LimitedSearch, place_equilibrium

_PLAN_SHARE = 5
"""The plan gets this many times the time of the baseline."""


class Planning:
    """Doing nothing is one of the plans. So it is an incumbent for the plan, whose bound holds for it too."""

    def __init__(
        self,
        session: Session,
        counts: Mapping[str, int],
        only_controlled: bool,
        limit: Fraction | None,
        tolerance: Fraction,
    ) -> None:
        yours = sum(counts.values())
        self.plan: TotalState = TotalSearch(session, counts, only_controlled)
        self.plan.tolerance = tolerance
        if yours and limit is not None:
            self.plan = LimitedSearch(session, counts, only_controlled, limit, unlimited=self.plan)
        self.baseline: TotalState = self.plan
        everyone_pays = not only_controlled or yours == sum(c.count for c in session.game.followers)
        by_auto = copy(session)  # the method that suits the plan need not apply to its baseline
        by_auto.method = "auto"
        if yours and everyone_pays:
            self.baseline = TotalSearch(by_auto, {}, with_tolls=only_controlled)
        elif yours:
            self.baseline = LimitedSearch(by_auto, counts, True, Fraction(0))
        self.plan.tolerance = self.baseline.tolerance = tolerance
        self.planned_at: float | None = None
        """When the search for the plan ended."""

    def findings(self) -> dict[str, Finding]:
        """The bounds of both."""
        return {"plan": self.plan.finding(), "baseline": self.baseline.finding()}

    def work(self) -> Work:
        """The baseline goes on when the plan is done."""
        if self.baseline is self.plan:
            yield from self.plan.work()
            return
        for _ in together([self.baseline.work(), self._plan()], shares=[1, _PLAN_SHARE]):
            self._pass_on()
            yield None
        if isinstance(self.baseline, LimitedSearch):
            yield from self.baseline.through_equilibria()
            self._pass_on()

    def _plan(self) -> Work:
        yield from self.plan.work()
        self.planned_at = time.monotonic()

    def _pass_on(self) -> None:
        """On a network an incumbent prunes nothing and takes long to check, so it waits for the answer."""
        plan, baseline = self.plan, self.baseline
        incumbent = None if has_routes(plan.split) else baseline.incumbent
        if incumbent and (plan.upper is None or incumbent[1].leader_cost < plan.upper):
            place_equilibrium(plan, incumbent[1], baseline.control.origins)
        baseline.adopt_bound(plan)
