"""Given where everyone is, which of them are the controlled players?

Whoever would move must be one, and must be within the limit on detours. The rest of the fleet are the
class's cheapest players, which is best if only the fleet's cost counts, and otherwise as good as any.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from operator import mul

from ....methods.core.problem import Configuration, Group, Problem


class Casting:
    """`problem` has the followers of the user's classes, unmerged, of whom `counts` are controlled."""

    def __init__(
        self, problem: Problem, counts: Mapping[str, int], limit: Fraction, only_fleet: bool
    ) -> None:
        self._problem, self._ratio, self._only_fleet = problem, 1 + limit, only_fleet
        names = (problem.game.followers[group.members[0]].name for group in problem.classes)
        self._counts = [counts.get(name, 0) for name in names]

    def best(self, configuration: Configuration) -> tuple[Fraction, list[dict[int, int]]] | None:
        """The objective and the fleet, or None if no choice of players makes the configuration a plan."""
        problem, paid, fleet = self._problem, 0, []
        loads = problem.loads(configuration)
        stay = [problem.price(i, load) for i, load in enumerate(loads)]
        for group, spread, left in zip(problem.classes, configuration, self._counts, strict=True):
            places = []
            for a, count in spread.items():
                if count:
                    cost = group.extra[a] + sum(stay[i] for i in group.actions[a])
                    least = min(self._moves(group, a, loads, stay))
                    if cost > least and (count > left or cost > self._ratio * least):
                        return None
                    places.append((cost == least, cost, a, count))
            fleet.append(sent := dict[int, int]())
            for content, cost, a, count in sorted(places):
                if not content and count > left:
                    return None
                sent[a] = min(count, left)
                left -= sent[a]
                paid += cost * group.weight * (sent[a] if self._only_fleet else count)
        return Fraction(paid - sum(map(mul, problem.refunds, loads)), problem.cost.scale), fleet

    def _moves(self, group: Group, a: int, loads: Sequence[int], stay: Sequence[int]) -> Iterator[int]:
        """What a follower on action `a` would pay on each that has room for her, her own included."""
        problem, own, weight = self._problem, group.actions[a], group.weight
        for action, extra in zip(group.actions, group.extra, strict=True):
            if not any(problem.is_full(i, loads[i], weight) for i in action if i not in own):
                yield extra + sum(
                    stay[i] if i in own else problem.price(i, loads[i] + weight) for i in action
                )
