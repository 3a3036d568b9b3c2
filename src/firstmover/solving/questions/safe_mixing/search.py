"""The search for a safe mixture, guided by counterexamples (after Coniglio, Gatti and Marchesi, IJCAI 2017).

The commitments are divided into polytopes, each with a lower bound from the equilibria met so far. Take a
promising commitment from the polytope with the least bound, and seek its worst equilibrium. If that is about
as good as promised, it is an upper bound. If not, it is a new threat, along which the polytope is split.
There are only so many configurations, so the splitting ends. The infimum may lie on a polytope's edge, where
some threat is an equilibrium again: then it is only approached, to within the tolerance.
"""

from collections.abc import Generator
from fractions import Fraction

from ....methods import registry
from ....methods.core.contract import Task, within
from ....methods.core.frontier import Frontier
from ....methods.special import greedy
from ....model.game import has_routes
from ....model.profile import Choice, Profile
from ....model.result import Progress
from ...derived.observed import observation
from ...running.finding import Finding
from ...running.optimum import Optimum
from ...running.session import FIRST_BOUNDS, Session
from ...running.turns import Work, together
from ..candidates import action_limits
from ..extremes import Extreme
from ..pessimistic import Safest
from .polytopes import Polytope
from .threats import Point, Threats

FINEST_TOLERANCE = Fraction(1, 10**40)
"""With a tolerance of 0, an infimum that is not attained is approached no further than this."""
_PROMISE = Fraction(1, 4)
"""A commitment is tried if it may close all but this share of the gap. Deep ones give better threats."""
_SHORT = 1000
"""A commitment that may attain the bound is preferred if it has at most this denominator."""
PURE_FIRST_SECONDS = 1.0


def obstacle(session: Session) -> str | None:
    """Why no safe mixture can be sought. The polytopes hold commitments that are all taken to be usable."""
    assert session.listed.leader is not None
    if session.task.has_equilibria or len(session.listed.leader.actions) == 1:
        return None
    return "that needs every commitment to have an equilibrium, and with these weights and costs one may not"


class SafeMixing:
    """It starts from the `safest` pure commitment, and from the `optimistic` mixed value as a lower bound."""

    def __init__(
        self, session: Session, tolerance: Fraction, safest: Safest, optimistic: Optimum | None = None
    ) -> None:
        self.session, self.tolerance, self.safest, self.optimistic = session, tolerance, safest, optimistic
        self.history: list[Progress] = []
        self._lower = session.limits[0]
        self._best: Finding | None = None
        self._threats: Threats | None = None
        assert session.listed.leader is not None
        self._actions = session.listed.leader.actions
        self._pure_will_do = len(self._actions) == 1 or greedy.pure_is_safest(session.task)

    @property
    def bound_by(self) -> str:
        """The technique behind the lower bound."""
        if self._pure_will_do:
            return self.safest.bound_by
        if self.optimistic and self.optimistic.is_exact and self.optimistic.lower > self._lower:
            return self.optimistic.bound_by
        return "safe mixing" if self._lower > self.session.limits[0] else FIRST_BOUNDS

    def finding(self) -> Finding:
        """The commitment with the best guarantee, its worst known equilibrium, and bounds on the infimum."""
        lower, pure, best = self._lower, self.safest.finding(), self._best
        if self._pure_will_do:
            return pure
        if self.optimistic and (bound := self.optimistic.finding()).exact:
            lower = max(lower, bound.lower)
        if best is None or (pure.profile and pure.upper <= best.upper):
            best = pure
            if (
                pure.profile and pure.lower < pure.upper and self._threats
            ):  # the bound may rest on a worse one
                best = pure._replace(profile=self._worst_known(pure.profile, self._threats))
        return best._replace(lower=min(lower, best.upper))

    def work(self) -> Work:
        """Seek the pure commitment, the mixture and the optimistic bound, until the bounds are close."""
        parts = [self.safest.work()] + ([] if self._pure_will_do else [self.mixtures(), self._bound()])
        for _ in together(parts, [0, PURE_FIRST_SECONDS, 2 * PURE_FIRST_SECONDS]):
            now = self.session.progress(self.finding())
            if not self.history or self.history[-1][1:] != now[1:]:
                self.history.append(now)
            pure = self.safest.finding()
            if self._close_enough() and (pure.lower == pure.upper or now.seconds > PURE_FIRST_SECONDS):
                return
            yield None

    def _bound(self) -> Work:
        """No worst case costs less than the value with optimistic ties, if the method can find that."""
        session = self.session
        if registry.load(session.method).obstacle(Task(session.listed)) is None:
            self.optimistic = Optimum(session, session.listed, mixed=True)
            yield from self.optimistic.work()

    def mixtures(self) -> Work:
        """Work through the polytopes. Another part of the question must advance `safest`."""
        session = self.session
        if self._pure_will_do:
            return
        if has_routes(session.listed):
            session.root.note("With this many routes no mixture is tried, and mixing is only bounded.")
            return
        scale, checkpoint = session.task.problem.leader_cost.scale, session.root.checkpoint
        threats = self._threats = Threats(session.task.problem)
        least = tuple(int(low * scale) for low, _ in action_limits(session, self._actions))
        polytopes = Frontier[Fraction, Polytope](newest_first=False)
        polytopes.push(Fraction(min(least)), Polytope((least,)))
        while True:
            for found in self.safest.findings():
                if found.profile:
                    threats.add(found.profile.followers)
            upper = self.finding().upper * scale
            self._lower = max(self._lower, min(polytopes.least if polytopes else upper, upper) / scale)
            yield None
            if self._close_enough() or not polytopes or polytopes.least >= upper:
                return
            bound, polytope = polytopes.pop()
            if (trial := self._trial(polytope, bound, upper, scale)) is None:
                continue
            point, target = trial
            if not (standing := threats.standing(point, target)):
                search = yield from self._worst_case(point, threats, upper / scale)
                if not (standing := threats.standing(point, target)) and not search.solved:
                    return
            parts = (
                polytope.split(polytope.firmest(standing, point), upper, checkpoint)
                if standing
                else [(bound, polytope)]
            )
            for own, part in parts:
                polytopes.push(own, part)

    def _trial(
        self, polytope: Polytope, bound: Fraction, upper: Fraction, scale: int
    ) -> tuple[Point, Fraction] | None:
        """A commitment of the polytope, and the worst case that it promises. None if it is empty."""
        checkpoint = self.session.root.checkpoint
        attaining = polytope.deepest(bound, checkpoint)
        if attaining and (not self.tolerance or sum(attaining) <= _SHORT):
            return attaining, bound
        allowed = self.tolerance * max(Fraction(scale), abs(bound)) / (1 + self.tolerance)
        slack = (upper - bound) * _PROMISE
        slack = _shortened(min(max(slack, allowed), (upper - bound) * Fraction(9, 10)))
        if (point := polytope.deepest(bound + slack / 2, checkpoint)) is None:
            return None
        return polytope.shortest_near(point, bound + slack), bound + slack

    def _worst_case(
        self, point: Point, threats: Threats, upper: Fraction
    ) -> Generator[object, None, Extreme]:
        """Prove a commitment's worst equilibrium, unless one that costs `upper` or more is met first."""
        total = sum(point)
        strategy = tuple(
            Choice(a, Fraction(w, total)) for a, w in zip(self._actions, point, strict=True) if w
        )
        search = Extreme(self.session, strategy, worst=True)
        if known := threats.worst(point):
            search.offer(observation(search.task.game, known.followers))
        yield from search.work(lambda: search.upper is not None and -search.upper >= upper)
        if (found := search.finding()).profile:
            threats.add(found.profile.followers)
            if search.solved and (self._best is None or found.upper < self._best.upper):
                self._best = found
        return search

    def _worst_known(self, profile: Profile, threats: Threats) -> Profile:
        threats.add(profile.followers)
        threat = threats.worst(tuple(int(a == profile.leader_strategy[0].action) for a in self._actions))
        return Profile(profile.leader_strategy, threat.followers) if threat else profile

    def _close_enough(self) -> bool:
        profile, lower, upper, _ = self.finding()
        return bool(profile) and within(lower, upper, self.tolerance or FINEST_TOLERANCE)


def _shortened(number: Fraction) -> Fraction:
    """A positive number, rounded down to a few binary digits."""
    unit = Fraction(2) ** (number.numerator.bit_length() - number.denominator.bit_length() - 6)
    return number // unit * unit
