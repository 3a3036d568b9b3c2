"""Games with weights, tolls and powers, and each technique of `auto` alone against enumeration."""

import random
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate, chain

from networks import explicit, random_network
from range_witnesses import Witness, search_for, seating_game, task_for
from support import KINDS, random_game, run_technique, tree_technique

from firstmover import FollowerClass, Game, GameError, Leader, Power, Resource, Steps, Table
from firstmover.methods import portfolio
from firstmover.methods.core.contract import Stopped, Task
from firstmover.methods.core.fitting import first_fit
from firstmover.methods.networks.joint_routes.levels import node_levels
from firstmover.methods.networks.joint_routes.travellers import Travellers
from firstmover.methods.special import enumeration
from firstmover.model.game import has_routes
from firstmover.model.parts import altered
from firstmover.solving.derived.tolled import tolls_of, with_tolls_in_costs

OBJECTIVES = ("mixed", "mixed", "pure", "best", "worst", "optimum", "fleet")
BUDGETS = {
    "local search": 0.002,
    "seating walk": 0.002,
    "equilibrium search": 0.02,
    "summed bound": 0.05,
    "probing": 0.05,
    "chain bound": 1,
    "reallocation": 0.02,
}
"""The nominal seconds of the techniques that need not prove the value."""


def heavier(game, rng):
    """The same shape with weights, and at times with tolls or powers. Its followers fit."""
    weights, powers = rng.choice([(1,), (2,), (1, 2), (1, 2, 3), (2, 3, 7)]), rng.random() < 0.2
    tolls = rng.random() < 0.4
    followers = [altered(group, weight=rng.choice(weights)) for group in game.followers]

    def stretched(cost):
        if powers and rng.random() < 0.7:
            exponent = rng.choice(["1/2", "3/2", "4.446"])
            return Power(base=rng.randint(0, 9), factor=rng.randint(1, 9), scale=3, exponent=exponent)
        if not isinstance(cost, Table):
            return cost
        return Steps([*cost.values, *rng.choices(cost.values or [1], k=12)])

    while True:
        resources = {
            name: altered(
                old,
                cost=(cost := stretched(old.cost)),
                leader_cost=cost if old.leader_cost == old.cost else stretched(old.leader_cost),
                capacity=old.capacity and old.capacity * rng.choice(weights) + rng.randint(0, 2),
                toll=Fraction(tolls * rng.randint(0, 20), 3),
            )
            for name, old in game.resources.items()
        }
        try:
            heavy = Game(resources, game.leader, followers, nodes=game.nodes)
        except GameError:  # a cost became negative on a trip
            return heavier(game, rng)
        with suppress(GameError):
            first_fit(Task(with_tolls_in_costs(explicit(heavy))).problem)
            return heavy


def restless_game(rng):
    """A game in which at least the leader's first action has no equilibrium, on a network or off it."""
    while True:
        on_links = rng.random() < 0.3
        ends = [("s", "t"), ("s", "m"), ("m", "t"), ("m", "t"), ("m", "s")][: rng.randint(3, 5)]
        resources = {
            f"r{i}": Resource(Steps(rng.choices(range(12), k=9)), tail=tail, head=head)
            for i, (tail, head) in enumerate(ends)
        }
        names = list(resources)
        actions = [rng.sample(names, rng.randint(1, 2)) for _ in range(rng.randint(2, 3))]
        choices = {"origin": "s", "destination": "t"} if on_links else {"actions": actions}
        weights = rng.sample(range(1, 4), rng.randint(2, 3))
        followers = [FollowerClass(f"c{w}", rng.choice([1, 1, 2]), weight=w, **choices) for w in weights]
        hers = rng.sample(names, 1 if on_links else rng.randint(1, 2))
        if _enumerated(Task(explicit(Game(resources, hers[:1], followers)))).no_equilibrium:
            return Game(resources, hers, followers)


def _enumerated(task):
    search = search_for(task)
    with suppress(Stopped):
        enumeration.run(task, search)
    return search


def weighted_game(seed):
    rng = random.Random(f"weights {seed}")
    kind, richer, form = rng.choice(KINDS), rng.random() < 0.6, rng.random()
    if form > 0.8:
        return restless_game(rng)
    if form < 0.2:
        game = random_network(seed, kind, richer=richer)
    elif form < 0.3:
        game = seating_game(rng)
        game = Game(game.resources, game.leader, game.followers[:3])
    else:
        game = random_game(seed, kind, increasing=rng.random() < 0.3, size=rng.randint(0, 1), richer=richer)
    return heavier(game, rng)


def tolled_task(game, objective):
    task = task_for(with_tolls_in_costs(game), objective)
    if task.total and objective != "fleet":
        return altered(task, total=task.total._replace(refunds=tolls_of(game)))
    return task


def compare_techniques(seed):
    """Run each job alone, and return the names of the jobs and whether the game has an equilibrium."""
    game, objective = weighted_game(seed), OBJECTIVES[seed % len(OBJECTIVES)]
    truth = _enumerated(tolled_task(explicit(game), objective))
    task, names = tolled_task(game, objective), []
    for name in _jobs(task, search_for(task)):
        search = search_for(task)
        with suppress(Stopped):
            for spent in accumulate(_jobs(task, search)[name]):
                search.checkpoint()
                if spent > BUDGETS.get(name, 100):
                    break
        if truth.no_equilibrium:
            assert search.upper is None, name
        else:
            assert not search.no_equilibrium and search.lower <= truth.upper, name
            assert search.upper is None or truth.upper <= search.upper, name
        assert search.solved or not _must_prove(name, task), name
        names.append(name)
    return names, not truth.no_equilibrium


def _jobs(task, search):
    (((first,),), schedules) = portfolio.stages(task, search)
    found = {job.name: job.steps for job in schedules[0] if job.name != "pure search"}
    for name in found.keys() & {"range search", "probing", "summed bound"}:
        found[name] = chain(first.steps, found[name])
    return found


def _must_prove(name, task):
    """On cycles the joint-route search only bounds a mixture, and the box search suits few games."""
    if has_routes(task.game) and name == "joint-route search":
        return node_levels(Travellers(task, lambda: None)) is not None
    return name not in BUDGETS and name not in ("box search", "level search")


def probed_around_the_optimum(rng, mixed):
    """The optimum of singleton followers must survive probing. Returns whether all below it is refuted.

    Her actions may overlap, and the followers have weights in every other game.
    """
    game = seating_game(rng)
    hers = {tuple(sorted(rng.sample(list(game.resources), rng.choice([1, 1, 2])))) for _ in range(4)}
    leader = Leader(sorted(hers), weight=game.leader.weight) if rng.random() < 0.5 else game.leader
    game = Game(game.resources, leader, game.followers[:5])
    task = tolled_task(heavier(game, rng) if rng.random() < 0.5 else game, "mixed" if mixed else "pure")
    if not (search := run_technique(tree_technique(False), task.game, mixed)).incumbent:
        return False
    search.tolerance = Fraction(-1)  # It never stops.
    witness = Witness(search)
    assert witness.survives_probing()
    return witness.is_proved_by_probing()
