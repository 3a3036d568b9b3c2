"""The open nodes of a best-first branch and bound."""

from collections.abc import Iterator
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from typing import Generic, TypeVar

from .contract import Search

Bound = TypeVar("Bound", bound=int | Fraction)
Item = TypeVar("Item")


class Frontier(Generic[Bound, Item]):
    """The node with the least bound goes first. Among equals that is the newest, or else the oldest."""

    def __init__(self, newest_first: bool = True) -> None:
        self._heap: list[tuple[Bound, int, int, Item]] = []
        self._ages = count(0, -1 if newest_first else 1)
        self.size = 0
        """Of all open nodes, in the caller's measure of memory."""

    def __len__(self) -> int:
        return len(self._heap)

    @property
    def least(self) -> Bound:
        """The next node's bound."""
        return self._heap[0][0]

    def push(self, bound: Bound, node: Item, size: int = 1) -> None:
        """Open a node."""
        heappush(self._heap, (bound, next(self._ages), size, node))
        self.size += size

    def pop(self) -> tuple[Bound, Item]:
        """Take out the next node, with its bound."""
        bound, _, size, node = heappop(self._heap)
        self.size -= size
        return bound, node


class BestFirst(Frontier[Bound, Item]):
    """Every equilibrium that beats the incumbent must lie in an open node. Bounds are costs times `scale`."""

    def __init__(self, search: Search, scale: int, newest_first: bool = True) -> None:
        super().__init__(newest_first)
        self._search, self._scale = search, scale

    @property
    def cutoff(self) -> Fraction | None:
        """The incumbent's cost, in the units of the bounds."""
        upper = self._search.upper
        return None if upper is None else upper * self._scale

    def may_improve(self, bound: Bound) -> bool:
        """Whether a node with this bound could beat the incumbent."""
        return (cutoff := self.cutoff) is None or bound < cutoff

    def push(self, bound: Bound, node: Item, size: int = 1) -> None:
        """Open a node, if it could."""
        if self.may_improve(bound):
            super().push(bound, node, size)

    def nodes(self, max_size: int) -> Iterator[tuple[Bound, Item]]:
        """Each node in turn. The caller pushes what is left of it before asking for the next.

        So the least bound holds for the whole search, and the incumbent is optimal once no node could beat
        it. If the open nodes outgrow `max_size`, this ends without a proof.
        """
        while self and self.may_improve(self.least):
            self._search.checkpoint()
            self._search.raise_bound_below_incumbent(Fraction(self.least, self._scale))
            if self.size > max_size:
                return
            yield self.pop()
        self._search.prove_optimal()
