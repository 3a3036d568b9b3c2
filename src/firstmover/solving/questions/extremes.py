"""The best or the worst equilibrium for the leader, once she has committed."""

from ...model.profile import Choice, Profile
from ..derived.observed import expecting, leader_price, observed, presence_of
from ..running.finding import Finding
from ..running.optimum import Optimum
from ..running.session import Session


class Extreme(Optimum):
    """The worst equilibrium is the best one for the leader's negated costs, so its bounds change sides."""

    def __init__(self, session: Session, strategy: tuple[Choice, ...], worst: bool) -> None:
        self.strategy, self.worst = strategy, worst
        game, sign = session.game, -1 if worst else 1
        prices = {name: leader_price(game, name, sign * p) for name, p in presence_of(strategy).items()}
        super().__init__(session, observed(expecting(session.listed, strategy, game.leader), prices))

    def in_users_game(self, profile: Profile) -> Profile:
        """The same followers, under the commitment."""
        return Profile(self.strategy, profile.followers)

    def finding(self) -> Finding:
        """The incumbent and the bounds, in the user's game."""
        return super().finding().negated() if self.worst else super().finding()
