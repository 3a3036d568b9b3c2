"""The comparisons of the soak. Each trial yields claims, whose true values come from enumeration."""

from collections import Counter
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import cache, partial
from itertools import accumulate, chain
from typing import NamedTuple
from unittest.mock import patch

import definitions
import toll_oracle
from range_witnesses import search_for, seating_game, task_for
from soak_games import without_extra_costs
from support import enumerated, new_search, run_technique, tree_technique, with_controlled
from weighted_games import BUDGETS, probed_around_the_optimum

import firstmover
from firstmover import Game, check, solve
from firstmover.methods import portfolio, registry
from firstmover.methods.core.contract import GaveUp, Stopped, Task
from firstmover.methods.networks.joint_routes.levels import node_levels
from firstmover.methods.networks.joint_routes.travellers import Travellers
from firstmover.methods.special import clause_learning, enumeration
from firstmover.methods.special.totals import boxes
from firstmover.methods.tolls.setting import FEW_FOLLOWERS
from firstmover.methods.tree import level_search, shaving
from firstmover.methods.tree.level_search import boxes as level_boxes
from firstmover.model.existence import why_equilibria_exist
from firstmover.model.game import has_routes
from firstmover.model.parts import altered
from firstmover.solving.derived.tolled import with_tolls_in_costs
from firstmover.solving.questions import equilibria as listing
from firstmover.solving.questions.tolling import search as tolling
from firstmover.solving.questions.totals.search import TotalSearch
from firstmover.solving.running import session

OPTIONS = {"time_limit": 120, "workers": 1}
TOLERANCE = Fraction(1, 10_000)
STUCK_SECONDS = 120
"""Nominal seconds, which count work and read no clock."""
SINGLE_LOADS = {"NARROW_WIDTH": 1, "GROWTH": 1, "GLANCE": 0}
"""The level search would hand a game this small to the tree search whole."""


class Claim(NamedTuple):
    """Who gave which bounds on a value, and how far apart they may be. None allows any distance.

    The `truth` is None if there is no equilibrium.
    """

    name: str
    lower: Fraction
    upper: Fraction | None
    truth: Fraction | None
    slack: Fraction | None = 0
    no_equilibrium: bool = False

    @property
    def holds(self):
        if self.truth is None or self.no_equilibrium:
            return self.truth is None and self.upper is None and (self.no_equilibrium or self.slack is None)
        if self.upper is None:
            return self.slack is None and self.lower <= self.truth
        close = self.slack is None or self.upper - self.lower <= self.slack
        return close and self.lower <= self.truth <= self.upper


class Case:
    """A game, the choices made for it, and its values once they are needed."""

    def __init__(self, sample, rng):
        self.game, self.listed, self.source, self.kind = sample
        self.rng, self.mixed = rng, rng.random() < 0.6
        self.commitment = "mixed" if self.mixed else "pure"
        self.searched = with_tolls_in_costs(self.listed)
        """As a technique gets it."""
        self.value = cache(partial(enumerated, self.searched, self.mixed))

    def strategy(self):
        """A commitment for a third of the questions about the followers."""
        return definitions.mixture(self.listed, self.rng) if self.rng.random() < 1 / 3 else None

    def control(self):
        return {group.name: self.rng.randint(0, group.count) for group in self.game.followers}

    def claim(self, name, answer, truth, slack=0, game=None):
        """An answer's claim, once the checker has accepted it."""
        assert (answer.status == "unknown" and slack is None) or not check(game or self.game, answer), name
        assert not [note for note in answer.notes if "Error" in note], answer.notes
        upper = None if truth is None and answer.followers is None else answer.upper_bound
        return Claim(name, answer.lower_bound, upper, truth, slack, answer.status == "no-equilibrium")


@contextmanager
def searching():
    """`auto` would simply enumerate games this small."""
    with patch.object(portfolio, "ENUMERATION_WORK", 0), patch.object(listing, "ENUMERATION_WORK", 0):
        yield


@contextmanager
def shaved(case):
    """The linear search shaves its root only after a while. Half of them do so at once here."""
    early = case.rng.random() < 0.5
    with patch.object(shaving, "DELAY", -1e9 if early else shaving.DELAY):
        yield


def jobs(task, search):
    """The techniques that the portfolio itself would schedule, were the game larger."""
    with patch.object(level_search, "MIN_LOADS", 0):
        stages = portfolio.stages(task, search)
    found = {job.name: job.steps for schedules in stages for own in schedules for job in own}
    for name in found.keys() & {"range search", "probing"}:
        found[name] = chain(stages[0][0][0].steps, found[name])
    found.pop("pure search", None)
    return found


def alone(name, steps, search, truth, must_prove):
    with suppress(Stopped, *[GaveUp] * (not must_prove)):
        for spent in accumulate(steps):
            search.checkpoint()
            if spent > BUDGETS.get(name, STUCK_SECONDS):
                break
    return Claim(name, search.lower, search.upper, truth, 0 if must_prove else None, search.no_equilibrium)


def one_job(case, game, truth, where=""):
    """One technique of `auto` alone, with no incumbent to hide a false bound, or else just the first."""
    task, search = new_search(game, case.mixed, case.rng.randrange(100))
    found = jobs(task, search)
    name = case.rng.choice(list(found))
    # On cycles it asks CP-SAT, which only bounds a mixture, and refuses very long numbers.
    bounds_only = name == "joint-route search" and (case.mixed or case.kind in ("huge", "close"))
    bounds_only = bounds_only and node_levels(Travellers(task, search.checkpoint)) is None
    with shaved(case), patch.multiple(level_boxes, **SINGLE_LOADS):
        claim = alone(name, found[name], search, truth, must_prove=name not in BUDGETS and not bounds_only)
    return claim._replace(name=name + where)


def tree(case):
    """The tree search alone, by each of its sets of rules."""
    task, search = new_search(case.searched, case.mixed)
    thresholds = task.problem.singleton_followers and not task.problem.weighted and case.rng.random() < 0.6
    name = "tree search by " + ("thresholds" if thresholds else "pairs")
    yield alone(name, tree_technique(thresholds)(task, search), search, case.value(), True)


def technique(case):
    yield one_job(case, case.searched, case.value())


def controlled(case):
    """A class with no equilibrium condition, as `steer` and the social optimum make one."""
    game = with_controlled(case.searched)
    yield one_job(case, game, enumerated(game, case.mixed), ", with a controlled player")


def routes(case):
    """A technique for networks, which is not shown the list of routes."""
    if has_routes(case.game):
        yield one_job(case, with_tolls_in_costs(case.game), case.value(), " on a network")


def matchings(case):
    """Clause learning where it needs no solver, which is cheap enough for every game."""
    task, search = new_search(case.searched, case.mixed)
    if task.problem.singleton_followers and clause_learning.suits(task):
        steps = clause_learning.technique(task, search)
        yield alone("clause learning with matchings", steps, search, case.value(), must_prove=True)


def auto(case):
    with searching():
        result = solve(case.game, case.commitment, **OPTIONS)
    assert not result.notes, result.notes
    yield case.claim("auto", result, case.value())


def extra_costs(case):
    if any(player.extra_cost for player in (case.listed.leader, *case.listed.followers)):
        game = without_extra_costs(case.listed)
        with searching():
            result = solve(game, case.commitment, **OPTIONS)
        yield case.claim("extra costs as resources", result, case.value(), game=game)


def methods(names, case):
    """The MILPs compute in floating point, and may stop short."""
    task = Task(case.searched, case.mixed)
    for name in names:
        if registry.load(name).obstacle(task) is None:
            milp = name.endswith("milp")
            result = solve(case.game, case.commitment, method=name, time_limit=5 if milp else 120, workers=1)
            yield case.claim(name, result, case.value(), None if milp else 0)


def milps(case):
    """On huge and nearly equal costs each run starts a process, and claims only its checked equilibrium."""
    if case.kind not in ("huge", "close") or case.rng.random() < 0.1:
        yield from methods(["class-milp", "general-milp"], case)


def pessimistic(case):
    with searching():
        result = solve(case.game, "pure", "pessimistic", **OPTIONS)
    truth = solve(case.listed, "pure", "pessimistic", "enumerate", **OPTIONS).leader_cost
    yield case.claim("pessimistic ties", result, truth)


def safe_mixing(case):
    """Against the exact infimum if the leader is left two actions, or else against a random commitment."""
    game, actions = case.listed, case.listed.leader.actions
    if not why_equilibria_exist(game):
        return
    if two := len(actions) > 1 and case.rng.random() < 0.7:
        leader = altered(game.leader, actions=tuple(case.rng.sample(actions, 2)))
        game = Game(game.resources, leader, game.followers)
    with searching():
        result = solve(game, ties="pessimistic", **OPTIONS)
    guarantee = max(definitions.outcomes(game, dict(result.leader_strategy)))
    yield Claim("safe mixing, guarantee", result.leader_cost, result.upper_bound, guarantee)
    if two:
        truth = definitions.safest_mixture(game)
    else:
        truth = min(guarantee, max(definitions.outcomes(game, definitions.mixture(game, case.rng))))
    yield case.claim("safe mixing", result, truth, TOLERANCE * max(1, abs(guarantee)), game)


def evaluate(case):
    strategy = definitions.mixture(case.listed, case.rng)
    with searching():
        answer = firstmover.evaluate(case.game, strategy, **OPTIONS)
    best, worst = definitions.extremes(case.listed, strategy)
    yield case.claim("evaluate", answer.best, best)
    yield case.claim("evaluate", answer.worst, worst)


def rank(case):
    ties = case.rng.choice(["optimistic", "pessimistic"])
    with searching():
        answer = firstmover.rank(case.game, ties, **OPTIONS)
    assert not check(case.game, answer)
    for row in answer.actions:
        truth = definitions.extremes(case.listed, {row.action: 1})[ties == "pessimistic"]
        upper = None if row.cost is None else row.upper_bound
        yield Claim("rank", row.lower_bound, upper, truth, 0, row.status == "no-equilibrium")


def equilibria(case):
    strategy = case.strategy()
    with searching():
        found = firstmover.equilibria(case.listed, strategy, **OPTIONS)
        listed = [frozenset(((p.follower_class, p.action), p.count) for p in e.followers) for e in found]
    truth = {
        frozenset(
            Counter((c.name, a) for c, own in definitions.by_class(case.listed, play) for a in own).items()
        )
        for play, _ in definitions.equilibria(case.listed, strategy)
    }
    assert found.complete
    yield Claim("equilibria", len(truth.intersection(listed)), len(listed), len(truth))


def anarchy(case):
    strategy = case.strategy()
    with searching():
        answer = firstmover.anarchy(case.game, strategy, **OPTIONS)
    parts = zip(
        (answer.optimum, answer.best, answer.worst), definitions.anarchy(case.listed, strategy), strict=True
    )
    yield from (case.claim("anarchy", part, truth) for part, truth in parts)


def steer(case):
    strategy, control = case.strategy(), case.control()
    truths = definitions.steered(case.listed, control, strategy)
    for whose, truth in zip(("total", "controlled"), truths, strict=True):
        with searching():
            answer = firstmover.steer(case.game, control, whose, strategy=strategy, **OPTIONS)
        yield case.claim(f"steer, {whose}", answer, truth)


def tolls(case):
    """On up to three resources, which keeps the oracle's elimination short."""
    on = case.rng.sample(list(case.game.resources), min(3, len(case.game.resources)))
    with searching(), patch.object(tolling, "TINY", case.rng.choice([0, tolling.TINY])):
        answer = firstmover.tolls(case.game, on, **OPTIONS)
    yield case.claim("tolls", answer, toll_oracle.least_total(case.listed, on))
    if answer.followers is not None:
        least = toll_oracle.least_revenue(case.listed, toll_oracle.play_of(case.listed, answer.followers), on)
        added = sum(toll * answer.loads[name] for name, toll in answer.tolls.items())
        if sum(group.count for group in case.game.followers) <= FEW_FOLLOWERS:
            yield Claim("tolls, revenue", added, added, least)


def totals(case):
    """The box search alone. It may end without a proof if the numbers are very long."""
    if case.rng.random() < 0.5:
        control, sign, worst = {}, -1, definitions.anarchy(case.listed)[2]
        truth = None if worst is None else -worst
    else:
        control, sign = case.control(), 1
        truth = definitions.steered(case.listed, control)[0]
    followers = Game(case.listed.resources, None, case.listed.followers)
    prepared = session.Session(followers, "auto", None, 1, 0, ()).variant(followers)
    search = TotalSearch(prepared, control, sign=sign)
    if boxes.suits(search.task):
        proves = case.kind not in ("huge", "close")
        yield alone("boxes", boxes.technique(search.task, search), search, truth, proves)


def range_totals(case):
    """The range search alone, on one of the totals."""
    task = task_for(case.searched, objective := case.rng.choice(["best", "worst", "optimum", "fleet"]))
    search, truth = search_for(task), search_for(task)
    with suppress(Stopped):
        enumeration.run(task, truth)
    if steps := jobs(task, search).get("range search"):
        yield alone(f"range search, {objective}", steps, search, truth.upper, must_prove=True)


def seating(case):
    """Probing against the tree search, in a game of its own that is large enough for its flows."""
    task, search = new_search(seating_game(case.rng), case.mixed)
    truth = run_technique(tree_technique(False), task.game, case.mixed).upper
    if steps := jobs(task, search).get("probing"):
        yield alone("probing", steps, search, truth, must_prove=False)._replace(name="probing by flows")
    probed_around_the_optimum(case.rng, case.mixed)


def network_totals(case):
    """`anarchy` and `steer` as on a network with too many routes, where the bounds need not meet."""
    if has_routes(case.game):
        control, options = case.control(), {"time_limit": 0.1, "workers": 1}
        with patch.object(session, "listed", lambda *_: None):
            prices = firstmover.anarchy(case.game, **options)
            steered = firstmover.steer(case.game, control, **options)
        truths = (*definitions.anarchy(case.listed), definitions.steered(case.listed, control)[0])
        for part, truth in zip((prices.optimum, prices.best, prices.worst, steered), truths, strict=True):
            yield case.claim("totals on a network", part, truth, None)


TRIALS = {
    "tree": (tree, 1),
    "technique": (technique, 1),
    "controlled": (controlled, 0.1),
    "matchings": (matchings, 0.1),
    "routes": (routes, 1),
    "auto": (auto, 0.2),
    "extra costs": (extra_costs, 0.2),
    "direct methods": (partial(methods, ["greedy", "dynamic-program"]), 0.3),
    "MILPs": (milps, 0.01),
    "pessimistic": (pessimistic, 0.05),
    "safe mixing": (safe_mixing, 0.04),
    "evaluate": (evaluate, 0.03),
    "rank": (rank, 0.02),
    "equilibria": (equilibria, 0.04),
    "anarchy": (anarchy, 0.03),
    "steer": (steer, 0.03),
    "tolls": (tolls, 0.02),
    "range totals": (range_totals, 0.1),
    "seating": (seating, 0.3),
    "totals": (totals, 0.02),
    "network totals": (network_totals, 0.05),
}
"""Each trial, and the share of the games that get it. The dearer a trial, the fewer."""
