"""The table of commands. A command's module is imported only when it is run or listed."""

from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from .. import __version__

_MODULES = {
    "solve": (".solve", "solve"),
    "check": (".check", "check"),
    "info": (".info", "info"),
    "evaluate": (".questions", "evaluate"),
    "compare": (".questions", "compare"),
    "nash": (".questions", "nash"),
    "generate": (".generate", "app"),
    "convert": (".convert", "convert"),
    "bench": (".bench", "app"),
    "warm-up": (".warm_up", "warm_up"),
}
_SETTINGS: dict[str, Any] = {
    "add_completion": False,
    "rich_markup_mode": None,
    "pretty_exceptions_enable": False,
    "context_settings": {"help_option_names": ["-h", "--help"], "max_content_width": 100},
}


class _LazyGroup(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in _MODULES:
            return None
        module, attribute = _MODULES[cmd_name]
        target = getattr(import_module(module, __package__), attribute)
        holder = typer.Typer(**_SETTINGS)
        if isinstance(target, typer.Typer):
            holder.add_typer(target, name=cmd_name)
        else:
            holder.command(cmd_name)(target)
        command = typer.main.get_group(holder).commands[cmd_name]
        command.short_help = (command.help or "").partition("\n")[0]  # or the list of commands cuts it off
        return command


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"firstmover {__version__}")
        raise typer.Exit


app = typer.Typer(cls=_LazyGroup, no_args_is_help=True, **_SETTINGS)


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Exact Stackelberg equilibria in congestion games."""
