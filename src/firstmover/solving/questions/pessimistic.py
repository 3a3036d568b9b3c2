"""Pessimistic ties: the pure commitment whose worst equilibrium costs the leader least.

An equilibrium found for an action bounds its worst case from below, and only a proof bounds it from
above. So the value lies between the least lower bound of any action and the least proved upper bound.
She cannot use an action that has no equilibrium.
"""

import time
from collections.abc import Callable, Generator
from fractions import Fraction

from ...methods.core.contract import within
from ...methods.core.graph import Graph
from ...methods.networks.expand import MAX_ROUTES, with_leader_routes
from ...methods.special import greedy
from ...model.game import Game
from ...model.parts import Action
from ...model.profile import Profile
from ...model.result import Progress
from ..derived.observed import leader_price
from ..running.finding import Finding, NoEquilibrium
from ..running.optimum import Optimum
from ..running.session import FIRST_BOUNDS, Session
from ..running.turns import Work, together
from .candidates import Candidate, action_limits

_ROTATION_DELAY = 0.5


class Safest:
    """Search the actions in turns, until none can beat the safest so far."""

    def __init__(self, session: Session, tolerance: Fraction = Fraction(0)) -> None:
        self.session, self.tolerance = session, tolerance
        self.history: list[Progress] = []
        self._lower, self._upper = session.limits
        self._candidates: list[Candidate] = []
        self._complete = False
        self._settled: Finding | None = None
        self._settled_by = "greedy"

    @property
    def bound_by(self) -> str:
        """The technique behind the guarantee. The lower bound is that of the equilibria found."""
        if self._settled:
            return self._settled_by
        tried = [
            (found.upper, -found.lower, c.bound_by) for c in self._candidates if (found := c.latest()).profile
        ]
        if tried:
            return min(tried)[2]
        return self._candidates[0].bound_by if self.finding().no_equilibrium else FIRST_BOUNDS

    def findings(self) -> list[Finding]:
        """What is known of each action's worst equilibrium."""
        return [self._settled] if self._settled else [candidate.latest() for candidate in self._candidates]

    def finding(self) -> Finding:
        """The action with the best guarantee, its worst known equilibrium, and the bounds on the value."""
        complete, usable = self._complete, [found for found in self.findings() if not found.no_equilibrium]
        if complete and not usable:
            return NoEquilibrium(None, *self.session.limits)
        lower = max(self._lower, min(found.lower for found in usable)) if complete else self._lower
        if shown := min((f for f in usable if f.profile), key=lambda f: (f.upper, -f.lower), default=None):
            return shown._replace(lower=lower)
        guarantees = [found.upper for found in usable] if self.session.task.has_equilibria else []
        return Finding(None, lower, max(lower, min([self._upper, *guarantees])))

    def learn_bound(self, optimistic: Optimum) -> None:
        """No worst case costs less than the value with optimistic ties, and the same actions can be used."""
        if (found := optimistic.finding()).no_equilibrium:
            self._settled_by, self._settled, self._complete = optimistic.bound_by, found, True
        elif found.exact:
            self._lower = max(self._lower, found.lower)

    def work(self) -> Work:
        """Half the time goes to the action that holds the lower bound down, and half to all in turn."""
        yield from self._begin()
        orders = [self._turns(lambda c: c.finding.lower), self._turns(lambda c: c.spent)]
        yield from together(orders, [0, _ROTATION_DELAY])

    def _turns(self, order: Callable[[Candidate], Fraction | float]) -> Work:
        while True:
            now = self.session.progress(self.finding())
            if not self.history or self.history[-1][1:] != now[1:]:
                self.history.append(now)
            guarantee = now.upper_bound
            for candidate in self._candidates:  # One equilibrium as bad as a proved worst case settles it.
                if not candidate.open or (guarantee is not None and candidate.finding.lower >= guarantee):
                    candidate.close()
            live = [candidate for candidate in self._candidates if candidate.open]
            if not live or self._settled or within(now.lower_bound, guarantee, self.tolerance):
                return
            min(live, key=order).take_turn(guarantee)
            yield None

    def _begin(self) -> Work:
        session, checkpoint = self.session, self.session.root.checkpoint
        if session.method in ("auto", "greedy") and greedy.obstacle(session.task) is None:
            safest = greedy.best_commitment(session.task.problem, checkpoint, pessimistic=True)
            cost = session.audited(safest).leader_cost
            self._settled, self._complete = Finding(safest, cost, cost), True
            return
        game = with_leader_routes(session.listed, MAX_ROUTES, checkpoint)
        known = None if game else (yield from self._optimistic())
        if game and game.leader:
            actions = game.leader.actions
        else:
            actions = (known.leader_strategy[0].action if known else _route_when_empty(session.listed),)
        limits = zip(actions, action_limits(session, actions), strict=True)
        self._candidates = [Candidate(session, action, ends, worst=True) for action, ends in limits]
        self._complete |= game is not None
        if known:  # It stands for the worst equilibrium until the search for that has one of its own.
            only = self._candidates[0]
            only.finding = only.finding._replace(profile=known, lower=session.audited(known).leader_cost)

    def _optimistic(self) -> Generator[object, None, Profile | None]:
        """Spend up to half the time on the route that is best with optimistic ties."""
        session = self.session
        session.root.note("The leader has too many routes to try each. Only her best one was tested.")
        optimistic, half = Optimum(session, session.listed), time.monotonic() + session.root.remaining / 2
        optimistic.tolerance = self.tolerance
        for _ in optimistic.work(lambda: time.monotonic() > half):
            self.learn_bound(optimistic)
            yield None
        return optimistic.finding().profile


def _route_when_empty(game: Game) -> Action:
    assert game.leader is not None
    graph = Graph(game)
    return graph.named(graph.cheapest(game.leader, lambda i: leader_price(game, graph.names[i])(1)))
