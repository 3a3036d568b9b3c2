"""The tolls and their baseline, which share the time and what they find."""

import time
from collections.abc import Collection, Iterator
from copy import copy
from fractions import Fraction
from itertools import chain

from ....methods.core.contract import Stopped
from ....methods.core.names import ENUMERATION, INTEGER_PROGRAM
from ....methods.floor.assignment.curves import real
from ....methods.floor.assignment.settling import BOTH
from ....methods.special.enumeration import count_configurations
from ....methods.tolls import complete, exact
from ....methods.tolls.conditions import Conditions
from ....methods.tolls.descent import Descent
from ....methods.tolls.finish import Plan, least_tolls
from ....methods.tolls.setting import Setting, Tolls
from ....methods.tolls.social_bound import social_bound
from ....model.errors import GameError
from ....model.game import has_routes
from ....model.parts import ExtraCosts
from ...running.finding import Finding
from ...running.session import Session
from ...running.turns import Work, together
from ..totals.search import TotalSearch
from .state import TollState

TINY = 300
"""Fewer configurations than this are all tried at once."""
LAST_RESORT = 10**7
"""Fewer than this are all tried if the integer program does not end the search."""
_MARKED = 1e-4
"""Tolls that take this share off the total are kept at once. Others first have their revenue brought down."""
_SHARE = 6
"""The tolls get this many times the time of the baseline."""
_HEAD_START_SECONDS = 2.0

Plans = Iterator[Plan | None]


class TollSearch:
    """No tolls beat the social optimum, and no baseline beats the best tolls."""

    def __init__(self, session: Session, on: Collection[str], tolerance: Fraction) -> None:
        self.best, self._on = TollState(session), on
        self._auto = copy(session)
        self._auto.method = "auto"
        self.baseline = TotalSearch(self._auto, {})
        self.best.tolerance = self.baseline.tolerance = tolerance
        self.ended_at: float | None = None
        """When the search for the tolls ended."""

    def findings(self) -> dict[str, Finding]:
        """The bounds of both."""
        return {"tolls": self.best.finding(), "baseline": self.baseline.finding()}

    def work(self) -> Work:
        """The baseline finds an equilibrium, lets the tolls start, and goes on when they are found."""
        parts = [
            self.baseline.work(lambda: bool(self.baseline.incumbent)),
            self._seek(),
            self.baseline.work(),
        ]
        for _ in together(parts, delays=[0, 0, _HEAD_START_SECONDS / _SHARE], shares=[1, _SHARE, 1]):
            self.best.keep_untolled(self.baseline)
            self.baseline.adopt_bound(self.best)
            yield None

    def _seek(self) -> Work:
        session = self.best.session
        setting = Setting(self.best.untolled, self._on, session.root.checkpoint)
        listed = not has_routes(session.listed)
        parts: dict[str, tuple[Plans, float]]
        if session.method == "enumerate" or (listed and count_configurations(setting.problem, TINY) < TINY):
            parts = {ENUMERATION: (complete.by_enumeration(setting, self.best), 1)}
        elif not setting.allowed:
            parts = {"search for the baseline": (self._as_baseline(), 1)}
        else:
            parts = {
                "descent": (Descent(setting, self.best).plans(), 1 if listed else 3),
                "search for the social optimum": (self._optima(setting), 1),
                **({INTEGER_PROGRAM: (self._complete(setting), 2)} if listed else {}),
            }
        works = [self._guarded(name, plans) for name, (plans, _) in parts.items()]
        yield from together(works, shares=[share for _, share in parts.values()])
        self.ended_at = time.monotonic()

    def _guarded(self, name: str, plans: Plans) -> Work:
        """One that fails is reported, and the others go on. A wrong proof ends them all."""
        try:
            yield from self.finished(plans)
        except (Stopped, AssertionError, GameError):
            raise
        except Exception as failure:
            self.best.note(
                f"The {name} stopped ({type(failure).__name__}: {failure}). What it found is kept."
            )

    def _as_baseline(self) -> Plans:
        """No toll can change anything."""
        for _ in chain(self.baseline.work(), [None]):
            self.best.adopt_bound(self.baseline)
            yield None

    def _optima(self, setting: Setting) -> Plans:
        """Tolls may sustain the social optimum. In a large game a test is slow, so it waits for a proof.

        A crowd on a network gets no proof, and so only the bound is sought.
        """
        optimum = TotalSearch(self._auto, {group.name: group.count for group in self._auto.game.followers})
        tested, cheap, city = None, exact.suits(setting), has_routes(self._auto.listed) and not setting.few
        steps = social_bound(optimum) if city else optimum.work(lambda: self.best.close_enough)
        for _ in chain(steps, [None]):
            self.best.adopt_bound(optimum)
            plan, incumbent, upper = None, optimum.incumbent, self.best.upper
            if incumbent and incumbent is not tested and (cheap or optimum.solved):
                tested = incumbent
                if upper is None or incumbent[1].leader_cost < upper:
                    plan = Plan(Conditions(setting, setting.placed(incumbent[0].followers)))
            yield plan

    def _complete(self, setting: Setting) -> Plans:
        yield from complete.by_integer_program(setting, self.best)
        if not self.best.solved and count_configurations(setting.problem, LAST_RESORT) < LAST_RESORT:
            yield from complete.by_enumeration(setting, self.best)

    def finished(self, plans: Plans) -> Work:
        """A plan that is begun is finished, even if the bounds meet meanwhile."""
        while not self.best.close_enough and (plan := next(plans, False)) is not False:
            if isinstance(plan, Plan):
                if plan.tolls is not None and self._is_marked(plan.conditions):
                    self._keep(plan.conditions, plan.tolls, lowest=False)
                if (tolls := (yield from least_tolls(plan))) is not None:
                    self._keep(plan.conditions, tolls, lowest=tolls is not plan.tolls)
            yield None

    def _is_marked(self, conditions: Conditions) -> bool:
        if conditions.setting.few or (upper := self.best.upper) is None:
            return not conditions.setting.few
        return conditions.assignment.paid(BOTH) < real(upper) - _MARKED * abs(real(upper))

    def _keep(self, conditions: Conditions, tolls: Tolls, lowest: bool) -> None:
        names = conditions.network.graph.names
        named = ExtraCosts({names[i]: toll for i, toll in sorted(tolls.items())})
        self.best.keep(conditions.profile({}).followers, named, lowest)
