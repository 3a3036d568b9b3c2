"""`firstmover equilibria`. The list is printed, and saved as JSON, as it is found, in constant memory."""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import nullcontext, suppress
from functools import partial
from typing import Annotated

import typer

from ..formats.answers import list_ending, list_line, list_opening
from ..model.errors import GameError
from ..model.game import Game
from ..solving.answers.following import Equilibrium
from ..solving.questions.equilibria import Equilibria
from ..solving.questions.equilibria import equilibria as list_equilibria
from ..summaries.answers import MOST_ROWS
from ..summaries.sentences import NO_EQUILIBRIUM_PROOF, restless
from ..summaries.terms import Terms
from .asking import Asking, question
from .display import paragraph
from .interrupt import Interrupt
from .live import live_words
from .outputs import attempt, exit_status
from .strategy import OptionalStrategy, read_strategy
from .summary import print_equilibrium
from .terminal import tell, write

Limit = Annotated[int | None, typer.Option(metavar="N", help="List at most so many.", show_default="all")]
NoTolerance = Annotated[
    str | None,
    typer.Option(metavar="GAP", help="Changes nothing: a list has no bounds, and its items are exact."),
]


@question
def equilibria(
    asking: Asking, strategy: OptionalStrategy = None, limit: Limit = None, tolerance: NoTolerance = None
) -> None:
    """List every equilibrium of the followers."""
    if limit is not None and limit < 1:
        raise GameError(f"--limit is {limit}. Give a whole number from 1 up.")
    game, options = asking.open()
    json, report, commitment = asking.json, asking.report, read_strategy(game, strategy)
    with Interrupt() as interrupt:
        found = list_equilibria(game, commitment, **options)
        interrupt.hold()
        only_printed = asking.output is None and report is None and not _is_discarded()
        found.stopping = lambda: interrupt.pressed or (only_printed and _is_discarded())
        listing = _Listing(found, limit, kept=MOST_ROWS + 1 if report else 0)
        on_screen = sys.stdout is not None and sys.stdout.isatty()  # where the list itself shows the progress
        with nullcontext() if on_screen else live_words(lambda: f"equilibria so far: {listing.count:,}"):
            saved = _deliver(game, listing, asking)
        for note in found.notes:
            tell(note)
        if not json:
            saved &= attempt(lambda: paragraph(listing.verdict(interrupt.pressed)))
        saved &= asking.write_page(game, listing, interrupt)
    missing = {"unknown": not listing.count, "none_exists": listing.complete and not listing.count}
    raise typer.Exit(exit_status(interrupted=interrupt.pressed, delivered=saved, **missing))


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
        if self.complete and not self.count:
            return f"{restless()} {NO_EQUILIBRIUM_PROOF}"
        if self.complete:
            return f"The list is complete: there {'is' if self.count == 1 else 'are'} {listed}."
        if self._has_more:
            return f"The list is not complete: it stops at the limit of {listed}, and there are more."
        cause = "The search was interrupted" if interrupted else "The time limit ended the search"
        return f"The list may not be complete. {cause} after {listed}."


def _deliver(game: Game, listing: _Listing, asking: Asking) -> bool:
    """Print and save in one pass. If one of the two fails, the other goes on."""
    terms, json, printed = Terms(game), asking.json, True

    def show(deliver: Callable[[], None]) -> None:
        nonlocal printed
        printed = printed and attempt(deliver)

    def emit(text: Callable[[], str]) -> None:
        if json:
            show(lambda: write(sys.stdout, text()))

    def items() -> Iterator[Equilibrium]:
        emit(partial(list_opening, listing.found.strategy, listing.found.provenance))
        for item in listing.items():
            emit(partial(list_line, listing.count, item))
            if not json:
                show(partial(print_equilibrium, terms, listing.count, item))
            yield item
        emit(partial(list_ending, listing.count, listing.complete))

    shown = items()
    saved = asking.save(_Passing(listing, shown), game)
    deque(shown, maxlen=0)
    return saved and printed


class _Passing:
    """The list as it passes by, once."""

    def __init__(self, listing: _Listing, items: Iterator[Equilibrium]) -> None:
        self.provenance = listing.found.provenance
        self.strategy, self._listing, self._passing = listing.found.strategy, listing, items

    def __iter__(self) -> Iterator[Equilibrium]:
        return self._passing

    @property
    def complete(self) -> bool:
        """Whether the search left none out."""
        return self._listing.complete


def _is_discarded() -> bool:
    """Whether standard output leads nowhere, as it does once a reader such as `head` has left."""
    with suppress(OSError, ValueError, AttributeError):
        return os.path.samestat(os.fstat(sys.stdout.fileno()), os.stat(os.devnull))
    return False
