"""A plain CP-SAT model of a game, as one would write it before reaching for a special solver.

CP-SAT has only integers, so the leader commits to one action, and costs with a long common denominator are
rounded to four decimals. A network must be acyclic.
"""

import time
from collections import Counter, defaultdict
from fractions import Fraction
from math import lcm
from typing import Any

from ortools.sat.python import cp_model

from firstmover import FollowerClass, Game, GameError, Leader, Polynomial
from firstmover.checker import audit
from firstmover.model.costs import Cost, numbers_of
from firstmover.model.game import CLASS_WEIGHT, added_keys, greatest_loads, players
from firstmover.model.profile import Choice, Placement, Profile

_FINEST = 10**4
_HUGE = 2**40


class PlainModel:
    """A count for each class and action, and a row for each deviation. A trip is a flow with potentials."""

    def __init__(self, game: Game, deadline: float) -> None:
        if game.leader is None or set(added_keys(game)) - {"extra_cost", CLASS_WEIGHT}:
            raise GameError("The plain model needs a leader of weight 1, and no capacities, tolls or powers.")
        self.game, self.deadline, self.model = game, deadline, cp_model.CpModel()
        numbers = [n for r in game.resources.values() for n in numbers_of(r.cost) + numbers_of(r.leader_cost)]
        numbers += [n for _, player in players(game) for n in player.extra_cost.values()]
        self.scale = min(_FINEST, lcm(*{number.denominator for number in numbers}))
        self.hers = self._choices(game.leader, 1)
        self.theirs = [
            (group, self._choices(group, 1 if group.origin else group.count))
            for group in game.followers
            for _ in range(group.count if group.origin else 1)
        ]
        self._price_resources()
        for group, counts in self.theirs:
            (self._keep_on_route if group.origin else self._keep_on_actions)(group, counts)

    def _choices(self, player: Leader | FollowerClass, count: int) -> dict[tuple[str, ...], Any]:
        """The players on each action, or for a trip on each link."""
        if player.origin is None:
            counts = {action: self.model.new_int_var(0, count, "") for action in player.actions}
            self.model.add(sum(counts.values()) == count)
            return counts
        counts, balance = {}, defaultdict(list)
        for name, link in self.game.resources.items():
            counts[name,] = self.model.new_bool_var("")
            balance[link.tail].append(counts[name,])
            balance[link.head].append(-counts[name,])
        for node, terms in balance.items():
            self.model.add(sum(terms) == (node == player.origin) - (node == player.destination))
        return counts

    def _price_resources(self) -> None:
        users, present = defaultdict(list), defaultdict(list)
        for player, counts in ((self.game.leader, self.hers), *self.theirs):
            for action, count in counts.items():
                for name in action:
                    users[name].append(player.weight * count)
                    present[name] += [count] * (counts is self.hers)
        self.stay, self.join, paid = {}, {}, []
        for name, greatest in greatest_loads(self.game).items():
            self._watch_clock()
            resource, load = self.game.resources[name], self.model.new_int_var(0, greatest, "")
            self.model.add(load == sum(users[name]))
            self.stay[name] = self._cost(resource.cost, load, greatest, 0)
            for weight in sorted({group.weight for group in self.game.followers}):
                self.join[name, weight] = self._cost(resource.cost, load, greatest, weight)
            if present[name]:
                price, here = self.stay[name], self.model.new_bool_var("")
                if resource.leader_cost != resource.cost:
                    price = self._cost(resource.leader_cost, load, greatest, 0)
                self.model.add(here == sum(present[name]))
                paid.append(self.model.new_int_var(0, _HUGE, ""))
                self.model.add(paid[-1] >= price + self._extra(self.game.leader, name)).only_enforce_if(here)
        self.model.minimize(sum(paid))

    def _cost(self, cost: Cost, load: Any, greatest: int, more: int) -> Any:
        """The cost at `load` + `more`: a formula up to the second degree, and otherwise a table."""
        if isinstance(cost, Polynomial) and len(numbers_of(cost)) <= 3:
            a, b, c = (round(n * self.scale) for n in (*numbers_of(cost), 0, 0, 0)[:3])
            square = self.model.new_int_var(0, (greatest + more) ** 2, "")
            if c:
                self.model.add_multiplication_equality(square, [load + more, load + more])
            return a + b * (load + more) + c * square
        table = [round(cost(max(1, v + more)) * self.scale) for v in range(greatest + 1)]
        price = self.model.new_int_var(min(table), max(table), "")
        self.model.add_element(load, table, price)
        return price

    def _extra(self, player: Any, name: str) -> int:
        return round(player.extra_cost.get(name, 0) * self.scale)

    def _keep_on_actions(self, group: FollowerClass, counts: dict[tuple[str, ...], Any]) -> None:
        for action, count in counts.items():
            self._watch_clock()
            used = self.model.new_bool_var("")
            self.model.add(count == 0).only_enforce_if(~used)
            self.model.add(count > 0).only_enforce_if(used)
            for other in counts:
                if other != action:
                    left = sum(self.stay[i] + self._extra(group, i) for i in action if i not in other)
                    joined = sum(
                        self.join[i, group.weight] + self._extra(group, i) for i in other if i not in action
                    )
                    self.model.add(left <= joined).only_enforce_if(used)

    def _keep_on_route(self, group: FollowerClass, counts: dict[tuple[str, ...], Any]) -> None:
        potential: dict[Any, Any] = defaultdict(lambda: self.model.new_int_var(0, _HUGE, ""))
        for (name,), used in counts.items():
            self._watch_clock()
            link, extra = self.game.resources[name], self._extra(group, name)
            rise = potential[link.head] - potential[link.tail]
            self.model.add(rise == self.stay[name] + extra).only_enforce_if(used)
            self.model.add(rise <= self.join[name, group.weight] + extra).only_enforce_if(~used)

    def _watch_clock(self) -> None:
        if time.monotonic() > self.deadline:
            raise TimeoutError

    def profile(self, solver: cp_model.CpSolver) -> Profile:
        """The solver's solution."""

        def taken(player: Any, counts: dict[tuple[str, ...], Any]) -> dict[tuple[str, ...], int]:
            used = {action: count for action, x in counts.items() if (count := solver.value(x))}
            return {tuple(name for (name,) in used): 1} if player.origin else used

        placed: Counter[tuple[str, tuple[str, ...]]] = Counter()
        for group, counts in self.theirs:
            placed.update({(group.name, action): count for action, count in taken(group, counts).items()})
        strategy = tuple(Choice(action, Fraction(1)) for action in taken(self.game.leader, self.hers))
        return Profile(strategy, tuple(Placement(*key, count) for key, count in placed.items()))


def solve_plainly(game: Game, time_limit: float) -> tuple[Fraction | None, Fraction]:
    """The cost of a checked equilibrium, if one is found, and CP-SAT's bound. No cost may be negative."""
    deadline, solver = time.monotonic() + time_limit, cp_model.CpSolver()
    try:
        plain = PlainModel(game, deadline)
    except TimeoutError:
        return None, Fraction(0)
    solver.parameters.num_workers = 1
    solver.parameters.presolve_inclusion_work_limit = 0  # or rows with large coefficients lose solutions
    solver.parameters.max_time_in_seconds = max(0.0, deadline - time.monotonic())
    status = solver.solve(plain.model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, Fraction(0)
    found, bound = (
        audit(game, plain.profile(solver)),
        Fraction(round(solver.best_objective_bound), plain.scale),
    )
    if found.problems:
        return None, Fraction(0)
    return found.leader_cost, found.leader_cost if status == cp_model.OPTIMAL else min(
        bound, found.leader_cost
    )
