"""CP-SAT behind a small integer model, with the remedies for its traps.

The model is written as protocol-buffer text from Python integers, so nothing is truncated or wraps, and
the modelling layer of OR-Tools, which imports pandas, is never loaded. Objective values come back as
doubles and are never read: callers recompute what they need from the variables.
"""

import operator
import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

from ortools.sat.python import cp_model_helper as sat

LIMIT = 2**53
"""No variable or row may reach this size."""
_POLL_SECONDS = 0.02
_SECONDS_PER_UNIT = 3.0
"""The nominal length of a unit of CP-SAT's deterministic time."""
_SECONDS_PER_LINE = 3e-5
_CONFIRMING = 4
"""A run without presolve may take this many times the budget."""

Terms = Mapping[int, int]
"""The coefficient of each variable."""


class EngineError(Exception):
    """CP-SAT cannot take the model, or failed on it."""


class CpSatOutcome(NamedTuple):
    """A solution, a refutation or neither, and the nominal seconds that it took."""

    values: list[int] | None
    refuted: bool
    seconds: float


class Model:
    """Variables are numbers from 0. A literal is a Boolean variable `x` or its negation `~x`."""

    def __init__(self) -> None:
        self.ranges: list[tuple[int, int]] = []
        self._lines: list[str] = []
        self._objective = ""
        self.true = self.integer(1, 1)

    def integer(self, low: int, high: int) -> int:
        """A new variable from `low` to `high`."""
        self.ranges.append((_checked(low), _checked(high)))
        self._lines.append(f"variables{{domain:[{low},{high}]}}")
        return len(self.ranges) - 1

    def boolean(self) -> int:
        """A new variable that is 0 or 1."""
        return self.integer(0, 1)

    def clause(self, literals: Iterable[int]) -> None:
        """Require one of the literals."""
        kept = [literal for literal in literals if literal != ~self.true]
        if self.true not in kept:
            self._lines.append(f"constraints{{bool_or{{literals:{kept}}}}}")

    def row(
        self, terms: Terms, low: int | None = None, high: int | None = None, when: Iterable[int] = ()
    ) -> None:
        """Require low ≤ Σ terms ≤ high when all the literals of `when` hold."""
        conditions = [literal for literal in when if literal != self.true]
        least, most = self.span(terms)
        low = least if low is None else max(least, operator.index(low))
        high = most if high is None else min(most, operator.index(high))
        if low > high:
            self.clause(~literal for literal in conditions)
        elif (low, high) != (least, most) and ~self.true not in conditions:
            linear = f"linear{{{_text(terms)} domain:[{low},{high}]}}"
            self._lines.append(f"constraints{{enforcement_literal:{conditions} {linear}}}")

    def span(self, terms: Terms) -> tuple[int, int]:
        """The least and the greatest value of Σ terms, once it is known that no partial sum overflows."""
        least = most = size = 0
        for variable, coefficient in terms.items():
            low, high = self.ranges[variable]
            if _checked(coefficient) < 0:
                low, high = high, low
            least, most = least + coefficient * low, most + coefficient * high
            size += abs(coefficient) * max(abs(low), abs(high))
        _checked(size)
        return least, most

    def minimise(self, terms: Terms) -> None:
        """Prefer solutions with a small Σ terms."""
        self.span(terms)
        self._objective = f"objective{{{_text(terms)}}}"

    def solve(
        self,
        budget: float,
        stopped: Callable[[], bool],
        seed: int = 0,
        workers: int = 1,
        presolve: bool = True,
    ) -> CpSatOutcome:
        """Search for `budget` nominal seconds, or until `stopped()`.

        Presolve has refuted models that have solutions (or-tools issue 5274). So a refutation counts only
        once a run without presolve has repeated it, which gets a budget of its own. Without `presolve` that
        run is the only one, which suits a model that is likely to be refuted.
        """
        proto = sat.CpModelProto()
        if not proto.parse_text_format("\n".join([*self._lines, self._objective])):
            raise EngineError("CP-SAT could not read the model")
        seconds = _SECONDS_PER_LINE * len(self._lines)
        runs = [(True, budget), (False, _CONFIRMING * budget)] if presolve else [(False, 2 * budget)]
        for reduced, allowed in runs:
            response = _run(proto, _parameters(allowed, seed, workers, reduced), stopped)
            if response.status == sat.MODEL_INVALID:
                raise EngineError(f"CP-SAT refused the model ({response.solution_info[:200]})")
            seconds += _SECONDS_PER_UNIT * response.deterministic_time
            if response.status != sat.INFEASIBLE:
                found = response.status in (sat.OPTIMAL, sat.FEASIBLE)
                return CpSatOutcome(list(response.solution) if found else None, False, seconds)
        return CpSatOutcome(None, True, seconds)


def _parameters(budget: float, seed: int, workers: int, presolve: bool) -> Any:
    parameters = sat.SatParameters()
    parameters.max_deterministic_time = budget / _SECONDS_PER_UNIT
    parameters.random_seed = seed % 2**31
    parameters.num_workers = workers
    parameters.cp_model_presolve = presolve
    parameters.catch_sigint_signal = False  # or Python's Ctrl-C handler is lost for good
    parameters.presolve_inclusion_work_limit = 0  # or rows with coefficients past 2^31 lose solutions
    return parameters


def _run(proto: Any, parameters: Any, stopped: Callable[[], bool]) -> Any:
    """Solve in a thread, so that this one sees signals and deadlines. The thread always ends first."""
    solver, done = sat.SolveWrapper(), threading.Event()
    solver.set_parameters(parameters)
    with ThreadPoolExecutor(1, "firstmover-cpsat") as pool:
        try:
            future = pool.submit(solver.solve, proto)
            future.add_done_callback(lambda _: done.set())
            while not done.wait(_POLL_SECONDS) and not stopped():
                pass
        finally:
            solver.stop_search()
    try:
        return future.result()
    except Exception as error:
        raise EngineError(f"CP-SAT failed ({error!r})") from error


def _checked(number: int) -> int:
    if not -LIMIT < operator.index(number) < LIMIT:
        raise EngineError("a number is too large for CP-SAT")
    return number


def _text(terms: Terms) -> str:
    return f"vars:{list(terms)} coeffs:{list(terms.values())}"
