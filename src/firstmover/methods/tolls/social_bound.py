"""The floor's bound on the social optimum, without the time that checking a city's configurations takes."""

from collections.abc import Iterator

from ..core.contract import Search, running
from ..core.names import SUMMED_BOUND
from ..floor.prices import Weights
from ..floor.totals import Totals


def social_bound(search: Search) -> Iterator[None]:
    """Raise the bound of a search for the total of followers who are all controlled."""
    steps = _Unchecked(search.task, search).bounding()
    while True:
        yield None
        with running(SUMMED_BOUND):
            if next(steps, False) is False:
                return


class _Unchecked(Totals):
    def finish(self, weights: Weights) -> None:
        """It offers nothing."""
