"""One optimistic search by the session's method, in turns."""

import math
import time
from collections.abc import Callable

from ...checker import Audit
from ...methods import registry
from ...methods.core.bounds import cost_limits
from ...methods.core.contract import GaveUp, Method, Search, Stopped, Task, Total, running
from ...model.errors import GameError
from ...model.game import Game
from ...model.profile import Profile
from .finding import Finding, NoEquilibrium
from .session import Session
from .turns import Work

TURN_SECONDS = 0.1
"""The first turn of `auto`, which goes on where it paused."""
FRESH_TURN_SECONDS = 15.0
"""The longest first turn of the other methods, which start afresh. Their turns double."""
_EARLY_SECONDS = 0.1
"""Such a method that returns this close to the end of its turn has run out of time, not of ideas."""
_SLOW_AUDIT_SECONDS = 0.02


def never() -> bool:
    """The default for `enough`."""
    return False


class Optimum(Search):
    """The optimistic value of one game, the user's or a derived one."""

    def __init__(self, session: Session, game: Game, mixed: bool = False, total: Total | None = None) -> None:
        task = Task(game, mixed, session.seed, session.workers, total)
        self.session, self.method = session, _method(session, task)
        limits = (
            session.limits if game is session.listed else cost_limits(game, session.root.checkpoint, total)
        )
        super().__init__(task, math.inf, limits[0], session.root)
        self.ceiling, self.spent = limits[1], 0.0
        self.alone = False
        """Whether nothing else needs a turn."""
        self._enough, self._exhausted = never, False

    @property
    def turn_over(self) -> bool:
        """Whether this turn's time is up, or it has found enough."""
        return super().turn_over or self._enough()

    @property
    def done(self) -> bool:
        """Whether the bounds are close enough, or the method has no more to give."""
        return self.close_enough or self._exhausted

    def work(self, enough: Callable[[], bool] = never) -> Work:
        """Take turns until it is done, or there is `enough`."""
        while not (self.done or enough()):
            self.take_turn(enough)
            yield None

    def take_turn(self, enough: Callable[[], bool] = never) -> None:
        """Run the method for a while, and stop early once there is `enough`."""
        start, root = time.monotonic(), self.session.root
        root.checkpoint()
        self.deadline = min(root.deadline, start + self._turn_seconds())
        self._enough, self._halted = enough, False
        try:
            self.checkpoint()
            with running(self.session.method):
                self.method.run(self.task, self)
            self._exhausted = not self.turn_over and (
                self._kept is not None or self.remaining > _EARLY_SECONDS
            )
        except Stopped:
            pass
        except GaveUp as reason:
            self.note(str(reason))
            self._exhausted = not self.turn_over
        self.spent += time.monotonic() - start

    def _turn_seconds(self) -> float:
        if self.alone:
            return math.inf
        if self.session.method == "auto":
            return max(TURN_SECONDS, self.spent / 4 if self._kept is not None else self.spent)
        limit = self.session.root.deadline - self.session.start
        return max(min(FRESH_TURN_SECONDS, limit / 4), self.spent)

    def in_users_game(self, profile: Profile) -> Profile | None:
        """What a profile of this search's game stands for, if it may end up in an answer as it is."""
        return profile if self.task.game is self.session.listed else None

    def audited(self, profile: Profile) -> Audit:
        """If checking is slow, check against the user's game now too, and not after the deadline."""
        start, found = time.monotonic(), super().audited(profile)
        slow = time.monotonic() - start > _SLOW_AUDIT_SECONDS
        if slow and not found.problems and (self.upper is None or found.leader_cost < self.upper):
            if self.task.game is self.session.played:
                self.session.remember(profile, found)
            elif shown := self.in_users_game(profile):
                self.session.audited(shown)
        return found

    def adopt_bound(self, wider: Search) -> None:
        """Take the bound of a search over more profiles, with the credit for it."""
        _, lower, exact = wider.snapshot()
        with running(wider.bound_by):
            self.raise_bound(lower, exact)
        self.adopt_absence(wider)

    def adopt_absence(self, wider: Search) -> None:
        """If a search over the same equilibria, or more, has proved that there is none, neither has this."""
        if wider.no_equilibrium:
            with running(wider.bound_by):
                self.prove_optimal()
            assert self.no_equilibrium, "There is an equilibrium, though a search proved that there is none."

    def note(self, message: str) -> None:
        """Tell the user something about the run, once."""
        self.session.root.note(message)

    def finding(self) -> Finding:
        """The incumbent and the bounds."""
        incumbent, lower, exact = self.snapshot()
        if self.no_equilibrium:
            return NoEquilibrium(None, self.floor, max(self.floor, self.ceiling))
        if incumbent is None:
            return Finding(None, lower, max(lower, self.ceiling), exact)
        return Finding(
            self.in_users_game(incumbent[0]) or incumbent[0], lower, incumbent[1].leader_cost, exact
        )


def _method(session: Session, task: Task) -> Method:
    """An obstacle in a derived game need not be true of the user's, and a later one may meet another."""
    if task.game is session.listed:
        return registry.applicable(session.method, task)
    method = registry.load(session.method)
    if reason := method.obstacle(task):
        raise GameError(
            f"The method {session.method} does not apply to the game that this question derives from yours: "
            f"{reason}. Use auto, which applies to every game."
        )
    return method
