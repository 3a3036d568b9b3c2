"""K-PARTITION to a game and back (the paper's Theorem 5).

The items sum to 2X, and the question is whether K of them sum to X. The game's value is 2X − B/K, where B
is the largest sum of K items that is at most X. The proof needs K ≥ 4 and 2 ≤ s ≤ X for every item s: the
resource of an item 1 costs a follower the same at loads 2 and 3, so the leader need not visit it.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ..model.costs import Steps
from ..model.errors import GameError, expect_list, shown
from ..model.game import Game
from ..model.parts import FollowerClass, Resource
from ..model.result import Result
from .arguments import check_size, integer
from .draws import Draws
from .solved import check_solves, same_game

_MAX_ITEM = 10**100
_MAX_RANDOM_SIZE = 1000
_MAX_TABLE_BITS = 2 * 10**9


class PartitionAnswer(NamedTuple):
    """`exists` is None if the search stopped too early to tell.

    `positions`, counted from 0, and `subset` give K items that sum to X.
    """

    exists: bool | None
    positions: tuple[int, ...] | None
    subset: tuple[int, ...] | None


def random_partition(size: int, seed: int = 0, *, solvable: bool = True) -> tuple[tuple[int, ...], int]:
    """`size` items from 2 to 100 and K = ⌊size/2⌋, drawn again until the answer is yes.

    Without `solvable` the answer is no: every item is even, and X is odd.
    """
    size, seed = integer(size, "size", 8, _MAX_RANDOM_SIZE), integer(seed, "seed")
    draws, k = Draws("partition", size, seed, bool(solvable)), size // 2
    while True:
        items = draws.integers(size, 2, 100) if solvable else [2 * s for s in draws.integers(size, 1, 50)]
        half, odd = divmod(sum(items), 2)
        if not odd and max(items) <= half and (_best_sum(items, k) == half if solvable else half % 2):
            return tuple(items), k


def partition_game(items: Iterable[int], k: int) -> Game:
    """The four-class game of Theorem 5. Its value is 2X − X/K exactly when K of the items sum to X."""
    numbers, k = _checked(items, k)
    x = sum(numbers) // 2
    names = [_name(i) for i in range(len(numbers))]
    resources = {name: _item_resource(s, x, k) for name, s in zip(names, numbers, strict=True)}
    resources |= {
        "w": Resource(Steps([Fraction(1, k), 1])),
        "x": Resource(Fraction(3, k)),
        "y": Resource(Steps([Fraction(2, k), Fraction(6 * k - 2, 2 * k * k - k)]), Steps([0, x**4])),
        "z": Resource(2 * x * k),
    }
    followers = [
        FollowerClass("class-1", k, [*names, "w"]),
        FollowerClass("class-2", 2 * len(numbers), [*names, "z"]),
        FollowerClass("class-3", 1, ["w", "y"]),
        FollowerClass("class-4", 1, ["x", "y"]),
    ]
    return Game(resources, [*names, "y"], followers, name=f"partition items={len(numbers)} K={k}")


def partition_value(items: Iterable[int], k: int) -> Fraction:
    """The value of `partition_game(items, k)` under mixed commitments, by a subset-sum program."""
    numbers, k = _checked(items, k)
    if k * sum(numbers) // 2 > _MAX_TABLE_BITS:
        raise GameError(
            f"K·X is over {_MAX_TABLE_BITS:,}, too much for the subset-sum table. Use smaller items."
        )
    return sum(numbers) - Fraction(_best_sum(numbers, k), k)


def partition_answer(game: Game, result: Result) -> PartitionAnswer:
    """Read the answer off a result of a `partition_game`. A "no" is as sound as the result's bound."""
    instance = partition_of(game)
    if instance is None:
        raise GameError("The game is not a K-PARTITION reduction. Give one made by generate partition.")
    check_solves(result, game)
    items, k = instance
    used = {p.action[0] for p in result.followers or () if p.count and p.follower_class == "class-1"}
    positions = tuple(i for i in range(len(items)) if _name(i) in used)
    subset = tuple(items[i] for i in positions)
    if len(subset) == k and 2 * sum(subset) == sum(items):
        return PartitionAnswer(True, positions, subset)
    decisive = (result.commitment, result.ties) == ("mixed", "optimistic")
    refuted = decisive and result.lower_bound > sum(items) - Fraction(sum(items), 2 * k)
    return PartitionAnswer(False if refuted else None, None, None)


def partition_of(game: Game) -> tuple[tuple[int, ...], int] | None:
    """The items and K whose reduction is exactly `game`, if there are any."""
    try:
        k = {group.name: group.count for group in game.followers}["class-1"]
        scale = game.resources["z"].cost(1)
        items = tuple(int(scale / game.resources[_name(i)].cost(2)) for i in range(len(game.resources) - 4))
        rebuilt = partition_game(items, k)
    except (KeyError, ZeroDivisionError, GameError):
        return None
    return (items, k) if same_game(game, rebuilt) else None


def _name(position: int) -> str:
    return f"item-{position + 1}"


def _item_resource(item: int, x: int, k: int) -> Resource:
    second, leader = Fraction(2 * x * k, item), Fraction(2 * x * (2 * x - item), item)
    return Resource(Steps([0, second, (1 - second + 2 * x * k) * second]), Steps([leader, leader, x**4]))


def _best_sum(items: list[int], k: int) -> int:
    """B. Bit b of `sums[j]` says that j of the items sum to b. The k smallest never exceed X."""
    mask = (2 << sum(items) // 2) - 1
    sums = [1] + [0] * k
    for item in items:
        for j in range(k, 0, -1):
            sums[j] |= (sums[j - 1] << item) & mask
    return sums[k].bit_length() - 1


def _checked(items: Iterable[int], k: int) -> tuple[list[int], int]:
    given = expect_list(items, "items", "whole numbers")
    check_size(9 * len(given))
    numbers, k = [integer(s, f"Item {i}", 1) for i, s in enumerate(given, 1)], integer(k, "K")
    if len(numbers) < 8:
        raise GameError(
            f"Theorem 5 needs 4 ≤ K ≤ half the number of items. Give 8 items or more, not {len(numbers)}."
        )
    if not 4 <= k <= len(numbers) // 2:
        raise GameError(
            f"K is {shown(k)}, but Theorem 5 needs 4 ≤ K ≤ half the number of items. "
            f"Give K from 4 to {len(numbers) // 2}."
        )
    if (largest := max(numbers)) > _MAX_ITEM:
        raise GameError(f"Item {numbers.index(largest) + 1} is over the limit of 1e100. Use smaller items.")
    half, odd = divmod(sum(numbers), 2)
    if odd:
        raise GameError(
            f"The items sum to {shown(sum(numbers))}, an odd number, so the answer is no without a game. "
            "Give items with an even sum."
        )
    if largest > half:
        raise GameError(
            f"Item {numbers.index(largest) + 1} is {shown(largest)}, more than half the sum, so the answer "
            f"is no without a game. Give items of at most X = {shown(half)}."
        )
    if 1 in numbers:
        raise GameError(
            f"Item {numbers.index(1) + 1} is 1, but the reduction needs every item to be 2 or more. "
            "Double every item, which keeps the answer."
        )
    return numbers, k
