"""The costs as a floating-point solver gets them, and the rule for when its bound counts.

A side's grain is the greatest number of which all its costs are whole multiples. The rule: a game is well
conditioned if, for the followers and for the leader, no action's costs can add up to more than
`MAX_GRAINS` grains in absolute value. Then every coefficient is an integer that a double holds exactly,
and the solver's integrality tolerance of 1e-6 moves no big-M row by as much as half a grain.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import gcd

from ..problem import Problem, Resources, ScaledCosts

MAX_GRAINS = 200_000
_SHRUNK_PEAK = 2**24
_SHRUNK_RESOLUTION = 2**8  # finer entries beside the peak can send HiGHS into an endless loop

Tables = list[list[float]]
"""`tables[i][x]` is resource i's cost at load x, from 0 to the most followers plus two."""


class CostTables:
    """The exact costs of one side, the followers or the leader."""

    def __init__(
        self,
        problem: Problem,
        costs: ScaledCosts,
        actions: Iterable[Resources],
        checkpoint: Callable[[], None],
    ) -> None:
        distinct = set(actions)
        used = {i for action in distinct for i in action}
        self._scale = costs.scale
        self._exact = [_table(problem, costs, i, i in used, checkpoint) for i in range(len(problem.names))]
        self._divisor = gcd(*(gcd(*table) for table in self._exact)) or costs.scale
        peaks = [max(map(abs, table)) for table in self._exact]
        self._peak = max((sum(peaks[i] for i in action) for action in distinct), default=0)
        self.grain = Fraction(self._divisor, costs.scale)
        self.peak = Fraction(self._peak, costs.scale)
        self.well_conditioned = self.peak <= MAX_GRAINS * self.grain

    def as_given(self) -> Tables:
        """The nearest doubles to the game's own numbers."""
        return [[value / self._scale for value in table] for table in self._exact]

    def in_grains(self) -> Tables:
        """Whole numbers of grains or, where those are too many for HiGHS, shrunk and rounded costs."""
        if self._peak <= _SHRUNK_PEAK * self._divisor:
            return [[float(value // self._divisor) for value in table] for table in self._exact]
        steps = _SHRUNK_PEAK * _SHRUNK_RESOLUTION
        return [
            [value * steps // self._peak / _SHRUNK_RESOLUTION for value in table] for table in self._exact
        ]


def _table(
    problem: Problem, costs: ScaledCosts, i: int, used: bool, checkpoint: Callable[[], None]
) -> list[int]:
    """Loads that no profile reaches never decide anything, and repeat the last cost that can be paid."""
    reachable = problem.greatest_load[i] + (i in problem.leader_resources) if used else 0
    table = [0]
    for load in range(1, problem.greatest_load[i] + 3):
        checkpoint()
        table.append(costs(i, load) if load <= reachable else table[-1])
    return table


def breach(followers: CostTables, leader: CostTables) -> str | None:
    """How a game breaks the rule, as a clause, or None if it is well conditioned."""
    for side, costs in (("the followers'", followers), ("the leader's", leader)):
        if not costs.well_conditioned:
            return (
                f"{side} costs are too large or too finely spaced for floating point "
                f"(an action can cost over {MAX_GRAINS:,} times their greatest common divisor)"
            )
    return None
