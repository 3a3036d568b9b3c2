"""Ranges for the parts of a total: a class's followers, or the leader's probability, on each action."""

from collections.abc import Sequence


class NoneLeft(Exception):
    """No equilibrium is left in a case."""


class Shares:
    """It never changes. Each range is as narrow as the total and the other ranges make it."""

    def __init__(self, lows: Sequence[int], highs: Sequence[int], total: int) -> None:
        free, surplus = total - sum(lows), sum(highs) - total
        if free < 0 or surplus < 0 or any(map(int.__gt__, lows, highs)):
            raise NoneLeft
        self.lows = [max(low, high - surplus) for low, high in zip(lows, highs, strict=True)]
        self.highs = [min(high, low + free) for low, high in zip(lows, highs, strict=True)]
        self.total, self.free, self.surplus = total, total - sum(self.lows), sum(self.highs) - total

    def narrowed(self, lows: Sequence[int], highs: Sequence[int]) -> "Shares":
        """What lies within these ranges too."""
        lows, highs = list(map(max, lows, self.lows)), list(map(min, highs, self.highs))
        return self if (lows, highs) == (self.lows, self.highs) else Shares(lows, highs, self.total)

    def on(self, actions: Sequence[int]) -> tuple[int, int]:
        """The least and the most that some actions have together."""
        low, high = sum([self.lows[a] for a in actions]), sum([self.highs[a] for a in actions])
        return max(low, high - self.surplus), min(high, low + self.free)

    def confined(self, actions: Sequence[int], least: int, most: int) -> "Shares":
        """What is left if some actions have from `least` to `most` together."""
        low, high = self.on(actions)
        if least > high or most < low:
            raise NoneLeft
        if least <= low and high <= most:
            return self
        lows, highs = self.lows.copy(), [self.total - least] * len(self.highs)
        for a in actions:
            lows[a], highs[a] = least if len(actions) == 1 else 0, most
        return self.narrowed(lows, highs)

    def least_sum(self, rates: Sequence[int]) -> tuple[int, int]:
        """The least Σ rate·share, found by filling from the lowest rate up. Also the last rate filled."""
        total, left = sum(map(int.__mul__, rates, self.lows)), self.free
        for rate, low, high in sorted(zip(rates, self.lows, self.highs, strict=True)):
            total, left = total + rate * min(left, high - low), left - (high - low)
            if left <= 0:
                break
        return total, rate
