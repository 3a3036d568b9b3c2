"""Any equilibrium is a witness against a false bound, in a game of any size: its box must never lose it."""

import math
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate

import numpy as np

from firstmover import FollowerClass, Game, Leader, Resource, Steps
from firstmover.methods.core.bounds import cost_limits
from firstmover.methods.core.contract import Search, Stopped, Task, Total
from firstmover.methods.floor import Floor
from firstmover.methods.heuristics.best_responses import first_equilibrium
from firstmover.methods.tree import ranges
from firstmover.methods.tree.ranges import branching
from firstmover.methods.tree.ranges.box import CERTAIN
from firstmover.methods.tree.ranges.model import RangeModel
from firstmover.methods.tree.ranges.probing import Probing
from firstmover.methods.tree.ranges.program import BoxProgram
from firstmover.methods.tree.ranges.proof import BoxProof
from firstmover.methods.tree.ranges.relaxation import BoxRows
from firstmover.methods.tree.ranges.shaving import BoxShaving
from firstmover.model.game import derived_game
from firstmover.model.parts import altered
from firstmover.solving.derived.observed import observed


def task_for(game, objective):
    """`mixed` or `pure` for the leader, or the `best` or `worst` total, the `optimum` or a `fleet`'s cost."""
    if objective in ("mixed", "pure"):
        return Task(game, objective == "mixed")
    controlled = {"optimum": len(game.followers), "fleet": 1}.get(objective, 0)
    classes = [altered(group, selfish=t >= controlled) for t, group in enumerate(game.followers)]
    payers = frozenset(group.name for group in classes[: 1 if objective == "fleet" else None])
    followers = observed(derived_game(game.resources, None, classes, game.nodes), {})
    return Task(followers, False, total=Total(payers, -1 if objective == "worst" else 1))


def search_for(task):
    return Search(task, math.inf, cost_limits(task.game, total=task.total)[0])


def alone(task, name, seconds=60):
    """One job from a first equilibrium, with no heuristic to hide a false bound."""
    search = search_for(task)
    with suppress(Stopped):
        first_equilibrium(task, search)
        for job in ranges.jobs(task, search, lambda guess: 0.0):
            for spent in accumulate(job.steps if job.name == name else ()):
                search.checkpoint()
                if spent > seconds:
                    break
    return search


def seating_game(rng):
    """Overlapping singleton classes with steep costs, so that one rise decides where a class fits."""
    names, weight = [f"r{i}" for i in range(rng.randint(4, 7))], rng.choice([1, 1, 3])
    falls, extras, capacities = (rng.random() < 0.3 for _ in range(3))

    def player():
        actions = rng.sample(names, rng.randint(2, 3))
        return {"actions": actions, "extra_cost": {name: extras * rng.randint(0, 6) for name in actions}}

    classes = [FollowerClass(f"c{t}", rng.randint(1, 5), **player()) for t in range(rng.randint(3, 8))]
    resources = {}
    for name in names:
        steps = accumulate(rng.randint(-4 * falls, 9) for _ in range(12))
        needed = sum(group.count for group in classes if group.actions[0] == (name,))
        capacity = needed + rng.randint(0, 2) if capacities and rng.random() < 0.5 else None
        resources[name] = Resource(Steps(steps), capacity=capacity)
    return Game(resources, Leader(**player(), weight=weight), classes)


def with_good_incumbent(task, trials=10):
    search = search_for(task)
    search.tolerance = Fraction(-1)  # It never stops.
    for _ in zip(range(trials), Floor(task, search).trials(), strict=False):
        pass
    return search


class Witness:
    """A search's incumbent, in the numbers of a model."""

    def __init__(self, search):
        (profile, found), problem = search.incumbent, search.task.problem
        self.model, self.cost = RangeModel(search.task, search), found.leader_cost
        configuration = problem.configuration(profile.followers)
        self.counts = np.array(self.model.index.counts(configuration))
        self.loads = np.array(problem.loads(configuration))
        shares = {frozenset(choice.action): choice.probability for choice in profile.leader_strategy}
        self.shares = [CERTAIN * shares.get(frozenset(action), 0) for action in problem.game.leader.actions]
        costs = problem.action_costs(self.loads.tolist())
        self.anchor = min((b for b, share in enumerate(self.shares) if share), key=costs.__getitem__)

    def is_in(self, box):
        resource, first, last = self.model.cells.place[box.cells].T
        held = resource[(first <= self.loads[resource]) & (self.loads[resource] <= last)]
        ends = zip(*box.probability.tolist(), self.shares, strict=True)
        return (
            len(held) == len(self.loads)
            and ((box.count[0] <= self.counts) & (self.counts <= box.count[1])).all()
            and all(low <= share <= high for low, high, share in ends)
            and box.bound <= self.cost
        )

    def descend(self, rng, depth):
        """Follow it down the tree, with a cutoff just above it. Returns the share of the gap closed."""
        model = self.model
        box, last, shaving = model.root(self.anchor), None, BoxShaving(model)
        start = box.bound
        model.aim_below(box, self.cost + model.step / 10**6)
        for _ in range(depth):
            assert model.narrow(box) and self.is_in(box)
            assert finished(shaving.shave(box, rng.choice([0, 0.01]))) and self.is_in(box)
            if last:
                noisy = last._replace(
                    target=last.target * rng.uniform(0.9, 1.1), paid=rng.choice([1, 1, -1]) * last.paid
                )
                self._confirm(BoxProof(BoxRows(model, box, last.premium), rng.choice([last, noisy])))
            splits = [branching.any_split(box)]
            if not splits[0]:
                break
            rows = BoxRows(model, box)
            if solution := finished(BoxProgram(rows).solve()):
                last, point = solution
                self._confirm(proof := BoxProof(rows, last))
                splits = [branching.any_split(box), *branching.Diagnosis(proof, point).splits()]
            if split := rng.choice(splits):
                box = next(part for part in branching.parts(model, box, split) if self.is_in(part))
        return 1 if start == self.cost else (box.bound - start) / (self.cost - start)

    def _confirm(self, proof):
        proof.refine()
        assert proof.confirm() and self.is_in(proof.box)
        assert self.model.narrow(proof.box) and self.is_in(proof.box)

    def survives_probing(self):
        probing = Probing(self.model, lambda guess: 0.0)
        refuted = finished(probing.refutes(self.anchor, self.cost + self.model.step / 10**6))
        return not refuted and self.model.search.anchor_bound(self.anchor) <= self.cost

    def is_proved_by_probing(self):
        probing = Probing(self.model, lambda guess: 0.0)
        return all(finished(probing.refutes(b, self.cost)) for b in range(len(self.shares)))


def finished(steps):
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value
