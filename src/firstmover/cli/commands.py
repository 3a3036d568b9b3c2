"""The table of commands. A command's module is imported only when it is run or listed."""

from typing import Annotated

import typer

from .. import __version__
from .parsing import SETTINGS, LazyGroup
from .terminal import say

_MODULES = {
    "solve": (".solve", "solve"),
    "check": (".check", "check"),
    "report": (".report", "report"),
    "info": (".info", "info"),
    "evaluate": (".questions", "evaluate"),
    "compare": (".questions", "compare"),
    "rank": (".questions", "rank"),
    "nash": (".questions", "nash"),
    "equilibria": (".equilibria", "equilibria"),
    "anarchy": (".questions", "anarchy"),
    "steer": (".questions", "steer"),
    "tolls": (".questions", "tolls"),
    "generate": (".generate", "app"),
    "convert": (".convert", "convert"),
    "template": (".template", "template"),
    "bench": (".bench", "app"),
    "warm-up": (".warm_up", "warm_up"),
}


class _Commands(LazyGroup):
    modules = _MODULES


def _print_version(wanted: bool) -> None:
    if wanted:
        say(f"firstmover {__version__}")
        raise typer.Exit


app = typer.Typer(cls=_Commands, no_args_is_help=True, **SETTINGS)


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Exact Stackelberg equilibria in congestion games."""
