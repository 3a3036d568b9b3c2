"""The rule that counts: Hall's condition, with a multiplier on each resource."""

from .case import Case
from .shares import NoneLeft


def count(case: Case, classes: set[int], multipliers: dict[int, int]) -> None:
    """Let y_e be the load that these classes put on e. Then Σ multiplier·y_e can be summed in two ways.

    By followers it is at least their lightest choices, and by resources at most the ends of each y_e. No
    single load or count can be further from its extreme than the two sums are from each other.
    """
    game, least, most, lightest = case.game, 0, 0, {}
    for t in classes:
        game.tick()
        group = game.classes[t]
        rates = [group.weight * sum([multipliers.get(e, 0) for e in action]) for action in group.actions]
        total, level = case.counts[t].least_sum(rates)
        least, lightest[t] = least + total, [rate - level for rate in rates]
    ends = {e: _end(case, classes, e, multiplier > 0) for e, multiplier in multipliers.items() if multiplier}
    most = sum(multipliers[e] * end for e, (end, _) in ends.items())
    if (spare := most - least) < 0:
        raise NoneLeft
    for t, rates in lightest.items():
        rows = list(zip(rates, case.counts[t].lows, case.counts[t].highs, strict=True))
        lows = [high - spare // -rate if rate < 0 else low for rate, low, high in rows]
        highs = [low + spare // rate if rate > 0 else high for rate, low, high in rows]
        case.counts[t] = case.counts[t].narrowed(lows, highs)
    for e, (end, others) in ends.items():
        domain, reach = case.domains[e], spare // abs(multipliers[e])
        if multipliers[e] > 0 and end + others - reach > domain.lightest:
            case.domains[e] = domain.among([(end + others - reach, domain.heaviest)])
        elif multipliers[e] < 0 and end + others + reach < domain.heaviest:
            case.domains[e] = domain.among([(domain.lightest, end + others + reach)])


def _end(case: Case, classes: set[int], e: int, top: bool) -> tuple[int, int]:
    """The most that the classes put on e, and the least that the others do. Or else the reverse.

    Take the classes by rising cap. If the last one so far is there, the load is within its room. If it is
    not, it adds nothing.
    """
    case.game.tick()
    domain, inside, others = case.domains[e], [], 0
    for t in case.game.resources[e].users:
        terms, weight = case.terms[t][e], case.game.classes[t].weight
        if t in classes:
            inside.append((terms.cap, weight * (terms.most if top else terms.fewest)))
        else:
            others += weight * (terms.fewest if top else terms.most)
    if not top:
        return max(sum([load for _, load in inside]), domain.lightest - others), others
    end = 0
    for cap, load in sorted(inside):
        end = max(end, min(end + load, domain.room(cap) - others)) if load else end
    return end, others
