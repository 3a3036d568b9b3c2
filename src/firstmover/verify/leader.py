"""Rules on the leader: her probabilities sum to 1, and she pays less than the cutoff."""

from collections import Counter
from collections.abc import Callable, Iterable
from math import ceil

from .case import Case
from .cells import NOTHING, LoadCell, Range
from .game import ONE
from .routes import Cut
from .shares import NoneLeft
from .text import expect

Move = tuple[int, int, int]
"""A class, the action that a follower leaves, and the one that she takes."""


def action_costs(case: Case, end: int = 0) -> list[int]:
    """The least that each listed action costs her at the live loads, or with `end` = 1 the most."""
    her, costs = case.game.leader, [domain.hers[end] for domain in case.domains]
    return [sum(map(costs.__getitem__, a), extra) for a, extra in zip(her.actions, her.extras, strict=True)]


def least_costs(case: Case) -> tuple[list[int], int]:
    """No more than each listed action costs her if she plays it. Also no more than the anchor does."""
    least = list(map(max, action_costs(case), case.floors))
    floor = min(least[b] for b in case.anchors)
    return [max(floor, cost) for cost in least], floor


def route_cuts(case: Case) -> list[Cut]:
    """The case's cuts, after the one that prices each link at its least."""
    game = case.game
    return [
        (0, {e: case.domains[e].hers[0] + game.leader.extra.get(e, 0) for e in game.roads.links}),
        *case.cuts,
    ]


def leader(case: Case) -> None:
    """Her cost is a mixture of her actions' costs, so the anchor's is below the cutoff.

    What lies between the two is all that she can spend on dearer actions, and on dearer loads. An action
    that is cheaper than the anchor is not played. With a pure commitment, only the anchor is.
    """
    game, her, top = case.game, case.game.leader, ceil(case.cutoff)
    if her.trip:
        if game.rounded_up(game.roads.weakest(her.trip, route_cuts(case))[0]) >= top:
            raise NoneLeft
        return
    for e, holders in her.holders.items():
        case.chances = case.chances.confined(holders, case.domains[e].low, case.domains[e].high)
    cheapest, dearest, lows = action_costs(case), action_costs(case, 1), case.chances.lows.copy()
    case.anchors = [
        b for b in case.anchors if case.chances.highs[b] and max(cheapest[b], case.floors[b]) < top
    ]
    if not case.anchors:
        raise NoneLeft
    least, floor = least_costs(case)
    spent = [low * (cost - floor) for low, cost in zip(lows, least, strict=True)]
    if (budget := (top - floor) * ONE - sum(spent)) <= 0:
        raise NoneLeft
    playable = {b for b, cost in enumerate(dearest) if cost >= floor} if case.mixed else {*case.anchors}
    highs = [(b in playable) * (lows[b] + _afford(budget, cost - floor)) for b, cost in enumerate(least)]
    anchor = case.anchors[0] if len(case.anchors) == 1 else None
    if anchor is not None:
        others = [cost for b, cost in enumerate(least) if b != anchor and case.chances.highs[b]]
        lows[anchor] = ONE - _afford((top - floor) * ONE, min(others, default=floor) - floor)
    chances = case.chances = case.chances.narrowed(lows, highs)

    def fitting(e: int, holders: list[int]) -> Callable[[LoadCell], Range]:
        (own_least, own_most), (low, high) = case.domains[e].hers, chances.on(holders)
        rest, most_rest = (
            min(cheapest[b] for b in holders) - own_least,
            max(dearest[b] for b in holders) - own_most,
        )
        limit = (
            top - cheapest[anchor] + own_least if anchor is not None and anchor in holders else game.barrier
        )
        allowance = budget + sum(spent[b] for b in holders)

        def fit(cell: LoadCell) -> Range:
            if cell.hers[0] >= limit:
                return NOTHING
            most = _afford(allowance, rest + cell.hers[0] - floor) if most_rest + cell.hers[1] >= floor else 0
            return max(low, cell.low), min(high, cell.high, most)

        return fit

    for e, holders in her.holders.items():
        game.tick()
        case.domains[e] = case.domains[e].where(fitting(e, holders))


def _afford(budget: int, rate: int) -> int:
    return -(-budget // rate) if rate > 0 else ONE


def mixture(case: Case, own: int, multipliers: Iterable[tuple[Move, int]]) -> None:
    """Add `own` times (her cost − the cutoff), which is below 0, to multiples of gains, which are at most 0.

    The sum is linear in her probabilities. If its least value contradicts that, nothing is left.
    """
    rates = [own * cost for cost in least_costs(case)[0]]
    for move, multiplier in multipliers:
        rates = [rate + multiplier * gain for rate, gain in zip(rates, gains(case, move), strict=True)]
    excess = case.chances.least_sum(rates)[0] - own * case.cutoff * ONE
    expect(excess > 0 or (excess == 0 and own > 0), "its sum leaves a commitment")
    raise NoneLeft


def gains(case: Case, move: Move) -> list[int]:
    """For each action of the leader, no more than a move would gain if she played only that."""
    t, a, b = move
    group, her, added = case.game.classes[t], case.game.leader, Counter[int]()
    expect(case.counts[t].lows[a], "a move starts from an action that may have no follower")
    gain = group.extras[a] - group.extras[b]
    for e in group.actions[a] ^ group.actions[b]:
        case.game.tick()
        alone, beside = envelope(case, e, 0 if e in group.actions[a] else group.weight)
        gain += alone
        added.update(dict.fromkeys(her.holders.get(e, ()), beside - alone))
    return [gain + added[action] for action in range(len(her.actions))]


def envelope(case: Case, e: int, weight: int) -> tuple[int, int]:
    """The least stay without her and with her, or for a weight, the least of minus the join.

    The chord between the two lies below every cell's line.
    """
    cells = case.domains[e].cells
    if weight:
        lines = [(-base, -slope) for base, slope in (cell.most_join[weight] for cell in cells)]
    else:
        lines = [cell.least_stay for cell in cells if cell.first] or [(case.game.barrier, 0)]
    return min(base for base, _ in lines), min(base + ONE * slope for base, slope in lines)
