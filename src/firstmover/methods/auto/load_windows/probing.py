"""Refute a box by a short search whose splits are then forgotten, and shave the levels with that."""

from collections.abc import Callable

from ...ladders import Ladder, least_level
from .class_levels import Box, ClassLevels
from .remedies import split_high_corner, split_low_corner

NODES_PER_CLASS_PAIR = 3


class Probes:
    """`nodes` counts the boxes that have been examined."""

    def __init__(self, model: ClassLevels, checkpoint: Callable[[], None]) -> None:
        self.model, self.checkpoint, self.nodes = model, checkpoint, 0

    def refute(self, start: Box, rising: bool) -> bool:
        """Whether the box is found empty: for lack of followers if `rising`, or else of room."""
        boxes = [start]
        for _ in range(NODES_PER_CLASS_PAIR * len(start.low) ** 2):
            self.checkpoint()
            self.nodes += 1
            if box := self.model.narrowed(boxes.pop()):
                if not (halves := (split_low_corner if rising else split_high_corner)(self.model, box)):
                    return False
                boxes += halves
            elif not boxes:
                return True
        return False

    def shaved(self, box: Box, t: int, top: bool, rising: bool, rungs: float = 0.5) -> Box:
        """Bisect for the levels of class t that are refuted, at the `top` of its range or else at the bottom.

        About so many `rungs` of each resource are left undecided.
        """

        def is_high(level: int, _: list[int]) -> bool:
            nonlocal box
            lower, upper = box.halves(t, level - top)
            if refuted := self.refute(upper if top else lower, rising):
                box = lower if top else upper
            return refuted == top

        def levels(i: int, extra: int) -> Ladder:
            piece = box.loads[i][-1]
            loads = range(piece.first, piece.last + 1)[:: -1 if piece.falls else 1]
            return Ladder(lambda k: piece.stay(loads[k - 1]) + extra, len(loads))

        ladders = [levels(i, extra) for i, extra in self.model.extra[t].items()]
        least_level(ladders, is_high, (box.low[t], box.high[t]), leaving=int(len(ladders) * rungs))
        return box
