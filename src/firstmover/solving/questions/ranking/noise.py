"""How a ranking holds up when the costs and the counts are a little off."""

import random
import time
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ....model.costs import Cost, Table, numbers_of
from ....model.errors import GameError
from ....model.game import Game, derived_game, players
from ....model.network import check_network
from ....model.parts import Action, Resource, altered
from ...derived.costs import scaled, steps
from ...running.session import Session
from ...running.turns import Work
from .search import Ranker

_STEPS = 1000
"""A factor is one of 2 × this + 1 evenly spaced values, which keeps the fractions short."""
_ATTEMPTS = 20
"""For each draw asked for, so many are made at most to find games that can be played."""


class Draw(NamedTuple):
    """What each row costs in one drawn game, the least cost of any action, and how many have that.

    An action that has no equilibrium there has the cost None.
    """

    costs: dict[Action, Fraction | None]
    least: Fraction
    winners: int
    proved: bool


def disturbed(game: Game, noise: Fraction, rng: random.Random) -> Game:
    """Each resource's costs and each class's count, times its own factor. A count is then rounded.

    More followers may come than a table has entries. They pay its last. Tolls stay as they are.
    """

    def factor() -> Fraction:
        return 1 + noise * Fraction(rng.randint(-_STEPS, _STEPS), _STEPS)

    def times(cost: Cost, by: Fraction) -> Cost:
        return scaled(steps(numbers_of(cost)) if isinstance(cost, Table) else cost, by)

    def changed(old: Resource, by: Fraction) -> Resource:
        cost = times(old.cost, by)
        return altered(
            old, cost=cost, leader_cost=cost if old.leader_cost is old.cost else times(old.leader_cost, by)
        )

    resources = {name: changed(resource, factor()) for name, resource in game.resources.items()}
    classes = [altered(group, count=round(group.count * factor())) for group in game.followers]
    return derived_game(resources, game.leader, classes, game.nodes)


class NoisyDraws:
    """Rank drawn games. A row's action must beat all that `ranker` has, also those that are not shown."""

    def __init__(self, ranker: Ranker, noise: Fraction, count: int) -> None:
        self._ranker, self._noise, self._count = ranker, noise, count
        self.done: list[Draw] = []

    def work(self) -> Work:
        """Each draw gets an equal part of the time that is left, and at least an equilibrium for each row."""
        session, rng = self._ranker.session, random.Random(self._ranker.session.seed)
        rows = [row.action for row in self._ranker.standings().rows if row.cost is not None]
        game = derived_game(
            session.game.resources, session.listed.leader, session.listed.followers, session.game.nodes
        )
        for _ in range(_ATTEMPTS * self._count if rows else 0):
            ends = time.monotonic() + session.root.remaining / (self._count - len(self.done) + 1)
            if drawn := self._playable(disturbed(game, self._noise, rng)):
                yield from self._rank(drawn, rows, ends)
            if len(self.done) == self._count:
                return
            yield None

    def _playable(self, game: Game) -> Session | None:
        session = self._ranker.session
        try:
            check_network(game.resources, game.nodes, dict(players(game)))
            return session.variant(game)
        except GameError:
            session.root.note(
                "Some draws were made again, as their followers did not fit or a link cost less than 0."
            )
            return None

    def _rank(self, session: Session, rows: list[Action], ends: float) -> Work:
        first = self._ranker
        actions = [candidate.action for candidate in first.candidates]
        ranker = Ranker(session, first.worst, 1, first.tolerance, rows, actions)
        for _ in ranker.work():
            if time.monotonic() > ends and ranker.has_all_wanted():
                break
            yield None
        standings = ranker.standings()
        costs = {r.action: r.cost for r in standings.rows if r.cost is not None or r.finding.no_equilibrium}
        priced = [cost for cost in costs.values() if cost is not None]
        if standings.no_equilibrium:
            first.session.root.note("Some draws were made again, as no action had an equilibrium in them.")
        elif priced and ranker.has_all_wanted():
            least = min(priced)
            proved = standings._replace(rest=None).proved and (
                standings.rest is None or standings.rest >= least
            )
            self.done.append(Draw(costs, least, priced.count(least), proved))


def figures(draws: Sequence[Draw], action: Action) -> dict[str, float]:
    """The share of the draws that an action wins, its mean cost and its greatest regret. Ties share a win.

    It loses a draw in which it has no equilibrium, and the other two figures leave that draw out.
    """
    if not draws or any(action not in draw.costs for draw in draws):
        return {}
    wins = sum(Fraction(draw.costs[action] == draw.least, draw.winners) for draw in draws)
    exact = {"best_in": wins / Fraction(len(draws))}
    if priced := [(cost, draw.least) for draw in draws if (cost := draw.costs[action]) is not None]:
        exact["mean_cost"] = sum(cost for cost, _ in priced) / Fraction(len(priced))
        exact["worst_regret"] = max(cost - least for cost, least in priced)
    return {key: float(value) for key, value in exact.items() if abs(value) < 10**300}
