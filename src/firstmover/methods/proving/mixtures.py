"""Seek the multipliers of a `mixture` step, by the exact linear program over her probabilities."""

from collections.abc import Mapping
from functools import cache, partial
from math import gcd
from typing import Any

from ...engines.simplex import minimise
from ...verify.case import Case
from ...verify.game import ONE
from ...verify.leader import envelope, gains, least_costs
from ...verify.text import text_of


def mixture_step(case: Case) -> tuple[list[Any] | None, list[int]]:
    """The step if it closes the case, and otherwise the actions of the program's best mixture."""
    game, chances, costs = case.game, case.chances, least_costs(case)[0]
    live = [b for b, high in enumerate(chances.highs) if high]
    sure = [(t, a) for t, counts in enumerate(case.counts) for a, low in enumerate(counts.lows) if low]
    line = cache(partial(envelope, case))

    def violated(weights: Mapping[int, int]) -> tuple[Any, list[int]] | None:
        total, presence = sum(weights.values()), [0] * len(game.resources)
        for k, b in enumerate(live):
            for sign, end in ((1, chances.highs[b]), (-1, chances.lows[b])):
                if sign * (ONE * weights.get(k, 0) - end * total) > 0:
                    return (b, sign), [sign * (ONE * (other == b) - end) for other in live]
            for e in game.leader.actions[b] if k in weights else ():
                presence[e] += weights[k]

        @cache
        def price(e: int, weight: int) -> int:
            alone, beside = line(e, weight)
            return total * alone + presence[e] * (beside - alone)

        best = 0, (0, 0, 0)
        for t, a in sure:
            game.tick()
            group = game.classes[t]
            own = group.actions[a]
            for b, other in enumerate(group.actions):
                gain = sum([price(e, 0 if e in own else group.weight) for e in own ^ other])
                best = max(
                    best, (gain + total * (group.extras[a] - group.extras[b]), (t, a, b)), key=lambda x: x[0]
                )
        return (best[1], [row[b] for row in [gains(case, best[1])] for b in live]) if best[0] else None

    found = minimise([costs[b] for b in live], violated)
    if found.point is not None and found.value < case.cutoff:
        return None, [live[k] for k in found.point]
    rows = [(*move, multiplier) for move, multiplier in found.multipliers.items() if len(move) == 3]
    common = gcd(found.cost_weight, *(row[3] for row in rows)) or 1
    own = text_of(found.cost_weight // common)
    return ["mixture", own, [[t, a, b, text_of(multiplier // common)] for t, a, b, multiplier in rows]], []
