"""Whether the followers fit the capacities, for the questions that have no time limit of their own."""

from ...model.game import Game, added_keys
from ..running.session import Session
from ..running.turns import Work

_SECONDS = 3


def expect_room(game: Game) -> None:
    """Raise the error that names the clash, if a short search shows that the followers cannot fit."""
    if "capacity" in added_keys(game):
        session = Session(game, "auto", _SECONDS, 1, 0, strategy=())
        session.run(_Nothing)
        if session.interrupted:
            raise KeyboardInterrupt


class _Nothing:
    """Preparing for a question is what decides it."""

    def work(self) -> Work:
        return iter(())
