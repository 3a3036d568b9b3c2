"""The free walk: shake an equilibrium, let the followers settle, then slide the commitment downhill."""

import numpy as np

from ....engines.compiler import lean_kernel, subroutine
from ..layout import Shape
from .moves import (
    TOLERANCE,
    WORK,
    Walk,
    any_resource,
    consider,
    exchange,
    pick,
    price_all,
    restore,
    scatter,
    settle,
    steer,
    total,
)


@lean_kernel
def wander(shape: Shape, walk: Walk, seed: int, heat: float, target: float, budget: float) -> float:
    """Anneal on the leader's cost. Returns the first below `target`, or infinity once `budget` is spent."""
    np.random.seed(seed)
    walk.register[WORK] = 0
    while walk.register[WORK] < budget:
        restore(shape, walk)
        _shake(shape, walk)
        if settle(shape, walk, 10**6, 10 * budget):
            continue
        cost = _leader_cost(shape, walk)
        for _ in range(3):
            arrived = _slide(shape, walk, cost)
            cost = _leader_cost(shape, walk)
            if not arrived:
                break
        consider(walk, cost, heat)
        if cost < target:
            return cost
    return np.inf


@subroutine
def _shake(shape: Shape, walk: Walk) -> None:
    """Change the commitment, or steer one of the leader's loads to a cheap one, or scatter some followers."""
    share, luck = walk.share[0], np.random.random()
    b = pick(len(share))
    if luck < 0.15:
        step = np.random.random() ** 2 if walk.mixed and luck > 0.04 else 1.0
        for other in range(len(share)):
            share[other] = (1 - step) * share[other] + step * (other == b)
    price_all(shape, walk)
    if luck > 0.4:
        while share[b] < np.random.random():
            b = pick(len(share))
        i, reach = any_resource(shape, b), 2 + pick(5)
        here = goal = walk.option[i]
        for o in range(
            max(shape.option_start[i], here - reach), min(shape.option_start[i + 1], here + reach + 1)
        ):
            if o != here and (goal == here or walk.leader_price[o] < walk.leader_price[goal]):
                goal = o
        steer(shape, walk, i, goal)
    elif luck > 0.08:
        scatter(shape, walk, 1 + pick(3))


@subroutine
def _leader_cost(shape: Shape, walk: Walk) -> float:
    cost = 0.0
    for b in range(walk.share.shape[1]):
        walk.action_cost[b] = 0
        for k in range(shape.action_start[b], shape.action_start[b + 1]):
            walk.action_cost[b] += walk.leader_price[walk.option[shape.action_member[k]]]
        cost += walk.share[0, b] * walk.action_cost[b]
    return cost


@subroutine
def _slide(shape: Shape, walk: Walk, cost: float) -> bool:
    """Move the commitment towards the cheapest action while the followers stay put. True if it arrives."""
    goal, drift = 0, walk.drift
    for b in range(walk.share.shape[1]):
        if walk.action_cost[b] < walk.action_cost[goal]:
            goal = b
    if walk.action_cost[goal] >= cost - TOLERANCE:
        return False
    for i in range(len(walk.presence)):
        drift[0, i] = -walk.presence[i]
    for k in range(shape.action_start[goal], shape.action_start[goal + 1]):
        drift[0, shape.action_member[k]] += 1
    for i in range(len(walk.presence)):
        o = walk.option[i]
        drift[1, i] = drift[0, i] * (walk.price[1, o] - walk.price[0, o])
        drift[2, i] = drift[0, i] * (walk.price[2, o] - walk.price[1, o])
    step, shortest = 1.0, 1e-9 if walk.mixed else 1.0
    for s in range(walk.counts.shape[1]):
        if walk.counts[0, s] and step >= shortest:
            step = min(step, _patience(shape, walk, s))
    if step < shortest:
        return False
    for b in range(walk.share.shape[1]):
        walk.share[0, b] = (1 - step) * walk.share[0, b] + step * (b == goal)
    price_all(shape, walk)
    return step == 1.0


@subroutine
def _patience(shape: Shape, walk: Walk, s: int) -> float:
    """How much of the slide the followers on slot s sit through."""
    stay_drift, join_drift, t, step = walk.drift[1], walk.drift[2], shape.slot_class[s], 1.0
    exchange(shape, walk.stay, walk.join, s)
    exchange(shape, stay_drift, join_drift, s)
    paid, rising = total(shape, walk.join, s), total(shape, join_drift, s)
    for other in range(shape.slot_start[t], shape.slot_start[t + 1]):
        closing = rising - total(shape, join_drift, other)
        if closing > TOLERANCE:
            step = min(step, (total(shape, walk.join, other) - paid) / closing)
        walk.register[WORK] += 4 + 2 * (shape.member_start[other + 1] - shape.member_start[other])
    exchange(shape, walk.stay, walk.join, s)
    exchange(shape, stay_drift, join_drift, s)
    return step
