"""What a report is about: the profiles of an answer, each checked to belong to the game."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction

from ..checker import Audit, Standing, audit
from ..model.errors import GameError
from ..model.game import Game, derived_game, expect_game
from ..model.parts import Controlled, altered
from ..model.profile import Profile
from ..summaries.answers import summarise
from ..summaries.scene import Scene

_CONTROLLED = " (controlled)"


def first_scene(game: Game, answer: object) -> Scene:
    """The profile that a single plot of an answer shows."""
    scenes = summarise(expect_game(game), answer).scenes
    if not scenes:
        raise GameError("The result holds no equilibrium to draw. Solve again with a longer time limit.")
    return scenes[0]


def checked_standings(scene: Scene) -> list[Standing]:
    """What each placement of selfish followers pays. A profile that does not fit the game is refused."""
    found = _audit(scene)
    total = sum((standing.cost * standing.placement.count for standing in found.standings), Fraction(0))
    if found.problems:
        problem = found.problems[0]
    elif scene.leader_cost not in (None, found.leader_cost):
        problem = "The leader's cost differs."
    elif scene.total_cost not in (None, total):
        problem = "The total cost differs."
    else:
        selfish = set(scene.followers)
        return [standing for standing in found.standings if standing.placement in selfish]
    raise GameError(f"The result does not fit this game. {problem} Solve the game again.")


def _audit(scene: Scene) -> Audit:
    """The controlled players of each class become a class of their own, which the checker lets stay."""
    game, yours = scene.game, Counter[str]()
    for placed in scene.controlled:
        yours[placed.follower_class] += placed.count
    mark = _CONTROLLED
    while any(group.name.endswith(mark) for group in game.followers):
        mark += "'"
    classes = []
    for group in game.followers:
        count = min(yours[group.name], group.count)
        classes.append(altered(group, count=group.count - count))
        if count:
            classes.append(Controlled.of(group, group.name + mark, count))
    controlled = tuple(
        replace(p, follower_class=p.follower_class + mark) for p in scene.controlled if p.count
    )
    split = derived_game(game.resources, game.leader if scene.commitment else None, classes, game.nodes)
    return audit(split, Profile(scene.commitment, scene.followers + controlled))
