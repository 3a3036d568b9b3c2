"""What the paper's two formulations share: the variables α, y and z, the objective, and deviations.

Both are corrected in the same way. V(i) starts at load 0 and exactly one y_iv is 1, and each row's big-M
comes from that row's own range. Capacities, extra costs, the leader's weight and controlled classes are not
in the paper, and change nothing in a game without them.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator

from ...engines.highs_program import HighsProgram, RowTerms, total
from ..core.contract import Task
from ..core.problem import Configuration, Group, Problem
from .conditioning import CostTables, breach

MAX_VARIABLES = 1_000_000
MAX_ENTRIES = 25_000_000


def size_obstacle(problem: Problem, variables: int, entries: int) -> str | None:
    """Why a model is too large, given the followers' variables and the entries in the deviation rows."""
    options = sum(problem.greatest_load) + len(problem.names)
    presence = sum(problem.greatest_load[i] + 1 for action in problem.leader_actions for i in action)
    for count, limit, what in (
        (variables + 2 * options + len(problem.leader_actions), MAX_VARIABLES, "variables"),
        (entries + 2 * variables + 7 * options + 2 * presence, MAX_ENTRIES, "coefficients"),
    ):
        if count > limit:
            return f"its model would have about {count:,} {what}, and the limit is {limit:,}"
    return None


class Formulation(ABC):
    """A model of one game. A subclass adds the followers' variables and rows."""

    def __init__(
        self, task: Task, checkpoint: Callable[[], None] = lambda: None, export: bool = False
    ) -> None:
        """`checkpoint` is called often while the model is built, and may raise to abandon it.

        Costs are counted in grains. A model for `export` keeps the game's own numbers in its objective,
        and also in its rows if grains would be too many.
        """
        self.problem = problem = Problem(task.game, merge=False)
        self.checkpoint = checkpoint
        actions = (pair for group in problem.classes for pair in zip(group.actions, group.extra, strict=True))
        own = zip(problem.leader_actions, problem.leader_extra, strict=True)
        self.cost = CostTables(problem, problem.cost, actions, checkpoint)
        self.leader_cost = CostTables(problem, problem.leader_cost, own, checkpoint)
        self.breach = breach(self.cost, self.leader_cost)
        own_numbers = export and not self.cost.well_conditioned
        self._cost = self.cost.as_given if own_numbers else self.cost.in_grains
        self._leader_cost = self.leader_cost.as_given if export else self.leader_cost.in_grains
        self.program = program = HighsProgram()
        self.alpha = program.add_variables(len(problem.leader_actions), binary=not task.mixed)
        self.y = [program.add_variables(most + 1, binary=True) for most in problem.greatest_load]
        self.z = [program.add_variables(most + 1, binary=False) for most in problem.greatest_load]
        self._minus_stay = [self._expected_cost(i, 0, -1) for i in range(len(self.y))]
        self._join = [self._expected_cost(i, 1, 1) for i in range(len(self.y))]
        self._dearest_stay = [self._cost(max(alone[:-1] + beside[:-1])) for alone, beside in self.cost.rows]
        self._cheapest_join = [self._cost(min(alone[1:] + beside[1:])) for alone, beside in self.cost.rows]
        self.build()

    @abstractmethod
    def build(self) -> None:
        """Add the followers' variables, the objective and every row."""

    @abstractmethod
    def configuration(self, chosen: Collection[int]) -> Configuration:
        """The followers' configuration in a solution, given the binary columns that are 1."""

    @abstractmethod
    def in_use(self, t: int, a: int) -> RowTerms:
        """An expression that is 1 if class `t` uses its action `a`, and can be 0 if not."""

    @abstractmethod
    def follower_names(self) -> Iterator[tuple[int, str]]:
        """The column and the name of each of the followers' variables."""

    def minimise_leader_cost(self) -> None:
        """Σ_i Σ_v c_iℓ(v + weight)·z_iv, and each action's extra cost times its α."""
        for z, row in zip(self.z, self.leader_cost.rows, strict=True):
            for column, cost in zip(z, row.beside, strict=False):
                self.program.cost[column] = self._leader_cost(cost)
        for column, extra in zip(self.alpha, self.problem.leader_extra, strict=True):
            self.program.cost[column] = self._leader_cost(extra)

    def one_load_per_resource(self) -> None:
        """Σ_v y_iv = 1."""
        for y in self.y:
            self.program.equal(1, total(y))

    def mccormick_envelope(self) -> None:
        """z_iv ≤ σ(i), z_iv ≤ y_iv and z_iv ≥ σ(i) + y_iv − 1, which make z_iv = y_iv·σ(i)."""
        holders: list[list[int]] = [[] for _ in self.y]
        for alpha, action in zip(self.alpha, self.problem.leader_actions, strict=True):
            for i in action:
                holders[i].append(alpha)
        for ys, zs, alphas in zip(self.y, self.z, holders, strict=True):
            minus_sigma = total(alphas, -1)
            for y, z in zip(ys, zs, strict=True):
                self.checkpoint()
                z_minus_y = RowTerms([(z, 1), (y, -1)])
                self.program.at_most(0, total([z]), minus_sigma)
                self.program.at_most(0, z_minus_y)
                self.program.at_least(-1, z_minus_y, minus_sigma)

    def commitment_is_a_distribution(self) -> None:
        """Σ α = 1. There is an α for each action of the leader, and for nothing else."""
        self.program.equal(1, total(self.alpha))

    def minus_load(self, i: int) -> RowTerms:
        """−Σ_v v·y_iv."""
        return RowTerms((column, -v) for v, column in enumerate(self.y[i]))

    def forbid_gain(self, group: Group, source: int, target: int, playing: Collection[int]) -> None:
        """Σ_joined join_i ≥ Σ_left stay_i − M·(1 − Σ playing), where M is the most that the move can gain.

        Resources of both actions drop out. A joined resource at its capacity lifts the row by another M.
        """
        self.checkpoint()
        before, after = set(group.actions[source]), set(group.actions[target])
        left, joined = sorted(before - after), sorted(after - before)
        saved = self._cost(group.extra[source]) - self._cost(group.extra[target])
        most = sum(self._dearest_stay[i] for i in left) - sum(self._cheapest_join[i] for i in joined)
        big_m = max(0.0, most + saved)
        capacity = self.problem.capacity
        costs = [
            self._join[i] if capacity[i] is None else self._expected_cost(i, 1, 1, big_m) for i in joined
        ]
        costs += [self._minus_stay[i] for i in left]
        self.program.at_least(saved - big_m, *costs, total(playing, -big_m))

    def cut_off(self, configuration: Configuration) -> None:
        """Exclude every configuration with the same loads in which each class uses at least these actions.

        Such a configuration has the same objective and all the same deviations, so it is no better.
        """
        loads = total(y[v] for y, v in zip(self.y, self.problem.loads(configuration), strict=True))
        used = [self.in_use(t, a) for t, counts in enumerate(configuration) for a in counts]
        self.program.at_most(len(self.y) + len(used) - 1, loads, *used)

    def names(self) -> list[str]:
        """Each column's name, in the paper's letters. Everything but a load is numbered from 1."""
        names = {column: f"alpha_{b + 1}" for b, column in enumerate(self.alpha)}
        for letter, variables in (("y", self.y), ("z", self.z)):
            for i, columns in enumerate(variables):
                names.update((column, f"{letter}_{i + 1}_{v}") for v, column in enumerate(columns))
        names.update(self.follower_names())
        return [names[column] for column in range(len(self.program.cost))]

    def _expected_cost(self, i: int, more: int, sign: int, lift: float = 0.0) -> RowTerms:
        """sign·Σ_v y_iv·c(x) + z_iv·(c(x + weight) − c(x)) at x = v + more, and `lift` times the last y."""
        self.checkpoint()
        alone, beside = (map(self._cost, costs[more:]) for costs in self.cost.rows[i])
        steps, last = zip(self.y[i], self.z[i], alone, beside, strict=False), self.y[i][-1]
        return RowTerms(
            term
            for y, z, now, shared in steps
            for term in ((y, sign * now + lift * (y == last)), (z, sign * (shared - now)))
        )
