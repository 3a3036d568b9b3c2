"""Give a worker's time to the techniques that close the gap. Work is counted, so one worker's runs repeat.

A job's *promise* is the share of the gap that it would close each second, if it went on as in the later half
of its work so far. The most promising job has the weight 1, and the others weigh in proportion. Turns then go
by stride scheduling (Waldspurger and Weihl, 1995).
"""

import threading
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from math import sqrt
from operator import attrgetter
from typing import NamedTuple

from .contract import GaveUp, Search, Stopped, running

NEWCOMER = 0.3
"""The least weight of a job until it is set up. It also waits at first as if it had done that work."""
TRICKLE, TRICKLE_SECONDS = 0.03, 0.3
"""The usual trickle, and the nominal seconds after which any starts to fade."""
SHORTEST_TURN = 0.002
"""Shorter slices are taken several at a time, since choosing the next job takes a tenth of this."""
INCOMPLETE = 0.5
"""The promise of a job that cannot end the search counts for this much."""
BY_ANCHORS = 0.4
"""The most weight for raising the bounds of anchors alone, which may be just the easy ones."""
SLOW = 0.04
"""Closing this share of the gap while the time doubles hardly counts as promise."""
LAGGARD = 0.3
"""The faith in a job whose bound has fallen behind fades to its square, times this."""
PATIENCE = 0.7
"""The nominal seconds for which a steady job may stand still, before the faith in it starts to fade."""


class _Mark(NamedTuple):
    """After so much work: its own bound, and all that it had taken off the incumbent and added to anchors."""

    spent: float
    bound: Fraction | None
    found: Fraction
    lift: Fraction


@dataclass(eq=False)
class Job:
    """A technique's place in one worker's schedule. The job that is due first goes next."""

    name: str
    steps: Iterator[float]
    """Yields the nominal seconds of each slice of work. They come from counted work, never from a clock."""
    setup: float = 0.0
    """The nominal seconds before it can show anything."""
    faith: float = 0.0
    """Its weight while it shows no progress. It fades if its bound falls behind the best."""
    trickle: float = TRICKLE
    """Its least weight at first. That fades with the square root of its time."""
    complete: bool = True
    """Whether more time would let it end the search."""
    sudden: bool = False
    """Whether its bound tends to stay low until its proof is done, so that it is no laggard."""
    steady: bool = False
    """Whether it shows its progress as it goes, so that standing still tells against it."""
    successor: "Job | None" = None
    """Takes its place if it ends or fails with the search still open."""
    spent: float = 0.0
    waited: float = 0.0
    promise: float = 0.0
    _standing: float = 1.0
    _most: float = 1.0
    _marks: list[_Mark] = field(default_factory=lambda: [_Mark(0.0, None, Fraction(0), Fraction(0))])

    @property
    def due(self) -> float:
        """The nominal time of its next turn."""
        return self.setup / max(NEWCOMER, self.faith) + self.waited

    def advance(self, search: Search) -> float:
        """Take one turn, and return its nominal seconds."""
        lower, upper = search.lower, search.upper
        with running(self.name):
            seconds = next(self.steps)
            while 0 < seconds < SHORTEST_TURN and not (search.solved or search.stopped):
                seconds += next(self.steps)
        self.spent += seconds
        bound, now, last = search.claims.get(self.name), search.upper, self._marks[-1]
        if last.bound is None and bound is not None:
            self._marks = [mark._replace(bound=min(bound, lower)) for mark in self._marks]
        found = last.found if upper is None or now is None or now == upper else last.found + upper - now
        mark = _Mark(self.spent, bound, found, search.lifts.get(self.name, last.lift))
        if mark[1:] != last[1:]:
            self._marks.append(mark)
        return seconds

    def review(self, lower: Fraction, upper: Fraction) -> None:
        """Measure its promise. A rising bound counts only if it would soon overtake the best."""
        then = self._marks[bisect_right(self._marks, self.spent / 2, key=attrgetter("spent")) - 1]
        _, bound, found, lift = self._marks[-1]
        gain = Fraction(0)
        if bound is not None and then.bound is not None:
            behind = max(lower - bound, Fraction(0))
            gain = max(gain, bound - then.bound - behind / 2)
            self._standing = float((upper - lower) / (upper - lower + behind)) ** min(6, 3 * self.spent)
        lifted = lift - then.lift
        self._most = BY_ANCHORS if gain + found - then.found < lifted / 10 else 1.0
        gain = max(gain, lifted) + found - then.found
        worth = 1 if self.complete else INCOMPLETE
        self.promise = worth * float(gain / (gain + upper - lower)) / (self.spent + self.setup + 1e-3)

    def weight(self, best_promise: float) -> float:
        """Its share of the time, beside a job of weight 1."""
        last = self._marks[-1]
        least = (
            NEWCOMER if self.spent < self.setup else self.trickle / sqrt(max(1, self.spent / TRICKLE_SECONDS))
        )
        earned = self._most * self.promise / best_promise
        idle = self.spent - last.spent if self.steady and len(self._marks) > 1 else 0.0
        standing = max(self._standing, self.faith * (1 if self.sudden else LAGGARD))
        return max(least, self.faith * standing / max(1, idle / PATIENCE), earned)


def give_turn(job: Job, jobs: Sequence[Job], search: Search) -> float:
    """Advance one of the jobs, put its next turn off, and return the nominal seconds."""
    before = search.lower, search.upper
    seconds = job.advance(search)
    lower, upper = search.lower, search.upper
    if upper is not None and lower < upper:
        for each in [job] if (lower, upper) == before else jobs:
            each.review(lower, upper)
    best = max(SLOW / (sum(each.spent for each in jobs) + 1e-3), *(each.promise for each in jobs))
    job.waited += seconds / job.weight(best)
    return seconds


def next_slice(jobs: list[Job], search: Search) -> float:
    """Advance the job that is due first, and return the nominal seconds.

    One that fails is reported and dropped, and the others go on. An AssertionError is different:
    it means that a proof or an equilibrium was wrong, and nothing is safe.
    """
    job = min(jobs, key=attrgetter("due"))
    try:
        return give_turn(job, jobs, search)
    except StopIteration:
        pass
    except (Stopped, AssertionError):
        raise
    except Exception as failure:
        reason = str(failure) if isinstance(failure, GaveUp) else f"{type(failure).__name__}: {failure}"
        search.note(f"The {job.name} stopped ({reason.rstrip('.')}). Its incumbent and bound are kept.")
    jobs.remove(job)
    if job.successor:
        job.successor.waited, job.successor.faith = job.due, job.faith
        jobs.append(job.successor)
    return 0.0


def take_turns(jobs: list[Job], search: Search) -> None:
    """Run the jobs until all have ended or the turn is over. Those left in the list can go on later."""
    while jobs:
        search.checkpoint()
        if search.turn_over:
            return
        next_slice(jobs, search)


def run_workers(schedules: Sequence[list[Job]], search: Search) -> None:
    """Run each schedule on a thread of its own, the first on this one."""
    failures: list[BaseException] = []

    def work(jobs: list[Job]) -> None:
        try:
            with suppress(Stopped):
                take_turns(jobs, search)
        except BaseException as failure:
            failures.append(failure)
            search.stop()

    others = filter(None, schedules[1:])
    threads = [threading.Thread(target=work, args=[jobs], name="firstmover-worker") for jobs in others]
    for thread in threads:
        thread.start()
    work(schedules[0])
    for thread in threads:
        thread.join()
    if failures:
        raise failures[0]
