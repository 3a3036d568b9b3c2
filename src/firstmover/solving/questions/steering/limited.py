"""The best plan in which no controlled player pays more than 1 + a limit times her best move.

A limit only takes plans away, so a lower bound without it holds with it. Nobody gains by moving in a plain
equilibrium, so that meets any limit, and at a limit of 0 nothing else does.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from ....checker import Audit
from ....checker.detours import Detour, detour_problems
from ....methods.core.contract import GaveUp, Stopped, running
from ....methods.core.names import ENUMERATION
from ....methods.core.problem import Configuration, Problem
from ....methods.special import enumeration
from ....model.existence import why_equilibria_exist
from ....model.game import derived_game, has_routes
from ....model.parts import altered
from ....model.profile import Placement, Profile
from ...derived.control import merged
from ...derived.observed import observation, observed
from ...running.optimum import Optimum, never
from ...running.session import Session
from ...running.turns import Work, together
from ..totals.state import TotalState
from .casting import Casting

MOST_CONFIGURATIONS = 5_000_000
"""Fewer than this are all tried, which takes up to a few minutes."""
_EASY_SECONDS = 0.1
_PLANS_SHARE = 3
_CONFIGURATIONS_A_TURN = 200


class LimitedSearch(TotalState):
    """`unlimited` is the search for the same plan without a limit, if this one is to run it."""

    def __init__(
        self,
        session: Session,
        counts: Mapping[str, int],
        only_controlled: bool,
        limit: Fraction,
        unlimited: TotalState | None = None,
    ) -> None:
        super().__init__(session, counts, only_controlled)
        self.limit, self._unlimited = limit, unlimited
        # That the others settle beside any fleet does not show that some plan meets the limit.
        vars(self.task)["has_equilibria"] = why_equilibria_exist(self.whole) is not None
        game = self.control.split(session.played)
        classes = (group if group.selfish else altered(group, selfish=True) for group in game.followers)
        self._all_selfish = derived_game(game.resources, game.leader, classes, game.nodes)

    def audited(self, profile: Profile) -> Audit:
        """One audit with everyone selfish finds both who of the others would move, and the detours."""
        found = self.audited_in(self._all_selfish, Profile(self.strategy, profile.followers))
        restless = [standing for standing in found.standings if not standing.content]
        if not restless or any(s.placement.follower_class not in self.control.origins for s in restless):
            return found
        return replace(
            found, problems=tuple(detour_problems(self._all_selfish, map(Detour.of, restless), self.limit))
        )

    def work(self, enough: Callable[[], bool] = never) -> Work:
        """Its parts take turns."""
        listed, auto = not has_routes(self.split), self.session.method == "auto"
        parts = [(self._from_unlimited(self._unlimited), 0.0, 1)] if self._unlimited else []
        if listed:
            parts.append((self._from_equilibrium(), 0, 1))
            if (
                not auto
                or enumeration.count_configurations(self._problem, MOST_CONFIGURATIONS) < MOST_CONFIGURATIONS
            ):
                parts.append(
                    (self._through(enumeration.configurations(self._problem, self.checkpoint)), 0, 1)
                )
        if auto:
            parts.append((self._by_recalls(), _EASY_SECONDS * listed, _PLANS_SHARE))
        with suppress(Stopped):
            for _ in together(*zip(*parts, strict=True)):
                self.checkpoint()
                if enough():
                    break
                yield None
        self.session.root.checkpoint()

    def through_equilibria(self) -> Work:
        """At a limit of 0, try each plain equilibrium. The tree that lists them does not pause in between."""
        if self.limit or self.done or has_routes(self.split):
            return
        from ....methods.tree import leaves

        with suppress(GaveUp, Stopped):
            yield from self._through(leaves(self._problem, self.checkpoint))
        self.session.root.checkpoint()

    @cached_property
    def _problem(self) -> Problem:
        return Problem(observed(self.whole, {}), merge=False, refunds=self.refunds)

    def _through(self, configurations: Iterable[Configuration]) -> Work:
        """Try configurations among which is that of a best plan."""
        problem, control = self._problem, self.control
        casting = Casting(problem, control.counts, self.limit, self.only_controlled)
        for k, configuration in enumerate(configurations, 1):
            if (best := casting.best(configuration)) and (self.upper is None or best[0] < self.upper):
                others = [
                    {a: count - sent.get(a, 0) for a, count in spread.items()}
                    for spread, sent in zip(configuration, best[1], strict=True)
                ]
                fleet, rest = (problem.profile({}, part).followers for part in (best[1], others))
                self.place([*control.fleet(fleet), *rest])
            if k % _CONFIGURATIONS_A_TURN == 0:
                yield None
        with running(ENUMERATION):
            self.prove_optimal()

    def _from_equilibrium(self) -> Work:
        plain = Optimum(self.session, observed(self.whole, {}))
        yield from plain.work()
        if plain.incumbent:
            place_equilibrium(self, plain.incumbent[1])

    def _from_unlimited(self, unlimited: TotalState) -> Work:
        """Its bound always serves, and its plan if that happens to meet the limit."""
        seen, steps, going = None, unlimited.work(), True
        while going:
            going = next(steps, False) is not False
            if (incumbent := unlimited.incumbent) and incumbent is not seen:
                seen = incumbent
                self._propose(incumbent[0].followers, incumbent[1].leader_cost)
            self.adopt_bound(unlimited)
            yield None

    def _propose(self, followers: Sequence[Placement], cost: Fraction) -> None:
        profile = observation(self.task.game, followers)
        if (self.upper is None or cost < self.upper) and not self.audited(profile).problems:
            self.offer(profile)

    def _by_recalls(self) -> Work:
        from ....methods.floor import detours as recalls

        with suppress(GaveUp):
            yield from recalls.technique(self.task, self, self.limit)


def place_equilibrium(search: TotalState, found: Audit, origins: Mapping[str, str] | None = None) -> None:
    """Offer a plain equilibrium as a plan that controls its cheapest players. `origins` undoes a split."""
    cheapest = (
        standing.placement for standing in sorted(found.standings, key=lambda standing: standing.cost)
    )
    whole = (
        replace(p, follower_class=(origins or {}).get(p.follower_class, p.follower_class)) for p in cheapest
    )
    search.place(search.control.chosen(merged(whole)))
