"""Where to split a case. Any choice is sound, so all of this is a matter of speed."""

from collections.abc import Iterator
from fractions import Fraction

from ...verify.case import Case
from ...verify.cells import Domain, LoadCell, least_stay
from ...verify.game import ONE
from ...verify.text import text_of
from .crowding import crowding_split, load_split
from .narrowing import Narrower, Settled, Step, size

FEW = 4
ON_LOAD, ON_STAY, ON_JOIN, ON_PRESENCE = 0.06, 1.0, 1.5, 2.0
"""What a split of each kind tends to gain, for a spread of one follower or of some typical prices."""


class Splitter:
    """The leader's side comes first, and the followers' counts last. `ties` are from `tie_splits`."""

    def __init__(self, narrower: Narrower, typical_price: int, ties: list[Step]) -> None:
        self.narrower, self.game, self.typical, self.ties = narrower, narrower.game, typical_price, ties

    def choices(self, case: Case, settled: Settled) -> list[Step]:
        """A few splits that are worth a try, the likeliest first. There is none once all counts are known."""
        played = [e for b in (*case.anchors, *settled.mixture) for e in sorted(self.game.leader.actions[b])]
        if clear := (
            self._on_anchor(case)
            or self._on_tie(case)
            or (settled.seats and crowding_split(case, settled.seats, self.typical))
        ):
            return [clear]
        hers = _on_rival(case) or _on_her_cost(case, played) or self._on_company(case, played)
        scored = sorted(self._scored(case, settled.mixture), key=lambda split: -split[0])
        found = {(hers[1], hers[2]): hers} if hers else {}
        for _, step in scored:
            found.setdefault((step[1], step[2]), step)
        return list(found.values())[:FEW] or _on_count(case)

    def _on_anchor(self, case: Case) -> Step | None:
        """A long run of loads can wait, as its dearest end is the hard part and the rules look there."""
        own = sorted((size(case.domains[e]), e) for b in case.anchors for e in self.game.leader.actions[b])
        widths = {e: case.domains[e].heaviest - case.domains[e].lightest for _, e in own}
        return _on_her_cost(case, [e for loads, e in own if loads <= max(FEW, widths[e])])

    def _on_tie(self, case: Case) -> Step | None:
        """The first of those splits that is undecided, unless the case has left the incumbent behind."""
        undecided = []
        for step in self.ties:
            match step:
                case [_, "load", e, [[load, _]]]:
                    cells = case.domains[e].cells
                    possible, sure = any(c.first <= load <= c.last for c in cells), size(case.domains[e]) == 1
                case [_, "count", t, a, _]:
                    possible, sure = case.counts[t].highs[a] > 0, case.counts[t].lows[a] > 0
                case _:
                    possible, sure = step[2] in case.anchors, True
            if not possible:
                return None
            undecided += [] if sure else [step]
        return undecided[0] if undecided else None

    def _on_company(self, case: Case, played: list[int]) -> Step | None:
        """Decide who shares her resources, if few can. Their moves are what limits her mixture."""
        for e in played:
            users = self.game.resources[e].users
            slots = [
                (t, a) for t in users for a in self.game.classes[t].holders[e] if case.counts[t].highs[a]
            ]
            unknown = case.domains[e].lightest and not any(case.counts[t].lows[a] for t, a in slots)
            if unknown and 0 < len(slots) <= FEW:
                return ["split", "count", *max(slots, key=lambda slot: case.terms[slot[0]][e].cap), 0]
        return None

    def _scored(self, case: Case, mixture: list[int]) -> Iterator[tuple[float, Step]]:
        """Resources that have been in many refutations, by what varies most there, and her probabilities."""
        blame, unknown = self.narrower.blame, [e for e, domain in enumerate(case.domains) if size(domain) > 1]
        for e in unknown:
            self.game.tick()
            yield from ((blame[e] * score, step) for score, step in self._on_resource(e, case.domains[e]))
        for b, action in enumerate(self.game.leader.actions if unknown else ()):
            low, high, own = case.chances.lows[b], case.chances.highs[b], [case.domains[e] for e in action]
            if high - low > 1 and own and (b in mixture or all(d.hers[0] == d.hers[1] for d in own)):
                score = ON_PRESENCE * max(blame) * max(map(self._sway, own)) * (high - low) / ONE
                yield score, ["split", "probability", b, text_of(Fraction((low + high) // 2, ONE))]

    def _on_resource(self, e: int, domain: Domain) -> Iterator[tuple[float, Step]]:
        cells, width = domain.cells, domain.heaviest - domain.lightest
        scattered = size(domain) <= width and self.game.leader.is_singleton
        yield ON_LOAD * min(width, 30) / (3 if scattered else 1), _up_to(e, domain.lightest + width // 2)
        for price, factor in ((least_stay, ON_STAY), (_most_join, ON_JOIN)):
            values = [price(cell) for cell in cells if cell.first or price is _most_join]
            if (low := min(values)) < (high := max(values)):
                cheap = [cell for cell in cells if 2 * price(cell) <= low + high]
                yield factor * (min(high - low, 4 * self.typical) / (4 * self.typical)), load_split(e, cheap)
        score = ON_PRESENCE * self._sway(domain) * (domain.high - domain.low) / ONE
        likely = [cell for cell in cells if 3 * cell.high >= 2 * domain.high]
        if wide := next((cell for cell in likely if cell.hers[0] < cell.hers[1]), None):
            yield score, _up_to(e, (wide.first + wide.last) // 2)
        elif len(likely) < len(cells):
            yield score, load_split(e, likely)

    def _sway(self, domain: Domain) -> float:
        """How far her presence moves a resource's price, in typical prices."""
        return min(ONE * max(abs(c.least_stay[1]) for c in domain.cells[:FEW]), self.typical) / self.typical


def _on_her_cost(case: Case, resources: list[int]) -> Step | None:
    """The first of these resources on which her cost is not yet known."""
    for e in resources:
        domain = case.domains[e]
        if any(cell.hers[0] < cell.hers[1] for cell in domain.cells):
            return _up_to(e, (domain.lightest + domain.heaviest) // 2)
        if len(costs := sorted({cell.hers[0] for cell in domain.cells})) > 1:
            return load_split(e, [cell for cell in domain.cells if cell.hers[0] < costs[len(costs) // 2]])
    return None


def _on_rival(case: Case) -> Step | None:
    """If her actions are single resources, the few loads at which one is nearly as cheap as the anchor."""
    her = case.game.leader
    rivals = [e for e, (b, *_) in her.holders.items() if her.is_singleton and b not in case.anchors]
    for e in sorted(rivals, key=lambda e: -case.domains[e].high)[:FEW]:
        domain = case.domains[e]
        likely = [cell for cell in domain.cells if 3 * cell.high >= domain.high]
        if 10 * domain.high > ONE and len(likely) < len(domain.cells):
            return load_split(e, likely)
    return None


def _on_count(case: Case) -> list[Step]:
    """First whether an action is played at all."""
    ranges = sorted(
        (low > 0, t, a, low and (low + high) // 2)
        for t, counts in enumerate(case.counts)
        for a, (low, high) in enumerate(zip(counts.lows, counts.highs, strict=True))
        if low < high
    )
    return [["split", "count", *found[1:]] for found in ranges[:1]]


def _most_join(cell: LoadCell) -> int:
    return max(
        base + slope * (cell.high if slope > 0 else cell.low) for base, slope in cell.most_join.values()
    )


def _up_to(e: int, load: int) -> Step:
    return ["split", "load", e, [[0, load]]]
