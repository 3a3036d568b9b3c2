"""The part of `solve` that writes a certificate. It is imported only when one is asked for."""

import time
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ...methods.core.contract import Search
from ...methods.proving import Prover
from ...methods.proving.refuting import FalseBound
from ...model.answer import Answer
from ...model.errors import GameError
from ...verify import SECONDS, Rejection
from .session import Session
from .supervisor import supervise

SEARCH_SHARE = 2 / 3
"""Of the time limit. The certificate gets the rest, and whatever the search leaves."""
WRITING_SHARE = 0.02


class Certifying:
    """Making it takes the certificate's share off the session's time."""

    def __init__(self, session: Session, mixed: bool, path: Any) -> None:
        self.session, self.file, root = session, Answer.certificate_file(path), session.root
        try:
            self.prover = Prover(session.game, mixed)
        except Rejection as error:
            raise GameError(
                f"The checker of certificates cannot take this game: {error}. Solve it without a certificate."
            ) from None
        self.deadline = time.monotonic() + (1 - WRITING_SHARE) * root.remaining
        root.deadline = time.monotonic() + SEARCH_SHARE * root.remaining

    def finish(self, found: Search | None, tick: Callable[[], None]) -> Fraction | None:
        """Prove as much of a search's bound as time allows, and return what the file then certifies.

        Checking takes no longer than proving, so half of the checker's own limit leaves it room.
        """
        session = self.session
        if found and not session.interrupted:
            clock = Search(found.task, min(self.deadline, time.monotonic() + SECONDS / 2), Fraction(0))
            session.interrupted = supervise(lambda: self._prove(found, clock), clock, tick)
        proof = self.prover.proof
        try:
            self.file.write(self.prover.lines(proof))
        except GameError as error:
            session.root.note(f"The certificate was not saved. {error}")
            return None
        return proof.bound

    def _prove(self, found: Search, clock: Search) -> None:
        """A failure must not cost the user the answer, unless it shows that an exact bound is false."""
        (_, lower, exact), note = found.snapshot(), self.session.root.note
        try:
            self.prover.prove(self.prover.beyond_all if found.no_equilibrium else lower, found, clock)
        except FalseBound:
            if exact:
                raise
            note("The floating-point bound is false: the certificate's search found a cheaper equilibrium.")
        except Rejection as error:
            note(f"The certificate stopped at a limit of its checker: {error}.")
        except (ArithmeticError, MemoryError, RecursionError, ValueError) as error:
            note(f"The certificate's search failed ({type(error).__name__}), so it proves a weaker bound.")
