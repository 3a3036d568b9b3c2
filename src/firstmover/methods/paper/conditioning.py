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
_ROUNDING_PLACES = 4


class CostTables:
    """One side's costs, counted in `unit`: `tables[i][x]` is at load x, from 0 to the greatest plus two.

    The unit is the grain if the rule holds. If not, it is larger, and the tables are rounded.
    """

    def __init__(
        self,
        problem: Problem,
        costs: ScaledCosts,
        actions: Iterable[Resources],
        checkpoint: Callable[[], None],
    ) -> None:
        distinct = set(actions)
        used = {i for action in distinct for i in action}
        self.exact = [_table(problem, costs, i, i in used, checkpoint) for i in range(len(problem.names))]
        grain = gcd(*(gcd(*table) for table in self.exact)) or 1
        peaks = [max(map(abs, table)) for table in self.exact]
        self.grains = max((sum(peaks[i] for i in action) for action in distinct), default=0) // grain
        self.well_conditioned = self.grains <= MAX_GRAINS
        step = grain * max(1, -(-self.grains // MAX_GRAINS))
        self.unit = Fraction(step, costs.scale)
        self.tables = [[round(value / step, _ROUNDING_PLACES) for value in table] for table in self.exact]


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
