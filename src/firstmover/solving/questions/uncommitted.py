"""No commitment: the pure equilibria in which the leader is an ordinary player with her own costs.

These are the equilibria under a pure commitment in which her action is also her cheapest. With costs
that differ from the followers' there may be none. Her being content is not a condition of any
optimistic task, so the games in `content` make breaking it dear.
"""

import time
from collections.abc import Iterator
from fractions import Fraction

from ...methods.commitment import Finish
from ...methods.enumeration import configurations, is_within
from ...methods.problem import Configuration
from ...methods.route_search.graph import Graph
from ...model.costs import cost_range
from ...model.game import has_routes
from ...model.profile import Choice, Profile
from ..derived import content
from ..derived.observed import MAX_LISTED_COSTS
from ..running.session import Finding, Optimum, Session, share_of

ENUMERATION_WORK = 1_000_000
"""Up to this many prices, trying every configuration is quicker than the derived games."""


class Uncommitted:
    """Every such equilibrium costs her from `floor` to `ceiling`, so there is none if these cross."""

    def __init__(self, session: Session) -> None:
        assert session.listed.leader is not None
        self.session, self.game, self.leader = session, session.listed, session.listed.leader
        self.floor, self.ceiling = session.limits
        self.exact, self._spent, self._begun = True, False, False
        self._found: tuple[tuple[Fraction, Profile], tuple[Fraction, Profile]] | None = None
        self._prices: dict[str, Fraction] = {}
        self._configurations: Iterator[Configuration] | None = None
        self._watched: dict[int, Optimum] = {}

    @property
    def done(self) -> bool:
        """Whether more time would not help."""
        if found := self._found:
            return self._spent or (self.floor >= found[0][0] and self.ceiling <= found[1][0])
        return self._spent or self.floor > self.ceiling

    def findings(self) -> tuple[Finding, Finding] | None:
        """The best and the worst equilibrium, or None if there is proved to be none."""
        floor, ceiling, found = self.floor, self.ceiling, self._found
        if found is None:
            return None if floor > ceiling else (Finding(None, floor, ceiling, self.exact),) * 2
        (least, best), (greatest, worst) = found
        return (
            Finding(best, min(floor, least), least, self.exact),
            Finding(worst, greatest, max(ceiling, greatest), self.exact),
        )

    def consider(self, profile: Profile) -> None:
        """Keep an equilibrium of the followers if the leader plays a cheapest action in it."""
        found, graph = self.session.audited(profile), Graph(self.game)

        def price(i: int) -> Fraction:
            name = graph.names[i]
            return self.game.resources[name].leader_cost(found.loads[name] + 1)

        if found.leader_cost == sum(map(price, graph.cheapest(self.leader, price))):
            known = [*(self._found or ()), (found.leader_cost, profile)]
            self._found = min(known, key=lambda pair: pair[0]), max(known, key=lambda pair: pair[0])

    def advance(self, deadline: float) -> None:
        """Work until both equilibria are proved, or that there is none, or until `deadline`."""
        if self._configurations or self._is_small():
            self._enumerate(deadline)
            return
        if not self._begun:
            self._begun = True
            self._begin(deadline)
        if self.done:
            return
        if has_routes(self.game):
            self.session.root.note("With this many routes, play without commitment is only bounded.")
            self._spent = True
        elif self._prices:
            self._climb(deadline)
        else:
            self._watch(deadline)

    def _is_small(self) -> bool:
        if has_routes(self.game) or self.session.method not in ("auto", "enumerate"):
            return False
        return is_within(self.session.root.task.problem, ENUMERATION_WORK)

    def _enumerate(self, deadline: float) -> None:
        """Try her cheapest actions in every configuration."""
        problem = self.session.root.task.problem
        self._configurations = self._configurations or configurations(problem)
        for configuration in self._configurations:
            self.session.root.checkpoint()
            finish = Finish(problem, configuration)
            least = min(finish.action_costs)
            found, cost = self._found, Fraction(least, problem.leader_cost.scale)
            if not found or not found[0][0] <= cost <= found[1][0]:
                for b, own in enumerate(finish.action_costs):
                    if own == least and finish.best_deviation({b: 1}) is None:
                        self.consider(problem.profile({b: Fraction(1)}, configuration))
            if time.monotonic() >= deadline:
                return
        if self._found:
            self.floor, self.ceiling = self._found[0][0], self._found[1][0]
        else:
            self.floor = self.ceiling + 1

    def _begin(self, deadline: float) -> None:
        """Take bounds from the loads that she can meet, and an equilibrium if she pays what others do."""
        resources, loads = self.game.resources, self.session.leader_loads
        names = dict.fromkeys(name for action in self.leader.actions for name in action)
        ranges = {name: cost_range(resources[name].leader_cost, *loads[name]) for name in names}
        if names:
            floor, ceiling = (
                min(sum(ranges[n][end] for n in b) for b in self.leader.actions) for end in (0, 1)
            )
            self.floor, self.ceiling = max(self.floor, Fraction(floor)), Fraction(ceiling)
        singleton = all(len(action) == 1 for action in self.leader.actions)
        if singleton and sum(loads[name][1] for name in names) <= MAX_LISTED_COSTS:
            self._prices = {name: least for name, (least, _) in ranges.items()}
        if all(resources[name].leader_cost == resources[name].cost for name in names or resources):
            search = Optimum(self.session, content.as_follower(self.game))
            search.advance(deadline)
            if profile := search.finding().profile:
                self.consider(content.from_follower(self.game, profile))

    def _climb(self, deadline: float) -> None:
        """For a singleton leader: raise each resource's price until it is that of an equilibrium.

        `_prices` holds the least cost that an equilibrium still sought can have on each resource. In
        such an equilibrium all her resources cost at least that price. The least that the resource costs
        under this condition is either the price itself, in an equilibrium, or its next price.
        """
        prices, scale = self._prices, self.session.root.task.problem.leader_cost.scale
        while not self.done and time.monotonic() < deadline:
            self.session.root.checkpoint()
            if self._found and self.floor >= self._found[0][0]:
                prices.update({n: max(p, self._found[1][0] + Fraction(1, scale)) for n, p in prices.items()})
            name = min(prices, key=prices.__getitem__)
            if prices[name] > self.ceiling:
                if self._found:
                    self.ceiling = self._found[1][0]
            else:
                prices[name] = self._next_price(name, max(prices[name], self.floor), deadline)
            least = min(prices.values())
            self.floor = max(self.floor, min(least, self._found[0][0]) if self._found else least)

    def _next_price(self, name: str, price: Fraction, deadline: float) -> Fraction:
        game = content.priced(self.game, name, price, self.ceiling, self.session.leader_loads)
        search = Optimum(self.session, game)
        search.advance(deadline, lambda: search.lower > self.ceiling)
        profile, lower, _, exact = search.finding()
        if profile:
            self.consider(Profile((Choice((name,), Fraction(1)),), profile.followers))
        self.exact &= exact
        self._spent = search.done and not search.solved and lower <= self.ceiling
        return lower

    def _watch(self, deadline: float) -> None:
        """For any leader: one search for the best equilibrium, and one for the worst."""
        floor, ceiling = self.session.limits
        for sign, limit in ((1, ceiling), (-1, -floor)):
            if self.done:
                return
            if sign not in self._watched:
                self._watched[sign] = Optimum(self.session, content.watched(self.game, sign, limit))
            self._seek(self._watched[sign], sign, limit, share_of(deadline, 2 if sign == 1 else 1))
        self._spent = all(search.done for search in self._watched.values())

    def _seek(self, search: Optimum, sign: int, limit: Fraction, deadline: float) -> None:
        if not search.done:
            search.advance(deadline, lambda: search.lower > limit)
        profile, lower, upper, exact = search.finding()
        if profile and upper <= limit:
            self.consider(content.from_watched(self.game, profile))
        self.exact &= exact
        if sign == 1:
            self.floor = max(self.floor, lower)
        else:
            self.ceiling = min(self.ceiling, -lower)
