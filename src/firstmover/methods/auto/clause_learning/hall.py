"""Two matchings that every equilibrium of singleton followers contains, and clauses for their failure.

Variable i is the load of resource i, and variable `resources + t` is the threshold of class t, its cheapest
join. Both count from the least value in the box. Costs are ranks. A follower bears a load when its stay is
at most her threshold.
"""

from typing import NamedTuple

from ....engines.compiler import lean_kernel, outline, subroutine
from .clauses import (
    FIRST,
    HIGH,
    LEVEL,
    LOW,
    WORK,
    Ints,
    Store,
    backtrack,
    bump,
    decide,
    learn,
    propagate,
    wide,
)

OPEN, REFUTED, FOUND = range(3)
CLASS, SEAT, HOME, PARENT, QUEUE, BELOW, ATOM, WAITING = range(8)
"""Columns of `followers`. An explanation needs her threshold under `BELOW`, which denying `ATOM` says."""
BASE, LEAST, REACHED, FILLING, VIA, LINE, FLOOR, CEILING = range(8)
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
    limit: Ints
    """Each follower's greatest threshold."""
    ranks: Ints
    """At each atom of a threshold, its cost."""
    borne: Ints
    """At [cost, resource], the greatest load whose stay is at most that cost."""


@lean_kernel
def search(store: Store, market: Market, conflicts: int, clause: Ints) -> int:
    """Search from level 0 for that many conflicts. Once every load is fixed, the seats are the answer."""
    while conflicts:
        size = propagate(store, clause)
        if size < 0:
            _update_limits(store, market)
            count = _fill_loads(store, market)
            if count < 0:
                count = _seat_followers(store, market)
            if count >= 0:
                size = _explain(store, market, count, clause)
        if size >= 0:
            conflicts -= 1
            if not learn(store, clause, size):
                return REFUTED
        elif not decide(store):
            return FOUND
    backtrack(store, wide(0))
    return OPEN


@subroutine
def _update_limits(store: Store, market: Market) -> None:
    """Read the limits off the thresholds. Followers who no longer fit their places leave them."""
    variables, followers, resources, seats = store.variables, market.followers, market.resources, market.seats
    store.counters[WORK] += len(followers)
    for f in range(len(followers)):
        x, seat, i = len(resources) + followers[f, CLASS], followers[f, SEAT], followers[f, HOME]
        market.limit[f] = market.ranks[variables[x, FIRST] + variables[x, HIGH]]
        if i >= 0:
            low = resources[i, LEAST] + variables[i, LOW]
            if resources[i, FILLING] > low or seats[resources[i, BASE] + low, STAY] > market.limit[f]:
                followers[f, HOME] = -1
                resources[i, FILLING] -= 1
        if seat >= 0:
            i = seats[seat, RESOURCE]
            zero = resources[i, BASE] + resources[i, LEAST]
            if (
                seat > zero + variables[i, HIGH]
                or seats[max(seat, zero + variables[i, LOW]), STAY] > market.limit[f]
            ):
                followers[f, SEAT] = seats[seat, SITTER] = -1


@subroutine
def _fill_loads(store: Store, market: Market) -> int:
    """Give each resource as many followers as its least load, all bearing that load.

    Returns −1, or sets out why some resources have too few of them and returns the length of the queue.
    """
    variables, followers, resources, users = store.variables, market.followers, market.resources, market.users
    queue = resources[:, LINE]
    for root in range(len(resources)):
        while resources[root, FILLING] < resources[root, LEAST] + variables[root, LOW]:
            _clear(resources[:, REACHED], wide(-1))
            resources[root, REACHED], queue[0], head, tail, free, i = root, root, 0, 1, -1, root
            while head < tail and free < 0:
                i, head = queue[head], head + 1
                stay = market.seats[resources[i, BASE] + resources[i, LEAST] + variables[i, LOW], STAY]
                store.counters[WORK] += users[i + 1] - users[i]
                for k in range(users[i], users[i + 1]):
                    f, j = users[k], followers[users[k], HOME]
                    if stay <= market.limit[f] and j < 0:
                        free = f
                        break
                    if stay <= market.limit[f] and resources[j, REACHED] < 0:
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


@subroutine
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


@outline
def _seat_followers(store: Store, market: Market) -> int:
    """Give each follower a seat. Seat v of a resource takes one who bears both v and its least load.

    Returns −1, or sets out why the queued followers have too few seats and returns their number.
    """
    waiting, left = market.followers[:, WAITING], 0
    for f in range(len(market.limit)):
        waiting[left] = f
        left += market.followers[f, SEAT] < 0
    while left:
        place = 0
        for k in range(1, left):
            if market.limit[waiting[k]] < market.limit[waiting[place]]:
                place = k
        first, left = waiting[place], left - 1
        for k in range(place, left):
            waiting[k] = waiting[k + 1]
        count = _augment(store, market, wide(first))
        if count:
            _too_few_seats(store, market, count)
            return count
    return -1


@subroutine
def _augment(store: Store, market: Market, first: int) -> int:
    """Seat `first` by moving others along. Returns 0, or how many followers compete for too few seats."""
    variables, followers, resources = store.variables, market.followers, market.resources
    seats, options = market.seats, market.options
    _clear(resources[:, REACHED], wide(0))
    followers[0, QUEUE], followers[first, PARENT], head, tail = first, -1, 0, 1
    while head < tail:
        f, head = followers[head, QUEUE], head + 1
        start, end = options[followers[f, CLASS]], options[followers[f, CLASS] + 1]
        store.counters[WORK] += end - start
        for k in range(start, end):
            i = options[k]
            reach = min(market.borne[market.limit[f], i], resources[i, LEAST] + variables[i, HIGH])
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


@subroutine
def _too_few_seats(store: Store, market: Market, count: int) -> None:
    """No queued follower gets past the reached seats: the load is capped there, or she cannot bear it."""
    followers, resources, options = market.followers, market.resources, market.options
    _clear(resources[:, FLOOR], wide(0))
    _clear(resources[:, CEILING], wide(NEVER))
    for position in range(count):
        f = followers[position, QUEUE]
        for k in range(options[followers[f, CLASS]], options[followers[f, CLASS] + 1]):
            i = options[k]
            if market.borne[market.limit[f], i] > resources[i, REACHED]:
                if resources[i, LEAST] + store.variables[i, HIGH] <= resources[i, REACHED]:
                    resources[i, CEILING] = resources[i, REACHED]
                else:
                    resources[i, FLOOR] = max(resources[i, FLOOR], market.borne[market.limit[f], i] + 1)
    for position in range(count):
        f = followers[position, QUEUE]
        below = NEVER
        for k in range(options[followers[f, CLASS]], options[followers[f, CLASS] + 1]):
            i = options[k]
            if resources[i, CEILING] == NEVER:
                load = max(resources[i, REACHED] + 1, resources[i, FLOOR])
                below = min(below, market.seats[resources[i, BASE] + load, STAY])
        followers[f, BELOW] = below


@subroutine
def _explain(store: Store, market: Market, count: int, clause: Ints) -> int:
    """The clause that some floor, ceiling or queued follower's limit gives way.

    One ceiling limits many thresholds, so a limit with a single cause is stated as that ceiling.
    """
    variables, atoms, followers, resources = store.variables, store.atoms, market.followers, market.resources
    store.counters[WORK] += 20 * count
    waiting = size = 0
    for position in range(count):
        f = followers[position, QUEUE]
        x = len(resources) + followers[f, CLASS]
        atom = variables[x, FIRST] + variables[x, HIGH] + 1
        while atoms[atom, LEVEL] and market.ranks[atom] < followers[f, BELOW]:
            atom += 1
        if atoms[atom, LEVEL]:
            bump(store, atom, 0.05)
            followers[waiting, QUEUE], followers[f, ATOM] = f, atom
            waiting += not _blame_a_ceiling(store, market, f)
    for position in range(waiting):
        f = followers[position, QUEUE]
        if not _blame_a_ceiling(store, market, f):
            clause[size] = 2 * followers[f, ATOM]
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


@subroutine
def _blame_a_ceiling(store: Store, market: Market, f: int) -> bool:
    """Whether a stated ceiling explains the follower's limit. The only one that can is stated now."""
    variables, resources, seats, options = store.variables, market.resources, market.seats, market.options
    t, below = market.followers[f, CLASS], market.followers[f, BELOW]
    causes = resource = ceiling = 0
    for k in range(options[t], options[t + 1]):
        i = options[k]
        load = resources[i, LEAST] + variables[i, HIGH]
        if seats[resources[i, BASE] + load, JOIN] < below:
            while seats[resources[i, BASE] + load + 1, JOIN] < below:
                load += 1
            if resources[i, CEILING] <= load:
                return True
            causes, resource, ceiling = causes + 1, i, load
    if causes != 1:
        return False
    atom = variables[resource, FIRST] + ceiling + 1 - resources[resource, LEAST]
    if store.atoms[atom, LEVEL] > store.atoms[market.followers[f, ATOM], LEVEL]:
        return False
    resources[resource, CEILING] = ceiling
    return True


@subroutine
def _clear(column: Ints, value: int) -> None:
    for k in range(len(column)):
        column[k] = value
