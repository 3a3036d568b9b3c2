"""What each resource may hold, and the regions of equilibria that the search splits.

The level of a class is the most that any of its followers pays. With increasing costs, joining a
resource costs at least as much as staying on it. So a class is in equilibrium exactly when joining any of
its resources costs at least its level. Both include the class's extra cost, and all costs are in the
integer units of `Problem`.
"""

from collections.abc import Generator, Iterator
from fractions import Fraction
from functools import cache
from itertools import accumulate
from typing import NamedTuple, TypeAlias, TypeVar

from ...core.ladders import ladder
from ...core.problem import Problem

Number: TypeAlias = int | Fraction
Outcome = TypeVar("Outcome")
Work: TypeAlias = Generator[float, None, Outcome]
"""A computation that yields the nominal seconds of each step, and returns its outcome."""


class Option(NamedTuple):
    """`load` followers, some of each class in the bit set `present` and none of any other class.

    The leader comes with a probability from `low` to `high`, and pays `rate` when she does. `costs` are
    the prices of staying, without her and beside her, and then those of joining.
    """

    load: int
    present: int
    rate: int
    costs: tuple[int, int, int, int]
    low: Number
    high: Number

    def stay(self, probability: Number) -> Number:
        """What a follower on the resource pays."""
        return _between(self.costs[0], self.costs[1], probability)

    def join(self, probability: Number) -> Number:
        """What a follower would pay after moving onto the resource."""
        return _between(self.costs[2], self.costs[3], probability)

    def within(self, low: Number, high: Number) -> "Option | None":
        """The option with its interval cut down to these ends, or None if nothing is left."""
        if low <= self.low and self.high <= high:
            return self
        low, high = max(low, self.low), min(high, self.high)
        return Option(self.load, self.present, self.rate, self.costs, low, high) if low <= high else None

    def reduced_cost(self, price: Number) -> Number:
        """The least that the leader pays here, when each unit of probability earns her `price`."""
        probability = self.low if self.rate >= price else self.high
        return probability and probability * (self.rate - price)


class UpperEnd(NamedTuple):
    """The upper end of a level's range. The lesser of two is the tighter."""

    value: Number
    included: bool = True

    def less(self, extra: int) -> "UpperEnd":
        """The same for a price to which `extra` is added."""
        return UpperEnd(self.value - extra, self.included) if extra else self


Users: TypeAlias = tuple[tuple[int, int], ...]
"""The classes that may use a resource, each with its extra cost there."""
Domains: TypeAlias = list[list[Option]]
"""The options that are left to each resource."""


class Region(NamedTuple):
    """The equilibria that take one of these options on each resource, with levels in this box."""

    domains: Domains
    lowers: list[Number]
    uppers: list[UpperEnd]

    @property
    def size(self) -> int:
        """The number of options."""
        return sum(map(len, self.domains))

    def restricted(self, resource: int, options: list[Option]) -> "Region":
        """The part in which `resource` takes one of `options`."""
        return self._replace(domains=[*self.domains[:resource], options, *self.domains[resource + 1 :]])


class Empty(Exception):
    """The region holds no equilibrium that beats the incumbent."""


def members(classes: int) -> list[int]:
    """The numbers of the classes in a bit set."""
    return [t for t in range(classes.bit_length()) if classes >> t & 1]


def users(problem: Problem) -> list[Users]:
    """The users of each resource."""
    found: list[Users] = [() for _ in problem.names]
    for t, group in enumerate(problem.classes):
        for (i,), extra in zip(group.actions, group.extra, strict=True):
            found[i] += ((t, extra),)
    return found


def has_at_most(problem: Problem, options: int) -> bool:
    """Whether `whole_game(problem)` has no more than so many options. It counts no further than that."""
    counts = accumulate(len(loads) for _, _, loads in _possible_loads(problem))
    return all(count <= options for count in counts)


def whole_game(problem: Problem) -> Region:
    """The region that holds every equilibrium."""
    domains: Domains = [[] for _ in problem.names]
    own = {i: extra for (i,), extra in zip(problem.leader_actions, problem.leader_extra, strict=True)}
    price = cache(problem.price)
    for i, present, loads in _possible_loads(problem):
        for v in loads:
            costs = price(i, v), price(i, v, True), price(i, v + 1), price(i, v + 1, True)
            rate = problem.leader_price(i, v) + own[i] if i in own else 0
            domains[i].append(Option(v, present, rate, costs, 0, int(i in own)))
    lowers: list[Number] = [*problem.cheapest(lambda i: price(i, 1))]
    return Region(domains, lowers, [UpperEnd(most) for most in _most_paid(problem)])


def _possible_loads(problem: Problem) -> Iterator[tuple[int, int, range]]:
    """Each resource and set of classes, with the loads that those classes can fill and would bear."""
    most_paid = _most_paid(problem)
    for i, allowed in enumerate(users(problem)):
        yield i, 0, range(1)
        rungs, mask = ladder(problem, i), sum(1 << t for t, _ in allowed)
        borne = {t: rungs.up_to(most_paid[t] - extra) for t, extra in allowed}
        for present in range(1, mask + 1):
            if present & mask == present:
                classes = members(present)
                top = min(sum(problem.classes[t].size for t in classes), *(borne[t] for t in classes))
                yield i, present, range(len(classes), top + 1)


def _most_paid(problem: Problem) -> list[int]:
    """No follower pays more than one of her resources would cost with everybody on it, if all would fit."""
    return problem.cheapest(lambda i: problem.price(i, problem.greatest_load[i] + 1, True))


def _between(absent: int, present: int, probability: Number) -> Number:
    return absent + probability * (present - absent) if probability and present != absent else absent
