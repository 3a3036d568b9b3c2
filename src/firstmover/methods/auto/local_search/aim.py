"""The aimed walk: pin the leader's resources at loads that beat the incumbent, then make them come true.

A pinned resource keeps its prices whatever its load, so the followers do not run away from a near miss.
The energy is the distance from the loads to the pins. Where it is 0 the prices are real again.
"""

import numpy as np

from ....engines.compiler import lean_kernel, subroutine
from ..layout import Shape
from .moves import (
    ENERGY,
    WORK,
    Walk,
    any_resource,
    consider,
    pick,
    price_all,
    restore,
    scatter,
    settle,
    steer,
)


@lean_kernel
def aim(shape: Shape, walk: Walk, seed: int, heat: float, target: float, budget: float) -> float:
    """Anneal on the distance. Returns the first cost below `target`, or infinity once `budget` is spent."""
    np.random.seed(seed)
    walk.register[WORK] = 0
    while walk.register[WORK] < budget:
        restore(shape, walk)
        b, luck = 0, np.random.random()
        while walk.share[0, b] == 0:
            b += 1
        fresh = walk.register[ENERGY] == np.inf
        if fresh or luck < 0.03:
            b = _switch_action(shape, walk)
        elif luck < 0.25:
            i = any_resource(shape, b)
            walk.pin[0, i] = min(
                max(walk.option[i] + pick(3) - 1, shape.option_start[i]), shape.option_start[i + 1] - 1
            )
        cost = _cheapen_pins(shape, walk, b, target)
        if cost >= target:
            continue
        price_all(shape, walk)
        if luck > 0.8:
            scatter(shape, walk, 1 + pick(3))
        for k in range(shape.action_start[b], shape.action_start[b + 1]):
            steer(shape, walk, shape.action_member[k], walk.pin[0, shape.action_member[k]])
        energy = 0.5 * settle(shape, walk, 4, 10 * budget)
        for k in range(shape.action_start[b], shape.action_start[b + 1]):
            energy += abs(walk.option[shape.action_member[k]] - walk.pin[0, shape.action_member[k]])
        if energy == 0:
            walk.register[ENERGY] = np.inf
            return cost
        consider(walk, energy, heat)
    return np.inf


@subroutine
def _switch_action(shape: Shape, walk: Walk) -> int:
    """Commit to a random action, and pin its resources where they are."""
    b = pick(walk.share.shape[1])
    for other in range(walk.share.shape[1]):
        walk.share[0, other] = other == b
    for i in range(len(walk.option)):
        walk.pin[0, i] = -1
    for k in range(shape.action_start[b], shape.action_start[b + 1]):
        walk.pin[0, shape.action_member[k]] = walk.option[shape.action_member[k]]
    return b


@subroutine
def _cheapen_pins(shape: Shape, walk: Walk, b: int, target: float) -> float:
    """Move pins to cheaper loads, near ones first, trying to bring action b's cost below `target`."""
    cost, pin = 0.0, walk.pin[0]
    for k in range(shape.action_start[b], shape.action_start[b + 1]):
        cost += walk.leader_price[pin[shape.action_member[k]]]
    for attempt in range(400):
        if cost < target:
            break
        i, reach = any_resource(shape, b), 2 + attempt // 12
        o = walk.option[i] + pick(2 * reach + 1) - reach
        if (
            shape.option_start[i] <= o < shape.option_start[i + 1]
            and walk.leader_price[o] < walk.leader_price[pin[i]]
        ):
            cost += walk.leader_price[o] - walk.leader_price[pin[i]]
            pin[i] = o
        walk.register[WORK] += 20
    return cost
