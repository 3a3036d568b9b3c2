"""The leader's actions one at a time, each with a search for its best or its worst equilibrium."""

from fractions import Fraction
from functools import cache

from ...methods.core.contract import running
from ...model.costs import cost_range
from ...model.parts import Action
from ...model.profile import Choice, Profile
from ..derived.observed import leader_price, observation
from ..running.finding import Finding
from ..running.session import FIRST_BOUNDS, Session
from .extremes import Extreme


def action_limits(
    session: Session, actions: tuple[Action, ...], quickly: bool = False
) -> list[tuple[Fraction, Fraction]]:
    """What each action costs the leader, at least and at most, in any equilibrium.

    `quickly`, it does without the load windows, which take seconds on a large game.
    """
    loads = session.possible_loads if quickly else session.leader_loads

    @cache
    def extremes(name: str) -> tuple[Fraction, Fraction]:
        session.root.checkpoint()
        return cost_range(leader_price(session.game, name), *loads[name])

    def total(action: Action, end: int) -> Fraction:
        return sum((extremes(name)[end] for name in action), Fraction(0))

    return [(total(action, 0), total(action, 1)) for action in actions]


class Candidate:
    """One action of the leader, and what is known of its best or its `worst` equilibrium."""

    def __init__(
        self,
        session: Session,
        action: Action,
        limits: tuple[Fraction, Fraction],
        worst: bool,
        tolerance: Fraction = Fraction(0),
    ) -> None:
        self.session, self.action, self.worst, self.tolerance = session, action, worst, tolerance
        self.finding = Finding(None, *limits)
        """As of the end of the last turn."""
        self.open, self.spent = True, 0.0
        self._search: Extreme | None = None
        self._bound_by = FIRST_BOUNDS

    @property
    def bound_by(self) -> str:
        """The technique behind the bound that no equilibrium shows."""
        return search.bound_by if (search := self._search) else self._bound_by

    def take_turn(self, cutoff: Fraction | None) -> None:
        """The first turn ends with an equilibrium, a later one once the action costs `cutoff` or more."""
        search = self._begun()
        first = search.upper is None

        def enough() -> bool:
            if (upper := search.upper) is None:
                return False
            return first or (cutoff is not None and (-upper if self.worst else search.lower) >= cutoff)

        search.take_turn(enough)
        self.finding, self.open, self.spent = self.latest(), not search.done, search.spent

    def offer(self, profile: Profile) -> None:
        """Take an equilibrium under this action that another search found."""
        search = self._begun()
        search.offer(observation(search.task.game, profile.followers))
        self.finding = self.latest()

    def close(self) -> None:
        """Keep the finding, and free the search."""
        self._bound_by, self.open, self._search = self.bound_by, False, None

    def latest(self) -> Finding:
        """The finding at this moment, also in the middle of a turn."""
        found = search.finding() if (search := self._search) else None
        return found if found and (found.profile or found.no_equilibrium) else self.finding

    def _begun(self) -> Extreme:
        if self._search is None:
            search = Extreme(self.session, (Choice(self.action, Fraction(1)),), self.worst)
            with running(FIRST_BOUNDS):
                search.raise_bound(-self.finding.upper if self.worst else self.finding.lower)
            search.tolerance, self._search = self.tolerance, search
        return self._search
