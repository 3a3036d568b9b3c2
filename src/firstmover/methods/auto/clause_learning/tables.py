"""What every model of one game shares: cost tables, and the rivalries that define equilibrium."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ...problem import Group, Problem, Resources


class Rivalry(NamedTuple):
    """The actions of class `group` that contain some shared set, each with what is left of it.

    With increasing costs a resource is no cheaper to join than to stay on. So in equilibrium one threshold
    lies above the stay of every used remainder and below the join of every remainder. For two actions
    that share exactly that set, this is their equilibrium condition.
    """

    group: int
    remainders: dict[int, Resources]


class Tables:
    """`cost[i][x]` is a follower's cost with x players on i, and `price[i][v]` the leader's with v followers.

    Costs are held level beyond the possible loads, so each table is sorted. The price is 0 where the leader
    cannot go.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.cost: list[list[int]] = []
        self.price: list[list[int]] = []
        for i, most in enumerate(problem.greatest_load):
            shared = i in problem.leader_resources
            costs = [problem.cost(i, x + 1) for x in range(max(1, most + shared))]
            self.cost.append([costs[0], *costs, costs[-1], costs[-1]][: most + 3])
            self.price.append([problem.leader_cost(i, v + 1) if shared else 0 for v in range(most + 1)])
        self.least_price = [min(prices) for prices in self.price]
        self.rivalries = [
            Rivalry(t, remainders)
            for t, group in enumerate(problem.classes)
            for remainders in _remainders(group)
        ]


def _remainders(group: Group) -> Iterator[dict[int, Resources]]:
    """One rivalry for the empty set, and one for each overlap of two actions."""
    actions = [frozenset(action) for action in group.actions]
    users: dict[int, set[int]] = defaultdict(set)
    overlaps: set[Resources] = set()
    for a, action in enumerate(actions):
        earlier = set().union(*(users[i] for i in action))
        overlaps.update(tuple(sorted(part)) for part in {action & actions[other] for other in earlier})
        for i in action:
            users[i].add(a)
    yield dict(enumerate(group.actions))
    for overlap in sorted(overlaps):
        members = set.intersection(*(users[i] for i in overlap))
        yield {a: tuple(sorted(actions[a].difference(overlap))) for a in sorted(members)}
