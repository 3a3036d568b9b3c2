"""What every question shares: the options, the clock, the preparation and the audited answer."""

import time
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Protocol, TypeVar

from ...checker import Audit, audit
from ...methods import registry
from ...methods.core.bounds import Limits, cost_limits, most_followers, rough_limits
from ...methods.core.contract import Search, Task, within
from ...methods.core.fitting import first_fit
from ...methods.core.problem import Problem
from ...methods.networks.expand import listed
from ...methods.tree.load_windows import has_windows
from ...model.answer import Answer, about, traced
from ...model.costs import numbers_of
from ...model.game import Game, has_routes, players
from ...model.numbers import rounded
from ...model.profile import Choice, Profile
from ...model.provenance import Provenance
from ...model.result import Progress, Result
from ..derived.observed import observed, without_leader
from ..derived.tolled import with_tolls_in_costs
from .finding import Finding, stated
from .options import deadline_after, engine_seed, worker_count
from .supervisor import run_here, supervise
from .turns import Work
from .watching import WATCHER

FIRST_BOUNDS = "least costs"
"""What a bound rests on that no search has raised."""
_TINY = 2000
"""Profiles of single players, times the numbers of the game."""


class Question(Protocol):
    """Another thread may read what it has found at any moment."""

    def work(self) -> Work:
        """Search until more time would not help."""


_Question = TypeVar("_Question", bound=Question)
_Answer = TypeVar("_Answer", bound=Answer)


class Session:
    """One call of a question. Making it only checks the options: all else happens in `run`, on the clock.

    A question about the followers gives the leader's `strategy`, which is empty if she is left out.
    """

    def __init__(
        self,
        game: Game,
        method: str,
        time_limit: float | None,
        workers: int | None,
        seed: int,
        strategy: tuple[Choice, ...] | None = None,
    ) -> None:
        self.start, deadline = time.monotonic(), deadline_after(time_limit)
        self.game, self.method, self.strategy = game, method, strategy
        self.seed, self.workers = engine_seed(seed), worker_count(workers)
        registry.expect(method)
        self.played = without_leader(game) if strategy == () else game
        """The game in which answers are checked."""
        self.listed = game
        """Once prepared it has no tolls but in its costs, and its routes are listed if they are few.

        With a `strategy` it has no leader.
        """
        self.root = Search(Task(game, False, self.seed, self.workers), deadline, Fraction(0))
        if strategy == () and game.leader:
            self.root.note("The game's leader was left out: this question is about the followers alone.")
        self.interrupted = False
        self._audits: dict[Profile, Audit] = {}

    def run(
        self,
        begin: Callable[[], _Question],
        tick: Callable[[_Question | None], None] | None = None,
        enough: Callable[[_Question], bool] = lambda _: False,
    ) -> _Question | None:
        """Prepare, `begin` the question and work on it until it ends or there is `enough`.

        It is None if time ended before it was begun.
        """
        question: _Question | None = None

        def work() -> None:
            nonlocal question
            self._prepare()
            question = begin()
            for _ in question.work():
                if enough(question):
                    return
                self.root.checkpoint()

        def poll() -> None:
            if tick:
                tick(question)
            if question and enough(question):
                self.root.stop()

        if tick is None and self.method == "auto" and _is_tiny(self.game):
            self.interrupted = run_here(work, self.root)
        else:
            self.interrupted = supervise(work, self.root, poll)
        return question

    def watch(
        self, findings: Callable[[_Question], Mapping[str, Finding]]
    ) -> Callable[[_Question | None], None] | None:
        """A `tick` that shows the findings of a question's parts to whoever is watching, if anyone is."""
        if (watcher := WATCHER.get()) is None:
            return None

        def tick(question: _Question | None) -> None:
            if question:
                watcher({name: self.progress(found) for name, found in findings(question).items()})

        return tick

    def variant(self, game: Game) -> "Session":
        """A prepared session for another game, on this one's clock. Call it from the work."""
        other = Session(game, self.method, None, self.workers, self.seed, self.strategy)
        other.start, other.root = self.start, self.root
        other._prepare()
        return other

    def _prepare(self) -> None:
        """List the routes if they are few, and refuse followers who cannot fit."""
        checkpoint = self.root.checkpoint
        checkpoint()
        game = self.game if self.strategy is None else without_leader(self.game)
        game = with_tolls_in_costs(game)
        self.listed = game = listed(game, checkpoint) or game
        if all(resource.capacity is None for resource in game.resources.values()):
            return
        if all(group.origin is None for group in game.followers):
            first_fit(Problem(observed(game, {})), checkpoint)
        else:
            from ...methods.floor.fitting import fit_routes

            fit_routes(game, checkpoint)

    @cached_property
    def task(self) -> Task:
        """The listed game, for pure commitments."""
        return Task(self.listed, False, self.seed, self.workers)

    @cached_property
    def limits(self) -> Limits:
        """A lower and an upper bound on the game's value, for any commitment and tie rule."""
        return cost_limits(self.listed, self.root.checkpoint)

    @cached_property
    def possible_loads(self) -> dict[str, tuple[int, int]]:
        """For each resource, the range of 1 + its load in any configuration."""
        return {name: (1, load + 1) for name, load in most_followers(self.listed).items()}

    @cached_property
    def leader_loads(self) -> dict[str, tuple[int, int]]:
        """The same in any equilibrium."""
        loads = dict(self.possible_loads)
        if self.method == "auto" and not has_routes(self.listed):
            problem = self.task.problem
            if has_windows(problem):
                from ...methods.tree.load_windows.windows import load_windows

                windows = zip(problem.names, load_windows(problem, self.root.checkpoint), strict=True)
                loads |= {name: (low + 1, high + 1) for name, (low, high) in windows}
        return loads

    @cached_property
    def nothing(self) -> Finding:
        """What is known of the leader's cost, under any commitment, when no question was begun."""
        return Finding(None, *rough_limits(self.game, of_leader=True))

    @cached_property
    def no_total(self) -> Finding:
        """The same for any sum of followers' costs."""
        return Finding(None, *rough_limits(self.played, of_leader=False))

    def remember(self, profile: Profile, found: Audit) -> None:
        """Keep an audit against the user's game, for which there is no time after the deadline."""
        self._audits[profile] = found

    def audited(self, profile: Profile) -> Audit:
        """Check an equilibrium against the user's own game. Anything else is a bug."""
        if profile not in self._audits:
            self.remember(profile, audit(self.played, profile))
        if (found := self._audits[profile]).problems:
            raise AssertionError(f"A reduction gave a profile that is no equilibrium. {found.problems[0]}")
        return found

    @property
    def seconds(self) -> float:
        """The time since the question was asked."""
        return round(time.monotonic() - self.start, 6)

    def progress(self, finding: Finding) -> Progress:
        """The bounds of a finding at this moment."""
        return Progress(self.seconds, finding.lower, finding.upper if finding.profile else None)

    def provenance(self, *techniques: str | None) -> Provenance:
        """How an answer was found whose bounds rest on these techniques."""
        bound_by = ", ".join(dict.fromkeys(filter(None, techniques)))
        return Provenance(Answer.release, self.seed, self.workers, self.game, bound_by or None)

    def answer(self, answer: _Answer, *techniques: str) -> _Answer:
        """The answer with its game and its provenance. By default it credits what its parts do."""
        parts = (part.provenance for part in vars(answer).values() if isinstance(part, Answer))
        credited = techniques or [own.bound_by for own in parts if own]
        return about(self.game, traced(answer, self.provenance(*credited)))

    def tolerated(self, finding: Finding, tolerance: Fraction) -> None:
        """Note it if the search stopped because its bounds were close enough. They may have changed sides."""
        lower, upper = finding.lower, finding.upper
        if finding.no_equilibrium:
            return
        if lower < upper and (within(lower, upper, tolerance) or within(-upper, -lower, tolerance)):
            self.root.note(_within_tolerance(tolerance))

    def result(
        self,
        finding: Finding,
        commitment: str,
        ties: str,
        history: Sequence[Progress] = (),
        tolerance: Fraction = Fraction(0),
        bound_by: str = FIRST_BOUNDS,
    ) -> Result:
        """The finding as the user gets it."""
        profile, notes = finding.profile, list(self.root.notes)
        found = self.audited(profile) if profile else None
        if profile and finding.lower < finding.upper and within(finding.lower, finding.upper, tolerance):
            notes.append(_within_tolerance(tolerance))
        cost = found.leader_cost if found else None
        result = Result(
            **stated(finding, found, cost),
            leader_cost=cost,
            leader_strategy=profile.leader_strategy if profile else None,
            commitment=commitment,
            ties=ties,
            method=self.method,
            seconds=self.seconds,
            history=tuple(history),
            notes=tuple(notes),
            interrupted=self.interrupted,
        )
        return self.answer(result, bound_by)


def _is_tiny(game: Game) -> bool:
    work = 0
    for resource in islice(game.resources.values(), _TINY):
        work += len(numbers_of(resource.cost)) + len(numbers_of(resource.leader_cost))
    for _, player in players(game):
        if work >= _TINY or player.origin is not None:
            return False
        work *= len(player.actions) ** min(getattr(player, "count", 1), 11)
    return work < _TINY


def _within_tolerance(tolerance: Fraction) -> str:
    return f"The search stopped with its bounds within the tolerance of {rounded(tolerance)}."
