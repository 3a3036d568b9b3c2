"""The checker of certificates. It imports only itself and the standard library, and computes in integers.

A certificate supposes that an equilibrium costs the leader less than a bound. It splits that supposition
into cases, and narrows each by rules until nothing is left. `docs/certificates.md` defines the format.
"""

import time
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from .case import whole_game
from .game import PlainGame
from .steps import ProofWalk
from .text import Rejection, expect, fields, number

__all__ = ["FORMAT", "Rejection", "Verdict", "verify"]

FORMAT = "firstmover-certificate"
SECONDS = 600


class Verdict(NamedTuple):
    """Under no commitment of this kind does an equilibrium cost the leader less than `bound`."""

    bound: Fraction
    commitment: str
    no_equilibrium: bool
    """Whether the bound is above all that she could pay, so that no such commitment has an equilibrium."""


def verify(document: Any, certificate: Iterable[Any], seconds: float = SECONDS) -> Verdict:
    """What the lines of a certificate prove of the game that a file's object describes."""
    deadline, lines, place = time.monotonic() + seconds, iter(certificate), "Line 1"

    def tick() -> None:
        if time.monotonic() > deadline:
            raise Rejection(f"the check has taken over {seconds:g} s")

    try:
        commitment, bound, list_routes = _header(next(lines, None))
        place = "The game"
        game = PlainGame(document, list_routes, tick)
        walk, line, place = ProofWalk(whole_game(game, commitment == "mixed", bound), bound), 2, "Line 2"
        for step in lines:
            if isinstance(step, list) and step and isinstance(step[0], str):
                place += f", the step {step[0][:20]!a},"
            tick()
            walk.take(step)
            place = f"Line {(line := line + 1)}"
        expect(not walk.open, "it is missing, and the proof has not ended")
    except Rejection as error:
        raise Rejection(f"{place} fails: {error}.") from None
    except ArithmeticError:
        raise Rejection(f"{place} fails: a number is out of range.") from None
    return Verdict(bound, commitment, bound * game.unit >= game.barrier)


def _header(line: Any) -> tuple[str, Fraction, bool]:
    expect(isinstance(line, dict) and line.get("format") == FORMAT, f"it does not have the format {FORMAT}")
    expect(number(line.get("version")) == 1, "its version is not 1, which is all that this checker reads")
    header = fields(line, "format version commitment bound", "list_routes")
    expect(header["commitment"] in ("mixed", "pure"), "the commitment is neither mixed nor pure")
    expect(type(list_routes := header.get("list_routes", False)) is bool, "list_routes is not true or false")
    return header["commitment"], Fraction(number(header["bound"])), list_routes
