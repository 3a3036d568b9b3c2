"""Narrow a diver's root for good, by refuting single decisions. The tree would refute each many times."""

from collections.abc import Iterator

from .dive import COUNT_TEST, LOAD_TEST, Diver, Path

WORK_PER_SECOND = 6.5e8
DELAY = 0.02
"""Most searches end within so many nominal seconds, and need no shaving."""
SHARE, REWARD = 0.05, 3
"""Shaving may take this share of the tree's time, and earns back so many probes with each that succeeds.
It never takes more time than the tree, whose first dives raise the bound faster."""


class Shaving:
    """A decision that the rules refute holds in no equilibrium below the cutoff, so its opposite does."""

    def __init__(self, diver: Diver, probing: bool) -> None:
        """Without `probing`, the root only takes in each new cutoff. It pays only beside a linear program."""
        self._diver, self._probing, self._cutoff = diver, probing, -1
        self._debt, self._spent, self._work, self.bound = 0.0, 0.0, 0, 0
        self._probes: Iterator[bool] | None = None

    def is_due(self, cutoff: int, spent: float) -> bool:
        """Whether to shave now, when the tree has had `spent` nominal seconds."""
        allowed = self._debt < SHARE * (spent - DELAY) and self._spent < spent - DELAY
        return cutoff != self._cutoff or (self._probes is not None and allowed)

    def advance(self, cutoff: int) -> float:
        """Take in a new cutoff, or try one decision. Returns the nominal seconds."""
        self._work = 0
        if cutoff != self._cutoff:
            self._cutoff, self._probes = cutoff, (self._probes or self._passes()) if self._probing else None
            self._assume(None)
            return self._work / WORK_PER_SECOND
        assert self._probes is not None
        if (refuted := next(self._probes, None)) is None:
            self._probes = None
        seconds = self._work / WORK_PER_SECOND + 2e-5
        self._spent += seconds
        self._debt += seconds * (-REWARD if refuted else 1)
        return seconds

    def _passes(self) -> Iterator[bool]:
        index, count, progress = self._diver.node.index, self._diver.node.count, True
        while progress:
            progress = False
            for i in range(index.resources):
                for from_above in (0, 1):
                    for refuted in self._shave_end(i, from_above):
                        progress |= refuted
                        yield refuted
            for s in range(index.slots):
                self._diver.rewind(None)
                if count.low[s] == 0 < count.high[s]:
                    yield (refuted := self._probe(COUNT_TEST + 1, s, 0))
                    progress |= refuted

    def _shave_end(self, i: int, from_above: int) -> Iterator[bool]:
        """Cut off twice as many loads after each success, and half as many after a failure."""
        step = 1
        while step and len(options := self._options(i)) > 1:
            step = min(step, len(options) - 1)
            load = self._diver.node.index.load[options[-step - 1 if from_above else step - 1]]
            yield (refuted := self._probe(LOAD_TEST + from_above, i, load))
            step = 2 * step if refuted else step // 2

    def _probe(self, test: int, subject: int, value: int) -> bool:
        refuted = self._diver.refutes((None, test, subject, value), self._cutoff)
        self._work += self._diver.node.work
        if refuted:
            self._assume((None, test ^ 1, subject, value))
        return refuted

    def _assume(self, path: Path) -> None:
        self._diver.assume(path, self._cutoff)
        self._work += self._diver.node.work
        self.bound = self._diver.bound

    def _options(self, i: int) -> list[int]:
        self._diver.rewind(None)
        return self._diver.node.options(i)
