"""The contract of a method: say whether it applies, then improve the incumbent and the bound."""

import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, Protocol, TypeVar

from ...checker import Audit, audit
from ...model.existence import why_equilibria_exist
from ...model.game import Game, has_routes, is_weighted
from ...model.parts import ExtraCosts
from ...model.profile import Profile
from ...model.result import Progress
from . import kernel_errors
from .problem import NO_REFUNDS, Problem

Work = TypeVar("Work")
UNLISTED = "it needs listed actions, and this network has too many routes"
TECHNIQUE: ContextVar[str] = ContextVar("technique", default="derived search")
"""What this thread is running. A bound that it raises is credited to that."""


@contextmanager
def running(technique: str) -> Iterator[None]:
    """Name the technique that raises the bounds within."""
    token = TECHNIQUE.set(technique)
    try:
        yield
    finally:
        TECHNIQUE.reset(token)


class Stopped(Exception):
    """Unwinds a method when time is up, the user has interrupted, or the bounds have met."""


class GaveUp(Exception):
    """A method or its engine cannot go on. The message says why, and the incumbent and bound still hold."""


class Total(NamedTuple):
    """An objective: `sign` times what the followers of the classes named in `payers` pay together.

    Each counts `weight` times.
    """

    payers: frozenset[str]
    sign: int = 1
    refunds: ExtraCosts = NO_REFUNDS
    """The part of each resource's cost that is a toll, and so is left out. Then everyone is a payer."""

    def of(self, found: Audit) -> Fraction:
        """Its value in an audited profile."""
        return self.sign * (found.paid_by(self.payers) - found.revenue(self.refunds))


@dataclass(frozen=True)
class Task:
    """Find the leader's best commitment with optimistic ties. Other questions are reduced to this.

    With a `total`, she has one action that nobody else uses, and that objective stands in for her cost.
    Only techniques made for totals are given such a task. The game holds no tolls but in its costs.
    """

    game: Game
    mixed: bool = True
    seed: int = 0
    workers: int = 1
    total: Total | None = None

    @cached_property
    def problem(self) -> Problem:
        """The numbered form, for a game whose actions are listed."""
        return Problem(self.game, refunds=self.total.refunds if self.total else NO_REFUNDS)

    @cached_property
    def has_equilibria(self) -> bool:
        """Whether every commitment is sure to have one, so that best responses end."""
        return why_equilibria_exist(self.game) is not None

    def pure(self) -> "Task":
        """The same for pure commitments and one worker."""
        task = replace(self, mixed=False, workers=1)
        vars(task)["problem"] = self.problem
        return task


def outside_the_paper(task: Task) -> str | None:
    """Why a method for the paper's model, with listed actions and no weights, does not apply."""
    if has_routes(task.game):
        return UNLISTED
    return "it needs every follower to have the weight 1" if is_weighted(task.game) else None


def within(lower: Fraction, upper: Fraction | None, tolerance: Fraction) -> bool:
    """Whether upper − lower ≤ tolerance × max(1, |upper|)."""
    if upper is None or not tolerance:
        return upper == lower
    return upper - lower <= tolerance * max(Fraction(1), abs(upper))


class Search:
    """The deadline, incumbent and bound of one task. Threads may share it."""

    def __init__(self, task: Task, deadline: float, floor: Fraction, parent: "Search | None" = None) -> None:
        """`deadline` is on `time.monotonic`'s clock, and `floor` is an exact lower bound.

        A search for a subtask names its `parent`, and stops when that one does.
        """
        self.task, self.deadline, self.parent = task, deadline, parent
        self.incumbent: tuple[Profile, Audit] | None = None
        self.history: list[Progress] = []
        self.no_equilibrium = False
        """Whether it is proved that no commitment has one."""
        self.notes: list[str] = []
        self.tolerance = Fraction(0)
        self.bound_by = "least costs"
        """The technique behind the lower bound."""
        self.claims: dict[str, Fraction] = {}
        """The last bound of each technique."""
        self.lifts: dict[str, Fraction] = {}
        """All that each technique has added to the mean of the anchors' bounds."""
        self._anchors: dict[int, Fraction] = {}
        self._exact = self._numeric = self.floor = floor
        self._start: float = parent._start if parent else time.monotonic()
        self._known_errors: int = parent._known_errors if parent else len(kernel_errors.RECORDED)
        self._lock = threading.RLock()
        self._halted = False
        self._kept: Any = None

    @property
    def upper(self) -> Fraction | None:
        """The incumbent's cost."""
        return None if self.incumbent is None else self.incumbent[1].leader_cost

    @property
    def lower(self) -> Fraction:
        """The best lower bound."""
        return self._exact if self._numeric is self.floor else max(self._exact, self._numeric)

    @property
    def is_exact(self) -> bool:
        """Whether the lower bound rests on integer and rational reasoning alone."""
        return self._exact >= self._numeric

    @property
    def solved(self) -> bool:
        """Whether the bounds have met, or there is no equilibrium."""
        return self.no_equilibrium or self.upper == self.lower

    @property
    def close_enough(self) -> bool:
        """Whether the bounds are within the tolerance, or there is no equilibrium."""
        upper = self.upper
        return self.no_equilibrium or (upper is not None and within(self.lower, upper, self.tolerance))

    @property
    def remaining(self) -> float:
        """Seconds until the deadline."""
        return max(0.0, self.deadline - time.monotonic())

    @property
    def turn_over(self) -> bool:
        """Whether this turn's time is up. A search with a parent may be given another turn."""
        return not self.remaining

    @property
    def stopped(self) -> bool:
        """Whether methods should stop now, and drop what they are in the middle of."""
        if self._halted or self.close_enough or (self.parent and self.parent.stopped):
            return True
        return (self._kept is None or self.parent is None) and self.turn_over

    def resumed(self, begin: Callable[[], Work]) -> Work:
        """The work that a method kept in an earlier turn, or else what `begin` makes.

        From then on the end of a turn raises nothing. The method returns at its next pause once
        `turn_over` holds, and its next `run` goes on from there.
        """
        if self._kept is None:
            self._kept = begin()
        return self._kept

    def further_jobs(self) -> Sequence[list[Any]]:
        """For some workers, jobs that a question adds to those of `auto`."""
        return ()

    def stop(self) -> None:
        """Ask every method to stop."""
        self._halted = True

    def checkpoint(self) -> None:
        """Raise `Stopped` if methods should stop. Call it at least every tenth of a second."""
        self.expect_sound()
        if self.stopped:
            raise Stopped

    def expect_sound(self) -> None:
        """Raise `KernelError` if a kernel has met an error since the question was asked."""
        kernel_errors.expect_none_after(self._known_errors)

    def audited(self, profile: Profile) -> Audit:
        """The checker's findings on a profile that is offered."""
        return self.audited_in(self.task.game, profile)

    def audited_in(self, game: Game, profile: Profile) -> Audit:
        """On a network this takes long enough to be cut short when the whole question stops."""
        return (
            audit(game, profile, (self.parent or self).checkpoint)
            if has_routes(game)
            else audit(game, profile)
        )

    def offer(self, profile: Profile) -> None:
        """Check an equilibrium, and keep it if it beats the incumbent. Anything else is a bug."""
        found = self.audited(profile)
        if found.problems:
            raise AssertionError(f"A method offered a profile that is no equilibrium. {found.problems[0]}")
        if not self.task.mixed and len(profile.leader_strategy) > 1:
            raise AssertionError("A method offered a mixed commitment where a pure one was asked for.")
        if self.task.total:
            found = replace(found, leader_cost=self.task.total.of(found))
        with self._lock:
            if self.no_equilibrium:
                raise AssertionError("There is an equilibrium, though a search proved that there is none.")
            if found.leader_cost < self._exact:
                raise AssertionError("An equilibrium costs less than an exact lower bound.")
            if found.leader_cost < self._numeric:
                self._numeric = self._exact
                self.note("A floating-point bound was contradicted by an equilibrium, and was dropped.")
            if self.upper is None or found.leader_cost < self.upper:
                self.incumbent = profile, found
                self._record()

    def raise_bound(self, bound: Fraction, exact: bool = True) -> None:
        """Record that no equilibrium costs the leader less than `bound`."""
        self.expect_sound()
        with self._lock:
            if self.upper is not None and bound > self.upper:
                if exact:
                    raise AssertionError("An exact lower bound lies above the incumbent.")
                self.note("A floating-point bound lay above the incumbent, and was dropped.")
                return
            self.claims[TECHNIQUE.get()] = bound
            self._take_bound(bound, exact)

    def _take_bound(self, bound: Fraction, exact: bool) -> None:
        before = self.lower
        if exact:
            self._exact = max(self._exact, bound)
        else:
            self._numeric = max(self._numeric, bound)
        if self.lower > before:
            self.bound_by = TECHNIQUE.get()
            self._record()

    def anchor_bound(self, anchor: int) -> Fraction:
        """No equilibrium that beats the incumbent costs less, if that is a cheapest action that she plays."""
        return max(self._exact, self._anchors.get(anchor, self._exact))

    def raise_anchor_bounds(self, bounds: Mapping[int, Fraction]) -> None:
        """Record some of those, exactly. Every equilibrium has an anchor, so the least of all is a bound."""
        self.expect_sound()
        assert self.task.game.leader is not None
        count, name = len(self.task.game.leader.actions), TECHNIQUE.get()
        with self._lock:
            upper, lift = self.upper, Fraction(0)
            for anchor, bound in bounds.items():
                bound = bound if upper is None else min(bound, upper)
                if bound > (before := self.anchor_bound(anchor)):
                    self._anchors[anchor], lift = bound, lift + bound - before
            self.lifts[name] = self.lifts.get(name, 0) + lift / count
            if lift and len(self._anchors) == count:
                least = min(self._anchors.values())
                self._take_bound(least if upper is None else min(least, upper), True)

    def raise_bound_below_incumbent(self, bound: Fraction) -> None:
        """Record, exactly, that no equilibrium that beats the incumbent costs less than `bound`."""
        with self._lock:
            self.raise_bound(bound if self.upper is None else min(bound, self.upper))

    def prove_optimal(self, exact: bool = True) -> None:
        """Record that a complete search found nothing below the incumbent, or nothing at all."""
        self.expect_sound()
        with self._lock:
            if self.upper is not None:
                self.raise_bound(self.upper, exact)
            elif self.task.has_equilibria:
                raise AssertionError("A complete search found no equilibrium, yet this game has one.")
            elif exact:
                self.no_equilibrium, self.bound_by = True, TECHNIQUE.get()

    def note(self, message: str) -> None:
        """Tell the user something about the run, once."""
        with self._lock:
            if message not in self.notes:
                self.notes.append(message)

    def snapshot(self) -> tuple[tuple[Profile, Audit] | None, Fraction, bool]:
        """The incumbent, the lower bound and its exactness, all from one moment."""
        with self._lock:
            return self.incumbent, self.lower, self.is_exact

    def _record(self) -> None:
        self.history.append(Progress(time.monotonic() - self._start, self.lower, self.upper))


class PartSearch(Search):
    """A search of some of the equilibria. It shares the whole one's incumbent, but not its bound."""

    def __init__(self, whole: Search, task: Task) -> None:
        super().__init__(task, whole.deadline, whole.lower, whole)
        self.whole = whole

    @property
    def upper(self) -> Fraction | None:
        """The whole search's."""
        return self.whole.upper

    @property
    def solved(self) -> bool:
        """Whether nothing here beats the incumbent."""
        return self.upper is not None and self.upper <= self.lower

    @property
    def stopped(self) -> bool:
        """As the whole search is."""
        return self.whole.stopped

    def offer(self, profile: Profile) -> None:
        """To the whole search."""
        self.whole.offer(profile)

    def raise_bound(self, bound: Fraction, exact: bool = True) -> None:
        """It holds only here."""
        self._exact, self.claims[TECHNIQUE.get()] = max(self._exact, bound), bound

    def prove_optimal(self, exact: bool = True) -> None:
        """A part may hold no equilibrium at all."""
        if self.upper is not None:
            self.raise_bound(self.upper)


class Method(Protocol):
    """A module with these two functions is a method."""

    def obstacle(self, task: Task) -> str | None:
        """Why the method does not apply, as a clause ("it needs singleton actions"), or None. Quick."""

    def run(self, task: Task, search: Search) -> None:
        """Improve `search` until it is solved or stopped, or the method has no more to give."""
