"""Why a configuration is of no use, stated so that it rules out many others."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from ...commitment import Deviation, Finish
from .tables import Tables


class Cut(NamedTuple):
    """A useful configuration leaves one of the (class, action) pairs `unused`, or has one of `loads`."""

    unused: list[tuple[int, int]]
    loads: list[tuple[int, list[int]]]


def pure_cut(tables: Tables, finish: Finish, action: int) -> Cut:
    """Under the pure `action`, a deviation must stop paying, or else the action must get cheaper."""
    if deviation := finish.best_deviation({action: 1}):
        return _cut(tables, finish, [deviation], {})
    return _cut(tables, finish, [], {action: finish.action_costs[action]})


def mixed_cut(
    tables: Tables, finish: Finish, upper: Fraction | None, checkpoint: Callable[[], None] = lambda: None
) -> Cut:
    """The dual of the exact linear program shows that no commitment costs less than the scaled `upper`.

    That proof stands while no deviation in it gains less, and no action falls below the price it needs.
    """
    solution = finish.best_mixed(checkpoint)
    needed = {}
    if solution.point is not None and upper is not None:
        gains = [0] * len(finish.action_costs)
        for deviation, weight in solution.multipliers.items():
            source, target = _ends(tables, deviation)
            for b, action in enumerate(tables.problem.leader_actions):
                stay = sum(tables.cost[i][finish.loads[i] + (i in action)] for i in source)
                join = sum(tables.cost[i][finish.loads[i] + (i in action) + 1] for i in target)
                gains[b] += weight * (stay - join)
        needed = {b: ceil(upper - Fraction(gain, solution.cost_weight)) for b, gain in enumerate(gains)}
    return _cut(tables, finish, list(solution.multipliers), needed)


def _cut(tables: Tables, finish: Finish, deviations: list[Deviation], needed: Mapping[int, int]) -> Cut:
    """With increasing costs a deviation gains less only if its source gets cheaper or its target dearer."""
    loads: list[tuple[int, Iterable[int]]] = []
    for deviation in deviations:
        source, target = _ends(tables, deviation)
        for i in source:
            cost, v = tables.cost[i], finish.loads[i]
            same = max(bisect_left(cost, cost[v]), bisect_left(cost, cost[v + 1]) - 1)
            loads.append((i, range(same)))
        for i in target:
            cost, v = tables.cost[i], finish.loads[i]
            dearer = min(bisect_right(cost, cost[v + 1]) - 1, bisect_right(cost, cost[v + 2]) - 2)
            loads.append((i, range(dearer, len(tables.price[i]))))
    for b, price in needed.items():
        slack = finish.action_costs[b] - price
        for i in tables.problem.leader_actions[b]:
            now = tables.price[i][finish.loads[i]]
            drop = min(slack, now - tables.least_price[i])
            slack -= drop
            loads.append((i, [v for v, other in enumerate(tables.price[i]) if other < now - drop]))
    unused = [(deviation.group, deviation.source) for deviation in deviations]
    return Cut(unused, [(i, list(escapes)) for i, escapes in loads])


def _ends(tables: Tables, deviation: Deviation) -> tuple[set[int], set[int]]:
    actions = tables.problem.classes[deviation.group].actions
    source, target = set(actions[deviation.source]), set(actions[deviation.target])
    return source - target, target - source
