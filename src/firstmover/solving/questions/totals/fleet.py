"""Choose where the controlled players go, and let the others settle beside them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from ....methods.core.contract import GaveUp
from ....methods.core.fitting import first_fit
from ....methods.core.problem import Problem
from ....methods.special.enumeration import configurations
from ....model.errors import GameError
from ....model.game import derived_game
from ....model.parts import Action
from ....model.profile import Placement
from ...derived.control import loads_of, merged, pinned
from ...derived.observed import observed
from ...running.optimum import Optimum
from ...running.turns import Work
from .state import TotalState


def every_placement(search: TotalState) -> Work:
    """The least cost of the controlled players: for each placement, the equilibrium that is best for them."""
    controlled = [group for group in search.split.followers if not group.selfish]
    problem = Problem(observed(derived_game(search.split.resources, None, controlled), {}), fold=False)
    complete = exact = True
    for configuration in configurations(problem, search.checkpoint):
        fleet = problem.profile({}, configuration).followers
        try:
            others = _beside(search, fleet)
        except GaveUp:
            others, complete = None, False
        if others:
            yield from _settle(
                search, fleet, others, lambda own: search.upper is not None and own.lower >= search.upper
            )
            complete &= others.no_equilibrium or (search.upper is not None and others.lower >= search.upper)
            exact &= others.no_equilibrium or others.is_exact
        yield None
    if complete:
        search.prove_optimal(exact)


def improve(search: TotalState, optimum: Sequence[Placement]) -> Work:
    """Start from shares of the social optimum and from plain equilibrium, then move players while that helps.

    Roughgarden's rules give the fleet the dearest places of the optimum, or the same share of each.
    """
    control = search.control
    if not any(group.selfish and group.count for group in search.split.followers):
        search.place(control.chosen(optimum))
        if not search.only_controlled:
            return
    else:
        by_cost = _cheapest_first(search, optimum)
        for order in (by_cost[::-1], [*_shares(search, optimum), *optimum], by_cost):
            yield from _try(search, control.fleet(order))
        plain = Optimum(search.session, observed(search.whole, {}))
        yield from plain.work()
        if plain.incumbent:
            search.place(control.chosen(_cheapest_first(search, plain.incumbent[0].followers)))
    step = max(1, max(control.counts.values()) // 4)
    while step and search.incumbent:
        before = search.upper
        for fleet in _neighbours(search, search.incumbent[0].followers, step):
            yield from _try(search, fleet)
            if search.upper != before:
                break
        else:
            step //= 2


def _beside(search: TotalState, fleet: Sequence[Placement]) -> Optimum | None:
    """The search among the others' equilibria, or None if the fleet leaves them no room."""
    if (game := pinned(search.split, fleet)) is None:
        return None
    others = Optimum(search.session, game)
    try:
        first_fit(others.task.problem, search.checkpoint)
    except GameError:
        return None
    return others


def _settle(
    search: TotalState, fleet: Sequence[Placement], others: Optimum, enough: Callable[[Optimum], bool]
) -> Work:
    offered = None
    for _ in others.work(lambda: enough(others)):
        if others.incumbent and others.incumbent is not offered:
            offered = others.incumbent
            search.place([*fleet, *offered[0].followers])
        yield None


def _try(search: TotalState, fleet: Sequence[Placement]) -> Work:
    with suppress(GaveUp):
        if others := _beside(search, fleet):
            yield from _settle(search, fleet, others, lambda own: own.incumbent is not None)
    yield None


def _cheapest_first(search: TotalState, followers: Sequence[Placement]) -> list[Placement]:
    loads, classes = (
        loads_of(followers, search.whole),
        {group.name: group for group in search.whole.followers},
    )

    def cost(p: Placement) -> Fraction:
        costs = (search.whole.resources[name].cost(loads[name]) for name in p.action)
        return sum(costs, classes[p.follower_class].extra_cost.of(p.action))

    return sorted(followers, key=cost)


def _shares(search: TotalState, followers: Sequence[Placement]) -> Iterator[Placement]:
    """The controlled share of each placement, rounded down."""
    sizes = {group.name: group.count for group in search.whole.followers}
    for p in followers:
        count = p.count * search.control.counts.get(p.follower_class, 0) // sizes[p.follower_class]
        yield Placement(p.follower_class, p.action, count)


def _neighbours(search: TotalState, followers: Sequence[Placement], step: int) -> Iterator[list[Placement]]:
    """Move up to `step` controlled players to another action, first where marginal costs differ most."""
    game, fleet = search.split, search.control.apart(followers)[0]
    loads, classes = loads_of(followers, game), {group.name: group for group in game.followers}
    paying = loads_of(fleet, game) if search.only_controlled else loads
    margins = {}
    for name, resource in game.resources.items():
        now, more = (resource.cost(max(1, loads[name] + k)) for k in (0, 1))
        margins[name] = more + paying[name] * (more - now) - search.refunds.get(name, 0)

    def price(class_name: str, action: Action) -> Fraction:
        return sum(map(margins.__getitem__, action), classes[class_name].extra_cost.of(action))

    moves = []
    for p in fleet:
        search.checkpoint()
        own, others = price(p.follower_class, p.action), classes[p.follower_class].actions
        moves += [(price(p.follower_class, a) - own, p, a) for a in others if set(a) != set(p.action)]
    for _, p, target in sorted(moves, key=lambda move: move[0]):
        moved = min(step, p.count)
        yield merged([*fleet, replace(p, count=-moved), Placement(p.follower_class, target, moved)])
