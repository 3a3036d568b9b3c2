"""A node of the range search."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = "np.ndarray[Any, Any]"

CERTAIN = 1 << 20
"""Probabilities count in parts of this."""


@dataclass(eq=False)
class RangeBox:
    """The equilibria whose loads, counts and probabilities lie in these ranges, and that have this anchor."""

    cells: Array
    """The live cells, by resource and then by load."""
    count: Array
    """The least and the greatest load on each slot, as two rows."""
    probability: Array
    """The same for each of the leader's actions."""
    anchor: int
    """The cheapest of the actions that she plays."""
    bound: Fraction
    """None of them has a lower objective."""
    loads: Array
    """A guess at the loads of the best."""
    upper: int = 0
    """Only objectives up to this are of interest. It is in the model's unit."""
    ceiling: int = 0
    """The same for a total, or for the anchor's cost, which are whole numbers of steps."""
    shaved: int = 0
    """How often shaving it has stalled, and taken more cases."""
    whole: bool = True
    """Whether it is all that is left of its anchor."""

    def copy(self) -> "RangeBox":
        """A part, whose counts and probabilities can be narrowed in place."""
        count, probability = self.count.copy(), self.probability.copy()
        return replace(self, count=count, probability=probability, shaved=0, whole=False)

    @property
    def words(self) -> int:
        """About the memory that it takes."""
        return 200 + self.cells.size + self.count.size + self.probability.size + 3 * self.loads.size
