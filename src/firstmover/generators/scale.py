"""Singleton games with increasing polynomial costs, for any number of followers."""

from ..model.costs import Polynomial
from ..model.game import Game
from ..model.limits import MAX_COUNT, MAX_DEGREE
from ..model.parts import FollowerClass, Resource
from .arguments import check_size, integer
from .draws import Draws
from .testbed import resource_name


def scale_game(
    resources: int, classes: int, actions_per_class: int, followers: int, degree: int = 1, seed: int = 0
) -> Game:
    """A game whose `followers` are split evenly over the classes.

    A cost's constant is uniform on 1 to 1,000 and each other coefficient on 1 to 100. The leader's costs
    are drawn independently, and she has as many actions as a class, all on resources that some class can use:
    an empty resource would make her choice trivial. Costs and actions do not depend on `followers`, so one
    seed gives one system under different demands.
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
    costs = {name: Resource(cost(), cost()) for name in names}
    menus = [actions(names) for _ in range(classes)]
    usable = set().union(*menus)
    share, extra = divmod(followers, classes)
    return Game(
        costs,
        actions([name for name in costs if name in usable]),
        [FollowerClass(f"class-{t + 1}", share + (t < extra), menu) for t, menu in enumerate(menus)],
        name=f"scale r={r} T={classes} actions={size} n={followers} degree={degree} seed={seed}",
    )


def symmetric_game(resources: int, followers: int, degree: int = 1, seed: int = 0) -> Game:
    """The `scale_game` in which every player, the leader included, may use every resource."""
    return scale_game(resources, 1, resources, followers, degree, seed)
