"""`general-milp`: the paper's formulation for any game with listed actions, on HiGHS.

It is a baseline, so it has the corrections in `formulation` and no other change.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import permutations

from ...engines.highs_program import RowTerms, total
from ..core.contract import Search, Task, outside_the_paper
from ..core.problem import Configuration, Group, Problem
from .formulation import Formulation, size_obstacle
from .milp_search import solve_formulation


def obstacle(task: Task) -> str | None:
    """The formulation is for any game with listed actions."""
    if reason := outside_the_paper(task):
        return reason
    problem = Problem(task.game, merge=False)
    variables = entries = 0
    for group in problem.classes:
        choices = len(group.actions)
        holders = Counter(i for action in group.actions for i in action)
        costs = sum(4 * k * (choices - k) * (problem.greatest_load[i] + 1) for i, k in holders.items())
        variables += group.size * choices
        entries += group.size * (costs + choices * (choices - 1) + holders.total())
    return size_obstacle(problem, variables, entries)


def run(task: Task, search: Search) -> None:
    """Build the model and solve it."""
    solve_formulation(GeneralFormulation(task, search.checkpoint), search)


class GeneralFormulation(Formulation):
    """`x[t][p][a]` is the paper's x_pa: follower p of class t plays the class's action a."""

    def build(self) -> None:
        self.x = [
            [self._new_follower(len(group.actions)) for _ in range(group.size)]
            for group in self.problem.classes
        ]
        self.minimise_leader_cost()
        self.one_action_per_follower()
        self.one_load_per_resource()
        self.loads_add_up()
        self.no_follower_deviates()
        self.mccormick_envelope()
        self.commitment_is_a_distribution()

    def one_action_per_follower(self) -> None:
        """Σ_a x_pa = 1."""
        for _, x in self._followers():
            self.program.equal(1, total(x))

    def loads_add_up(self) -> None:
        """Σ_v v·y_iv = Σ_p Σ_{a ∋ i} x_pa."""
        users: list[list[int]] = [[] for _ in self.y]
        for group, x in self._followers():
            for action, column in zip(group.actions, x, strict=True):
                for i in action:
                    users[i].append(column)
        for i, columns in enumerate(users):
            self.checkpoint()
            self.program.equal(0, total(columns), self.minus_load(i))

    def no_follower_deviates(self) -> None:
        """Σ_{a′∖a} join_i ≥ Σ_{a∖a′} stay_i − M·(1 − x_pa), for all a ≠ a′. Only a ∩ a′ drops out."""
        for group, x in self._followers():
            for a, other in permutations(range(len(x)), 2) if group.selfish else ():
                self.forbid_gain(group, a, other, [x[a]])

    def configuration(self, chosen: Collection[int]) -> Configuration:
        return [Counter(a for x in x_t for a, column in enumerate(x) if column in chosen) for x_t in self.x]

    def in_use(self, t: int, a: int) -> RowTerms:
        """A new variable above each x_pa of the class, so that one cut serves all orders of followers."""
        used = total(self.program.add_variables(1, binary=False))
        for x in self.x[t]:
            self.program.at_least(0, used, total([x[a]], -1))
        return used

    def follower_names(self) -> Iterator[tuple[int, str]]:
        for group, x_t in zip(self.problem.classes, self.x, strict=True):
            for p, x in enumerate(x_t):
                for a, column in enumerate(x):
                    yield column, f"x_{group.members[0] + 1}_{p + 1}_{a + 1}"

    def _new_follower(self, choices: int) -> range:
        self.checkpoint()
        return self.program.add_variables(choices, binary=True)

    def _followers(self) -> Iterator[tuple[Group, range]]:
        """Each follower's class and variables."""
        for group, x_t in zip(self.problem.classes, self.x, strict=True):
            for x in x_t:
                self.checkpoint()
                yield group, x
