"""Seek the multipliers of a `mixture` step, by the exact linear program over her probabilities."""

from collections.abc import Mapping
from functools import cache, partial
from math import gcd
from typing import Any

from ...engines.simplex import minimise
from ...verify.case import Case
from ...verify.game import ONE
from ...verify.leader import envelope, gains, least_costs
from ...verify.shares import Shares
from ...verify.text import text_of
from ..core.contract import Search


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


def tie_splits(root: Case, found: Search) -> list[list[Any]]:
    """If the incumbent mixes, the splits that decide why its configuration costs her no less.

    Rounded ranges never close such a tie. Exact multipliers do, once these loads and actions are known.
    """
    if not found.incumbent or len(found.incumbent[0].leader_strategy) == 1:
        return []
    (profile, audit), game, case = found.incumbent, root.game, root.copy()
    numbers = {name: e for e, name in enumerate(found.task.game.resources)}
    loads = [audit.loads[name] * (e not in game.constants) for name, e in numbers.items()]
    case.domains = [domain.among([(x, x)]) for domain, x in zip(root.domains, loads, strict=True)]
    counts = {
        own.name: [0] * len(c.actions) for own, c in zip(found.task.game.followers, game.classes, strict=True)
    }
    groups = dict(zip(counts, game.classes, strict=True))
    for own in profile.followers:
        action = frozenset(map(numbers.__getitem__, own.action))
        counts[own.follower_class][groups[own.follower_class].listed.index(action)] += own.count
    case.counts = [Shares(own, own, sum(own)) for own in counts.values()]
    if not (step := mixture_step(case)[0]):
        return []
    played = [
        game.leader.listed.index(frozenset(map(numbers.__getitem__, c.action)))
        for c in profile.leader_strategy
    ]
    anchor = min(played, key=least_costs(case)[0].__getitem__)
    resources = [e for b in played for e in sorted(game.leader.actions[b])]
    resources += [
        e for t, a, b, _ in step[2] for e in sorted(game.classes[t].actions[a] ^ game.classes[t].actions[b])
    ]
    on_loads = [["split", "load", e, [[loads[e], loads[e]]]] for e in dict.fromkeys(resources)]
    return [["split", "anchor", anchor], *on_loads, *(["split", "count", t, a, 0] for t, a, _, _ in step[2])]
