"""The rules that pass between a region's box of thresholds and its options."""

from collections.abc import Sequence
from fractions import Fraction

from .options import Ceiling, Empty, Number, Option, Region, members


def fit_options_to_box(region: Region, users: Sequence[int]) -> Region:
    """Joining costs at least the floor of each class that may come, and staying at most the ceiling of each
    class present. Both costs rise with the leader's probability, so each cuts one end off its interval.
    """
    sets = range(1, 1 << len(region.floors))
    floors = {classes: max(region.floors[t] for t in members(classes)) for classes in sets}
    ceilings = {classes: min(region.ceilings[t] for t in members(classes)) for classes in sets}
    domains = [
        [fit for option in domain if (fit := _fit(option, floors[allowed], ceilings.get(option.present)))]
        if allowed
        else domain
        for domain, allowed in zip(region.domains, users, strict=True)
    ]
    if not all(domains):
        raise Empty
    return region._replace(domains=domains)


def fit_box_to_options(region: Region, users: Sequence[int]) -> Region:
    """A threshold is what some follower of the class pays. It is also at least the cost of staying on a
    resource that the class must use, and at most the cost of joining any of its resources.
    """
    floors, ceilings = list(region.floors), list(region.ceilings)
    paid: list[list[Number]] = [[] for _ in floors]
    for domain, allowed in zip(region.domains, users, strict=True):
        dearest_join = Ceiling(max(option.join(option.high) for option in domain))
        for t in members(allowed):
            ceilings[t] = min(ceilings[t], dearest_join)
            if used := [option for option in domain if option.present >> t & 1]:
                least = min(option.stay(option.low) for option in used)
                paid[t] += least, max(option.stay(option.high) for option in used)
                if len(used) == len(domain):
                    floors[t] = max(floors[t], least)
    for t, costs in enumerate(paid):
        if not costs:
            raise Empty
        floors[t], ceilings[t] = max(floors[t], min(costs)), min(ceilings[t], Ceiling(max(costs)))
        if Ceiling(floors[t]) > ceilings[t]:
            raise Empty
    return Region(region.domains, floors, ceilings)


def split_box(region: Region) -> list[Region]:
    """Halve the range that holds the most cost values, at the middle one. Nothing if no range holds any."""
    inside = [_costs_inside(region, t) for t in range(len(region.floors))]
    t = max(range(len(inside)), key=lambda t: len(inside[t]))
    if not inside[t]:
        return []
    middle = inside[t][len(inside[t]) // 2]
    floors, ceilings = list(region.floors), list(region.ceilings)
    floors[t], ceilings[t] = middle, Ceiling(middle, included=False)
    return [region._replace(ceilings=ceilings), region._replace(floors=floors)]


def _costs_inside(region: Region, t: int) -> list[int]:
    costs = {option.costs[0] for domain in region.domains for option in domain if option.present >> t & 1}
    return sorted(cost for cost in costs if region.floors[t] < cost and Ceiling(cost) <= region.ceilings[t])


def _fit(option: Option, floor: Number, ceiling: Ceiling | None) -> Option | None:
    now, more, most = option.costs
    if most < floor or (ceiling and now > ceiling.value):
        return None
    low = Fraction(floor - more, most - more) if more < floor else 0
    high = Fraction(ceiling.value - now, more - now) if ceiling and more > ceiling.value else 1
    fit = option.within(low, high)
    if fit and ceiling and not ceiling.included and fit.stay(fit.low) == ceiling.value:
        return None
    return fit
