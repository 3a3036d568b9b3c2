"""Move followers in bulk among their known routes, and keep the links' prices up to date."""

from array import array
from typing import Any

import cython
from cython.cimports.libc.math import INFINITY, floor

from .bundle import Bundle
from .curves import Curves


class Balancer:
    """The fields are described in `balancer.pxd`.

    At load x a link's price is its expected cost c(x), with a leader of `weight` there with probability
    `presence`. A `tilt` adds that multiple of c′(x)·(x − `level`), so 1 gives the marginal cost of
    c(x)·(x − level). Below the load `lowest` the price is held. No move passes a `capacity`, while each
    follower past a `soft_capacity` adds 1 to the price. With an `aversion`, a class also pays that times the
    share of its own followers who are on the link, so it spreads over routes that cost about the same.
    """

    def __init__(self, curves: Curves, capacity: Any, weight: float, margin: float) -> None:
        self.tilt, self.fading, self.stamp, self.compared = 0.0, 0.0, 0, 0
        nothing: Any = array("d", [0]) * len(capacity)
        self.curves, self.capacity, self.weight, self.margin, self.grain = (
            curves,
            capacity,
            weight,
            margin,
            1.0,
        )
        self.presence, self.level, self.lowest = nothing[:], nothing[:], nothing[:]
        self.load, self.stay, self.join, self.least = nothing[:], nothing[:], nothing[:], nothing[:]
        self.soft_capacity, self.crowding = nothing[:], nothing[:]
        self.aversion: Any = None
        self.soft_capacity[:] = INFINITY
        self.mark = array("q", [0]) * len(capacity)
        self.left, self.entered = array("i", [0]) * len(capacity), array("i", [0]) * len(capacity)

    def refresh(self) -> None:
        """Price every link anew."""
        for i in range(self.load.shape[0]):
            self._refresh(i)

    def balance(self, bundle: Bundle) -> float:
        """Make one round of moves, and return the first movers' gains times the numbers moved."""
        if len(self.least) < len(bundle.flow):
            self.least = array("d", [0]) * (2 * len(bundle.flow))
        return self._unlocked_balance(bundle)

    def _unlocked_balance(self, bundle: Bundle) -> float:
        gained = 0.0
        with cython.nogil:
            for k in range(bundle.classes):
                if bundle.route_start[k + 1] - bundle.route_start[k] > 1:
                    gained += self._balance_class(bundle, k)
        return gained

    def _refresh(self, i: int) -> None:
        self.stay[i] = self._price(i, self.load[i])
        more = self.load[i] + self.grain
        self.join[i] = self._price(i, more) if more <= self.capacity[i] else INFINITY

    def _price(self, i: int, load: float) -> float:
        load = max(load, self.lowest[i], self.grain)
        price = self._expected(i, load)
        if self.tilt:
            step = max(self.grain, min(1.0, load))
            price += (
                self.tilt * (price - self._expected(i, load - step)) / step * (load - step - self.level[i])
            )
        return price + max(0.0, load - self.soft_capacity[i])

    def _expected(self, i: int, load: float) -> float:
        cost = self.curves.cost(i, load)
        if self.presence[i]:
            cost += self.presence[i] * (self.curves.cost(i, load + self.weight) - cost)
        return cost

    def _balance_class(self, bundle: Bundle, k: int) -> float:
        """From each used route, move followers to the known route that suits them best."""
        first, last = bundle.route_start[k], bundle.route_start[k + 1]
        if self.aversion is not None:
            bundle.crowd(k, self.aversion, self.crowding)
        for r in range(first, last):
            price = bundle.surcharge[r]
            for j in range(bundle.link_start[r], bundle.link_start[r + 1]):
                price += min(self.stay[bundle.link[j]], self.join[bundle.link[j]])
            self.least[r] = price
        gained = 0.0
        for source in range(first, last):
            if bundle.flow[source] <= 0:
                continue
            self.stamp, self.compared = self.stamp + 2, self.compared + last - first
            paid = self._surcharge(bundle, source)
            for j in range(bundle.link_start[source], bundle.link_start[source + 1]):
                self.mark[bundle.link[j]] = self.stamp
                paid += self.stay[bundle.link[j]]
            best, target = paid - self.margin * abs(paid), source
            for r in range(first, last):
                if r != source and self.least[r] < best:
                    price = self._surcharge(bundle, r)
                    self.compared += 2 + bundle.link_start[r + 1] - bundle.link_start[r]
                    for j in range(bundle.link_start[r], bundle.link_start[r + 1]):
                        i = bundle.link[j]
                        price += self.stay[i] if self.mark[i] == self.stamp else self.join[i]
                    if price < best:
                        best, target = price, r
            if target != source:
                self._compare(bundle, source, target)
                rebate = self._surcharge(bundle, source) - self._surcharge(bundle, target)
                self.fading = self._aversion_of_move() * bundle.weight / bundle.size[k]
                count = self._movers(bundle.flow[source], paid - best, rebate)
                bundle.flow[source] -= count
                bundle.flow[target] += count
                self._shift(count)
                gained += count * (paid - best)
                if self.aversion is not None:
                    bundle.crowd(k, self.aversion, self.crowding)
        return gained

    def _surcharge(self, bundle: Bundle, r: int) -> float:
        price = bundle.surcharge[r]
        if self.aversion is not None:
            for j in range(bundle.link_start[r], bundle.link_start[r + 1]):
                price += self.crowding[bundle.link[j]]
        return price

    def _aversion_of_move(self) -> float:
        total = 0.0
        if self.aversion is not None:
            for j in range(self.left_count):
                total += self.aversion[self.left[j]]
            for j in range(self.entered_count):
                total += self.aversion[self.entered[j]]
        return total

    def _compare(self, bundle: Bundle, source: int, target: int) -> None:
        """List the links that a move leaves and enters. Those of `source` are marked."""
        self.left_count = self.entered_count = 0
        for j in range(bundle.link_start[target], bundle.link_start[target + 1]):
            i = bundle.link[j]
            if self.mark[i] == self.stamp:
                self.mark[i] += 1
            else:
                self.entered[self.entered_count] = i
                self.entered_count += 1
        for j in range(bundle.link_start[source], bundle.link_start[source + 1]):
            if self.mark[bundle.link[j]] == self.stamp:
                self.left[self.left_count] = bundle.link[j]
                self.left_count += 1

    def _movers(self, available: float, first_gain: float, rebate: float) -> float:
        """How many move: Newton's estimate, cut back until the last of them still gains."""
        slope = self.fading * self.grain
        for j in range(self.left_count):
            i = self.left[j]
            slope += self.join[i] - self.stay[i] if self.join[i] < INFINITY else 0.0
        for j in range(self.entered_count):
            i = self.entered[j]
            slope += self.join[i] - self.stay[i]
            available = min(available, self.grain * floor((self.capacity[i] - self.load[i]) / self.grain))
        count = min(available, self.grain * (1 + floor(first_gain / slope))) if slope > 0 else available
        tries = 0
        while count > self.grain:
            gain = self._last_gain(count, rebate)
            if gain > 0:
                break
            share = max(0.125, first_gain / (first_gain - gain)) if tries < 2 else 0.5
            count = self.grain * max(
                1.0, min(count / self.grain - 1, 1 + floor(share * (count / self.grain - 1)))
            )
            tries += 1
        return count

    def _last_gain(self, count: float, gain: float) -> float:
        gain -= self.fading * (count - self.grain)
        for j in range(self.left_count):
            i = self.left[j]
            gain += self._price(i, self.load[i] - count + self.grain)
        for j in range(self.entered_count):
            i = self.entered[j]
            gain -= self._price(i, self.load[i] + count)
        return gain

    def _shift(self, count: float) -> None:
        for j in range(self.left_count):
            self.load[self.left[j]] -= count
            self._refresh(self.left[j])
        for j in range(self.entered_count):
            self.load[self.entered[j]] += count
            self._refresh(self.entered[j])
