"""Two matchings that every equilibrium of singleton followers contains, and clauses for their failure.

Variable i is the load of resource i, and variable `resources + t` is the threshold of class t, its cheapest
join. Both count from the least value in the box. Costs are ranks. A follower bears a load when its stay is
at most her threshold. The matchings are repaired from node to node, rather than rebuilt.
"""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, chain

import cython

from ..buffers import Integers, short_integers
from .clauses import Clauses

NEVER = 1_073_741_824
Table = Sequence[Sequence[int]]


class Matchings:
    """The fields are described in `matchings.pxd`."""

    def __init__(
        self,
        clauses: Clauses,
        sizes: Sequence[int],
        options: Table,
        low: Sequence[int],
        stay: Table,
        join: Table,
        thresholds: Table,
    ) -> None:
        """`stay` and `join` run from load 0 to each resource's top. `thresholds` has each class's values."""
        group = [t for t, size in enumerate(sizes) for _ in range(size)]
        users: list[list[int]] = [[] for _ in low]
        for f, t in enumerate(group):
            for i in options[t]:
                users[i].append(f)
        self.clauses, self.resources, self.followers = clauses, len(low), len(group)
        self.group, self.least = short_integers(group), short_integers(low)
        self.option_start, self.options = _starts(options, 0), short_integers(chain(*options))
        self.user_start, self.users = _starts(users, 0), short_integers(chain(*users))
        self.ranks = short_integers([0] * clauses.first[len(low)]) + _ended(thresholds)
        self.base, self.stay, self.join = _starts(stay, 1), _ended(stay), _ended(join)
        self.seat_resource = short_integers(
            [i for i, costs in enumerate(stay) for _ in range(len(costs) + 1)]
        )
        costs = range(1 + max(map(max, join)))
        self.borne = short_integers([bisect_right(own, cost, 1) - 1 for cost in costs for own in stay])
        nobody = short_integers([-1])
        self.sitter, self.filling = nobody * len(self.stay), short_integers([0]) * len(low)
        self.seat, self.limit, self.home, self._below, self._atom = [nobody * len(group) for _ in range(5)]
        self._parent, self._queue, self._waiting = [nobody * len(group) for _ in range(3)]
        self._reached, self._via, self._line, self._floor, self._ceiling = [
            nobody * len(low) for _ in range(5)
        ]

    def search(self, conflicts: int) -> bool | None:
        """Whether there is a configuration, or None after so many conflicts. If there is, `seat` holds it."""
        outcome = self._unlocked(conflicts)
        return None if outcome < 0 else bool(outcome)

    def _unlocked(self, conflicts: int) -> int:
        with cython.nogil:
            return self._search(conflicts)

    def _search(self, conflicts: int) -> int:
        while conflicts:
            size = self.clauses.propagate()
            if size < 0:
                self._update_limits()
                count = self._fill_loads()
                if count < 0:
                    count = self._seat_followers()
                if count >= 0:
                    size = self._explain(count)
            if size >= 0:
                conflicts -= 1
                if not self.clauses.learn(size):
                    return 0
            elif not self.clauses.decide():
                return 1
        self.clauses.backtrack(0)
        return -1

    def _update_limits(self) -> None:
        """Read the limits off the thresholds. Followers who no longer fit their places leave them."""
        self.clauses.work += self.followers
        for f in range(self.followers):
            x, seat, i = self.resources + self.group[f], self.seat[f], self.home[f]
            limit = self.limit[f] = self.ranks[self.clauses.first[x] + self.clauses.high[x]]
            if i >= 0:
                low = self.least[i] + self.clauses.low[i]
                if self.filling[i] > low or self.stay[self.base[i] + low] > limit:
                    self.home[f] = -1
                    self.filling[i] -= 1
            if seat >= 0:
                i = self.seat_resource[seat]
                zero = self.base[i] + self.least[i]
                if (
                    seat > zero + self.clauses.high[i]
                    or self.stay[max(seat, zero + self.clauses.low[i])] > limit
                ):
                    self.seat[f] = self.sitter[seat] = -1

    def _fill_loads(self) -> int:
        """Give each resource as many followers as its least load, all bearing that load.

        Returns −1, or sets out why some resources have too few of them and returns the length of the queue.
        """
        for root in range(self.resources):
            while self.filling[root] < self.least[root] + self.clauses.low[root]:
                for i in range(self.resources):
                    self._reached[i] = -1
                self._reached[root], self._line[0], head, tail, free, i = root, root, 0, 1, -1, root
                while head < tail and free < 0:
                    i, head = self._line[head], head + 1
                    stay = self.stay[self.base[i] + self.least[i] + self.clauses.low[i]]
                    self.clauses.work += self.user_start[i + 1] - self.user_start[i]
                    for k in range(self.user_start[i], self.user_start[i + 1]):
                        f = self.users[k]
                        j = self.home[f]
                        if stay <= self.limit[f] and j < 0:
                            free = f
                            break
                        if stay <= self.limit[f] and self._reached[j] < 0:
                            self._reached[j], self._via[j], self._line[tail] = i, f, j
                            tail += 1
                if free < 0:
                    return self._too_few_followers()
                self.home[free] = i
                while i != root:
                    self.home[self._via[i]] = self._reached[i]
                    i = self._reached[i]
                self.filling[root] += 1
        return -1

    def _too_few_followers(self) -> int:
        """The reached resources keep their least loads, and no further follower comes to bear one of them."""
        count = 0
        for i in range(self.resources):
            self._floor[i] = self.least[i] + self.clauses.low[i] if self._reached[i] >= 0 else 0
            self._ceiling[i] = NEVER
        for f in range(self.followers):
            if self.home[f] < 0 or self._reached[self.home[f]] < 0:
                below = NEVER
                for k in range(self.option_start[self.group[f]], self.option_start[self.group[f] + 1]):
                    j = self.options[k]
                    if self._reached[j] >= 0:
                        below = min(below, self.stay[self.base[j] + self._floor[j]])
                self._below[f], self._queue[count] = below, f
                count += below < NEVER
        return count

    def _seat_followers(self) -> int:
        """Give each follower a seat. Seat v of a resource takes one who bears both v and its least load.

        Returns −1, or sets out why the queued followers have too few seats and returns their number.
        """
        left = 0
        for f in range(self.followers):
            self._waiting[left] = f
            left += self.seat[f] < 0
        while left:
            place = 0
            for k in range(1, left):
                if self.limit[self._waiting[k]] < self.limit[self._waiting[place]]:
                    place = k
            first, left = self._waiting[place], left - 1
            for k in range(place, left):
                self._waiting[k] = self._waiting[k + 1]
            count = self._augment(first)
            if count:
                self._too_few_seats(count)
                return count
        return -1

    def _augment(self, first: int) -> int:
        """Seat `first` by moving others along. Returns 0, or how many followers compete for too few seats."""
        for i in range(self.resources):
            self._reached[i] = 0
        self._queue[0], self._parent[first], head, tail = first, -1, 0, 1
        while head < tail:
            f, head = self._queue[head], head + 1
            start, end = self.option_start[self.group[f]], self.option_start[self.group[f] + 1]
            row = self.limit[f] * self.resources
            self.clauses.work += end - start
            for k in range(start, end):
                i = self.options[k]
                reach = min(self.borne[row + i], self.least[i] + self.clauses.high[i])
                if reach <= self._reached[i] or reach < self.least[i] + self.clauses.low[i]:
                    continue
                for seat in range(self.base[i] + reach, self.base[i] + self._reached[i], -1):
                    if self.sitter[seat] < 0:
                        free = seat
                        while f >= 0:
                            self.sitter[free] = f
                            free, self.seat[f] = self.seat[f], free
                            f = self._parent[f]
                        return 0
                    self._parent[self.sitter[seat]], self._queue[tail] = f, self.sitter[seat]
                    tail += 1
                self._reached[i] = reach
        return tail

    def _too_few_seats(self, count: int) -> None:
        """No queued follower gets past the reached seats: the load is capped there, or she cannot bear it."""
        for i in range(self.resources):
            self._floor[i], self._ceiling[i] = 0, NEVER
        for position in range(count):
            f = self._queue[position]
            for k in range(self.option_start[self.group[f]], self.option_start[self.group[f] + 1]):
                i = self.options[k]
                borne = self.borne[self.limit[f] * self.resources + i]
                if borne > self._reached[i]:
                    if self.least[i] + self.clauses.high[i] <= self._reached[i]:
                        self._ceiling[i] = self._reached[i]
                    else:
                        self._floor[i] = max(self._floor[i], borne + 1)
        for position in range(count):
            f, below = self._queue[position], NEVER
            for k in range(self.option_start[self.group[f]], self.option_start[self.group[f] + 1]):
                i = self.options[k]
                if self._ceiling[i] == NEVER:
                    below = min(below, self.stay[self.base[i] + max(self._reached[i] + 1, self._floor[i])])
            self._below[f] = below

    def _explain(self, count: int) -> int:
        """The clause that some floor, ceiling or queued follower's limit gives way. Returns its size.

        One ceiling limits many thresholds, so a limit with a single cause is stated as that ceiling.
        """
        self.clauses.work += 20 * count
        waiting = size = 0
        for position in range(count):
            f = self._queue[position]
            x = self.resources + self.group[f]
            atom = self.clauses.first[x] + self.clauses.high[x] + 1
            while self.clauses.level[atom] and self.ranks[atom] < self._below[f]:
                atom += 1
            if self.clauses.level[atom]:
                self.clauses.bump(atom, 0.05)
                self._queue[waiting], self._atom[f] = f, atom
                waiting += not self._blame_a_ceiling(f)
        for position in range(waiting):
            f = self._queue[position]
            if not self._blame_a_ceiling(f):
                self.clauses.conflict[size], size = 2 * self._atom[f], size + 1
        for i in range(self.resources):
            zero = self.clauses.first[i] - self.least[i]
            if self._floor[i] > self.least[i]:
                self.clauses.conflict[size], size = 2 * (zero + self._floor[i]) + 1, size + 1
            if self._ceiling[i] < NEVER:
                self.clauses.conflict[size], size = 2 * (zero + self._ceiling[i] + 1), size + 1
        return size

    def _blame_a_ceiling(self, f: int) -> bool:
        """Whether a stated ceiling explains the follower's limit. The only one that can is stated now."""
        t, below = self.group[f], self._below[f]
        causes = resource = ceiling = 0
        for k in range(self.option_start[t], self.option_start[t + 1]):
            i = self.options[k]
            load = self.least[i] + self.clauses.high[i]
            if self.join[self.base[i] + load] < below:
                while self.join[self.base[i] + load + 1] < below:
                    load += 1
                if self._ceiling[i] <= load:
                    return True
                causes, resource, ceiling = causes + 1, i, load
        if causes != 1:
            return False
        atom = self.clauses.first[resource] + ceiling + 1 - self.least[resource]
        if self.clauses.level[atom] > self.clauses.level[self._atom[f]]:
            return False
        self._ceiling[resource] = ceiling
        return True


def _starts(lists: Table, gap: int) -> Integers:
    return short_integers(accumulate([len(own) + gap for own in lists], initial=0))


def _ended(lists: Table) -> Integers:
    """The lists end to end, each followed by a cost that nobody bears."""
    return short_integers([cost for own in lists for cost in (*own, NEVER)])
