import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import definitions
import pytest
from networks import actions_of, random_network
from support import KINDS, random_game

from firstmover import FollowerClass, Game, Leader, Node, Polynomial, Resource, check, solve
from firstmover.checker import audit
from firstmover.model.profile import Choice, Placement, Profile


def random_profile(game, rng):
    weights = {rng.choice(actions_of(game, game.leader)): rng.randint(1, 4) for _ in range(rng.randint(1, 3))}
    strategy = [Choice(action, Fraction(w, sum(weights.values()))) for action, w in weights.items()]
    placements = [
        Placement(group.name, action, 1)
        for group in game.followers
        for action in rng.choices(actions_of(game, group), k=group.count)
    ]
    return Profile(tuple(strategy), tuple(placements))


def pays(game, strategy, actions, player):
    """The definition: count everyone on each resource, for each draw of the leader."""
    return sum(
        share * game.resources[name].cost(sum(name in other for other in (drawn, *actions)))
        for drawn, share in strategy
        for name in actions[player]
    )


def compare_with_definition(game, profile):
    found, strategy = audit(game, profile), profile.leader_strategy
    actions = [placement.action for placement in profile.followers]
    classes = {group.name: group for group in game.followers}
    restless = 0
    for k, (placement, standing) in enumerate(zip(profile.followers, found.standings, strict=True)):
        others = {
            other: pays(game, strategy, [*actions[:k], other, *actions[k + 1 :]], k)
            for other in actions_of(game, classes[placement.follower_class])
            if other != placement.action
        }
        assert standing.cost == pays(game, strategy, actions, k)
        assert standing.alternative_cost == min(others.values(), default=None)
        assert others.get(standing.alternative) == standing.alternative_cost
        restless += any(cost < standing.cost for cost in others.values())
    assert len(found.problems) == restless
    assert found.leader_cost == sum(
        share * game.resources[name].leader_cost(1 + sum(name in action for action in actions))
        for drawn, share in strategy
        for name in drawn
    )
    return not restless


@pytest.mark.parametrize("kind", KINDS)
def test_listed_actions_agree_with_the_definition(kind):
    games = [random_game(seed, kind) for seed in range(60)]
    assert {compare_with_definition(g, random_profile(g, random.Random(1))) for g in games} == {True, False}


@pytest.mark.parametrize("kind", [*KINDS, "polynomial"])
def test_routes_agree_with_the_definition(kind):
    games = [random_network(seed, kind, nodes=4 + seed % 4, links=6 + 5 * (seed % 4)) for seed in range(40)]
    assert {compare_with_definition(g, random_profile(g, random.Random(1))) for g in games} == {True, False}


@pytest.mark.parametrize("kind", KINDS)
def test_capacities_extra_costs_and_weights_agree_with_the_definition(kind):
    verdicts = set()
    for seed in range(60):
        game = random_game(seed, kind, richer=True)
        profile = random_profile(game, random.Random(seed))
        found, strategy = audit(game, profile), dict(profile.leader_strategy)
        loads = Counter(name for placement in profile.followers for name in placement.action)
        if full := [n for n, r in game.resources.items() if r.capacity is not None and loads[n] > r.capacity]:
            assert [problem.split(" holds ")[0] for problem in found.problems] == full
            verdicts.add("overfull")
            continue
        classes = {group.name: group for group in game.followers}
        for standing in found.standings:
            where = (
                game,
                strategy,
                classes[standing.placement.follower_class],
                standing.placement.action,
                loads,
            )
            gains = list(definitions.gains(*where))
            gains.remove(0)  # staying is no move
            assert standing.cost == definitions.paid(*where)
            assert standing.alternative_cost == min((standing.cost - gain for gain in gains), default=None)
            assert standing.content == definitions.stays(*where)
        assert len(found.standings) == len(profile.followers)
        assert len(found.problems) == sum(not standing.content for standing in found.standings)
        assert found.leader_cost == sum(p * definitions.price(game, b, loads) for b, p in strategy.items())
        verdicts.add("restless" if found.problems else "equilibrium")
    assert verdicts == {"overfull", "restless", "equilibrium"}


def test_a_negative_price_at_an_impossible_load_misleads_nobody():
    links = {
        "direct": Resource(3, tail="a", head="b"),
        "out": Resource(2, tail="a", head="m"),
        "on": Resource(2, tail="m", head="b"),
        "back": Resource(Polynomial([100, -100]), tail="m", head="a"),
    }
    classes = [FollowerClass("car", 1, origin="a", destination="b"), FollowerClass("bus", 1, ["back"])]
    placements = (Placement("car", ("direct",), 1), Placement("bus", ("back",), 1))
    found = audit(Game(links, None, classes), Profile((), placements))
    assert not found.problems
    assert (found.standings[0].alternative, found.standings[0].alternative_cost) == (("out", "on"), 4)


LINKS = {
    name: Resource(1, tail=name[0], head=name[1])
    for name in ["am", "mb", "ab", "mn", "nm", "nn", "az", "zb", "ba"]
}
TRIP = {"origin": "a", "destination": "b"}
TOWN = Game(
    {**LINKS, "ferry": 0},
    Leader(**TRIP),
    [FollowerClass("cars", 1, **TRIP)],
    nodes={"z": Node(through=False)},
)


@pytest.mark.parametrize(
    "route",
    [
        "",
        "am",
        "mb",
        "ab ab",
        "ab ba",
        "am mb ab",
        "am mn nm mb",
        "ab mn nm",
        "ab nn",
        "az zb",
        "ab ferry",
        "x",
    ],
)
def test_what_is_no_simple_route_is_refused(route):
    for leader, follower, who in [(route, "ab", "the leader"), ("ab", route, "class cars")]:
        strategy = (Choice(tuple(leader.split()), Fraction(1)),)
        (problem,) = audit(TOWN, Profile(strategy, (Placement("cars", tuple(follower.split()), 1),))).problems
        assert f"is not an action of {who}: it is no simple route from a to b" in problem


def test_the_links_of_a_route_may_come_in_any_order():
    profile = Profile((Choice(("mb", "am"), Fraction(1)),), (Placement("cars", ("mb", "am"), 1),))
    assert audit(TOWN, profile).problems == (
        "A follower of class cars pays 2 on a → m → b, and would save 1 on a → b.",
    )


GAME = Game({"a": [1, 2, 3], "b": [2, 4, 6], "c": 0}, ["a", "b"], [FollowerClass("users", 2, ["a", "b"])])
HALF = Fraction(1, 2)


def users(**counts):
    return tuple(Placement("users", (name,), count) for name, count in counts.items())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"leader_strategy": (Choice(("c",), 1),)}, "c is not an action of the leader"),
        ({"leader_strategy": (Choice(("a", "a"), 1),)}, "not an action of the leader"),
        ({"leader_strategy": (Choice(("a",), HALF),)}, "sum to 1/2"),
        ({"leader_strategy": (Choice(("a",), 2), Choice(("b",), -1))}, "negative probability"),
        ({"leader_strategy": (Choice(("a",), HALF), Choice(("b",), HALF)), "commitment": "pure"}, "mixes"),
        ({"leader_strategy": None}, "holds no profile"),
        ({"followers": users(a=1)}, "has 2 followers, but the profile places 1"),
        ({"followers": users(a=3, b=-1)}, "negative count"),
        ({"followers": users(a=1, c=1)}, "c is not an action of class users"),
        ({"followers": (*users(a=2), Placement("ghosts", ("a",), 1))}, "no class ghosts"),
        ({"followers": users(b=2)}, "would save"),
        ({"leader_cost": Fraction(1)}, "The leader pays 2, not 1"),
        ({"loads": {"c": 2}}, "stated loads"),
        ({"lower_bound": Fraction(3)}, "above the upper bound"),
        ({"lower_bound": Fraction(3), "upper_bound": Fraction(3)}, "above the cost"),
        ({"lower_bound": Fraction(1)}, "bounds do not meet"),
    ],
)
def test_a_broken_result_is_caught(change, message):
    result = solve(GAME, method="enumerate")
    assert check(GAME, result) == []
    assert any(message in problem for problem in check(GAME, replace(result, **change)))


def test_a_commitment_needs_a_leader():
    profile = Profile((Choice(("a",), Fraction(1)),), users(a=2))
    assert "no leader" in audit(Game(GAME.resources, None, GAME.followers), profile).problems[0]


def test_a_saving_of_one_part_in_10_to_the_40_among_a_trillion_followers():
    lanes = {"a": Resource(1, tail=0, head=1), "b": Resource(1 - Fraction(1, 10**40), tail=0, head=1)}
    game = Game(lanes, None, [FollowerClass("users", 10**12, origin=0, destination=1)])
    assert audit(game, Profile((), users(a=1, b=10**12 - 1))).problems
    assert not audit(game, Profile((), users(b=10**12))).problems
