"""Seek multipliers under which no mixture of the live actions gives loads within their ranges."""

from typing import Any

from ...verify.case import Case

SWEEPS, FEWEST_SWEEPS = 12, 3
LARGEST = 1000
"""Of a multiplier."""
AMPLE = 3
"""So many followers to spare narrow nothing."""


def separating_step(case: Case, shares: list[dict[int, float]]) -> list[Any] | None:
    """Move a fractional configuration towards the ranges. What still lies outside gives the multipliers.

    `shares` holds that configuration from one case to the next.
    """
    game, classes = case.game, []
    margins = [min(0.5, (d.heaviest - d.lightest) / 2) for d in case.domains]
    bottom = [d.lightest + m * (d.lightest > 0) for d, m in zip(case.domains, margins, strict=True)]
    top = [d.heaviest - m for d, m in zip(case.domains, margins, strict=True)]
    sure = [0.0] * len(top)
    for group, counts, own in zip(game.classes, case.counts, shares, strict=True):
        live = {}
        for a, (low, high) in enumerate(zip(counts.lows, counts.highs, strict=True)):
            for e in group.actions[a] if low else ():
                sure[e] += low * group.weight
            if low < high:
                live[a] = own.get(a, 0) + 1e-9
        if live:
            scale = counts.free * group.weight / sum(live.values())
            own.clear()
            own.update({a: share * scale for a, share in live.items()})
            classes.append(([(a, group.actions[a]) for a in live], own, counts.free * group.weight))
    point = sure.copy()
    for menu, own, _ in classes:
        for a, action in menu:
            for e in action:
                point[e] += own[a]
    excess = [x - min(max(x, low), high) for x, low, high in zip(point, bottom, top, strict=True)]
    price, best = excess.__getitem__, (float(AMPLE), excess)
    for sweep in range(SWEEPS):
        game.tick()
        for menu, own, _ in classes:
            prices = [(sum(map(price, action)), a, action) for a, action in menu]
            (cheap, b, target), (dear, a, source) = min(prices), max(p for p in prices if own[p[1]] > 0)
            if dear > cheap:
                moved = min(own[a], (dear - cheap) / len(source ^ target))
                own[a], own[b] = own[a] - moved, own[b] + moved
                for e in source ^ target:
                    x = point[e] = point[e] + (moved if e in target else -moved)
                    excess[e] = x - top[e] if x > top[e] else x - bottom[e] if x < bottom[e] else 0.0
        if (largest := max(map(abs, excess))) < 0.02:
            break
        spare = sum(
            rate * ((d.heaviest if rate > 0 else d.lightest) - load)
            for rate, d, load in zip(excess, case.domains, sure, strict=True)
        ) - sum(free * min([sum(map(price, action)) for _, action in menu]) for menu, _, free in classes)
        best = min(best, (spare / largest, [rate / largest for rate in excess]))
        if spare < -0.05 * largest or (sweep >= FEWEST_SWEEPS and best[0] >= AMPLE):
            break
    if best[0] >= AMPLE:
        return None
    multipliers = [[e, round(LARGEST * rate)] for e, rate in enumerate(best[1]) if round(LARGEST * rate)]
    return ["count", sorted({t for e, _ in multipliers for t in game.resources[e].users}), multipliers]
