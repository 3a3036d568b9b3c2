"""The summed bound: add up every follower's condition against an action drawn from her class's *reference*.

Let the reference of class k use resource e with probability s_ke, and let its followers have the weight w.
For any premium D_e, put J = max(join_e, stay_e + w·D_e). One who moves pays at most J on a resource that she
enters, and at most J − w·D_e on one that she keeps. Take each follower's condition w times, and sum:

    V = Σ_e [x_e·stay_e − Σ_k n_k·w·s_ke·J]
      + Σ_followers w·[Σ_{e∈a} w·D_e·s_ke + extra(a) − extra(reference)] ≤ 0.

So for any pull α > 0, an action costs the leader at least its cost plus V/α. For any prices π, take π_e·x_e
off each resource and charge w·π_e to each follower on it, which cancels. Then give each resource's term and
each follower's its least value. What is left is a *cut*: a base, and a weight for each of her resources.

A least term is concave in her presence q_e, so it is at least the mixture of its values at 0 and at 1.

- A *presence cut* charges her cost q_e times. A commitment costs at least its actions' mean value.
- An *anchor cut* charges a share θ of her cost in that way, and takes the least value of any action. The rest
  is charged on an action b, at the kinder presence. That bounds θ·(her cost) + (1 − θ)·(b's cost), and so b's
  cost, since hers is below the cutoff.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from heapq import heapify, heappop, heappush
from math import ceil
from typing import Any

from .case import Case
from .cells import Domain, LoadCell
from .game import ONE, PlainGame, PlainPlayer
from .routes import Cut
from .shares import NoneLeft
from .text import expect, index, items, whole

MAX_SPLITS = 20_000


def summed(case: Case, cut: Cut, by_presence: bool) -> None:
    """A mixture may escape each of several presence cuts with another action, so there each stands alone."""
    her = case.game.leader
    if by_presence and case.mixed:
        if least_value(case.game, cut) >= case.cutoff:
            raise NoneLeft
    elif her.trip:
        case.cuts.append(cut)
    else:
        values = map(case.game.rounded_up, _values(her, cut))
        case.floors = list(map(max, case.floors, values))


def least_value(game: PlainGame, cut: Cut) -> int:
    """Over all her actions."""
    her = game.leader
    return game.roads.weakest(her.trip, [cut])[0] if her.trip else min(_values(her, cut))


def _values(her: PlainPlayer, cut: Cut) -> list[int]:
    return [
        cut[0] + extra + sum(cut[1][e] for e in a) for a, extra in zip(her.actions, her.extras, strict=True)
    ]


def summed_cut(
    case: Case,
    own_share: int,
    pull: int,
    prices: Sequence[int],
    premiums: Sequence[int],
    reference: list[Any],
) -> Cut:
    """θ, the pull and each s_ke count in parts of `ONE`, so all sums here are `ONE` times V.

    A trip's weights hold her extra costs.
    """
    game, her, base = case.game, case.game.leader, 0
    drawn = [Counter[int]() for _ in game.resources]
    tolls = {e: ONE * prices[e] for e in game.roads.links}
    for group, choices in zip(game.classes, reference, strict=True):
        game.tick()
        if group.count:
            shares, extra = _drawn(game, group, choices)
            for e, share in shares.items():
                drawn[e][group.weight] += group.count * group.weight * share
            charges = {e: group.weight * premiums[e] * share for e, share in shares.items()}
            base += group.count * group.weight * (_cheapest(game, group, prices, tolls, charges) - extra)
    weights, anywhere, mixed = {}, {}, pull * own_share // ONE
    for e, domain in enumerate(case.domains):
        term = partial(_least_term, game, domain, drawn[e], prices[e], premiums[e])
        base += (least := term(0, 0))
        if game.resources[e].shift:
            weights[e] = term(pull, ONE) - least
            if own_share < ONE:
                anywhere[e] = term(mixed, ONE) - least
                weights[e] = min(weights[e] - anywhere[e], term(pull - mixed, 0) - least)
    if own_share < ONE:
        base += _least_action(game, anywhere, mixed) - mixed * ceil(case.cutoff)
        pull -= mixed
    added = her.extra if her.trip else {}
    return base // pull, {e: weight // pull + added.get(e, 0) for e, weight in weights.items()}


def _least_action(game: PlainGame, weights: Mapping[int, int], extra_times: int) -> int:
    her = game.leader
    if not her.trip:
        menu = zip(her.actions, her.extras, strict=True)
        return min(sum([weights[e] for e in a], extra_times * extra) for a, extra in menu)
    links = {e: weights[e] + extra_times * her.extra.get(e, 0) for e in game.roads.links}
    return game.roads.distances(links, her.trip[1])[her.trip[0]] + game.roads.shortfall(links)


def _drawn(game: PlainGame, group: PlainPlayer, choices: Any) -> tuple[Counter[int], int]:
    """The probability that a class's reference uses each resource, and its expected extra cost."""
    shares, extra, total = Counter[int](), 0, 0
    for choice, share in (items(entry, 2) for entry in items(choices)):
        if group.trip:
            action = [index(e, len(game.resources), "a resource") for e in items(choice)]
            expect(game.roads.is_route(action, group.trip), "a reference holds a path that is no route")
            cost = sum(group.extra.get(e, 0) for e in action)
        else:
            a = index(choice, len(group.actions), "an action")
            action, cost = [*group.actions[a]], group.extras[a]
        shares.update(dict.fromkeys(action, share := whole(share)))
        extra, total = extra + share * cost, total + share
    expect(total == ONE, f"the shares of a class's reference do not sum to {ONE}")
    return shares, extra


def _cheapest(
    game: PlainGame, group: PlainPlayer, prices: Sequence[int], tolls: dict[int, int], charges: dict[int, int]
) -> int:
    """The least term of one follower."""
    if not group.trip:
        menu = zip(group.actions, group.extras, strict=True)
        return min(sum([ONE * prices[e] + charges.get(e, 0) for e in a], ONE * extra) for a, extra in menu)
    weights = tolls.copy()
    for e in (charges.keys() | group.extra.keys()) & tolls.keys():
        weights[e] += charges.get(e, 0) + ONE * group.extra.get(e, 0)
    return game.roads.distances(weights, group.trip[1])[group.trip[0]] + game.roads.shortfall(weights)


def _least_term(
    game: PlainGame,
    domain: Domain,
    drawn: Mapping[int, int],
    price: int,
    premium: int,
    pull: int,
    q: int,
) -> int:
    """No more than a resource's term with `pull` times her cost, at the presence q.

    The term is linear in the load and concave in the stay, so the corners of a cell bound
    it. The cell with the least bound is halved until it is a single load.
    """

    def bounded(cell: LoadCell) -> tuple[int, int, int, LoadCell]:
        values = []
        joins = [
            (base + slope * q, w * premium, y)
            for w, y in drawn.items()
            for base, slope in [cell.most_join[w]]
        ]
        for stay in {base + slope * q for base, slope in (cell.least_stay, cell.most_stay)}:
            paid = ONE * (stay - price) * (cell.first if stay > price else cell.last)
            values.append(paid - sum([y * max(join, stay + kept) for join, kept, y in joins]))
        return min(values) + pull * cell.hers[0], cell.last - cell.first, cell.first, cell

    frontier = [bounded(cell) for cell in domain.cells]
    heapify(frontier)
    for _ in range(MAX_SPLITS):
        if not frontier[0][1]:
            break
        game.tick()
        cell = heappop(frontier)[3]
        middle = (cell.first + cell.last) // 2
        for first, last in ((cell.first, middle), (middle + 1, cell.last)):
            heappush(frontier, bounded(domain.tariffs.cell(first, last, cell.low, cell.high)))
    return frontier[0][0]
