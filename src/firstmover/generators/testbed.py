"""The paper's random games (its section "Random Game Instances").

Where the paper is silent: every class, follower and the leader has ⌊r/2⌋ distinct actions, or all that
exist; the leader's and the followers' tables are drawn independently; and n counts the leader.
"""

from math import comb

from ..model.game import Game
from ..model.parts import FollowerClass, Resource
from .arguments import check_size, integer
from .draws import Draws


def class_game(resources: int, classes: int, followers_per_class: int, seed: int = 0) -> Game:
    """A singleton game with r resources and T classes, and costs uniform on 1 to n·r·T."""
    r, count = integer(resources, "resources", 1), integer(followers_per_class, "followers_per_class", 1)
    classes, seed = integer(classes, "classes", 1), integer(seed, "seed")
    players = classes * count + 1
    check_size(2 * r * players + r * classes)
    draws = Draws("classes", r, classes, count, seed)
    return Game(
        _tables(draws, r, players, players * r * classes),
        _actions(draws, r, 1),
        [FollowerClass(f"class-{t + 1}", count, _actions(draws, r, 1)) for t in range(classes)],
        name=f"classes r={r} T={classes} n_t={count} seed={seed}",
    )


def general_game(resources: int, followers: int, action_size: int, seed: int = 0) -> Game:
    """A game in which each player has actions of her own, and costs are uniform on 1 to n·r."""
    r, followers = integer(resources, "resources", 1), integer(followers, "followers", 1)
    size, seed = integer(action_size, "action_size", 1, r), integer(seed, "seed")
    players = followers + 1
    check_size(players * (2 * r + r // 2 * size))
    draws = Draws("general", r, followers, size, seed)
    return Game(
        _tables(draws, r, players, players * r),
        _actions(draws, r, size),
        [FollowerClass(f"follower-{p + 1}", 1, _actions(draws, r, size)) for p in range(followers)],
        name=f"general r={r} n={followers} size={size} seed={seed}",
    )


def resource_name(index: int) -> str:
    """The name of a generated game's resource, counted from 0."""
    return f"r{index + 1}"


def _tables(draws: Draws, resources: int, players: int, top: int) -> dict[str, Resource]:
    return {
        resource_name(i): Resource(draws.integers(players, 1, top), draws.integers(players, 1, top))
        for i in range(resources)
    }


def _actions(draws: Draws, resources: int, size: int) -> list[list[str]]:
    wanted = min(max(1, resources // 2), comb(resources, size))
    chosen: set[tuple[int, ...]] = set()
    while len(chosen) < wanted:
        chosen.add(draws.subset(size, resources))
    return [[resource_name(i) for i in action] for action in sorted(chosen)]
