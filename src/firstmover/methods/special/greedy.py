"""`greedy`: one class of singleton followers with increasing costs, and a singleton leader.

This covers the symmetric games of Marchesi, Coniglio and Gatti (IJCAI 2018). The equilibria of n such
followers are exactly the ways to take the n cheapest of all the costs cost(i, 1), cost(i, 2), … A leader
on resource i takes cost(i, 1) for herself, so one bisection for the (n + 1)th cheapest cost serves
every pure commitment. An extra cost raises all the places of its resource alike.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from ...model.costs import is_increasing, turning_loads
from ...model.profile import Profile
from ..core.contract import Search, Task, outside_the_paper
from ..core.ladders import Ladder, top_up, water_level
from ..core.problem import Problem


def obstacle(task: Task) -> str | None:
    """Why a greedy placement may miss the optimum.

    Mixing cannot help when the leader's costs increase too. Take a mixed commitment and the resource k
    of its support that costs her least, with v followers. All n followers pay at most cost(k, v + 2), so
    with her on k alone some equilibrium has at most v followers there.
    """
    if reason := outside_the_paper(task):
        return reason
    problem = task.problem
    if not (problem.singleton_followers and problem.singleton_leader):
        return "it needs every action to be a single resource"
    if not problem.all_selfish:
        return "it cannot place controlled players"
    if len(problem.classes) > 1:
        return (
            "it needs all followers to have the same actions" + " and extra costs" * problem.has_extra_costs
        )
    if problem.has_capacities or problem.weight > 1:
        return "it needs a leader who takes one follower's place, so no capacity and a weight of 1"
    if not problem.increasing:
        return "it needs follower costs that never fall as the load grows"
    if task.mixed and len(problem.leader_actions) > 1 and not _leader_costs_increase(problem):
        return "for a mixed commitment it needs leader costs that never fall as the load grows"
    return None


def run(task: Task, search: Search) -> None:
    """Offer the best pure commitment, which is optimal."""
    search.offer(best_commitment(task.problem, search.checkpoint))
    search.prove_optimal()


def pure_is_safest(task: Task) -> bool:
    """Whether these costs make some pure commitment optimal among mixed ones, with pessimistic ties.

    Let some equilibrium have w followers beside a leader who is always on k. If she is there only at
    times and the followers' costs rise strictly, the wth place on k is strictly cheaper than before, and
    no other place is. So every equilibrium has at least w followers on k, and costs her at least as much.
    """
    if obstacle(task) or not _leader_costs_increase(problem := task.problem):
        return False
    return all(
        is_increasing(problem.cost.forms[i], problem.greatest_load[i] + 1, strictly=True)
        for i in problem.leader_resources
    )


def best_commitment(problem: Problem, checkpoint: Callable[[], None], pessimistic: bool = False) -> Profile:
    """The best pure commitment, with its best equilibrium or, if `pessimistic`, its worst."""
    places = _Places(problem, checkpoint)
    pick = max if pessimistic else min
    _, load, action = min(
        pick(
            (problem.leader_price(i, load - 1) + problem.leader_extra[action], load, action)
            for load in turning_loads(problem.leader_cost.forms[i], *places.loads_with_leader(i))
        )
        for action, (i,) in enumerate(problem.leader_actions)
    )
    counts = places.followers(problem.leader_actions[action][0], load - 1)
    return problem.profile({action: Fraction(1)}, [counts] if problem.classes else [])


def _leader_costs_increase(problem: Problem) -> bool:
    return all(
        is_increasing(problem.leader_cost.forms[i], problem.greatest_load[i] + 1)
        for i in problem.leader_resources
    )


class _Places:
    """How many places on each of the followers' resources cost less than the (n + 1)th, and no more."""

    def __init__(self, problem: Problem, checkpoint: Callable[[], None]) -> None:
        self.problem, self.checkpoint = problem, checkpoint
        self.size = sum(group.size for group in problem.classes)
        resources = [i for group in problem.classes for (i,) in group.actions]
        self.number = {i: a for a, i in enumerate(resources)}
        extras = [extra for group in problem.classes for extra in group.extra]
        self.ladders = [
            Ladder(
                partial(self._price, i, extra) if extra else problem.cost.of(i),
                self.size + (i in problem.leader_resources),
            )
            for i, extra in zip(resources, extras, strict=True)
        ]
        self.below: list[int] = []
        self.up_to: list[int] = []
        if not problem.leader_resources.isdisjoint(resources):
            self._fill(self.size + 1)

    def _price(self, resource: int, extra: int, players: int) -> int:
        return self.problem.cost(resource, players) + extra

    def _fill(self, players: int) -> None:
        level = water_level(self.ladders, players, self.checkpoint)
        self.below = [rungs.up_to(level - 1) for rungs in self.ladders]
        self.up_to = [rungs.up_to(level) for rungs in self.ladders]
        self.spare, self.missing = sum(self.up_to) - players, players - sum(self.below)

    def loads_with_leader(self, resource: int) -> tuple[int, int]:
        """The least and greatest equilibrium load of the leader's resource, herself included."""
        if (a := self.number.get(resource)) is None or not self.up_to[a]:
            return 1, 1
        below, up_to = self.below[a], self.up_to[a]
        return max(1, below, up_to - self.spare), min(up_to, below + self.missing)

    def followers(self, resource: int, beside_leader: int) -> dict[int, int]:
        """An equilibrium with that many followers on the leader's resource, by action number."""
        a = self.number.get(resource)
        if self.size and (a is None or not self.up_to[a]):
            self._fill(self.size)
        least, most = list(self.below), list(self.up_to)
        if a is not None:
            least[a] = most[a] = beside_leader
        return dict(enumerate(top_up(least, most, self.size)))
