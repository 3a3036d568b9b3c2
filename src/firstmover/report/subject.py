"""What a report is about: the profiles of an answer, each checked to belong to the game."""

from ..checker import Standing
from ..model.errors import GameError
from ..model.game import Game, expect_game
from ..solving.answers.claims.figures import audit_shown
from ..summaries.answers import summarise
from ..summaries.scene import Scene


def first_scene(game: Game, answer: object) -> Scene:
    """The profile that a single plot of an answer shows."""
    if not (summary := summarise(expect_game(game), answer)).scenes:
        why = "It proves that there is none." if summary.settled else "Solve again with a longer time limit."
        raise GameError(f"The result holds no equilibrium to draw. {why}")
    return summary.scenes[0]


def checked_standings(scene: Scene) -> list[Standing]:
    """What each placement of selfish followers pays. A profile that does not fit the game is refused."""
    found, control = audit_shown(scene.game, scene.commitment, scene.controlled, scene.followers)
    if found.problems:
        problem = found.problems[0]
    elif scene.leader_cost not in (None, found.leader_cost):
        problem = "The leader's cost differs."
    elif scene.total_cost not in (None, found.total):
        problem = "The total cost differs."
    else:
        return [s for s in found.standings if s.placement.follower_class not in control.origins]
    raise GameError(f"The result does not fit this game. {problem} Solve the game again.")
