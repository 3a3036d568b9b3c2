"""The search of an acyclic network, in rounds with a rising target."""

from collections.abc import Generator, Iterator
from fractions import Fraction
from math import ceil, floor

from ...core.buffers import Integers, filled
from ...core.contract import Search
from .charges import OBJECTIVE_BITS, Charges
from .finish import RouteFinish
from .levels import Levels
from .party import Party
from .sweep import Sweep
from .travellers import Travellers

_SLICE = 5_000_000
_SECONDS_PER_WORK = 4e-9
_SECONDS_PER_LINK = 2e-5
"""In an exact finish."""
_FIRST_RISE = 2 ** (OBJECTIVE_BITS - 14)
_GROWTH = Fraction(3, 2)
_BEYOND = 2 ** (OBJECTIVE_BITS + 1)
"""Above every rounded objective."""
_DEPTHS = (Fraction(1, 4), Fraction(1, 4), Fraction(1, 2), Fraction(1, 2), Fraction(1))
"""The share of the steps that each pass of a round searches. The passes change direction."""


class Rounds:
    """Each round finds the optimum if it is below the round's target, and otherwise proves that it is not.

    A pass costs more the further its limit lies above the bound. So the target starts just above the cost
    that ignores deviations, and a poor incumbent does no harm.
    """

    def __init__(self, travellers: Travellers, levels: Levels, search: Search) -> None:
        self.travellers, self.levels, self.search = travellers, levels, search
        self.charges = Charges(travellers, levels.steps, search.checkpoint)
        self.sweeps = [Sweep(Party(levels, self.charges, backwards)) for backwards in (False, True)]
        self.plain, *self.tables = (filled(self.sweeps[0].party.entries) for _ in range(3))

    def run(self) -> Iterator[float]:
        """Search until the bounds meet, or no configuration is left."""
        least = yield from self._pass(True, 0, self.tables[0], self.plain, None)
        rise = _FIRST_RISE
        while least < _BEYOND:
            self._prove(floor(self.charges.exact(least)))
            target, ahead = ceil(self.charges.exact(least + rise)), self.plain
            for turn, share in enumerate(_DEPTHS):
                behind, depth = self.tables[turn % 2], ceil(share * self.levels.steps)
                reached = yield from self._pass(turn % 2 == 1, depth, ahead, behind, target)
                if reached >= self._limit(target):
                    break
                ahead = behind
            self._prove(target)
            if self.search.solved:
                return
            least, rise = self.charges.limit(target) - 1, int(rise * _GROWTH)
        if not self.search.task.has_equilibria:
            self.search.prove_optimal()

    def _pass(
        self, backwards: bool, depth: int, ahead: Integers, behind: Integers, target: int | None
    ) -> Generator[float, None, int]:
        sweep = self.sweeps[backwards]
        sweep.begin(depth, ahead, behind)
        while not sweep.done:
            work = sweep.run(2 * _BEYOND if target is None else self._limit(target), _SLICE)
            if sweep.at_leaf:
                routes = [sweep.party.route(k)[:: -1 if backwards else 1] for k in range(sweep.party.size)]
                RouteFinish(self.travellers, self.levels, list(map(tuple, routes))).offer(self.search)
            yield work * _SECONDS_PER_WORK + sweep.at_leaf * len(self.travellers.able) * _SECONDS_PER_LINK
        return sweep.least()

    def _limit(self, target: int) -> int:
        """The target or the incumbent's cost, whichever is less, in the kernels' units."""
        upper, travellers = self.search.upper, self.travellers
        return self.charges.limit(
            target if upper is None else min(Fraction(target), upper * travellers.scale - travellers.constant)
        )

    def _prove(self, objective: int) -> None:
        travellers = self.travellers
        self.search.raise_bound_below_incumbent(Fraction(travellers.constant + objective, travellers.scale))
