"""The families of games from practice, at any size."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import isqrt
from typing import Any, NamedTuple

from ..model.errors import GameError, entries, expect_list, shown, suggestion
from ..model.game import Game
from ..model.numbers import exact
from . import recipes
from .arguments import integer
from .draws import Draws

_LARGEST = 10_000


class _Family(NamedTuple):
    """A recipe, its arguments at a size, and arguments with which enumeration takes a moment."""

    recipe: Callable[..., recipes.Parts]
    sized: Callable[[Fraction], tuple[Any, ...]]
    tiny: tuple[Any, ...]


def _times(usual: int, size: Fraction) -> int:
    return max(2, round(usual * size))


def _root_times(usual: int, size: Fraction) -> int:
    """`usual` times the square root of the size, rounded."""
    return max(2, (isqrt(int(4 * usual**2 * size)) + 1) // 2)


def _doublings_from(usual: int, size: Fraction) -> int:
    """One more for each doubling of the size: listed routes multiply with each."""
    return max(2, int(size * 2**usual).bit_length() - 1)


def _latencies(dummies: bool) -> _Family:
    return _Family(
        recipes.latencies, lambda s: (_times(20, s), _times(15, s), 20, dummies), (3, 2, 4, dummies)
    )


FAMILIES = {
    "queues": _Family(
        recipes.queues, lambda s: (_times(30, s), _times(40, s), 10, 5, (15, 42)), (4, 3, 3, 2, (2, 7))
    ),
    "latencies": _latencies(dummies=False),
    "dummy-latencies": _latencies(dummies=True),
    "bundles": _Family(
        recipes.bundles, lambda s: (max(4, _times(25, s)), _times(10, s), 10, 8, 3), (6, 3, 2, 3, 3)
    ),
    "grid": _Family(recipes.grid, lambda s: (_doublings_from(5, s), _times(6, s), 10), (3, 2, 2)),
    "venues": _Family(recipes.venues, lambda s: (_times(20, s), _times(3, s), 2000, 300), (6, 2, 5, 4)),
    "backbone": _Family(recipes.backbone, lambda s: (_root_times(25, s), _root_times(8, s), 3), (4, 2, 3)),
    "stages": _Family(recipes.stages, lambda s: (_doublings_from(8, s), 3), (3, 3)),
    "jobs": _Family(recipes.jobs, lambda s: (_times(20, s), _times(15, s), 10, 5, 4), (4, 3, 3, 2, 4)),
}


def practice_game(family: str, size: Any = 1, seed: int = 0) -> Game:
    """A game of a family from practice, with `size` times its usual resources and classes.

    The families are queues, latencies, dummy-latencies, bundles, grid, venues, backbone, stages and jobs.
    One seed gives the same game in both forms of latencies. The grid gains a row and a column, and stages a
    stage, each time the size doubles. The backbone keeps its three followers.
    """
    factor, seed = exact(size, "size"), integer(seed, "seed")
    if not 0 < factor <= _LARGEST:
        raise GameError(
            f"size is {shown(size)}. Give a number above 0 and up to {_LARGEST:,}, such as 0.5 or 4."
        )
    return _game(family, _family(family).sized(factor), seed, f"size={float(factor):g}")


def tiny_practice_game(family: str, seed: int = 0) -> Game:
    """A game of the family with a few hundred configurations, for comparisons with enumeration."""
    return _game(family, _family(family).tiny, seed, "tiny")


def backbone_game(
    layers: int,
    width: int,
    followers: int = 3,
    least_price: int = 20,
    seed: int = 0,
    *,
    weights: Iterable[int] | None = None,
) -> Game:
    """A network of `layers` × `width` nodes. A link's users split its price, from `least_price` to 100.

    `weights`, such as (3, 1, 1), has one for each follower. They change neither the prices nor the trips.
    """
    layers, width = integer(layers, "layers", 2), integer(width, "width", 1)
    followers, least = integer(followers, "followers", 1), integer(least_price, "least_price", 0, 100)
    title = f"layers={layers} width={width} n={followers} least_price={least}"
    sizes = [] if weights is None else _weights(weights, followers)
    if sizes:
        title += f" weights={':'.join(map(str, sizes))}"
    return _game("backbone", (layers, width, followers, least, sizes), integer(seed, "seed"), title)


def _weights(given: Iterable[int], followers: int) -> list[int]:
    weights = expect_list(given, "weights", "whole numbers")
    if len(weights) != followers:
        raise GameError(
            f"weights has {entries(len(weights))}, but followers is {followers}. Give one for each follower."
        )
    return [integer(weight, f"weights[{k}]", 1) for k, weight in enumerate(weights)]


def _family(name: str) -> _Family:
    if not isinstance(name, str) or name not in FAMILIES:
        raise GameError(f"{shown(name)} is no family from practice. {suggestion(str(name), FAMILIES)}")
    return FAMILIES[name]


def _game(family: str, arguments: tuple[Any, ...], seed: int, title: str) -> Game:
    recipe = FAMILIES[family].recipe
    draws = Draws(recipe.__name__, *arguments[:2], seed)
    return Game(*recipe(draws, *arguments), name=f"{family} {title} seed={seed}")
