"""The worst equilibrium of the others, once the controlled players are where a plan sends them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from ....checker import Audit
from ....model.game import Game, derived_game
from ....model.parts import altered
from ....model.profile import Placement, Profile
from ...derived.control import Control, pinned
from ...derived.observed import expecting, fresh_name, observation
from ...running.finding import Finding
from ...running.optimum import Optimum
from ...running.session import Session
from ..totals.search import TotalSearch


class Parked:
    """A game in which each placement of the fleet is a class with that one action."""

    def __init__(self, game: Game, counts: Mapping[str, int], fleet: Sequence[Placement]) -> None:
        classes, tag = (
            {group.name: group for group in game.followers},
            fresh_name(g.name for g in game.followers),
        )
        self.fleet = tuple(replace(p, follower_class=f"{tag}{k}") for k, p in enumerate(fleet))
        self.origins = {
            own.follower_class: p.follower_class for own, p in zip(self.fleet, fleet, strict=True)
        }
        selfish = [
            altered(group, count=left)
            for group in game.followers
            if (left := group.count - counts.get(group.name, 0))
        ]
        parked = [
            altered(
                classes[self.origins[p.follower_class]],
                name=p.follower_class,
                count=p.count,
                actions=(p.action,),
                origin=None,
                destination=None,
            )
            for p in self.fleet
        ]
        self.game = derived_game(game.resources, game.leader, [*selfish, *parked], game.nodes)


def worst_search(
    session: Session, parked: Parked, others: Sequence[Placement], only_controlled: bool, tolerance: Fraction
) -> Optimum:
    """It minimises the negated objective in the parked game, and starts from the plan's own equilibrium."""
    search: Optimum
    if only_controlled:
        search = _WorstForFleet(session, parked)
    else:
        search, others = TotalSearch(session, {}, sign=-1), [*others, *parked.fleet]
    search.tolerance = tolerance
    search.offer(observation(search.task.game, others))
    return search


def worst_found(search: Optimum) -> tuple[Finding, Audit]:
    """The bounds on the worst case, and the checker's findings on its incumbent in the parked game."""
    incumbent, lower, exact = search.snapshot()
    assert incumbent is not None
    profile, found = incumbent
    bounds = Finding(None, lower, found.leader_cost, exact).negated()
    if isinstance(search, _WorstForFleet):
        found = search.session.audited(search.in_users_game(profile))
        if found.paid_by({p.follower_class for p in search.fleet}) != bounds.lower:
            raise AssertionError("The fleet does not pay what its observer does.")
    return bounds, found


class _WorstForFleet(Optimum):
    def __init__(self, session: Session, parked: Parked) -> None:
        self.fleet, self._strategy = parked.fleet, session.strategy or ()
        control = Control(session.listed, {p.follower_class: p.count for p in parked.fleet})
        split = control.split(expecting(session.listed, self._strategy, session.game.leader))
        game = pinned(split, parked.fleet, sign=-1)
        assert game is not None
        super().__init__(session, game)
        self.alone = True

    def in_users_game(self, profile: Profile) -> Profile:
        """The same followers, with the fleet."""
        return Profile(self._strategy, (*profile.followers, *self.fleet))
