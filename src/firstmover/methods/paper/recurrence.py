"""Lemma 1, run forwards over reachable, undominated states.

Resources are filled one at a time. A state holds three numbers for each class t: B_t followers are placed,
the dearest of them pays M_t (−∞ if there is none), and the cheapest move to a filled resource costs V_t
(+∞ if there is none). A new resource keeps everyone in place exactly when stay ≤ V_t for each class on it
and join ≥ M_t for each class that may use it. A resource is never compared with itself, so costs may
fall. Only the order of the followers' costs matters, so states hold their ranks. A class's extra
cost is part of its stay and join, and a controlled class stays for −∞ and joins for +∞.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.contract import GaveUp
from ..core.problem import Configuration, Problem
from .dominance import undominated

MAX_BYTES = 1_500_000_000
_PRUNE_BYTES = 200_000_000  # of candidates, past which a layer is pruned before it is complete
_COPIES = 5  # of a layer's candidates, alive at once while they are gathered and sorted
_BYTES_PER_COST = 64
_LOWEST, _HIGHEST = -1, 2**31 - 1
_B, _M, _V = range(3)


class _Layer(NamedTuple):
    """`states[k]` is a 3 × T array (B, M, V). It costs the leader `costs[k]`, and extends `parents[k]`."""

    states: NDArray[np.int32]
    costs: NDArray
    parents: NDArray[np.intp]

    def take(self, which: NDArray) -> "_Layer":
        return _Layer(self.states[which], self.costs[which], self.parents[which])


class Recurrence:
    """The tables of one game, shared by all the leader's actions."""

    def __init__(self, problem: Problem, checkpoint: Callable[[], None]) -> None:
        self.problem, self.checkpoint = problem, checkpoint
        self.sizes = np.array([group.size for group in problem.classes], dtype=np.int32)
        self.users: list[list[int]] = [[] for _ in problem.names]
        self.extras: list[list[int | None]] = [[] for _ in problem.names]
        """The extra cost of each of a resource's users, or None for a controlled class."""
        for t, group in enumerate(problem.classes):
            for (i,), extra in zip(group.actions, group.extra, strict=True):
                self.users[i].append(t)
                self.extras[i].append(extra if group.selfish else None)
        sides = [(i, False) for i in range(len(problem.names))] + [
            (i, True) for i in problem.leader_resources
        ]
        self.costs = {
            (i, beside): self._table(partial(problem.price, beside=beside), i, 2) for i, beside in sides
        }
        paid: set[int] = set()
        for (i, _), table in self.costs.items():
            for own in set(self.extras[i]):
                checkpoint()
                paid.update(() if own is None else (cost + own for cost in table))
        self.rank = {value: k for k, value in enumerate(sorted(paid))}
        self.prices = {i: self._table(problem.leader_price, i, 1) for i in problem.leader_resources}
        self.cheapest = {i: min(table) for i, table in self.prices.items()}
        fits = sum(max(map(abs, table)) for table in self.prices.values()) < 2**61
        self.cost_type = np.int64 if fits else object
        self.held_bytes = 0

    def least_cost(self, b: int) -> int:
        """The least that her action number `b` can cost the leader, times `leader_cost.scale`."""
        return sum(self.cheapest[i] for i in self.problem.leader_actions[b]) + self.problem.leader_extra[b]

    def best_equilibrium(self, b: int, below: int | None) -> Configuration | None:
        """The leader's best equilibrium when she plays action `b`, if it costs her less than `below`.

        Her resources come first, so that states which cannot get below the limit are dropped early. The
        others go class by class, since a class whose resources are all filled no longer tells states apart.
        """
        action = self.problem.leader_actions[b]
        order = sorted(range(len(self.users)), key=lambda i: (i not in action, self.users[i]))
        last = {t: i for i in order for t in self.users[i]}
        start = np.empty((1, 3, len(self.sizes)), dtype=np.int32)
        start[:, _B], start[:, _M], start[:, _V] = 0, _LOWEST, _HIGHEST
        layer = _Layer(start, np.zeros(1, dtype=self.cost_type), np.zeros(1, dtype=np.intp))
        slack = None if below is None else below - self.least_cost(b)
        trail, self.held_bytes = [], 0
        for i in order:
            closing = [t for t in self.users[i] if last[t] == i]
            layer = self._fill(layer, i, i in action, closing, slack)
            if not len(layer.costs):
                return None
            trail.append((i, layer.states[:, _B, self.users[i]], layer.parents))
            self.held_bytes += trail[-1][1].nbytes + layer.parents.nbytes
        return self._trace(trail, int(np.argmin(layer.costs)))

    def _fill(
        self, layer: _Layer, i: int, with_leader: bool, closing: list[int], slack: int | None
    ) -> _Layer:
        """The next layer, over every load of resource `i`. Costs count what is paid above the least."""
        users, parts, pending = self.users[i], [layer.take(np.arange(0))], 0
        dearest, costs = layer.states[:, _M, users], self.costs[i, with_leader]
        for load in range(self.problem.greatest_load[i] + 1):
            self.checkpoint()
            stay, join = self._ranks(i, costs[load], _LOWEST), self._ranks(i, costs[load + 1], _HIGHEST)
            price = self.prices[i][load] - self.cheapest[i] if with_leader else 0
            open_to = (dearest <= join).all(axis=1)
            if slack is not None:
                open_to &= layer.costs < slack - price
            parents = np.flatnonzero(open_to)
            states, sources = self._share(layer.states[parents], users, closing, load, stay, pending)
            states[:, _V, users] = np.minimum(states[:, _V, users], join)
            self._forget(states, closing)
            parents = parents[sources]
            parts.append(_Layer(states, layer.costs[parents] + price, parents))
            pending += len(parents)
            if self._bytes(pending) > _PRUNE_BYTES and pending > 2 * len(parts[0].costs):
                parts = [self._prune(parts)]
                pending = len(parts[0].costs)
        return self._prune(parts)

    def _ranks(self, i: int, cost: int, if_controlled: int) -> NDArray[np.int32]:
        """What a cost on resource i comes to for each of its users."""
        ranks = [if_controlled if extra is None else self.rank[cost + extra] for extra in self.extras[i]]
        return np.array(ranks, dtype=np.int32)

    def _share(
        self, states: NDArray, users: list[int], closing: list[int], load: int, stay: NDArray, pending: int
    ) -> tuple[NDArray, NDArray]:
        """Every way to share `load` among the classes, with the number of the state that each extends."""
        sources, left = np.arange(len(states)), np.full(len(states), load)
        waiting = self.sizes[users] - states[:, _B, users]
        room = np.where(stay <= states[:, _V, users], waiting, 0)
        later = room.sum(axis=1, keepdims=True) - room.cumsum(axis=1)
        for k, t in enumerate(users):
            self.checkpoint()
            least = np.maximum(left - later[sources, k], waiting[sources, k] if t in closing else 0)
            ways = np.maximum(np.minimum(left, room[sources, k]) - least + 1, 0)
            self._reserve(pending + int(ways.sum()))
            rows = np.repeat(np.arange(len(ways)), ways)
            count = least[rows] + np.arange(len(rows)) - (ways.cumsum() - ways)[rows]
            states, sources, left = states[rows], sources[rows], left[rows] - count
            states[:, _B, t] += count
            states[:, _M, t] = np.maximum(states[:, _M, t], np.where(count > 0, stay[k], _LOWEST))
        return states, sources

    def _forget(self, states: NDArray, closing: list[int]) -> None:
        """V_t binds only followers still to be placed, and M_t only resources still to be filled."""
        states[:, _V][states[:, _B] == self.sizes] = _HIGHEST
        states[:, _M, closing] = _LOWEST

    def _prune(self, parts: Sequence[_Layer]) -> _Layer:
        """Drop each state for which another has the same B, no greater cost or M, and no smaller V.

        Whatever completes the dropped state also completes the other, at no greater cost.
        """
        layer = _Layer(*map(np.concatenate, zip(*parts, strict=True)))
        states = layer.states
        burdens = np.concatenate([states[:, _M], -states[:, _V]], axis=1)
        return layer.take(undominated(states[:, _B], layer.costs, burdens, self.checkpoint))

    def _trace(self, trail: Sequence[tuple[int, NDArray, NDArray]], k: int) -> Configuration:
        """Follow state `k` of the last layer back, then read each resource's counts from the rise in B."""
        path = []
        for i, placed, parents in reversed(trail):
            path.append((i, placed[k].tolist()))
            k = parents[k]
        counts: list[dict[int, int]] = [{} for _ in self.sizes]
        before = [0] * len(self.sizes)
        for i, totals in reversed(path):
            for t, now in zip(self.users[i], totals, strict=True):
                if now > before[t]:
                    counts[t][self.problem.classes[t].actions.index((i,))] = now - before[t]
                before[t] = now
        return counts

    def _table(self, cost: Callable[[int, int], int], i: int, beyond: int) -> list[int]:
        table = []
        for load in range(self.problem.greatest_load[i] + beyond):
            self.checkpoint()
            table.append(cost(i, load))
        return table

    def _bytes(self, states: int) -> int:
        return states * (_COPIES * 12 * len(self.sizes) + 2 * _BYTES_PER_COST)

    def _reserve(self, states: int) -> None:
        if self.held_bytes + self._bytes(states) > MAX_BYTES:
            raise GaveUp(
                f"The dynamic program stopped at its memory limit of {MAX_BYTES / 1e9:g} GB: its states "
                f"multiply with each follower class, and this game has {len(self.sizes)}. Use auto."
            )
