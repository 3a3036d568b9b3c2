"""Rules on the followers: nobody gains by a move, and each load is made of followers who accept it."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import accumulate

from .case import Case, ClassTerms
from .cells import NOTHING, LoadCell, Range, at_most
from .game import ONE
from .shares import NoneLeft


def moves(case: Case, t: int) -> None:
    """A follower of class t on action a does not gain by moving to b:

        stay(a∖b) + extra(a) ≤ join(b∖a) + extra(b).

    If that fails even at the kindest prices, nobody plays a. Otherwise no one stay or join can be further
    from its kindest than the slack that is left.
    """
    group = case.game.classes[t]
    terms = dict((_singleton_terms if group.is_singleton else _general_terms)(case, t))
    if terms != case.terms[t]:
        case.terms[t] = terms


def _slacks(case: Case, t: int, sources: Iterable[int]) -> dict[int, dict[int, int]]:
    """For each of these actions that may be played, the least slack of a move that changes each resource."""
    group, barrier, found = case.game.classes[t], case.game.barrier, {}
    join = {e: case.domains[e].join[group.weight] for e in group.holders}
    menu = list(zip(group.actions, group.extras, strict=True))
    for a in filter(case.counts[t].highs.__getitem__, sources):
        case.game.tick()
        action, extra = menu[a]
        price = (join | {e: case.domains[e].stay for e in action}).__getitem__
        offers = sorted([(sum(map(price, other), cost), b) for b, (other, cost) in enumerate(menu)])
        if offers[0][0] >= (paid := sum(map(price, action), extra)):
            own = found[a] = dict.fromkeys(action, barrier)
            for offer, b in reversed(offers):
                own.update(dict.fromkeys(action ^ menu[b][0], offer - paid))
    return found


def _general_terms(case: Case, t: int) -> Iterator[tuple[int, ClassTerms]]:
    group, shares, barrier = case.game.classes[t], case.counts[t], case.game.barrier
    slacks = _slacks(case, t, range(len(group.actions)))
    highs = [high * (a in slacks) for a, high in enumerate(shares.highs)]
    shares = case.counts[t] = shares.narrowed(shares.lows, highs)
    sure = [a for a in slacks if shares.lows[a]]
    for e, holders in group.holders.items():
        slack = [-1, -1]  # of some follower who is not on e, and of one who is
        for a, own in slacks.items():
            if own[e] > slack[a in holders]:
                slack[a in holders] = own[e]
        for a in sure:
            slack[a in holders] = min(slack[a in holders], slacks[a][e])
        cap, floor = case.domains[e].stay + slack[True], case.domains[e].join[group.weight] - slack[False]
        yield e, ClassTerms(*shares.on(holders), cap, floor, -barrier)


def _singleton_terms(case: Case, t: int) -> Iterator[tuple[int, ClassTerms]]:
    """Only the best two offers matter. Nobody pays above the level, and somebody pays it.

    She would leave for any other resource whose join were below the level. On her own, the stay is the level.
    """
    group, shares, barrier = case.game.classes[t], case.counts[t], case.game.barrier
    domains, (lowest, highest) = [case.domains[e] for e in group.holders], case.levels[t]
    offers = [domain.join[group.weight] + extra for domain, extra in zip(domains, group.extras, strict=True)]
    paid = [domain.stay + extra for domain, extra in zip(domains, group.extras, strict=True)]
    caps = [min(highest, offer) for offer in _least_of_others(offers, barrier)]
    highs = [high if own <= cap else 0 for high, own, cap in zip(shares.highs, paid, caps, strict=True)]
    shares = case.counts[t] = shares.narrowed(shares.lows, highs)
    anyone = _least_of_others(
        [p if high else barrier for p, high in zip(paid, shares.highs, strict=True)], barrier
    )
    sure = _least_of_others(
        [-p if low else barrier for p, low in zip(paid, shares.lows, strict=True)], barrier
    )
    for a, (e, extra) in enumerate(zip(group.holders, group.extras, strict=True)):
        floor, bar = max(anyone[a], -sure[a]) - extra, lowest - extra if lowest > -barrier else lowest
        yield e, ClassTerms(shares.lows[a], shares.highs[a], caps[a] - extra, floor, bar)


def _least_of_others(values: list[int], default: int) -> list[int]:
    least, second = sorted([*values, default])[:2]
    return [second if value == least else least for value in values]


def loads(case: Case, e: int) -> None:
    """The load of e is the weight of those on it.

    So enough followers must accept its stay, and those whom its join would tempt must all be there already.
    """
    game, barrier = case.game, case.game.barrier
    users = [(t, game.classes[t], case.terms[t][e]) for t in game.resources[e].users]
    fewest = sum([group.weight * terms.fewest for _, group, terms in users])
    willing = sorted(
        [(terms.cap, c.weight * terms.most) for _, c, terms in users if terms.most], reverse=True
    )
    sure_cap = min([terms.cap for _, _, terms in users if terms.fewest], default=barrier)
    caps, able = [min(cap, sure_cap) for cap, _ in willing], [0, *accumulate(load for _, load in willing)]
    tempted = []
    for w in game.resources[e].weights:
        own = [(terms, group.count) for _, group, terms in users if group.weight == w]
        outside = [
            (terms.floor, w * (n - terms.fewest) if terms.most == n else able[-1] + 1) for terms, n in own
        ]
        outside.sort(reverse=True)
        drawn = [*accumulate((load for _, load in outside), initial=fewest)][1:]
        tempted.append((w, [floor for floor, _ in outside], drawn, max([terms.bar for terms, _ in own])))

    def fit(cell: LoadCell) -> Range:
        if cell.last < fewest or cell.first > able[-1]:
            return NOTHING
        low, high = cell.low, cell.high
        if cell.first:
            low, high = at_most(*cell.least_stay, caps[bisect_left(able, cell.first) - 1], low, high)
        for w, floors, drawn, bar in tempted:
            base, slope = cell.most_join[w]
            if (k := bisect_right(drawn, cell.last)) < len(floors):
                low, high = at_most(-base, -slope, -floors[k], low, high)
            if bar > -barrier:
                stay, rise = cell.most_stay
                alone, beside = max(base, stay), max(base + ONE * slope, stay + ONE * rise)
                low, high = at_most(-alone, (alone - beside) // ONE, -bar, low, high)
        return low, high

    domain = case.domains[e] = case.domains[e].where(fit)
    spare, surplus = domain.heaviest - fewest, able[-1] - domain.lightest
    for t, group, terms in users:
        least, most = terms.most - surplus // group.weight, terms.fewest + spare // group.weight
        if least > terms.fewest or most < terms.most:
            case.counts[t] = case.counts[t].confined(group.holders[e], least, most)


def occupants(case: Case, e: int) -> None:
    """All but a surplus of those who can be on e are there. So no other resource's join tempts more."""
    game, surplus = case.game, -case.domains[e].lightest
    tempted = defaultdict[tuple[int, int], list[tuple[int, int]]](list)
    for t in game.resources[e].users:
        group = game.classes[t]
        if slacks := _slacks(case, t, group.holders[e]):
            surplus += (load := group.weight * case.terms[t][e].most)
            for j in group.holders.keys() - set().union(*(group.actions[a] for a in slacks)):
                floor = case.domains[j].join[group.weight] - max([own[j] for own in slacks.values()])
                tempted[j, group.weight].append((floor, load))
    if surplus < 0:
        raise NoneLeft
    for (j, weight), floors in sorted(tempted.items()):
        floors.sort(reverse=True)
        if (k := bisect_right([*accumulate(load for _, load in floors)], surplus)) < len(floors):
            case.domains[j] = case.domains[j].where(partial(_joins_from, weight, floors[k][0]))


def _joins_from(weight: int, floor: int, cell: LoadCell) -> Range:
    base, slope = cell.most_join[weight]
    return at_most(-base, -slope, -floor, cell.low, cell.high)
