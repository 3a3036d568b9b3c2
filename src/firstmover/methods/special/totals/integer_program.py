"""A total cost as an integer program, whose linear relaxation sees the convex hull of each resource's total.

Each resource takes one load, and each class has a count on each action. Numbers that are too long for
CP-SAT are rounded so that no equilibrium is lost and no total rises. So every solution is checked exactly
and then forbidden, until none is left that could beat the incumbent.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import ceil
from typing import TYPE_CHECKING

from ...core.commitment import Finish
from ...core.contract import Search, Task
from ...core.names import INTEGER_PROGRAM
from ...core.problem import Configuration, Problem, Resources

if TYPE_CHECKING:
    from ....engines.cpsat import Model

MAX_OPTIONS = 30_000
MAX_COMPARISONS = 100_000
MAX_FOLLOWERS = 100_000
BITS = 30
"""The longest price, in a game whose sums leave room for it."""
_ROW_BITS = 51
_FIRST_SECONDS = 0.3
_NOMINAL = 3
"""One of CP-SAT's counted seconds lasts about so many of ours."""


def technique(task: Task, search: Search) -> Iterator[float]:
    """Solve with a budget that doubles. It ends at once if the program would be too large."""
    if not is_small(task.problem):
        return
    from ...tree.load_windows.windows import load_windows

    windows = [range(low, high + 1) for low, high in load_windows(task.problem, search.checkpoint)]
    if sum(window.stop - window.start for window in windows) <= MAX_OPTIONS:
        with new_model(search) as model:
            yield from _solve(TotalProgram(model, task, windows), search)


def is_small(problem: Problem) -> bool:
    """Whether the followers and their moves are few enough."""
    comparisons = sum(len(group.actions) ** 2 for group in problem.classes if group.selfish)
    followers = sum(group.size * group.weight for group in problem.classes)
    return comparisons <= MAX_COMPARISONS and followers <= MAX_FOLLOWERS


@contextmanager
def new_model(search: Search) -> Iterator["Model"]:
    """If CP-SAT fails within, the block ends with a note."""
    from ....engines.cpsat import EngineError, Model

    try:
        yield Model()
    except EngineError as error:
        search.note(f"The {INTEGER_PROGRAM} stopped ({error}). Its incumbent and bound are kept.")


def _solve(program: "TotalProgram", search: Search) -> Iterator[float]:
    problem, model, task, budget = program.problem, program.model, search.task, _FIRST_SECONDS
    while True:
        search.checkpoint()
        if search.upper is not None:
            model.row(program.objective, high=ceil(search.upper / program.unit) - 1)
        outcome = model.solve(budget, lambda: search.stopped, task.seed, task.workers)
        if outcome.refuted:
            search.prove_optimal()
            return
        if outcome.values is not None:
            configuration = program.configuration(outcome.values)
            Finish(problem, configuration).offer(search)
            program.forbid(configuration)
        if outcome.seconds >= budget:
            budget *= 2
        yield _NOMINAL * outcome.seconds


class TotalProgram:
    """The model. Its objective times `unit` is at most the task's total."""

    def __init__(self, model: "Model", task: Task, windows: Sequence[range]) -> None:
        assert task.total is not None
        self.model, self.problem, self.sign = model, (problem := task.problem), task.total.sign
        self.counts = [[model.integer(0, group.size) for _ in group.actions] for group in problem.classes]
        self.loads = [{v: model.boolean() for v in window} for window in windows]
        self.users: list[list[tuple[int, int]]] = [[] for _ in windows]
        """For each resource, the class and the count of each action that holds it."""
        self.paying = [problem.pays(g, task.total.payers) for g in problem.classes]
        self.shift = _bits_to_drop(problem, windows)
        self.unit = Fraction(1 << self.shift, problem.cost.scale)
        self.objective: dict[int, int] = {}
        self._stays, self._joins, self._used = cache(self._stay), cache(self._join), cache(self._is_used)
        self._place_everyone()
        for i in range(len(windows)):
            self._charge(i)
        self._keep_the_selfish_in_place()
        model.minimise(self.objective)

    def _place_everyone(self) -> None:
        for t, (group, counts) in enumerate(zip(self.problem.classes, self.counts, strict=True)):
            self.model.row(dict.fromkeys(counts, 1), group.size, group.size)
            for action, extra, count in zip(group.actions, group.extra, counts, strict=True):
                if self.paying[t]:
                    self.objective[count] = self.sign * extra * group.weight >> self.shift
                for i in action:
                    self.users[i].append((t, count))
        for loads, users in zip(self.loads, self.users, strict=True):
            self.model.row(dict.fromkeys(loads.values(), 1), 1, 1)
            brought = {count: -self.problem.classes[t].weight for t, count in users}
            self.model.row({y: v for v, y in loads.items()} | brought, 0, 0)

    def _charge(self, i: int) -> None:
        """Each payer on the resource pays its price. If others use it too, count the payers at each load."""
        groups = {t: self.problem.classes[t] for t, _ in self.users[i]}
        payers = sum(group.size * group.weight for t, group in groups.items() if self.paying[t])
        others = sum(group.size * group.weight for t, group in groups.items() if not self.paying[t])
        if not payers:
            return
        balance = {count: -groups[t].weight for t, count in self.users[i] if self.paying[t]}
        for v, y in self.loads[i].items():
            price = self.sign * (self.problem.price(i, v) - self.problem.refunds[i])
            if not others:
                self.objective[y] = v * price >> self.shift
            elif v:
                present = self.model.integer(0, most := min(v, payers))
                self.model.row({present: 1, y: -most}, high=0)
                self.model.row({present: 1, y: others - v}, low=0)
                self.objective[present], balance[present] = price >> self.shift, 1
        if others:
            self.model.row(balance, 0, 0)

    def _keep_the_selfish_in_place(self) -> None:
        """A used action costs no more than any other to which a move is possible."""
        for t, group in enumerate(self.problem.classes):
            for a, b in permutations(range(len(group.actions) * group.selfish), 2):
                if self.binds(group.actions[a], group.actions[b]):
                    self.require({(t, a, b): 1})

    def binds(self, source: Resources, target: Resources) -> bool:
        """Whether a selfish follower must not gain by this move."""
        return True

    def require(self, moves: Mapping[tuple[int, int, int], int]) -> None:
        """So many times each move, as a class with a source and a target, gain nothing in sum."""
        gain: Counter[int] = Counter()
        possible, extra = set(), 0
        for (t, a, b), times in moves.items():
            group = self.problem.classes[t]
            source, target = set(group.actions[a]), set(group.actions[b])
            extra += times * (group.extra[b] - group.extra[a])
            possible.add(self._used(t, a))
            for i in source - target:
                gain[self._stays(i)] += times
            for i in target - source:
                join, full = self._joins(i, group.weight)
                gain[join] -= times
                possible |= set() if full is None else {~full}
        self.model.row(gain, high=extra >> self.shift, when=sorted(possible))

    def _is_used(self, t: int, a: int) -> int:
        used = self.model.boolean()
        self.model.row({self.counts[t][a]: 1}, high=0, when=[~used])
        self.model.row({self.counts[t][a]: 1}, low=1, when=[used])
        return used

    def _stay(self, i: int) -> int:
        return self._price({y: self.problem.price(i, v) >> self.shift for v, y in self.loads[i].items()})

    def _join(self, i: int, weight: int) -> tuple[int, int | None]:
        """The variables for a join, and for whether the resource is full. Any price will do if it is."""
        problem, loads = self.problem, self.loads[i]
        most, closed = (
            problem.greatest_load[i],
            [y for v, y in loads.items() if problem.is_full(i, v, weight)],
        )
        price = self._price(
            {y: -(-problem.price(i, min(v + weight, most)) >> self.shift) for v, y in loads.items()}
        )
        if len(closed) > 1:
            self.model.row(dict.fromkeys(closed, 1) | {(full := self.model.boolean()): -1}, 0, 0)
            return price, full
        return price, closed[0] if closed else None

    def _price(self, by_load: dict[int, int]) -> int:
        price = self.model.integer(min(by_load.values()), max(by_load.values()))
        self.model.row(by_load | {price: -1}, 0, 0)
        return price

    def configuration(self, values: Sequence[int]) -> Configuration:
        """The configuration of a solution."""
        return [{a: values[count] for a, count in enumerate(own) if values[count]} for own in self.counts]

    def forbid(self, configuration: Configuration) -> None:
        """Every other configuration has fewer followers on some action that this one uses."""
        literals = []
        for counts, placed in zip(self.counts, configuration, strict=True):
            for a, count in placed.items():
                literals.append(self.model.boolean())
                self.model.row({counts[a]: 1}, high=count - 1, when=literals[-1:])
        self.model.clause(literals)


def _bits_to_drop(problem: Problem, windows: Sequence[range]) -> int:
    """So many low bits of every price must go, for no row to overflow."""
    numbers = [extra for group in problem.classes for extra in group.extra] + problem.refunds
    for i, window in enumerate(windows):
        numbers += (problem.price(i, min(v, problem.greatest_load[i])) for v in (*window, window.stop))
    terms = sum(v + 2 for window in windows for v in window)
    terms += sum(group.size * group.weight * len(group.actions) for group in problem.classes)
    return max(0, max(map(abs, numbers)).bit_length() - min(BITS, _ROW_BITS - terms.bit_length()))
