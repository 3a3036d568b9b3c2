"""The public surface. A line of `public_api.txt` is a promise: add lines, and never change or remove one."""

import dataclasses
import inspect
import re
from pathlib import Path

import typer

import firstmover
from firstmover import generators, report
from firstmover.cli.commands import app
from firstmover.formats.dimacs import read_dimacs

PINNED = Path(__file__).with_name("public_api.txt")


def parameters(name, function):
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else position
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        yield f"{name}({place}: {parameter.name}{default})"


def members(name, value):
    yield name
    if inspect.isfunction(value):
        yield from parameters(name, value)
    elif inspect.isclass(value) and not issubclass(value, Exception):
        if dataclasses.is_dataclass(value):
            yield from (f"{name}.{field.name}" for field in dataclasses.fields(value) if field.name[0] != "_")
            if not value.__dataclass_params__.init:
                yield from parameters(name, value)
        for attribute in (key for key in vars(value) if not key.startswith("_")):
            yield from members(f"{name}.{attribute}", getattr(value, attribute))
    elif inspect.ismethod(value):
        yield from parameters(name, value)


def flags(name, command):
    yield name
    for parameter in command.params:
        yield from (f"{name} {option}" for option in parameter.opts if option.startswith("-"))
    for child in command.list_commands(None) if hasattr(command, "list_commands") else ():
        yield from flags(f"{name} {child}", command.get_command(None, child))


def surface():
    lines = {*flags("$ firstmover", typer.main.get_command(app)), *members("read_dimacs", read_dimacs)}
    for module in (firstmover, generators, report):
        for name in module.__all__:
            lines.update(members(f"{module.__name__}.{name}", getattr(module, name)))
    return lines


def test_every_promise_is_kept_and_every_public_name_is_pinned():
    """A parameter that had to be given may gain a default."""
    lines, pinned = surface(), set(PINNED.read_text().splitlines())
    assert lines <= pinned <= lines | {re.sub(r" = .*", ")", line) for line in lines}
