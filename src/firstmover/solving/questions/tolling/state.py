"""The best tolls so far, with the equilibrium that they sustain."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import cast

from ....checker import Audit
from ....model.parts import ExtraCosts
from ....model.profile import Placement, Profile
from ...derived.observed import observation
from ...derived.tolled import with_tolls
from ...running.session import Session
from ..totals.state import TotalState


@dataclass(frozen=True)
class Tolled(Profile):
    """An equilibrium once `tolls` are added. `lowest` says whether their revenue has been brought down."""

    tolls: ExtraCosts
    lowest: bool


class TollState(TotalState):
    """Its incumbent is `Tolled`, and its bounds are on the least total under any allowed tolls."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, {})
        self.untolled = self.task
        self.task = replace(self.task, total=None)  # the refunds vary, so `audited` gives the total
        self._checked: Audit

    def audited(self, profile: Profile) -> Audit:
        """The findings that `keep` has just made."""
        return self._checked

    def keep(
        self, followers: Iterable[Placement], tolls: ExtraCosts, lowest: bool, found: Audit | None = None
    ) -> None:
        """Check an equilibrium under tolls, unless it was `found` to be one. Ties go to the lower revenue."""
        profile = Tolled(**vars(observation(self.task.game, followers)), tolls=tolls, lowest=lowest)
        found = found or self.audited_in(
            with_tolls(self.session.played, tolls), Profile((), profile.followers)
        )
        total = found.total
        with self._lock:
            self._checked = replace(found, leader_cost=total)
            self.offer(profile)
            if total == self.upper and found.revenue(tolls) <= self._revenue():
                self.incumbent = profile, self._checked

    def keep_untolled(self, baseline: TotalState) -> None:
        """Adding no toll is one of the choices."""
        if incumbent := baseline.incumbent:
            profile, found = incumbent
            with self.unchanged() as tolled:
                if tolled is None or (found.leader_cost, 0) < (self.upper, len(tolled.tolls)):
                    self.keep(profile.followers, ExtraCosts({}), True, found)

    @contextmanager
    def unchanged(self) -> Iterator[Tolled | None]:
        """The incumbent, which no other thread replaces meanwhile."""
        with self._lock:
            yield cast(Tolled, self.incumbent[0]) if self.incumbent else None

    def _revenue(self) -> Fraction:
        assert self.incumbent is not None
        return self.incumbent[1].revenue(cast(Tolled, self.incumbent[0]).tolls)
