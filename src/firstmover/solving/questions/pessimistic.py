"""Pessimistic ties: the pure commitment whose worst equilibrium costs the leader least.

An equilibrium found for an action bounds its worst case from below, and only a proof bounds it from
above. So the value lies between the least lower bound of any action and the least proved upper bound.
"""

import time
from fractions import Fraction

from ...methods import greedy
from ...methods.contract import Task
from ...methods.route_search.expand import MAX_ROUTES, with_leader_routes
from ...methods.route_search.graph import Graph
from ...model.costs import cost_range
from ...model.errors import GameError
from ...model.game import Game
from ...model.parts import Action
from ...model.profile import Choice
from ...model.result import Progress
from ..running.session import Finding, Optimum, Session, share_of
from .extremes import Extreme

_GROWTH = 4
_LEAST_TURN_SECONDS = 0.25
_PLANNED_SECONDS = 60


def require_pure_optimum(session: Session) -> None:
    """Refuse to mix with pessimistic ties, unless a pure commitment is known to be optimal."""
    leader, (floor, ceiling) = session.listed.leader, session.limits
    assert leader is not None
    if len(leader.actions) != 1 and floor != ceiling and not greedy.pure_is_safest(Task(session.listed)):
        raise GameError(
            "With pessimistic ties the best mixed commitment may not be attained, and no pure commitment is "
            "known to be optimal in this game.\nUse firstmover solve GAME --ties pessimistic --commitment "
            'pure, or commitment="pure" in Python. To test one mixture, use firstmover evaluate.'
        )


def _route_when_empty(game: Game) -> Action:
    assert game.leader is not None
    graph = Graph(game)
    return graph.named(graph.cheapest(game.leader, lambda i: game.resources[graph.names[i]].leader_cost(1)))


class _Candidate:
    """One action of the leader, and what is known of its worst equilibrium."""

    def __init__(self, session: Session, action: Action) -> None:
        self.action, self.turns = action, 0
        self.search: Extreme | None = None
        resources, loads = session.listed.resources, session.leader_loads
        ranges = [cost_range(resources[name].leader_cost, *loads[name]) for name in action]
        self.floor, self.ceiling = (sum(ends, Fraction(0)) for ends in zip(*ranges, strict=True))

    def finding(self) -> Finding:
        found = self.search.finding() if self.search else None
        return found if found and found.profile else Finding(None, self.floor, self.ceiling)


class Safest:
    """Search the actions in turns, the most promising first, until none can beat the safest so far."""

    def __init__(self, session: Session) -> None:
        self.session, self.done = session, False
        self.history: list[Progress] = []
        self._floor, self._ceiling = session.limits
        self._candidates: list[_Candidate] = []
        self._complete, self._credit = False, 0.0
        self._settled: Finding | None = None

    def finding(self) -> Finding:
        """The action with the best guarantee, its worst known equilibrium, and the bounds on the value."""
        if self._settled:
            return self._settled
        complete, findings = self._complete, [candidate.finding() for candidate in self._candidates]
        lower = max(self._floor, min(found.lower for found in findings)) if complete else self._floor
        shown = min((f for f in findings if f.profile), key=lambda f: (f.upper, -f.lower), default=None)
        if shown is None:
            return Finding(None, lower, min([self._ceiling, *(found.upper for found in findings)]))
        return shown._replace(lower=lower)

    def progress(self) -> Progress:
        """The bounds at this moment."""
        profile, lower, upper, _ = self.finding()
        return Progress(self.session.seconds, lower, upper if profile else None)

    def learn_bound(self, optimistic: Finding) -> None:
        """No worst case costs less than the value with optimistic ties."""
        if optimistic.exact:
            self._floor = max(self._floor, optimistic.lower)

    def advance(self, deadline: float) -> None:
        """Work until the value is proved, or until `deadline`."""
        if not self._candidates:
            self._begin(deadline)
        while time.monotonic() < deadline:
            self.session.root.checkpoint()
            now = self.progress()
            if not self.history or self.history[-1][1:] != now[1:]:
                self.history.append(now)
            guarantee = now.upper_bound
            live = [c for c in self._candidates if self._may_beat(c, guarantee)]
            if not live or now.lower_bound == guarantee:
                self.done = True
                return
            self._share(live, guarantee, deadline)

    def _share(self, live: list[_Candidate], guarantee: Fraction | None, deadline: float) -> None:
        """Half the time goes to the action that holds the lower bound down, and half to all in turn."""
        favoured, start = self._credit >= 0, time.monotonic()
        candidate = min(live, key=lambda c: (0 if favoured else max(c.turns, 1), c.finding().lower))
        sign = -1 if favoured and candidate.turns else 1
        self._take_turn(candidate, guarantee, deadline if len(live) == 1 else self._end(candidate, deadline))
        self._credit += sign * (time.monotonic() - start)

    def _begin(self, deadline: float) -> None:
        session, task = self.session, self.session.root.task
        if session.method in ("auto", "greedy") and greedy.obstacle(task) is None:
            safest = greedy.best_commitment(task.problem, session.root.checkpoint, pessimistic=True)
            cost = session.audited(safest).leader_cost
            self._settled = Finding(safest, cost, cost)
        elif (game := with_leader_routes(session.listed, MAX_ROUTES)) and game.leader:
            self._candidates = [_Candidate(session, action) for action in game.leader.actions]
            self._complete = True
        else:
            session.root.note("The leader has too many routes to try each. Only her best one was tested.")
            optimistic = Optimum(session, session.listed)
            optimistic.advance(share_of(deadline, 2))
            self.learn_bound(found := optimistic.finding())
            profile = found.profile
            route = profile.leader_strategy[0].action if profile else _route_when_empty(session.listed)
            self._candidates = [_Candidate(session, route)]

    @staticmethod
    def _may_beat(candidate: _Candidate, guarantee: Fraction | None) -> bool:
        """An action with one equilibrium as bad as a proved worst case cannot be safer."""
        if candidate.search and candidate.search.done:
            return False
        return guarantee is None or candidate.finding().lower < guarantee

    def _end(self, candidate: _Candidate, deadline: float) -> float:
        """A method starts afresh in each turn, so turns grow quickly and little work is repeated."""
        if not candidate.turns:
            return deadline
        planned = min(_PLANNED_SECONDS, deadline - self.session.start)
        first = max(_LEAST_TURN_SECONDS, planned / (_GROWTH * len(self._candidates)))
        return min(deadline, time.monotonic() + first * _GROWTH ** min(candidate.turns - 1, 30))

    def _take_turn(self, candidate: _Candidate, guarantee: Fraction | None, deadline: float) -> None:
        """The first turn ends with an equilibrium, and a later one as soon as the action is beaten."""
        if (search := candidate.search) is None:
            search = Extreme(self.session, (Choice(candidate.action, Fraction(1)),), worst=True)
            search.raise_bound(-candidate.ceiling)
            candidate.search = search
        first = not candidate.turns
        candidate.turns += 1

        def enough() -> bool:
            upper = search.upper
            return upper is not None and (first or (guarantee is not None and -upper >= guarantee))

        search.advance(deadline, enough)
