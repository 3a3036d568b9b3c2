"""`firstmover equilibria`. The list is printed and saved as it is found, so memory does not grow with it."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from json import dumps
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import Annotated

import typer

from ..formats.atomic import write_atomic
from ..model.errors import GameError
from ..model.game import Game
from ..model.header import header
from ..model.result import strategy_document
from ..solving.answers.following import Equilibrium
from ..solving.questions.equilibria import Equilibria
from ..solving.questions.equilibria import equilibria as list_equilibria
from ..summaries.answers import MOST_ROWS
from .display import paragraph
from .encoding import Encoding
from .interrupt import Interrupt
from .options import GameFile, Json, MethodName, Output, Seed, TimeLimit, Workers
from .outputs import attempt, exit_status
from .page import Page, write_report
from .questions import Files
from .strategy import OptionalStrategy, read_strategy
from .summary import print_equilibria
from .terminal import tell, write

_IN_MEMORY = 1_000_000

Limit = Annotated[int | None, typer.Option(metavar="N", help="List at most so many.", show_default="all")]


def equilibria(
    game_file: GameFile,
    strategy: OptionalStrategy = None,
    limit: Limit = None,
    method: MethodName = "auto",
    time_limit: TimeLimit = 60,
    workers: Workers = None,
    seed: Seed = 0,
    json: Json = False,
    output: Output = None,
    report: Page = None,
    encoding: Encoding = None,
) -> None:
    """List every equilibrium of the followers."""
    if limit is not None and limit < 1:
        raise GameError(f"--limit is {limit}. Give a whole number from 1 up.")
    game, time_limit = Files(game_file, encoding, output, report).open(time_limit)
    commitment = read_strategy(game, strategy)
    with Interrupt() as interrupt:
        found = list_equilibria(
            game, commitment, method=method, time_limit=time_limit, workers=workers, seed=seed
        )
        interrupt.hold()
        only_printed = output is None and report is None and not _is_discarded()
        found.stopping = lambda: interrupt.pressed or (only_printed and _is_discarded())
        listing = _Listing(found, limit, kept=MOST_ROWS + 1 if report else 0)
        saved = _deliver(game, listing, json, output)
        for note in found.notes:
            tell(note)
        if not json:
            saved &= attempt(lambda: paragraph(listing.verdict(interrupt.pressed)))
        saved &= write_report(game, listing, report, interrupt)
    raise typer.Exit(exit_status(interrupted=interrupt.pressed, delivered=saved, unknown=not listing.count))


class _Listing:
    """At most `limit` equilibria, of which the `first` few are kept."""

    def __init__(self, found: Equilibria, limit: int | None, kept: int) -> None:
        self.found, self._limit, self._kept = found, limit, kept
        self.count, self.first, self._has_more = 0, list[Equilibrium](), False

    def __iter__(self) -> Iterator[Equilibrium]:
        return iter(self.first)

    @property
    def complete(self) -> bool:
        """Whether the search left none out."""
        return self.found.complete

    def items(self) -> Iterator[Equilibrium]:
        """One more is sought after the last, to tell whether the list is complete."""
        for item in self.found:
            if self.count == self._limit:
                self._has_more = True
                return
            self.count += 1
            self.first += [item] if self.count <= self._kept else []
            yield item

    def verdict(self, interrupted: bool) -> str:
        """Whether these are all."""
        listed = "1 equilibrium" if self.count == 1 else f"{self.count:,} equilibria"
        if self.complete:
            return f"The list is complete: there {'is' if self.count == 1 else 'are'} {listed}."
        if self._has_more:
            return f"The list is not complete: it stops at the limit of {listed}, and there are more."
        cause = "The search was interrupted" if interrupted else "The time limit ended the search"
        return f"The list may not be complete. {cause} after {listed}."


def _deliver(game: Game, listing: _Listing, json: bool, output: Path | None) -> bool:
    """Print and save in one pass. If one of the two fails, the other goes on."""
    draft = _Draft(output) if output else None
    delivered = True

    def emit(text: str) -> None:
        nonlocal delivered
        if json:
            delivered &= attempt(lambda: write(sys.stdout, text))
        if draft:
            draft.add(text)

    def items() -> Iterator[Equilibrium]:
        """The JSON object has a line for each equilibrium."""
        opening = {**header("firstmover-equilibria"), "strategy": strategy_document(listing.found.strategy)}
        emit(f'{dumps(opening)[:-1]}, "equilibria": [')
        for item in listing.items():
            if json or draft:
                emit(("\n  " if listing.count == 1 else ",\n  ") + dumps(item.to_dict()))
            yield item
        emit(f"\n], {dumps({'count': listing.count, 'complete': listing.complete})[1:]}\n")

    def show() -> None:
        print_equilibria(game, listed)

    listed = items()
    shown = json or attempt(show)
    for _ in listed:
        pass
    return (draft is None or attempt(draft.save)) and shown and delivered


class _Draft:
    """The text of a file, kept on disk beside it until it is whole."""

    def __init__(self, path: Path) -> None:
        self._path = path
        folder = str(path.parent) if path.is_file() or not path.exists() else None
        self._text = SpooledTemporaryFile(_IN_MEMORY, "w+", encoding="ascii", dir=folder)  # noqa: SIM115
        self._failure: OSError | None = None

    def add(self, text: str) -> None:
        try:
            self._text.write("" if self._failure else text)
        except OSError as error:
            self._failure = error

    def save(self) -> None:
        try:
            with self._text:
                if self._failure:
                    raise self._failure
                self._text.seek(0)
                write_atomic(self._path, self._text)
        except OSError as error:
            raise GameError(
                f"{self._path}: This cannot be written ({error.strerror}). Choose another place."
            ) from None


def _is_discarded() -> bool:
    """Whether standard output leads nowhere, as it does once a reader such as `head` has left."""
    with suppress(OSError, ValueError, AttributeError):
        return os.path.samestat(os.fstat(sys.stdout.fileno()), os.stat(os.devnull))
    return False
