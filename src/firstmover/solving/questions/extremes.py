"""The best or the worst equilibrium for the leader, once she has committed."""

from ...model.profile import Choice, Profile
from ..derived.observed import committed
from ..running.session import Finding, Optimum, Session


class Extreme(Optimum):
    """The worst equilibrium is the best one for the leader's negated costs, so its bounds change sides."""

    def __init__(self, session: Session, strategy: tuple[Choice, ...], worst: bool) -> None:
        super().__init__(session, committed(session.listed, strategy, -1 if worst else 1))
        self.strategy, self.worst = strategy, worst

    def finding(self) -> Finding:
        """The incumbent and the bounds, in the user's game."""
        profile, lower, upper, exact = super().finding()
        if self.worst:
            lower, upper = -upper, -lower
        return Finding(profile and Profile(self.strategy, profile.followers), lower, upper, exact)
