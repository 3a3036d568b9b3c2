"""Where to split a case. Any choice is sound, so all of this is a matter of speed."""

from collections.abc import Iterator

from ...verify.case import Case
from ...verify.cells import Cell, Domain, least_stay
from ...verify.game import ONE
from .crowding import crowding_split, load_split
from .narrowing import Narrower, Step, size

import os
P = lambda k, d: float(os.environ.get(k, d))
FEW = 4
ON_LOAD, ON_STAY, ON_JOIN, ON_PRESENCE = 0.06, 1.0, 1.5, 2.0
"""What a split of each kind tends to gain, for a spread of one follower, or of some typical prices."""
WHO = 1


class Splitter:
    """The leader's side comes first, and the followers' counts last."""

    def __init__(self, narrower: Narrower, typical_price: int) -> None:
        self.narrower, self.game, self.typical = narrower, narrower.game, typical_price

    def choose(self, case: Case) -> Step | None:
        """None if every load and count is known."""
        seats = self.narrower.seats
        for self.kind, f in dict(A=self._on_anchor, S=lambda c: seats and crowding_split(case, seats, self.typical), M=self._on_mixture, W=self._on_company, R=self._on_resource, N=_on_count).items():
            if step := f(case):
                return step

    def _hers(self, actions: list[int]) -> list[int]:
        return [e for b in actions for e in sorted(self.game.leader.actions[b])]

    def _on_anchor(self, case: Case) -> Step | None:
        """A long run of loads can wait, as its dearest end is the hard part and the rules look there."""
        for e in sorted(self._hers(case.anchors), key=lambda e: size(case.domains[e])):
            domain = case.domains[e]
            if domain.hers[0] < domain.hers[1] and size(domain) <= max(FEW, domain.heaviest - domain.lightest):
                return _by_her_cost(e, domain)
        return None

    def _on_mixture(self, case: Case) -> Step | None:
        """Fix what she pays in the best mixture that is left."""
        for e in self._hers([*case.anchors, *self.narrower.mixture]):
            if (domain := case.domains[e]).hers[0] < domain.hers[1]:
                return _by_her_cost(e, domain)
        return None

    def _on_company(self, case: Case) -> Step | None:
        """Decide who shares those resources with her, if few can. Their moves are what limits her mixture."""
        for e in self._hers([*case.anchors, *self.narrower.mixture]) if WHO else ():
            users = self.game.resources[e].users
            slots = [(t, a) for t in users for a in self.game.classes[t].holders[e] if case.counts[t].highs[a]]
            if case.domains[e].lightest and 0 < len(slots) <= FEW * WHO and not any(case.counts[t].lows[a] for t, a in slots):
                return ["split", "count", *max(slots, key=lambda slot: case.terms[slot[0]][e].cap), 0]
        return None

    def _on_resource(self, case: Case) -> Step | None:
        """Split a resource that has been in many refutations, by whatever varies most there."""
        splits = (
            (self.narrower.blame[e] * score, step)
            for e, domain in enumerate(case.domains)
            if domain.lightest < domain.heaviest
            for score, step in self._splits(e, domain)
        )
        return max(splits, key=lambda split: split[0], default=(0, None))[1]

    def _splits(self, e: int, domain: Domain) -> Iterator[tuple[float, Step]]:
        cells, width = domain.cells, domain.heaviest - domain.lightest
        yield ON_LOAD * min(width, 30), _up_to(e, domain.lightest + width // 2)
        for price, factor in ((least_stay, ON_STAY), (_most_join, ON_JOIN)):
            values = [price(cell) for cell in cells if cell.first or price is _most_join]
            if (low := min(values)) < (high := max(values)):
                cheap = [cell for cell in cells if 2 * price(cell) <= low + high]
                yield factor * min(high - low, 4 * self.typical) / (4 * self.typical), load_split(e, cheap)
        sway = min(ONE * max(abs(cell.least_stay[1]) for cell in cells[:FEW]), self.typical) / self.typical
        score = ON_PRESENCE * sway * (domain.high - domain.low) / ONE
        likely = [cell for cell in cells if 3 * cell.high >= 2 * domain.high]
        if wide := next((cell for cell in likely if cell.hers[0] < cell.hers[1]), None):
            yield score, _up_to(e, (wide.first + wide.last) // 2)
        elif len(likely) < len(cells):
            yield score, load_split(e, likely)


def _on_count(case: Case) -> Step | None:
    """First whether an action is played at all."""
    ranges = (
        (low > 0, t, a, low and (low + high) // 2)
        for t, counts in enumerate(case.counts)
        for a, (low, high) in enumerate(zip(counts.lows, counts.highs, strict=True))
        if low < high
    )
    return ["split", "count", *found[1:]] if (found := min(ranges, default=None)) else None


def _by_her_cost(e: int, domain: Domain) -> Step:
    if any(cell.hers[0] < cell.hers[1] for cell in domain.cells):
        return _up_to(e, (domain.lightest + domain.heaviest) // 2)
    costs = sorted({cell.hers[0] for cell in domain.cells})
    return load_split(e, [cell for cell in domain.cells if cell.hers[0] <= costs[(len(costs) - 1) // 2]])


def _most_join(cell: Cell) -> int:
    return max(base + slope * (cell.high if slope > 0 else cell.low) for base, slope in cell.most_join.values())


def _up_to(e: int, load: int) -> Step:
    return ["split", "load", e, [[0, load]]]
