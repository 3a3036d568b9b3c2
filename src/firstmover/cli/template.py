"""`firstmover template`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..formats.files import output_kind
from ..model.errors import GameError
from .terminal import tell

_DEFAULT = Path("my-game.xlsx")
_TARGET = "A new .xlsx workbook, or a folder for CSV files."


def template(
    target: Annotated[
        Path | None, Argument(metavar="[FILE.xlsx]", help=_TARGET, show_default=str(_DEFAULT), readable=False)
    ] = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE.xlsx", help="The same, as an option.", readable=False),
    ] = None,
) -> None:
    """Write a workbook with a small game to fill in."""
    from ..formats.tables.template import write_template

    if target and output:
        raise GameError(f"Both {target} and {output} name the workbook. Give one of them.")
    output_kind(path := target or output or _DEFAULT, (".xlsx",))
    write_template(path)
    tell(f"Wrote {path}. Write your game over the example, and give it to `firstmover solve`.")
