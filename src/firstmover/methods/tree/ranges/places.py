"""Hall's condition for singleton followers, by a flow that takes in one class after another.

The classes placed so far use no resource beyond the greatest room that one of them has there. So each
prefix of any order must fit, and an order by level makes that a strong test.
"""

from ...core.buffers import filled, integers
from ...core.index import Index


class Places:
    """The fields are described in `places.pxd`."""

    def __init__(self, index: Index) -> None:
        self.index, self.visit, self.work = index, 0, 0
        self.least, self.most, self.room, self.settled, self.flow = [filled(index.slots) for _ in range(5)]
        self.need, self.size, self.load, self.via, self.seen = [filled(index.resources) for _ in range(5)]
        self.key, self.back, self.queue, self.met = [filled(index.classes) for _ in range(4)]
        self.order = integers(range(index.classes))

    def fit(self) -> bool:
        """Whether every prefix fits, and all needs are met. A sum of rooms goes first: it mostly decides."""
        for k in range(1, self.index.classes):
            t, j = self.order[k], k
            while j and self.key[self.order[j - 1]] > self.key[t]:
                self.order[j], j = self.order[j - 1], j - 1
            self.order[j], self.work = t, self.work + k - j
        for i in range(self.index.resources):
            self.size[i] = self.load[i] = 0
        spare = 0
        for k in range(self.index.classes):
            t = self.order[k]
            for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                i, self.flow[s] = self.index.member[s], self.least[s]
                self.load[i] += self.least[s]
                if self.least[s] > self.most[s] or (self.least[s] and self.load[i] > self.room[s]):
                    return False
                if self.room[s] > self.size[i]:
                    spare, self.size[i] = spare + self.room[s] - self.size[i], self.room[s]
            spare -= self.index.class_size[t]
            if spare < 0:
                return False
        for i in range(self.index.resources):
            self.size[i] = 0
        for k in range(self.index.classes):
            if not self._place(self.order[k]):
                return False
        for i in range(self.index.resources):
            while self.load[i] < self.need[i]:
                if self.need[i] > self.size[i] or not self._draw(i):
                    return False
        return True

    def _place(self, t: int) -> bool:
        """First where nothing is left to decide, then anywhere, and last by moving others."""
        first, last, left = self.index.slot_start[t], self.index.slot_start[t + 1], self.index.class_size[t]
        for s in range(first, last):
            self.size[self.index.member[s]] = max(self.size[self.index.member[s]], self.room[s])
            left -= self.least[s]
        if left < 0:
            return False
        for anywhere in range(2):
            for s in range(first, last if left else first):
                i = self.index.member[s]
                if anywhere or self.settled[s]:
                    count = max(0, min(left, self.most[s] - self.flow[s], self.size[i] - self.load[i]))
                    self.flow[s] += count
                    self.load[i] += count
                    left -= count
        self.work += 6 * (last - first)
        while left:
            if not (count := self._augment(t, left)):
                return False
            left -= count
        return True

    def _augment(self, root: int, count: int) -> int:
        """Place up to `count` followers along a shortest augmenting path, and return how many."""
        self.visit += 1
        self.queue[0], self.met[root], head, tail, end = root, self.visit, 0, 1, -1
        while head < tail and end < 0:
            t, head = self.queue[head], head + 1
            for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                i = self.index.member[s]
                if self.seen[i] == self.visit or self.flow[s] >= self.most[s]:
                    continue
                self.seen[i], self.via[i] = self.visit, s
                if self.load[i] < self.size[i]:
                    end = i
                    break
                for u in range(self.index.user_start[i], self.index.user_start[i + 1]):
                    other = self.index.user[u]
                    if (
                        self.flow[other] > self.least[other]
                        and self.met[self.index.slot_class[other]] != self.visit
                    ):
                        self.queue[tail] = self.index.slot_class[other]
                        self.met[self.queue[tail]], self.back[self.queue[tail]] = self.visit, other
                        tail += 1
                self.work += 2 * (self.index.user_start[i + 1] - self.index.user_start[i])
            self.work += 2 * (self.index.slot_start[t + 1] - self.index.slot_start[t])
        if end < 0:
            return 0
        count = min(count, self.size[end] - self.load[end])
        for moving in range(2):
            s = self.via[end]
            while True:
                t = self.index.slot_class[s]
                if moving:
                    self.flow[s] += count
                else:
                    count = min(count, self.most[s] - self.flow[s])
                if t == root:
                    break
                if moving:
                    self.flow[self.back[t]] -= count
                else:
                    count = min(count, self.flow[self.back[t]] - self.least[self.back[t]])
                s = self.via[self.index.member[self.back[t]]]
        self.load[end] += count
        return count

    def _draw(self, root: int) -> bool:
        """Bring followers to a resource, along a shortest path from one that holds more than it needs."""
        self.visit += 1
        head, tail, end = 0, self._enlist(root, 0), -1
        while head < tail and end < 0:
            t, head = self.queue[head], head + 1
            for s in range(self.index.slot_start[t], self.index.slot_start[t + 1]):
                i = self.index.member[s]
                if self.seen[i] != self.visit and self.flow[s] > self.least[s]:
                    self.via[i] = s
                    if self.load[i] > self.need[i]:
                        end = i
                        break
                    tail = self._enlist(i, tail)
            self.work += 2 * (self.index.slot_start[t + 1] - self.index.slot_start[t])
        if end < 0:
            return False
        count = min(self.need[root] - self.load[root], self.load[end] - self.need[end])
        for moving in range(2):
            i = end
            while i != root:
                s = self.via[i]
                other = self.back[self.index.slot_class[s]]
                if moving:
                    self.flow[s] -= count
                    self.flow[other] += count
                else:
                    count = min(count, self.flow[s] - self.least[s], self.most[other] - self.flow[other])
                i = self.index.member[other]
        self.load[root] += count
        self.load[end] -= count
        return True

    def _enlist(self, i: int, tail: int) -> int:
        """Queue the classes that could put more on a resource, and return the queue's new length."""
        self.seen[i] = self.visit
        for u in range(self.index.user_start[i], self.index.user_start[i + 1]):
            s = self.index.user[u]
            t = self.index.slot_class[s]
            if self.flow[s] < self.most[s] and self.met[t] != self.visit:
                self.queue[tail], self.met[t], self.back[t], tail = t, self.visit, s, tail + 1
        self.work += 2 * (self.index.user_start[i + 1] - self.index.user_start[i])
        return tail
