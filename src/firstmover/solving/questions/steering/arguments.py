"""Whom `steer` controls, and how far it may send them."""

from contextlib import suppress
from fractions import Fraction
from math import ceil, floor
from typing import Any

from ....methods.core.bounds import most_followers
from ....model.costs import cost_range, numbers_of
from ....model.errors import GameError, shown, suggestion, warn
from ....model.float_noise import probably_meant
from ....model.game import Game
from ....model.numbers import exact, rounded, whole
from ....model.rounding import largest_remainders


def controlled_counts(game: Game, control: Any, total_share: Any) -> tuple[dict[str, int], list[str]]:
    """How many players of each class are controlled, and any notes on that."""
    sizes = {group.name: group.count for group in game.followers}
    if total_share is not None:
        if control is not None:
            raise GameError("control and total_share are both given. Keep one.")
        return apportioned(_share(total_share, "total_share", ""), sizes), []
    if not hasattr(control, "items"):
        if control is None or isinstance(control, list | tuple | set):
            raise GameError(
                f'control is {shown(control)}. Give a count for each class, such as {{"vans": 3}}, one '
                "share from 0 to 1, or a total_share."
            )
        share = _share(control, "The controlled share", ", or a count for each class")
        counts = _shares(share, sizes)
        return counts, _shortfall(share, sum(counts.values()), sum(sizes.values()))
    for name, _ in control.items():
        if name not in sizes:
            raise GameError(f"control names the unknown class {shown(name)}. {suggestion(name, sizes)}")
    return {name: _count(count, name, sizes[name]) for name, count in control.items()}, []


def apportioned(share: Fraction, sizes: dict[str, int]) -> dict[str, int]:
    """The nearest whole number of all players, by largest remainders. Ties go to earlier classes."""
    everyone = sum(sizes.values())
    seats = ceil(share * everyone - Fraction(1, 2))
    return largest_remainders({name: seats * size for name, size in sizes.items()}, everyone or 1, seats)


def detour_limit(value: Any) -> Fraction | None:
    """The share by which a controlled player may pay more than her best move would cost her."""
    if value is None:
        return None
    with suppress(GameError):
        if (limit := exact(value, "max_detour")) >= 0:
            return limit
    raise GameError(f"max_detour is {shown(value)}. Give a number from 0 up, such as 0.1 for 10%.")


def expect_no_rewards(game: Game, weight: int) -> None:
    """A share of a negative cost means nothing. `weight` is the leader's, if she is there.

    A game with trips has been checked for this on its links already.
    """
    rebates: dict[str, tuple[Fraction, int]] = {}
    for k, group in enumerate(game.followers):
        for name in {name for action in group.actions for name in action} if group.count else ():
            own = group.extra_cost.get(name, 0) + game.resources[name].toll, k
            rebates[name] = min(own, rebates.get(name, own))
    doubtful = {
        name: rebate
        for name, rebate in sorted(rebates.items())
        if rebate[0] < 0 or any(number.numerator < 0 for number in numbers_of(game.resources[name].cost))
    }
    most = most_followers(game) if doubtful else {}
    hers = {name for action in game.leader.actions for name in action} if game.leader else set()
    for name, (extra, k) in doubtful.items():
        beside = weight * (name in hers or not hers)
        if (
            most[name]
            and (least := cost_range(game.resources[name].cost, 1, most[name] + beside)[0]) + extra < 0
        ):
            added = ["its toll"] * bool(game.resources[name].toll)
            added += [f"followers[{k}].extra_cost"] * (name in game.followers[k].extra_cost)
            place = f"resources.{name}.cost" + (f" with {' and '.join(added)}" if added else "")
            raise GameError(
                f"max_detour needs costs from 0 up, but {place} can be {rounded(least + extra)}. "
                "Raise that cost, or leave out max_detour."
            )


def _shortfall(share: Fraction, count: int, everyone: int) -> list[str]:
    if count >= floor(share * everyone):
        return []
    asked, reached = (f"{rounded(100 * part, 4)}%" for part in (share, Fraction(count, everyone)))
    return [
        f"Rounded down in each class, the share of {asked} reaches {reached} of all players. "
        "For that share of all, use --total-share (in Python, total_share)."
    ]


def _shares(share: Fraction, sizes: dict[str, int]) -> dict[str, int]:
    counts, meant = {name: floor(share * size) for name, size in sizes.items()}, probably_meant(share)
    if name := next((name for name, size in sizes.items() if floor(meant * size) != counts[name]), None):
        warn(
            f"The controlled share is {float(share)!r}, which looks like {meant} with a floating-point "
            f"error. It is read as it stands, so you control {counts[name]:,} of class {shown(name)} and "
            f'not {floor(meant * sizes[name]):,}. Give the share as "{meant}", or a count for each class.'
        )
    return counts


def _share(value: Any, name: str, otherwise: str) -> Fraction:
    with suppress(GameError):
        if 0 <= (share := exact(value, "share")) <= 1:
            return share
    raise GameError(f"{name} is {shown(value)}. Give a share from 0 to 1, such as 0.3 for 30%{otherwise}.")


def _count(value: Any, name: str, size: int) -> int:
    with suppress(GameError):
        if (count := whole(value, "count")) <= size:
            return count
    raise GameError(
        f"The controlled count of class {shown(name)} is {shown(value)}. "
        f"Give a whole number from 0 to {size:,}, which is all its followers."
    )
