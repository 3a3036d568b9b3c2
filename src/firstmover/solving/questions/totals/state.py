"""The incumbent and the bound that all the parts of a search for a total improve."""

from collections.abc import Iterable, Mapping

from ....checker import Audit
from ....methods.core.contract import NO_REFUNDS, Total
from ....model.profile import Placement, Profile
from ...derived.control import Control
from ...derived.observed import expecting, observation, observed
from ...derived.tolled import tolls_of
from ...running.optimum import Optimum
from ...running.session import Session


class TotalState(Optimum):
    """`counts` players of each class are controlled. It minimises `sign` times their cost, or the total.

    Their own cost holds the tolls that they pay, and the total does not, unless it is `with_tolls`.
    """

    def __init__(
        self,
        session: Session,
        counts: Mapping[str, int],
        only_controlled: bool = False,
        sign: int = 1,
        with_tolls: bool = False,
    ) -> None:
        self.strategy, self.control = session.strategy or (), Control(session.game, counts)
        self.whole = expecting(session.listed, self.strategy, session.game.leader)
        """The followers alone, all selfish."""
        self.split, self._played = self.control.split(self.whole), self.control.split(session.played)
        self.only_controlled, self.sign = only_controlled, sign
        payers = (group.name for group in self.split.followers if not (only_controlled and group.selfish))
        self.refunds = NO_REFUNDS if only_controlled or with_tolls else tolls_of(session.game)
        total = Total(frozenset(payers), sign, self.refunds)
        super().__init__(session, observed(self.split, {}), total=total)

    def audited(self, profile: Profile) -> Audit:
        """Check against the user's own game, with its classes split."""
        return self.audited_in(self._played, Profile(self.strategy, profile.followers))

    def place(self, followers: Iterable[Placement]) -> None:
        """Offer a configuration of the split game."""
        self.offer(observation(self.task.game, followers))
