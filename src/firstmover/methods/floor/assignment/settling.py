"""The followers on their routes in floating point, and the rounds that settle them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import cache
from itertools import chain, groupby
from operator import attrgetter
from typing import Any, TypeAlias

import numpy as np

from ...core.graph import Route
from ..network import Network
from .balancer import Balancer
from .bundle import Bundle
from .curves import Curves, quotient, real
from .finder import Finder, Rates

Vector: TypeAlias = "np.ndarray[Any, Any]"
SELFISH, CONTROLLED = 0, 1
BOTH = (SELFISH, CONTROLLED)

_WEIGHT = attrgetter("weight")
_MARGIN = 1e-11
_LISTED_PER_BUNDLE = 64
_ROUNDS = 40
_ENOUGH = 0.02
"""Rounds among the known routes end once one gains less than this share of what the first did."""
_PARALLEL_WORK = 100_000
"""From this many links times bundles, a scan is worth sharing among threads."""
_SECONDS_PER_STEP, _SECONDS_PER_COMPARISON, _SECONDS_PER_EXTRA = 2e-8, 2e-9, 2e-7


class Assignment:
    """A configuration, by bundles. Set `balancer`'s fields and `toll` to change what the followers pay."""

    def __init__(
        self,
        network: Network,
        workers: int,
        curves: Curves | None = None,
        extras: list[dict[int, float]] | None = None,
    ) -> None:
        self.network, self.checkpoint, links = network, network.checkpoint, len(network.most)
        self.workers, self.curves = workers, curves or Curves(network.costs, network.reach, self.checkpoint)
        self.capacity = np.array([np.inf if room is None else room for room in network.capacity], float)
        self.balancer = Balancer(self.curves, self.capacity, network.weight, _MARGIN)
        self.toll = np.zeros((len(BOTH), links))
        self.refund = np.zeros(links)
        """The part of each cost that the objective leaves out. It counts in a tilt, and in what is `paid`."""
        self.bundles = sorted(self._bundles(), key=_WEIGHT)
        self._finders = [
            Finder(network.graph) for _ in range(workers if links * len(self.bundles) > _PARALLEL_WORK else 1)
        ]
        self.extras = extras or [
            {i: quotient(cost, network.extra_scale) for i, cost in own.items()} for own in network.extras
        ]
        self.fine_grain = 1 if network.fillable else network.grain
        """Followers stay whole where rounding them might pass a capacity."""
        self.charge(self.extras)
        self.place(
            [{menu[0]: size} if menu else {} for menu, size in zip(network.menus, network.sizes, strict=True)]
        )

    def fork(self) -> "Assignment":
        """Another with this configuration, and no tolls."""
        other = Assignment(self.network, self.workers, self.curves, self.extras)
        other.restore(self.saved())
        return other

    def lift_capacities(self) -> None:
        """Let any number of followers onto each resource."""
        self.capacity[:], self.fine_grain = np.inf, self.network.grain

    def avoid(self, barred: Set[int]) -> bool:
        """Lift the capacities, but keep everyone off some resources. False if a class cannot do without."""
        self.lift_capacities()
        self.capacity[list(barred)], network = 0, self.network
        if not self.loads()[list(barred)].any():
            return True
        flows, others = self.flows(), dict.fromkeys(set(range(len(network.most))) - barred, 0)
        reached = cache(lambda origin: network.graph.distances_from(origin, others))
        for t, (trip, menu) in enumerate(zip(network.trips, network.menus, strict=True)):
            self.checkpoint()
            if not all(map(barred.isdisjoint, flows[t])):
                flows[t] = dict.fromkeys([*filter(barred.isdisjoint, menu)][:1], network.sizes[t])
                if not (trip.destination in reached(trip.origin) if trip else flows[t]):
                    return False
        self.place(flows)
        self.settle(_ROUNDS)
        return True

    def leave_out(self, refunds: Mapping[str, Fraction]) -> None:
        """Set `refund`."""
        for name, toll in refunds.items():
            self.refund[self.network.graph.number[name]] = real(toll)

    def charge(self, extras: Sequence[Mapping[int, float]]) -> None:
        """Set each class's extra costs."""
        self.rebate = np.zeros(len(self.network.most))
        for own in extras:
            if own and min(own.values()) < 0:
                np.minimum.at(self.rebate, list(own), list(own.values()))
        for bundle in self.bundles:
            self.checkpoint()
            bundle.charge([extras[t] for t in bundle.members])
        self.network.spend(_SECONDS_PER_EXTRA * sum(map(len, extras)))

    def place(self, flows: Sequence[Mapping[Route, float]]) -> None:
        """Go to a configuration. A class with no route gets its cheapest in the next scan."""
        menus = self.network.menus
        for bundle in self.bundles:
            self.checkpoint()
            bundle.place([{**dict.fromkeys(menus[t], 0.0), **flows[t]} for t in bundle.members])

    def saved(self) -> tuple[list[Bundle], Vector]:
        """The configuration with its extra costs, for `restore`."""
        return [bundle.copy() for bundle in self.bundles], self.rebate

    def restore(self, saved: tuple[list[Bundle], Vector]) -> None:
        """Go back to what was `saved`."""
        self.bundles, self.rebate = [bundle.copy() for bundle in saved[0]], saved[1]

    def reprice(
        self,
        presence: Any = 0.0,
        toll: Any = 0.0,
        tilt: float = 0,
        level: Any = 0.0,
        lowest: Any = 0.0,
        aversion: "Vector | None" = None,
    ) -> None:
        """Set all that `Balancer` describes, and the tolls. Each is one number, or one for each link."""
        balancer, self.toll[:] = self.balancer, toll
        self.toll -= tilt * self.refund
        balancer.tilt, balancer.aversion = tilt, aversion
        for field, value in (
            (balancer.presence, presence),
            (balancer.level, level),
            (balancer.lowest, lowest),
        ):
            np.asarray(field)[:] = value

    def flows(self, unused: bool = False) -> list[dict[Route, float]]:
        """The used routes of each class, and perhaps the `unused` ones that it knows."""
        return self._by_class(lambda bundle: bundle.used(unused))

    def exact_responses(
        self,
        stay: Sequence[int],
        joins: Mapping[int, Sequence[int]] | None,
        extras: Sequence[Mapping[int, int]],
        room: "Vector | float",
    ) -> list[tuple[float, float]]:
        """For each class, the least price of a best response and the greatest saving, with no rounding.

        `joins` are by weight, and by default the stays. A follower enters only where her weight has `room`.
        The whole numbers given must have a sum below 2^53, by size and with each link's greatest extra cost.
        """
        saved, toll = self.saved(), self.toll.copy()
        self.charge(extras)
        self.toll[:] = 0
        for weight, bundles in groupby(self.bundles, _WEIGHT):
            join = np.array(stay if joins is None else joins[weight], float)
            self._scan(np.array(stay, float), np.where(room < weight, np.inf, join), 0, list(bundles))
        found = self._by_class(lambda bundle: bundle.responses())
        self.restore(saved)
        self.toll[:] = toll
        return found

    def loads(self, kinds: Sequence[int] = BOTH) -> Vector:
        """The followers of some kinds on each resource."""
        loads = np.zeros(len(self.network.most))
        for bundle in self.bundles:
            if bundle.kind in kinds:
                bundle.add_to(loads)
        return loads

    def weighed_loads(self) -> Vector:
        """The same with each follower counted her weight times over."""
        weighed = np.zeros(len(self.network.most))
        for weight, bundles in groupby(self.bundles, _WEIGHT):
            loads = np.zeros_like(weighed)
            for bundle in bundles:
                bundle.add_to(loads)
            weighed += weight * loads
        return weighed

    def paid(self, kinds: Sequence[int]) -> float:
        """What the followers of some kinds pay in all, without a leader."""
        costs = self.costs(np.maximum(self.loads(), self.fine_grain)) - self.refund
        return float(costs @ self.loads(kinds)) + self.extra_paid(kinds)

    def extra_paid(self, kinds: Sequence[int] = BOTH) -> float:
        """The game's extra costs, summed over the followers of some kinds."""
        if not any(self.extras):
            return 0.0
        return sum(
            flow * sum(self.extras[t].get(i, 0) for i in route)
            for bundle in self.bundles
            if bundle.kind in kinds
            for t, flows in zip(bundle.members, bundle.used(), strict=True)
            for route, flow in (flows.items() if self.extras[t] else ())
        )

    def slopes(self, loads: Vector, curves: Curves | None = None) -> Vector:
        """What the last follower adds to each resource's cost, or the second if there are fewer."""
        loads = np.maximum(loads, 2)
        return self.costs(loads, curves) - self.costs(loads - 1, curves)

    def marginal_costs(self, loads: Vector) -> Vector:
        """About what the last follower adds to the total on each resource, extra costs aside."""
        return self.costs(loads) - self.refund + loads * self.slopes(loads)

    def full(self) -> Vector:
        """Which resources are in use and have no room for the heaviest follower."""
        loads = self.loads()
        return (loads > 0) & (loads + self.network.weights[-1] > self.capacity)

    def costs(self, loads: Vector, curves: Curves | None = None) -> Vector:
        """Each resource's cost at these loads."""
        (curves or self.curves).fill(loads, costs := np.empty(len(loads)))
        return costs

    def prices(self) -> Vector:
        """Each resource's price in the last round, midway between staying and joining, without tolls."""
        stay, join = np.asarray(self.balancer.stay), np.asarray(self.balancer.join)
        return np.where(join < np.inf, (stay + join) / 2, stay)

    def settle(self, scans: int, gap: float | None = None, kinds: Sequence[int] = BOTH) -> bool:
        """Let the classes of some kinds move until nobody gains, and say whether the scans sufficed.

        With a `gap`, followers move in fractions, until their regret is that share of what they pay.
        """
        balancer, bundles = self.balancer, [bundle for bundle in self.bundles if bundle.kind in kinds]
        self._whole = gap is None or self.fine_grain == 1
        balancer.grain = self.network.weights[0] if self._whole else self.fine_grain
        stay, join = np.asarray(balancer.stay), np.asarray(balancer.join)
        self._recount()
        if unplaced := [bundle for bundle in self.bundles if not np.diff(bundle.route_start).all()]:
            for own in self._by_weight(unplaced):
                self._scan(stay, join, _MARGIN, own)
            self._recount()
        for _ in range(scans):
            sums = [
                self._scan(stay, join, _MARGIN, own, balancer.aversion) for own in self._by_weight(bundles)
            ]
            regret, paid = sum(own[0] for own in sums), sum(own[1] for own in sums)
            if regret <= (gap or 0) * paid or not self._balance(bundles):
                return True
        return False

    def round_flows(self, offset: float = 0.5) -> None:
        """Make the followers whole again."""
        for bundle in self.bundles:
            bundle.round_flows(offset)

    def _scan(
        self, stay: Vector, join: Vector, margin: float, bundles: Sequence[Bundle], aversion: Any = None
    ) -> tuple[float, float]:
        """Find best responses on every worker. Returns the followers' total regret and what they pay."""
        floor = np.maximum(0, np.minimum(stay, join) + self.rebate + self.toll)
        rates = Rates(stay, join, self.toll.ravel(), floor.ravel(), aversion, margin)
        finders, sums = self._finders, np.zeros((len(bundles), 2))

        def work(worker: int) -> None:
            for b in range(worker, len(bundles), len(finders)):
                self.checkpoint()
                finders[worker].scan(bundles[b], rates)
                sums[b] = finders[worker].regret, finders[worker].paid

        if len(finders) == 1:
            work(0)
        else:
            with ThreadPoolExecutor(len(finders), "firstmover-routes") as pool:
                list(pool.map(work, range(len(finders))))
        self.network.spend(_SECONDS_PER_STEP * sum(1000 + len(stay) + 4 * len(b.link) for b in bundles))
        self._count_comparisons(*finders)
        regret, paid = sums.sum(axis=0)
        return regret, paid

    def _by_weight(self, bundles: Sequence[Bundle]) -> Iterator[list[Bundle]]:
        """The bundles of each weight in turn, while the balancer holds the joins of that weight."""
        for weight, own in groupby(bundles, _WEIGHT):
            if self._whole and weight != self.balancer.grain:
                self.balancer.grain = weight
                self.balancer.refresh()
                self.network.spend(_SECONDS_PER_STEP * (100 + len(self.capacity)))
            yield list(own)

    def _recount(self) -> None:
        self.balancer.load = self.loads()
        self.balancer.refresh()

    def _balance(self, bundles: Sequence[Bundle]) -> bool:
        """Make rounds of moves among the known routes, and say whether anyone moved."""
        gains: list[float] = []
        while len(gains) < _ROUNDS and (not gains or gains[-1] > _ENOUGH * gains[0]):
            gains.append(0.0)
            for bundle in chain.from_iterable(self._by_weight(bundles)):
                self.checkpoint()
                gains[-1] += self.balancer.balance(bundle)
        self.network.spend(_SECONDS_PER_STEP * len(gains) * sum(50 + len(b.link) // 4 for b in bundles))
        self._count_comparisons(self.balancer)
        return gains[0] > 0

    def _count_comparisons(self, *kernels: Balancer | Finder) -> None:
        for kernel in kernels:
            self.network.spend(_SECONDS_PER_COMPARISON * kernel.compared)
            kernel.compared = 0

    def _by_class(self, read: Any) -> list[Any]:
        found: list[Any] = [None] * len(self.network.classes)
        for bundle in self.bundles:
            self.checkpoint()
            for t, own in zip(bundle.members, read(bundle), strict=True):
                found[t] = own
        return found

    def _bundles(self) -> Iterator[Bundle]:
        network, sharing = self.network, defaultdict(list)
        for t, (group, trip) in enumerate(zip(network.classes, network.trips, strict=True)):
            origin = trip.origin if trip else -1 - t // _LISTED_PER_BUNDLE
            sharing[origin, SELFISH if group.selfish else CONTROLLED, group.weight].append(t)
        for (origin, kind, weight), members in sharing.items():
            ends = np.array(
                [trip.destination if (trip := network.trips[t]) else -1 for t in members], np.intc
            )
            yield Bundle(
                members,
                max(origin, -1),
                kind,
                weight,
                ends,
                np.array([network.sizes[t] for t in members], float),
            )
