"""No commitment: the pure equilibria in which the leader is an ordinary player with her own costs.

These are the equilibria under a pure commitment in which her action is also her cheapest. With costs
that differ from the followers' there may be none. Her being content is not a condition of any
optimistic task, so the games in `content` make breaking it dear.
"""

from fractions import Fraction

from ...methods.core.bounds import cheapest_for_leader
from ...methods.core.commitment import Finish
from ...methods.core.contract import within
from ...methods.core.names import ENUMERATION
from ...methods.special.enumeration import configurations, is_within
from ...model.game import has_routes
from ...model.profile import Choice, Profile
from ..derived import content
from ..derived.metered import MAX_LISTED_COSTS
from ..running.finding import Finding
from ..running.optimum import Optimum
from ..running.session import FIRST_BOUNDS, Session
from ..running.turns import Work, together
from .candidates import action_limits

ENUMERATION_WORK = 1_000_000
"""Up to this many prices, trying every configuration is quicker than the derived games."""


class Uncommitted:
    """Every such equilibrium costs her from `lower` to `upper`, so there is none if these cross."""

    def __init__(self, session: Session, tolerance: Fraction = Fraction(0)) -> None:
        assert session.listed.leader is not None
        self.session, self.game, self.leader = session, session.listed, session.listed.leader
        self.lower, self.upper = session.limits
        self.exact, self.tolerance, self.bound_by = True, tolerance, FIRST_BOUNDS
        self._found: tuple[tuple[Fraction, Profile], tuple[Fraction, Profile]] | None = None
        self._considered: set[Profile] = set()

    @property
    def done(self) -> bool:
        """Whether both equilibria are proved to within the tolerance, or that there is none."""
        if found := self._found:
            ends = (self.lower, found[0][0]), (-self.upper, -found[1][0])
            return all(bound >= cost or within(bound, cost, self.tolerance) for bound, cost in ends)
        return self.lower > self.upper

    def findings(self) -> tuple[Finding, Finding] | None:
        """The best and the worst equilibrium, or None if there is proved to be none."""
        lower, upper, found = self.lower, self.upper, self._found
        if found is None:
            return None if lower > upper else (Finding(None, lower, upper, self.exact),) * 2
        (least, best), (greatest, worst) = found
        return (
            Finding(best, min(lower, least), least, self.exact),
            Finding(worst, greatest, max(upper, greatest), self.exact),
        )

    def consider(self, profile: Profile) -> None:
        """Keep an equilibrium of the followers if the leader plays a cheapest action in it."""
        if profile in self._considered:
            return
        self._considered.add(profile)
        found = self.session.audited(profile)
        if found.leader_cost == cheapest_for_leader(self.game, found.loads):
            known = [*(self._found or ()), (found.leader_cost, profile)]
            self._found = min(known, key=lambda pair: pair[0]), max(known, key=lambda pair: pair[0])

    def work(self) -> Work:
        """Work until both equilibria are proved, or that there is none."""
        session, actions = self.session, self.leader.actions
        may_enumerate = not has_routes(self.game) and session.method in ("auto", "enumerate")
        if may_enumerate and is_within(session.task.problem, ENUMERATION_WORK):
            yield from self._enumerate()
            return
        if limits := action_limits(session, actions):
            self.lower = max(self.lower, min(low for low, _ in limits))
            self.upper = min(high for _, high in limits)
        yield from self._as_follower()
        if self.done:
            return
        if has_routes(self.game):
            session.root.note("With this many routes, play without commitment is only bounded.")
        elif all(len(action) == 1 for action in actions) and self._entries() <= MAX_LISTED_COSTS:
            yield from self._climb({name: low for (name,), (low, _) in zip(actions, limits, strict=True)})
        else:
            lows, highs = [low for low, _ in limits], [-high for _, high in limits]
            yield from together([self._watch(1, lows), self._watch(-1, highs)])

    def _entries(self) -> int:
        loads = self.session.leader_loads
        return sum(
            content.distinct_loads(self.game, name, *loads[name]).stop for (name,) in self.leader.actions
        )

    def _enumerate(self) -> Work:
        """Try her cheapest actions in every configuration."""
        problem = self.session.task.problem
        for k, configuration in enumerate(configurations(problem, self.session.root.checkpoint)):
            if k % 100 == 99:
                yield None
                if self.lower > self.upper:
                    return
            finish = Finish(problem, configuration)
            least = min(finish.action_costs)
            found, cost = self._found, Fraction(least, problem.leader_cost.scale)
            if not found or not found[0][0] <= cost <= found[1][0]:
                for b, own in enumerate(finish.action_costs):
                    if own == least and finish.best_deviation({b: 1}) is None:
                        self.consider(problem.profile({b: Fraction(1)}, configuration))
        self.bound_by = ENUMERATION
        if self._found:
            self.lower, self.upper = self._found[0][0], self._found[1][0]
        else:
            self.lower = self.upper + 1

    def _as_follower(self) -> Work:
        """If she is like any other player, an equilibrium of all the players is one of those sought."""
        resources = self.game.resources
        hers = [resources[name] for action in self.leader.actions for name in action] or resources.values()
        if self.leader.weight == 1 and all(r.leader_cost == r.cost and r.capacity is None for r in hers):
            search = Optimum(self.session, content.as_follower(self.game))
            if search.task.has_equilibria:  # or the search for one might keep the others waiting
                yield from search.work()
            if profile := search.finding().profile:
                self.consider(content.from_follower(self.game, profile))

    def _climb(self, prices: dict[str, Fraction]) -> Work:
        """For a singleton leader: raise each resource's price until it is that of an equilibrium.

        `prices` holds the least cost that an equilibrium still sought can have on each resource. In
        such an equilibrium all her resources cost at least that price. The least that the resource costs
        under this condition is either the price itself, in an equilibrium, or its next price.
        """
        step = Fraction(1, self.session.task.problem.leader_cost.scale)
        while not self.done:
            if self._found and self.lower >= self._found[0][0]:
                prices.update({name: max(price, self._found[1][0] + step) for name, price in prices.items()})
            name = min(prices, key=prices.__getitem__)
            if prices[name] <= self.upper:
                price = max(prices[name], self.lower)
                search = Optimum(
                    self.session,
                    content.priced(self.game, name, price, self.upper, self.session.leader_loads),
                )
                while not search.done and search.lower <= self.upper:
                    self._take_turn(search, self.upper)
                    if profile := search.finding().profile:
                        self.consider(Profile((Choice((name,), Fraction(1)),), profile.followers))
                    yield None
                if not search.solved and search.lower <= self.upper:
                    return
                prices[name] = self.upper + 1 if search.no_equilibrium else search.lower
            elif self._found:
                self.upper = self._found[1][0]
            least = min(prices.values())
            self.lower = max(self.lower, min(least, self._found[0][0]) if self._found else least)

    def _watch(self, sign: int, bounds: list[Fraction]) -> Work:
        """For any leader: search the action with the least of the `bounds` on her cost times `sign`."""
        limit = self.upper if sign == 1 else -self.lower
        searches: dict[int, Optimum] = {}
        while not self.done:
            b = bounds.index(least := min(bounds))
            if sign == 1:
                self.lower = max(self.lower, least)
            else:
                self.upper = min(self.upper, -least)
            reached = self._found and least >= sign * self._found[sign == -1][0]
            if reached or least > limit or (b in searches and searches[b].done):
                return
            action = self.leader.actions[b]
            if b not in searches:
                searches[b] = Optimum(self.session, content.watched(self.game, action, sign, limit))
            self._take_turn(searches[b], limit)
            profile, lower, upper, _ = searches[b].finding()
            if profile and upper <= limit:
                self.consider(content.from_watched(self.game, action, profile))
            bounds[b] = max(bounds[b], limit + 1 if searches[b].no_equilibrium else lower)
            yield None

    def _take_turn(self, search: Optimum, limit: Fraction) -> None:
        search.take_turn(lambda: search.lower > limit)
        self.exact &= search.is_exact
        self.bound_by = search.bound_by
