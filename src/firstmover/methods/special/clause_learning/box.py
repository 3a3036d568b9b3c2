"""Ranges of loads that hold every equilibrium of one case, narrowed before a model is built."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Generator, Iterator
from fractions import Fraction
from heapq import heapify, heappop, heappush
from itertools import accumulate

from .rows import Rows

SECONDS_PER_ACTION = 5e-6
"""The nominal time of one pass over one action of one class."""

Offers = list[list[tuple[int, int]]]
"""For each resource, pairs of a load and how many followers of one class bear it."""


class Box:
    """The equilibria in which `action` is the cheapest that the leader plays, from `lowest` to `highest`.

    If `pure`, she plays nothing else. Otherwise she mixes it with others, and on each of her resources stay
    is at least the cost without her, and join at most the cost with her.
    """

    def __init__(
        self, rows: Rows, action: int, lowest: int, highest: int, pure: bool, upper: Fraction | None = None
    ) -> None:
        """Only those that cost her less than `upper` count."""
        problem = rows.problem
        self.rows, self.classes = rows, problem.classes
        self.sizes = list(rows.layout.index.class_size)
        """Like `room`, they are in units of load."""
        self.action, self.pure = problem.leader_actions[action], pure
        self.extra = problem.leader_extra[action]
        self.lowest, self.highest = lowest - self.extra, highest - self.extra
        """Of the action's resources alone."""
        surely, possibly = (self.action, self.action) if pure else ((), problem.leader_resources)
        resources = range(len(problem.names))
        self.stay = [(rows.stay_beside if i in surely else rows.stay)[i] for i in resources]
        self._joined = [*resources] * len(problem.weights)
        """The resource of each join."""
        self.join = [
            (rows.join_beside if i in possibly else rows.join)[j] for j, i in enumerate(self._joined)
        ]
        self._budget = None if upper is None else upper - lowest
        self.low, self.high = [0] * len(resources), list(rows.high)
        self.room = [
            [size] * len(group.actions) for size, group in zip(self.sizes, self.classes, strict=True)
        ]
        self.cover = list(range(len(self.low)))

    def narrow(self) -> Generator[float, None, bool]:
        """Apply the rules until nothing changes, and yield each pass's seconds. False if the box is empty."""
        if not (yield from self._narrow_loads()):
            return False
        if self.pure or not self.rows.problem.singleton_followers:
            return True
        self._round_joins()
        if self._budget is not None and self._budget > 0:
            self._cap_presences(*self._budget.as_integer_ratio())
        return (yield from self._narrow_loads())

    @classmethod
    def limit_all(cls, rows: Rows) -> Iterator[float]:
        """Narrow the loads that every box starts from, by the rules that hold under any commitment."""
        box = cls(rows, 0, 0, 0, pure=False)
        box.action = ()
        if (yield from box._narrow_loads()):
            rows.high = box.high

    def _narrow_loads(self) -> Generator[float, None, bool]:
        single = self.rows.problem.singleton_followers
        while True:
            yield SECONDS_PER_ACTION * sum(map(len, self.room)) / (1 + 3 * single)
            before = self.low + self.high
            if not (self._limit_price() and self._cap_loads() and self._count_followers()):
                return False
            if self.low + self.high == before:
                return True

    def prices(self) -> list[int]:
        """What the action can cost in the box, if it is one resource. Otherwise just the least."""
        if len(self.action) > 1:
            return [self.lowest + self.extra]
        (i,) = self.action
        own = set(self.rows.price[i][self.low[i] : self.high[i] + 1])
        return sorted(price + self.extra for price in own if self.lowest <= price <= self.highest)

    def _round_joins(self) -> None:
        """Where the leader is sometimes absent, a rising join stays strictly below the cost with her.

        A singleton follower compares it with one stay, whose bound is an integer, so it may be a unit less.
        """
        problem = self.rows.problem
        users = Counter(i for action in problem.leader_actions for i in action)
        for j, i in enumerate(self._joined):
            if users[i] and (users[i] == 1 or i not in self.action):
                pairs = zip(self.rows.join[j], self.join[j][: self.high[i] + 1], strict=False)
                self.join[j] = [max(alone, beside - 1) for alone, beside in pairs]

    def _cap_presences(self, budget: int, parts: int) -> None:
        """She cannot often be on a dear resource, so it deters followers little.

        Her cost is at least lowest + presence·(price − lowest), where no action with the resource costs less
        than that price. So the presence, which may add under budget / parts, stays strictly below a bound.
        """
        problem, lowest = self.rows.problem, self.lowest + self.extra
        cheapest = {i: min(self.rows.price[i]) for i in problem.leader_resources}
        others: dict[int, int] = {}
        for action, extra in zip(problem.leader_actions, problem.leader_extra, strict=True):
            total = sum((cheapest[i] for i in action), extra)
            for i in action:
                others[i] = min(others.get(i, total - cheapest[i]), total - cheapest[i])
        for j, i in enumerate(self._joined):
            if (rest := others.get(i)) is None:
                continue
            joins = self.join[j][: self.high[i] + 1]
            for v in range(len(joins)):
                alone, beside = self.rows.join[j][v], self.rows.join_beside[j][v]
                excess = (rest + self.rows.price[i][v] - lowest) * parts
                if excess > budget and beside > alone:
                    joins[v] = min(joins[v], alone + ((beside - alone) * budget - 1) // excess)
            self.join[j] = list(accumulate(joins, max))

    def _limit_price(self) -> bool:
        """A load is out if the action's price misses its range whatever the other loads are."""
        prices = {i: self.rows.price[i][self.low[i] : self.high[i] + 1] for i in self.action}
        least, most = sum(map(min, prices.values())), sum(map(max, prices.values()))
        for i, own in prices.items():
            bottom, top = self.lowest - most + max(own), self.highest - least + min(own)
            loads = [v for v, price in enumerate(own, self.low[i]) if bottom <= price <= top]
            if not loads:
                return False
            self.low[i], self.high[i] = loads[0], loads[-1]
        return True

    def _cap_loads(self) -> bool:
        """No follower pays more than the cheapest join of her class, so each bears a resource only up to
        some load. A resource holds v followers only if v of them bear that load.
        """
        stay = [costs[v] for costs, v in zip(self.stay, self.low, strict=True)]
        join = [costs[self.high[i]] for costs, i in zip(self.join, self._joined, strict=True)]
        if self.rows.problem.singleton_followers:
            offers = self._single_offers(stay, join)
        else:
            offers = self._offers(stay, join)
        if offers is None:
            return False
        for i, offered in enumerate(offers):
            willing = self.high[i] = 0
            for load, count in sorted(offered, reverse=True):
                willing += count
                self.high[i] = max(self.high[i], min(load, willing))
        return all(low <= high for low, high in zip(self.low, self.high, strict=True))

    def _offers(self, stay: list[int], join: list[int]) -> Offers | None:
        """What each class bears and can bring to each resource, or None if one has no room."""
        offers: Offers = [[] for _ in stay]
        for group, room, extra, start in zip(
            self.classes, self.room, self.rows.extra, self.rows.joins, strict=True
        ):
            size = group.size * group.weight
            threshold = min(
                sum((join[start + i] for i in action), extra[a]) for a, action in enumerate(group.actions)
            )
            borne: dict[int, tuple[int, int]] = {}
            for a, action in enumerate(group.actions):
                if not room[a]:
                    continue
                slack = threshold - extra[a] - sum(stay[i] for i in action)
                reach = [bisect_right(self.stay[i], stay[i] + slack, 1, self.high[i] + 1) - 1 for i in action]
                room[a] = min(room[a], *reach) // group.weight * group.weight if slack >= 0 else 0
                for i, load in zip(action, reach, strict=True) if room[a] else ():
                    most, count = borne.get(i, (0, 0))
                    borne[i] = max(most, load), min(size, count + room[a])
            if sum(room) < size:
                return None
            for i, offer in borne.items():
                offers[i].append(offer)
        return offers

    def _single_offers(self, stay: list[int], join: list[int]) -> Offers | None:
        """`_offers` when each action is one resource, which needs no sums and is several times quicker."""
        offers: Offers = [[] for _ in stay]
        for group, room, extra, start in zip(
            self.classes, self.room, self.rows.extra, self.rows.joins, strict=True
        ):
            threshold = min([join[start + i] + extra[a] for a, (i,) in enumerate(group.actions)])
            for a, (i,) in enumerate(group.actions):
                load = bisect_right(self.stay[i], threshold - extra[a], 1, self.high[i] + 1) - 1
                if threshold - extra[a] < stay[i]:
                    room[a] = 0
                elif load < room[a]:
                    room[a] = load - load % group.weight
                if room[a]:
                    offers[i].append((load, room[a]))
            if sum(room) < group.size * group.weight:
                return None
        return offers

    def _count_followers(self) -> bool:
        """Every follower loads some resource of a cover, so each takes what the others cannot hold."""
        self.cover = self._greedy_cover()
        spare = sum(self.high[i] for i in self.cover) - sum(self.sizes)
        for i in self.cover:
            self.low[i] = max(self.low[i], self.high[i] - spare)
        return spare >= 0

    def _greedy_cover(self) -> list[int]:
        """Resources that meet every usable action, chosen by least cap for each action newly met."""
        unmet: dict[int, set[tuple[int, ...]]] = defaultdict(set)
        for group, room in zip(self.classes, self.room, strict=True):
            for action, most in zip(group.actions, room, strict=True):
                for i in action if most else ():
                    unmet[i].add(action)
        queue = [(self.high[i] / len(actions), len(actions), i) for i, actions in unmet.items()]
        heapify(queue)
        cover = []
        while queue:
            _, count, i = heappop(queue)
            if count == len(unmet[i]):
                cover.append(i)
                for action in list(unmet[i]):
                    for j in action:
                        unmet[j].remove(action)
            elif unmet[i]:
                heappush(queue, (self.high[i] / len(unmet[i]), len(unmet[i]), i))
        return cover
