"""Complete searches for listed actions: the cheapest configuration that some tolls sustain."""

from collections.abc import Iterator
from copy import deepcopy
from fractions import Fraction
from itertools import count, islice
from math import ceil
from operator import itemgetter
from typing import TYPE_CHECKING

from ..core.contract import Search, running
from ..core.names import ENUMERATION, INTEGER_PROGRAM
from ..core.problem import Configuration, Problem
from ..special import enumeration
from . import exact
from .conditions import Conditions
from .finish import Plan
from .setting import Setting

if TYPE_CHECKING:
    from ...engines.cpsat import CpSatOutcome, Model
    from .program import TollProgram

MAX_OPTIONS, MAX_COMPARISONS, MAX_FOLLOWERS = 30_000, 100_000, 100_000
_BATCH = 2000
_CUTS = 20
_FIRST_SECONDS = 0.3


def by_enumeration(setting: Setting, search: Search) -> Iterator[Plan | None]:
    """Try every configuration that would beat the incumbent, the cheapest of a batch first."""
    problem = setting.problem
    configurations = enumeration.configurations(problem, setting.checkpoint)
    while batch := [(_total(setting, each), each) for each in islice(configurations, _BATCH)]:
        for total, configuration in sorted(batch, key=itemgetter(0)):
            if search.upper is not None and total >= search.upper:
                break
            yield _tested(_conditions(setting, configuration))
        yield None
    with running(ENUMERATION):
        search.prove_optimal()


def by_integer_program(setting: Setting, search: Search) -> Iterator[Plan | None]:
    """It ends at once if the program would be too large, and with a note if CP-SAT fails."""
    if _is_small(setting.problem) and exact.suits(setting):
        from ...engines.cpsat import EngineError, Model
        from .program import TollProgram

        try:
            yield from _solve(TollProgram(Model(), setting), setting, search)
        except EngineError as error:
            search.note(f"The {INTEGER_PROGRAM} stopped ({error}). Its incumbent and bound are kept.")


def _is_small(problem: Problem) -> bool:
    return (
        sum(problem.greatest_load) <= MAX_OPTIONS
        and sum(len(group.actions) ** 2 for group in problem.classes if group.selfish) <= MAX_COMPARISONS
        and sum(group.size * group.weight for group in problem.classes) <= MAX_FOLLOWERS
    )


def _solve(program: "TollProgram", setting: Setting, search: Search) -> Iterator[Plan | None]:
    """Take the cheapest configuration that is left, until none could beat the incumbent."""
    model, budget = program.model, _FIRST_SECONDS

    def run(model: "Model") -> "CpSatOutcome":
        return model.solve(budget, lambda: search.stopped, setting.task.seed, setting.task.workers)

    for attempt in count(1):
        if search.upper is not None:
            model.row(program.objective, high=ceil(search.upper / program.unit) - 1)
        if (outcome := run(model)).refuted:
            with running(INTEGER_PROGRAM):
                search.prove_optimal()
            return
        plan = None
        if values := outcome.values:
            conditions = _conditions(setting, configuration := program.configuration(values))
            program.forbid(configuration)
            if (plan := _tested(conditions)) is None:
                for refutation in islice(exact.refutations(conditions), _CUTS):
                    program.cut(refutation)
        yield plan
        if outcome.seconds >= budget:
            budget *= 2
        elif values and attempt.bit_count() == 1:  # only a refutation is confirmed, so a bound takes a run
            least = sum(values[variable] * times for variable, times in program.objective.items())
            (trial := deepcopy(model)).row(program.objective, high=least - 1)
            if search.lower < least * program.unit and run(trial).refuted:
                with running(INTEGER_PROGRAM):
                    search.raise_bound_below_incumbent(least * program.unit)
            yield None


def _conditions(setting: Setting, configuration: Configuration) -> Conditions:
    return Conditions(setting, setting.placed(setting.problem.profile({}, configuration).followers))


def _tested(conditions: Conditions) -> Plan | None:
    tolls = exact.ExactTolls(conditions).tolls
    return None if tolls is None else Plan(conditions, tolls)


def _total(setting: Setting, configuration: Configuration) -> Fraction:
    problem, total = setting.problem, setting.task.total
    assert total is not None
    paid = problem.total(configuration, problem.loads(configuration), total.payers)
    return Fraction(paid, problem.cost.scale)
