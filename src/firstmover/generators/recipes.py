"""Kinds of games that people have. Draws are uniform whole numbers, and the leader pays what followers do."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product
from math import comb
from typing import Any

from ..model.costs import Polynomial, Steps
from ..model.parts import FollowerClass, Leader, Resource
from .arguments import check_size
from .draws import Draws
from .testbed import resource_name

Parts = tuple[dict[str, Resource], Leader, list[Any]]
"""A game's resources, leader and follower classes."""

_OVERLOADED = 10**6


def queues(draws: Draws, servers: int, classes: int, count: int, reach: int, rates: tuple[int, int]) -> Parts:
    """Servers with the delay 1000 / (rate − load). The leader reaches half of them."""
    check_size(servers * rates[1] + classes * reach)

    def delay(rate: int) -> Resource:
        return Resource(Steps([*(Fraction(1000, rate - load) for load in range(1, rate)), _OVERLOADED]))

    resources = {resource_name(i): delay(draws.integer(*rates)) for i in range(servers)}
    followers = _classes(count, [_some(draws, reach, servers) for _ in range(classes)])
    return resources, Leader(_some(draws, max(2, servers // 2), servers)), followers


def latencies(draws: Draws, servers: int, classes: int, count: int, dummies: bool) -> Parts:
    """Affine servers that everyone reaches, each at an extra cost of her own.

    With `dummies`, the same game has a constant resource for each player and server in its place.
    """
    check_size(3 * servers * (classes + 2))
    resources = {resource_name(i): _affine(draws, (0, 20), (1, 6)) for i in range(servers)}
    names = list(resources)

    def choices(player: str) -> dict[str, Any]:
        extra = {name: draws.integer(1, 60) for name in names}
        if not dummies:
            return {"actions": names, "extra_cost": extra}
        resources.update({f"{player}-{name}": Resource(cost) for name, cost in extra.items()})
        return {"actions": [[name, f"{player}-{name}"] for name in names]}

    leader = Leader(**choices("leader"))
    followers = [FollowerClass(_class_name(t), count, **choices(_class_name(t))) for t in range(classes)]
    return resources, leader, followers


def jobs(draws: Draws, servers: int, classes: int, count: int, reach: int, heaviest: int) -> Parts:
    """Affine servers, and classes of jobs with a weight from 1 to `heaviest`. The leader reaches half."""
    check_size(3 * servers + classes * reach)
    resources = {resource_name(i): _affine(draws, (0, 20), (1, 6)) for i in range(servers)}
    followers = [
        FollowerClass(_class_name(t), count, _some(draws, reach, servers), weight=draws.integer(1, heaviest))
        for t in range(classes)
    ]
    return resources, Leader(_some(draws, max(2, servers // 2), servers)), followers


def bundles(draws: Draws, resources: int, classes: int, count: int, actions: int, size: int) -> Parts:
    """Affine resources, taken `size` at a time."""
    check_size(2 * resources + (classes + 1) * actions * size)

    def menu() -> list[tuple[str, ...]]:
        chosen: dict[tuple[str, ...], None] = {}
        while len(chosen) < min(actions, comb(resources, size)):
            chosen[tuple(_some(draws, size, resources))] = None
        return list(chosen)

    costs = {resource_name(i): _affine(draws, (0, 30), (1, 9)) for i in range(resources)}
    return costs, Leader(menu()), _classes(count, [menu() for _ in range(classes)])


def grid(draws: Draws, side: int, classes: int, count: int) -> Parts:
    """Affine roads east and north, with every route listed. Trips end near two opposite corners."""
    check_size((classes + 1) * comb(2 * side - 2, side - 1) * (2 * side - 2))
    resources = {
        f"{x}.{y}-{x + east}.{y + 1 - east}": _affine(draws, (20, 100), (1, 9))
        for x, y, east in product(range(side), range(side), (0, 1))
        if max(x + east, y + 1 - east) < side
    }
    last, stray = side - 1, int(side > 3)
    menus = []
    for _ in range(classes):
        x, y, short_x, short_y = draws.integers(4, 0, stray)
        menus.append(list(_grid_routes(x, y, last - short_x, last - short_y)))
    return resources, Leader(list(_grid_routes(0, 0, last, last))), _classes(count, menus)


def venues(draws: Draws, resources: int, classes: int, count: int, crowd: int) -> Parts:
    """Costs s·(load − m)² + k, with the best load m from half of `crowd` to all. Everyone reaches half."""
    check_size(resources * (classes + 4))

    def venue() -> Resource:
        s, m, k = draws.integer(1, 4), draws.integer(crowd // 2, crowd), draws.integer(0, crowd**2)
        return Resource(Polynomial([s * m * m + k, -2 * s * m, s]))

    costs, reach = {resource_name(i): venue() for i in range(resources)}, max(2, resources // 2)
    followers = _classes(count, [_some(draws, reach, resources) for _ in range(classes)])
    return costs, Leader(_some(draws, reach, resources)), followers


def backbone(
    draws: Draws, layers: int, width: int, followers: int, least_price: int = 20, weights: Sequence[int] = ()
) -> Parts:
    """Layers of nodes, each linked to its three nearest in the next. A link costs its price / load."""
    greatest_load = (sum(weights) or followers) + 1
    check_size(3 * layers * width * greatest_load)
    resources = {}
    for layer, place, step in product(range(layers - 1), range(width), (-1, 0, 1)):
        if 0 <= place + step < width:
            tail, head = f"{layer}.{place}", f"{layer + 1}.{place + step}"
            price = draws.integer(least_price, 100)
            shares = [Fraction(price, load) for load in range(1, greatest_load + 1)]
            resources[f"{tail}-{head}"] = Resource(shares, tail=tail, head=head)

    def trip() -> dict[str, Any]:
        start = draws.integer(0, width - 1)
        end = draws.integer(max(0, start - layers + 1), min(width, start + layers) - 1)
        return {"origin": f"0.{start}", "destination": f"{layers - 1}.{end}"}

    leader, sizes = Leader(**trip()), weights or [1] * followers
    classes = [FollowerClass(_class_name(t), 1, weight=size, **trip()) for t, size in enumerate(sizes)]
    return resources, leader, classes


def stages(draws: Draws, stages: int, count: int) -> Parts:
    """Stages of two links that cost their load, with every route listed. Only the routes' order is drawn."""
    check_size(2 * stages * 2**stages)
    pairs = [(f"a{k + 1}", f"b{k + 1}") for k in range(stages)]
    routes = list(product(*pairs))
    resources = {name: Resource(Polynomial([0, 1])) for pair in pairs for name in pair}
    return resources, Leader(draws.shuffled(routes)), _classes(count, [draws.shuffled(routes)])


def _affine(draws: Draws, constant: tuple[int, int], slope: tuple[int, int]) -> Resource:
    return Resource(Polynomial([draws.integer(*constant), draws.integer(*slope)]))


def _some(draws: Draws, size: int, resources: int) -> list[str]:
    return [resource_name(i) for i in draws.subset(min(size, resources), resources)]


def _class_name(index: int) -> str:
    return f"class-{index + 1}"


def _classes(count: int, menus: list[Any]) -> list[FollowerClass]:
    return [FollowerClass(_class_name(t), count, menu) for t, menu in enumerate(menus)]


def _grid_routes(from_x: int, from_y: int, to_x: int, to_y: int) -> Iterator[list[str]]:
    length = to_x - from_x + to_y - from_y
    for eastward in combinations(range(length), to_x - from_x):
        x, y, route = from_x, from_y, []
        for step in range(length):
            tail = f"{x}.{y}"
            x, y = (x + 1, y) if step in eastward else (x, y + 1)
            route.append(f"{tail}-{x}.{y}")
        yield route
