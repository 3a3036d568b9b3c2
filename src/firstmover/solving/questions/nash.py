"""`nash`: the optimal equilibrium of the followers alone (the paper's Theorem 4 and Remark 1).

The objective becomes the cost of a leader with one action, whom the followers do not feel.
"""

from fractions import Fraction
from math import ceil

from ...model.costs import Cost, Polynomial, Steps, is_increasing, numbers_of
from ...model.errors import GameError, shown, suggestion
from ...model.game import Game, greatest_loads
from ...model.profile import Profile
from ..answers.class_costs import class_costs
from ..answers.following import NashResult
from ..derived.observed import MAX_LISTED_COSTS, blended, observed
from ..running.options import check_game
from ..running.session import Finding, Optimum, Session, status_of

_LOAD = Polynomial([-1, 1])


def nash(
    game: Game,
    minimise: str = "total",
    *,
    method: str = "auto",
    time_limit: float | None = 60,
    workers: int | None = None,
    seed: int = 0,
) -> NashResult:
    """Find the pure equilibrium of the followers that minimises their total cost, or one resource's cost.

    `minimise` is "total", a resource's name, or "resource:NAME". A resource's cost is what each follower
    on it pays, and 0 when it is unused. If the game has a leader, she is left out.
    """
    check_game(game, needs_leader=False)
    resource = _resource_named(game, minimise)
    alone = Game(game.resources, None, game.followers, nodes=game.nodes) if game.leader else game
    session = Session(alone, method, time_limit, workers, seed)
    if game.leader:
        session.root.note("The game's leader was left out: nash is about the followers alone.")
    prices = _prices(session.listed, resource)
    search = Optimum(session, observed(session.listed, prices, {}))
    session.run([search])
    finding = search.finding()
    if resource is not None and prices[resource] is _LOAD:
        lower, upper = (
            _charge(game.resources[resource].cost, ceil(v)) for v in (finding.lower, finding.upper)
        )
        finding = finding._replace(lower=lower, upper=upper)
    return _result(session, finding, resource)


def _result(session: Session, finding: Finding, resource: str | None) -> NashResult:
    followers = finding.profile.followers if finding.profile else None
    found = None if followers is None else session.audited(Profile((), followers))
    if found is None:
        cost = None
    elif resource is None:
        cost = sum((s.cost * s.placement.count for s in found.standings), Fraction(0))
    else:
        cost = _charge(session.game.resources[resource].cost, found.loads[resource])
    return NashResult(
        status=status_of(finding, cost),
        proof="exact" if finding.exact else "numeric",
        resource=resource,
        cost=cost,
        lower_bound=finding.lower,
        upper_bound=finding.upper,
        followers=followers,
        loads=found.loads if found else None,
        class_costs=class_costs(found) if found else None,
        method=session.method,
        seconds=session.seconds,
        notes=tuple(session.root.notes),
        interrupted=session.interrupted,
    )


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


def _charge(cost: Cost, load: int) -> Fraction:
    return cost(load) if load else Fraction(0)


def _prices(game: Game, resource: str | None) -> dict[str, Cost]:
    """Each resource's part of the objective, at a load that counts the observing leader too."""
    loads = greatest_loads(game)
    names = [resource] if resource else [name for name, load in loads.items() if load] or list(loads)[:1]
    costs = {name: game.resources[name].cost for name in names}
    formulas = {n: _price_formula(c, loads[n]) if resource else _total_formula(c) for n, c in costs.items()}
    if (size := sum(loads[name] for name in names if formulas[name] is None)) > MAX_LISTED_COSTS:
        raise GameError(
            f"This objective must be listed load by load, which takes {size:,} entries, but the limit is "
            f"{MAX_LISTED_COSTS:,}. Write the costs as increasing polynomials, or let one player "
            "stand for several."
        )
    return {
        name: formulas[name]
        or Steps(_charge(cost, v) * (1 if resource else v) for v in range(loads[name] + 1))
        for name, cost in costs.items()
    }


def _total_formula(cost: Cost) -> Cost | None:
    """v·cost(v) at load v + 1, if that is a polynomial."""
    if isinstance(cost, Polynomial) or len(numbers_of(cost)) == 1:
        return blended(Polynomial([0, *numbers_of(cost)]), 0)
    return None


def _price_formula(cost: Cost, greatest: int) -> Cost | None:
    """A cost form that ranks the loads as their charge does, if there is a short one."""
    if not isinstance(cost, Polynomial):
        return Steps([0, *numbers_of(cost)])
    if cost(0) == 0:
        return blended(cost, 0)
    return _LOAD if cost(1) >= 0 and is_increasing(cost, greatest) else None
