"""Every equilibrium under one commitment, by the same rules, depth first and in constant memory."""

from collections.abc import Callable, Iterator

from ..core.commitment import Finish
from ..core.layout import Layout
from .dive import Diver, Path
from .fixed_point import NO_CUTOFF, FixedPoint
from .rules.nogoods import NogoodStore

_SLICE = 10**7


def equilibria(layout: Layout, checkpoint: Callable[[], None]) -> Iterator[list[dict[int, int]]]:
    """Each equilibrium once, for a leader with one action.

    The two sides of every decision share no configuration, and no rule drops an equilibrium. Rounding may
    let another configuration through, so each leaf is checked exactly.
    """
    costs = FixedPoint(layout, mixed=False, upper=None).costs
    diver = Diver(layout.index, costs, NogoodStore(layout), by_thresholds=False, seed=0, disjointly=True)
    paths: list[Path] = [None]
    while paths:
        checkpoint()
        paths += [path for _, _, path in diver.dive(paths.pop(), NO_CUTOFF, _SLICE, _SLICE)]
        if diver.at_leaf:
            paths.pop()
            configuration = layout.index.configuration(diver.node.count.low)
            if Finish(layout.problem, configuration).best_deviation({0: 1}) is None:
                yield configuration
