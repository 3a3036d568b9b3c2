"""The option `--report` of every question."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from ..model.errors import GameError
from ..model.game import Game
from ..model.result import Result
from .interrupt import Interrupt
from .outputs import attempt
from .terminal import tell

if TYPE_CHECKING:
    from ..solving.answers.ranking import Ranking

_DRAWING_SECONDS = 1.0  # no plot is begun this long after Ctrl-C, so that the command ends within 2 s

Page = Annotated[
    Path | None,
    Option(metavar="PAGE.html", help="Write a page with plots that works offline.", readable=False),
]


def prepare_page(path: Path | None) -> None:
    """Refuse a bad name now, and load the slow writer now: after Ctrl-C there is no time for that."""
    if path is not None:
        if path.is_dir() or path.suffix.lower() not in ("", ".html", ".htm"):
            raise GameError(f"{path}: A report is an HTML file. Name one such as page.html.")
        import_module("..report", __package__)


def write_report(
    game: Game,
    answer: object,
    path: Path | None,
    interrupt: Interrupt,
    risk: Result | None = None,
    game_file: str = "GAME",
    ranking: "Ranking | float" = 0,
) -> bool:
    """Write the page if one was asked for, and return whether all is well.

    Its chart of the leader's actions shows a saved `ranking`, or one found in so many seconds. That search
    ends at Ctrl-C, and with 0 seconds there is none.
    """
    if path is None:
        return True
    from ..report.candidates import Budget
    from ..report.page import write_page

    choices = Budget(ranking, lambda: interrupt.pressed) if isinstance(ranking, int | float) else ranking

    def write() -> None:
        write_page(
            game, answer, path, lambda: interrupt.waited() > _DRAWING_SECONDS, risk, game_file, choices
        )
        tell(f"Wrote {path}.")

    return attempt(write)
