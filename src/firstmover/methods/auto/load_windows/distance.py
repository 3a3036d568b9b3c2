"""With increasing costs, every equilibrium's levels lie a few steps from those of any one configuration."""

from collections.abc import Callable

from ...problem import Problem
from .class_levels import Box, ClassLevels, Levels
from .curves import greatest_load, least_load
from .filling import fill

MAX_WORK = 2_000_000


def near_an_equilibrium(problem: Problem, model: ClassLevels, checkpoint: Callable[[], None]) -> Box:
    """A box that holds every equilibrium under every commitment.

    Each step below turns some levels into new ones, and fewer classes of the equilibrium lie beyond the new
    ones, on fewer resources. So none does after as many steps as there are classes, or resources. A resource
    that can fill up has no ceiling, and then the steps may lead as far as the whole box: who gets its places
    is not a matter of price.
    """
    box = model.whole()
    steps = min(len(model.sizes), sum(map(bool, model.users)))
    if steps * sum(map(len, model.extra)) > MAX_WORK:
        return box
    configuration = fill(problem, (), checkpoint)
    known = _Known(
        model,
        problem.loads(configuration),
        [
            {group.actions[a][0]: group.extra[a] for a in counts}
            for group, counts in zip(problem.classes, configuration, strict=True)
        ],
    )
    low, high = box.high, box.low
    for step in range(steps):
        checkpoint()
        low = tuple(map(max, box.low, known.step_down(low if step else None)))
        high = tuple(map(min, box.high, known.step_up(high if step else None)))
    return Box(low, high, box.loads)


class _Known:
    """One configuration: its loads, and the resources that each class `uses`, with their extra costs."""

    def __init__(self, model: ClassLevels, loads: list[int], uses: list[dict[int, int]]) -> None:
        self.model, self.loads, self.uses = model, loads, uses

    def step_up(self, levels: Levels | None) -> list[int]:
        """The highest ceiling that a class meets where it is now, if the loads grow as far as `levels` allow.

        If a class is higher still, each resource that it uses now has grown, and beyond what the classes
        within `levels` bear. So if the same classes were above both, they would have gained followers.
        With None, no class counts as within.
        """
        loads, pieces = self.loads, self.model.pieces
        if levels is not None:
            loads = list(map(max, loads, map(greatest_load, pieces, self.model.highest_prices(levels))))
        return [max(pieces[i][0].ceiling(loads[i]) + extra for i, extra in own.items()) for own in self.uses]

    def step_down(self, levels: Levels | None) -> Levels:
        """A class's cheapest stay, if each load shrinks until all its present users are below `levels`.

        If a class is lower still, each resource that it then uses has shrunk, and only classes below `levels`
        use that resource now. So if the same classes were below both, they would have lost followers.
        With None, every class counts as below.
        """
        loads, pieces = list(self.loads), self.model.pieces
        for level, own in zip(levels or (), self.uses, strict=False):
            for i, extra in own.items():
                loads[i] = min(loads[i], least_load(pieces[i], level - extra))
        return self.model.least_with_extra(
            [own[0].stay(max(1, v)) for own, v in zip(pieces, loads, strict=True)]
        )
