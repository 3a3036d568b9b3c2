"""What both of Gambit's formats need: the players, their payoffs and a guard on size."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from math import log10
from typing import NamedTuple

from ...methods.route_search.expand import listed
from ...model.errors import GameError
from ...model.game import Game
from ...model.limits import MAX_EXPORT_ENTRIES, MAX_FILE_BYTES
from ...model.parts import Action


class Group(NamedTuple):
    """Players with the same actions and costs: the leader alone, or a class."""

    name: str
    size: int
    actions: tuple[Action, ...]
    leads: bool


def groups_of(game: Game) -> list[Group]:
    """The leader, then each class that has members, with any routes listed."""
    explicit = listed(game)
    if explicit is None:
        raise GameError(
            f"Gambit needs every route listed, and this network of {len(game.resources):,} links has too "
            "many. Export a smaller network, or give each player a list of actions."
        )
    groups = [Group(g.name, g.count, g.actions, False) for g in explicit.followers if g.count]
    if explicit.leader is not None:
        groups.insert(0, Group("leader", 1, explicit.leader.actions, True))
    if not groups:
        raise GameError("The game has no players, and Gambit needs one. Add a leader or a follower.")
    return groups


def payoffs(game: Game) -> Callable[[bool, Action, tuple[int, ...]], Fraction]:
    """The payoff of the leader or a follower who plays an action whose resources have these loads."""

    @cache
    def cost(leads: bool, name: str, load: int) -> Fraction:
        resource = game.resources[name]
        return resource.leader_cost(load) if leads else resource.cost(load)

    def payoff(leads: bool, action: Action, loads: tuple[int, ...]) -> Fraction:
        return -sum((cost(leads, *pair) for pair in zip(action, loads, strict=True)), Fraction(0))

    return payoff


def check_size(magnitude: float, unit: str, fix: str) -> None:
    """Refuse an export of 10^`magnitude` entries. The count itself may be too long to compute."""
    if magnitude > log10(MAX_EXPORT_ENTRIES):
        size = f"{round(10**magnitude):,}" if magnitude < 12 else f"about 10^{round(magnitude):,}"
        raise GameError(
            f"The export would hold {size} {unit}, but the limit is {MAX_EXPORT_ENTRIES:,}. {fix}"
        )


def joined(lines: Iterable[str]) -> str:
    """The file's text, unless long numbers or names take it past the size limit."""
    kept, size = [], 0
    for line in lines:
        if (size := size + len(line) + 1) > MAX_FILE_BYTES:
            raise GameError(
                f"The export would be larger than {MAX_FILE_BYTES // 10**6} MB, which is the limit. "
                "Round the costs, or use fewer followers."
            )
        kept.append(line)
    return "\n".join(kept) + "\n"
