"""The rules that pass between a region's box of levels and its options."""

from collections.abc import Sequence
from fractions import Fraction

from .options import Empty, Number, Option, Region, UpperEnd, Users


def fit_options_to_box(region: Region, users: Sequence[Users]) -> Region:
    """Joining costs at least the level of each class that may come, and staying at most that of each class
    present. Both costs rise with the leader's probability, so each cuts one end off its interval.
    """
    domains, limits = [], {allowed: _limits(region, allowed) for allowed in set(users) if allowed}
    for domain, allowed in zip(region.domains, users, strict=True):
        if allowed:
            lower, uppers = limits[allowed]
            domain = [fit for option in domain if (fit := _fit(option, lower, uppers.get(option.present)))]
        domains.append(domain)
    if not all(domains):
        raise Empty
    return region._replace(domains=domains)


def fit_box_to_options(region: Region, users: Sequence[Users]) -> Region:
    """A level is what some follower of the class pays. It is also at least the cost of staying on a
    resource that the class must use, and at most the cost of joining any of its resources.
    """
    lowers, uppers = list(region.lowers), list(region.uppers)
    paid: list[list[Number]] = [[] for _ in lowers]
    for domain, allowed in zip(region.domains, users, strict=True):
        dearest_join = max(option.join(option.high) for option in domain)
        for t, extra in allowed:
            uppers[t] = min(uppers[t], UpperEnd(dearest_join + extra))
            if used := [option for option in domain if option.present >> t & 1]:
                least = min(option.stay(option.low) for option in used) + extra
                paid[t] += least, max(option.stay(option.high) for option in used) + extra
                if len(used) == len(domain):
                    lowers[t] = max(lowers[t], least)
    for t, costs in enumerate(paid):
        if not costs:
            raise Empty
        lowers[t], uppers[t] = max(lowers[t], min(costs)), min(uppers[t], UpperEnd(max(costs)))
        if UpperEnd(lowers[t]) > uppers[t]:
            raise Empty
    return Region(region.domains, lowers, uppers)


def split_box(region: Region, users: Sequence[Users]) -> list[Region]:
    """Halve the range that holds the most cost values, at the middle one. Nothing if no range holds any."""
    inside = [_costs_inside(region, users, t) for t in range(len(region.lowers))]
    t = max(range(len(inside)), key=lambda t: len(inside[t]))
    if not inside[t]:
        return []
    middle = inside[t][len(inside[t]) // 2]
    lowers, uppers = list(region.lowers), list(region.uppers)
    lowers[t], uppers[t] = middle, UpperEnd(middle, included=False)
    return [region._replace(uppers=uppers), region._replace(lowers=lowers)]


def _costs_inside(region: Region, users: Sequence[Users], t: int) -> list[int]:
    extras = (dict(allowed).get(t, 0) for allowed in users)
    pairs = zip(region.domains, extras, strict=True)
    costs = {
        option.costs[0] + extra for domain, extra in pairs for option in domain if option.present >> t & 1
    }
    return sorted(cost for cost in costs if region.lowers[t] < cost and UpperEnd(cost) <= region.uppers[t])


def _limits(region: Region, users: Users) -> tuple[Number, dict[int, UpperEnd]]:
    """The least join on a resource, and the greatest stay for each set of its users."""
    uppers: dict[int, UpperEnd] = {}
    for t, extra in users:
        own = region.uppers[t].less(extra)
        uppers |= {1 << t: own} | {others | 1 << t: min(own, theirs) for others, theirs in uppers.items()}
    return max(region.lowers[t] - extra for t, extra in users), uppers


def _fit(option: Option, lower: Number, upper: UpperEnd | None) -> Option | None:
    stay, stay_beside, join, join_beside = option.costs
    if join_beside < lower or (upper and stay > upper.value):
        return None
    low = Fraction(lower - join, join_beside - join) if join < lower else 0
    high = Fraction(upper.value - stay, stay_beside - stay) if upper and stay_beside > upper.value else 1
    fit = option.within(low, high)
    if fit and upper and not upper.included and fit.stay(fit.low) == upper.value:
        return None
    return fit
