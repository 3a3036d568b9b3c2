"""Choose the loads at which a walk prices the resources of the leader's action b."""

from cython.cimports.libc.math import fabs

from .walk import Walk

NEAR = 5.0
"""A pin that is so many followers away is drawn a quarter as often."""


def pin_where_they_are(walk: Walk, b: int) -> None:
    """Pin them at their loads, and no others."""
    for i in range(walk.index.resources):
        walk.pin[i] = -1
    for k in range(walk.index.action_start[b], walk.index.action_start[b + 1]):
        walk.pin[walk.index.action_member[k]] = walk.option[walk.index.action_member[k]]


def pinned_cost(walk: Walk, b: int) -> float:
    """What she pays at the pins."""
    cost = walk.leader_extra[b]
    for k in range(walk.index.action_start[b], walk.index.action_start[b + 1]):
        cost += walk.leader_price[walk.pin[walk.index.action_member[k]]]
    return cost


def cheaper_option(walk: Walk, i: int, reach: int, than: int) -> int:
    """A random option within `reach` of resource i's load, or −1 if it is no cheaper for her than `than`."""
    o = walk.option[i] + walk.pick(2 * reach + 1) - reach
    within = walk.index.option_start[i] <= o < walk.index.option_start[i + 1]
    return o if within and walk.leader_price[o] < walk.leader_price[than] else -1


def cheapen_pins(walk: Walk, b: int, target: float) -> float:
    """Move pins to cheaper loads, near ones first, trying to bring her cost below `target`. Returns it."""
    cost = pinned_cost(walk, b)
    for attempt in range(400):
        if cost < target:
            break
        i = walk.any_resource(b)
        if (o := cheaper_option(walk, i, 2 + attempt // 12, walk.pin[i])) >= 0:
            cost += walk.leader_price[o] - walk.leader_price[walk.pin[i]]
            walk.pin[i] = o
        walk.work += 20
    return cost


def draw_pins(walk: Walk, b: int, target: float) -> float:
    """From the cheapest loads, redraw one pin after another within some goal. Returns her cost there."""
    for k in range(walk.index.action_start[b], walk.index.action_start[b + 1]):
        walk.pin[walk.index.action_member[k]] = walk.cheapest[walk.index.action_member[k]]
    cost = pinned_cost(walk, b)
    goal = cost + (target - cost) * min(1.0, 1.2 * walk.luck())
    for _ in range(4 * (walk.index.action_start[b + 1] - walk.index.action_start[b])):
        i, total = walk.any_resource(b), 0.0
        cost -= walk.leader_price[walk.pin[i]]
        for o in range(walk.index.option_start[i], walk.index.option_start[i + 1]):
            if cost + walk.leader_price[o] < goal:
                distance = NEAR + walk.heads * fabs(o - walk.option[i])
                chance = 1 / (distance * distance)
                total += chance
                if walk.luck() * total < chance:
                    walk.pin[i] = o
        cost += walk.leader_price[walk.pin[i]]
        walk.work += 2 * (walk.index.option_start[i + 1] - walk.index.option_start[i])
    return cost
