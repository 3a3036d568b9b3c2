"""The exact finish: the leader's best commitment once the followers' configuration is fixed."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from math import ceil
from operator import itemgetter
from typing import NamedTuple

from ...engines.simplex import Solution, minimise
from .contract import Search, Total
from .problem import Configuration, Problem


class Deviation(NamedTuple):
    """A follower of class `group` leaves action `source` for action `target`."""

    group: int
    source: int
    target: int


class Finish:
    """One configuration that fits. No deviation may gain, which is linear in the commitment."""

    def __init__(self, problem: Problem, configuration: Configuration) -> None:
        self.problem, self.configuration = problem, configuration
        self.loads = problem.loads(configuration)

    @cached_property
    def action_costs(self) -> list[int]:
        """What each of her actions costs her."""
        return self.problem.action_costs(self.loads)

    @cached_property
    def _stay(self) -> list[tuple[int, int]]:
        return [self._prices(i, v) for i, v in enumerate(self.loads)]

    @cached_property
    def _joins(self) -> dict[int, list[tuple[int, int]]]:
        return {w: [self._prices(i, v + w) for i, v in enumerate(self.loads)] for w in self.problem.weights}

    def _prices(self, i: int, followers: int) -> tuple[int, int]:
        """A price without the leader, and what her presence adds."""
        alone = self.problem.price(i, followers)
        return alone, self.problem.price(
            i, followers, True
        ) - alone if i in self.problem.leader_resources else 0

    def best_mixed(self, checkpoint: Callable[[], None] = lambda: None) -> Solution[Deviation]:
        """The linear program over commitments. Its value is in units of 1/`leader_cost.scale`."""

        def violated(weights: Mapping[int, int]) -> tuple[Deviation, list[int]] | None:
            checkpoint()
            deviation = self.best_deviation(weights)
            return None if deviation is None else (deviation, self.gains(deviation))

        return minimise(self.action_costs, violated)

    def best_pure(self, below: Fraction | None = None) -> int | None:
        """The cheapest action that keeps the followers in place, if one costs less than `below`."""
        limit = None if below is None else below * self.problem.leader_cost.scale
        for b in sorted(range(len(self.action_costs)), key=self.action_costs.__getitem__):
            if limit is not None and self.action_costs[b] >= limit:
                break
            if self.best_deviation({b: 1}) is None:
                return b
        return None

    def offer(self, search: Search) -> None:
        """Hand `search` this configuration with its best commitment, if that beats the incumbent."""
        problem, upper = self.problem, search.upper
        scale = problem.leader_cost.scale
        if search.task.total:
            return offer_best_total([self], search, search.task.total)
        if upper is not None and min(self.action_costs) >= upper * scale:
            return
        if search.task.mixed:
            solution = self.best_mixed(search.checkpoint)
            if solution.point is not None and (upper is None or solution.value < upper * scale):
                search.offer(problem.profile(solution.point, self.configuration))
        elif (b := self.best_pure(upper)) is not None:
            search.offer(problem.profile({b: Fraction(1)}, self.configuration))

    def best_deviation(self, weights: Mapping[int, int]) -> Deviation | None:
        """The most profitable deviation when the leader mixes in proportion to `weights`, if any gains."""
        total = sum(weights.values())
        presence = [0] * len(self.loads)
        for b, weight in weights.items():
            for i in self.problem.leader_actions[b]:
                presence[i] += weight
        stay = [total * alone + p * added for p, (alone, added) in zip(presence, self._stay, strict=True)]
        joins = {
            w: [total * alone + p * added for p, (alone, added) in zip(presence, prices, strict=True)]
            for w, prices in self._joins.items()
        }
        best, best_gain = None, 0
        for t, group in enumerate(self.problem.classes):
            if not group.selfish:
                continue
            join = joins[group.weight]
            offers = sorted(
                (sum(join[i] for i in action) + total * group.extra[a], a)
                for a, action in enumerate(group.actions)
            )
            for source, count in self.configuration[t].items():
                if not count:
                    continue
                current = group.actions[source]
                paid = sum(stay[i] for i in current) + total * group.extra[source]
                most_refund = sum(max(0, join[i] - stay[i]) for i in current)
                for price, target in offers:
                    if paid - price + most_refund <= best_gain:
                        break
                    refund = sum(join[i] - stay[i] for i in group.actions[target] if i in current)
                    if paid - price + refund > best_gain:
                        best, best_gain = Deviation(t, source, target), paid - price + refund
        return best

    def gains(self, deviation: Deviation) -> list[int]:
        """What a deviation gains under each of her actions. This is its row in the linear program."""
        problem, group = self.problem, self.problem.classes[deviation.group]
        source, target = set(group.actions[deviation.source]), set(group.actions[deviation.target])
        gain = group.extra[deviation.source] - group.extra[deviation.target]
        shifts = [0] * len(problem.leader_actions)
        for i in source ^ target:
            sign, (alone, added) = (1, self._stay[i]) if i in source else (-1, self._joins[group.weight][i])
            gain += sign * alone
            for b in problem.leader_actions_on[i]:
                shifts[b] += sign * added
        return [gain + shift for shift in shifts]


def offer_best_total(finishes: Sequence[Finish], search: Search, total: Total) -> None:
    """Hand `search` the equilibrium among these with the best total, if that beats the incumbent."""
    problem, upper = finishes[0].problem, search.upper
    limit = None if upper is None else ceil(upper * problem.cost.scale)
    totals = [total.sign * problem.total(each.configuration, each.loads, total.payers) for each in finishes]
    for paid, finish in sorted(zip(totals, finishes, strict=True), key=itemgetter(0)):
        if limit is not None and paid >= limit:
            return
        if finish.best_deviation({0: 1}) is None:
            return search.offer(problem.profile({0: Fraction(1)}, finish.configuration))
