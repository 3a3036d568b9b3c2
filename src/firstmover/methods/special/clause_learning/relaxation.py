"""An integer model that holds every equilibrium of a box. All rounding is outward."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain, cycle, pairwise
from math import ceil

from ....engines.cpsat import Model
from ...tree.finishing import Nogood
from .box import Box
from .rows import Rivalry

RESOLUTION = 2**10
"""Probabilities are rounded down to multiples of its inverse."""
GREATEST_COST = 2**20
"""Greater costs are counted in a coarser unit."""


class Relaxation:
    """Counts, order-encoded loads, and one threshold for each rivalry.

    Without `upper`, stay and join are the box's own bounds. With it the model also holds the rounded
    probabilities, and asks for a mixed commitment that costs less than `upper`, in scaled units.
    """

    def __init__(self, box: Box, upper: Fraction | None = None) -> None:
        self.box, self.rows, self.model = box, box.rows, Model()
        self.unit = _unit([self.rows.stay, self.rows.join_beside], box, self.rows.layout.extra)
        self.price_unit = _unit([self.rows.price], box, self.rows.problem.leader_extra)
        self.load = [self.model.integer(low, high) for low, high in zip(box.low, box.high, strict=True)]
        self._at_least: dict[tuple[int, int], int] = {}
        self._place_followers()
        self._limit_price()
        self.resolution = 1 if upper is None else RESOLUTION
        self.presence = {} if upper is None else self._commit(upper)
        self.stay = [self._stay(i) for i in range(len(self.load))]
        self.join = [self._join(j, j % len(self.load)) for j in range(len(box.join))]
        for rivalry in self.rows.rivalries:
            self._separate(rivalry)

    def configuration(self, values: Sequence[int]) -> list[dict[int, int]]:
        """The followers' configuration in a solution."""
        return [{a: values[x] for a, x in counts.items() if values[x]} for counts in self.count]

    def forbid(self, nogood: Nogood) -> None:
        """Forbid what a nogood covers. Its condition on the leader holds in this box."""
        ways = [~self.used[t].get(a, ~self.model.true) for t, a in nogood.used]
        for i, covered in nogood.loads.items():
            for v, inside in self._runs(i, covered):
                if not covered[v]:
                    ways.append(way := self.model.boolean())
                    for literal in inside:
                        self.model.clause([~way, literal])
        self.model.clause(ways)

    def at_least(self, i: int, v: int) -> int:
        """The literal that resource i holds v followers or more."""
        if not self.box.low[i] < v <= self.box.high[i]:
            return self.model.true if v <= self.box.low[i] else ~self.model.true
        if (i, v) not in self._at_least:
            self._at_least[i, v] = self._reaches(self.load[i], v)
        return self._at_least[i, v]

    def _reaches(self, variable: int, value: int) -> int:
        if self.model.ranges[variable] == (0, 1):
            return variable
        literal = self.model.boolean()
        self.model.row({variable: 1}, low=value, when=[literal])
        self.model.row({variable: 1}, high=value - 1, when=[~literal])
        return literal

    def _place_followers(self) -> None:
        model, box = self.model, self.box
        self.count = [
            {a: model.integer(0, most // group.weight) for a, most in enumerate(room) if most}
            for group, room in zip(box.classes, box.room, strict=True)
        ]
        self.used = [{a: self._reaches(x, 1) for a, x in counts.items()} for counts in self.count]
        sums = [{load: -1} for load in self.load]
        for group, counts in zip(box.classes, self.count, strict=True):
            model.row(dict.fromkeys(counts.values(), 1), group.size, group.size)
            for a, x in counts.items():
                for i in group.actions[a]:
                    sums[i][x] = group.weight
        for terms in sums:
            model.row(terms, 0, 0)
        model.row({self.load[i]: 1 for i in box.cover}, low=sum(box.sizes))

    def _runs(self, i: int, table: Sequence[object]) -> list[tuple[int, list[int]]]:
        """The first load of each run of equal entries, and the literals that put the load in that run."""
        low, high = self.box.low[i], self.box.high[i]
        starts = [v for v in range(low, high + 1) if v == low or table[v] != table[v - 1]]
        return [
            (v, [self.at_least(i, v), ~self.at_least(i, end)]) for v, end in pairwise([*starts, high + 1])
        ]

    def _lookup(self, i: int, table: Sequence[int]) -> int:
        """A variable equal to the table's entry at the load of i."""
        runs = self._runs(i, table)
        values = [table[v] for v, _ in runs]
        variable = self.model.integer(min(values), max(values))
        rising = values == sorted(values)
        for value, (_, inside) in zip(values, runs, strict=True):
            self.model.row({variable: 1}, low=value, when=inside[:1] if rising else inside)
            self.model.row({variable: 1}, high=value, when=inside[1:] if rising else inside)
        return variable

    def _limit_price(self) -> None:
        unit, box = self.price_unit, self.box
        price = {self._lookup(i, [p // unit for p in self.rows.price[i]]): 1 for i in box.action}
        self.model.row(price, (box.lowest - len(price) * (unit - 1)) // unit, box.highest // unit)
        if box.pure:
            self.model.minimise(price)

    def _commit(self, upper: Fraction) -> dict[int, int]:
        """Each resource's probability rounded down, and the leader's cost at those probabilities."""
        model, actions = self.model, self.rows.problem.leader_actions
        shares = [model.integer(0, RESOLUTION) for _ in actions]
        model.row(dict.fromkeys(shares, 1), RESOLUTION - len(actions) + 1, RESOLUTION)
        sources: dict[int, dict[int, int]] = {}
        for share, action in zip(shares, actions, strict=True):
            for i in action:
                sources.setdefault(i, {})[share] = -1
        presence: dict[int, int] = {}
        payments: dict[int, int] = {}
        for share, own in zip(shares, self.rows.problem.leader_extra, strict=True):
            if cost := own // self.price_unit:  # a share may be rounded down by almost 1
                payments[share], payments[model.true] = cost, payments.get(model.true, 0) + min(0, cost)
        for i, terms in sources.items():
            presence[i] = model.integer(0, RESOLUTION)
            model.row({presence[i]: 1, **terms}, 0, len(terms) - 1)
            prices = [p // self.price_unit for p in self.rows.price[i]]
            payments[self._affine(i, presence[i], [(min(0, p), p) for p in prices], above=True)] = 1
        model.row(payments, high=ceil(upper * RESOLUTION / self.price_unit) - 1)
        model.minimise(payments)
        return presence

    def _affine(self, i: int, presence: int, lines: Sequence[tuple[int, int]], above: bool) -> int:
        """A variable above, or else below, base + slope·presence, where (base, slope) depends on i's load."""
        runs = self._runs(i, lines)
        ends = [lines[v][0] + lines[v][1] * share for v, _ in runs for share in (0, RESOLUTION)]
        variable = self.model.integer(min(ends), max(ends))
        for v, inside in runs:
            base, slope = lines[v]
            low, high = (base, None) if above else (None, base)
            self.model.row({variable: 1, presence: -slope}, low, high, when=inside)
        return variable

    def _stay(self, i: int) -> int:
        costs = [cost // self.unit for cost in self.box.stay[i]]
        if i not in self.presence:
            return self._lookup(i, [cost * self.resolution for cost in costs])
        pairs = zip(costs, self.rows.stay_beside[i], strict=True)
        lines = [(alone * RESOLUTION, beside // self.unit - alone) for alone, beside in pairs]
        return self._affine(i, self.presence[i], lines, above=True)

    def _join(self, j: int, i: int) -> int:
        if i not in self.presence:
            return self._lookup(i, [-(-cost // self.unit) * self.resolution for cost in self.box.join[j]])
        costs = (
            [-(-cost // self.unit) for cost in row[j]] for row in (self.rows.join, self.rows.join_beside)
        )
        lines = [
            (alone * RESOLUTION + beside - alone, beside - alone)
            for alone, beside in zip(*costs, strict=True)
        ]
        return self._affine(i, self.presence[i], lines, above=False)

    def _separate(self, rivalry: Rivalry) -> None:
        """The threshold lies between the stay of each used remainder and the join of every one."""
        model, used, extra = self.model, self.used[rivalry.group], self.rows.extra[rivalry.group]

        def total(prices: list[int], rest: Sequence[int], own: int) -> dict[int, int]:
            return dict.fromkeys([prices[i] for i in rest], 1) | (
                {model.true: own * self.resolution} if own else {}
            )

        rests = rivalry.remainders.items()
        stays = {a: total(self.stay, rest, extra[a] // self.unit) for a, rest in rests if a in used}
        join = self.join[self.rows.joins[rivalry.group] :]
        joins = [total(join, rest, -(-extra[a] // self.unit)) for a, rest in rests]
        least, most = map(min, zip(*map(model.span, joins), strict=True))
        if all(model.span(stay)[1] <= least for stay in stays.values()):
            return
        threshold = model.integer(least, most)
        for offer in joins:
            model.row({**offer, threshold: -1}, low=0)
        for a, stay in stays.items():
            model.row({**stay, threshold: -1}, high=0, when=[used[a]])


def _unit(rows: Sequence[Sequence[Sequence[int]]], box: Box, extra: Sequence[int]) -> int:
    """The unit in which the extra costs, and the prices in the box, are at most `GREATEST_COST`."""
    reached = (own[: high + 1] for row in rows for own, high in zip(row, cycle(box.high)))
    return max(map(abs, chain(extra, *reached))) // GREATEST_COST + 1
