"""Random draws that are the same everywhere.

Python promises a stable stream only for `random()` after seeding with an integer, so nothing else is used.
"""

import hashlib
import random
from typing import TypeVar

_Item = TypeVar("_Item")


class Draws:
    """The stream that belongs to a family, its parameters and a seed."""

    def __init__(self, family: str, *numbers: int) -> None:
        key = " ".join([family, *map(hex, numbers)]).encode()
        self._random = random.Random(int.from_bytes(hashlib.sha256(key).digest(), "big")).random

    def integer(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        return low + (int(self._random() * 2**53) * (high - low + 1) >> 53)

    def integers(self, count: int, low: int, high: int) -> list[int]:
        """`count` independent whole numbers from `low` to `high`."""
        return [self.integer(low, high) for _ in range(count)]

    def subset(self, size: int, universe: int) -> tuple[int, ...]:
        """`size` distinct numbers below `universe`, ascending, by Floyd's sampling."""
        chosen: set[int] = set()
        for top in range(universe - size, universe):
            pick = self.integer(0, top)
            chosen.add(top if pick in chosen else pick)
        return tuple(sorted(chosen))

    def shuffled(self, items: list[_Item]) -> list[_Item]:
        """The items in a random order, by Fisher and Yates's shuffle."""
        items = items.copy()
        for top in range(len(items) - 1, 0, -1):
            pick = self.integer(0, top)
            items[top], items[pick] = items[pick], items[top]
        return items
