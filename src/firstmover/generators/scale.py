"""Singleton games with increasing polynomial costs, for any number of followers."""

from collections import Counter
from typing import Any

from ..model.costs import Polynomial
from ..model.game import Game
from ..model.limits import MAX_COUNT, MAX_DEGREE
from .arguments import check_size, integer
from .draws import Draws
from .testbed import resource_name


def scale_game(
    resources: int,
    classes: int,
    actions_per_class: int,
    followers: int,
    degree: int = 1,
    seed: int = 0,
    *,
    extra_costs: bool = False,
    capacities: bool = False,
) -> Game:
    """A game whose `followers` are split evenly over the classes.

    A cost's constant is uniform on 1 to 1,000 and each other coefficient on 1 to 100. The leader's costs
    are drawn independently, and she has as many actions as a class, all on resources that some class can use:
    an empty resource would make her choice trivial. Costs and actions do not depend on `followers`, so one
    seed gives one system under different demands.

    With `extra_costs`, each player pays on each of her resources up to a fifth of a typical cost on top. With
    `capacities`, a resource admits 110% to 200% of its load when every class spreads evenly. So the
    followers fit, and the cheap resources fill.
    """
    r, classes = integer(resources, "resources", 1), integer(classes, "classes", 1)
    size = integer(actions_per_class, "actions_per_class", 1, r)
    followers = integer(followers, "followers", classes, MAX_COUNT)
    degree, seed = integer(degree, "degree", 1, MAX_DEGREE), integer(seed, "seed")
    check_size(2 * r * (degree + 1) + size * classes)
    draws = Draws("scale", r, classes, size, degree, seed)

    def cost() -> Polynomial:
        return Polynomial([draws.integer(1, 1000), *draws.integers(degree, 1, 100)])

    def actions(among: list[str]) -> list[str]:
        return [among[i] for i in draws.subset(size, len(among))]

    names = [resource_name(i) for i in range(r)]
    costs: dict[str, dict[str, Any]] = {name: {"cost": cost(), "leader_cost": cost()} for name in names}
    menus = [actions(names) for _ in range(classes)]
    usable = set().union(*menus)
    share, extra = divmod(followers, classes)
    counts = [share + (t < extra) for t in range(classes)]
    leader_menu = actions([name for name in costs if name in usable])
    most_extra = 100 + 10 * (followers // len(usable)) ** degree

    def choices(menu: list[str]) -> dict[str, Any]:
        if not extra_costs:
            return {"actions": menu}
        return {"actions": menu, "extra_cost": {name: draws.integer(1, most_extra) for name in menu}}

    leader = choices(leader_menu)
    groups = [{"count": count, **choices(menu)} for count, menu in zip(counts, menus, strict=True)]
    if capacities:
        even: Counter[str] = Counter()
        for count, menu in zip(counts, menus, strict=True):
            even.update(dict.fromkeys(menu, -(-count // size)))
        for name, load in even.items():
            costs[name]["capacity"] = load * draws.integer(110, 200) // 100
    title = f"scale r={r} T={classes} actions={size} n={followers} degree={degree} seed={seed}"
    return Game(costs, leader, groups, name=title + " extra_costs" * extra_costs + " capacities" * capacities)


def symmetric_game(resources: int, followers: int, degree: int = 1, seed: int = 0) -> Game:
    """The `scale_game` in which every player, the leader included, may use every resource."""
    return scale_game(resources, 1, resources, followers, degree, seed)
