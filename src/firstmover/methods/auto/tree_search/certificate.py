"""Finish a leaf exactly, and widen the proof that it cannot beat the incumbent into a nogood."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from ...commitment import Deviation, Finish
from ...contract import Search
from ..layout import Integers, Layout
from .nogoods import Nogood
from .tables import Tables


def finish_leaf(layout: Layout, tables: Tables, values: Integers, search: Search) -> Nogood:
    """Offer the configuration in the variables' `values`, and return a nogood that covers it."""
    problem = layout.problem
    finish = Finish(problem, layout.configuration(values[tables.counts : tables.exceptions]))
    strategy: Mapping[int, Fraction] | None
    if tables.mixed:
        actions, conditions = list(range(tables.presences)), []
        solution = finish.best_mixed(search.checkpoint)
        strategy, cost, weight, multipliers = (
            solution.point,
            solution.value,
            solution.cost_weight,
            solution.multipliers,
        )
    else:
        b = int(values[: tables.presences].argmax())
        actions, conditions, cost = [b], [~b], Fraction(finish.action_costs[b])
        deviation = finish.best_deviation({b: 1})
        strategy, weight, multipliers = (None, 0, {deviation: 1}) if deviation else ({b: Fraction(1)}, 1, {})
    scale, upper = problem.leader_cost.scale, search.upper
    if strategy is not None and (upper is None or cost < upper * scale):
        search.offer(problem.profile(strategy, finish.configuration))
        upper = cost / scale
    target = upper * scale if upper is not None else Fraction(0)
    slots = {int(layout.shape.slot_start[d.group]) + d.source for d in multipliers}
    resources, covered = _widen(layout, finish.loads, actions, weight, multipliers, target)
    return conditions + [~(tables.counts + s) for s in sorted(slots)] + resources, covered


def _widen(
    layout: Layout,
    loads: list[int],
    actions: list[int],
    weight: int,
    multipliers: Mapping[Deviation, int],
    target: Fraction,
) -> Nogood:
    """The loads, around `loads`, at which the same multipliers still prove a cost of at least `target`.

    Suppose that weight·(cost − target) + Σ multiplier·gain ≥ 0 whichever of `actions` the leader plays
    (above 0 if the weight is 0). Then it holds for any mixture, and in an equilibrium that uses the
    deviations' sources no gain is positive, so cost ≥ target (or there is no such equilibrium). The left
    side is a sum over resources, so each resource in turn may take every load that the margin pays for.
    """
    problem, shape = layout.problem, layout.shape
    leaves: Counter[int] = Counter()
    enters: Counter[int] = Counter()
    for (t, source, destination), multiplier in multipliers.items():
        before, after = (set(problem.classes[t].actions[a]) for a in (source, destination))
        leaves.update(dict.fromkeys(before - after, multiplier))
        enters.update(dict.fromkeys(after - before, multiplier))
    priced = {i for b in actions for i in problem.leader_actions[b]} if weight else set()
    moved = leaves.keys() | enters.keys()

    # Row 1 of a resource's terms holds where the leader's action has the resource, and row 0 elsewhere.
    terms, here = {}, {}
    for i in sorted(priced - moved) + sorted(moved):
        options = layout.options(i)
        terms[i] = np.zeros((2, options.stop - options.start), dtype=object)
        if i in moved:
            terms[i] += leaves[i] * layout.prices[:2, options] - enters[i] * layout.prices[1:, options]
        terms[i][1] += weight * layout.leader_prices[options]
        here[i] = terms[i][:, loads[i] - shape.load[options.start]]
    needed = -(-weight * target.numerator // target.denominator) if weight else 1
    absent = sum(term[0] for term in here.values()) - needed
    margin = {
        b: absent + sum(here[i][1] - here[i][0] for i in problem.leader_actions[b] if i in here)
        for b in actions
    }
    assert min(margin.values()) >= 0, "The multipliers do not prove their own leaf."

    resources, covered = [], np.ones(len(shape.load), dtype=np.bool_)
    for i, term in terms.items():
        kept = covered[layout.options(i)]
        sides = [[b for b in actions if (i in problem.leader_actions[b]) == side] for side in (False, True)]
        rows = [row for row in (0, 1) if sides[row] and (row or i in moved)]
        for row in rows:
            kept &= term[row] >= here[i][row] - min(margin[b] for b in sides[row])
        for row in rows:
            loss = here[i][row] - term[row][kept].min()
            for b in sides[row]:
                margin[b] -= loss
        if not kept.all():
            resources.append(i)
    return resources, covered
