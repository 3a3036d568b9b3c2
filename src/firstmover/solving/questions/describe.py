"""`describe`: a game's size and class, and the methods that apply to it."""

from dataclasses import asdict, dataclass
from typing import Any

from ...methods import registry
from ...methods.core.contract import Task
from ...model.existence import why_equilibria_exist
from ...model.game import Game, added_keys, has_routes, players
from ...model.header import header
from ...model.result import COMMITMENTS
from ..derived.tolled import with_tolls_in_costs
from .complexity import GameClass, known_complexity
from .fitting import expect_room


@dataclass(frozen=True)
class Description:
    """`methods` maps a method and a commitment to the reason why it does not apply, or to None.

    `existence` is why every commitment has an equilibrium, or None if one may have none.
    """

    name: str | None
    size: dict[str, int | None]
    shape: GameClass
    existence: str | None
    complexity: dict[str, str]
    methods: dict[str, dict[str, str | None]]

    def to_dict(self) -> dict[str, Any]:
        """The object that `firstmover info --json` prints."""
        return {
            **header("firstmover-info"),
            "name": self.name,
            "size": self.size,
            "class": {"title": self.shape.title, **asdict(self.shape)},
            "equilibrium": {"sure_to_exist": self.existence is not None, "reason": self.existence},
            "complexity": self.complexity,
            "methods": {
                name: {kind: {"applies": not reason, "reason": reason} for kind, reason in reasons.items()}
                for name, reasons in self.methods.items()
            },
        }


def describe(game: Game) -> Description:
    """Describe a game without solving it. A small network's routes are listed, as `solve` lists them."""
    expect_room(game)
    shape, listed = GameClass.of(game), game
    if has_routes(game):
        from ...methods.networks import expand

        listed = expand.listed(game) or game
    complexity = known_complexity(shape, added_keys(game))
    return Description(
        game.name, _size(listed), shape, why_equilibria_exist(listed), complexity, _methods(listed)
    )


def _size(game: Game) -> dict[str, int | None]:
    """A figure is None where it has no meaning, or where routes are too many to count."""
    nodes = {end for link in game.resources.values() for end in (link.tail, link.head)} - {None}
    actions = [] if has_routes(game) else [a for _, player in players(game) for a in player.actions]
    most = max((len(group.actions) for group in game.followers), default=None)
    return {
        "resources": len(game.resources),
        "nodes": len(nodes) or None,
        "followers": sum(group.count for group in game.followers),
        "load": sum(group.count * group.weight for group in game.followers),
        "follower_classes": len(game.followers),
        "leader_actions": (len(game.leader.actions) or None) if game.leader else None,
        "most_actions_of_a_class": most if actions else None,
        "most_resources_in_an_action": max(map(len, actions), default=None),
    }


def _methods(game: Game) -> dict[str, dict[str, str | None]]:
    if game.leader is None:
        return {}
    reasons = {
        kind: registry.obstacles(Task(with_tolls_in_costs(game), mixed=kind == "mixed"))
        for kind in COMMITMENTS
    }
    return {name: {kind: reasons[kind][name] for kind in COMMITMENTS} for name in registry.MODULES}
