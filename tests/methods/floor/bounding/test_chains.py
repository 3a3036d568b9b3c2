"""The chain bound against every equilibrium, from good references and from bad ones."""

import random
from fractions import Fraction
from itertools import accumulate

import pytest
from crowd_games import crowd_game
from crowd_oracle import Oracle
from support import new_search

from firstmover import FollowerClass, Game, Leader, Polynomial, Resource, Steps
from firstmover.generators import atlas_game
from firstmover.methods.core.commitment import Finish
from firstmover.methods.core.problem import Problem
from firstmover.methods.floor import Floor
from firstmover.methods.floor.assignment.settling import Assignment
from firstmover.methods.floor.bounding.certificate import link_terms
from firstmover.methods.floor.bounding.chains import Chains
from firstmover.methods.floor.network import Network
from firstmover.methods.special.enumeration import configurations


def chains_of(game, rng=None):
    """From an equilibrium of divisible followers. With `rng`, a class may be placed anywhere instead."""
    assignment = Assignment(network := Network(game, lambda: None), 1)
    assignment.lift_capacities()
    assignment.settle(100, 1e-9)
    flows = assignment.flows()
    if rng and rng.random() < 0.3:
        t = rng.randrange(len(flows))
        flows[t] = {rng.choice(network.menus[t]): network.sizes[t]}
    return Chains(link_terms(assignment), flows, network.graph.actions(game.leader))


def linked_game(rng):
    """Each class links two resources of a path, so that a drop can build up along it."""
    count, rises = rng.choice([1, 2, 3]), rng.choice([(5, 5), (4, 6), (0, 3), (-1, 5)])
    weighted, extras, capacities, dummies = (rng.random() < 0.25 for _ in range(4))
    size = {1: 40, 2: 12, 3: 6}[count]
    resources = {
        f"r{i}": Resource(
            Steps([Fraction(cost, 3) for cost in accumulate(rng.randint(*rises) for _ in range(3 * size))]),
            capacity=size + rng.randint(0, size) if capacities and not weighted else None,
        )
        for i in range(count + 1)
    }
    classes = []
    for t in range(count):
        own = [f"r{t}", f"r{t + 1}"]
        extra = {name: Fraction(extras * rng.randint(0, 9), 7) for name in own}
        if dummies:
            resources |= {f"c{t}-{name}": Resource(extra[name]) for name in own}
        choices = {"actions": [[name, f"c{t}-{name}"] for name in own]} if dummies else {"actions": own}
        weight = rng.randint(1, 1 + 2 * weighted)
        classes.append(FollowerClass(f"c{t}", size, weight=weight, extra_cost=extra, **choices))
    hers = [f"r{i}" for i in rng.sample(range(count + 1), 2)]
    return Game(resources, Leader(hers, weight=rng.choice([1, 1, 2, 5])), classes)


@pytest.mark.parametrize("part", range(4))
def test_no_action_costs_less_in_an_equilibrium_of_any_commitment(part):
    near = 0
    for seed in range(40):
        game = linked_game(rng := random.Random(f"{part} {seed}"))
        chains, problem = chains_of(game, rng), Problem(game)
        finishes = (Finish(problem, configuration) for configuration in configurations(problem))
        held = [finish.action_costs for finish in finishes if finish.best_mixed().point]
        for b, (i,) in enumerate(
            chains.network.graph.actions(game.leader) if chains.applies and held else ()
        ):
            least = Fraction(min(costs[b] for costs in held), problem.leader_cost.scale)
            assert chains.least_cost(i, mixed=True) <= least, seed
            near += chains.least_cost(i, mixed=True) > least * Fraction(3, 4)
    assert near > 10


def test_crowds_with_flat_steps_and_turns():
    exact = 0
    for number in range(150):
        game = Game.from_dict(document := crowd_game(number))
        singleton = all(len(action) == 1 for group in game.followers for action in group.actions)
        if singleton and (chains := chains_of(game)).applies:
            for action, (best, _) in zip(game.leader.actions, Oracle(document).outcomes, strict=True):
                costs = (chains.least_cost(chains.network.graph.number[name], mixed=False) for name in action)
                bound = sum(costs) + sum(game.leader.extra_cost.get(name, 0) for name in action)
                assert bound <= best, number
                exact += bound == best
    assert exact > 30


@pytest.mark.parametrize("seed", range(6))
def test_layers_hold_where_they_are_tighter_than_the_longest_chain(seed):
    rng, names = random.Random(seed), [f"r{i}" for i in range(8)]
    pairs = [[names[t + 1], names[t if seed < 2 else rng.randint(max(0, t - 1), t)]] for t in range(7)]
    document = {
        "format": "firstmover-game",
        "version": 2,
        "resources": {name: {"cost": {"polynomial": [0, 1]}} for name in names},
        "leader": {"actions": [names[seed % 2]]},
        "followers": [{"name": f"c{t}", "count": 4, "actions": own} for t, own in enumerate(pairs)],
    }
    chains, oracle = chains_of(Game.from_dict(document)), Oracle(document)
    drop = chains.drop / Fraction(2) ** chains.terms.shift
    assert drop < 5  # six resources can lie between the two ends of a chain
    assert chains.least_cost(seed % 2, mixed=False) <= oracle.pure()


@pytest.mark.parametrize("weight", [1, 3])
def test_a_staircase_comes_within_one_unit_of_the_bound(weight):
    """Twenty classes of 100,000 on a path with a flat end. Each resource has one fewer than the next."""
    size, names = 10**5, [f"r{i}" for i in range(21)]
    resources = dict.fromkeys(names, Resource(Polynomial([0, 1]))) | {"r20": Resource(size * weight)}
    classes = [FollowerClass(f"c{t}", size, names[t : t + 2], weight=weight) for t in range(20)]
    game = Game(resources, Leader(["r0"]), classes)
    finish = Finish(Problem(game), [{0: size - sent, 1: sent} for sent in accumulate(range(20, 0, -1))])
    assert finish.best_deviation({0: 1}) is None
    assert chains_of(game).least_cost(0, mixed=True) + 1 == finish.action_costs[0]
    assert finish.action_costs[0] == (size - 20) * weight + 1


def test_it_bounds_hundreds_of_classes():
    """200 classes of 10,000 on 400 affine resources. The summed bound leaves a third."""
    task, search = new_search(atlas_game(947))
    list(Floor(task, search).chaining())
    assert search.lower > Fraction(95, 100) * search.upper


def test_a_constant_is_not_read_beyond_the_loads_that_can_occur():
    """A lower price for the delay would hide the regret of a reference that puts everyone on a."""
    resources = {"a": Polynomial([0, 1]), "b": Polynomial([0, 1]), "delay": Steps([4] * 11 + [-10])}
    game = Game(resources, Leader(["a"]), [FollowerClass("all", 10, [["a", "delay"], ["b"]])])
    chains = Chains(link_terms(Assignment(Network(game, lambda: None), 1)), [{(0, 2): 10}], [(0,)])
    assert chains.least_cost(0, mixed=False) <= 3  # two followers on a pay 3 + 4, and eight on b pay 8


def test_a_reference_that_fills_a_resource_gives_no_bound():
    resources = {"a": Resource(Polynomial([0, 1]), capacity=5), "b": Resource(Polynomial([0, 1]))}
    assert not chains_of(Game(resources, Leader(["b"]), [FollowerClass("all", 10, ["a", "b"])])).applies
