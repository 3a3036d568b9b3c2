"""Certificates for the tests, and equilibria as witnesses against a false step."""

import json
import math
import random
from collections import Counter
from contextlib import suppress
from fractions import Fraction

from networks import explicit

from firstmover import Game
from firstmover.methods.core.contract import Search, Stopped, Task
from firstmover.methods.networks.expand import listed
from firstmover.methods.proving import Prover
from firstmover.model.game import has_routes
from firstmover.model.profile import Profile
from firstmover.solving.derived.tolled import with_tolls_in_costs
from firstmover.verify.case import split, whole_game
from firstmover.verify.game import ONE, PlainGame
from firstmover.verify.shares import NoneLeft
from firstmover.verify.steps import narrow
from firstmover.verify.text import Rejection, text_of

TINY = Fraction(1, 10**40)


class Counted(Search):
    """A clock that stops after so many checkpoints."""

    def __init__(self, task, ticks):
        super().__init__(task, math.inf, Fraction(0))
        self.ticks = ticks

    def checkpoint(self):
        self.ticks -= 1
        if self.ticks < 0:
            raise Stopped


def certificate(game, result, goal=None, ticks=math.inf):
    """The lines of a certificate of a result's bound, as they are read back from a file."""
    mixed, searched = result.commitment == "mixed", with_tolls_in_costs(game)
    found = Search(Task(listed(searched) or searched, mixed), math.inf, Fraction(-(10**60)))
    if result.followers is not None:
        found.offer(Profile(result.leader_strategy, result.followers))
    prover = Prover(game, mixed)
    if goal is None:
        goal = prover.beyond_all if result.status == "no-equilibrium" else result.lower_bound
    with suppress(Stopped):
        prover.prove(goal, found, Counted(found.task, ticks))
    return json.loads(json.dumps(list(prover.lines(prover.proof))))


def header(bound, commitment="mixed", **more):
    return {
        "format": "firstmover-certificate",
        "version": 1,
        "commitment": commitment,
        "bound": bound,
        **more,
    }


def document_of(resources, leader, *followers):
    """A game file's object. Each class is a count and its actions."""
    classes = [{"count": count, "actions": actions} for count, actions in followers]
    return Game(resources, leader, classes).to_dict()


class Survivor:
    """An equilibrium, and a case that holds it. No step may ever lose it.

    Its prices come from the model, so this also compares the checker's reading of the game with the model's.
    """

    def __init__(self, game, strategy, placements, mixed, rng, list_routes=True):
        """`strategy` maps actions to probabilities, and `placements` lists (class, action, count)."""
        self.game, self.rng, self.names = game, rng, list(game.resources)
        self.plain = plain = PlainGame(game.to_dict(), list_routes, lambda: None)
        self.routes = explicit(game) if has_routes(game) else game
        self.loads, self.presence, self.counts = Counter(), Counter(), Counter()
        groups = {group.name: (t, group) for t, group in enumerate(game.followers)}
        for name, action, count in placements:
            self.counts[groups[name][0], self._numbered(action)] += count
            self.loads.update(dict.fromkeys(self._numbered(action), count * groups[name][1].weight))
        self.strategy = {self._numbered(action): share for action, share in strategy.items() if share}
        for action, share in self.strategy.items():
            self.presence.update(dict.fromkeys(action, share))
        self.anchor = min(self.strategy, key=lambda action: (self.her_cost(action), rng.random()))
        cost = sum(share * self.her_cost(action) for action, share in self.strategy.items())
        self.bound = cost + rng.choice([TINY, TINY, Fraction(1, 3), 5])
        self.case = whole_game(plain, mixed, self.bound)

    @classmethod
    def of(cls, game, result, rng, **options):
        strategy = {choice.action: choice.probability for choice in result.leader_strategy}
        placements = [(own.follower_class, own.action, own.count) for own in result.followers]
        return cls(game, strategy, placements, result.commitment == "mixed", rng, **options)

    def _numbered(self, action):
        return frozenset(map(self.names.index, action))

    def her_cost(self, action):
        leader, parts = self.game.leader, [(e, self.game.resources[self.names[e]]) for e in action]
        costs = (part.leader_cost(self.loads[e] + leader.weight) + part.toll for e, part in parts)
        return sum(costs) + leader.extra_cost.of(self.names[e] for e in action)

    def level(self, t):
        def stay(e):
            part, load, share = self.game.resources[self.names[e]], self.loads[e], self.presence[e]
            return (
                (1 - share) * part.cost(load) + share * part.cost(load + self.game.leader.weight) + part.toll
            )

        played = [action for (own, action), count in self.counts.items() if own == t and count]
        return max(
            sum(map(stay, a)) + self.game.followers[t].extra_cost.of(self.names[e] for e in a) for a in played
        )

    def is_in(self, case):
        plain, her = self.plain, self.plain.leader
        for e, domain in enumerate(case.domains):
            load, presence = self.loads[e], self.presence[e] * ONE
            cells = [c for c in domain.cells if c.first <= load <= c.last and c.low <= presence <= c.high]
            if not cells and e not in plain.constants:
                return False
        for t, (group, shares) in enumerate(zip(plain.classes, case.counts, strict=True)):
            if not all(
                shares.lows[a] <= self.counts[t, x] <= shares.highs[a] for a, x in enumerate(group.listed)
            ):
                return False
            if group.is_singleton and group.count:
                low, high = case.levels[t]
                if not low <= self.level(t) * plain.unit <= high:
                    return False
        for b, action in enumerate(her.listed):
            if not case.chances.lows[b] <= self.strategy.get(action, 0) * ONE <= case.chances.highs[b]:
                return False
            assert action not in self.strategy or case.floors[b] <= self.her_cost(action) * plain.unit
        for base, weights in case.cuts:
            for route in self.strategy:
                assert base + sum(weights[e] for e in route) <= self.her_cost(route) * plain.unit
        return bool(her.trip) or her.listed.index(self.anchor) in case.anchors

    def walk(self, steps):
        """Take so many random steps. Returns the rules that narrowed the case."""
        used = Counter()
        for _ in range(steps):
            step, before = self.random_step(), self.case.copy()
            try:
                if step[0] == "split":
                    parts = [part for part in split(self.case, step[1:]) if part and self.is_in(part)]
                    assert parts, step
                    self.case = self.rng.choice(parts)
                else:
                    narrow(self.case, step, self.bound)
            except Rejection:
                used["rejected " + step[0]] += 1
            except NoneLeft:
                raise AssertionError(f"{step} refutes an equilibrium") from None
            assert self.is_in(self.case), step
            used[step[0]] += self.case != before
        return used

    def random_step(self):
        rng, plain = self.rng, self.plain
        resources, classes = range(len(self.names)), range(len(plain.classes))
        e, t = rng.choice(resources), rng.choice(classes or [0])
        actions = range(len(plain.classes[t].actions) or 1) if classes else [0]
        b = rng.randrange(len(plain.leader.actions) or 1)
        near = [self.loads[e] + rng.choice([0, 0, 1, 2, 20]) * sign for sign in (-1, 1)]
        share = self.strategy.get(plain.leader.listed[b], 0) if plain.leader.listed else 0
        sure = [(k, a) for k in classes for a, low in enumerate(self.case.counts[k].lows) if low]
        moves = [
            [k, a, rng.randrange(len(plain.classes[k].actions) or 1), rng.randint(0, 9)] for k, a in sure
        ]
        level = self.level(t) if classes and plain.classes[t].count else 0
        steps = [
            *[["leader"], ["moves", *classes], ["loads", *resources]] * 2,
            ["occupants", e],
            ["count", rng.sample(classes, rng.randint(0, len(classes))), self._multipliers()],
            ["count", [*classes], self._multipliers()],
            ["mixture", rng.randint(0, 5), rng.sample(moves, min(len(moves), rng.randint(0, 2)))],
            ["split", "anchor", b],
            ["split", "probability", b, text_of(share + Fraction(rng.randint(-2, 2), 17))],
            [
                "split",
                "load",
                e,
                rng.choice([[[max(0, near[0]), near[1]]], [[0, near[1]], [near[1] + 2, near[1] + 3]]]),
            ],
            ["split", "count", t, rng.choice(actions), rng.choice([0, 0, 1, 2, 50])],
            ["split", "level", t, text_of(level + rng.choice([-1, 0, 0, 1]))],
            None,
        ]
        return rng.choice(steps) or self._summed()

    def _multipliers(self):
        values = self.rng.choice([[1], [-1], [0, 1], [-1, 0], [-2, -1, 0, 1, 3]])
        return [[e, self.rng.choice(values)] for e in range(len(self.names))]

    def _summed(self):
        """Mostly with the equilibrium itself as the reference, which makes the sum nearly tight."""
        rng, reference = self.rng, []
        for t, (group, routes) in enumerate(zip(self.plain.classes, self.routes.followers, strict=True)):
            menu = [tuple(map(self.names.index, action)) for action in routes.actions]
            weights = [self.counts[t, frozenset(action)] + (rng.random() < 0.1) for action in menu]
            shares = [ONE * weight // max(1, sum(weights)) for weight in weights]
            shares[0] += ONE - sum(shares)
            choices = [list(a) if group.trip else group.listed.index(frozenset(a)) for a in menu]
            reference.append([list(pair) for pair in zip(choices, shares, strict=True) if pair[1]])
        parts = zip(
            self.game.resources.values(), map(self.loads.__getitem__, range(len(self.names))), strict=True
        )
        prices = [
            text_of(part.cost(max(1, x)) + part.toll + rng.choice([0, 0, 0, -3, 1])) for part, x in parts
        ]
        premiums = [rng.choice([0, 0, 1, -1, "1/2"]) for _ in self.names]
        return [
            "summed",
            rng.choice(["anchor", "presence", "1/16", "1/2"]),
            rng.choice([1, "1/4", 7]),
            prices,
            premiums,
            reference,
        ]


def seeded(*key):
    return random.Random(str(key))
