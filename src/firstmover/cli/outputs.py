"""Lose no answer: refuse a bad output path before the work starts, and survive one that fails after it."""

import os
from collections.abc import Callable
from pathlib import Path

from ..formats.atomic import expect_writable
from ..model.errors import GameError
from .process import BAD_INPUT, INTERRUPTED, NONE_EXISTS, UNKNOWN, system_failure
from .terminal import tell


def check_outputs(game: Path, *outputs: Path | None, answer: Path | None = None) -> None:
    """Each output must be writable, and must not replace the game, a saved `answer` or another output."""
    taken = {os.path.realpath(game): "the game itself"}
    taken |= {os.path.realpath(answer): "the answer itself"} if answer else {}
    for path in outputs:
        if path is None:
            continue
        target = os.path.realpath(path)
        if target in taken:
            raise GameError(f"{path}: This is {taken[target]}, which would be lost. Choose another name.")
        taken[target] = "another output of this command"
        expect_writable(path)


def attempt(deliver: Callable[[], None]) -> bool:
    """Whether an output was delivered. One that fails must not cost the user the others."""
    try:
        deliver()
    except GameError as error:
        tell(str(error))
        return False
    except OSError as error:
        tell(system_failure(error))
        return False
    return True


def exit_status(
    *, interrupted: bool, delivered: bool, unknown: bool = False, none_exists: bool = False
) -> int:
    """The status of a command that searched."""
    if interrupted:
        return INTERRUPTED
    return BAD_INPUT if not delivered else NONE_EXISTS if none_exists else UNKNOWN if unknown else 0
