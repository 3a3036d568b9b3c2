"""A command's time limit runs from its start until its last output is written."""

import time
from pathlib import Path

from ..model.game import Game, has_routes
from ..model.parts import FollowerClass
from .process import began

_ENDING_SECONDS = 0.3
"""For the searches to stop, and the process to end."""
_ROW_SECONDS = {"words": 4e-5, "json": 6e-5, "tables": 5e-4, "page": 1.5e-4}
"""For each placement and each resource of a configuration. Its last check is counted with its words."""
_PLOT_SECONDS = 0.25
_MOST_SCENES = 6


def search_seconds(limit: float, unread: float, reserve: float) -> float:
    """What is left of the `limit` once a `reserve` is kept back. Reading the game has left it `unread`.

    Neither the start of the process nor the reserve takes the search below half of the limit, as an answer
    that comes late is better than none.
    """
    if not 0 < unread < float("inf"):
        return unread
    return min(unread, max(limit - (time.monotonic() - began()) - reserve, limit / 2, min(limit, 0.1)))


def delivery_seconds(game: Game, cases: int, json: bool, output: Path | None, page: bool) -> float:
    """An estimate of the time to check, print and write so many configurations."""
    forms = ["words", *["json"] * json, *["page"] * page]
    if output is not None:
        forms.append("json" if output.suffix.lower().endswith("json") else "tables")
    rows = len(game.resources) + sum(map(_placements, game.followers))
    plots = 2 + min(cases, _MOST_SCENES) * (5 if has_routes(game) else 2) if page else 0
    return _ENDING_SECONDS + cases * rows * sum(map(_ROW_SECONDS.__getitem__, forms)) + plots * _PLOT_SECONDS


def ranking_seconds(limit: float) -> float:
    """For a report's chart of the leader's actions."""
    from ..report.candidates import RANKING_SECONDS

    return min(RANKING_SECONDS, limit / 10)


def _placements(group: FollowerClass) -> float:
    """In an equilibrium most trips use one route, and the busy ones two or three."""
    return min(group.count, len(group.actions) or min(2.5, 1 + group.count / 50))
