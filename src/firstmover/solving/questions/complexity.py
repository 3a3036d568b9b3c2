"""The class of a game, and what is known of that class's complexity.

Numbered results are from Marchesi, Castiglioni and Gatti, IJCAI 2019. They concern optimistic ties.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from ...model.costs import is_increasing
from ...model.game import Game, greatest_loads
from ...model.network import Player
from ...model.wording import counted

_INAPPROXIMABLE = "NP-hard, and not approximable within any polynomial factor unless P = NP"
_HARD_CLASSES = 4


@dataclass(frozen=True)
class GameClass:
    """The properties that the theorems speak of. Classes alike in actions, costs and weight are one."""

    has_leader: bool
    network: bool
    singleton_followers: bool
    singleton_leader: bool
    symmetric: bool
    increasing_costs: bool
    distinct_classes: int

    @classmethod
    def of(cls, game: Game) -> Self:
        """Classes with no members are left out."""
        leaders: list[Player] = [] if game.leader is None else [game.leader]
        classes: list[Player] = [group for group in game.followers if group.count]
        distinct = len({(_choices(group), group.weight) for group in classes})
        return cls(
            has_leader=bool(leaders),
            network=any(player.origin is not None for player in leaders + classes),
            singleton_followers=all(map(_is_singleton, classes)),
            singleton_leader=all(map(_is_singleton, leaders)),
            symmetric=len(set(map(_choices, leaders + classes))) <= 1 and distinct <= 1,
            increasing_costs=_has_increasing_costs(game),
            distinct_classes=distinct,
        )

    @property
    def title(self) -> str:
        """The class of game in words."""
        singleton = self.singleton_followers and self.singleton_leader
        kind = "network" if self.network else "singleton" if singleton else "general"
        leader = "Stackelberg congestion game" if self.has_leader else "congestion game without a leader,"
        classes = counted(self.distinct_classes, "distinct follower class")
        costs = "costs that never fall" if self.increasing_costs else "costs that can fall as the load grows"
        return f"{'symmetric ' if self.symmetric else ''}{kind} {leader} with {classes} and {costs}"


def known_complexity(shape: GameClass, keys: Sequence[str] = ()) -> dict[str, str]:
    """For each question that the game poses ("mixed" and "pure", or "nash"), what is known.

    The paper's games have none of the later `keys`. They are special cases of those that do, so its hardness
    results carry over, and its algorithms need not. A power is a cost like any other, and so is a toll for
    all but a total.
    """
    harmless = ("unit", "power", *["toll"] * shape.has_leader)
    known, beyond = _in_the_paper(shape), " or ".join(key for key in keys if key not in harmless)
    if not (beyond and shape.distinct_classes):
        return known
    unsettled = f"not settled by the paper, whose games have no {beyond}."
    return {question: text if text.startswith("NP-hard") else unsettled for question, text in known.items()}


def _in_the_paper(shape: GameClass) -> dict[str, str]:
    questions = ["mixed", "pure"] if shape.has_leader else ["nash"]
    if not shape.distinct_classes:
        return dict.fromkeys(questions, "trivial, since there are no followers.")
    if shape.network:
        return dict.fromkeys(questions, "not settled by the paper, which leaves networks as future work.")
    if not shape.has_leader:
        general = "not settled by the paper, whose Theorem 4 needs singleton actions."
        return {"nash": _by_dynamic_program("Theorem 4") if shape.singleton_followers else general}
    if not shape.singleton_followers:
        theorem = "Theorem 3" if shape.singleton_leader else "Theorems 1 and 2"
        return {
            "mixed": f"{_INAPPROXIMABLE}, even with increasing costs and actions of size 2 ({theorem}).",
            "pure": f"{_INAPPROXIMABLE} ({theorem}, Observation 1).",
        }
    if shape.symmetric and shape.increasing_costs:
        return dict.fromkeys(questions, "polynomial (Marchesi, Coniglio and Gatti, IJCAI 2018).")
    source = "Theorem 4, Corollary 4.1" if shape.singleton_leader else "Theorem 4, Observation 2"
    return {"mixed": _mixed_with_singleton_followers(shape), "pure": _by_dynamic_program(source)}


def _by_dynamic_program(source: str) -> str:
    return f"polynomial in the numbers of players and resources, for a fixed number of classes ({source})."


def _mixed_with_singleton_followers(shape: GameClass) -> str:
    if shape.distinct_classes >= _HARD_CLASSES:
        return "NP-hard, even with four classes and increasing costs (Theorem 5)."
    if not shape.increasing_costs:
        return f"{_INAPPROXIMABLE}, since costs can fall (an earlier result, cited in the paper's Section 1)."
    if shape.distinct_classes == 1 and not shape.singleton_leader:
        return "left open by the paper (footnote to Observation 2)."
    return "not settled by the paper below four classes, and NP-hard from four on (Theorem 5)."


def _is_singleton(player: Player) -> bool:
    return player.origin is None and all(len(action) == 1 for action in player.actions)


def _choices(player: Player) -> object:
    return (
        player.origin,
        player.destination,
        frozenset(map(frozenset, player.actions)),
        frozenset(player.extra_cost.items()),
    )


def _has_increasing_costs(game: Game) -> bool:
    """Only loads that can occur matter. They are slow to find in a network, so try all loads first."""

    def increasing_up_to(loads: dict[str, int]) -> bool:
        return all(
            is_increasing(resource.cost, loads[name]) and is_increasing(resource.leader_cost, loads[name])
            for name, resource in game.resources.items()
        )

    everyone = dict.fromkeys(
        game.resources,
        (game.leader.weight if game.leader else 0) + sum(c.count * c.weight for c in game.followers),
    )
    return increasing_up_to(everyone) or increasing_up_to(greatest_loads(game))
