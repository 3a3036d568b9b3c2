"""Finish a configuration exactly, and widen the proof that it cannot beat the incumbent into a nogood."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import compress
from typing import NamedTuple

from ..core.commitment import Deviation, Finish
from ..core.contract import Search
from ..core.layout import Layout
from ..core.problem import Configuration


class Nogood(NamedTuple):
    """No equilibrium that beats the incumbent meets all of these conditions."""

    played: list[int]
    """The leader commits to this action alone. The list is empty if the nogood holds for every commitment."""
    used: list[tuple[int, int]]
    """Some follower of each such class plays that action."""
    loads: dict[int, list[bool]]
    """Each such resource has a load that is marked, counting from the least of its window."""


def finish_leaf(layout: Layout, configuration: Configuration, pure: int | None, search: Search) -> Nogood:
    """Offer the configuration under the action `pure`, or its best mixture, and return a nogood on it."""
    problem = layout.problem
    finish = Finish(problem, configuration)
    strategy: Mapping[int, Fraction] | None
    if pure is None:
        actions, solution = list(range(len(problem.leader_actions))), finish.best_mixed(search.checkpoint)
        strategy, cost = solution.point, solution.value
        weight, multipliers = solution.cost_weight, solution.multipliers
    else:
        actions, cost, deviation = (
            [pure],
            Fraction(finish.action_costs[pure]),
            finish.best_deviation({pure: 1}),
        )
        strategy, weight, multipliers = (
            (None, 0, {deviation: 1}) if deviation else ({pure: Fraction(1)}, 1, {})
        )
    scale, upper = problem.leader_cost.scale, search.upper
    if strategy is not None and (upper is None or cost < upper * scale):
        search.offer(problem.profile(strategy, configuration))
        upper = cost / scale
    target = upper * scale if upper is not None else Fraction(0)
    used = sorted({(deviation.group, deviation.source) for deviation in multipliers})
    loads = _widen(layout, finish.loads, actions, weight, multipliers, target)
    return Nogood([] if pure is None else actions, used, loads)


def _widen(
    layout: Layout,
    loads: Sequence[int],
    actions: list[int],
    weight: int,
    multipliers: Mapping[Deviation, int],
    target: Fraction,
) -> dict[int, list[bool]]:
    """The loads, around `loads`, at which the same multipliers still prove a cost of at least `target`.

    Suppose that weight·(cost − target) + Σ multiplier·gain ≥ 0 whichever of `actions` the leader plays
    (above 0 if the weight is 0). Then it holds for any mixture, and in an equilibrium that uses the
    deviations' sources no gain is positive, so cost ≥ target (or there is no such equilibrium). The left
    side is a sum over resources, so each resource in turn may take every load that the margin pays for.
    """
    problem = layout.problem
    leaves: Counter[int] = Counter()
    enters: dict[int, Counter[int]] = defaultdict(Counter)  # by resource, and then by the join that is paid
    common = weight * target.numerator // -target.denominator if weight else -1
    for (t, source, destination), multiplier in multipliers.items():
        group = problem.classes[t]
        before, after = set(group.actions[source]), set(group.actions[destination])
        leaves.update(dict.fromkeys(before - after, multiplier))
        for i in after - before:
            enters[i][layout.index.class_join[t]] += multiplier
        common += multiplier * (group.extra[source] - group.extra[destination])
    moved = leaves.keys() | enters.keys()
    priced = {i for b in actions for i in problem.leader_actions[b]} if weight else set()
    terms = {
        i: _terms(layout, i, leaves[i], enters[i], weight) for i in sorted(priced - moved) + sorted(moved)
    }
    here = {i: [row[loads[i] - layout.windows[i][0]] for row in rows] for i, rows in terms.items()}
    common += sum(absent for absent, _ in here.values())
    margin = {b: common + weight * problem.leader_extra[b] for b in actions}
    holders: dict[int, list[int]] = {i: [] for i in terms}
    for b in actions:
        for i in terms.keys() & problem.leader_actions[b]:
            margin[b] += here[i][1] - here[i][0]
            holders[i].append(b)
    assert min(margin.values()) >= 0, "The multipliers do not prove their own leaf."

    covered = {}
    for i, rows in terms.items():
        others = [b for b in actions if b not in holders[i]] if i in moved else []
        cases = [case for case in zip(rows, here[i], (others, holders[i]), strict=True) if case[2]]
        kept = [True] * len(rows[0])
        for row, now, side in cases:
            needed = now - min(margin[b] for b in side)
            kept = [keep and term >= needed for keep, term in zip(kept, row, strict=True)]
        for row, now, side in cases:
            loss = now - min(compress(row, kept))
            for b in side if loss else ():
                margin[b] -= loss
        if not all(kept):
            covered[i] = kept
    return covered


def _terms(
    layout: Layout, i: int, leaves: int, enters: Mapping[int, int], weight: int
) -> tuple[list[int], list[int]]:
    """Resource i's part of the sum at each load, where the leader's action lacks it and where it has it."""
    options = layout.options(i)
    own = layout.leader_prices[options]
    absent, present = [0] * len(own), [weight * price for price in own]
    prices, start = layout.prices, options.start
    parts = [(leaves, prices.stay, prices.stay_beside, start)] if leaves else []
    parts += [
        (-n, prices.join, prices.join_beside, start + k * layout.index.options) for k, n in enters.items()
    ]
    for times, alone, beside, first in parts:
        absent = [term + times * alone[o] for o, term in enumerate(absent, first)]
        present = [term + times * beside[o] for o, term in enumerate(present, first)]
    return absent, present
