"""Small games with answers, for the tests of what people are shown."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from firstmover import FollowerClass, Game, Leader, Node, Resource, read_game, solve

DEMO = read_game(Path(__file__).parents[1] / "examples" / "charging.json")
RISING = {"polynomial": [0, 1]}
PIGOU = Game(
    {"lane": Resource(RISING, tail="s", head="t"), "ring": Resource(4, tail="s", head="t")},
    followers=[FollowerClass("cars", 4, origin="s", destination="t")],
    unit=100,
)
NAMES = ["<script>document.title='run'</script>", "$\\frac{$ 東京", "_\x00\uffff\"'&"]


def solved(game, **options):
    return game, solve(game, **{"method": "enumerate", "workers": 1, **options})


def hostile():
    """Three links in a ring, with dangerous names and costs far beyond the range of a float."""
    cost = {"polynomial": [0, 10**400]}
    links = {name: Resource(cost, tail=name, head=NAMES[k - 1]) for k, name in enumerate(NAMES)}
    return solved(Game(links, NAMES, [FollowerClass(name, 1, NAMES) for name in NAMES], name=NAMES[0]))


def large():
    """500 resources, 523 classes and over a million followers."""
    names = [f"site-{k}" for k in range(500)]
    classes = [FollowerClass(f"area {t}", 2000 + t, [names[t % 500]]) for t in range(523)]
    return solved(Game(dict.fromkeys(names, RISING), names[:3], classes))


def servers():
    """Two followers fill near, where the leader pays cost(2 + 2) = 9 and an extra 1. Three stay far."""
    resources = {"near": Resource([2, 3, 5, 9], capacity=2), "far": Resource(RISING, capacity=6), "idle": 30}
    leader = Leader(["near", "far", "idle"], weight=2, extra_cost={"near": 1, "far": 7})
    return solved(
        Game(resources, leader, [FollowerClass("north", 5, ["near", "far"], extra_cost={"far": 8})])
    )


def roads():
    """Four players of 100 vehicles go from 1 to 3: three by 2, at 1 + 3, and one directly, at 4.5."""
    costs = {"1-2": 1, "2-3": RISING, "1-3": "9/2", "3-1": 1}
    links = {name: Resource(cost, tail=name[0], head=name[2]) for name, cost in costs.items()}
    nodes = {"1": Node(0, 0), "2": Node(3, 0), "3": Node(3, 4)}
    cars = FollowerClass("cars", 4, origin=1, destination=3)
    game = Game(links, Leader(origin=1, destination=3), [cars], nodes=nodes, unit=100)
    return solved(game, commitment="pure")


def without_profile(result):
    empty = dict.fromkeys(["leader_cost", "leader_strategy", "followers", "loads"])
    return replace(result, status="unknown", lower_bound=Fraction(15), history=(), **empty)
