"""A point of a local search, and the followers' moves from it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....engines.compiler import subroutine
from ..layout import Integers, Shape

Reals = NDArray[np.float64]
TOLERANCE = 1e-13
ENERGY, WORK = 0, 1


class Walk(NamedTuple):
    """Prices scaled to about 1, and two points: row 0 is the present one, and row 1 the last one kept."""

    price: Reals
    leader_price: Reals
    mixed: bool
    counts: Integers
    share: Reals
    pin: Integers
    """For each resource, the option that it is priced at whatever its load, or −1."""
    register: Reals
    option: Integers
    """Each resource's option at its present load."""
    presence: Reals
    stay: Reals
    join: Reals
    drift: Reals
    """Rows: how presence, stay and join change along a slide."""
    action_cost: Reals


@subroutine
def pick(count: int) -> int:
    """A random number from 0 up to `count`."""
    return int(np.random.random() * count)


@subroutine
def _copy(walk: Walk, source: int) -> None:
    for b in range(walk.share.shape[1]):
        walk.share[1 - source, b] = walk.share[source, b]
    for i in range(walk.pin.shape[1]):
        walk.pin[1 - source, i] = walk.pin[source, i]
    for s in range(walk.counts.shape[1]):
        walk.counts[1 - source, s] = walk.counts[source, s]


@subroutine
def consider(walk: Walk, energy: float, heat: float) -> None:
    """Keep the present point by Metropolis's rule."""
    if energy <= walk.register[ENERGY] - heat * np.log(np.random.random()):
        walk.register[ENERGY] = energy
        _copy(walk, 0)


@subroutine
def restore(shape: Shape, walk: Walk) -> None:
    """Go back to the point last kept."""
    _copy(walk, 1)
    for i in range(len(walk.option)):
        walk.option[i] = shape.option_start[i]
    for s in range(walk.counts.shape[1]):
        if walk.counts[0, s]:
            for k in range(shape.member_start[s], shape.member_start[s + 1]):
                walk.option[shape.member[k]] += walk.counts[0, s]
    walk.register[WORK] += 3 * walk.counts.shape[1] + 300


@subroutine
def _price(walk: Walk, i: int) -> None:
    o, p = walk.pin[0, i] if walk.pin[0, i] >= 0 else walk.option[i], walk.presence[i]
    walk.stay[i] = walk.price[0, o] + p * (walk.price[1, o] - walk.price[0, o])
    walk.join[i] = walk.price[1, o] + p * (walk.price[2, o] - walk.price[1, o])


@subroutine
def price_all(shape: Shape, walk: Walk) -> None:
    """Bring presences and prices up to date with the commitment and the pins."""
    for i in range(len(walk.presence)):
        walk.presence[i] = 0
    for b in range(walk.share.shape[1]):
        for k in range(shape.action_start[b], shape.action_start[b + 1]):
            walk.presence[shape.action_member[k]] += walk.share[0, b]
    for i in range(len(walk.presence)):
        _price(walk, i)


@subroutine
def _move(shape: Shape, walk: Walk, source: int, target: int) -> None:
    for s, step in ((source, -1), (target, 1)):
        walk.counts[0, s] += step
        for k in range(shape.member_start[s], shape.member_start[s + 1]):
            walk.option[shape.member[k]] += step
            _price(walk, shape.member[k])


@subroutine
def _occupied(shape: Shape, walk: Walk, t: int) -> int:
    """The slot of a random follower of class t."""
    s, rank = shape.slot_start[t], pick(shape.class_size[t])
    while rank >= walk.counts[0, s]:
        rank -= walk.counts[0, s]
        s += 1
    return s


@subroutine
def _any_slot(shape: Shape, t: int) -> int:
    return shape.slot_start[t] + pick(shape.slot_start[t + 1] - shape.slot_start[t])


@subroutine
def any_resource(shape: Shape, b: int) -> int:
    """A random resource of the leader's action b."""
    return shape.action_member[
        shape.action_start[b] + pick(shape.action_start[b + 1] - shape.action_start[b])
    ]


@subroutine
def scatter(shape: Shape, walk: Walk, followers: int) -> None:
    """Move random followers to random actions."""
    for _ in range(followers):
        t = pick(len(shape.class_size))
        _move(shape, walk, _occupied(shape, walk, t), _any_slot(shape, t))


@subroutine
def steer(shape: Shape, walk: Walk, i: int, goal: int) -> None:
    """Move random followers on or off resource i, towards the option `goal`."""
    first, users = shape.user_start[i], shape.user_start[i + 1] - shape.user_start[i]
    for _ in range(20 * min(abs(goal - walk.option[i]), 50)):
        if walk.option[i] == goal:
            return
        s = shape.user[first + pick(users)]
        if walk.option[i] < goal:
            _move(shape, walk, _occupied(shape, walk, shape.slot_class[s]), s)
        elif walk.counts[0, s]:
            _move(shape, walk, s, _any_slot(shape, shape.slot_class[s]))


@subroutine
def total(shape: Shape, prices: Reals, s: int) -> float:
    """The sum of `prices` over slot s's resources."""
    value = 0.0
    for k in range(shape.member_start[s], shape.member_start[s + 1]):
        value += prices[shape.member[k]]
    return value


@subroutine
def exchange(shape: Shape, stay: Reals, join: Reals, s: int) -> None:
    """Swap stay and join on slot s's resources, so that `join` prices any action for a follower on s."""
    for k in range(shape.member_start[s], shape.member_start[s + 1]):
        i = shape.member[k]
        stay[i], join[i] = join[i], stay[i]


@subroutine
def settle(shape: Shape, walk: Walk, turns: int, limit: float) -> int:
    """Best responses, class by class. Returns 0 at an equilibrium, else the moves in the last of `turns`."""
    classes = len(shape.class_size)
    t, calm, moves = pick(classes), 0, 0
    for visit in range(turns * classes):
        first, last = shape.slot_start[t], shape.slot_start[t + 1]
        calm += 1
        for s in range(first, last):
            if walk.counts[0, s] == 0:
                continue
            exchange(shape, walk.stay, walk.join, s)
            best, lowest = s, total(shape, walk.join, s) - TOLERANCE
            for other in range(first, last):
                price = total(shape, walk.join, other)
                if price < lowest:
                    best, lowest = other, price
            exchange(shape, walk.stay, walk.join, s)
            walk.register[WORK] += (
                shape.member_start[last] - shape.member_start[first] + 2 * (last - first) + 20
            )
            if best != s:
                _move(shape, walk, s, best)
                calm = 0
                moves += visit >= (turns - 1) * classes
        if calm == classes:
            return 0
        if walk.register[WORK] > limit:
            return classes
        t = t + 1 if t + 1 < classes else 0
    return moves
