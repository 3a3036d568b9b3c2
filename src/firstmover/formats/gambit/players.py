"""What both of Gambit's formats need: the players, their payoffs and a guard on size."""

from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from math import log10
from typing import NamedTuple

from ...methods.networks.expand import listed
from ...model.errors import GameError, shown
from ...model.game import Game, is_weighted
from ...model.limits import MAX_EXPORT_ENTRIES, MAX_FILE_BYTES
from ...model.parts import Action, ExtraCosts


class Players(NamedTuple):
    """Players with the same actions and costs: the leader alone, or a class."""

    name: str
    size: int
    actions: tuple[Action, ...]
    leads: bool
    extra_cost: ExtraCosts
    weight: int


def groups_of(game: Game) -> list[Players]:
    """The leader, then each class that has members, with any routes listed."""
    explicit = listed(game)
    if explicit is None:
        raise GameError(
            f"Gambit needs every route listed, and this network of {len(game.resources):,} links has too "
            "many. Export a smaller network, or give each player a list of actions."
        )
    groups = [
        Players(g.name, g.count, g.actions, False, g.extra_cost, g.weight)
        for g in explicit.followers
        if g.count
    ]
    _check_free_choice(explicit)
    if (leader := explicit.leader) is not None:
        groups.insert(0, Players("leader", 1, leader.actions, True, leader.extra_cost, leader.weight))
    if not groups:
        raise GameError("The game has no players, and Gambit needs one. Add a leader or a follower.")
    return groups


def _check_free_choice(game: Game) -> None:
    """In Gambit each player picks her best action, and may pick any whatever the others do."""
    crowds: Counter[str] = Counter()
    for group in game.followers:
        if group.count and not group.selfish:
            raise GameError(f"Gambit has no controlled players, such as {shown(group.name)}. Write .json.")
        usable = {name for action in group.actions for name in action}
        crowds.update(dict.fromkeys(usable, group.count * group.weight))
    for name, resource in game.resources.items():
        if resource.capacity is not None and resource.capacity < crowds[name]:
            formats = ".json" if is_weighted(game) else ".json, .mps or .lp"
            raise GameError(
                f"resources.{name}.capacity can turn a follower away, which a Gambit game cannot say. "
                f"Write {formats}, or replace the capacity by a high cost."
            )


def payoffs(game: Game) -> Callable[[bool, Action, tuple[int, ...]], Fraction]:
    """The payoff of the leader or a follower on an action at these loads, with tolls, before extra costs."""

    @cache
    def cost(leads: bool, name: str, load: int) -> Fraction:
        resource = game.resources[name]
        return (resource.leader_cost if leads else resource.cost)(load) + resource.toll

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
