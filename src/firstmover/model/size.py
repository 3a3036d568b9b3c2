"""Refuse a game too large to work with."""

from collections.abc import Iterable, Mapping
from math import lcm, log2
from typing import Any

from .costs import Power, numbers_of
from .errors import GameError
from .limits import MAX_COUNT, MAX_ENTRIES, MAX_POWER_DIGITS, MAX_SCALE_DIGITS, MAX_SCALED_DIGITS
from .parts import FollowerClass, Leader, Resource
from .powers import magnitude


def check_size(named: Mapping[str, Resource], players: list[Leader | FollowerClass]) -> None:
    """Hold the followers, the powers, the entries and the costs' common denominator to their limits."""
    followers = sum(player.count for player in players if isinstance(player, FollowerClass))
    if followers > MAX_COUNT:
        raise GameError(
            f"followers holds {followers:,} players in all, but the limit is {MAX_COUNT:,}. "
            "Let one player stand for several."
        )
    load = sum(player.count * player.weight for player in players if isinstance(player, FollowerClass))
    if load > MAX_COUNT:
        raise GameError(
            f"followers weigh {load:,} in all, but the limit is {MAX_COUNT:,}. Use a larger unit of weight."
        )
    _check_powers(named, load + sum(player.weight for player in players if isinstance(player, Leader)))
    resources = named.values()
    costs = [numbers_of(resource.cost) for resource in resources]
    costs += [numbers_of(r.leader_cost) for r in resources if r.leader_cost is not r.cost]
    costs += [tuple(player.extra_cost.values()) for player in players]
    costs += [(resource.toll,) for resource in resources if resource.toll]
    numbers = sum(map(len, costs))
    _check_entries(numbers + sum(len(action) for player in players for action in player.actions))
    digits = min(MAX_SCALE_DIGITS, MAX_SCALED_DIGITS // max(numbers, 1))
    _check_scale({number.denominator for cost in costs for number in cost}, digits)


def check_written_size(resources: Iterable[Mapping[str, Any]]) -> None:
    """Refuse too many cost numbers in a document, before the time is spent to read each of them."""
    costs = [resource.get(key) for resource in resources for key in ("cost", "leader_cost")]
    lists = [cost.get("steps") if isinstance(cost, Mapping) else cost for cost in costs]
    _check_entries(sum(len(numbers) for numbers in lists if isinstance(numbers, list)))


def _check_powers(resources: Mapping[str, Resource], load: int) -> None:
    """Every digit of a power is computed, in a time that grows with about the cube of their number."""
    for name, resource in resources.items():
        for key, cost in (("cost", resource.cost), ("leader_cost", resource.leader_cost)):
            if not (isinstance(cost, Power) and cost.factor and load):
                continue
            if (digits := magnitude(cost.factor, load / cost.scale, cost.exponent)) > MAX_POWER_DIGITS:
                raise GameError(
                    f"resources.{name}.{key} reaches about 10^{digits:.0f} at {load:,}, the load of all the "
                    f"players, but a power is limited to 10^{MAX_POWER_DIGITS}. Check its scale and exponent."
                )


def _check_entries(entries: int) -> None:
    if entries > MAX_ENTRIES:
        raise GameError(
            f"The game has at least {entries:,} cost numbers and resources in actions, but the limit is "
            f"{MAX_ENTRIES:,}. Write long tables as steps or polynomials, and merge equal classes."
        )


def _check_scale(denominators: Iterable[int], digits: int) -> None:
    """Exact methods multiply every cost by the common denominator, so its length sets their memory."""
    scale, bits = 1, digits * log2(10)
    for denominator in denominators:
        scale = lcm(scale, denominator)
        if scale.bit_length() - 1 > bits:
            raise GameError(
                f"The costs' common denominator has more than {digits:,} digits, which is the limit "
                "for a game of this size. Round the costs to decimals."
            )
