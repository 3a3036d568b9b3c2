"""Where to split a case. Any choice is sound, so all of this is a matter of speed."""

from fractions import Fraction
from typing import Any

from ...verify.case import Case
from ...verify.cells import Cell, Domain
from ...verify.game import ONE
from ...verify.text import text_of
from .narrowing import Narrower, Step, size

import os
P = lambda k, d: float(os.environ.get(k, d))
COARSE, FINE, LEVELS, WHO = P("COARSE", 0.05), P("FINE", 0.02), P("LEVELS", 3), P("WHO", 1)


def stay(cell: Cell) -> int:
    return cell.least_stay[0] + cell.least_stay[1] * (cell.low if cell.least_stay[1] > 0 else cell.high)


def join(cell: Cell) -> int:
    base, slope = next(iter(cell.most_join.values()))
    return base + slope * (cell.high if slope > 0 else cell.low)


def on_cells(e: int, cells: list[Cell]) -> Step:
    runs: list[list[int]] = []
    for cell in cells:
        if runs and runs[-1][1] == cell.first - 1:
            runs[-1][1] = cell.last
        else:
            runs.append([cell.first, cell.last])
    return ["split", "load", e, runs]


def up_to(e: int, load: int) -> Step:
    return ["split", "load", e, [[0, load]]]


class Splitter:
    def __init__(self, narrower: Narrower, typical: int) -> None:
        self.narrower, self.game, self.typical = narrower, narrower.game, typical

    def choose(self, case: Case) -> Step | None:
        stages = dict(A=self._on_anchor, P=lambda c: self._on_probability(c, COARSE), S=self._on_seats, M=self._on_mixture, W=self._on_company, C=self._on_presence, R=self._on_resource, N=self._on_count)
        for k in os.environ["O"] + "MRN":
            if step := stages[k](case):
                self.kind = k
                return step

    def _on_presence(self, case: Case) -> Step | None:
        best = P("CHEAP", 0.05), -1
        for e, domain in enumerate(case.domains):
            if domain.high > 1.5 * max(domain.low, min(c.high for c in domain.cells)) or (domain.high > domain.low and any(c.first < c.last and c.high == domain.high and c.hers[0] < c.hers[1] for c in domain.cells)):
                slope = max(abs(c.least_stay[1]) for c in domain.cells[:4])
                best = max(best, (min(slope * ONE, self.typical) * (domain.high - domain.low) / (ONE * self.typical), e))
        if (e := best[1]) < 0:
            return None
        domain = case.domains[e]
        cheap = [c for c in domain.cells if 1.5 * c.high >= domain.high]
        if wide := [c for c in cheap if c.first < c.last and c.hers[0] < c.hers[1]]:
            return up_to(e, (wide[0].first + wide[0].last) // 2)
        return on_cells(e, cheap) if len(cheap) < len(domain.cells) else None

    def _her_resources(self, case: Case, actions: list[int]) -> list[int]:
        return [e for b in actions for e in sorted(self.game.leader.actions[b])]

    def _on_anchor(self, case: Case) -> Step | None:
        for e in sorted(self._her_resources(case, case.anchors), key=lambda e: size(case.domains[e])):
            domain = case.domains[e]
            loads = size(domain)
            if domain.hers[0] == domain.hers[1]:
                continue
            if loads <= 4 or loads <= domain.heaviest - domain.lightest:
                return self._by_her_cost(e, domain)
        return None

    def _by_her_cost(self, e: int, domain: Domain) -> Step:
        if any(cell.first < cell.last and cell.hers[0] < cell.hers[1] for cell in domain.cells):
            return up_to(e, (domain.lightest + domain.heaviest) // 2)
        costs = sorted({cell.hers[0] for cell in domain.cells})
        return on_cells(e, [cell for cell in domain.cells if cell.hers[0] <= costs[(len(costs) - 1) // 2]])

    def _on_probability(self, case: Case, enough: float) -> Step | None:
        best = enough, -1
        for b, (low, high) in enumerate(zip(case.chances.lows, case.chances.highs, strict=True)):
            if high - low > 1 and (b in case.anchors or b in self.narrower.mixture):
                domains = [case.domains[e] for e in self.game.leader.actions[b]]
                slope = max((abs(c.least_stay[1]) for d in domains for c in d.cells[:4]), default=0)
                best = max(best, (min(slope * ONE, self.typical) * (high - low) / (ONE * self.typical), b))
        if (b := best[1]) < 0:
            return None
        low, high = case.chances.lows[b], case.chances.highs[b]
        return ["split", "probability", b, text_of(Fraction((low + high) // 2, ONE))]

    def _on_mixture(self, case: Case) -> Step | None:
        for e in self._her_resources(case, [*case.anchors, *self.narrower.mixture]):
            if (domain := case.domains[e]).hers[0] < domain.hers[1]:
                return self._by_her_cost(e, domain)
        return None

    def _on_company(self, case: Case) -> Step | None:
        for e in self._her_resources(case, case.anchors) if self.narrower.singletons and WHO else ():
            users = self.game.resources[e].users
            if case.domains[e].lightest and not any(case.terms[t][e].fewest for t in users):
                t = max(users, key=lambda t: (case.terms[t][e].most > 0, case.terms[t][e].cap))
                (a,) = self.game.classes[t].holders[e]
                if case.counts[t].lows[a] == 0 < case.counts[t].highs[a]:
                    return ["split", "count", t, a, 0]
        return None

    def _on_seats(self, case: Case) -> Step | None:
        if not (seats := self.narrower.seats):
            return None
        game, scale, found = self.game, self.typical // 10 + 1, []
        levels = [
            min(case.levels[t][1], *(case.domains[e].join[c.weight] + x for e, x in zip(c.holders, c.extras, strict=True)))
            for t, c in enumerate(game.classes)
        ]
        keys = [level - sum(c.extras) // len(c.extras) for level, c in zip(levels, game.classes, strict=True)]
        pressure = [(c.count * c.weight / (1 + sum(room for _, room in seats.edges[t].values()))) ** 2 for t, c in enumerate(game.classes)]
        implied: dict[int, list[tuple[int, int]]] = {}
        for e, taken in seats.taken.items():
            if not taken:
                continue
            game.tick()
            t, domain = min(taken, key=lambda t: case.terms[t][e].cap), case.domains[e]
            cap = case.terms[t][e].cap
            room = domain.room(cap)
            runs = [(c.first, min(c.last, room)) for c in domain.cells if c.first and stay(c) <= cap]
            if not runs or (part := domain.among(runs)) is domain:
                continue
            lowered = needed = 0.0
            drops = []
            for s in game.resources[e].users:
                group = game.classes[s]
                offer = part.join[group.weight] + group.extras[group.holders[e][0]]
                if (drop := levels[s] - offer) > 0:
                    lowered += group.count * drop / (drop + scale)
                    drops.append((drop * group.count, s, offer))
                if case.terms[s][e].cap <= cap and e in seats.edges[s]:
                    needed += seats.edges[s][e][1] * pressure[s]
            if lowered:
                found.append((keys[t], lowered * needed, e, part, t, drops))
        if not found:
            return None
        lowest = min(found)[0]
        _, _, e, part, t, drops = max(found, key=lambda f: f[1] * (scale / (scale + 4 * (f[0] - lowest))) ** 2)
        s = max(drops)[1]
        offers = sorted(offer for f in found if f[4] == t for _, own, offer in f[5] if own == s and offer >= case.levels[s][0])
        if len(offers) >= LEVELS:
            value = offers[len(offers) // 2] + 1
            if case.levels[s][0] < value < case.levels[s][1]:
                return ["split", "level", s, text_of(game.cost_of(value))]
        return on_cells(e, part.cells)

    def _on_resource(self, case: Case) -> Step | None:
        best: tuple[float, Any] = 0, None
        for e, domain in enumerate(case.domains):
            if domain.lightest == domain.heaviest:
                continue
            blame = self.narrower.blame[e]
            score = blame * 0.06 * min(domain.heaviest - domain.lightest, 30)
            if score > best[0]:
                best = score, up_to(e, (domain.lightest + domain.heaviest) // 2)
            for price, factor in ((stay, 1), (join, 1.5)):
                values = [price(cell) for cell in domain.cells if cell.first or price is join]
                low, high = min(values), max(values)
                score = blame * factor * min(high - low, 4 * self.typical) / (4 * self.typical)
                if score > best[0]:
                    best = score, on_cells(e, [c for c in domain.cells if 2 * price(c) <= low + high])
        return best[1]

    def _on_count(self, case: Case) -> Step | None:
        for t, counts in enumerate(case.counts):
            for a, (low, high) in enumerate(zip(counts.lows, counts.highs, strict=True)):
                if low == 0 < high:
                    return ["split", "count", t, a, 0]
        for t, counts in enumerate(case.counts):
            for a, (low, high) in enumerate(zip(counts.lows, counts.highs, strict=True)):
                if low < high:
                    return ["split", "count", t, a, (low + high) // 2]
        return None
