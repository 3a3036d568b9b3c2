"""What every question shares: the options, the clock, its optimistic searches and the audited answer."""

import math
import time
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Protocol

from ...checker import Audit, audit
from ...methods import registry
from ...methods.auto.load_windows.windows import load_windows
from ...methods.bounds import cost_limits
from ...methods.contract import GaveUp, Search, Stopped, Task
from ...methods.route_search.expand import listed
from ...model.game import Game, greatest_loads, has_routes
from ...model.profile import Profile
from ...model.result import Progress, Result, Status
from .options import deadline_after, engine_seed, worker_count
from .supervisor import supervise

_EARLY_SECONDS = 0.1
"""A method that returns this close to its deadline has run out of time, not of ideas."""


class Finding(NamedTuple):
    """An equilibrium of the user's game, if one is known, and bounds on the value that was asked for."""

    profile: Profile | None
    lower: Fraction
    upper: Fraction
    exact: bool = True


class Question(Protocol):
    """Work that can be given time in several turns. Another thread may read what it has found."""

    @property
    def done(self) -> bool:
        """Whether more time would not help."""

    def advance(self, deadline: float) -> None:
        """Work until done, or until `deadline`."""


class Session:
    """One call of a question. `game` is the user's, and `listed` has its routes listed if they are few."""

    def __init__(
        self, game: Game, method: str, time_limit: float | None, workers: int | None, seed: int
    ) -> None:
        self.start, deadline = time.monotonic(), deadline_after(time_limit)
        self.game, self.method = game, method
        self.seed, self.workers = engine_seed(seed), worker_count(workers)
        registry.load(method)
        self.listed = listed(game) or game
        self.root = Search(Task(self.listed, False, self.seed, self.workers), deadline, Fraction(0))
        self.interrupted = False
        self._audits: dict[Profile, Audit] = {}

    @cached_property
    def limits(self) -> tuple[Fraction, Fraction]:
        """A floor and a ceiling on the game's value, for any commitment and tie rule."""
        return cost_limits(self.listed)

    @cached_property
    def leader_loads(self) -> dict[str, tuple[int, int]]:
        """The range of loads that the leader can meet on each resource in any equilibrium."""
        if self.method == "auto" and not has_routes(self.listed):
            problem = self.root.task.problem
            if problem.singleton_followers and problem.increasing:
                windows = zip(problem.names, load_windows(problem, self.root.checkpoint), strict=True)
                return {name: (low + 1, high + 1) for name, (low, high) in windows}
        return {name: (1, max(1, load)) for name, load in greatest_loads(self.listed).items()}

    def run(
        self,
        questions: Sequence[Question],
        tick: Callable[[], None] | None = None,
        after_turn: Callable[[], None] = lambda: None,
    ) -> None:
        """Give each question in turn an equal share of the time left, then hand out what remains."""

        def work() -> None:
            while waiting := [question for question in questions if not question.done]:
                for turn, question in enumerate(waiting):
                    self.root.checkpoint()
                    question.advance(share_of(self.root.deadline, len(waiting) - turn))
                    after_turn()

        self.interrupted = supervise(work, self.root, tick)

    def remember(self, profile: Profile, found: Audit) -> None:
        """Keep an audit against the user's game, which spares a second one after Ctrl-C."""
        self._audits[profile] = found

    def audited(self, profile: Profile) -> Audit:
        """Check an equilibrium against the user's own game. Anything else is a bug."""
        if profile not in self._audits:
            self.remember(profile, audit(self.game, profile))
        if (found := self._audits[profile]).problems:
            raise AssertionError(f"A reduction gave a profile that is no equilibrium. {found.problems[0]}")
        return found

    @property
    def seconds(self) -> float:
        """The time since the question was asked."""
        return round(time.monotonic() - self.start, 6)

    def result(
        self, finding: Finding, commitment: str, ties: str, history: Sequence[Progress] = ()
    ) -> Result:
        """The finding as the user gets it."""
        profile = finding.profile
        found = self.audited(profile) if profile else None
        return Result(
            status=status_of(finding, found.leader_cost if found else None),
            proof="exact" if finding.exact else "numeric",
            leader_cost=found.leader_cost if found else None,
            lower_bound=finding.lower,
            upper_bound=finding.upper,
            leader_strategy=profile.leader_strategy if profile else None,
            followers=profile.followers if profile else None,
            loads=found.loads if found else None,
            commitment=commitment,
            ties=ties,
            method=self.method,
            seconds=self.seconds,
            history=tuple(history),
            notes=tuple(self.root.notes),
            interrupted=self.interrupted,
        )


def share_of(deadline: float, parts: int) -> float:
    """The moment at which the first of so many equal parts of the time left ends."""
    now = time.monotonic()
    return deadline if parts == 1 else now + (deadline - now) / parts


def status_of(finding: Finding, cost: Fraction | None) -> Status:
    """What is proved about a finding whose profile the checker priced at `cost`."""
    if cost is None:
        return "unknown"
    if not finding.lower <= cost <= finding.upper:
        raise AssertionError("The cost of the equilibrium shown lies outside its bounds.")
    return "optimal" if finding.lower == finding.upper else "feasible"


class Optimum(Search):
    """The optimistic value of one game, the user's or a derived one, by the session's method."""

    def __init__(self, session: Session, game: Game, mixed: bool = False) -> None:
        task = Task(game, mixed, session.seed, session.workers)
        self._session, self._method = session, registry.applicable(session.method, task)
        floor, self._ceiling = session.limits if game is session.listed else cost_limits(game)
        super().__init__(task, math.inf, floor, session.root)
        self._enough: Callable[[], bool] = lambda: False
        self._spent = False

    @property
    def turn_over(self) -> bool:
        """Whether this turn's time is up, or it has found enough."""
        return super().turn_over or self._enough()

    @property
    def done(self) -> bool:
        """Whether the bounds have met, or the method has no more to give."""
        return self.solved or self._spent

    def advance(self, deadline: float, enough: Callable[[], bool] = lambda: False) -> None:
        """Start the method from the incumbent and bound so far, and stop early once there is `enough`."""
        self.deadline, self._enough, self._halted = deadline, enough, False
        try:
            self.checkpoint()
            self._method.run(self.task, self)
        except Stopped:
            return
        except GaveUp as reason:
            self.note(str(reason))
        self._spent = self.remaining > _EARLY_SECONDS and not enough()

    def note(self, message: str) -> None:
        """Tell the user something about the run, once."""
        self._session.root.note(message)

    def progress(self) -> Progress:
        """The bounds at this moment."""
        return Progress(self._session.seconds, self.lower, self.upper)

    def finding(self) -> Finding:
        """The incumbent and the bounds, in this search's own game."""
        incumbent, lower, exact = self.snapshot()
        if incumbent is None:
            return Finding(None, lower, max(lower, self._ceiling), exact)
        if self.task.game is self._session.game:
            self._session.remember(*incumbent)
        return Finding(incumbent[0], lower, incumbent[1].leader_cost, exact)
