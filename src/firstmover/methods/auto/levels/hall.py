"""Two matchings that every equilibrium of singleton followers contains, and clauses for their failure.

Variable i is the load of resource i, and variable `resources + t` is the threshold of class t, its cheapest
join. Both count from the least value in the box. Costs are ranks. A follower bears a load when its stay is
at most her threshold.
"""

from typing import NamedTuple

import numpy as np

from ....engines.compiler import kernel
from .clauses import FIRST, HIGH, LEVEL, LOW, POSITION, WORK, Ints, Store, bump, decide, learn, propagate

OPEN, REFUTED, FOUND = range(3)
CLASS, SEAT, HOME, PARENT, QUEUE, BELOW = range(6)
"""Columns of `followers`. `BELOW` is the threshold that an explanation needs her to stay under."""
BASE, LEAST, REACHED, FILLING, VIA, FLOOR, CEILING = range(7)
"""Columns of `resources`. Load v of resource i has the place `BASE + v` in `seats`."""
RESOURCE, STAY, JOIN, SITTER = range(4)
"""Columns of `seats`."""
NEVER = 2**30


class Market(NamedTuple):
    """Who can go where, and the two matchings, which are repaired rather than rebuilt."""

    followers: Ints
    resources: Ints
    seats: Ints
    options: Ints
    """The resources of class t are `options[options[t] : options[t + 1]]`."""
    users: Ints
    """Likewise the followers who can use each resource."""
    ranks: Ints
    """At each atom of a threshold, its cost."""
    borne: Ints
    """At [cost, resource], the greatest load whose stay is at most that cost."""


@kernel
def search(store: Store, market: Market, conflicts: int, clause: Ints) -> int:
    """Search until that many conflicts are met. When every load is fixed, the seats are an equilibrium."""
    while conflicts:
        size = propagate(store, clause)
        if size < 0:
            limit = _limits(store, market)
            count = _fill_loads(store, market, limit)
            if count < 0:
                count = _seat_followers(store, market, limit)
            if count >= 0:
                size = _explain(store, market, count, clause)
        if size >= 0:
            conflicts -= 1
            if not learn(store, clause, size):
                return REFUTED
        elif not decide(store):
            return FOUND
    return OPEN


@kernel
def _limits(store: Store, market: Market) -> Ints:
    """Each follower's greatest threshold. Those who no longer fit their places leave them."""
    variables, followers, resources, seats = store.variables, market.followers, market.resources, market.seats
    limit = np.empty(len(followers), np.int32)
    store.counters[WORK] += len(followers)
    for f in range(len(followers)):
        x, seat, i = len(resources) + followers[f, CLASS], followers[f, SEAT], followers[f, HOME]
        limit[f] = market.ranks[variables[x, FIRST] + variables[x, HIGH]]
        if i >= 0:
            low = resources[i, LEAST] + variables[i, LOW]
            if resources[i, FILLING] > low or seats[resources[i, BASE] + low, STAY] > limit[f]:
                followers[f, HOME] = -1
                resources[i, FILLING] -= 1
        if seat >= 0:
            i = seats[seat, RESOURCE]
            zero = resources[i, BASE] + resources[i, LEAST]
            if (
                seat > zero + variables[i, HIGH]
                or seats[max(seat, zero + variables[i, LOW]), STAY] > limit[f]
            ):
                followers[f, SEAT] = seats[seat, SITTER] = -1
    return limit


@kernel
def _fill_loads(store: Store, market: Market, limit: Ints) -> int:
    """Give each resource as many followers as its least load, all bearing that load.

    Returns −1, or sets out why some resources have too few of them and returns the length of the queue.
    """
    variables, followers, resources, users = store.variables, market.followers, market.resources, market.users
    queue = np.empty(len(resources), np.int32)
    for root in range(len(resources)):
        while resources[root, FILLING] < resources[root, LEAST] + variables[root, LOW]:
            resources[:, REACHED] = -1
            resources[root, REACHED], queue[0], head, tail, free, i = root, root, 0, 1, -1, root
            while head < tail and free < 0:
                i, head = queue[head], head + 1
                stay = market.seats[resources[i, BASE] + resources[i, LEAST] + variables[i, LOW], STAY]
                store.counters[WORK] += users[i + 1] - users[i]
                for k in range(users[i], users[i + 1]):
                    f, j = users[k], followers[users[k], HOME]
                    if stay <= limit[f] and j < 0:
                        free = f
                        break
                    if stay <= limit[f] and resources[j, REACHED] < 0:
                        resources[j, REACHED], resources[j, VIA], queue[tail] = i, f, j
                        tail += 1
            if free < 0:
                return _too_few_followers(store, market)
            followers[free, HOME] = i
            while i != root:
                followers[resources[i, VIA], HOME] = resources[i, REACHED]
                i = resources[i, REACHED]
            resources[root, FILLING] += 1
    return -1


@kernel
def _too_few_followers(store: Store, market: Market) -> int:
    """The reached resources keep their least loads, and no further follower comes to bear one of them."""
    followers, resources, options, count = market.followers, market.resources, market.options, 0
    for i in range(len(resources)):
        resources[i, FLOOR] = (
            resources[i, LEAST] + store.variables[i, LOW] if resources[i, REACHED] >= 0 else 0
        )
        resources[i, CEILING] = NEVER
    for f in range(len(followers)):
        if followers[f, HOME] < 0 or resources[followers[f, HOME], REACHED] < 0:
            below = NEVER
            for k in range(options[followers[f, CLASS]], options[followers[f, CLASS] + 1]):
                i = options[k]
                if resources[i, REACHED] >= 0:
                    below = min(below, market.seats[resources[i, BASE] + resources[i, FLOOR], STAY])
            followers[f, BELOW], followers[count, QUEUE] = below, f
            count += below < NEVER
    return count


@kernel
def _seat_followers(store: Store, market: Market, limit: Ints) -> int:
    """Give each follower a seat. Seat v of a resource takes one who bears both v and its least load.

    Returns −1, or sets out why the queued followers have too few seats and returns their number.
    """
    while True:
        first = -1
        for f in range(len(limit)):
            if market.followers[f, SEAT] < 0 and (first < 0 or limit[f] < limit[first]):
                first = f
        if first < 0:
            return -1
        count = _augment(store, market, limit, np.int64(first))
        if count:
            _too_few_seats(store, market, limit, count)
            return count


@kernel
def _augment(store: Store, market: Market, limit: Ints, first: np.int64) -> int:
    """Seat `first` by moving others along. Returns 0, or how many followers compete for too few seats."""
    variables, followers, resources = store.variables, market.followers, market.resources
    seats, options = market.seats, market.options
    resources[:, REACHED] = 0
    followers[0, QUEUE], followers[first, PARENT], head, tail = first, -1, 0, 1
    while head < tail:
        f, head = followers[head, QUEUE], head + 1
        start, end = options[followers[f, CLASS]], options[followers[f, CLASS] + 1]
        store.counters[WORK] += end - start
        for k in range(start, end):
            i = options[k]
            reach = min(market.borne[limit[f], i], resources[i, LEAST] + variables[i, HIGH])
            if reach <= resources[i, REACHED] or reach < resources[i, LEAST] + variables[i, LOW]:
                continue
            for seat in range(resources[i, BASE] + reach, resources[i, BASE] + resources[i, REACHED], -1):
                if seats[seat, SITTER] < 0:
                    while f >= 0:
                        seats[seat, SITTER] = f
                        seat, followers[f, SEAT] = followers[f, SEAT], seat
                        f = followers[f, PARENT]
                    return 0
                followers[seats[seat, SITTER], PARENT], followers[tail, QUEUE] = f, seats[seat, SITTER]
                tail += 1
            resources[i, REACHED] = reach
    return tail


@kernel
def _too_few_seats(store: Store, market: Market, limit: Ints, count: int) -> None:
    """No queued follower gets past the reached seats: the load is capped there, or she cannot bear it."""
    followers, resources, options = market.followers, market.resources, market.options
    resources[:, FLOOR] = 0
    resources[:, CEILING] = NEVER
    for f in followers[:count, QUEUE]:
        for k in range(options[followers[f, CLASS]], options[followers[f, CLASS] + 1]):
            i = options[k]
            if market.borne[limit[f], i] > resources[i, REACHED]:
                if resources[i, LEAST] + store.variables[i, HIGH] <= resources[i, REACHED]:
                    resources[i, CEILING] = resources[i, REACHED]
                else:
                    resources[i, FLOOR] = max(resources[i, FLOOR], market.borne[limit[f], i] + 1)
    for f in followers[:count, QUEUE]:
        below = NEVER
        for k in range(options[followers[f, CLASS]], options[followers[f, CLASS] + 1]):
            i = options[k]
            if resources[i, CEILING] == NEVER:
                load = max(resources[i, REACHED] + 1, resources[i, FLOOR])
                below = min(below, market.seats[resources[i, BASE] + load, STAY])
        followers[f, BELOW] = below


@kernel
def _explain(store: Store, market: Market, count: int, clause: Ints) -> int:
    """The clause that some floor, ceiling or queued follower's limit gives way.

    One ceiling limits many thresholds, so a limit is stated as a ceiling where one was known as early.
    """
    variables, atoms, options = store.variables, store.atoms, market.options
    followers, resources, seats = market.followers, market.resources, market.seats
    size = 0
    store.counters[WORK] += 20 * count
    for most_causes in (1, 2, NEVER):  # followers with little choice first
        waiting, count = count, 0
        for position in range(waiting):
            f = followers[position, QUEUE]
            t, below = followers[f, CLASS], followers[f, BELOW]
            atom = variables[len(resources) + t, FIRST] + variables[len(resources) + t, HIGH] + 1
            while atoms[atom, LEVEL] and market.ranks[atom] < below:
                atom += 1
            if not atoms[atom, LEVEL]:
                continue
            if most_causes == 1:
                bump(store, atom, 0.2)
            causes, cause, resource = 0, -1, -1
            for k in range(options[t], options[t + 1]):
                i = options[k]
                load = resources[i, LEAST] + variables[i, HIGH]
                if seats[resources[i, BASE] + load, JOIN] >= below:
                    continue
                while seats[resources[i, BASE] + load, JOIN] < below:
                    load += 1
                if resources[i, CEILING] < load:
                    causes = -1
                    break
                causes, own = causes + 1, variables[i, FIRST] + load - resources[i, LEAST]
                if cause < 0 or atoms[own, POSITION] < atoms[cause, POSITION]:
                    cause, resource = own, i
            if causes > most_causes:
                followers[count, QUEUE] = f
                count += 1
            elif causes > 0 and atoms[cause, LEVEL] <= atoms[atom, LEVEL]:
                resources[resource, CEILING] = (
                    cause - 1 - variables[resource, FIRST] + resources[resource, LEAST]
                )
            elif causes >= 0:
                clause[size] = 2 * atom
                size += 1
    for i in range(len(resources)):
        zero = variables[i, FIRST] - resources[i, LEAST]
        if resources[i, FLOOR] > resources[i, LEAST]:
            clause[size] = 2 * (zero + resources[i, FLOOR]) + 1
            size += 1
        if resources[i, CEILING] < NEVER:
            clause[size] = 2 * (zero + resources[i, CEILING] + 1)
            size += 1
    return size
