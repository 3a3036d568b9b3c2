"""`class-milp`: the paper's formulation for singleton games with follower classes, on HiGHS.

It is a baseline, so it has the corrections in `formulation` and no other change.
"""

from collections.abc import Collection, Iterator
from itertools import permutations

from ...engines.highs_program import RowTerms, total
from ..core.contract import Search, Task, outside_the_paper
from ..core.problem import Configuration, Problem
from .formulation import Formulation, size_obstacle
from .milp_search import solve_formulation


def obstacle(task: Task) -> str | None:
    """The formulation is for games in which every action, the leader's too, is one resource."""
    if reason := outside_the_paper(task):
        return reason
    problem = Problem(task.game, merge=False)
    if not (problem.singleton_followers and problem.singleton_leader):
        return "it needs every action to be a single resource"
    variables = sum(group.size * len(group.actions) for group in problem.classes)
    entries = sum(
        (len(group.actions) - 1) * (4 * (problem.greatest_load[i] + 1) + group.size)
        for group in problem.classes
        for (i,) in group.actions
    )
    return size_obstacle(problem, variables, entries)


def run(task: Task, search: Search) -> None:
    """Build the model and solve it."""
    solve_formulation(ClassFormulation(task, search.checkpoint), search)


class ClassFormulation(Formulation):
    """`q[t][a][v − 1]` is the paper's q_tiv: v followers of class t are on i, the class's action a."""

    def build(self) -> None:
        self.q = [
            [self.program.add_variables(group.size, binary=True) for _ in group.actions]
            for group in self.problem.classes
        ]
        self.minimise_leader_cost()
        self.one_count_per_class_and_resource()
        self.one_load_per_resource()
        self.every_follower_is_placed()
        self.loads_add_up()
        self.no_follower_deviates()
        self.mccormick_envelope()
        self.commitment_is_a_distribution()

    def one_count_per_class_and_resource(self) -> None:
        """Σ_v q_tiv ≤ 1."""
        for q_t in self.q:
            self.checkpoint()
            for q in q_t:
                self.program.at_most(1, total(q))

    def every_follower_is_placed(self) -> None:
        """Σ_i Σ_v v·q_tiv = n_t."""
        for group, q_t in zip(self.problem.classes, self.q, strict=True):
            self.checkpoint()
            self.program.equal(group.size, *map(_count, q_t))

    def loads_add_up(self) -> None:
        """Σ_t Σ_v v·q_tiv = Σ_v v·y_iv."""
        counts: list[list[range]] = [[] for _ in self.y]
        for group, q_t in zip(self.problem.classes, self.q, strict=True):
            for (i,), q in zip(group.actions, q_t, strict=True):
                counts[i].append(q)
        for i, q_i in enumerate(counts):
            self.checkpoint()
            self.program.equal(0, *map(_count, q_i), self.minus_load(i))

    def no_follower_deviates(self) -> None:
        """join_j ≥ stay_i − M·(1 − Σ_v q_tiv), for all i ≠ j in A_t."""
        for group, q_t in zip(self.problem.classes, self.q, strict=True):
            for a, other in permutations(range(len(group.actions)), 2) if group.selfish else ():
                self.forbid_gain(group, a, other, q_t[a])

    def configuration(self, chosen: Collection[int]) -> Configuration:
        return [
            {a: v for a, q in enumerate(q_t) for v, column in enumerate(q, 1) if column in chosen}
            for q_t in self.q
        ]

    def in_use(self, t: int, a: int) -> RowTerms:
        return total(self.q[t][a])

    def follower_names(self) -> Iterator[tuple[int, str]]:
        for group, q_t in zip(self.problem.classes, self.q, strict=True):
            for (i,), q in zip(group.actions, q_t, strict=True):
                for v, column in enumerate(q, 1):
                    yield column, f"q_{group.members[0] + 1}_{i + 1}_{v}"


def _count(q: range) -> RowTerms:
    """Σ_v v·q_tiv."""
    return RowTerms((column, v) for v, column in enumerate(q, 1))
