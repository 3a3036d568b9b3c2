"""Rules that count who can and who must be on a resource."""

from cython.cimports.firstmover.methods.core.arithmetic import INFINITE

from ...core.buffers import filled
from ..node import Node, Rule
from .deviations import Deviations


class Support(Rule):
    """Reads the live prices and the deviations' slacks. Narrows loads, counts and presences."""

    def __init__(self, node: Node, deviations: Deviations) -> None:
        super().__init__(node)
        classes = node.index.classes
        self.prices, self.deviations, self._rivals = deviations.prices, deviations, 0
        self._size, self._can, self._must = filled(classes), filled(classes), filled(classes)
        self._tolerated, self._required, self._first_user = (
            filled(classes),
            filled(classes),
            filled(classes + 1),
        )
        self._picky, self._joins = filled(classes), filled(classes)
        self._loyalty = filled(classes * node.index.resources)

    def support_loads(self) -> bool:
        """Run this module's rules on every resource."""
        for i in range(self.index.resources):
            can, must = self._survey(i)
            if not self._filter_loads(i, can, must):
                return self.node.blame(i)
            self._keep_occupants(i, can - self.prices.lightest[i])
            if not self._fit_counts(i, can, must):
                return self.node.blame(i)
        for i in range(self.index.resources):
            if not self.prices.apply_limits(i):
                return self.node.blame(i)
        return self._sum_loads()

    def _survey(self, i: int) -> tuple[int, int]:
        """Fill in resource i's rivals, and return how many followers can and must be on it."""
        u, end = self.index.user_start[i], self.index.user_start[i + 1]
        c = can = must = 0
        while u < end:
            t, self._first_user[c], low, high = self.index.slot_class[self.index.user[u]], u, 0, 0
            while u < end and self.index.user[u] < self.index.slot_start[t + 1]:
                low, high, u = (
                    low + self.count.low[self.index.user[u]],
                    high + self.count.high[self.index.user[u]],
                    u + 1,
                )
            size = self._size[c] = self.index.class_size[t]
            self._can[c] = min(high, size - self.deviations.placed[t] + low)
            self._must[c] = max(low, size - self.deviations.places[t] + high)
            inside, outside = (
                self.deviations.inside[t * self.index.resources + i],
                self.deviations.outside[t * self.index.resources + i],
            )
            self._tolerated[c] = self.prices.least_stay[i] + inside if inside >= 0 else -INFINITE
            join = self.index.class_join[t]
            self._joins[c], top = (
                join * self.index.options,
                self.prices.greatest_join[join * self.index.resources + i],
            )
            self._required[c] = top - outside if outside >= 0 else INFINITE
            can, must, c = can + self._can[c], must + self._must[c], c + 1
        self._rivals, self._first_user[c] = c, end
        self.node.work += 16 * c
        return can, must

    def _filter_loads(self, i: int, can: int, must: int) -> bool:
        """A load needs that many followers who tolerate its stay, and no more than that who want its join."""
        first, picky, stay, join = self.index.option_start[i], 0, -INFINITE, INFINITE
        for k in range(first, first + self.node.size[i]):
            stay = max(stay, self.prices.stay[self.node.live[k]])
            for j in range(self.index.joins):
                join = min(join, self.prices.join[j * self.index.options + self.node.live[k]])
        for c in range(self._rivals):
            self._picky[picky] = c
            picky += ((self._can[c] > 0) & (self._tolerated[c] < stay)) | (self._required[c] > join)
        self.node.work += (3 + 2 * picky) * self.node.size[i]
        for k in range(first + self.node.size[i] - 1, first - 1, -1):
            o = self.node.live[k]
            stay, most, fewest, stranded = self.prices.stay[o], can, must, 0
            for place in range(picky):
                c = self._picky[place]
                able, join = self._can[c] * (stay <= self._tolerated[c]), self.prices.join[self._joins[c] + o]
                bound = self._size[c] - (self._size[c] - self._must[c]) * (join >= self._required[c])
                most, fewest = most + able - self._can[c], fewest + bound - self._must[c]
                stranded |= able - bound
            if stranded < 0 or not fewest <= self.index.load[o] <= most:
                self.node.drop(i, k)
        return self.node.size[i] > 0

    def _keep_occupants(self, i: int, spare: int) -> None:
        """All but `spare` of the followers who can be on i are there, so nothing may tempt more away.

        Rank those followers by how far j's join can fall before they leave: it cannot fall past rank `spare`.
        This needs equal weights, so that all see the same join.
        """
        if self.index.joins > 1 or self.prices.lightest[i] == 0 or spare > 6 * self.prices.lightest[i]:
            return
        for c in range(self._rivals):
            if self._can[c]:
                self._measure_loyalty(c)
        self.node.work += 2 * self._rivals * self.index.resources
        for j in range(self.index.resources):
            first, top, floor = (
                self.index.option_start[j],
                self.prices.greatest_join[j],
                self.prices.join_floor[j],
            )
            if self.node.size[j] > 1:
                lowest = INFINITE
                for k in range(first, first + self.node.size[j]):
                    join = self.prices.join[self.node.live[k]]
                    lowest = min(lowest, join if join >= floor else INFINITE)
                if self._tempted(j, top - lowest) <= spare:
                    continue
            elif self.presence.low[j] == self.presence.high[j]:
                continue
            self.prices.join_floor[j] = max(floor, top - self._greatest_fall(j, spare))

    def _measure_loyalty(self, c: int) -> None:
        resources, fresh = self.index.resources, True
        row = c * resources
        for u in range(self._first_user[c], self._first_user[c + 1]):
            s = self.index.user[u]
            if self.count.high[s] == 0:
                continue
            if fresh:
                for j in range(resources):
                    self._loyalty[row + j] = self.deviations.slack[s * resources + j]
            else:
                for j in range(resources):
                    self._loyalty[row + j] = max(
                        self._loyalty[row + j], self.deviations.slack[s * resources + j]
                    )
            fresh = False
        for j in range(resources if fresh else 0):
            self._loyalty[row + j] = -1

    def _tempted(self, j: int, fall: int) -> int:
        total, resources = 0, self.index.resources
        for c in range(self._rivals):
            total += self._can[c] * (self._loyalty[c * resources + j] < fall)
        return total

    def _greatest_fall(self, j: int, spare: int) -> int:
        """The greatest fall of j's join that tempts at most `spare` followers."""
        allowed, refused = 0, INFINITE
        if self._tempted(j, refused) <= spare:
            return refused
        for c in range(self._rivals):
            fall = self._loyalty[c * self.index.resources + j]
            if allowed < fall < refused and self._can[c]:
                self.node.work += 2 * self._rivals
                if self._tempted(j, fall) <= spare:
                    allowed = fall
                else:
                    refused = fall
        return allowed

    def _fit_counts(self, i: int, can: int, must: int) -> bool:
        """The classes' shares of resource i add up to its load."""
        room, spare = self.prices.heaviest[i] - must, can - self.prices.lightest[i]
        for c in range(self._rivals):
            if self._size[c] == 1 and self._can[c] - self._must[c] <= min(room, spare):
                continue
            most, fewest = self._must[c] + room, self._can[c] - spare
            u, end = self._first_user[c], self._first_user[c + 1]
            t, low_on, high_on = self.index.slot_class[self.index.user[u]], 0, 0
            for k in range(u, end):
                low_on += self.count.low[self.index.user[k]]
                high_on += self.count.high[self.index.user[k]]
            for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                low, high = self.count.low[s], self.count.high[s]
                if u < end and self.index.user[u] == s:
                    u, bottom, top = u + 1, fewest - high_on + high, most - low_on + low
                else:
                    bottom, top = low, self._size[c] - fewest
                if (bottom > low or top < high) and not self.count.narrow(s, bottom, top):
                    return False
        return True

    def _sum_loads(self) -> bool:
        """The loads add up to the sizes of the actions played."""
        spare = surplus = 0
        for t in range(self.index.classes):
            shortest, longest = self.index.resources, 0
            for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                if self.count.high[s] > 0:
                    length = self.index.member_start[s + 1] - self.index.member_start[s]
                    shortest, longest = min(shortest, length), max(longest, length)
            spare += self.index.class_size[t] * longest
            surplus -= self.index.class_size[t] * shortest
        for i in range(self.index.resources):
            spare -= self.prices.lightest[i]
            surplus += self.prices.heaviest[i]
        for i in range(self.index.resources):
            first, bottom, top = (
                self.index.option_start[i],
                self.prices.heaviest[i] - surplus,
                self.prices.lightest[i] + spare,
            )
            if bottom <= self.prices.lightest[i] and top >= self.prices.heaviest[i]:
                continue
            for k in range(first + self.node.size[i] - 1, first - 1, -1):
                if not bottom <= self.index.load[self.node.live[k]] <= top:
                    self.node.drop(i, k)
            if self.node.size[i] == 0:
                return False
        return True
