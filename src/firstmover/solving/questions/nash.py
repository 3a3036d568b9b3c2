"""`nash`: the optimal equilibrium of the followers alone (the paper's Theorem 4 and Remark 1)."""

from fractions import Fraction
from math import ceil
from typing import Any, cast

from ...methods.core.bounds import most_followers
from ...methods.core.contract import within
from ...model.costs import Cost, is_formula, is_increasing, numbers_of
from ...model.errors import GameError, shown, suggestion
from ...model.game import Game, derived_game, has_routes
from ...model.parts import altered
from ...model.profile import Placement, Profile
from ..answers.following import NashResult
from ..derived.costs import ZERO, polynomial, shifted, steps
from ..derived.metered import MAX_LISTED_COSTS
from ..derived.observed import FREE, fresh_name, observed
from ..running.finding import Finding
from ..running.optimum import Optimum
from ..running.options import check_game, tolerance_of
from ..running.session import Session
from .totals.outcome import bound_by, outcome, total_outcome
from .totals.search import TotalSearch


def nash(
    game: Game,
    minimise: str = "total",
    *,
    method: str = "auto",
    time_limit: float | None = 60,
    workers: int | None = None,
    seed: int = 0,
    tolerance: Any = None,
) -> NashResult:
    """Find the pure equilibrium of the followers that minimises their total cost, or one resource's cost.

    `minimise` is "total", a resource's name, or "resource:NAME". A resource's cost is what each follower
    on it pays, without its toll or extra costs, and 0 when it is unused. If the game has a leader, she is
    left out. The search stops within `tolerance`, as in `solve`.
    """
    check_game(game, needs_leader=False)
    resource, tolerance = _resource_named(game, minimise), tolerance_of(tolerance)
    session = Session(game, method, time_limit, workers, seed, strategy=())

    def begin() -> Optimum:
        search = TotalSearch(session, {}) if resource is None else _Cheapest(session, resource)
        search.tolerance = tolerance
        return search

    search = session.run(begin, session.watch(lambda own: {"": own.finding()}))
    if resource is None:
        fields = total_outcome(session, cast(TotalSearch | None, search))
    else:
        fields = _resource_outcome(session, resource, search)
    return session.answer(NashResult(resource=resource, **fields), bound_by(search))


def _resource_named(game: Game, minimise: object) -> str | None:
    if minimise == "total":
        return None
    if isinstance(minimise, str):
        for name in (minimise, minimise.removeprefix("resource:")):
            if name in game.resources:
                return name
    raise GameError(
        f'minimise is {shown(minimise)}, which is neither "total" nor a resource. '
        f"{suggestion(minimise, ['total', *game.resources])}"
    )


def _resource_outcome(session: Session, name: str, search: Optimum | None) -> dict[str, Any]:
    finding = search.finding() if search else session.no_total
    if search is None or finding.profile is None:
        return outcome(session, finding)
    session.tolerated(finding, search.tolerance)
    found = session.audited(finding.profile)
    return outcome(session, finding, found, _charge(session.game.resources[name].cost, found.loads[name]))


def _charge(cost: Cost, load: int) -> Fraction:
    return cost(load) if load else ZERO


class _Cheapest(Optimum):
    """The observer pays one resource's cost, or its load where that ranks equilibria in the same way."""

    def __init__(self, session: Session, name: str) -> None:
        game, most = session.listed, most_followers(session.listed)[name]
        self._cost = cost = session.game.resources[name].cost
        self._by_load = False
        if not is_formula(cost):
            prices = {name: steps([ZERO, *numbers_of(cost)])}
        elif cost(0) == 0:
            prices = {name: shifted(cost, -1)}
        elif cost(1) >= 0 and is_increasing(cost, most):
            prices, self._by_load = {name: polynomial([Fraction(-1), Fraction(1)])}, True
        elif most <= MAX_LISTED_COSTS or has_routes(game):
            prices = {name: steps(_charge(cost, v) for v in range(most + 1))}
        else:
            game, twin = _with_twin(game, name)
            prices = {name: shifted(cost, -1), twin: steps([-cost(0), ZERO])}
        super().__init__(session, observed(game, prices))
        self.alone = True

    @property
    def close_enough(self) -> bool:
        """The tolerance is on the cost, also where the search is for the load."""
        if not self._by_load or (upper := self.upper) is None:
            return super().close_enough
        return within(_charge(self._cost, ceil(self.lower)), _charge(self._cost, ceil(upper)), self.tolerance)

    def in_users_game(self, profile: Profile) -> Profile:
        """The same followers, without the observer or a twin."""
        own = self.session.game.resources
        followers = (
            Placement(p.follower_class, tuple(name for name in p.action if name in own), p.count)
            for p in profile.followers
        )
        return Profile((), tuple(followers))

    def finding(self) -> Finding:
        """The incumbent, and bounds on the resource's cost."""
        found = super().finding()
        if not self._by_load:
            return found
        return found._replace(
            lower=_charge(self._cost, ceil(found.lower)), upper=_charge(self._cost, ceil(found.upper))
        )


def _with_twin(game: Game, name: str) -> tuple[Game, str]:
    """A free resource that always has the same load, on which the constant term is refunded at load 0."""
    twin = fresh_name(game.resources)
    classes = [
        altered(c, actions=tuple((*a, twin) if name in a else a for a in c.actions)) for c in game.followers
    ]
    return derived_game({**game.resources, twin: FREE}, None, classes), twin
